"""The lowest flexural buckling modes of a structure under given axial forces."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from services.analysis.factor import Factor
from services.analysis.forces import M_Y, M_Z, V_Y, V_Z, N
from services.analysis.indexing import rows_of, weighted_gram
from services.analysis.layout import Layout
from services.analysis.mesh import Mesh
from services.analysis.restraint import bracing_rows
from services.analysis.solution import Solution
from services.analysis.solver import Solver, System
from services.analysis.stations import along_elements
from services.analysis.stiffness import StiffnessSet
from services.model.arrays import Floats, Ints, indices_by_label

_DIVISIONS = ((400, 4), (2000, 2), (np.inf, 1))  # up to so many elements: the pieces of each
_DENSE, _DENSE_MODES = 300, 24  # up to so many unknowns a dense solver finds so many modes
_EFFORT = ((4000, 12, 1e-5), (20_000, 6, 1e-3), (np.inf, 3, 1e-2))  # up to so many unknowns: modes, and residual


@dataclass(frozen=True)
class BucklingModes:
    factors: Floats  # ascending
    slopes: Floats  # [elements, 2 planes, modes]: ∫ slope² dx
    drifts: Floats  # [elements, 2 planes, 3, modes]: how far the element's end moves across it, in world axes


class BucklingProblem:
    """(K − α·K_G)·φ = 0 on a mesh fine enough for members to buckle between their ends, where its size allows."""

    def __init__(self, solver: Solver, stiffness: StiffnessSet, layout: Layout, braced: Floats) -> None:
        self._coarse = coarse = solver.mesh
        self._divisions = next(pieces for most, pieces in _DIVISIONS if len(coarse.element_length) <= most)
        self._sense = layout.sense[coarse.element_member]
        if self._divisions > 1:
            # The buckling formulas that use the lengths know no shear strain. A large model keeps it, which is
            # on the safe side, and can then share the factor of the static analysis.
            stiffness = stiffness.rigid_in_shear()
        fine = Solver(Mesh(coarse.frame, self._divisions), stiffness, braced) if self._divisions > 1 else solver
        mesh = fine.mesh
        bracing = bracing_rows(solver, layout.joint_nodes, braced) @ mesh.node_motion
        self._system, self._scale = (
            (System(mesh, stiffness, fine.holds, bracing), 1.0) if bracing.nnz else fine.system(stiffness)
        )
        self._unknowns = indices_by_label(mesh.free_structure, mesh.structure_count)
        self._slopes = mesh.over_elements(_slope_rows(mesh))[:, mesh.free]
        self._factored: tuple[int, Factor] | None = None

    def axial_forces(self, solution: Solution) -> Floats:
        """[elements, places, parts]: at the start, in each division and at the end. Slack members count for nothing."""
        mesh = self._coarse
        forces = solution.forces(along_elements(mesh, [0, *(np.arange(self._divisions) + 0.5) / self._divisions, 1]))
        taut = ~np.array([member.tension_only for member in mesh.frame.members])[mesh.element_member]
        axial: Floats = forces[N].transpose(0, 2, 1) * taut[:, None, None]
        return axial

    def modes(self, structure: int, elements: Ints, compression: Floats) -> BucklingModes:
        unknowns, fine = self._unknowns[structure], rows_of(elements, self._divisions).ravel()
        rows = self._slopes[rows_of(fine).ravel()][:, unknowns]
        try:
            inverse, shapes = self._largest(structure, weighted_gram(rows, np.repeat(compression.ravel(), 6)))
        except ArpackError:  # tension in very slender members stalls the iteration; it is safe to leave it out
            inverse, shapes = self._largest(structure, weighted_gram(rows, np.repeat(compression.clip(0).ravel(), 6)))
        kept = np.flatnonzero(inverse > 1e-9)[::-1]
        measured = (rows @ shapes[:, kept]).reshape(len(elements), self._divisions, 2, 3, len(kept))
        slopes = (measured**2).sum(axis=(1, 3))
        length = self._coarse.element_length[elements, None, None]
        drift = measured[:, :, :, 0].sum(axis=1) * np.sqrt(length / self._divisions) * self._sense[elements, None, None]
        across = self._coarse.axes[self._coarse.element_member[elements]][:, [2, 1]]
        return BucklingModes(self._scale / inverse[kept], slopes, across[..., None] * drift[:, :, None, :])

    def _largest(self, structure: int, geometric: sparse.csr_array) -> tuple[Floats, Floats]:
        """The largest values of 1/α in ascending order, and their shapes."""
        unknowns = self._unknowns[structure]
        stiffness, size = self._system.matrix[unknowns][:, unknowns], len(unknowns)
        if size <= _DENSE:
            if not size:
                return np.zeros(0), np.zeros((0, 0))
            values, shapes = linalg.eigh(
                geometric.toarray(), stiffness.toarray(), subset_by_index=(max(size - _DENSE_MODES, 0), size - 1)
            )
            return values, shapes
        if not self._factored or self._factored[0] != structure:
            self._factored = structure, self._system.factor_of(unknowns)
        factor = self._factored[1]
        solve = LinearOperator((size, size), lambda vector: factor.solve(vector.reshape(-1, 1)), dtype=float)
        count, tolerance = next(effort for most, *effort in _EFFORT if size <= most)
        start = np.random.default_rng(0).standard_normal(size) * factor.scale
        values, shapes = eigsh(
            geometric, count, stiffness, Minv=solve, which="LA", v0=start, tol=tolerance, maxiter=100
        )
        return values, shapes


def _slope_rows(mesh: Mesh) -> Floats:
    """[elements, 6, 12]: three rows per plane whose squares add up to ∫ slope² dx of the cubic deflection."""
    length, strain = mesh.element_length[:, None], mesh.element_strain
    rows = np.zeros(strain.shape)
    for plane, (shear, bend) in enumerate(((V_Z, M_Y), (V_Y, M_Z))):
        rows[:, 3 * plane, [shear, 6 + shear]] = (-1, 1) / np.sqrt(length)
        rows[:, 3 * plane + 1] = strain[:, shear] / np.sqrt(5 * length)
        rows[:, 3 * plane + 2] = strain[:, bend] * np.sqrt(length / 12)
    return rows
