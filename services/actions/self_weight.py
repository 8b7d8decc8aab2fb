"""Self weight: which load case holds it, and the weight of the members."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from services.actions.cases import CaseBook, Draft
from services.brief.members import MemberSettings
from services.brief.schema import Brief
from services.model.frame import Member
from services.model.loads import Action, LineLoad
from services.model.notes import Notes
from services.model.text import Text
from services.model.vectors import DOWN, ZERO, Vector, scaled

UNKNOWN_WEIGHT = Text("The weight of some members is unknown; give their grade or unit_weight_kN_m3 under members.")
_ROUND_OFF = 1e-6


class WeightCase(NamedTuple):
    """A case that takes the weight of the structure times a vector."""

    draft: Draft
    factor: Vector


def self_weight_cases(book: CaseBook, brief: Brief, notes: Notes) -> list[WeightCase]:
    """Gravity is counted once. A case with a sideways or upward factor stands for an acceleration, and keeps it."""
    declaring = [draft for draft in book.drafts if any(draft.case.self_weight)]
    declared = [WeightCase(draft, draft.case.self_weight) for draft in declaring]
    for draft in declaring:
        draft.case = replace(draft.case, self_weight=ZERO)
    accelerations, gravity = [], []
    for holder in declared:
        x, y, z = holder.factor
        if z >= 0 or holder.draft.case.action is Action.SEISMIC:
            accelerations.append(holder)
            continue
        gravity.append(holder._replace(factor=(0.0, 0.0, z)))
        if x or y:
            accelerations.append(holder._replace(factor=(x, y, 0.0)))
    if brief.self_weight is False:
        notes.assume(Text("Self weight is left out, as the brief says."))
        return [*accelerations, _case_of_its_own(book)]  # for what the brief switches on again by selector
    kept = _counted_once(gravity, notes)
    share = -sum(holder.factor[2] for holder in kept)
    if not kept:
        notes.assume(Text("No permanent load case of the file holds self weight, so it is added as a case of its own."))
        kept = [_case_of_its_own(book)]
    elif share < 1 - _ROUND_OFF and brief.self_weight is True:
        kept.append(_case_of_its_own(book)._replace(factor=(0.0, 0.0, share - 1)))
    elif abs(share - 1) > _ROUND_OFF:
        notes.warn(Text("The file counts self weight {share:g} times, and so does the analysis.", share=share))
    return [*accelerations, *kept]


def add_member_weights(
    cases: Sequence[WeightCase],
    members: Sequence[Member],
    settings: Sequence[MemberSettings],
    brief: Brief,
    notes: Notes,
) -> None:
    weighed, unknown, exempt = [], [], []
    for index, (member, setting) in enumerate(zip(members, settings, strict=True)):
        if setting.options.self_weight is False:
            exempt.append(member.global_id)
        elif is_weighed(setting, brief):
            if member.material.unit_weight is None:
                unknown.append(member.global_id)
            elif weight := member.material.unit_weight * member.section.area:
                weighed.append((index, member.length, weight))
    for draft, factor in cases:
        for index, length, weight in weighed:
            load = scaled(factor, weight)
            draft.loads.append(LineLoad(member=index, start=0.0, end=length, at_start=load, at_end=load))
    if exempt:
        notes.assume(Text("The self weight of these members is left out, as the brief says."), exempt)
    if unknown:
        notes.block_structure(UNKNOWN_WEIGHT, unknown)


def is_weighed(setting: MemberSettings, brief: Brief) -> bool:
    by_selector = setting.options.self_weight
    return brief.self_weight is not False if by_selector is None else by_selector


def _case_of_its_own(book: CaseBook) -> WeightCase:
    return WeightCase(book.open(Text("Self weight"), Action.PERMANENT), DOWN)


def _counted_once(gravity: list[WeightCase], notes: Notes) -> list[WeightCase]:
    """The first permanent case keeps its factor, and later ones keep what is still missing to the whole weight."""
    kept: list[WeightCase] = []
    for draft, (_, _, z) in sorted(gravity, key=lambda one: (not one.draft.case.action.is_permanent, one.factor[2])):
        case, missing = draft.case, 1 + sum(earlier.factor[2] for earlier in kept)
        share = min(-z, missing) if kept else -z
        if not (case.action.is_permanent or case.action is Action.UNKNOWN):
            share = 0.0
        if share < -z - _ROUND_OFF:
            text = Text(
                "Self weight is counted once and as a permanent load, so it is taken out of the load case “{name}”.",
                name=case.name,
            )
            notes.warn(text)
        if share <= _ROUND_OFF:
            continue
        if case.action is Action.UNKNOWN and not draft.loads:
            draft.case = replace(case, action=Action.PERMANENT)
            notes.assume(Text("The load case “{name}” holds self weight alone, so it is permanent.", name=case.name))
        kept.append(WeightCase(draft, (0.0, 0.0, -share)))
    return kept
