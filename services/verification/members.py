"""Hands each member to the checks of its material, and takes a second look at those near their limit."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from services.analysis.effects import Effects
from services.model.elements import MaterialKind
from services.model.graphs import connected_parts
from services.model.results import worst_of_each
from services.verification.concrete.members import verify_concrete
from services.verification.context import Context, Findings
from services.verification.timber.members import verify_timber

_NEAR_THE_LIMIT = {MaterialKind.TIMBER: 0.9, MaterialKind.CONCRETE: 0.7}  # cracked sections are the more curved


def member_findings(context: Context) -> dict[int, Findings]:
    """Screening can miss the worst combination of a curved check by a margin, which must not turn into a pass."""
    findings = _by_material(context, range(len(context.frame.members)))
    effects = context.effects
    doubtful = [
        member
        for member, found in findings.items()
        if effects.combiner.screens(member) and _is_close(found, context.frame.members[member].material.kind)
    ]
    members = _with_their_spans(doubtful, effects)
    for member, second in _by_material(replace(context, effects=effects.thorough()), members).items():
        findings[member] = replace(second, checks=worst_of_each([*second.checks, *findings[member].checks]))
    return findings


def _with_their_spans(members: list[int], effects: Effects) -> list[int]:
    """A span's checks need all its members, and those may reach into further spans."""
    mesh, count = effects.mesh, len(effects.analysed)
    pairs = np.c_[mesh.element_member, count + effects.layout.span_of_element]
    part = connected_parts(count + len(effects.layout.spans), pairs)[:count]
    return np.flatnonzero(np.isin(part, part[members])).tolist()


def _by_material(context: Context, indices: Sequence[int]) -> dict[int, Findings]:
    findings: dict[int, Findings] = {}
    for kind, verify_kind in ((MaterialKind.TIMBER, verify_timber), (MaterialKind.CONCRETE, verify_concrete)):
        if members := [index for index in indices if context.is_checked_as(index, kind)]:
            findings |= verify_kind(context, members)
    return findings


def _is_close(findings: Findings, kind: MaterialKind) -> bool:
    """Whether it passes the checks that vary with the combination, but one of them not by much."""
    varying = (check for check in findings.checks if check.topic.force_dependent or not check.topic.detailing)
    return _NEAR_THE_LIMIT[kind] < max((check.utilisation for check in varying), default=0) <= 1
