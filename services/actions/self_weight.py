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
from services.model.vectors import DOWN, ZERO, Vector


class Weighing(NamedTuple):
    """A case that takes the weight of the structure times a vector."""

    draft: Draft
    factor: Vector


def weighings(book: CaseBook, brief: Brief, notes: Notes) -> list[Weighing]:
    """Gravity is counted once. A case with a sideways or upward factor stands for an acceleration, and keeps it."""
    declaring = [draft for draft in book.drafts if any(draft.case.self_weight)]
    found = [Weighing(draft, draft.case.self_weight) for draft in declaring]
    for draft in declaring:
        draft.case = replace(draft.case, self_weight=ZERO)
    accelerations = [one for one in found if one.factor[2] >= 0 or one.draft.case.action is Action.SEISMIC]
    gravity = [one for one in found if one not in accelerations]
    if brief.self_weight is False:
        notes.assume(Text("Self weight is left out, as the brief says."))
        return [*accelerations, _added(book)]  # for what the brief switches on again by selector
    kept = _counted_once(gravity, notes)
    share = -sum(one.factor[2] for one in kept)
    if not kept:
        notes.assume(Text("No permanent load case of the file holds self weight, so it is added as a case of its own."))
        kept = [_added(book)]
    elif share < 1 - 1e-6 and brief.self_weight is True:
        kept.append(_added(book)._replace(factor=(0.0, 0.0, share - 1)))
    elif abs(share - 1) > 1e-6:
        notes.warn(Text("The file counts self weight {share:g} times, and so does the analysis.", share=share))
    return [*accelerations, *kept]


def add_member_weights(
    cases: Sequence[Weighing], members: Sequence[Member], settings: Sequence[MemberSettings], brief: Brief, notes: Notes
) -> None:
    weighed, unknown, exempt = [], [], []
    for index, (member, own) in enumerate(zip(members, settings, strict=True)):
        if own.options.self_weight is False:
            exempt.append(member.global_id)
        elif own.options.self_weight or brief.self_weight is not False:
            if member.material.unit_weight is None:
                unknown.append(member.global_id)
            elif weight := member.material.unit_weight * member.section.area:
                weighed.append((index, member.length, weight))
    for draft, (x, y, z) in cases:
        for index, length, weight in weighed:
            load = (x * weight, y * weight, z * weight)
            draft.loads.append(LineLoad(member=index, start=0.0, end=length, at_start=load, at_end=load))
    if exempt:
        notes.assume(Text("The self weight of these members is left out, as the brief says."), exempt)
    if unknown:
        text = Text("The weight of some members is unknown; give their grade or unit_weight_kN_m3 under members.")
        notes.block_structure(text, unknown)


def _added(book: CaseBook) -> Weighing:
    return Weighing(book.open(Text("Self weight"), Action.PERMANENT), DOWN)


def _counted_once(declared: list[Weighing], notes: Notes) -> list[Weighing]:
    kept: list[Weighing] = []
    for one in sorted(declared, key=lambda one: (not one.draft.case.action.is_permanent, one.factor[2])):
        case = one.draft.case
        fits = not kept or -sum(other.factor[2] for other in (*kept, one)) <= 1 + 1e-6
        if not fits or not (case.action.is_permanent or case.action is Action.UNKNOWN):
            text = Text(
                "Self weight is counted once and as a permanent load, so it is taken out of the load case “{name}”.",
                name=case.name,
            )
            notes.warn(text)
            continue
        if case.action is Action.UNKNOWN and not one.draft.loads:
            one.draft.case = replace(case, action=Action.PERMANENT)
            notes.assume(Text("The load case “{name}” holds self weight alone, so it is permanent.", name=case.name))
        kept.append(one)
    return kept
