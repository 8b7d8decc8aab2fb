"""The whole analysis of a loaded frame, in order."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from services.analysis.buckling import stability_of
from services.analysis.combining import Combiner, Regime, Solutions
from services.analysis.effects import Effects
from services.analysis.element_loads import Loading, loading_of
from services.analysis.holding import judge_holds
from services.analysis.imported import ImportedForces
from services.analysis.layout import Layout
from services.analysis.mesh import Mesh
from services.analysis.naming import Namer
from services.analysis.patterns import Part, parts_of
from services.analysis.references import buckling_references
from services.analysis.restraint import braced_directions
from services.analysis.seismic.earthquake import earthquake_of
from services.analysis.slack import Slack
from services.analysis.solver import Solver
from services.analysis.stiffness import StiffnessSets
from services.brief.forces import ForceRow
from services.brief.members import MemberSettings
from services.brief.schema import Brief
from services.model.arrays import Floats, Ints
from services.model.frame import Frame
from services.model.limits import Limits
from services.model.loads import Action
from services.model.notes import Notes


def analyse(
    frame: Frame,
    brief: Brief,
    settings: Sequence[MemberSettings],
    notes: Notes,
    *,
    force_rows: Sequence[ForceRow] = (),
    hazard_grid: Path | None = None,
    limits: Limits = Limits(),
) -> Effects:
    mesh, sets, braced = Mesh(frame), StiffnessSets(frame.members, settings), braced_directions(brief)
    imported = ImportedForces([*force_rows, *brief.forces], mesh)
    solver = Solver(mesh, sets.service, braced)
    layout = Layout(solver, sets.service, braced)
    earthquake = earthquake_of(solver, sets, layout, brief, hazard_grid, notes)

    parts = parts_of([*frame.cases, *earthquake.cases], mesh, layout, settings, notes)
    slack = Slack(mesh, len(parts))
    loading = loading_of(mesh, [*(part.loads for part in parts), *[()] * max(slack.columns, not parts)])
    regimes, regime_of = _regimes(mesh, loading, parts, settings, slack)
    slack.shorten(loading)
    combiner = Combiner(
        parts=parts,
        solutions=_solutions(solver, sets, loading, parts, shaken=bool(earthquake.gravity)),
        regimes=regimes,
        regime_of=regime_of,
        listed=frame.combinations,
        earthquake=earthquake,
        slack=slack,
        imported=imported,
        most_combinations=limits.combinations,
    )
    references, compression = buckling_references(mesh, combiner)
    analysed = judge_holds(solver, combiner, compression, settings, notes)
    stability = stability_of(solver, sets.buckling, layout, braced, combiner.solutions.ultimate, references)
    return Effects(
        solver=solver, layout=layout, combiner=combiner, stability=stability, settings=settings, analysed=analysed
    )


def _regimes(
    mesh: Mesh, loading: Loading, parts: Sequence[Part], settings: Sequence[MemberSettings], slack: Slack
) -> tuple[list[Regime], Ints]:
    active = loading.reached(mesh)[mesh.member_structure]
    for column, part in enumerate(parts):
        if part.only_for is not None:
            active[:, column] &= np.isin(np.arange(len(active)), list(part.only_for))
    slackening = [structure if len(members) else -1 for structure, members in enumerate(slack.members)]
    numbers: dict[tuple[bytes, object, int], int] = {}
    regimes: list[Regime] = []
    regime_of = np.zeros(len(active), int)
    for member, (row, own, structure) in enumerate(zip(active, settings, mesh.member_structure.tolist(), strict=True)):
        regime_of[member] = numbers.setdefault(
            (row.tobytes(), own.profile.actions, slackening[structure]), len(numbers)
        )
        if len(numbers) > len(regimes):
            regimes.append(Regime(row, own.profile.actions, slackening[structure], Namer(parts, row)))
    return regimes, regime_of


def _solutions(
    solver: Solver, sets: StiffnessSets, loading: Loading, parts: Sequence[Part], *, shaken: bool
) -> Solutions:
    service = solver.solve(sets.service, loading)
    found = Solutions(service, solver.solve(sets.final, loading), service, None, service)
    if shaken:
        found = replace(found, seismic=solver.solve(sets.seismic, loading))
    if solver.system(sets.ultimate(1.0))[0] is solver.system(sets.service)[0]:
        return found  # everything creeps alike, so the forces do not depend on it
    psi_2 = _dominant_psi(solver.mesh, service.support_forces, parts)
    return replace(
        found,
        ultimate=solver.solve(sets.ultimate(psi_2), loading),
        ultimate_permanent=solver.solve(sets.ultimate(1.0), loading),
    )


def _dominant_psi(mesh: Mesh, reactions: Floats, parts: Sequence[Part]) -> Floats:
    """By member, ψ2 of the variable case that loads its structure most. EN 1995-1-1 2.3.2.2 (2)."""
    size = np.zeros((mesh.structure_count + 1, reactions.shape[2]))
    np.add.at(size, mesh.node_structure, np.linalg.norm(reactions[:, :3], axis=1))
    totals: dict[tuple[str, float], Floats] = {("", 1.0): np.zeros(len(size))}
    for column, part in enumerate(parts):
        if not part.case.action.is_permanent and part.case.action is not Action.SEISMIC and part.only_for is None:
            key = part.case.name, part.case.psi[2]
            totals[key] = totals.get(key, 0) + size[:, column]
    psi_2: Floats = np.array([psi for _, psi in totals])[np.argmax(list(totals.values()), axis=0)]
    return psi_2[mesh.member_structure]
