"""One structure as the earthquake sees it, and the forces that shake it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from services.analysis.factor import Factor
from services.analysis.indexing import rows_of
from services.analysis.layout import Span
from services.analysis.solver import System
from services.model.arrays import Floats, Ints
from services.model.results import Derivation

_SAME_FLOOR = 600.0  # mm


@dataclass(frozen=True, kw_only=True)
class Oscillator:
    system: System
    unknowns: Ints  # among the free ones
    members: Ints
    points: Ints  # those with weight
    weights: Floats  # [points, 2]
    columns: list[Span]  # upright spans

    @cached_property
    def positions(self) -> Floats:
        positions: Floats = self.system.mesh.point_world[self.points]
        return positions

    @cached_property
    def base(self) -> float:
        mesh = self.system.mesh
        return float(mesh.point_world[np.isin(mesh.point_member, self.members), 2].min())

    @cached_property
    def column_ends(self) -> Ints:
        """[columns, 2]: the lower and the upper point of each."""
        ends = np.array([(span.start_point, span.end_point) for span in self.columns], int).reshape(-1, 2)
        return np.take_along_axis(ends, self.system.mesh.point_world[ends, 2].argsort(axis=1), axis=1)

    @cached_property
    def floors(self) -> Floats:
        """The heights at which columns end; one floor where there is no column."""
        tops = np.sort(self.system.mesh.point_world[self.column_ends[:, 1], 2])
        return tops[np.diff(tops, prepend=-np.inf) > _SAME_FLOOR] if len(tops) else np.array([self.base])

    def floor_of(self, heights: Floats) -> Ints:
        return np.searchsorted((self.floors[1:] + self.floors[:-1]) / 2, heights)

    @cached_property
    def _flexibility(self) -> tuple[sparse.csr_array, Factor]:
        system, mesh = self.system, self.system.mesh
        in_plan = mesh.point_translation[rows_of(self.points, 3)[:, :2].ravel()][:, mesh.free[self.unknowns]]
        return in_plan, system.factor_of(self.unknowns)

    def sway(self, forces: Floats) -> Floats:
        """Displacements under forces, both as [points × 2, cases]."""
        in_plan, factor = self._flexibility
        displacements: Floats = in_plan @ factor.solve(in_plan.T @ forces)
        return displacements

    def spread(self) -> Floats:
        """[points, 2]: each point's share of the base shear, z·W/Σz·W. NTC [7.3.7], EN 1998-1 (4.11).

        A structure without columns, such as a braced roof, moves as one floor.
        """
        moments = self.weights * ((self.positions[:, 2:] - self.base) if self.columns else 1.0)
        moments = np.where(moments.sum(axis=0) > 0, moments, self.weights)
        shares: Floats = moments / np.maximum(moments.sum(axis=0), 1e-30)
        return shares

    def torsion(self, eccentricity: float) -> Floats:
        """[points, 2]: what is added to `spread` to shift each floor's resultant. NTC 7.2.6, EN 1998-1 4.3.2."""
        shares, floor = self.spread(), self.floor_of(self.positions[:, 2])
        added = np.zeros(shares.shape)
        for direction in range(2):
            for level in np.unique(floor):
                here = (floor == level) & (shares[:, direction] > 0)
                own, across = shares[here, direction], self.positions[here, 1 - direction]
                if here.any() and np.ptp(across) > 1:
                    arm = across - np.average(across, weights=own)
                    added[here, direction] = own * arm * eccentricity * np.ptp(across) / np.average(arm**2, weights=own)
        return added


@dataclass(frozen=True, kw_only=True)
class Shaking:
    """Patterns of horizontal force: one per mode, or one per direction. Their effects combine by `correlation`."""

    patterns: Floats  # [points, 2, patterns]
    design: Floats  # [2 directions, patterns]: the factor on each
    damage: Floats | None  # the same for the drift check
    correlation: Floats  # [patterns, patterns]
    periods: Floats  # [2]; infinite where it is not known
    derivation: Derivation


def peak(effects: Floats, factors: Floats, correlation: Floats) -> Floats:
    """√(ΣΣ ρ_ij·E_i·E_j) over the axis of patterns in `effects` [..., patterns, n]."""
    scaled = effects * factors[..., None]
    combined: Floats = np.sqrt(np.maximum(((correlation @ scaled) * scaled).sum(axis=-2), 0))
    return combined


def along_own_axis(values: Floats) -> Floats:
    """From [points, 2] to two patterns [points, 2, 2], one along X and one along Y."""
    return values[:, :, None] * np.eye(2)
