"""The status of each member: `pass` only if every check that it needs was run and is met."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

from services.model.checks import Check, Status
from services.model.elements import MaterialKind
from services.model.frame import Member
from services.model.results import ConnectionResult, MemberResult, governing_check, worst_of_each
from services.model.text import Text
from services.verification.context import Context, Findings

_LEAST_SHOWN_FAILURE = 1.01  # 1.00 would read as a pass


def member_results(
    context: Context,
    findings: Mapping[int, Findings],
    *,
    structure_checks: Mapping[int, Sequence[Check]],
    connections: Sequence[ConnectionResult],
    blockers: Sequence[Sequence[Text]],
    suspicions: Mapping[int, Sequence[Text]],
) -> tuple[MemberResult, ...]:
    envelopes = context.effects.envelopes()
    unproven_joints = _joints_not_passing(connections)
    results = []
    for index, member in enumerate(context.frame.members):
        found = findings.get(index, Findings())
        checks = worst_of_each([*found.checks, *structure_checks.get(index, ())])
        # A demand that nothing is there to meet, such as the bars that a member needs, has its blocker for a reason.
        rated = [check for check in checks if not (blockers[index] and math.isnan(check.resistance))]
        failures, gaps = _failures_and_gaps(rated, unproven_joints.get(member.global_id, []))
        if not found.checks and (reason := _why_unchecked(member, is_blocked=bool(blockers[index]))):
            gaps.append(reason)
        gaps += blockers[index]
        reasons = [*suspicions.get(index, ()), *failures, *gaps] if failures or gaps else []
        results.append(
            MemberResult(
                member=member,
                status=Status.FAIL if failures else Status.INCOMPLETE if gaps else Status.PASS,
                checks=checks,
                governing=governing_check(checks),
                reasons=tuple(dict.fromkeys(reasons)),
                envelope=envelopes.get(index),
                reinforcement=found.reinforcement,
                figures=found.figures,
            )
        )
    return tuple(results)


def _joints_not_passing(connections: Sequence[ConnectionResult]) -> dict[str, list[ConnectionResult]]:
    by_member: dict[str, list[ConnectionResult]] = defaultdict(list)
    for connection in connections:
        if connection.status is not Status.PASS:
            for global_id in connection.member_ids:
                by_member[global_id].append(connection)
    return by_member


def _failures_and_gaps(
    checks: Sequence[Check], connections: Sequence[ConnectionResult]
) -> tuple[list[Text], list[Text]]:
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
        digits = next((n for n in range(1, 4) if round(check.demand, n) != round(check.resistance, n)), 4)
        return Text(
            "{check} fails: {demand:g} {unit} against {resistance:g} {unit}.",
            check=title,
            demand=round(check.demand, digits),
            resistance=round(check.resistance, digits),
            unit=check.topic.unit,
        )
    return Text(
        "{check} fails, with a utilisation of {value:.2f}.", check=title, value=max(value, _LEAST_SHOWN_FAILURE)
    )


def _why_unchecked(member: Member, *, is_blocked: bool) -> Text | None:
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
    return None if is_blocked else Text("No check applies to this member.")
