"""Walls, slabs and footings as solids, and the stretches over which members rest on them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from services.framing.bodies import PARALLEL, Bodies, dot
from services.model.arrays import Floats, Ints, Mask
from services.model.boxes import box_around, overlapping
from services.model.frame import Surface, SurfaceKind

_UP = np.array([0.0, 0.0, 1.0])
_PROBE_STEP = 20.0  # mm along a member
_PROBES = (5, 300)  # fewest and most for one member on one panel
_CHUNK = 5_000  # pairs probed at once


class Stretch(NamedTuple):
    member: int
    start: float
    end: float
    panel: int


class Panels:
    def __init__(self, surfaces: Sequence[Surface]) -> None:
        self.surfaces = surfaces
        rings = [np.array(surface.outline, dtype=float) for surface in surfaces]
        self.origin = np.array([ring[0] for ring in rings]).reshape(-1, 3)
        self.axes = np.array([_axes(ring - ring[0]) for ring in rings]).reshape(-1, 3, 3)  # two in it, then its normal
        self.normal = self.axes[:, 2]
        self.half = np.array([surface.thickness / 2 for surface in surfaces], dtype=float)
        self.is_wall = np.array([surface.kind is SurfaceKind.WALL for surface in surfaces], dtype=bool)
        self.is_footing = np.array([surface.kind is SurfaceKind.FOOTING for surface in surfaces], dtype=bool)
        margins = np.abs(self.normal) * self.half[:, None]
        self.boxes = np.array(list(map(box_around, rings, margins))).reshape(-1, 2, 3)
        self.areas = np.array([self._area(index) for index in range(len(surfaces))], dtype=object)
        shapely.prepare(self.areas)

    def _area(self, index: int) -> shapely.Geometry:
        surface = self.surfaces[index]
        outline, *holes = (self.local(index, np.array(ring))[:, :2] for ring in (surface.outline, *surface.holes))
        return shapely.make_valid(shapely.Polygon(outline, holes))

    def local(self, panels: Ints | int, points: Floats) -> Floats:
        return dot(self.axes[panels], (points - self.origin[panels])[..., None, :])

    def contain(self, panels: Ints, points: Floats, margin: Floats | float = 0.0) -> Mask:
        """`margin` thickens each panel on both sides."""
        u, v, off = self.local(panels, points).T
        inside: Mask = np.abs(off) <= self.half[panels] + margin
        inside[inside] = shapely.intersects_xy(self.areas[panels[inside]], u[inside], v[inside])
        return inside

    def slabs_beyond(self, bodies: Bodies, gap: float) -> Floats:
        """[members, 2]: how much slab lies against each end of a post, which passes its load through it."""
        beyond = np.zeros((bodies.count, 2))
        posts = np.flatnonzero(bodies.plumb)
        for end, sense in enumerate((-1, 1)):
            points = bodies.point(posts, bodies.length[posts] * end + sense * gap)
            which, panel = overlapping(box_around(points[:, None]), self.boxes)
            found = ~self.is_wall[panel] & ~self.is_footing[panel] & self.contain(panel, points[which])
            np.maximum.at(beyond[:, end], posts[which[found]], 2 * self.half[panel[found]])
        return beyond

    def under(self, bodies: Bodies, members: Ints, gap: float, *, beside: bool = False) -> Iterator[Stretch]:
        """`beside` also counts the walls that a member runs along the face of."""
        which, panel = overlapping(bodies.boxes(gap)[members], self.boxes)
        for offset in range(0, len(which), _CHUNK):
            pairs = slice(offset, offset + _CHUNK)
            yield from self._stretches(bodies, members[which[pairs]], panel[pairs], gap, beside)

    def _stretches(self, bodies: Bodies, member: Ints, panel: Ints, gap: float, beside: bool) -> Iterator[Stretch]:
        normal, plumb = self.normal[panel], bodies.plumb[member]
        lengthwise = self.is_wall[panel] & (np.abs(dot(bodies.x[member], normal)) < np.sqrt(1 - PARALLEL**2))
        margin = np.where(lengthwise & ~plumb & beside, bodies.reach(member, normal) + gap, 1e-6)
        # From the axis straight down to the underside; a post is probed under its foot.
        drop = bodies.reach(member, _UP) / np.maximum(1 - bodies.x[member, 2] ** 2, 0.05) - bodies.off_centre[member, 2]
        drop = np.where(plumb, 0.0, drop)
        low, high = self._window(bodies, member, panel, margin, gap)
        counts = np.clip((high - low) / _PROBE_STEP, *_PROBES).astype(int) * (high >= low)
        pair = np.repeat(np.arange(len(member)), counts)
        step = (high - low) / np.maximum(counts, 1)
        at = low[pair] + step[pair] * (np.arange(len(pair)) - (np.cumsum(counts) - counts)[pair] + 0.5)
        underside = bodies.point(member[pair], at) - drop[pair, None] * _UP
        found = self._bear(panel[pair], underside, margin[pair], gap, sunk=plumb[pair] | bodies.sloping[member[pair]])
        same = pair[1:] == pair[:-1]
        first = np.flatnonzero(found & ~np.append(False, found[:-1] & same))
        last = np.flatnonzero(found & ~np.append(found[1:] & same, False))
        of = pair[first]
        columns = (member[of], at[first] - step[of] / 2, at[last] + step[of] / 2, panel[of])
        return map(Stretch, *(column.tolist() for column in columns))

    def _window(self, bodies: Bodies, member: Ints, panel: Ints, margin: Floats, gap: float) -> tuple[Floats, Floats]:
        """The part of each member that is worth probing: what lies between the faces of a wall."""
        length, wall = bodies.length[member], self.is_wall[panel]
        rate = dot(bodies.x[member], self.normal[panel])
        rate = np.where(np.abs(rate) < 1e-9, 1e-9, rate)
        faces = np.array([[-1], [1]]) * (self.half[panel] + margin) - self.local(panel, bodies.start[member])[:, 2]
        enters, leaves = np.sort(faces / rate, axis=0)
        low, high = (
            np.where(wall, np.maximum(enters, -gap), 0),
            np.where(wall, np.minimum(leaves, length + gap), length),
        )
        foot = np.where(bodies.x[member, 2] > 0, 0.0, length)
        return np.where(bodies.plumb[member], foot, low), np.where(bodies.plumb[member], foot, high)

    def _bear(self, panel: Ints, underside: Floats, margin: Floats, gap: float, *, sunk: Mask) -> Mask:
        """A member may be built into a wall or a footing. One inside a slab carries it, unless it is `sunk` there."""
        found = np.zeros(len(panel), bool)
        for depth in (2.0, gap):
            found |= self.contain(panel, underside - depth * _UP, margin)
        above_top = self.local(panel, underside)[:, 2] >= self.half[panel] - min(gap, 20.0)
        return found & (self.is_wall[panel] | self.is_footing[panel] | above_top | sunk)


def _axes(ring: Floats) -> Floats:
    normal = np.cross(ring, np.roll(ring, -1, axis=0)).sum(axis=0)
    normal *= (1 if normal[2] >= 0 else -1) / (np.linalg.norm(normal) or 1.0)
    first = ring[np.linalg.norm(ring, axis=1).argmax()]
    first = first / (np.linalg.norm(first) or 1.0)
    return np.array([first, np.cross(normal, first), normal])
