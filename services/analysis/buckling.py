"""Linear buckling: each structure's critical load factor, and the buckling lengths that follow.

Between two held points the buckling length is their distance. Where an end can sway it is π·√(EI/(α·N)), with α the
factor of the lowest mode in which that stretch moves.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from services.analysis.factor import Factor
from services.analysis.forces import M_Y, M_Z, N
from services.analysis.indexing import greatest, rows_of, summed, weighted_gram
from services.analysis.layout import Layout, Stretches
from services.analysis.mechanisms import HoldKind
from services.analysis.mesh import Mesh
from services.analysis.restraint import bracing_rows
from services.analysis.solver import Solution, Solver, System
from services.analysis.stations import along_elements
from services.analysis.stiffness import StiffnessSet
from services.model.arrays import Floats, Ints, Mask
from services.model.grouping import indices_by_label

_DENSE = 300  # unknowns
_EFFORT = ((4000, 12, 1e-5), (20_000, 6, 1e-3), (np.inf, 3, 1e-2))  # up to so many unknowns: modes, and residual
SWAY_SENSITIVE = 10.0  # below this factor second-order effects pass 10 %, and a point that moves is not held
_MOVES = 0.05  # of the mode's largest mean square slope
_NEGLIGIBLE = 0.01  # of the Euler load, or of the structure's largest compression
_LONGEST = 10.0  # times the stretch, or the whole run where the stretch is loose


@dataclass(frozen=True, kw_only=True)
class Stability:
    factor: Floats  # [structures]; infinite where nothing is compressed
    reference: Floats  # [structures, parts]: the combination that gives it
    buckles: Mask  # [members]: takes part in the lowest mode
    length: Floats  # [elements, 2]: about y and about z
    sways: Mask  # [elements, 2]
    sway_factor: Floats  # [elements, 2]: the α that gave a swaying length; else infinite
    sway_force: Floats  # [elements, 2]: the compression that goes with it


def stability_of(
    solver: Solver, stiffness: StiffnessSet, layout: Layout, braced: Floats, solution: Solution, references: Floats
) -> Stability:
    """`references` [structures, combinations, parts] are factors on `solution`; a row of zeros is passed over."""
    mesh = solver.mesh
    held, spans = (layout.held_z, layout.held_y), (layout.between_supports, layout.lateral)
    loose = np.column_stack([stretches.open_ended for stretches in held])
    # A mechanism has no buckling length, and is incomplete; a made-up one must not fail its members.
    mechanisms = [hold.structure for hold in solver.holds.each if hold.kind is HoldKind.MECHANISM]
    stands = ~np.isin(mesh.member_structure[mesh.element_member], mechanisms)
    geometric = np.column_stack([each.length * (1 + (each.open_ended & stands)) for each in spans])
    reach = np.column_stack([stretches.length for stretches in held])
    longest = _LONGEST * np.where(loose, layout.runs.length[mesh.element_member, None], reach)
    length = np.where(loose, geometric, reach)
    found = Stability(
        factor=np.full(mesh.structure_count, np.inf),
        reference=np.zeros(references[:, 0].shape),
        buckles=np.zeros(len(mesh.length), bool),
        length=length.copy(),
        sways=loose.copy(),
        sway_factor=np.full(length.shape, np.inf),
        sway_force=np.zeros(length.shape),
    )
    if not references.any():
        return found
    problem = _Eigenproblem(solver, stiffness, layout, braced)
    axial = problem.axial_forces(solution)
    rigidity = stiffness.rigidity[mesh.element_member][:, [M_Y, M_Z]]
    for structure, elements in enumerate(
        indices_by_label(mesh.member_structure[mesh.element_member], mesh.structure_count)
    ):
        governing = np.zeros((len(elements), 2))  # the compression for which each length was found
        for factors in references[structure][references[structure].any(axis=1)]:
            compression = -axial[elements] @ factors
            modes = problem.modes(structure, elements, compression[:, 1:-1])
            if not len(modes.factors):
                continue
            compression = np.maximum(compression.max(axis=1), 0)
            force = np.column_stack([_spread(compression, each.index[elements]) for each in spans])
            factor, moves = _sway_factors(modes, held, elements, force)
            euler = np.pi**2 * rigidity[elements]
            matters = force * length[elements] ** 2 > _NEGLIGIBLE * euler
            row, plane = applies = np.nonzero((moves | (loose[elements] & matters)) & (force > governing))
            sway = np.sqrt(euler[applies] / (factor[applies] * force[applies]))
            at = elements[row], plane
            found.length[at] = np.clip(sway, length[at], longest[at])
            found.sways[at], governing[applies] = True, force[applies]
            found.sway_factor[at], found.sway_force[at] = factor[applies], force[applies]
            if modes.factors[0] < found.factor[structure]:
                found.factor[structure], found.reference[structure] = modes.factors[0], factors
                lines = layout.line_of[mesh.element_member[elements]]
                work = np.bincount(lines, modes.slopes[:, :, 0].sum(axis=1) * compression)[lines]
                found.buckles[mesh.element_member[elements]] = work > _MOVES * work.max()
    return found


def _spread(values: Floats, labels: Ints) -> Floats:
    """Gives each item the greatest value among those with its label."""
    distinct, inverse = np.unique(labels, return_inverse=True)
    return greatest(values, inverse, len(distinct))[inverse]


@dataclass(frozen=True)
class _Modes:
    factors: Floats  # ascending
    slopes: Floats  # [elements, 2 planes, modes]: ∫ slope² dx
    drifts: Floats  # [elements, 2 planes, 3, modes]: how far the element's end moves across it, in world axes


def _sway_factors(modes: _Modes, held: Sequence[Stretches], elements: Ints, force: Floats) -> tuple[Floats, Mask]:
    """By element and plane, the lowest factor among the modes in which its stretch sways, and whether there is one.

    Where there is none, the highest factor found is a lower bound on its own.
    """
    slope, chord = np.zeros((2, *modes.slopes.shape))
    for plane, stretches in enumerate(held):
        distinct, stretch = np.unique(stretches.index[elements], return_inverse=True)
        length = stretches.length[elements, None]
        slope[:, plane] = summed(modes.slopes[:, plane], stretch, len(distinct))[stretch] / length
        chord[:, plane] = (summed(modes.drifts[:, plane], stretch, len(distinct))[stretch] ** 2).sum(axis=1) / length**2
    soft = (chord > 0.3 * slope) & (modes.factors < SWAY_SENSITIVE)
    loose = np.column_stack([stretches.open_ended[elements] for stretches in held])
    slope *= (force > _NEGLIGIBLE * force.max())[:, :, None]
    moves = (slope > _MOVES * slope.max(axis=(0, 1))) & (loose[:, :, None] | soft)
    return np.where(moves, modes.factors, modes.factors[-1]).min(axis=2), moves.any(axis=2)


class _Eigenproblem:
    """(K − α·K_G)·φ = 0 on a mesh fine enough for members to buckle between their ends, where its size allows."""

    def __init__(self, solver: Solver, stiffness: StiffnessSet, layout: Layout, braced: Floats) -> None:
        self._coarse = coarse = solver.mesh
        count = len(coarse.element_length)
        self._divisions = 4 if count <= 400 else 2 if count <= 2000 else 1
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

    def modes(self, structure: int, elements: Ints, compression: Floats) -> _Modes:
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
        return _Modes(self._scale / inverse[kept], slopes, across[..., None] * drift[:, :, None, :])

    def _largest(self, structure: int, geometric: sparse.csr_array) -> tuple[Floats, Floats]:
        """The largest values of 1/α in ascending order, and their shapes."""
        unknowns = self._unknowns[structure]
        stiffness, size = self._system.matrix[unknowns][:, unknowns], len(unknowns)
        if size <= _DENSE:
            if not size:
                return np.zeros(0), np.zeros((0, 0))
            values, shapes = linalg.eigh(
                geometric.toarray(), stiffness.toarray(), subset_by_index=(max(size - 24, 0), size - 1)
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
    for plane, (shear, bend) in enumerate(((2, 4), (1, 5))):
        rows[:, 3 * plane, [shear, 6 + shear]] = (-1, 1) / np.sqrt(length)
        rows[:, 3 * plane + 1] = strain[:, shear] / np.sqrt(5 * length)
        rows[:, 3 * plane + 2] = strain[:, bend] * np.sqrt(length / 12)
    return rows
