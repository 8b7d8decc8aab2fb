"""Solids as triangles: an array [triangles, 3 corners, 3 coordinates] in mm."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from ifc_adapters.catalogue import Catalogue
from ifc_adapters.curves import area_vector
from ifc_adapters.entities import Entity, Unreadable, optional
from ifc_adapters.physical.solids import SELF_REFERRING, Solid
from ifc_adapters.placements import axis_matrix, direction, point, transformed
from services.model.arrays import Floats
from services.model.graphs import connected_parts
from services.model.text import Text
from services.model.units import METRE

_DEEPEST_BOOLEAN = 200
_BOX_TRIANGLES = 12
_NO_TRIANGLES: Floats = np.zeros((0, 3, 3))


class Meshes:
    """Extrusions and faceted solids are read directly. Only the rest goes through IfcOpenShell's slow kernel."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._profiles = catalogue.profiles
        self._length = catalogue.units.length
        self._known: dict[int, Floats] = {}

    def of(self, solid: Solid) -> Floats:
        number = solid.item.id()
        if number not in self._known:
            self._known[number] = self._triangles(solid.item)
        return transformed(solid.matrix, self._known[number])

    def with_openings(self, element: Entity) -> Floats:
        """The whole element less its openings, in the coordinates of its placement."""
        return self._by_kernel(element)

    def _triangles(self, item: Entity) -> Floats:
        name = item.is_a()
        if item.is_a("IfcExtrudedAreaSolid") and not item.SweptArea.is_a("IfcCompositeProfileDef"):
            return self._extrusion(item)
        if name in ("IfcTriangulatedFaceSet", "IfcPolygonalFaceSet"):
            return self._face_set(item)
        if name == "IfcFacetedBrep":
            return _one_mesh([_triangulate(self._loops(face)) for face in item.Outer.CfsFaces])
        operands(item)  # refuses a cycle before the kernel meets it
        return self._by_kernel(item)

    def _extrusion(self, item: Entity) -> Floats:
        sweep = np.array(direction(item.ExtrudedDirection, (0.0, 0.0, 1.0))) * item.Depth * self._length
        first = self._rings(item.SweptArea)
        last = [ring + sweep for ring in self._rings(optional(item, "EndSweptArea") or item.SweptArea)]
        here, there = np.concatenate(first), np.concatenate(last)
        here_next, there_next = (np.concatenate([np.roll(ring, -1, axis=0) for ring in end]) for end in (first, last))
        sides = [np.stack(corners, axis=1) for corners in ((here, here_next, there_next), (here, there_next, there))]
        mesh = _one_mesh([_triangulate(first), _triangulate(last), *sides])
        return transformed(axis_matrix(item.Position, self._length), mesh)

    def _rings(self, profile: Entity) -> list[Floats]:
        """In space, at z = 0."""
        return [np.pad(ring, ((0, 0), (0, 1))) for ring in self._profiles.of(profile).rings()]

    def _face_set(self, item: Entity) -> Floats:
        points: Floats = np.array(item.Coordinates.CoordList, dtype=float) * self._length
        if order := optional(item, "PnIndex"):
            points = points[np.array(order) - 1]
        if item.is_a() == "IfcTriangulatedFaceSet":
            triangles: Floats = points[np.array(item.CoordIndex) - 1]
            return triangles
        faces = ((face.CoordIndex, *(optional(face, "InnerCoordIndices") or ())) for face in item.Faces)
        return _one_mesh([_triangulate([points[np.array(loop) - 1] for loop in loops]) for loops in faces])

    def _loops(self, face: Entity) -> list[Floats]:
        loops = [np.array([point(each, self._length) for each in bound.Bound.Polygon]) for bound in face.Bounds]
        return sorted(loops, key=lambda loop: -np.ptp(loop, axis=0).sum()) if len(loops) > 1 else loops

    def _by_kernel(self, entity: Entity) -> Floats:
        try:
            shape = self._kernel.create_shape(self._kernel.settings(), entity)
        except RuntimeError:
            raise Unreadable(Text("Its body cannot be turned into a solid: export it as a mesh.")) from None
        mesh = shape.geometry if entity.is_a("IfcProduct") else shape
        corners = np.array(mesh.verts).reshape(-1, 3) * METRE  # the kernel works in metres
        triangles: Floats = corners[np.array(mesh.faces, dtype=int).reshape(-1, 3)]
        return triangles

    @cached_property
    def _kernel(self) -> Any:
        import ifcopenshell.geom  # slow to load, and most models never need it

        return ifcopenshell.geom


