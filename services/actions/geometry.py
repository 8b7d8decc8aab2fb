"""Planes, and the members of a frame as arrays."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import shapely

from services.model.arrays import UP, Floats, Ints, Mask, normal_to, unit
from services.model.frame import Member
from services.model.physical import Piece

Region: TypeAlias = Any  # a Shapely polygon or several

CONTACT = 50.0  # mm: things this close touch
PARALLEL = math.cos(math.radians(10))
STEEP = math.cos(math.radians(75))  # a steeper plane is a wall, and a steeper member a column
_DECIMALS = 6  # equal floors get equal coordinates, and share their tributary areas


def axis_name(direction: Floats) -> str:
    """The nearest world axis, with its sign. A diagonal counts as X."""
    axis = int((np.abs(direction) * (1 + 2e-6, 1 + 1e-6, 1)).argmax())
    return ("-" if direction[axis] < 0 else "+") + "XYZ"[axis]


def polygons_in(shape: Region) -> list[Region]:
    """Without the lines and points that an intersection may leave."""
    return [part for part in shapely.get_parts(shapely.get_parts(shape)) if part.area > 0]


@dataclass(frozen=True, eq=False)
class Plane:
    """Its first axis is level, its second runs up the slope, and its normal does not point down."""

    origin: Floats
    axes: Floats  # [2, 3]
    normal: Floats

    @classmethod
    def through(cls, origin: Floats, normal: Floats) -> "Plane":
        normal = unit(normal if normal[2] >= 0 else -normal)
        level = normal_to(UP, normal) if math.hypot(*normal[:2]) > 1e-6 else np.array([1.0, 0.0, 0.0])
        level = unit(level - level @ normal * normal)
        return cls(origin, np.array([level, normal_to(normal, level)]), normal)

    @property
    def is_steep(self) -> bool:
        return bool(self.normal[2] < STEEP)

    @property
    def pitch(self) -> float:
        """In degrees."""
        return math.degrees(math.atan2(math.hypot(*self.normal[:2]), self.normal[2]))

    def flat(self, points: Floats) -> Floats:
        return np.round((points - self.origin) @ self.axes.T, _DECIMALS) + 0.0

    def lifted(self, points: Floats) -> Floats:
        return self.origin + points @ self.axes

    def height(self, points: Floats) -> Floats:
        return (points - self.origin) @ self.normal

    def to_plan(self, region: Region) -> Region:
        return shapely.transform(region, lambda points: self.lifted(points)[:, :2])

    def from_plan(self, region: Region) -> Region:
        """What lies straight above or below a region in plan; not for a steep plane."""
        inverse = np.linalg.inv(self.axes[:, :2])
        return shapely.transform(region, lambda points: (points - self.origin[:2]) @ inverse)


class Boxes:
    """Bounding boxes in space, indexed in plan."""

    def __init__(self, low: Floats, high: Floats) -> None:
        self.low, self.high = low.reshape(-1, 3), high.reshape(-1, 3)
        self._tree = shapely.STRtree(shapely.box(*self.low[:, :2].T, *self.high[:, :2].T))

    def near(self, points: Floats, reach: float, *, below: float = 0.0) -> Ints:
        """The boxes within `reach` of the box around the points, and `below` further down."""
        low, high = points.min(axis=0) - reach, points.max(axis=0) + reach
        found: Ints = self._tree.query(shapely.box(*low[:2], *high[:2]))
        return np.sort(found[(self.low[found, 2] <= high[2]) & (self.high[found, 2] >= low[2] - below)])


class Axes:
    """Position and size of every member."""

    def __init__(self, members: Sequence[Member | Piece]) -> None:
        self.ends = np.array([(member.start, member.end) for member in members], dtype=float).reshape(-1, 2, 3)
        chords = self.ends[:, 1] - self.ends[:, 0]
        self.length: Floats = np.linalg.norm(chords, axis=1)
        self.x: Floats = chords / np.maximum(self.length, 1e-9)[:, None]
        self.z = np.array([member.z_axis for member in members], dtype=float).reshape(-1, 3)
        self.y = np.cross(self.z, self.x)
        self.width = np.array([member.section.b * member.section.pieces for member in members])
        self.depth = np.array([member.section.h for member in members])
        self.upright: Mask = np.hypot(self.x[:, 0], self.x[:, 1]) < STEEP
        self.radius: Floats = np.maximum(self.width, self.depth) / 2

    def half_size(self, members: Ints, direction: Floats) -> Floats:
        """How far each section reaches from its axis in that direction."""
        deep, wide = np.abs(self.z[members] @ direction), np.abs(self.y[members] @ direction)
        reach: Floats = (deep * self.depth[members] + wide * self.width[members]) / 2
        return reach

    def boxes(self) -> Boxes:
        return Boxes(self.ends.min(axis=1) - self.radius[:, None], self.ends.max(axis=1) + self.radius[:, None])
