"""The checks of whole structures, shown on the members that they concern."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from services.analysis.buckling import SWAY_SENSITIVE
from services.analysis.effects import Effects
from services.model.arrays import indices_by_label
from services.model.checks import Check, CombinationName, Topic
from services.model.loads import LimitState
from services.model.results import StructureResult
from services.model.text import Text
from services.model.worksheet import Worksheet
from services.verification.context import Context

_CRITICAL_LOAD = Topic(
    "stability.critical_load", Text("Critical load of the structure"), "EN 1995-1-1 6.3.1; EN 1992-1-1 5.8.2"
)


def structure_results(effects: Effects) -> tuple[StructureResult, ...]:
    mesh = effects.mesh
    by_structure = indices_by_label(mesh.member_structure, mesh.structure_count)
    return tuple(
        StructureResult(
            members=tuple(members.tolist()),
            critical_load_factor=factor if math.isfinite(factor) and effects.analysed[members].all() else None,
        )
        for members, factor in zip(by_structure, effects.stability.factor.tolist(), strict=True)
    )


def verify_structures(context: Context, structures: Sequence[StructureResult]) -> dict[int, list[Check]]:
    """The checks by member."""
    effects = context.effects
    checks: dict[int, list[Check]] = defaultdict(list)
    for number, structure in enumerate(structures):
        factor, members = structure.critical_load_factor, np.array(structure.members)
        if factor is None:
            continue
        if factor < 1:
            name = effects.combiner.regime(members[0]).namer.name(
                LimitState.ULTIMATE, effects.stability.reference[number]
            )
            for member in members[effects.stability.buckles[members]].tolist():
                checks[member].append(_critical_load(factor, name))
            text = Text(
                "The structure buckles at {factor:.2f} times the design load. Stiffen it, or set braced if bracing "
                "outside the model holds its nodes.",
                factor=factor,
            )
            context.notes.block_members(text, context.ids(members))
        elif factor < SWAY_SENSITIVE and effects.stability.sways[np.isin(effects.mesh.element_member, members)].any():
            text = Text(
                "The critical load factor is only {factor:.2f}. Sway is covered by the buckling lengths of the "
                "compressed members, and by second-order forces in the beams and joints that hold them.",
                factor=factor,
            )
            context.notes.warn(text, context.ids(members))
    for storey in effects.combiner.earthquake.storeys:
        for member in storey.members:
            checks[member] += storey.checks
    if collapsing := context.ids(sorted(effects.combiner.slack.collapsing)):
        text = Text("A tension-only member goes slack and leaves a mechanism; add a brace that pulls the other way.")
        context.notes.block_structure(text, collapsing)
    return checks


def _critical_load(factor: float, combination: CombinationName) -> Check:
    sheet = Worksheet()
    ratio = sheet.step("η", "1 / {α_cr}", 1 / sheet.given("α_cr", factor))
    return Check(_CRITICAL_LOAD, demand=ratio, resistance=1.0, combination=combination, explain=sheet.steps)
