"""From IfcProfileDef to a section, and how that section lies in the profile's plane."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike

from ifc_adapters.curves import curve_points
from ifc_adapters.entities import Entity, Unreadable, optional
from ifc_adapters.placements import axis_matrix, operator_matrix
from ifc_adapters.profile_outlines import parametric_outline
from ifc_adapters.units import Units
from services.model.arrays import Floats
from services.model.sections import Section, Shape, circle, polygon, rectangle
from services.model.text import Text

_DIGITS = 3  # of a mm, so that equal sections compare equal whatever the file's unit
_SMALLEST, _LARGEST = 0.1, 1e6  # mm across
_OFF_SHAPE = 2e-3  # share of its area that a rectangle may lack, and of its radius that a circle may be off
_FEWEST_CIRCLE_SIDES = 12
_LEAST_CIRCLE_AREA = 0.95  # share of the circle that a regular polygon with that many sides fills


class PlacedSection(NamedTuple):
    section: Section
    centroid: tuple[float, float] = (0.0, 0.0)  # in the profile's plane
    turn: float = 0.0  # from the plane's x to the section's y, within ±45°

    def rings(self) -> list[Floats]:
        """The outline, then the holes, as [points, 2] in the profile's plane."""
        rings = (self.section.outline, *self.section.holes)
        return [np.array(ring) @ _rotation(self.turn).T + self.centroid for ring in rings]


class _Drawing(NamedTuple):
    """A profile as the file draws it, before it is recognised as a section."""

    shape: Shape
    rings: list[Floats]
    x: Floats  # where the x axis of the innermost definition has come to lie
    upright: bool = True  # its top is still on top

    def moved(self, matrix: Floats) -> "_Drawing":
        linear = matrix[:2, :2]
        rings: list[Floats] = [ring @ linear.T + matrix[:2, 3] for ring in self.rings]
        return _Drawing(self.shape, rings, linear @ self.x, self.upright and linear[1, 1] > abs(linear[0, 1]))


class Profiles:
    def __init__(self, units: Units) -> None:
        self._units = units
        self._known: dict[int, PlacedSection] = {}
        self._by_drawing: dict[
            tuple[Shape, bytes], PlacedSection
        ] = {}  # some exporters repeat the profile on each element

    def of(self, definition: Entity) -> PlacedSection:
        number = definition.id()
        if number not in self._known:
            self._known[number] = self._read(definition)
        return self._known[number]

    def _read(self, definition: Entity) -> PlacedSection:
        if definition.is_a("IfcCompositeProfileDef"):
            return _composite([self.of(part) for part in definition.Profiles])
        drawing = self._drawing(definition)
        key = (drawing.shape, np.concatenate(drawing.rings).tobytes())
        if key not in self._by_drawing:
            shape = Shape.POLYGON if drawing.shape is Shape.T_SHAPE and not drawing.upright else drawing.shape
            turn = _within_45_degrees(math.atan2(drawing.x[1], drawing.x[0]))
            self._by_drawing[key] = profile_of_rings(drawing.rings[0], drawing.rings[1:], shape=shape, turn=turn)
        return self._by_drawing[key]

    def _drawing(self, definition: Entity) -> _Drawing:
        length, x = self._units.length, np.array([1.0, 0.0])
        if outline := parametric_outline(definition):
            rings = [np.array(ring) * length for ring in (outline.outer, *outline.holes)]
            return _Drawing(outline.shape, rings, x).moved(axis_matrix(definition.Position, length))
        if definition.is_a() == "IfcMirroredProfileDef":
            return self._drawing(definition.ParentProfile).moved(np.diag([-1.0, 1.0, 1.0, 1.0]))
        if definition.is_a("IfcDerivedProfileDef"):
            return self._drawing(definition.ParentProfile).moved(operator_matrix(definition.Operator, length))
        if definition.is_a("IfcArbitraryClosedProfileDef"):
            curves = (definition.OuterCurve, *(optional(definition, "InnerCurves") or ()))
            return _Drawing(Shape.POLYGON, [curve_points(curve, self._units)[:, :2] for curve in curves], x)
        if definition.is_a("IfcCenterLineProfileDef"):
            line = shapely.LineString(curve_points(definition.Curve, self._units)[:, :2])
            strip = line.buffer(definition.Thickness * length / 2, cap_style="flat", join_style="mitre")
            return _Drawing(Shape.POLYGON, _rings_of(strip), x)
        raise Unreadable(Text("Its profile, of class {name}, has no outline to read.", name=definition.is_a()))


