"""Placements and transformations as 4 × 4 matrices, with lengths in mm."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ifc_adapters.entities import Entity, Unreadable, optional
from ifc_adapters.units import Units
from services.model.arrays import Floats
from services.model.text import Text
from services.model.vectors import ZERO, Vector

IDENTITY: Floats = np.eye(4)
IDENTITY.flags.writeable = False

_X: Vector = (1.0, 0.0, 0.0)
_Y: Vector = (0.0, 1.0, 0.0)
_Z: Vector = (0.0, 0.0, 1.0)
_PARALLEL = 1e-9


class Placements:
    """World matrices of products. A placement that many share is worked out once."""

    def __init__(self, units: Units) -> None:
        self._length = units.length
        self._known: dict[int, Floats] = {}

    def of(self, product: Entity) -> Floats:
        return self.matrix(product.ObjectPlacement)

    def matrix(self, placement: Entity) -> Floats:
        chain: dict[int, Entity] = {}
        while placement is not None and placement.id() not in self._known:
            if placement.id() in chain:
                raise Unreadable(Text("Its placement refers to itself: correct it in the model."))
            chain[placement.id()] = placement
            placement = _parent(placement)
        matrix = IDENTITY if placement is None else self._known[placement.id()]
        for number, link in reversed(chain.items()):
            matrix = self._known[number] = matrix @ self._relative(link)
        return matrix

    def _relative(self, placement: Entity) -> Floats:
        if placement.is_a("IfcLocalPlacement"):
            return axis_matrix(placement.RelativePlacement, self._length)
        if placement.is_a("IfcGridPlacement"):
            return self._on_grid(placement)
        if position := optional(placement, "CartesianPosition"):
            return axis_matrix(position, self._length)
        raise Unreadable(Text("It is placed along an alignment: export it with a local placement."))

    def _on_grid(self, placement: Entity) -> Floats:
        origin, x = self._crossing(placement.PlacementLocation)
        if towards := placement.PlacementRefDirection:
            is_direction = towards.is_a("IfcDirection")
            x = np.array(direction(towards, ZERO)) if is_direction else self._crossing(towards)[0] - origin
        return _orthonormal_matrix(origin.tolist(), (x[0], x[1], 0.0), _Z)

    def _crossing(self, intersection: Entity) -> tuple[Floats, Floats]:
        """Where two straight grid axes cross once each is offset to its left, and the direction of the first."""
        offsets = np.array([*intersection.OffsetDistances, 0.0][:3]) * self._length
        normals, distances = [], []
        for axis, offset in zip(intersection.IntersectingAxes, offsets, strict=False):
            points = optional(axis.AxisCurve, "Points")
            ends = [each.Coordinates for each in points] if isinstance(points, tuple) else points.CoordList
            start, end = np.array(ends if axis.SameSense else ends[::-1])[:, :2] * self._length
            normals.append(np.array([start[1] - end[1], end[0] - start[0]]) / math.dist(start, end))
            distances.append(normals[-1] @ start + offset)
        point = np.append(np.linalg.solve(normals, distances), offsets[2])
        return point, np.array([normals[0][1], -normals[0][0], 0.0])


def _parent(placement: Entity) -> Entity:
    parent = optional(placement, "PlacementRelTo")
    if parent is None and placement.is_a("IfcGridPlacement"):
        axis = placement.PlacementLocation.IntersectingAxes[0]
        return (*axis.PartOfU, *axis.PartOfV, *axis.PartOfW)[0].ObjectPlacement
    return parent


def point(cartesian: Entity, length: float) -> Vector:
    """An IfcCartesianPoint in mm, with z = 0 if it has none."""
    x, y, z = _three_values(cartesian)
    return x * length, y * length, z * length


def direction(entity: Entity, default: Vector) -> Vector:
    if entity is None:
        return default
    x, y, z = _three_values(entity)
    norm = math.hypot(x, y, z)
    return (x / norm, y / norm, z / norm) if norm else default


def _three_values(entity: Entity) -> tuple[float, ...]:
    """Leaves a list that is too long as it is, to fail on unpacking: decimal commas make such lists."""
    values: tuple[float, ...] = entity.get_argument(0)
    return values if len(values) > 2 else (*values, 0.0)


def axis_matrix(placement: Entity, length: float) -> Floats:
    """An IfcAxis2Placement2D or 3D; `length` is the file's unit in mm."""
    if placement is None:
        return IDENTITY
    z = direction(optional(placement, "Axis"), _Z)
    return _orthonormal_matrix(point(placement.Location, length), direction(placement.RefDirection, _X), z)


def operator_matrix(operator: Entity, length: float) -> Floats:
    """An IfcCartesianTransformationOperator, which may scale and mirror."""
    z = direction(optional(operator, "Axis3"), _Z)
    y = direction(operator.Axis2, ZERO)
    default_x = (y[1], -y[0], 0.0) if any(y) and "2D" in operator.is_a() else _X
    x = direction(operator.Axis1, default_x)
    matrix = _orthonormal_matrix(point(operator.LocalOrigin, length), x, z)
    if matrix[:3, 1] @ y < 0:
        matrix[:3, 1] *= -1
    scale = operator.Scale or 1.0
    matrix[:3, :3] *= [scale, optional(operator, "Scale2") or scale, optional(operator, "Scale3") or scale]
    return matrix


def mapped_matrix(item: Entity, length: float) -> Floats:
    """From the coordinates of an IfcMappedItem's source to those of the representation that holds the item."""
    return operator_matrix(item.MappingTarget, length) @ axis_matrix(item.MappingSource.MappingOrigin, length)


def transformed(matrix: Floats, points: ArrayLike) -> Floats:
    moved: Floats = np.asarray(points, dtype=float) @ matrix[:3, :3].T + matrix[:3, 3]
    return moved


def _orthonormal_matrix(origin: Sequence[float], x: Vector, z: Vector) -> Floats:
    """x is made square to z. Spelled out in floats, since a large model has a placement for each element."""
    for candidate in (x, _X, _Y):
        along = candidate[0] * z[0] + candidate[1] * z[1] + candidate[2] * z[2]
        a, b, c = candidate[0] - along * z[0], candidate[1] - along * z[1], candidate[2] - along * z[2]
        if (norm := math.hypot(a, b, c)) > _PARALLEL:
            break
    a, b, c = a / norm, b / norm, c / norm
    return np.array(
        (
            (a, z[1] * c - z[2] * b, z[0], origin[0]),
            (b, z[2] * a - z[0] * c, z[1], origin[1]),
            (c, z[0] * b - z[1] * a, z[2], origin[2]),
            (0.0, 0.0, 0.0, 1.0),
        )
    )
