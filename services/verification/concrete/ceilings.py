"""Stresses that a cracked section does not exceed, found without solving it.

Each is the sum of the exact stresses under N, M_y and M_z alone. Forces that act together crack more of the section
than each does alone, so the lesser terms are enlarged; the tests hold these factors against random sections.
"""

from typing import NamedTuple

import numpy as np

from services.concrete.elastic import StressPlane, cracked
from services.concrete.section import RcSections
from services.model.arrays import Floats, Ints
from services.verification.concrete.axes import SAG, worse_of_each_plane

REFERENCE_STRESS = 200.0  # MPa in the bars, at which a view's crack width is known
_LOPSIDED_MARGIN = 1.4  # there, compression can turn the neutral axis towards a corner
_LEAST_STRAIN_SHARE = 0.6  # (7.9)


class _Extremes(NamedTuple):
    """Of each view under a unit force."""

    concrete: Floats  # the greatest compression
    steel: Floats  # the greatest tension of a bar, over the modular ratio


class StressCeilings:
    """The methods take N and M as `SectionForces` has them."""

    def __init__(
        self, views: RcSections, view: Ints, unit_bending: StressPlane, *, ratio: float, lopsided: bool
    ) -> None:
        """`unit_bending` is the cracked state of each view under a unit moment."""
        self._view, self._ratio = view, ratio
        self._margin = _LOPSIDED_MARGIN if lopsided else 1.0
        zero = np.zeros_like(views.concrete_area)
        self._bent = _extremes(views, unit_bending)
        self._pressed, self._pulled = (
            _extremes(views, cracked(views, ratio, n=zero + sign, m_y=zero, m_z=zero).plane) for sign in (1, -1)
        )

    def concrete(self, n: Floats, m: Floats) -> Floats:
        main, side = self._by_bending(m, self._bent.concrete)
        pressed, pulled = self._by_force(n, self._pressed.concrete, np.maximum(*self._pulled))
        return self._margin * (main + 4 * side + 1.25 * pressed + pulled)

    def steel(self, n: Floats, m: Floats) -> Floats:
        return self._steel(n, m)[0]

    def crack_width(self, n: Floats, m: Floats, reference_width: Floats) -> Floats:
        """Strain rises at most with the stress, by (7.9). Tension also spreads the cracks, by k_2 of (7.11)."""
        stress, by_tension = self._steel(n, m)
        share = stress / REFERENCE_STRESS
        spread = 1.1 + 2 * by_tension / np.maximum(stress, 1e-9)
        return np.asarray(reference_width * (np.maximum(share, 1 + (share - 1) / _LEAST_STRAIN_SHARE) * spread))

    def _steel(self, n: Floats, m: Floats) -> tuple[Floats, Floats]:
        """The ceiling, and the part of it that comes from tension."""
        main, side = self._by_bending(m, self._bent.steel)
        pressed, pulled = self._by_force(n, self._pressed.steel, self._pulled.steel)
        return self._ratio * (1.02 * main + 2 * (side + pressed + pulled)), 2 * self._ratio * pulled

    def _by_bending(self, m: Floats, per_moment: Floats) -> tuple[Floats, Floats]:
        """Of the plane that gives more, and of the other."""
        planes = worse_of_each_plane(m * per_moment[self._view])
        return np.maximum(*planes), np.minimum(*planes)

    def _by_force(self, n: Floats, per_push: Floats, per_pull: Floats) -> tuple[Floats, Floats]:
        upright = self._view[SAG]
        return np.maximum(n, 0) * per_push[upright], np.maximum(-n, 0) * per_pull[upright]


def _extremes(views: RcSections, plane: StressPlane) -> _Extremes:
    tension = np.where(views.bar_area > 0, -plane.at(views.bar_y, views.bar_z), 0.0).max(axis=0)
    return _Extremes(np.maximum(plane.extremes(views)[1], 0), np.maximum(tension, 0))