def profile_of_rings(
    outline: ArrayLike, holes: Sequence[ArrayLike] = (), *, shape: Shape = Shape.POLYGON, turn: float = 0.0
) -> PlacedSection:
    """A rectangle or a circle if the outline is one, however it was drawn; else a polygon of the given shape."""
    area = shapely.Polygon(outline, holes)
    left, low, right, high = area.bounds
    if not (area.is_valid and area.area > 0 and _SMALLEST <= max(right - left, high - low) <= _LARGEST):
        raise Unreadable(Text("Its profile has no area, or crosses itself: correct it in the model."))
    centroid = (area.centroid.x, area.centroid.y)
    rings = [ring - centroid for ring in _rings_of(area)]
    if not holes and (solid := _as_rectangle(rings[0], area.area) or _as_circle(rings[0], area.area)):
        return solid._replace(centroid=centroid)
    outer, *inner = ([(y, z) for y, z in (ring @ _rotation(turn)).round(_DIGITS).tolist()] for ring in rings)
    if shape in (Shape.RECTANGLE, Shape.CIRCLE, Shape.POLYGON):
        shape = Shape.HOLLOW if holes else Shape.POLYGON
    return PlacedSection(polygon(outer, inner, shape=shape), centroid, turn)


def _as_rectangle(ring: Floats, area: float) -> PlacedSection | None:
    sides = np.roll(ring, -1, axis=0) - ring
    x, y = sides[np.hypot(*sides.T).argmax()]
    turn = _within_45_degrees(math.atan2(y, x))
    b, h = np.ptp(ring @ _rotation(turn), axis=0).tolist()
    if area < (1 - _OFF_SHAPE) * b * h:
        return None
    return PlacedSection(rectangle(round(b, _DIGITS), round(h, _DIGITS)), turn=turn)


def _as_circle(ring: Floats, area: float) -> PlacedSection | None:
    radii = np.hypot(*ring.T)
    radius = float(radii.mean())
    is_round = len(ring) >= _FEWEST_CIRCLE_SIDES and np.ptp(radii) <= _OFF_SHAPE * radius
    if not is_round or area < _LEAST_CIRCLE_AREA * math.pi * radius**2:
        return None
    return PlacedSection(circle(round(2 * radius, _DIGITS)))


def _composite(parts: list[PlacedSection]) -> PlacedSection:
    """Equal solid pieces side by side stay pieces, even where they touch. Other parts must make up one area."""
    first = parts[0]
    centroids = np.array([part.centroid for part in parts])
    level = np.ptp((centroids @ _rotation(first.turn))[:, 1]) < _SMALLEST
    alike = all((part.section, part.turn) == (first.section, first.turn) for part in parts)
    b, h, shape = first.section.b, first.section.h, first.section.shape
    if alike and level and shape in (Shape.RECTANGLE, Shape.CIRCLE):
        section = rectangle(b, h, len(parts)) if shape is Shape.RECTANGLE else circle(b, len(parts))
        x, y = centroids.mean(axis=0).tolist()
        return PlacedSection(section, (x, y), first.turn)
    areas = [shapely.Polygon(rings[0], rings[1:]) for rings in (part.rings() for part in parts)]
    whole = shapely.union_all(areas, grid_size=10**-_DIGITS)
    if whole.geom_type != "Polygon":
        raise Unreadable(Text("Its profile is made of unlike parts that do not touch: model each as a member."))
    outer, *holes = _rings_of(whole)
    # Parts that only touch do not act as one solid rectangle, so the shape stays a polygon.
    rings = [[(y, z) for y, z in ring.tolist()] for ring in (outer, *holes)]
    return PlacedSection(polygon(rings[0], rings[1:]), (whole.centroid.x, whole.centroid.y))


def _rings_of(area: shapely.Polygon) -> list[Floats]:
    return [np.array(ring.coords)[:-1] for ring in (area.exterior, *area.interiors)]


def _within_45_degrees(angle: float) -> float:
    turn = math.remainder(angle, math.pi / 2)
    return turn if abs(turn) > 1e-7 else 0.0


def _rotation(angle: float) -> Floats:
    cos, sin = math.cos(angle), math.sin(angle)
    return np.array([[cos, -sin], [sin, cos]])
