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
COPLANAR = math.cos(math.radians(0.5))  # between the headings of members in one vertical plane
_PLUMB = math.sin(math.radians(75))  # anything steeper stands, and is a post
_LEVEL = math.sin(math.radians(3))


class Bodies:
    """Arrays by member. Positions along a member are measured from its start.

    `x` is the unit axis, and `heading` its direction in plan. `half` is half the width and depth of the box around the
    section, `size` the greater of the whole two, and `off_centre` the way from the axis to the middle of that box.
    """

    def __init__(self, members: Sequence[Piece | Member]) -> None:
        self.count = len(members)
        ends = np.array([(member.start, member.end) for member in members], dtype=float).reshape(-1, 2, 3)
        self.start = ends[:, 0]
        self.length: Floats = np.linalg.norm(ends[:, 1] - self.start, axis=1)
        self.x: Floats = (ends[:, 1] - self.start) / self.length[:, None]
        z = np.array([member.z_axis for member in members], dtype=float).reshape(-1, 3)
        self.across: Floats = np.stack([np.cross(z, self.x), z], axis=1)  # [members, (y, z), 3]
        bounds = np.array([_corners(member.section, getattr(member, "gap", 0.0)) for member in members]).reshape(
            -1, 2, 2
        )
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

    def overlap(self, members: Ints, others: Ints) -> tuple[Floats, Floats]:
        """From where to where the others run along the members. It ends before it starts if they do not."""
        ends = [self.position(members, end) for end in (self.start[others], self.point(others, self.length[others]))]
        return np.maximum(np.minimum(*ends), 0), np.minimum(np.maximum(*ends), self.length[members])

    def alongside(self, members: Ints, others: Ints) -> tuple[Floats, Floats]:
        """How far parallel members overlap, and the (y, z) at which the other's axis lies in the member's section."""
        low, high = self.overlap(members, others)
        middle = self.point(members, (low + high) / 2)
        apart = self.point(others, self.position(others, middle)) - middle
        is_parallel = np.abs(dots(self.x[members], self.x[others])) > PARALLEL
        return np.where(is_parallel, high - low, 0.0), dots(self.across[members], apart[:, None])

    def nearest_in_plan(self, members: Ints, points: Floats) -> tuple[Floats, Floats]:
        """Where each member comes nearest to a point as seen from above, and how near. For a post that is its top."""
        x, length = self.x[members], self.length[members]
        along = ((points - self.start[members]) * x)[:, :2].sum(axis=1) / np.maximum(1 - x[:, 2] ** 2, 1e-9)
        at = np.where(self.plumb[members], length * (x[:, 2] > 0), np.clip(along, 0, length))
        return at, np.linalg.norm((self.point(members, at) - points)[:, :2], axis=1)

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
def _corners(section: Section, gap: float) -> tuple[tuple[float, float], tuple[float, float]]:
    """The least and the greatest (y, z) of all its pieces."""
    ys, zs = zip(*section.outline, strict=True)
    spread = ((section.pieces - 1) * section.b + gap) / 2
    return (min(ys) - spread, min(zs)), (max(ys) + spread, max(zs))


def _separation(between: Floats, axes: Floats, halves: Floats, other_axes: Floats, other_halves: Floats) -> Floats:
    """The widest gap between two boxes along any of their 15 separating axes; negative where they overlap."""
    crossed = np.cross(axes[:, :, None], other_axes[:, None]).reshape(-1, 9, 3)
    norms = np.linalg.norm(crossed, axis=2, keepdims=True)
    crossed = np.where(norms > 1e-3, crossed / np.maximum(norms, 1e-3), axes[:, :1])
    tried = np.concatenate([axes, other_axes, crossed], axis=1)
    extents = sum(
        (np.abs(tried @ edges.transpose(0, 2, 1)) @ half[:, :, None])[..., 0]
        for edges, half in ((axes, halves), (other_axes, other_halves))
    )
    gaps: Floats = (np.abs(dots(tried, between[:, None])) - extents).max(axis=1, initial=-np.inf)
    return gaps
