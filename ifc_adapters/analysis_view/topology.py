"""Vertices, edges and faces of analysis items, in world coordinates. They are found by class, as their labels vary."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ifc_adapters.analysis_view.lines import TOUCHING, WORLD, Axes, axes_of, line_between, to_world
from ifc_adapters.analysis_view.models import AnalysisModel
from ifc_adapters.catalogue import Catalogue
from ifc_adapters.curves import area_vector, curve_points
from ifc_adapters.entities import Entity, Unreadable, optional
from ifc_adapters.placements import IDENTITY, axis_matrix, mapped_matrix, point
from services.model.arrays import Floats, as_vector
from services.model.text import Text
from services.model.vectors import ZERO, Vector, scaled

NO_EDGE = Text("It has no edge, so its position is unknown: export the model again.")
_NOT_STRAIGHT = Text("It is curved or kinked: divide it into straight members.")

_EDGES = frozenset({"IfcEdge", "IfcEdgeCurve", "IfcOrientedEdge", "IfcSubedge"})
_FACES = frozenset({"IfcFace", "IfcFaceSurface", "IfcAdvancedFace"})
_POLYLINES = frozenset({"IfcPolyline", "IfcIndexedPolyCurve"})
_POINTS = frozenset({"IfcVertexPoint", "IfcCartesianPoint"})
_FARTHEST = 1e11  # mm: beyond any map projection


class CoordinateSystem(NamedTuple):
    """The matrix is for composing systems, the tuples for single points."""

    matrix: Floats
    origin: Vector
    axes: Axes


class Face(NamedTuple):
    outline: tuple[Vector, ...]
    holes: tuple[tuple[Vector, ...], ...]
    axes: Axes | None  # of its plane, where it names one


class Topology:
    def __init__(self, catalogue: Catalogue) -> None:
        self._placements = catalogue.placements
        self._units = catalogue.units
        self._systems = {0: CoordinateSystem(IDENTITY, ZERO, WORLD)}
        self._vertices: dict[int, Vector] = {}

    def system(self, product: Entity, model: AnalysisModel) -> CoordinateSystem:
        placement = optional(product, "ObjectPlacement")
        placement = model.placement if placement is None else placement
        number = 0 if placement is None else placement.id()
        if number not in self._systems:
            self._systems[number] = _system_of(self._placements.matrix(placement))
        return self._systems[number]

    def condition_axes(self, connection: Entity, model: AnalysisModel) -> Axes:
        """Those in which a connection states its support and its local loads."""
        stated = optional(connection, "ConditionCoordinateSystem")
        if stated is None:
            return model.axes
        return axes_of(self.system(connection, model).matrix @ axis_matrix(stated, 1.0))

    def vertex(self, product: Entity, system: CoordinateSystem) -> Vector | None:
        found = self._items_of_shape(product, system, _POINTS)
        return self.located(*found[0]) if found else None

    def edge(self, product: Entity, system: CoordinateSystem) -> tuple[Vector, Vector] | None:
        """The ends of a straight edge, else of a straight polyline."""
        found = self._items_of_shape(product, system, _EDGES) or self._items_of_shape(product, system, _POLYLINES)
        if not found:
            return None
        points = [corner for edge, of_edge in found for corner in self._points_along(edge, of_edge)]
        if len(points) > 2:
            chord = line_between(points[0], points[-1], WORLD)
            if any(chord.distance_to(corner) > TOUCHING for corner in points):
                raise Unreadable(_NOT_STRAIGHT)
        return points[0], points[-1]

    def face(self, product: Entity, system: CoordinateSystem) -> Face | None:
        found = self._items_of_shape(product, system, _FACES)
        if not found:
            return None
        if len(found) > 1:
            raise Unreadable(Text("It has several faces: divide it into plane surfaces."))
        face, system = found[0]
        loops = [self._loop(bound.Bound, system) for bound in face.Bounds]
        loops.sort(key=lambda loop: float(np.linalg.norm(area_vector(loop))), reverse=True)
        return Face(loops[0], tuple(loops[1:]), self._plane_axes(face, system))

    def located(self, item: Entity, system: CoordinateSystem) -> Vector:
        """Of an IfcVertexPoint or an IfcCartesianPoint."""
        number = item.id()
        if number not in self._vertices:
            cartesian = item.get_argument(0) if item.is_a() == "IfcVertexPoint" else item
            self._vertices[number] = point(cartesian, self._units.length)
        return _in_world(self._vertices[number], system)

    def _items_of_shape(
        self, product: Entity, system: CoordinateSystem, classes: frozenset[str]
    ) -> list[tuple[Entity, CoordinateSystem]]:
        """The items of those classes in the first representation that has any."""
        shape = optional(product, "Representation")
        for representation in () if shape is None else optional(shape, "Representations"):
            if found := list(self._items_of_representation(representation, system, classes)):
                return found
        return []

    def _items_of_representation(
        self, representation: Entity, system: CoordinateSystem, classes: frozenset[str]
    ) -> Iterator[tuple[Entity, CoordinateSystem]]:
        for item in optional(representation, "Items"):
            ifc_class = item.is_a()
            if ifc_class in classes:
                yield item, system
            elif ifc_class == "IfcMappedItem":
                inner = _system_of(system.matrix @ mapped_matrix(item, self._units.length))
                yield from self._items_of_representation(item.MappingSource.MappedRepresentation, inner, classes)

    def _points_along(self, edge: Entity, system: CoordinateSystem) -> list[Vector]:
        """The points of an edge from its start to its end."""
        ifc_class = edge.is_a()
        if ifc_class == "IfcOrientedEdge":
            return self._points_along(edge.EdgeElement, system)[:: 1 if edge.Orientation else -1]
        if ifc_class in _POLYLINES:
            return self._curve_points(edge, system)
        start, end = self.located(edge.get_argument(0), system), self.located(edge.get_argument(1), system)
        curve = edge.EdgeGeometry if ifc_class == "IfcEdgeCurve" else None
        if curve is None or (optional(curve, "BasisCurve") or curve).is_a("IfcLine"):
            return [start, end]
        if curve.is_a("IfcConic"):
            raise Unreadable(_NOT_STRAIGHT)
        return [start, *self._curve_points(curve, system)[1:-1][:: 1 if edge.SameSense else -1], end]

    def _curve_points(self, curve: Entity, system: CoordinateSystem) -> list[Vector]:
        return [_in_world((x, y, z), system) for x, y, z in curve_points(curve, self._units).tolist()]

    def _loop(self, loop: Entity, system: CoordinateSystem) -> tuple[Vector, ...]:
        if loop.is_a("IfcPolyLoop"):
            return tuple(self.located(corner, system) for corner in loop.Polygon)
        sides = [self._points_along(edge, system) for edge in loop.EdgeList]
        # Exporters get the sense of edges wrong, so each is turned to follow the one before it.
        if sides[0][-1] not in (sides[1][0], sides[1][-1]) and sides[0][0] in (sides[1][0], sides[1][-1]):
            sides[0].reverse()
        for before, side in pairwise(sides):
            if side[-1] == before[-1]:
                side.reverse()
        return tuple(corner for side in sides for corner in side[:-1])

    def _plane_axes(self, face: Entity, system: CoordinateSystem) -> Axes | None:
        surface = optional(face, "FaceSurface")
        if surface is None or not surface.is_a("IfcPlane"):
            return None
        x, y, z = axes_of(system.matrix @ axis_matrix(surface.Position, 1.0))
        return (x, scaled(y, -1), scaled(z, -1)) if face.SameSense is False else (x, y, z)


def _system_of(matrix: Floats) -> CoordinateSystem:
    return CoordinateSystem(matrix, as_vector(matrix[:3, 3]), axes_of(matrix))


def _in_world(local: Vector, system: CoordinateSystem) -> Vector:
    (x, y, z), origin = to_world(system.axes, local), system.origin
    x, y, z = x + origin[0], y + origin[1], z + origin[2]
    if not abs(x) + abs(y) + abs(z) < _FARTHEST:
        raise Unreadable(Text("Its coordinates are out of all proportion: correct them in the model."))
    return x, y, z
