"""Vertices, edges and faces of analysis items, in world coordinates. They are found by class, as their labels vary."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ifc_adapters.analysis_view.lines import TOUCHING, WORLD, Axes, axes_of, line_between, to_world
from ifc_adapters.analysis_view.models import AnalysisModel
from ifc_adapters.catalogue import Catalogue
from ifc_adapters.curves import curve_points
from ifc_adapters.entities import Entity, Unreadable, optional
from ifc_adapters.placements import IDENTITY, axis_matrix, mapped_matrix, point
from services.model.arrays import Floats
from services.model.text import Text
from services.model.vectors import ZERO, Vector, scaled

_EDGES = frozenset({"IfcEdge", "IfcEdgeCurve", "IfcOrientedEdge", "IfcSubedge"})
_FACES = frozenset({"IfcFace", "IfcFaceSurface", "IfcAdvancedFace"})
_POLYLINES = frozenset({"IfcPolyline", "IfcIndexedPolyCurve"})
_POINTS = frozenset({"IfcVertexPoint", "IfcCartesianPoint"})
_FARTHEST = 1e11  # mm: beyond any map projection


class Place(NamedTuple):
    """A coordinate system. The matrix is for composing systems, the tuples for single points."""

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
        self._places = {0: Place(IDENTITY, ZERO, WORLD)}
        self._vertices: dict[int, Vector] = {}

    def place(self, product: Entity, model: AnalysisModel) -> Place:
        placement = optional(product, "ObjectPlacement")
        placement = model.placement if placement is None else placement
        number = 0 if placement is None else placement.id()
        if number not in self._places:
            self._places[number] = _place(self._placements.matrix(placement))
        return self._places[number]

    def vertex(self, product: Entity, place: Place) -> Vector | None:
        found = self._find(product, place, _POINTS)
        return self.located(*found[0]) if found else None

    def edge(self, product: Entity, place: Place) -> tuple[Vector, Vector] | None:
        """The ends of a straight edge, else of a straight polyline."""
        found = self._find(product, place, _EDGES) or self._find(product, place, _POLYLINES)
        if not found:
            return None
        points = [each for item, own in found for each in self._along(item, own)]
        if len(points) > 2:
            chord = line_between(points[0], points[-1], WORLD)
            if any(chord.nearest(each)[1] > TOUCHING for each in points):
                raise Unreadable(Text("It is curved or kinked: divide it into straight members."))
        return points[0], points[-1]

    def face(self, product: Entity, place: Place) -> Face | None:
        found = self._find(product, place, _FACES)
        if not found:
            return None
        if len(found) > 1:
            raise Unreadable(Text("It has several faces: divide it into plane surfaces."))
        face, place = found[0]
        loops = [self._loop(bound.Bound, place) for bound in face.Bounds]
        loops.sort(key=lambda loop: float(np.linalg.norm(area_vector(loop))), reverse=True)
        return Face(loops[0], tuple(loops[1:]), self._plane_axes(face, place))

    def located(self, item: Entity, place: Place) -> Vector:
        """Of an IfcVertexPoint or an IfcCartesianPoint."""
        number = item.id()
        if number not in self._vertices:
            cartesian = item.get_argument(0) if item.is_a() == "IfcVertexPoint" else item
            self._vertices[number] = point(cartesian, self._units.length)
        return _in_world(self._vertices[number], place)

    def _find(self, product: Entity, place: Place, classes: frozenset[str]) -> list[tuple[Entity, Place]]:
        """The items of those classes in the first representation that has any."""
        shape = optional(product, "Representation")
        for representation in () if shape is None else optional(shape, "Representations"):
            if found := list(self._items(representation, place, classes)):
                return found
        return []

    def _items(self, representation: Entity, place: Place, classes: frozenset[str]) -> Iterator[tuple[Entity, Place]]:
        for item in optional(representation, "Items"):
            ifc_class = item.is_a()
            if ifc_class in classes:
                yield item, place
            elif ifc_class == "IfcMappedItem":
                inner = _place(place.matrix @ mapped_matrix(item, self._units.length))
                yield from self._items(item.MappingSource.MappedRepresentation, inner, classes)

    def _along(self, edge: Entity, place: Place) -> list[Vector]:
        """The points of an edge from its start to its end."""
        ifc_class = edge.is_a()
        if ifc_class == "IfcOrientedEdge":
            return self._along(edge.EdgeElement, place)[:: 1 if edge.Orientation else -1]
        if ifc_class in _POLYLINES:
            return self._curve(edge, place)
        start, end = self.located(edge.get_argument(0), place), self.located(edge.get_argument(1), place)
        curve = edge.EdgeGeometry if ifc_class == "IfcEdgeCurve" else None
        if curve is None or (optional(curve, "BasisCurve") or curve).is_a("IfcLine"):
            return [start, end]
        if curve.is_a("IfcConic"):
            raise Unreadable(Text("It is curved or kinked: divide it into straight members."))
        return [start, *self._curve(curve, place)[1:-1][:: 1 if edge.SameSense else -1], end]

    def _curve(self, curve: Entity, place: Place) -> list[Vector]:
        return [_in_world((x, y, z), place) for x, y, z in curve_points(curve, self._units).tolist()]

    def _loop(self, loop: Entity, place: Place) -> tuple[Vector, ...]:
        if loop.is_a("IfcPolyLoop"):
            return tuple(self.located(corner, place) for corner in loop.Polygon)
        sides = [self._along(edge, place) for edge in loop.EdgeList]
        # Exporters get the sense of edges wrong, so each is turned to follow the one before it.
        if sides[0][-1] not in (sides[1][0], sides[1][-1]) and sides[0][0] in (sides[1][0], sides[1][-1]):
            sides[0].reverse()
        for before, side in pairwise(sides):
            if side[-1] == before[-1]:
                side.reverse()
        return tuple(corner for side in sides for corner in side[:-1])

    def _plane_axes(self, face: Entity, place: Place) -> Axes | None:
        surface = optional(face, "FaceSurface")
        if surface is None or not surface.is_a("IfcPlane"):
            return None
        x, y, z = axes_of(place.matrix @ axis_matrix(surface.Position, 1.0))
        return (x, scaled(y, -1), scaled(z, -1)) if face.SameSense is False else (x, y, z)


def area_vector(loop: tuple[Vector, ...]) -> Floats:
    """Normal to a plane loop, and as long as its area is large."""
    corners = np.array(loop) - loop[0]
    total: Floats = np.cross(corners, np.roll(corners, -1, axis=0)).sum(axis=0) / 2
    return total


def _place(matrix: Floats) -> Place:
    x, y, z = matrix[:3, 3].tolist()
    return Place(matrix, (x, y, z), axes_of(matrix))


def _in_world(local: Vector, place: Place) -> Vector:
    (x, y, z), origin = to_world(place.axes, local), place.origin
    x, y, z = x + origin[0], y + origin[1], z + origin[2]
    if not abs(x) + abs(y) + abs(z) < _FARTHEST:
        raise Unreadable(Text("Its coordinates are out of all proportion: correct them in the model."))
    return x, y, z
