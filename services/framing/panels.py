"""Walls, slabs and footings as solids, and the stretches over which members rest on them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from services.framing.bodies import PARALLEL, Bodies
from services.model.arrays import UP, Floats, Ints, Mask, dots
from services.model.boxes import box_around, overlapping
from services.model.frame import Surface, SurfaceKind

_PROBE_STEP = 20.0  # mm along a member
_PROBES = (5, 300)  # fewest and most for one member on one panel
_SUNK = 20.0  # mm by which a member on a slab may be drawn into it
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
        return dots(self.axes[panels], (points - self.origin[panels])[..., None, :])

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
        """Probes the underside of each member at close steps, and joins the probes that find the panel."""
        normal = self.normal[panel]
        lengthwise = self.is_wall[panel] & (dots(bodies.x[member], normal) ** 2 < 1 - PARALLEL**2)
        margin = np.where(lengthwise & ~bodies.plumb[member] & beside, bodies.reach(member, normal) + gap, 1e-6)
        origin = bodies.start[member] - _drop(bodies, member)[:, None] * UP
        low, high = self._window(bodies, member, panel, origin, margin, gap)
        counts = np.clip((high - low) / _PROBE_STEP, *_PROBES).astype(int) * (high >= low)
        pair = np.repeat(np.arange(len(member)), counts)
        step = (high - low) / np.maximum(counts, 1)
        at = low[pair] + step[pair] * (np.arange(len(pair)) - (np.cumsum(counts) - counts)[pair] + 0.5)
        underside = origin[pair] + bodies.x[member[pair]] * at[:, None]
        found = np.logical_or(
            *(self.contain(panel[pair], underside - depth * UP, margin[pair]) for depth in (2.0, gap))
        )
        same = pair[1:] == pair[:-1]
        first = np.flatnonzero(found & ~np.append(False, found[:-1] & same))
        last = np.flatnonzero(found & ~np.append(found[1:] & same, False))
        of = pair[first]
        columns = (member[of], at[first] - step[of] / 2, at[last] + step[of] / 2, panel[of])
        return map(Stretch, *(column.tolist() for column in columns))

    def _window(
        self, bodies: Bodies, member: Ints, panel: Ints, origin: Floats, margin: Floats, gap: float
    ) -> tuple[Floats, Floats]:
        """The part of each underside that lies between the faces of a wall, or in or just above a slab.

        A level member inside a slab carries that slab, so it must lie on top to rest on it. A post has only its foot.
        """
        length, wall, half = bodies.length[member], self.is_wall[panel], self.half[panel]
        on_top = ~wall & ~self.is_footing[panel] & bodies.level[member]
        least = np.where(on_top, half - _SUNK, -half - margin)
        greatest = half + np.where(wall, margin, gap)
        rate = dots(bodies.x[member], self.normal[panel])
        offsets = np.array([least, greatest]) - self.local(panel, origin)[:, 2]
        enters, leaves = np.sort(offsets / np.where(np.abs(rate) < 1e-9, 1e-9, rate), axis=0)
        foot, plumb = np.where(bodies.x[member, 2] > 0, 0.0, length), bodies.plumb[member]
        low, high = np.maximum(enters, -gap * wall), np.minimum(leaves, length + gap * wall)
        return np.where(plumb, foot, low), np.where(plumb, foot, high)


def _drop(bodies: Bodies, members: Ints) -> Floats:
    """From the axis straight down to the underside; nothing for a post."""
    depth = bodies.reach(members, UP) / np.maximum(1 - bodies.x[members, 2] ** 2, 0.05)
    return np.where(bodies.plumb[members], 0.0, depth - bodies.off_centre[members, 2])


def _axes(ring: Floats) -> Floats:
    normal = np.cross(ring, np.roll(ring, -1, axis=0)).sum(axis=0)
    normal *= (1 if normal[2] >= 0 else -1) / (np.linalg.norm(normal) or 1.0)
    first = ring[np.linalg.norm(ring, axis=1).argmax()]
    first = first / (np.linalg.norm(first) or 1.0)
    return np.array([first, np.cross(normal, first), normal])
