"""Elastic stresses under axial force and biaxial bending, cracked or not. Every bar counts n times its area."""

from typing import NamedTuple

import numpy as np

from services.concrete.section import RcSections, Sense, polygon_moments
from services.model.arrays import Floats, Values

_MOST_STEPS = 80
_TOLERANCE = 1e-5  # the step that meets it leaves about its square
_TRACE_OF_TENSION = 1e-9  # keeps the stiffness regular where a single row of bars is all that acts


class StressPlane(NamedTuple):
    """The stress that concrete would have at each point, compression positive. A bar has n times that."""

    centre: Floats
    slope_y: Floats
    slope_z: Floats

    def at(self, y: Values, z: Values) -> Floats:
        return np.asarray(self.centre + self.slope_y * y + self.slope_z * z)

    def extremes(self, sections: RcSections) -> tuple[Floats, Floats]:
        """The least and the greatest value on the outline."""
        stress = self.at(sections.edges[0], sections.edges[1])
        return stress.min(axis=0), stress.max(axis=0)

    def neutral_depth(self, sections: RcSections, sense: Sense) -> Floats:
        """x, kept within the section."""
        slope = np.maximum(sense.along(self.slope_y, self.slope_z), 1e-300)
        depth = sections.depth(sense)
        return np.asarray(np.clip(sections.reach(sense) * slope + self.centre, 0, depth * slope) / slope)


class ElasticState(NamedTuple):
    plane: StressPlane
    moments: Floats  # of the homogenised section that acts, ordered as `polygon_moments`

    def inertia(self, sense: Sense) -> Floats:
        """About the centroid of the section that acts."""
        area, y, z, yy, yz, zz = self.moments
        second = sense.y**2 * yy + 2 * sense.y * sense.z * yz + sense.z**2 * zz
        return np.asarray(second - sense.along(y, z) ** 2 / area)


def uncracked(sections: RcSections, ratio: Values, *, n: Floats, m_y: Floats, m_z: Floats) -> ElasticState:
    moments = sections.concrete_moments + ratio * sections.steel_moments
    return ElasticState(plane_for(moments, n=n, m_y=m_y, m_z=m_z), moments)


def cracked(sections: RcSections, ratio: Values, *, n: Floats, m_y: Floats, m_z: Floats) -> ElasticState:
    """Concrete takes no tension. Solving again on the part last found compressed is Newton's method."""
    start, moments = uncracked(sections, ratio, n=n, m_y=m_y, m_z=m_z)
    plane = np.array(start)
    steel = ratio * sections.steel_moments + _TRACE_OF_TENSION * sections.concrete_moments
    radius = np.hypot(sections.edges[0], sections.edges[1]).max(axis=0)
    moving = np.flatnonzero(start.extremes(sections)[0] < 0)
    for _ in range(_MOST_STEPS):
        if not moving.size:
            break
        before = plane[:, moving]
        acting = steel[:, moving] + _compressed_moments(sections.edges.take(moving, axis=-1), StressPlane(*before))
        after = np.array(plane_for(acting, n=n[moving], m_y=m_y[moving], m_z=m_z[moving]))
        plane[:, moving], moments[:, moving] = after, acting
        change = _stress_within(after - before, radius[moving])
        moving = moving[change > _TOLERANCE * _stress_within(after, radius[moving])]
    return ElasticState(StressPlane(*plane), moments)


def plane_for(moments: Floats, *, n: Values, m_y: Values, m_z: Values) -> StressPlane:
    """The plane that carries these forces on a section with these area moments."""
    area, first_y, first_z, yy, yz, zz = moments
    y, z = first_y / area, first_z / area
    yy, yz, zz = yy - first_y * y, yz - first_y * z, zz - first_z * z
    central_m_y, central_m_z, determinant = m_y - n * z, m_z - n * y, yy * zz - yz * yz
    slope_y = (central_m_z * zz - central_m_y * yz) / determinant
    slope_z = (central_m_y * yy - central_m_z * yz) / determinant
    return StressPlane(n / area - slope_y * y - slope_z * z, slope_y, slope_z)


def _stress_within(plane: Floats, radius: Floats) -> Floats:
    """The greatest stress, without sign, on a circle about the centroid."""
    centre, slope_y, slope_z = plane
    return np.asarray(np.abs(centre) + radius * np.hypot(slope_y, slope_z))


def _compressed_moments(edges: Floats, plane: StressPlane) -> Floats:
    """Edges are cut at the neutral axis. Seen from a point on that axis, the cut itself adds nothing."""
    y0, z0, y1, z1 = edges
    at_start, at_end = plane.at(y0, z0), plane.at(y1, z1)
    crossing = (at_start > 0) != (at_end > 0)
    share = crossing * at_start / np.where(crossing, at_start - at_end, 1.0)
    first, last = np.where(at_start > 0, 0.0, share), np.where(at_end > 0, 1.0, share)
    split = crossing.any(axis=0)
    to_axis = split * -plane.centre / np.where(split, plane.slope_y**2 + plane.slope_z**2, 1.0)
    y, z = to_axis * plane.slope_y, to_axis * plane.slope_z
    run_y, run_z, y0, z0 = y1 - y0, z1 - z0, y0 - y, z0 - z
    area, s_y, s_z, yy, yz, zz = polygon_moments(
        y0 + first * run_y, z0 + first * run_z, y0 + last * run_y, z0 + last * run_z
    )
    first_y, first_z = s_y + area * y, s_z + area * z
    return np.array(
        [area, first_y, first_z, yy + y * (s_y + first_y), yz + y * s_z + z * first_y, zz + z * (s_z + first_z)]
    )
