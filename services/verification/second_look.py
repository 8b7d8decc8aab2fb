"""Screening can miss the worst combination of a curved check by a margin, which must not turn into a pass."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from services.analysis.effects import Effects
from services.model.checks import Check, CombinationName, Status
from services.model.elements import MaterialKind
from services.model.graphs import connected_parts
from services.model.results import worst_of_each
from services.verification.context import Context, Findings

_NEAR_THE_LIMIT = {MaterialKind.TIMBER: 0.9, MaterialKind.CONCRETE: 0.65}  # cracked sections are the more curved
_MOST_LOOKS = 3
_MOST_STARTS = 6  # governing combinations of a member, around which more are tried
_GROWS = 1.01  # a look that raises a check by less is the last


def with_second_look(
    context: Context, members: Sequence[int], verify: Callable[[Context, Sequence[int]], dict[int, Findings]]
) -> dict[int, Findings]:
    """Those that pass near their limit are verified again under more combinations, for as long as that finds worse."""
    findings, effects = verify(context, members), context.effects
    unsettled = [member for member in findings if effects.combiner.screens(member)]
    for _ in range(_MOST_LOOKS):
        doubts = {member: close for member in unsettled if (close := _close_calls(context, member, findings[member]))}
        if not doubts:
            break
        thorough = effects.thorough(around={member: _combinations_of(close) for member, close in doubts.items()})
        concerned = [member for member in _with_their_spans(list(doubts), effects) if member in findings]
        unsettled = []
        for member, again in verify(replace(context, effects=thorough), concerned).items():
            if _has_grown(_close_calls(context, member, again), findings[member]):
                unsettled.append(member)
            findings[member] = replace(again, checks=worst_of_each([*again.checks, *findings[member].checks]))
    return findings


def _close_calls(context: Context, member: int, findings: Findings) -> list[Check]:
    """The checks that vary with the combination and are near their limit; none if one of those fails already."""
    threshold = _NEAR_THE_LIMIT[context.frame.members[member].material.kind]
    near = (check for check in findings.checks if check.utilisation > threshold)
    varying = [check for check in near if check.topic.varies_with_combination]
    return [] if any(check.status is Status.FAIL for check in varying) else varying


def _combinations_of(checks: Sequence[Check]) -> list[CombinationName]:
    worst_first = sorted(checks, key=lambda check: -check.utilisation)
    return list(dict.fromkeys(check.combination for check in worst_first))[:_MOST_STARTS]


def _has_grown(checks: Sequence[Check], earlier: Findings) -> bool:
    before = {check.topic.id: check.utilisation for check in worst_of_each(earlier.checks)}
    return any(check.utilisation > _GROWS * before.get(check.topic.id, 0.0) for check in checks)


def _with_their_spans(members: list[int], effects: Effects) -> list[int]:
    """A span's checks need all its members, and those may reach into further spans."""
    mesh, count = effects.mesh, len(effects.analysed)
    pairs = np.c_[mesh.element_member, count + effects.layout.span_of_element]
    part = connected_parts(count + len(effects.layout.spans), pairs)[:count]
    return np.flatnonzero(np.isin(part, part[members])).tolist()
