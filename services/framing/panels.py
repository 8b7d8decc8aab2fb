"""Walls, slabs and footings as solids, and the stretches over which members rest on them."""

from collections.abc import Iterable, Iterator, Sequence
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
_JUST_UNDER = 2.0  # mm
_CHUNK = 5_000  # pairs probed at once


class PanelStretch(NamedTuple):
    """The part of a member that has a panel under it."""

    member: int
    start: float
    end: float
    panel: int


def edges_of(stretches: Iterable[PanelStretch]) -> list[float]:
    return [at for stretch in stretches for at in (stretch.start, stretch.end)]


def run_together(stretches: Iterable[PanelStretch], gap: float) -> list[PanelStretch]:
    """Walls that follow on from each other under one member make one stretch, named after the longer."""
    runs: list[PanelStretch] = []
    for stretch in sorted(stretches):
        if runs and stretch.start <= runs[-1].end + gap:
            longer = max(runs[-1], stretch, key=lambda run: run.end - run.start)
            runs[-1] = longer._replace(start=runs[-1].start, end=max(runs[-1].end, stretch.end))
        else:
            runs.append(stretch)
    return runs


class Panels:
    """Arrays by surface. `axes` are two in its plane, then its normal; `half` is half its thickness."""

    def __init__(self, surfaces: Sequence[Surface]) -> None:
        self.surfaces = surfaces
        rings = [np.array(surface.outline, dtype=float) for surface in surfaces]
        self.origin = np.array([ring[0] for ring in rings]).reshape(-1, 3)
        self.axes = np.array([_ring_axes(ring - ring[0]) for ring in rings]).reshape(-1, 3, 3)
        self.normal = self.axes[:, 2]
        self.half = np.array([surface.thickness / 2 for surface in surfaces], dtype=float)
        self.is_wall = np.array([surface.kind is SurfaceKind.WALL for surface in surfaces], dtype=bool)
        self.is_footing = np.array([surface.kind is SurfaceKind.FOOTING for surface in surfaces], dtype=bool)
        self.is_slab = ~self.is_wall & ~self.is_footing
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
            in_slab = self.is_slab[panel] & self.contain(panel, points[which])
            np.maximum.at(beyond[:, end], posts[which[in_slab]], 2 * self.half[panel[in_slab]])
        return beyond

    def under(self, bodies: Bodies, members: Ints, gap: float, *, beside: bool = False) -> Iterator[PanelStretch]:
        """`beside` also counts the walls that a member runs along the face of."""
        which, panel = overlapping(bodies.boxes(gap)[members], self.boxes)
        for offset in range(0, len(which), _CHUNK):
            pairs = slice(offset, offset + _CHUNK)
            yield from self._stretches(bodies, members[which[pairs]], panel[pairs], gap, beside=beside)

    def _stretches(
        self, bodies: Bodies, member: Ints, panel: Ints, gap: float, *, beside: bool
    ) -> Iterator[PanelStretch]:
        """Probes the underside of each member at close steps, and joins the probes that find the panel."""
        normal = self.normal[panel]
        lengthwise = self.is_wall[panel] & (dots(bodies.x[member], normal) ** 2 < 1 - PARALLEL**2)
        margin = np.where(lengthwise & ~bodies.plumb[member] & beside, bodies.reach(member, normal) + gap, 1e-6)
        origin = bodies.start[member] - _depth_below_axis(bodies, member)[:, None] * UP
        low, high = self._window(bodies, member, panel, origin, margin, gap)
        counts = np.clip((high - low) / _PROBE_STEP, *_PROBES).astype(int) * (high >= low)
        pair = np.repeat(np.arange(len(member)), counts)
        step = (high - low) / np.maximum(counts, 1)
        at = low[pair] + step[pair] * (np.arange(len(pair)) - (np.cumsum(counts) - counts)[pair] + 0.5)
        underside = origin[pair] + bodies.x[member[pair]] * at[:, None]
        hits = self.contain(panel[pair], underside - _JUST_UNDER * UP, margin[pair])
        hits |= self.contain(panel[pair], underside - gap * UP, margin[pair])
        same_pair = pair[1:] == pair[:-1]
        first = np.flatnonzero(hits & ~np.append(False, hits[:-1] & same_pair))
        last = np.flatnonzero(hits & ~np.append(hits[1:] & same_pair, False))
        resting = pair[first]
        columns = (member[resting], at[first] - step[resting] / 2, at[last] + step[resting] / 2, panel[resting])
        return map(PanelStretch, *(column.tolist() for column in columns))

    def _window(
        self, bodies: Bodies, member: Ints, panel: Ints, origin: Floats, margin: Floats, gap: float
    ) -> tuple[Floats, Floats]:
        """The part of each underside that lies between the faces of a wall, or in or just above a slab.

        A level member inside a slab carries that slab, so it must lie on top to rest on it. A post has only its foot.
        """
        length, wall, half = bodies.length[member], self.is_wall[panel], self.half[panel]
        on_top = self.is_slab[panel] & bodies.level[member]
        least = np.where(on_top, half - _SUNK, -half - margin)
        greatest = half + np.where(wall, margin, gap)
        rate = dots(bodies.x[member], self.normal[panel])
        offsets = np.array([least, greatest]) - self.local(panel, origin)[:, 2]
        enters, leaves = np.sort(offsets / np.where(np.abs(rate) < 1e-9, 1e-9, rate), axis=0)
        foot, plumb = np.where(bodies.x[member, 2] > 0, 0.0, length), bodies.plumb[member]
        low, high = np.maximum(enters, -gap * wall), np.minimum(leaves, length + gap * wall)
        return np.where(plumb, foot, low), np.where(plumb, foot, high)


def _depth_below_axis(bodies: Bodies, members: Ints) -> Floats:
    """From the axis straight down to the underside; nothing for a post."""
    depth = bodies.reach(members, UP) / np.maximum(1 - bodies.x[members, 2] ** 2, 0.05)
    return np.where(bodies.plumb[members], 0.0, depth - bodies.off_centre[members, 2])


def _ring_axes(ring: Floats) -> Floats:
    normal = np.cross(ring, np.roll(ring, -1, axis=0)).sum(axis=0)
    normal *= (1 if normal[2] >= 0 else -1) / (np.linalg.norm(normal) or 1.0)
    first = ring[np.linalg.norm(ring, axis=1).argmax()]
    first = first / (np.linalg.norm(first) or 1.0)
    return np.array([first, np.cross(normal, first), normal])
