"""The N–M domain, biaxial bending and moment–curvature."""

from collections.abc import Sequence

import numpy as np

from services.concrete.materials import Laws
from services.concrete.section import RcSections, Sense
from services.concrete.ultimate import BentSections, bent
from services.model.arrays import Floats, Ints, Values
from services.model.worksheet import Worksheet

# The stages of failure, as `BentSections.failure_plane` counts them, at the corners of a domain.
_STAGES = np.concatenate([(-1, -0.6, -0.3, -0.1), np.linspace(0, 1, 29) ** 1.3, np.linspace(1, 2, 9)[1:]])


class Domain:
    """One side of each section's N–M domain, as a polygon whose corners are exact.

    The domain is convex, so the polygon never gives more than the true resistance. Building it needs no iteration.
    """

    def __init__(self, sections: BentSections) -> None:
        self.sections = sections
        self.least, self.greatest = sections.axial_range()
        planes = [sections.failure_plane(np.full(self.least.shape, stage)) for stage in _STAGES]
        forces = np.array([sections.axial_force(plane) for plane in planes])
        self.n = np.minimum(np.maximum.accumulate(forces), self.greatest).T  # [sections, corners]
        self.m, self.side_m = np.array([sections.moments(plane) for plane in planes]).transpose(1, 2, 0)
        self._keys = self._key(np.arange(len(self.n))[:, None], self.n).ravel()

    def moment(self, index: Ints, n: Floats) -> Floats:
        """A lower bound of M_Rd(N) for the sections at `index`; nothing beyond the axial range."""
        within = (n >= self.least[index]) & (n <= self.greatest[index])
        return np.asarray(within * np.interp(self._key(index, n), self._keys, self.m.ravel()))

    def both_moments(self, index: Ints, n: Floats) -> tuple[Floats, Floats]:
        key = self._key(index, n)
        return np.interp(key, self._keys, self.m.ravel()), np.interp(key, self._keys, self.side_m.ravel())

    def _key(self, index: Ints, n: Floats) -> Floats:
        """Lays the sections end to end on one rising axis, so that one interpolation serves them all."""
        return np.asarray(2 * index + np.clip((n - self.least[index]) / (self.greatest - self.least)[index], 0, 1))


def senses_around(sections: RcSections, count: int) -> list[Sense]:
    """Counter-clockwise senses, spread so that the moments they give are about evenly spaced."""
    _, _, _, y_squared, _, z_squared = sections.concrete_moments
    senses = []
    for angle in np.linspace(0, 2 * np.pi, count, endpoint=False):
        y, z = np.cos(angle) / np.sqrt(y_squared), np.sin(angle) / np.sqrt(z_squared)
        senses.append(Sense(y / np.hypot(y, z), z / np.hypot(y, z)))
    return senses


def in_member_axes(sense: Sense, moment: Floats, side_moment: Floats) -> tuple[Floats, Floats]:
    """M_y and M_z."""
    return moment * sense.z - side_moment * sense.y, moment * sense.y + side_moment * sense.z


def moment_contour(sections: RcSections, laws: Laws, n: Floats, *, count: int = 48) -> list[tuple[Floats, Floats]]:
    """Points (M_y, M_z) that the sections resist under N, for neutral axes all around."""
    senses = senses_around(sections, count)
    every = Sense(np.ravel([sense.y for sense in senses]), np.ravel([sense.z for sense in senses]))
    failure = bent(sections.take(np.tile(np.arange(n.size), count)), laws, every).failure(np.tile(n, count))
    m_y, m_z = (values.reshape(count, -1) for values in in_member_axes(every, failure.moment, failure.side_moment))
    return list(zip(m_y, m_z, strict=True))


def contour_utilisation(contour: Sequence[tuple[Floats, Floats]], *, m_y: Floats, m_z: Floats) -> Floats:
    """The moment over what the contour resists in its direction. Infinite if no scaling brings it inside."""
    worst = np.zeros(np.broadcast_shapes(m_y.shape, contour[0][0].shape))
    for (y0, z0), (y1, z1) in zip(contour, (*contour[1:], contour[0]), strict=True):
        demand, resistance = m_z * (y1 - y0) - m_y * (z1 - z0), z0 * y1 - y0 * z1
        real = np.hypot(y1 - y0, z1 - z0) > 1e-6 * np.hypot(y0, z0)
        beyond = np.where(demand > resistance, np.inf, 0.0)
        ratio = np.where(resistance > 0, demand / np.where(resistance > 0, resistance, 1.0), beyond)
        worst = np.maximum(worst, np.where(real, ratio, 0.0))
    return worst


def biaxial_exponent(axial_ratio: Values) -> Floats:
    """a of a rectangle, 5.8.9(4)."""
    return np.asarray(np.interp(axial_ratio, (0.1, 0.7, 1.0), (1.0, 1.5, 2.0)))


def biaxial_interaction(
    sheet: Worksheet, *, m_y: Floats, m_z: Floats, m_rd_y: Floats, m_rd_z: Floats, exponent: Values
) -> Floats:
    """(5.39), for moments without sign and resistances above zero."""
    ratio_y = sheet.given("M_Ed,y", m_y, "kNm") / sheet.given("M_Rd,y", m_rd_y, "kNm")
    ratio_z = sheet.given("M_Ed,z", m_z, "kNm") / sheet.given("M_Rd,z", m_rd_z, "kNm")
    sheet.given("a", exponent)
    formula = "({M_Ed,y} / {M_Rd,y})^{a} + ({M_Ed,z} / {M_Rd,z})^{a}"
    return sheet.step("η", formula, ratio_y**exponent + ratio_z**exponent)


def moment_curvature(sections: BentSections, n: Floats, curvatures: Floats) -> Floats:
    """M at constant N, for curvatures as [points, sections]."""
    index = np.tile(np.arange(n.size), len(curvatures))
    repeated = sections.take(index)
    moment, _ = repeated.moments(repeated.balanced_plane(n[index], curvatures.ravel()))
    return moment.reshape(curvatures.shape)