def operands(item: Entity) -> tuple[Entity, list[Entity]]:
    """A solid before its boolean differences, and what they take away."""
    removed = []
    while item.is_a("IfcBooleanResult") and item.Operator == "DIFFERENCE":
        removed.append(item.SecondOperand)
        item = item.FirstOperand
        if len(removed) > _DEEPEST_BOOLEAN:
            raise Unreadable(SELF_REFERRING)
    return item, removed


def area_vectors(mesh: Floats) -> Floats:
    """Square to each triangle and as long as its area. The sign means nothing, as files wind faces either way."""
    return np.cross(mesh[:, 1] - mesh[:, 0], mesh[:, 2] - mesh[:, 0]) / 2


def shells(mesh: Floats) -> list[Floats]:
    """The separate bodies in one mesh. A cavity stays with the body around it."""
    if len(mesh) < 2 * _BOX_TRIANGLES:
        return [mesh] if len(mesh) else []
    _, corners = np.unique(mesh.reshape(-1, 3).round(2), axis=0, return_inverse=True)
    corners = corners.reshape(-1, 3)
    edges = np.column_stack([np.repeat(corners[:, 0], 2), corners[:, 1:].ravel()])
    labels = connected_parts(corners.max() + 1, edges)
    parts = [mesh[labels[corners[:, 0]] == label] for label in range(labels.max() + 1)]
    outer, *others = sorted(parts, key=lambda part: -np.ptp(part, axis=(0, 1)).sum())
    low, high = outer.min(axis=(0, 1)), outer.max(axis=(0, 1))
    inside = [bool(((part > low) & (part < high)).all()) for part in others]
    cavities = [part for part, within in zip(others, inside, strict=True) if within]
    return [_one_mesh([outer, *cavities]), *(part for part, within in zip(others, inside, strict=True) if not within)]


def plane_axes(normal: Floats) -> Floats:
    """Two unit rows square to `normal` and to each other. The first is level."""
    x, y, z = normal.tolist()
    level = float(np.hypot(x, y))
    if level < 1e-6:
        return np.array([[1.0, 0.0, 0.0], [0.0, z, 0.0]])
    return np.array([[-y / level, x / level, 0.0], [-z * x / level, -z * y / level, level]])


def _one_mesh(meshes: Sequence[Floats]) -> Floats:
    return np.concatenate([_NO_TRIANGLES, *meshes])


def _triangulate(loops: Sequence[Floats]) -> Floats:
    """The triangles of a plane face whose first loop is its outline."""
    outline = loops[0]
    if len(loops) == 1 and len(outline) in (3, 4):
        return _quadrilateral(outline) if len(outline) == 4 else outline[None]
    normal = area_vector(outline)
    if not normal.any():
        return _NO_TRIANGLES
    axes = plane_axes(normal / np.linalg.norm(normal))
    outer, *holes = ((loop - outline[0]) @ axes.T for loop in loops)
    area = shapely.make_valid(shapely.Polygon(outer, holes), method="structure", keep_collapsed=False)
    flat = shapely.get_coordinates(shapely.constrained_delaunay_triangles(area)).reshape(-1, 4, 2)[:, :3]
    triangles: Floats = outline[0] + flat @ axes
    return triangles


def _quadrilateral(corners: Floats) -> Floats:
    """Split along the diagonal that lies inside, which matters where one corner is reflex."""
    first, diagonal, last = corners[1:] - corners[0]
    apart = (first @ last) * (diagonal @ diagonal) <= (first @ diagonal) * (last @ diagonal)
    return corners[[[0, 1, 2], [0, 2, 3]] if apart else [[1, 2, 3], [1, 3, 0]]]
