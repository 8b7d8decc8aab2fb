"""The status of each member: `pass` only if every check that it needs was run and is met."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from services.analysis.naming import KINDS
from services.model.checks import Check, Status
from services.model.elements import MaterialKind
from services.model.frame import Member
from services.model.loads import LimitState
from services.model.notes import Note, NoteKind
from services.model.results import ConnectionResult, MemberResult, governing_check, worst_of_each
from services.model.text import Text
from services.verification.context import Context, Findings

_SERVICE = {KINDS[state] for state in (LimitState.CHARACTERISTIC, LimitState.FREQUENT, LimitState.QUASI_PERMANENT)}


def member_results(
    context: Context,
    findings: Mapping[int, Findings],
    further: Mapping[int, Sequence[Check]],
    connections: Sequence[ConnectionResult],
    blockers: Sequence[Sequence[Text]],
    ultimate_only: set[int],
) -> tuple[MemberResult, ...]:
    envelopes = context.effects.envelopes()
    troubled: dict[str, list[ConnectionResult]] = defaultdict(list)
    for connection in connections:
        for global_id in connection.member_ids if connection.status is not Status.PASS else ():
            troubled[global_id].append(connection)
    results = []
    for index, member in enumerate(context.frame.members):
        found = findings.get(index, Findings())
        checks = worst_of_each([*found.checks, *further.get(index, ())])
        if index in ultimate_only:
            checks = tuple(check for check in checks if check.combination.kind not in _SERVICE)
        # A demand that nothing is there to meet, such as the bars that a member needs, has its blocker for a reason.
        rated = [check for check in checks if not (blockers[index] and math.isnan(check.resistance))]
        failures, gaps = _reasons(rated, troubled.get(member.global_id, []))
        if not found.checks and (reason := _why_unchecked(member, has_reason=bool(blockers[index]))):
            gaps.append(reason)
        gaps += blockers[index]
        results.append(
            MemberResult(
                member=member,
                status=Status.FAIL if failures else Status.INCOMPLETE if gaps else Status.PASS,
                checks=checks,
                governing=governing_check(checks),
                reasons=tuple(dict.fromkeys([*failures, *gaps])),
                envelope=envelopes.get(index),
                reinforcement=found.reinforcement,
                figures=found.figures,
            )
        )
    return tuple(results)


def blockers_of(notes: Iterable[Note], members: Sequence[Member], structure_of: Sequence[int]) -> list[list[Text]]:
    """By member, the notes that keep it from passing."""
    by_id: dict[str, list[int]] = defaultdict(list)
    in_structure: dict[int, list[int]] = defaultdict(list)
    for index, member in enumerate(members):
        in_structure[structure_of[index]].append(index)
        for global_id in member.element_ids:
            by_id[global_id].append(index)
    by_id.update({member.global_id: [index] for index, member in enumerate(members)})
    blockers: list[list[Text]] = [[] for _ in members]
    for note in notes:
        if note.kind not in (NoteKind.BLOCKS_MEMBERS, NoteKind.BLOCKS_STRUCTURE):
            continue
        blocked = {index for global_id in note.global_ids for index in by_id.get(global_id, ())}
        if note.kind is NoteKind.BLOCKS_STRUCTURE:
            structures = {structure_of[index] for index in blocked} or in_structure.keys()
            blocked = {index for structure in structures for index in in_structure[structure]}
        for index in blocked:
            blockers[index].append(note.text)
    return blockers


def _reasons(checks: Sequence[Check], connections: Sequence[ConnectionResult]) -> tuple[list[Text], list[Text]]:
    """Why it fails, and why it is incomplete."""
    failures, gaps = [], []
    for check in checks:
        status, title = check.status, check.topic.title
        if status is Status.INCOMPLETE:
            gaps.append(Text("{check} could not be computed.", check=title))
        elif status is Status.FAIL:
            failure, cure = _failure(check), check.topic.cure
            failures.append(Text("{failure} {cure}", failure=failure, cure=cure) if cure else failure)
    for connection in connections:
        if connection.status is Status.FAIL:
            failures.append(Text("The joint {name} fails.", name=connection.name))
        else:
            gaps.append(Text("The joint {name} is not fully verified.", name=connection.name))
    return failures, gaps


def _failure(check: Check) -> Text:
    title, value = check.topic.title, check.utilisation
    if math.isinf(value):
        return Text("{check} fails: nothing resists the demand.", check=title)
    if check.topic.detailing and check.topic.unit:
        return Text(
            "{check} fails: {demand:g} {unit} against {resistance:g} {unit}.",
            check=title,
            demand=round(check.demand, 1),
            resistance=round(check.resistance, 1),
            unit=check.topic.unit,
        )
    return Text("{check} fails, with a utilisation of {value:.2f}.", check=title, value=value)


def _why_unchecked(member: Member, *, has_reason: bool) -> Text | None:
    material = member.material
    if member.unfit:
        return member.unfit
    if material.kind in (MaterialKind.STEEL, MaterialKind.OTHER):
        return Text(
            "“{name}” is neither timber nor concrete, so the member gets forces but no check; verify it separately.",
            name=material.name,
        )
    if material.grade is None and not material.name:
        return Text("It has no material; give its grade under members.")
    if material.grade is None:
        return Text("The grade of “{name}” is unknown; give it under materials.", name=material.name)
    return None if has_reason else Text("No check applies to this member.")
