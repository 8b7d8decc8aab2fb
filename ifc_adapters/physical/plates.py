"""The plane plates that a meshed slab, roof, wall or footing consists of."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ifc_adapters.physical.meshes import area_vectors, plane_axes
from services.model.arrays import UP, Floats, Mask

_PARALLEL = 0.9999
_TOLERANCE = 1.0  # mm
_STEEPEST_FLOOR = 0.17  # the least vertical part of a floor's or roof's normal: a slope of 80°
_LEAST_FACE = 0.02  # of the largest
_MOST_FACES = 400
_FLUSH = 0.9  # share of their area over which two layers must coincide to be one plate
_FACING = 0.3  # share of the smaller that two faces of one plate have in common
_FRONT = (0.9, 0.4, 0.0)  # to which the normals of walls are turned; skew, so that no usual wall is square to it
_SLIVER = 1e-3  # mm²
_HAIR = 0.05  # mm; closes the cracks between triangles
_WIDEST_CAVITY = 160.0  # mm between the leaves of a wall


class SolidPlate(NamedTuple):
    """An area in the axes `plane_axes(normal)`, and the range that it fills along the normal."""

    normal: Floats
    area: shapely.Geometry
    low: float
    high: float

    def in_space(self, points: Floats) -> Floats:
        """Points of the area, on the mid-plane."""
        placed: Floats = points @ plane_axes(self.normal) + self.normal * (self.low + self.high) / 2
        return placed

    def contains(self, point: Floats) -> bool:
        within = self.low - _TOLERANCE <= point @ self.normal <= self.high + _TOLERANCE
        return bool(within and shapely.intersects_xy(self.area, *(plane_axes(self.normal) @ point)))


class _FacePlane(NamedTuple):
    size: float
    normal: Floats
    level: float  # along the normal
    triangles: Mask


def plates_of(meshes: Sequence[Floats], *, standing: bool) -> list[SolidPlate]:
    """Walls are `standing`. Layers that lie against each other make one plate, as wide as the widest."""
    plates: list[SolidPlate] = []
    for plate in (plate for mesh in meshes if len(mesh) for plate in _plates_of_mesh(mesh, standing=standing)):
        for place, other in enumerate(plates):
            if _are_layers(plate, other):
                larger = plate if plate.area.area > other.area.area else other
                plates[place] = larger._replace(low=min(plate.low, other.low), high=max(plate.high, other.high))
                break
        else:
            plates.append(plate)
    return plates


def less_openings(plate: SolidPlate, openings: Sequence[Floats]) -> SolidPlate:
    """Less the openings that reach its mid-plane."""
    middle, area = (plate.low + plate.high) / 2, plate.area
    for mesh in openings:
        depths = mesh @ plate.normal
        if depths.size and depths.min() <= middle + _TOLERANCE and depths.max() >= middle - _TOLERANCE:
            area = area.difference(_shadow(mesh, plate.normal))
    return plate._replace(area=area)


def _plates_of_mesh(mesh: Floats, *, standing: bool) -> list[SolidPlate]:
    faces = list(_faces(mesh, standing=standing))
    plates: list[SolidPlate] = []
    for face in faces:
        plate = _plate_behind(face, faces, mesh)
        centre = plate.in_space(shapely.get_coordinates(plate.area.representative_point()))[0]
        # The ends of a wall look like a plate as thick as the wall is long.
        is_edge = bool(plates) and standing and plate.high - plate.low > np.ptp(plate.area.bounds[::2])
        if not is_edge and not any(other.contains(centre) for other in plates):
            plates.append(plate)
    return plates


def _faces(mesh: Floats, *, standing: bool) -> Iterator[SolidPlate]:
    """The mesh's plane faces that stand or lie, largest first, as plates without thickness."""
    vectors = area_vectors(mesh)
    areas = np.linalg.norm(vectors, axis=1)
    remaining = (areas > 0) & ((np.abs(vectors[:, 2]) < _STEEPEST_FLOOR * areas) == standing)
    planes: list[_FacePlane] = []
    while remaining.any() and len(planes) < _MOST_FACES:
        first = np.where(remaining, areas, 0).argmax()
        normal = vectors[first] / areas[first]
        normal *= np.sign(normal @ (_FRONT if standing else UP)) or 1.0
        level = float(mesh[first, 0] @ normal)
        flush = remaining & (np.abs(mesh @ normal - level).max(axis=1) <= _TOLERANCE)
        planes.append(_FacePlane(areas[flush].sum(), normal, level, flush))
        remaining = remaining & ~flush
    planes.sort(key=lambda plane: -plane.size)
    for size, normal, level, flush in planes:
        if size >= _LEAST_FACE * planes[0].size and not (area := _shadow(mesh[flush], normal)).is_empty:
            yield SolidPlate(normal, area, level, level)


def _plate_behind(face: SolidPlate, faces: Sequence[SolidPlate], mesh: Floats) -> SolidPlate:
    """The plate between a face and the nearest one that is parallel to it and covers it."""
    opposite = [
        other
        for other in faces
        if other is not face
        and other.normal @ face.normal > _PARALLEL
        and _common_area(face, other) > _FACING * min(face.area.area, other.area.area)
    ]
    if opposite:
        nearest = min(opposite, key=lambda other: abs(_level_of(other, face) - face.low))
        far = _level_of(nearest, face)
    else:  # a slab laid to falls, or a battered wall: as thick as its other side lies from this one on average
        vectors = np.abs(area_vectors(mesh) @ face.normal)
        far = 2 * float(vectors @ (mesh.mean(axis=1) @ face.normal) / vectors.sum()) - face.low
    return face._replace(low=min(face.low, far), high=max(face.low, far))


def _level_of(other: SolidPlate, face: SolidPlate) -> float:
    return float(other.in_space(shapely.get_coordinates(other.area.centroid))[0] @ face.normal)


def _common_area(one: SolidPlate, other: SolidPlate) -> float:
    return float(one.area.intersection(other.area).area)


def _are_layers(one: SolidPlate, other: SolidPlate) -> bool:
    if one.normal @ other.normal < _PARALLEL or max(one.low - other.high, other.low - one.high) > _WIDEST_CAVITY:
        return False
    smaller, larger = sorted((float(one.area.area), float(other.area.area)))
    return smaller >= larger / 2 and _common_area(one, other) >= _FLUSH * smaller


def _shadow(mesh: Floats, normal: Floats) -> shapely.Geometry:
    triangles = shapely.polygons(mesh @ plane_axes(normal).T)
    whole = shapely.union_all(triangles[shapely.area(triangles) > _SLIVER], grid_size=_TOLERANCE / 100)
    return whole.buffer(_HAIR, join_style="mitre").buffer(-_HAIR, join_style="mitre").simplify(_TOLERANCE / 10)
