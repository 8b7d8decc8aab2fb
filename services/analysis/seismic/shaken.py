"""The seismic forces of all structures together, as load cases or as a modal response."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from services.analysis.element_loads import loading_of
from services.analysis.mesh import Mesh
from services.analysis.seismic.response import TITLES, ModalResponse
from services.analysis.seismic.shaking import Oscillator, Shaking, along_own_axis, peak
from services.analysis.solver import Solver
from services.analysis.stiffness import StiffnessSets
from services.brief.seismic import Seismic
from services.model.arrays import Floats
from services.model.loads import Action, Duration, LoadCase, PointLoad
from services.model.text import Text

_TORSION_TITLES = (Text("Accidental torsion X"), Text("Accidental torsion Y"))


class Shaken:
    """One structure with its seismic forces."""

    def __init__(
        self,
        structure: int,
        oscillator: Oscillator,
        forces: Shaking,
        modal: bool,
        seismic: Seismic,
        eccentricity: float,
    ) -> None:
        self.structure, self.oscillator, self.modal, self._eccentricity = structure, oscillator, modal, eccentricity
        share = np.array([[seismic.share_x], [seismic.share_y]])
        self.forces = replace(
            forces, design=forces.design * share, damage=None if forces.damage is None else forces.damage * share
        )

    @property
    def torsion(self) -> Floats:
        """[points, 2, 2]: a pattern for each direction."""
        forces = self.forces
        shear = peak(forces.patterns.sum(axis=0)[:, :, None], forces.design, forces.correlation)[:, 0]
        return along_own_axis(self.oscillator.torsion(self._eccentricity) * shear)


def on_points(shaken: Sequence[Shaken], mesh: Mesh) -> Floats:
    """[points, 3, columns]: the structures' patterns share the columns, and their torsion takes the last two."""
    forces = np.zeros((len(mesh.point_member), 3, max(each.forces.patterns.shape[2] for each in shaken) + 2))
    for each in shaken:
        forces[each.oscillator.points, :2, : each.forces.patterns.shape[2]] = each.forces.patterns
        forces[each.oscillator.points, :2, -2:] = each.torsion
    return forces


def lateral_cases(mesh: Mesh, shaken: Sequence[Shaken]) -> list[LoadCase]:
    """Along X, along Y, and the torsion of each."""
    if not shaken:
        return []
    forces = np.zeros((len(mesh.point_member), 2, 4))
    for each in shaken:
        forces[each.oscillator.points] = np.dstack([each.forces.patterns @ each.forces.design.T, each.torsion])
    member, position = mesh.point_member.tolist(), mesh.point_position.tolist()
    taken, cases = {case.name for case in mesh.frame.cases}, []
    for title, own in zip((*TITLES, *_TORSION_TITLES), forces.transpose(2, 0, 1).tolist(), strict=True):
        name = str(title)
        while name in taken:
            name += "'"
        loads = tuple(
            PointLoad(member=member[point], position=position[point], force=(x, y, 0.0))
            for point, (x, y) in enumerate(own)
            if abs(x) + abs(y) > 1e-9
        )
        cases.append(
            LoadCase(name=name, title=title, action=Action.SEISMIC, duration=Duration.INSTANTANEOUS, loads=loads)
        )
    return cases


def modal_response(shaken: Sequence[Shaken], solver: Solver, sets: StiffnessSets) -> ModalResponse | None:
    if not shaken:
        return None
    mesh, forces = solver.mesh, on_points(shaken, solver.mesh)
    count = forces.shape[2] - 2
    factors, correlation = np.zeros((mesh.structure_count, 2, count)), np.zeros((mesh.structure_count, count, count))
    for each in shaken:
        own = len(each.forces.correlation)
        factors[each.structure, :, :own], correlation[each.structure, :own, :own] = (
            each.forces.design,
            each.forces.correlation,
        )
    solution = solver.solve(sets.seismic, loading_of(mesh, [()] * (count + 2)), forces)
    return ModalResponse(solution=solution, factors=factors, correlation=correlation)
