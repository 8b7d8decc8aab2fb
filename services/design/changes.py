"""The before-and-after table."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from services.brief.connections import ConnectionType
from services.brief.design import JointDesign
from services.brief.schema import Brief
from services.concrete.section import SAGGING
from services.design.concrete import shapes
from services.design.concrete.sizes import size_of
from services.design.goals import unmet
from services.design.labels import bars_label, fasteners_label, names_of, section_label, stirrups_label
from services.design.obstacles import joint_constraint, obstacle
from services.model.elements import MaterialKind
from services.model.frame import Member
from services.model.grouping import grouped_by
from services.model.proposal import Change
from services.model.reinforcement import Reinforcement
from services.model.results import Result
from services.model.text import Text
from services.model.units import METRE
from services.verification.concrete.cage import SUPPORT_REACH


class MemberState(NamedTuple):
    """A member before the design, or after it."""

    member: Member
    reinforcement: Reinforcement | None


def member_change(
    before: Sequence[MemberState], after: Sequence[MemberState], *, steel_mass: float | None, blocked_by: Text | None
) -> Change:
    """`steel_mass` is that of the proposed bars; None if the members keep what they have."""
    earlier_mass = sum(map(_steel_mass, before))
    return Change(
        name=names_of([state.member for state in after]),
        global_ids=tuple(state.member.global_id for state in after),
        before=_label(before),
        after=_label(after),
        timber_volume=(_timber_volume(before), _timber_volume(after)),
        steel_mass=(earlier_mass, earlier_mass if steel_mass is None else steel_mass),
        blocked_by=blocked_by,
    )


def merge_alike(changes: Iterable[Change], members: Mapping[str, Member]) -> Iterator[Change]:
    """One row for the members that change alike and whose names differ only in their numbers."""

    def likeness(change: Change) -> tuple[object, ...]:
        letters = "".join(filter(str.isalpha, members[change.global_ids[0]].name))
        return letters, change.before, change.after, change.blocked_by

    for alike in grouped_by(changes, likeness).values():
        ids = tuple(global_id for change in alike for global_id in change.global_ids)
        yield replace(
            alike[0],
            name=names_of([members[global_id] for global_id in ids]),
            global_ids=ids,
            timber_volume=_totals([change.timber_volume for change in alike]),
            steel_mass=_totals([change.steel_mass for change in alike]),
        )


def joint_changes(brief: Brief, chosen: Mapping[str, ConnectionType], result: Result) -> Iterator[Change]:
    target = brief.design.target_utilisation
    for name, given in brief.connection_types.items():
        joints = [joint for joint in result.connections if joint.type_name == name]
        missed = unmet((check for joint in joints for check in joint.checks), target)
        has_fasteners = bool(given.fasteners or given.screws)
        constraint = joint_constraint(
            brief.design.connection_types.get(name, JointDesign()), has_fasteners=has_fasteners
        )
        if joints and (has_fasteners or missed):
            yield Change(
                name=name,
                global_ids=tuple(dict.fromkeys(global_id for joint in joints for global_id in joint.member_ids)),
                before=fasteners_label(given),
                after=fasteners_label(chosen.get(name, given)),
                blocked_by=obstacle(missed, target, constraint),
                is_joint=True,
            )


def _totals(pairs: Sequence[tuple[float, float]]) -> tuple[float, float]:
    return sum(before for before, _ in pairs), sum(after for _, after in pairs)


def _timber_volume(states: Sequence[MemberState]) -> float:
    """In m³."""
    timber = [member for member, _ in states if member.material.kind is MaterialKind.TIMBER]
    return sum(member.section.area * member.length for member in timber) / METRE**3


def _steel_mass(state: MemberState) -> float:
    """Of the bars within the member's length, with their bent ends where those lie near it."""
    steel, length, section = state.reinforcement or Reinforcement(), state.member.length, state.member.section
    near, mass = SUPPORT_REACH + max(section.b, section.h), 0.0
    for bar in steel.bars:
        if bar.start < length and bar.end > 0:
            legs = bar.start_leg * (bar.start > -near) + bar.end_leg * (bar.end < length + near)
            mass += shapes.bar_mass(bar.diameter, min(bar.end, length) - max(bar.start, 0.0) + legs)
    for zone in steel.stirrups:
        hoop = shapes.hoop(section, SAGGING, cover=steel.cover or 0.0, diameter=zone.diameter)
        set_length = shapes.path_length(hoop) + (zone.legs - 2) * section.h
        mass += shapes.bar_mass(zone.diameter, set_length * (zone.end - zone.start) / zone.spacing)
    return mass


def _label(states: Sequence[MemberState]) -> str:
    sections = dict.fromkeys(
        section_label(section.shape, b=size_of(section).b, h=section.h, pieces=section.pieces)
        for section in (member.section for member, _ in states)
    )
    bars = bars_label((member, steel.bars) for member, steel in states if steel)
    stirrups = stirrups_label([zone for _, steel in states if steel for zone in steel.stirrups])
    return "; ".join(filter(None, [" / ".join(sections), bars, stirrups]))
