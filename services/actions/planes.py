"""Planes in space, and regions in their own coordinates."""

import math
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import shapely

from services.actions.tolerances import STEEP
from services.model.arrays import UP, Floats, normal_to, unit

Region: TypeAlias = Any  # a Shapely polygon or several

_DECIMALS = 6  # equal floors get equal coordinates, and share their tributary areas


def polygons_in(shape: Region) -> list[Region]:
    """Without the lines and points that an intersection may leave."""
    return [part for part in shapely.get_parts(shapely.get_parts(shape)) if part.area > 0]


def solid_part(shape: Region) -> Region:
    return shapely.union_all(polygons_in(shape))


def without_holes(region: Region) -> Region:
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(region))))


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
        """From world axes to the plane's own; `lifted` goes back."""
        return np.round((points - self.origin) @ self.axes.T, _DECIMALS) + 0.0

    def lifted(self, points: Floats) -> Floats:
        return self.origin + points @ self.axes

    def height(self, points: Floats) -> Floats:
        return (points - self.origin) @ self.normal

    def region_within(self, outline: Floats) -> Region:
        """A valid region, even if the outline [corners, 3] touches or crosses itself."""
        polygon = shapely.polygons(self.flat(outline))
        return polygon if polygon.is_valid else solid_part(shapely.make_valid(polygon))

    def to_plan(self, region: Region) -> Region:
        return shapely.transform(region, lambda points: self.lifted(points)[:, :2])

    def from_plan(self, region: Region) -> Region:
        """What lies straight above or below a region in plan; not for a steep plane."""
        inverse = np.linalg.inv(self.axes[:, :2])
        return shapely.transform(region, lambda points: (points - self.origin[:2]) @ inverse)
