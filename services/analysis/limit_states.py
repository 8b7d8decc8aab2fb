"""Solves the load parts under the stiffness of each limit state."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from services.analysis.element_loads import Loading
from services.analysis.mesh import Mesh
from services.analysis.parts import Part
from services.analysis.solution import Solution
from services.analysis.solver import Solver
from services.analysis.stiffness import StiffnessSets
from services.model.arrays import Floats
from services.model.loads import Action


@dataclass(frozen=True, kw_only=True)
class Solutions:
    """The same loads under the stiffness of each limit state."""

    service: Solution
    final: Solution
    ultimate: Solution
    ultimate_permanent: Solution | None  # where creep under permanent loads alone gives other forces
    seismic: Solution


def solutions_of(
    solver: Solver, sets: StiffnessSets, loading: Loading, parts: Sequence[Part], *, shaken: bool
) -> Solutions:
    service = solver.solve(sets.service, loading)
    solutions = Solutions(
        service=service,
        final=solver.solve(sets.final, loading),
        ultimate=service,
        ultimate_permanent=None,
        seismic=solver.solve(sets.seismic, loading) if shaken else service,
    )
    if solver.system(sets.ultimate(1.0))[0] is solver.system(sets.service)[0]:
        return solutions  # everything creeps alike, so the forces do not depend on it
    psi_2 = _dominant_psi(solver.mesh, service.support_forces, parts)
    return replace(
        solutions,
        ultimate=solver.solve(sets.ultimate(psi_2), loading),
        ultimate_permanent=solver.solve(sets.ultimate(1.0), loading),
    )


def _dominant_psi(mesh: Mesh, reactions: Floats, parts: Sequence[Part]) -> Floats:
    """By member, ψ2 of the variable case that loads its structure most. EN 1995-1-1 2.3.2.2 (2)."""
    size = np.zeros((mesh.structure_count + 1, reactions.shape[2]))
    np.add.at(size, mesh.node_structure, np.linalg.norm(reactions[:, :3], axis=1))
    totals: dict[tuple[str, float], Floats] = {("", 1.0): np.zeros(len(size))}
    for column, part in enumerate(parts):
        if not part.case.action.is_permanent and part.case.action is not Action.SEISMIC and not part.roves:
            key = part.case.name, part.case.psi[2]
            totals[key] = totals.get(key, 0) + size[:, column]
    psi_2: Floats = np.array([psi for _, psi in totals])[np.argmax(list(totals.values()), axis=0)]
    return psi_2[mesh.member_structure]
