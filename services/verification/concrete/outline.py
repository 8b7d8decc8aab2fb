"""What the checks need to know of a concrete outline, apart from its bars."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import Generic, NamedTuple, TypeVar

import shapely

from services.concrete.detailing import effective_overhang
from services.concrete.section import Sense
from services.model.arrays import Floats
from services.model.sections import Section, Shape

_V = TypeVar("_V", float, Floats)


class OutlineTraits(NamedTuple, Generic[_V]):
    """Torsion is carried by a convex core: the whole outline, or the web of one that is not convex."""

    core_area: _V
    core_perimeter: _V
    core_corners: _V  # Σ tan(θ/2) over its corners; π is on the safe side for any convex shape
    thickest_wall: _V
    corners: _V  # that need a bar in a column
    flange_depth: _V  # of a flange on top; 0 without one
    flange_width: _V
    overhang: _V  # the longer one


@lru_cache(maxsize=4096)
def outline_of(section: Section, up: Sense) -> OutlineTraits[float]:
    whole = _turned(section, up)
    left, low, right, high = whole.bounds
    outer = shapely.Polygon(whole.exterior).simplify(0.5)
    if section.shape is Shape.RECTANGLE:
        return OutlineTraits(whole.area, whole.length, 4.0, min(section.b, section.h) / 2, 4, 0, 0, 0)
    corners = 4 if len(outer.exterior.coords) > 13 else len(outer.convex_hull.exterior.coords) - 1
    if outer.area > 0.99 * outer.convex_hull.area:
        walls = [whole.exterior.distance(hole) for hole in whole.interiors]
        return OutlineTraits(
            outer.area, outer.length, math.pi, min([*walls, 2 * outer.area / outer.length]), corners, 0, 0, 0
        )
    depth, (web_left, web_right, web) = high - low, _web(whole)
    top = whole.intersection(shapely.box(left, high - 1, right, high)).bounds
    overhang, flange = max(web_left - top[0], top[2] - web_right, 0.0), top[2] - top[0]
    beside = whole.difference(shapely.box(web_left, low, web_right, high)) & shapely.box(
        left, (low + high) / 2, right, high
    )
    thickness = beside.area / (flange - (web_right - web_left)) if overhang > 1 else 0.0
    return OutlineTraits(web * depth, 2 * (web + depth), 4.0, min(web, depth) / 2, 4, thickness, flange, overhang)


@lru_cache(maxsize=4096)
def with_effective_flange(section: Section, up: Sense, sagging_length: float) -> Section:
    """The outline without what shear lag leaves idle, 5.3.2.1. It keeps the centroid of the whole as its origin."""
    overhang = outline_of(section, up).overhang
    kept = effective_overhang(overhang=overhang, sagging_length=sagging_length)
    if kept >= overhang - 1:
        return section
    whole = _turned(section, up)
    left, right, _ = _web(whole)
    cut = whole & shapely.box(left - kept, whole.bounds[1], right + kept, whole.bounds[3])
    ring = shapely.geometry.polygon.orient(max(shapely.get_parts(cut), key=lambda part: part.area)).exterior
    return replace(section, outline=tuple((up.z * y + up.y * z, up.z * z - up.y * y) for y, z in ring.coords[:-1]))


def _turned(section: Section, up: Sense) -> shapely.Polygon:
    outline, *holes = (
        [(float(up.across(y, z)), float(up.along(y, z))) for y, z in ring] for ring in (section.outline, *section.holes)
    )
    return max(shapely.get_parts(shapely.Polygon(outline, holes).buffer(0)), key=lambda part: part.area)


def _web(whole: shapely.Polygon) -> tuple[float, float, float]:
    """Its two sides and the width of its thickest part, at two fifths of the depth."""
    left, low, right, high = whole.bounds
    level = low + 0.4 * (high - low)
    cut = whole & shapely.LineString([(left - 1, level), (right + 1, level)])
    return cut.bounds[0], cut.bounds[2], max(part.length for part in shapely.get_parts(cut))
