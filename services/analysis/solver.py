"""First-order static analysis: one factorisation per stiffness, and all loads at once."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import sparse

from services.analysis.element_loads import JUMP, Loading, forces_of, integrals, motion_of
from services.analysis.factor import Factor, SingularError
from services.analysis.forces import N
from services.analysis.indexing import summed, weighted_gram
from services.analysis.mechanisms import Holds, all_holds, obvious_holds
from services.analysis.mesh import Mesh
from services.analysis.solution import Solution
from services.analysis.stiffness import StiffnessSet
from services.model.arrays import Floats, Ints

_SAME_RATIO = 1e-12
_SOUND = 1e-11  # a scaled stiffness matrix whose least eigenvalue is above this hides no mechanism
_HOLD_STIFFNESS = 1e4  # times that of the unknowns that it holds


class System:
    """A mesh with one stiffness, held against its mechanisms and factored."""

    def __init__(
        self, mesh: Mesh, stiffness: StiffnessSet, holds: Holds, bracing: sparse.csr_array | None = None
    ) -> None:
        """`bracing` has further motions that firm springs hold, for the buckling analysis."""
        self.mesh, self.stiffness, self.holds = mesh, stiffness, holds
        self.row_stiffness = stiffness.of_rows(mesh)
        unheld = weighted_gram(mesh.strain, self.row_stiffness)
        held = holds.rows.power(2) @ unheld.diagonal() / (holds.rows.power(2).sum(axis=1)) ** 2
        self._hold_stiffness = np.where(held > 0, _HOLD_STIFFNESS * held, np.median(self.row_stiffness))
        self._whole = unheld + weighted_gram(holds.rows, self._hold_stiffness)
        if bracing is not None:
            firm = _HOLD_STIFFNESS * np.median(self.row_stiffness[mesh.strain_rows[0]][N::6])
            self._whole += weighted_gram(bracing, np.full(bracing.shape[0], firm))
        self.matrix: sparse.csr_array = self._whole[mesh.free][:, mesh.free]

    @cached_property
    def factor(self) -> Factor:
        return Factor(self.matrix, self.mesh.unknown_position[self.mesh.free])

    def factor_of(self, unknowns: Ints) -> Factor:
        """Of one structure, given its places among the free unknowns."""
        if len(unknowns) == len(self.mesh.free):
            return self.factor
        return Factor(self.matrix[unknowns][:, unknowns], self.mesh.unknown_position[self.mesh.free[unknowns]])

    def is_sound(self) -> bool:
        """Two steps of inverse iteration bound the least eigenvalue well enough to tell it from zero."""
        once = self.factor.solve_scaled(np.random.default_rng(0).standard_normal((len(self.mesh.free), 1)))
        return bool(np.linalg.norm(once) >= _SOUND * np.linalg.norm(self.factor.solve_scaled(once)))

    def solve(self, loading: Loading, on_points: Floats | None = None) -> Solution:
        """`on_points` adds forces [points, 3, columns] in world axes."""
        mesh, columns = self.mesh, loading.columns
        flexibility = 1 / self.stiffness.rigidity
        of_elements, of_links, of_supports = mesh.strain_rows
        end_forces, initial_strain = _cantilever_response(mesh, loading, flexibility)
        fixing = self.row_stiffness[of_elements, None] * initial_strain  # the forces that would undo that strain
        on_ends = np.zeros((len(mesh.point_member), 6, columns))
        on_ends[mesh.element_point + 1] = JUMP[:, None] * end_forces
        loads = (
            mesh.node_motion.T @ loading.on_nodes.reshape(-1, columns)
            + mesh.point_motion.T @ on_ends.reshape(-1, columns)
            + mesh.strain[of_elements].T @ fixing
        )
        if on_points is not None:
            loads += mesh.point_translation.T @ on_points.reshape(-1, columns)
        unknowns = np.zeros(loads.shape)
        unknowns[mesh.free] = self.factor.solve(loads[mesh.free])

        row_forces = self.row_stiffness[:, None] * (mesh.strain @ unknowns)
        on_elements = mesh.element_strain.transpose(0, 2, 1) @ (row_forces[of_elements] - fixing).reshape(
            -1, 6, columns
        )
        on_start, on_end = on_elements[:, :6], on_elements[:, 6:]
        through_points = -on_ends
        through_points[mesh.element_point] += on_start
        through_points[mesh.element_point + 1] += on_end
        if on_points is not None:
            through_points[:, :3] -= mesh.axes[mesh.point_member] @ on_points
        support_forces, lost_forces = _support_forces(mesh, self._whole @ unknowns - loads, row_forces[of_supports])
        return Solution(
            mesh=mesh,
            loading=loading,
            flexibility=flexibility,
            unknowns=unknowns,
            start_forces=np.ascontiguousarray((JUMP[:, None] * on_start).transpose(1, 0, 2)),
            link_forces=_link_forces(mesh, through_points, row_forces[of_links]),
            support_forces=support_forces,
            hold_forces=-self._hold_stiffness[:, None] * (self.holds.rows @ unknowns),
            lost_forces=lost_forces,
        )


def _support_forces(mesh: Mesh, unbalanced: Floats, spring_forces: Floats) -> tuple[Floats, Floats]:
    """The reactions in world axes, and the loads on nodes that neither a member nor a support carries."""
    columns = unbalanced.shape[1]
    at_nodes = unbalanced[: mesh.fixed.size].reshape(-1, 6, columns)
    support = np.where(mesh.fixed[:, :, None], at_nodes, 0.0)
    support.reshape(-1, columns)[mesh.support_springs] = -spring_forces
    lone = (mesh.node_structure < 0)[:, None, None]
    support = np.where(lone & (mesh.support > 0)[:, :, None], at_nodes, support)
    in_world = mesh.support_axes.transpose(0, 2, 1)[:, None] @ support.reshape(-1, 2, 3, columns)
    return in_world.reshape(support.shape), np.where(lone, support - at_nodes, 0.0)


def _link_forces(mesh: Mesh, through_points: Floats, spring_forces: Floats) -> Floats:
    """A spring carries its own force; what else a point needs comes through the link that it follows."""
    forces = np.zeros((len(mesh.link_node), *through_points.shape[1:]))
    forces.reshape(-1, forces.shape[2])[mesh.link_springs] = -spring_forces
    rest = through_points - summed(forces, mesh.link_point, len(through_points))
    return np.where(mesh.link_ties[:, :, None], rest[mesh.link_point], forces)


def _cantilever_response(mesh: Mesh, loading: Loading, flexibility: Floats) -> tuple[Floats, Floats]:
    """With no force at each element's start: the internal forces at its end, and its strains as rows."""
    terms, count = loading.terms, len(mesh.element_length)
    powers = integrals(mesh.element_length[terms.element] - terms.begin, order=terms.order, count=4)
    of_terms = flexibility[mesh.element_member[terms.element]].T
    pair = terms.element * loading.columns + terms.column
    forces, motion = (
        summed(values.T, pair, count * loading.columns).reshape(count, -1, 6).transpose(0, 2, 1)
        for values in (forces_of(terms.size.T, powers), motion_of(terms.size.T, powers, of_terms))
    )
    if loading.free_strain.any():
        free = loading.free_strain[mesh.element_member].transpose(1, 0, 2)
        over_length = integrals(mesh.element_length[:, None], order=0, count=4)
        motion = motion + motion_of(free, over_length, np.ones(6)).transpose(1, 0, 2)
    return forces, (mesh.element_strain[:, :, 6:] @ motion).reshape(6 * count, -1)


