"""The seismic forces of all structures together, as load cases or as a modal response."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from services.analysis.element_loads import loading_of
from services.analysis.mesh import Mesh
from services.analysis.seismic.inertia import InertiaForces, along_own_axis
from services.analysis.seismic.oscillator import Oscillator
from services.analysis.seismic.response import DIRECTION_TITLES, ModalResponse
from services.analysis.solution import Solution
from services.analysis.solver import Solver
from services.analysis.stiffness import StiffnessSet
from services.model.arrays import Floats
from services.model.loads import Action, Duration, LoadCase, PointLoad
from services.model.text import Text

_CASE_TITLES = (*DIRECTION_TITLES, Text("Accidental torsion X"), Text("Accidental torsion Y"))
_NO_FORCE = 1e-9  # N


@dataclass(frozen=True, kw_only=True)
class ShakenStructure:
    oscillator: Oscillator
    forces: InertiaForces
    is_modal: bool
    eccentricity: float  # accidental, as a share of each floor's width

    @property
    def torsion(self) -> Floats:
        """[points, 2, 2]: the forces of the accidental torsion, as a pattern for each direction."""
        return along_own_axis(self.oscillator.torsion_shares(self.eccentricity) * self.forces.base_shear)


def solve_patterns(structures: Sequence[ShakenStructure], solver: Solver, stiffness: StiffnessSet) -> Solution:
    """The structures' patterns share the columns, and their torsion takes the last two."""
    mesh, columns = solver.mesh, max(shaken.forces.pattern_count for shaken in structures) + 2
    forces = np.zeros((len(mesh.point_member), 3, columns))
    for shaken in structures:
        forces[shaken.oscillator.points, :2, : shaken.forces.pattern_count] = shaken.forces.patterns
        forces[shaken.oscillator.points, :2, -2:] = shaken.torsion
    return solver.solve(stiffness, loading_of(mesh, [()] * columns), forces)


def modal_response(
    structures: Sequence[ShakenStructure], solver: Solver, stiffness: StiffnessSet
) -> ModalResponse | None:
    if not structures:
        return None
    most = max(shaken.forces.pattern_count for shaken in structures)
    factors = np.zeros((solver.mesh.structure_count, 2, most))
    correlation = np.zeros((solver.mesh.structure_count, most, most))
    for shaken in structures:
        structure, count = shaken.oscillator.structure, shaken.forces.pattern_count
        factors[structure, :, :count] = shaken.forces.design
        correlation[structure, :count, :count] = shaken.forces.correlation
    solution = solve_patterns(structures, solver, stiffness)
    return ModalResponse(solution=solution, factors=factors, correlation=correlation)


def lateral_cases(structures: Sequence[ShakenStructure], mesh: Mesh) -> list[LoadCase]:
    """Along X, along Y, and the torsion of each."""
    if not structures:
        return []
    forces = np.zeros((len(mesh.point_member), 2, len(_CASE_TITLES)))
    for shaken in structures:
        pushes = shaken.forces.patterns @ shaken.forces.design.T
        forces[shaken.oscillator.points] = np.dstack([pushes, shaken.torsion])
    return [_load_case(title, forces[:, :, column], mesh) for column, title in enumerate(_CASE_TITLES)]


def _load_case(title: Text, forces: Floats, mesh: Mesh) -> LoadCase:
    """From the forces [points, 2] in plan."""
    name, taken = str(title), {case.name for case in mesh.frame.cases}
    while name in taken:
        name += "'"
    points = zip(mesh.point_member.tolist(), mesh.point_position.tolist(), forces.tolist(), strict=True)
    loads = tuple(
        PointLoad(member=member, position=position, force=(x, y, 0.0))
        for member, position, (x, y) in points
        if abs(x) + abs(y) > _NO_FORCE
    )
    return LoadCase(name=name, title=title, action=Action.SEISMIC, duration=Duration.INSTANTANEOUS, loads=loads)
