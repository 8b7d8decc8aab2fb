"""The before-and-after table."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from services.brief.connections import ConnectionType
from services.brief.design import JointDesign
from services.brief.schema import Brief
from services.concrete.section import SAGGING
from services.design.choices import names_of
from services.design.concrete import shapes
from services.design.concrete.sizes import size_of
from services.design.goals import unmet
from services.design.obstacles import blocked, joint_constraint
from services.model.checks import Check
from services.model.elements import MaterialKind
from services.model.frame import Member
from services.model.reinforcement import Reinforcement
from services.model.results import Change, Result
from services.model.sections import Shape
from services.model.text import Text
from services.verification.concrete.cage import SUPPORT_REACH


class State(NamedTuple):
    """A member before the design, or after it."""

    member: Member
    reinforcement: Reinforcement | None


def member_change(pairs: Sequence[tuple[State, State]], *, steel_mass: float | None, blocked_by: Text | None) -> Change:
    """`steel_mass` is that of the proposed bars; None if the members keep what they have."""
    before, after = zip(*pairs, strict=True)
    earlier_mass = sum(_steel_mass(each) for each in before)
    return Change(
        name=names_of([each.member for each in after]),
        global_ids=tuple(each.member.global_id for each in after),
        before=_described(before),
        after=_described(after),
        timber_volume=(sum(_volume(each.member) for each in before), sum(_volume(each.member) for each in after)),
        steel_mass=(earlier_mass, earlier_mass if steel_mass is None else steel_mass),
        blocked_by=blocked_by,
    )


def merged(changes: Iterable[Change], members: Mapping[str, Member]) -> Iterator[Change]:
    """One row for the members that change alike and whose names differ only in their numbers."""
    alike: dict[tuple[object, ...], list[Change]] = {}
    for change in changes:
        stem = "".join(filter(str.isalpha, members[change.global_ids[0]].name))
        alike.setdefault((stem, change.before, change.after, change.blocked_by), []).append(change)
    for own in alike.values():
        ids = tuple(global_id for change in own for global_id in change.global_ids)
        yield replace(
            own[0],
            name=names_of([members[global_id] for global_id in ids]),
            global_ids=ids,
            timber_volume=(sum(each.timber_volume[0] for each in own), sum(each.timber_volume[1] for each in own)),
            steel_mass=(sum(each.steel_mass[0] for each in own), sum(each.steel_mass[1] for each in own)),
        )


def joint_changes(brief: Brief, chosen: Mapping[str, ConnectionType], result: Result) -> Iterator[Change]:
    target = brief.design.target_utilisation
    for name, given in brief.connection_types.items():
        joints = [joint for joint in result.connections if joint.type_name == name]
        checks: list[Check] = [check for joint in joints for check in joint.checks]
        has_fasteners = bool(given.fasteners or given.screws)
        rule = brief.design.connection_types.get(name, JointDesign())
        obstacle = blocked(unmet(checks, target), target, joint_constraint(rule, has_fasteners=has_fasteners))
        if joints and (has_fasteners or obstacle):
            yield Change(
                name=name,
                global_ids=tuple(dict.fromkeys(global_id for joint in joints for global_id in joint.member_ids)),
                before=_fasteners(given),
                after=_fasteners(chosen.get(name, given)),
                blocked_by=obstacle,
                is_joint=True,
            )


def _volume(member: Member) -> float:
    return member.section.area * member.length * 1e-9 if member.material.kind is MaterialKind.TIMBER else 0.0


def _steel_mass(found: State) -> float:
    """Of the bars within the member's length, with their ends where those lie near it."""
    bars, length, section = found.reinforcement or Reinforcement(), found.member.length, found.member.section
    reach, mass = SUPPORT_REACH + max(section.b, section.h), 0.0
    for bar in bars.bars:
        if bar.start < length and bar.end > 0:
            legs = bar.start_leg * (bar.start > -reach) + bar.end_leg * (bar.end < length + reach)
            mass += shapes.bar_mass(bar.diameter, min(bar.end, length) - max(bar.start, 0.0) + legs)
    for zone in bars.stirrups:
        ring = shapes.hoop(section, SAGGING, cover=bars.cover or 0.0, diameter=zone.diameter)
        one = shapes.path_length(ring) + (zone.legs - 2) * section.h
        mass += shapes.bar_mass(zone.diameter, one * (zone.end - zone.start) / zone.spacing)
    return mass


def _described(results: Sequence[State]) -> str:
    """In symbols, so that it reads the same in every language."""
    sections = " / ".join(dict.fromkeys(_section(each.member) for each in results))
    reinforced = [each for each in results if each.reinforcement]
    return "; ".join(filter(None, [sections, _bars(reinforced), _stirrups(reinforced)]))


def _section(member: Member) -> str:
    section = member.section
    b, h = (round(each) for each in size_of(section))
    size = f"Ø{h}" if section.shape is Shape.CIRCLE else f"{b} × {h}"
    if section.shape not in (Shape.RECTANGLE, Shape.CIRCLE, Shape.POLYGON, Shape.HOLLOW):
        size = f"{section.shape} {size}"
    return size if section.pieces == 1 else f"{section.pieces} × ({size})"


def _bars(results: Sequence[State]) -> str:
    """The most that one section holds: of a beam at the top (↑) and at the bottom (↓)."""
    most: dict[str, list[float]] = {}
    for found in results:
        assert found.reinforcement
        member, bars = found.member, found.reinforcement.bars
        is_steep = abs(member.end[2] - member.start[2]) > 0.7 * member.length
        upward = 1 if member.z_axis[2] >= 0 else -1
        for at in {min(max((bar.start + bar.end) / 2, 0.0), member.length) for bar in bars}:
            there = {(bar.y, bar.z): bar.diameter for bar in bars if bar.start <= at <= bar.end}  # a lap counts once
            for face in ("",) if is_steep else ("↑", "↓"):
                own = [size for (_, z), size in there.items() if is_steep or (z * upward > 0) == (face == "↑")]
                most[face] = max(most.get(face, []), own, key=lambda sizes: sum(size**2 for size in sizes))
    return " ".join(face + _counted(sizes) for face, sizes in most.items() if sizes)


def _counted(diameters: Sequence[float]) -> str:
    return "+".join(f"{len(list(same))}Ø{size:g}" for size, same in groupby(sorted(diameters, reverse=True)))


def _stirrups(results: Sequence[State]) -> str:
    zones = [zone for found in results if found.reinforcement for zone in found.reinforcement.stirrups]
    if not zones:
        return ""
    spacings = dict.fromkeys(f"{each(zone.spacing for zone in zones):.0f}" for each in (min, max))
    legs = max(zone.legs for zone in zones)
    return f"{legs if legs > 2 else ''}Ø{max(zone.diameter for zone in zones):g}/{'–'.join(spacings)}"


def _fasteners(spec: ConnectionType) -> str:
    parts = []
    if group := spec.fasteners:
        rows = f" ({len(group.grid.rows)} × {max(group.grid.rows)})" if group.grid else ""
        radii = f" (r {', '.join(f'{circle.radius_mm:g}' for circle in group.circles)})" if group.circles else ""
        parts.append(f"{group.number} Ø{group.diameter_mm:g}{rows}{radii}")
    if screws := spec.screws:
        parts.append(f"{screws.count} Ø{screws.diameter_mm:g} × {screws.length_mm:g}")
    return " + ".join(parts) or "–"
