"""Members as boxes in space, and which of them touch."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from services.model.arrays import Floats, Ints, Mask, dots
from services.model.boxes import box_around, overlapping
from services.model.frame import Member
from services.model.physical import Piece
from services.model.sections import Section

PARALLEL = math.cos(math.radians(8))
_PLUMB = math.sin(math.radians(75))  # anything steeper stands, and is a post
_LEVEL = math.sin(math.radians(3))


class Bodies:
    """Arrays by member. Positions along a member are measured from its start."""

    def __init__(self, members: Sequence[Piece | Member]) -> None:
        self.count = len(members)
        ends = np.array([(member.start, member.end) for member in members], dtype=float).reshape(-1, 2, 3)
        self.start = ends[:, 0]
        self.length: Floats = np.linalg.norm(ends[:, 1] - self.start, axis=1)
        self.x: Floats = (ends[:, 1] - self.start) / self.length[:, None]
        z = np.array([member.z_axis for member in members], dtype=float).reshape(-1, 3)
        self.across: Floats = np.stack([np.cross(z, self.x), z], axis=1)  # [members, (y, z), 3]
        bounds = np.array([_bounds(each.section, getattr(each, "gap", 0.0)) for each in members]).reshape(-1, 2, 2)
        self.half: Floats = (bounds[:, 1] - bounds[:, 0]) / 2
        self.off_centre: Floats = np.einsum("mk,mkc->mc", bounds.mean(axis=1), self.across)
        self.size: Floats = 2 * self.half.max(axis=1, initial=0)
        self.plumb: Mask = np.abs(self.x[:, 2]) > _PLUMB
        self.level: Mask = np.abs(self.x[:, 2]) < _LEVEL
        self.sloping: Mask = ~self.plumb & ~self.level
        in_plan = self.x * (1, 1, 0)
        self.heading: Floats = in_plan / np.maximum(np.linalg.norm(in_plan, axis=1), 1e-9)[:, None]

    def point(self, members: Ints | int, positions: Floats | float) -> Floats:
        points: Floats = self.start[members] + self.x[members] * np.asarray(positions)[..., None]
        return points

    def position(self, members: Ints | int, points: Floats) -> Floats:
        """Of the foot of each point on the axis."""
        return dots(points - self.start[members], self.x[members])

    def reach(self, members: Ints | int, directions: Floats) -> Floats:
        """How far each section extends from its middle in a direction."""
        return dots(np.abs(dots(self.across[members], directions[..., None, :])), self.half[members])

    def boxes(self, margin: Floats | float = 0.0) -> Floats:
        everyone = np.arange(self.count)
        ends = np.stack([self.start, self.point(everyone, self.length)], axis=1) + self.off_centre[:, None]
        return box_around(ends, np.einsum("mk,mkc->mc", self.half, np.abs(self.across)) + margin)

    def touching(self, gap: float, beyond: Floats) -> tuple[Ints, Floats]:
        """Pairs [2, count] and how far apart each is. `beyond` [members, 2] lengthens each box at its two ends."""
        boxes = self.boxes(gap / 2 + np.abs(self.x) * beyond.max(axis=1, initial=0)[:, None])
        one, other = overlapping(boxes, boxes)
        one, other = one[one < other], other[one < other]
        middle = (self.length + beyond[:, 1] - beyond[:, 0]) / 2
        centres = self.point(np.arange(self.count), middle) + self.off_centre
        axes = np.concatenate([self.x[:, None], self.across], axis=1)
        halves = np.column_stack([middle + beyond[:, 0], self.half])
        apart = _separation(centres[other] - centres[one], axes[one], halves[one], axes[other], halves[other])
        return np.array([one, other])[:, apart <= gap], apart[apart <= gap]


@lru_cache(maxsize=4096)
def _bounds(section: Section, gap: float) -> tuple[float, float, float, float]:
    ys, zs = zip(*section.outline, strict=True)
    spread = ((section.pieces - 1) * section.b + gap) / 2
    return min(ys) - spread, min(zs), max(ys) + spread, max(zs)


def _separation(between: Floats, axes: Floats, halves: Floats, other_axes: Floats, other_halves: Floats) -> Floats:
    """The widest gap between two boxes along any of their 15 separating axes; negative where they overlap."""
    crossed = np.cross(axes[:, :, None], other_axes[:, None]).reshape(-1, 9, 3)
    norms = np.linalg.norm(crossed, axis=2, keepdims=True)
    crossed = np.where(norms > 1e-3, crossed / np.maximum(norms, 1e-3), axes[:, :1])
    tried = np.concatenate([axes, other_axes, crossed], axis=1)
    extents = sum(
        (np.abs(tried @ own.transpose(0, 2, 1)) @ half[:, :, None])[..., 0]
        for own, half in ((axes, halves), (other_axes, other_halves))
    )
    gaps: Floats = (np.abs(dots(tried, between[:, None])) - extents).max(axis=1, initial=-np.inf)
    return gaps
