"""One structure as the earthquake sees it: weights on floors, and how far they sway."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from services.analysis.factor import Factor
from services.analysis.indexing import rows_of
from services.analysis.layout import Span
from services.analysis.mesh import Mesh
from services.analysis.solver import System
from services.model.arrays import Floats, Ints
from services.model.frame import Member

_SAME_FLOOR = 600.0  # mm
_LOWEST_STOREY = 2000.0  # mm
_HEAVY_FLOOR = 0.2  # of the weight of the heaviest; a lighter one is a rail, a knee brace or the top of a mast
_NARROWEST_FLOOR = 1.0  # mm; weights in one line cannot be shifted across it


@dataclass(frozen=True, kw_only=True)
class Oscillator:
    system: System
    structure: int
    unknowns: Ints  # among the free ones
    member_indices: Ints
    points: Ints  # those with weight
    weights: Floats  # [points, 2 directions]
    columns: list[Span]  # upright spans

    @property
    def mesh(self) -> Mesh:
        return self.system.mesh

    @cached_property
    def members(self) -> list[Member]:
        return [self.mesh.frame.members[index] for index in self.member_indices.tolist()]

    @property
    def global_ids(self) -> list[str]:
        return [member.global_id for member in self.members]

    @cached_property
    def positions(self) -> Floats:
        positions: Floats = self.mesh.point_world[self.points]
        return positions

    @cached_property
    def base(self) -> float:
        """The height of the lowest point."""
        return float(self.mesh.point_world[np.isin(self.mesh.point_member, self.member_indices), 2].min())

    @cached_property
    def column_ends(self) -> Ints:
        """[columns, 2]: the lower and the upper point of each."""
        ends = np.array([(span.start_point, span.end_point) for span in self.columns], int).reshape(-1, 2)
        return np.take_along_axis(ends, self.mesh.point_world[ends, 2].argsort(axis=1), axis=1)

    @cached_property
    def floors(self) -> Floats:
        """The heights at which columns end; one floor where there is no column."""
        tops = np.sort(self.mesh.point_world[self.column_ends[:, 1], 2])
        return tops[np.diff(tops, prepend=-np.inf) > _SAME_FLOOR] if len(tops) else np.array([self.base])

    def floor_at(self, heights: Floats) -> Ints:
        return np.searchsorted((self.floors[1:] + self.floors[:-1]) / 2, heights)

    @cached_property
    def point_floor(self) -> Ints:
        return self.floor_at(self.positions[:, 2])

    def heavy_floors(self, direction: int) -> Ints:
        """Those that carry a real part of the weight, from the lowest."""
        weights = np.bincount(self.point_floor, self.weights[:, direction])
        return np.flatnonzero(weights >= _HEAVY_FLOOR * weights.max())

    def storey_count(self, direction: int) -> int:
        """Of the heavy floors, those that lie a storey's height above the one before."""
        count, below = 0, self.base
        for height in self.floors[self.heavy_floors(direction)].tolist():
            if height - below >= _LOWEST_STOREY:
                count, below = count + 1, height
        return count

    def sway(self, forces: Floats) -> Floats:
        """Displacements under forces, both as [points × 2, cases]."""
        in_plan, factor = self._flexibility
        displacements: Floats = in_plan @ factor.solve(in_plan.T @ forces)
        return displacements

    def shear_shares(self) -> Floats:
        """[points, 2]: each point's share of the base shear, z·W/Σz·W. NTC [7.3.7], EN 1998-1 (4.11).

        A structure without columns, such as a braced roof, moves as one floor.
        """
        moments = self.weights * ((self.positions[:, 2:] - self.base) if self.columns else 1.0)
        moments = np.where(moments.sum(axis=0) > 0, moments, self.weights)
        shares: Floats = moments / np.maximum(moments.sum(axis=0), 1e-30)
        return shares

    def torsion_shares(self, eccentricity: float) -> Floats:
        """[points, 2]: what is added to `shear_shares` to shift each floor's resultant. NTC 7.2.6, EN 1998-1 4.3.2."""
        shares = self.shear_shares()
        added = np.zeros(shares.shape)
        for direction in range(2):
            for floor in np.unique(self.point_floor):
                here = (self.point_floor == floor) & (shares[:, direction] > 0)
                if here.any():
                    across = self.positions[here, 1 - direction]
                    added[here, direction] = _tilt(shares[here, direction], across, eccentricity)
        return added

    @cached_property
    def _flexibility(self) -> tuple[sparse.csr_array, Factor]:
        """The motion of the weights in plan by unknown, and the factored stiffness."""
        mesh = self.mesh
        in_plan = mesh.point_translation[rows_of(self.points, 3)[:, :2].ravel()][:, mesh.free[self.unknowns]]
        return in_plan, self.system.factor_of(self.unknowns)


def _tilt(forces: Floats, across: Floats, eccentricity: float) -> Floats:
    """Forces that add up to nothing, and move the resultant of the given ones by that share of their width."""
    width = np.ptp(across)
    if width <= _NARROWEST_FLOOR:
        return np.zeros_like(forces)
    arm = across - np.average(across, weights=forces)
    return np.asarray(forces * arm * eccentricity * width / np.average(arm**2, weights=forces))
