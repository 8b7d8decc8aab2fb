"""Design forces on a batch of members: what the analysis hands to the checks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from services.model.arrays import Floats, Ints, Mask
from services.model.checks import CombinationName

N, V_Y, V_Z, T, M_Y, M_Z = range(6)


@dataclass(frozen=True, kw_only=True)
class Places:
    """Stations as [rows, stations]; a row lies on one member."""

    members: Ints  # [rows]: indices into the frame
    x: Floats  # from the member's start
    element: Ints  # the finite element that holds the station
    after: Mask  # the station lies just past its position


@dataclass(frozen=True, kw_only=True)
class Batch(Places):
    """Members with an equal number of stations, and what the structure means for each station.

    Arrays are [members, stations], except `members`. Stations are in order; where a force jumps (at a link or a
    point load) two share a position, one for each side. Lengths follow from the structure and the brief's overrides,
    not from how a line is cut into members.
    """

    movable: Mask  # no load and no link begins or ends here
    span: Ints  # index into the layout's spans
    span_length: Floats  # between supports, or from the support to the tip
    cantilever: Mask
    buckling_length_y: Floats  # buckling about y, in the plane of the depth
    buckling_length_z: Floats
    sways_y: Mask  # the ends of that length are not both held
    sways_z: Mask
    lateral_length: Floats  # between points held sideways, or from such a point to a free tip


@dataclass(frozen=True, kw_only=True)
class Forces:
    """Internal forces as [members, combinations, stations], in member axes.

    N is positive in tension. M_y is positive when it stretches the −z face (sagging), M_z when it stretches the −y
    face; V_z = dM_y/dx and V_y = dM_z/dx. One combination index may stand for a different combination on each member.
    """

    values: Floats  # [6, members, combinations, stations]
    x: Floats  # [members, 1 or combinations, stations]
    duration: Ints  # [members, combinations, 1]: the Duration of the shortest action
    seismic: Mask  # [members, combinations, 1]
    factors: Floats  # [members, combinations, load parts]; NaN where the forces are no superposition of load parts
    names: Callable[[Ints, Ints], Sequence[CombinationName]]  # by row and combination index

    @property
    def n(self) -> Floats:
        return self._component(N)

    @property
    def v_y(self) -> Floats:
        return self._component(V_Y)

    @property
    def v_z(self) -> Floats:
        return self._component(V_Z)

    @property
    def t(self) -> Floats:
        return self._component(T)

    @property
    def m_y(self) -> Floats:
        return self._component(M_Y)

    @property
    def m_z(self) -> Floats:
        return self._component(M_Z)

    def _component(self, index: int) -> Floats:
        component: Floats = self.values[index]
        return component

    def with_true_peaks(self, batch: Batch, weight_y: Floats, weight_z: Floats) -> "Forces":
        """Moves stations onto the peaks of weight_y·|M_y| + weight_z·|M_z|, with weights by member.

        Between two stations a moment is a cubic whose end slopes are the shears, so the peaks are exact.
        """
        by_y = np.sign(self.m_y[..., :-1] + self.m_y[..., 1:]) * weight_y[:, None, None]
        by_z = np.sign(self.m_z[..., :-1] + self.m_z[..., 1:]) * weight_z[:, None, None]
        slope_left = by_y * self.v_z[..., :-1] + by_z * self.v_y[..., :-1]
        slope_right = by_y * self.v_z[..., 1:] + by_z * self.v_y[..., 1:]
        open_gap = (np.diff(batch.x) > 0) & (batch.movable[:, :-1] | batch.movable[:, 1:])
        superposed = ~np.isnan(self.factors[..., :1]).any(axis=2, keepdims=True)
        row, combination, gap = peaks = np.nonzero(
            (slope_left > 0) & (slope_right < 0) & open_gap[:, None] & superposed
        )

        left, right = self.values[:, row, combination, gap], self.values[:, row, combination, gap + 1]
        width = batch.x[row, gap + 1] - batch.x[row, gap]
        mean_slope = (by_y[peaks] * (right[M_Y] - left[M_Y]) + by_z[peaks] * (right[M_Z] - left[M_Z])) / width
        share = _peak_of_cubic(slope_left[peaks], slope_right[peaks], mean_slope)
        moves_right_one = ~batch.movable[row, gap] | (batch.movable[row, gap + 1] & (share > 0.5))
        station = gap + moves_right_one
        values, x = self.values.copy(), np.broadcast_to(self.x, self.n.shape).copy()
        values[:, row, combination, station] = _between_stations(left, right, width, share)
        x[row, combination, station] = batch.x[row, gap] + share * width
        return replace(self, values=values, x=x)


def _peak_of_cubic(rising: Floats, falling: Floats, mean_slope: Floats) -> Floats:
    """As a share of the gap, from the slopes at its two ends."""
    square = 3 * (rising + falling) - 6 * mean_slope
    linear = 6 * mean_slope - 4 * rising - 2 * falling
    root = np.sqrt(np.maximum(linear**2 - 4 * square * rising, 0))
    share: Floats = np.clip(2 * rising / np.maximum(root - linear, 1e-300), 0, 1)
    return share


def _between_stations(left: Floats, right: Floats, width: Floats, share: Floats) -> Floats:
    """Forces [6, n]: the moments on their cubics, the shears on its slope, the others on a straight line."""
    forces = left + share * (right - left)
    for moment, shear in ((M_Y, V_Z), (M_Z, V_Y)):
        chord = (right[moment] - left[moment]) / width
        start, end = left[shear] - chord, right[shear] - chord
        forces[moment] += width * share * (1 - share) * ((1 - share) * start - share * end)
        forces[shear] -= 3 * share * (1 - share) * (start + end)
    return forces


@dataclass(frozen=True, kw_only=True)
class Deflections:
    """Elastic deflections of the characteristic combinations, as [2 (along y, z), members, combinations, stations].

    They are measured from the chord of the station's span, or on a cantilever from its support, in member axes.
    """

    permanent: Floats  # instantaneous, from the permanent loads
    variable: Floats  # instantaneous, from the variable loads
    creep_permanent: Floats  # what creep adds to each, from their quasi-permanent part
    creep_variable: Floats
    creep_remainder: Floats  # what it would add if the rest of the variable loads crept too
    span_length: Floats  # [members, combinations, stations]; a truss chord is also measured over its whole length
    cantilever: Mask
    x: Floats
    names: Callable[[Ints, Ints], Sequence[CombinationName]]
