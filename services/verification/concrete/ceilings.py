"""Stresses that a cracked section does not exceed, found without solving it.

Each is the sum of the exact stresses under N, M_y and M_z alone. Forces that act together crack more of the section
than each does alone, so the lesser terms are enlarged; the tests hold these factors against random sections.
"""

import numpy as np

from services.concrete.elastic import StressPlane, cracked
from services.concrete.section import RcSections
from services.model.arrays import Floats
from services.verification.concrete.group import MemberGroup, SectionForces

REFERENCE_STRESS = 200.0  # MPa in the bars, at which a view's crack width is known
_LOPSIDED_MARGIN = 1.4  # there, compression can turn the neutral axis towards a corner
_LEAST_STRAIN_SHARE = 0.6  # (7.9)


class StressCeilings:
    def __init__(self, group: MemberGroup, unit_bending: StressPlane) -> None:
        """`unit_bending` is the cracked state of each view under a unit moment."""
        views, self._view, self._ratio = group.views, group.view, group.code.modular_ratio
        self._margin = _LOPSIDED_MARGIN if group.kind.lopsided else 1.0
        zero = np.zeros_like(views.concrete_area)
        self._bent = _extremes(views, unit_bending)
        self._pressed, self._pulled = (
            _extremes(views, cracked(views, self._ratio, n=zero + sign, m_y=zero, m_z=zero).plane) for sign in (1, -1)
        )

    def concrete(self, forces: SectionForces) -> Floats:
        main, side = self._by_bending(forces, self._bent[0])
        pressed, pulled = self._by_force(forces, self._pressed[0], self._pulled.max(axis=0))
        return self._margin * (main + 4 * side + 1.25 * pressed + pulled)

    def steel(self, forces: SectionForces) -> Floats:
        return self._steel(forces)[0]

    def crack_width(self, forces: SectionForces, reference_width: Floats) -> Floats:
        """Strain rises at most with the stress, by (7.9). Tension also spreads the cracks, by k_2 of (7.11)."""
        stress, by_tension = self._steel(forces)
        share = stress / REFERENCE_STRESS
        spread = 1.1 + 2 * by_tension / np.maximum(stress, 1e-9)
        return np.asarray(reference_width * (np.maximum(share, 1 + (share - 1) / _LEAST_STRAIN_SHARE) * spread))

    def _steel(self, forces: SectionForces) -> tuple[Floats, Floats]:
        """The ceiling, and the part of it that comes from tension."""
        main, side = self._by_bending(forces, self._bent[1])
        pressed, pulled = self._by_force(forces, self._pressed[1], self._pulled[1])
        return self._ratio * (1.02 * main + 2 * (side + pressed + pulled)), 2 * self._ratio * pulled

    def _by_bending(self, forces: SectionForces, per_moment: Floats) -> tuple[Floats, Floats]:
        """Of the plane that gives more, and of the other."""
        stress = forces.m * per_moment[self._view]
        first, second = np.maximum(stress[:, :1], stress[:, 1:2]), np.maximum(stress[:, 2:3], stress[:, 3:])
        return np.maximum(first, second), np.minimum(first, second)

    def _by_force(self, forces: SectionForces, per_push: Floats, per_pull: Floats) -> tuple[Floats, Floats]:
        upright = self._view[:, :1]
        return np.maximum(forces.n, 0) * per_push[upright], np.maximum(-forces.n, 0) * per_pull[upright]


def _extremes(views: RcSections, plane: StressPlane) -> Floats:
    """[2, views]: the greatest compression of the concrete, and the greatest tension of a bar over n."""
    stretch = np.where(views.bar_area > 0, -plane.at(views.bar_y, views.bar_z), 0.0).max(axis=0)
    return np.maximum([plane.extremes(views)[1], stretch], 0)
