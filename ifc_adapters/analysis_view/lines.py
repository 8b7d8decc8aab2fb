"""Sets of axes, and straight lines that carry one."""

import math
from typing import NamedTuple, TypeAlias

from services.model.arrays import Floats
from services.model.vectors import Vector, cross, dot, minus, moved, scaled

Axes: TypeAlias = tuple[Vector, Vector, Vector]  # unit x, y and z, in world axes

WORLD: Axes = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))
TOUCHING = 1.0  # mm within which two points are one

_PARALLEL = 1e-3  # sine of the angle; coordinates rounded to a millimetre tilt a column by less


def to_world(axes: Axes, local: Vector) -> Vector:
    if axes is WORLD:
        return local
    return moved(moved(scaled(axes[0], local[0]), axes[1], local[1]), axes[2], local[2])


def to_local(axes: Axes, world: Vector) -> Vector:
    return dot(axes[0], world), dot(axes[1], world), dot(axes[2], world)


def axes_of(matrix: Floats) -> Axes:
    x, y, z = ((a, b, c) for a, b, c in matrix[:3, :3].T.tolist())
    return WORLD if (x, y, z) == WORLD else (x, y, z)


def axes_along(x: Vector, towards_z: Vector) -> Axes | None:
    """None where the two directions are parallel."""
    y = cross(towards_z, x)
    size = math.hypot(*y)
    if size < _PARALLEL:
        return None
    y = scaled(y, 1 / size)
    return x, y, cross(x, y)


def usual_axes(x: Vector, model: Axes) -> Axes:
    """With z upwards, or along the model's X where the line is plumb."""
    return axes_along(x, WORLD[2]) or axes_along(x, model[0]) or axes_along(x, WORLD[0]) or WORLD


def rolled(axes: Axes, angle: float) -> Axes:
    """Turned about x, from y towards z."""
    x, y, z = axes
    y = moved(scaled(y, math.cos(angle)), z, math.sin(angle))
    return x, y, cross(x, y)


class Line(NamedTuple):
    start: Vector
    end: Vector
    length: float
    axes: Axes

    def distance_along(self, point: Vector) -> float:
        return dot(minus(point, self.start), self.axes[0])

    def at(self, distance: float) -> Vector:
        return moved(self.start, self.axes[0], distance)

    def nearest(self, point: Vector) -> tuple[float, float]:
        """The position between the ends that is nearest to a point, and how far the point is from there."""
        position = min(max(self.distance_along(point), 0.0), self.length)
        return position, math.dist(point, self.at(position))

    def distance_to(self, point: Vector) -> float:
        return self.nearest(point)[1]


def line_between(start: Vector, end: Vector, model: Axes, towards_z: Vector | None = None) -> Line:
    length = math.dist(start, end)
    x = scaled(minus(end, start), 1 / length)
    return Line(start, end, length, (towards_z and axes_along(x, towards_z)) or usual_axes(x, model))
