"""The checks of whole structures, shown on the members that they concern."""

import math
from collections import defaultdict

import numpy as np

from services.analysis.buckling import SWAY_SENSITIVE
from services.model.checks import Check, Topic, Worksheet
from services.model.grouping import indices_by_label
from services.model.loads import Action, LimitState
from services.model.results import StructureResult
from services.model.text import Text
from services.verification.context import Context

_CRITICAL_LOAD = Topic(
    "stability.critical_load", Text("Critical load of the structure"), "EN 1995-1-1 6.3.1; EN 1992-1-1 5.8.2"
)
_OVERHANG = 1000.0  # mm


def verify_structures(context: Context) -> tuple[dict[int, list[Check]], tuple[StructureResult, ...]]:
    effects, notes = context.effects, context.notes
    mesh, stability, combiner = effects.mesh, effects.stability, effects.combiner
    checks: dict[int, list[Check]] = defaultdict(list)
    structures = []
    for structure, members in enumerate(indices_by_label(mesh.member_structure, mesh.structure_count)):
        factor = float(stability.factor[structure])
        known = math.isfinite(factor) and bool(effects.analysed[members].all())
        structures.append(
            StructureResult(members=tuple(members.tolist()), critical_load_factor=factor if known else None)
        )
        ids = [context.frame.members[member].global_id for member in members.tolist()]
        if known and factor < 1:
            check = _critical_load(factor)._replace(
                combination=combiner.regimes[combiner.regime_of[members[0]]].namer.name(
                    LimitState.ULTIMATE, stability.reference[structure]
                )
            )
            for member in members[stability.buckles[members]].tolist():
                checks[member].append(check)
            text = Text(
                "The structure buckles at {factor:.2f} times the design load. Stiffen it, or set braced if bracing "
                "outside the model holds its nodes.",
                factor=factor,
            )
            notes.block_members(text, ids)
        elif known and factor < SWAY_SENSITIVE and stability.sways[np.isin(mesh.element_member, members)].any():
            text = Text(
                "The critical load factor is only {factor:.2f}. Sway is covered by the buckling lengths of the "
                "compressed members; the moments in timber beams and in joints are of first order.",
                factor=factor,
            )
            notes.warn(text, ids)
    for storey in combiner.earthquake.storeys:
        for member in storey.members:
            checks[member] += storey.checks
    _note_sway(context)
    _note_cantilever_trusses(context)
    collapsing = [context.frame.members[member].global_id for member in sorted(combiner.slack.collapsing)]
    if collapsing:
        text = Text("A tension-only member goes slack and leaves a mechanism; add a brace that pulls the other way.")
        notes.block_structure(text, collapsing)
    return checks, tuple(structures)


def _note_sway(context: Context) -> None:
    """Deflection is measured from the chord of a column, which leaves out how far its top moves."""
    lines, members = context.effects.layout.lines, context.frame.members
    columns = [members[member].global_id for line in lines if line.upright for member in line.members]
    if columns and any(case.action is Action.WIND and case.loads for case in context.frame.cases):
        context.notes.not_verified(Text("The sway of frames under wind in service."), columns)


def _note_cantilever_trusses(context: Context) -> None:
    """A bar's deflection is measured from its own chord, which leaves out how far a node beyond the supports drops."""
    mesh, members = context.effects.mesh, context.frame.members
    plan = mesh.node_position[:, :2]
    hinged = ~(mesh.link_stiffness[:, 4] > 0)
    count = mesh.structure_count
    supports = indices_by_label(np.where(mesh.support.any(axis=1), mesh.node_structure, -1), count)
    for own, links in zip(
        supports, indices_by_label(np.where(hinged, mesh.member_structure[mesh.link_member], -1), count), strict=True
    ):
        if len(own) and len(links):
            at = plan[mesh.link_node[links]]
            beyond = ((at < plan[own].min(axis=0) - _OVERHANG) | (at > plan[own].max(axis=0) + _OVERHANG)).any(axis=1)
            if beyond.any():
                ids = (members[member].global_id for member in mesh.link_member[links[beyond]].tolist())
                context.notes.not_verified(
                    Text("The deflection of hinged joints that project beyond the supports."), ids
                )


def _critical_load(factor: float) -> Check:
    sheet = Worksheet()
    ratio = sheet.step("η", "1 / {α_cr}", 1 / sheet.given("α_cr", factor))
    return Check(_CRITICAL_LOAD, demand=ratio, resistance=1.0, explain=sheet.steps)