class Solver:
    """Solves one mesh under several stiffness sets, and factors only those that differ by more than a scale."""

    def __init__(self, mesh: Mesh, stiffness: StiffnessSet, braced: Floats) -> None:
        self.mesh = mesh
        self.holds = obvious_holds(mesh)
        try:
            first = System(mesh, stiffness, self.holds)
            sound = first.is_sound()
        except SingularError:
            sound = False
        if not sound:
            self.holds = all_holds(mesh, self.holds, braced)
            first = System(mesh, stiffness, self.holds)
        self._systems = [first]
        self._solved: list[tuple[System, Loading, Solution]] = []

    def system(self, stiffness: StiffnessSet) -> tuple[System, float]:
        """A factored system, and how much stiffer than it the given set is."""
        rows = stiffness.of_rows(self.mesh)
        for system in self._systems:
            ratio = rows / system.row_stiffness
            if np.ptp(ratio) < _SAME_RATIO:
                return system, float(ratio[0])
        self._systems.append(System(self.mesh, stiffness, self.holds))
        return self._systems[-1], 1.0

    def solve(self, stiffness: StiffnessSet, loading: Loading, on_points: Floats | None = None) -> Solution:
        system, ratio = self.system(stiffness)
        if abs(ratio - 1) > _SAME_RATIO and loading.free_strain.any():
            # Forces from imposed strain grow with the stiffness, as those from loads do not.
            solution = system.solve(replace(loading, free_strain=loading.free_strain * ratio), on_points)
            return replace(solution.softened(ratio), loading=loading)
        if on_points is not None:
            return system.solve(loading, on_points).softened(ratio)
        for solved_system, solved_loading, solution in self._solved:
            if solved_system is system and solved_loading is loading:
                return solution.softened(ratio)
        self._solved.append((system, loading, system.solve(loading)))
        return self._solved[-1][2].softened(ratio)
