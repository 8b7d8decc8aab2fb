"""The outlines of IFC's parametric profiles, about the centre of their bounding box and in the file's unit."""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from ifc_adapters.entities import Entity, optional
from services.model.sections import Shape, circle_ring

Points: TypeAlias = list[tuple[float, float]]

_FILLET_CHORDS = 4


class ParametricOutline(NamedTuple):
    shape: Shape
    outer: Points
    holes: tuple[Points, ...] = ()


def parametric_outline(profile: Entity) -> ParametricOutline | None:
    build = _BUILDERS.get(profile.is_a())
    return build(profile) if build else None


def _box(width: float, depth: float) -> Points:
    return [(-width / 2, -depth / 2), (width / 2, -depth / 2), (width / 2, depth / 2), (-width / 2, depth / 2)]


def _fillet(x: float, y: float, radius: float | None, *, towards: int) -> Points:
    """The corner between a web at its left and a flange below (+1) or above (−1), in counter-clockwise order."""
    if not radius:
        return [(x, y)]
    angles = (math.pi / 2 * step / _FILLET_CHORDS for step in range(_FILLET_CHORDS + 1))
    arc = [(x + radius * (1 - math.sin(angle)), y + towards * radius * (1 - math.cos(angle))) for angle in angles]
    return arc[::towards]


def _with_left_half(right: Points) -> Points:
    return right + [(-x, y) for x, y in reversed(right)]


def _rectangle(profile: Entity) -> ParametricOutline:
    return ParametricOutline(Shape.RECTANGLE, _box(profile.XDim, profile.YDim))


def _rounded_rectangle(profile: Entity) -> ParametricOutline:
    x, y, radius = profile.XDim / 2, profile.YDim / 2, profile.RoundingRadius
    left = _fillet(-x, y, radius, towards=-1)[::-1] + _fillet(-x, -y, radius, towards=1)[::-1]
    return ParametricOutline(Shape.POLYGON, _with_left_half(left))


def _hollow_rectangle(profile: Entity) -> ParametricOutline:
    walls = 2 * profile.WallThickness
    return ParametricOutline(
        Shape.HOLLOW, _box(profile.XDim, profile.YDim), (_box(profile.XDim - walls, profile.YDim - walls),)
    )


def _circle(profile: Entity) -> ParametricOutline:
    return ParametricOutline(Shape.CIRCLE, list(circle_ring(2 * profile.Radius)))


def _tube(profile: Entity) -> ParametricOutline:
    bore = list(circle_ring(2 * (profile.Radius - profile.WallThickness)))
    return ParametricOutline(Shape.HOLLOW, list(circle_ring(2 * profile.Radius)), (bore,))


def _ellipse(profile: Entity) -> ParametricOutline:
    return ParametricOutline(
        Shape.POLYGON, [(x * profile.SemiAxis1, y * profile.SemiAxis2) for x, y in circle_ring(2.0)]
    )


def _trapezium(profile: Entity) -> ParametricOutline:
    half, y = profile.BottomXDim / 2, profile.YDim / 2
    left = profile.TopXOffset - half
    return ParametricOutline(Shape.POLYGON, [(-half, -y), (half, -y), (left + profile.TopXDim, y), (left, y)])


def _i_shape(profile: Entity) -> ParametricOutline:
    """Symmetric or not: the asymmetric class names its bottom flange differently in each schema."""
    low_width = optional(profile, "OverallWidth") or profile.BottomFlangeWidth
    low_flange = optional(profile, "FlangeThickness") or profile.BottomFlangeThickness
    low_radius = optional(profile, "FilletRadius") or optional(profile, "BottomFlangeFilletRadius")
    top_width = optional(profile, "TopFlangeWidth") or low_width
    top_flange = optional(profile, "TopFlangeThickness") or low_flange
    top_radius = optional(profile, "TopFlangeFilletRadius") or low_radius
    y, web = profile.OverallDepth / 2, profile.WebThickness / 2
    right = [(low_width / 2, -y), (low_width / 2, low_flange - y), *_fillet(web, low_flange - y, low_radius, towards=1)]
    right += [
        *_fillet(web, y - top_flange, top_radius, towards=-1),
        (top_width / 2, y - top_flange),
        (top_width / 2, y),
    ]
    return ParametricOutline(Shape.I_SHAPE, _with_left_half(right))


def _t_shape(profile: Entity) -> ParametricOutline:
    x, y, web = profile.FlangeWidth / 2, profile.Depth / 2, profile.WebThickness / 2
    under = y - profile.FlangeThickness
    right = [(web, -y), *_fillet(web, under, profile.FilletRadius, towards=-1), (x, under), (x, y)]
    return ParametricOutline(Shape.T_SHAPE, _with_left_half(right))


def _l_shape(profile: Entity) -> ParametricOutline:
    x, y, leg = (profile.Width or profile.Depth) / 2, profile.Depth / 2, profile.Thickness
    corner = _fillet(leg - x, leg - y, profile.FilletRadius, towards=1)
    return ParametricOutline(Shape.L_SHAPE, [(-x, -y), (x, -y), (x, leg - y), *corner, (leg - x, y), (-x, y)])


def _u_shape(profile: Entity) -> ParametricOutline:
    x, y = profile.FlangeWidth / 2, profile.Depth / 2
    inner = profile.FlangeThickness - y
    corner = _fillet(profile.WebThickness - x, inner, profile.FilletRadius, towards=1)
    lower = [(-x, -y), (x, -y), (x, inner), *corner]
    return ParametricOutline(Shape.U_SHAPE, lower + [(a, -b) for a, b in reversed(lower)])


def _c_shape(profile: Entity) -> ParametricOutline:
    x, y, wall, lip = profile.Width / 2, profile.Depth / 2, profile.WallThickness, profile.Girth
    lower = [(-x, -y), (x, -y), (x, lip - y), (x - wall, lip - y), (x - wall, wall - y), (wall - x, wall - y)]
    return ParametricOutline(Shape.U_SHAPE, lower + [(a, -b) for a, b in reversed(lower)])


def _z_shape(profile: Entity) -> ParametricOutline:
    web, y = profile.WebThickness / 2, profile.Depth / 2
    tip, inner = profile.FlangeWidth - web, profile.FlangeThickness - y
    lower = [(-web, -y), (tip, -y), (tip, inner), (web, inner)]
    return ParametricOutline(Shape.POLYGON, lower + [(-a, -b) for a, b in lower])


_BUILDERS: dict[str, Callable[[Entity], ParametricOutline]] = {
    "IfcRectangleProfileDef": _rectangle,
    "IfcRoundedRectangleProfileDef": _rounded_rectangle,
    "IfcRectangleHollowProfileDef": _hollow_rectangle,
    "IfcCircleProfileDef": _circle,
    "IfcCircleHollowProfileDef": _tube,
    "IfcEllipseProfileDef": _ellipse,
    "IfcTrapeziumProfileDef": _trapezium,
    "IfcIShapeProfileDef": _i_shape,
    "IfcAsymmetricIShapeProfileDef": _i_shape,
    "IfcTShapeProfileDef": _t_shape,
    "IfcLShapeProfileDef": _l_shape,
    "IfcUShapeProfileDef": _u_shape,
    "IfcCShapeProfileDef": _c_shape,
    "IfcZShapeProfileDef": _z_shape,
}
