"""Linear buckling: each structure's critical load factor, and the buckling lengths that follow.

Between two held points the buckling length is their distance. Where an end can sway it is π·√(EI/(α·N)), with α the
factor of the lowest mode in which that stretch moves.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from services.analysis.buckling_modes import BucklingModes, BucklingProblem
from services.analysis.forces import M_Y, M_Z
from services.analysis.indexing import greatest, summed
from services.analysis.layout import Layout, Stretches
from services.analysis.mechanisms import HoldKind
from services.analysis.solution import Solution
from services.analysis.solver import Solver
from services.analysis.stiffness import StiffnessSet
from services.model.arrays import Floats, Ints, Mask, indices_by_label

SWAY_SENSITIVE = 10.0  # below this factor second-order effects pass 10 %, and a point that moves is not held
_MOVES = 0.05  # of the mode's largest mean square slope
_DRIFTS = 0.3  # of a stretch's mean square slope that is the turn of its chord, where its ends give way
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
    mesh, search = solver.mesh, _Search(solver, stiffness, layout, references.shape[2])
    if references.any():
        problem = BucklingProblem(solver, stiffness, layout, braced)
        axial = problem.axial_forces(solution)
        by_structure = indices_by_label(mesh.member_structure[mesh.element_member], mesh.structure_count)
        for structure, elements in enumerate(by_structure):
            for factors in references[structure][references[structure].any(axis=1)]:
                compression = -axial[elements] @ factors
                modes = problem.modes(structure, elements, compression[:, 1:-1])
                if len(modes.factors):
                    greatest_compression = np.maximum(compression.max(axis=1), 0)
                    search.lengthen(elements, modes, greatest_compression)
                    search.keep_lowest(structure, elements, modes, greatest_compression, factors)
    return search.stability


class _Search:
    """Starts from the lengths that the geometry gives, and takes in the modes of one combination after another."""

    def __init__(self, solver: Solver, stiffness: StiffnessSet, layout: Layout, parts: int) -> None:
        mesh = solver.mesh
        self._member, self._line_of = mesh.element_member, layout.line_of
        # About y, then about z.
        self._held, self._spans = (layout.held_z, layout.held_y), (layout.between_supports, layout.lateral)
        self._loose = np.column_stack([stretches.open_ended for stretches in self._held])
        self._euler = np.pi**2 * stiffness.rigidity[self._member][:, [M_Y, M_Z]]  # the Euler load times length²

        # A mechanism has no buckling length, and is incomplete; a made-up one must not fail its members.
        mechanisms = [hold.structure for hold in solver.holds.each if hold.kind is HoldKind.MECHANISM]
        stands = ~np.isin(mesh.member_structure[self._member], mechanisms)
        of_spans = np.column_stack([each.length * np.where(each.open_ended & stands, 2, 1) for each in self._spans])
        between_held = np.column_stack([stretches.length for stretches in self._held])
        self._shortest = np.where(self._loose, of_spans, between_held)
        self._longest = _LONGEST * np.where(self._loose, layout.runs.length[self._member, None], between_held)
        self.stability = Stability(
            factor=np.full(mesh.structure_count, np.inf),
            reference=np.zeros((mesh.structure_count, parts)),
            buckles=np.zeros(len(mesh.length), bool),
            length=self._shortest.copy(),
            sways=self._loose.copy(),
            sway_factor=np.full(self._loose.shape, np.inf),
            sway_force=np.zeros(self._loose.shape),
        )

    def lengthen(self, elements: Ints, modes: BucklingModes, compression: Floats) -> None:
        """A stretch that sways takes its length from the combination that compresses it most."""
        stability, euler = self.stability, self._euler[elements]
        force = np.column_stack([_spread(compression, each.index[elements]) for each in self._spans])
        factor, moves = _sway_factors(modes, self._held, elements, force)
        matters = force * self._shortest[elements] ** 2 > _NEGLIGIBLE * euler
        sways = moves | (self._loose[elements] & matters)
        row, plane = applies = np.nonzero(sways & (force > stability.sway_force[elements]))
        at = elements[row], plane
        length = np.sqrt(euler[applies] / (factor[applies] * force[applies]))
        stability.length[at] = np.clip(length, self._shortest[at], self._longest[at])
        stability.sways[at], stability.sway_factor[at], stability.sway_force[at] = True, factor[applies], force[applies]

    def keep_lowest(
        self, structure: int, elements: Ints, modes: BucklingModes, compression: Floats, combination: Floats
    ) -> None:
        stability, members = self.stability, self._member[elements]
        if modes.factors[0] < stability.factor[structure]:
            stability.factor[structure], stability.reference[structure] = modes.factors[0], combination
            lines = self._line_of[members]
            work = np.bincount(lines, modes.slopes[:, :, 0].sum(axis=1) * compression)[lines]
            stability.buckles[members] = work > _MOVES * work.max()


def _spread(values: Floats, labels: Ints) -> Floats:
    """Gives each item the greatest value among those with its label."""
    distinct, inverse = np.unique(labels, return_inverse=True)
    return greatest(values, inverse, len(distinct))[inverse]


def _sway_factors(
    modes: BucklingModes, held: Sequence[Stretches], elements: Ints, force: Floats
) -> tuple[Floats, Mask]:
    """By element and plane, the lowest factor among the modes in which its stretch sways, and whether there is one.

    Where there is none, the highest factor found is a lower bound on its own.
    """
    slope, chord = np.zeros((2, *modes.slopes.shape))
    for plane, stretches in enumerate(held):
        distinct, stretch = np.unique(stretches.index[elements], return_inverse=True)
        length = stretches.length[elements, None]
        slope[:, plane] = summed(modes.slopes[:, plane], stretch, len(distinct))[stretch] / length
        chord[:, plane] = (summed(modes.drifts[:, plane], stretch, len(distinct))[stretch] ** 2).sum(axis=1) / length**2
    soft = (chord > _DRIFTS * slope) & (modes.factors < SWAY_SENSITIVE)
    loose = np.column_stack([stretches.open_ended[elements] for stretches in held])
    slope *= (force > _NEGLIGIBLE * force.max())[:, :, None]
    moves = (slope > _MOVES * slope.max(axis=(0, 1))) & (loose[:, :, None] | soft)
    return np.where(moves, modes.factors, modes.factors[-1]).min(axis=2), moves.any(axis=2)
