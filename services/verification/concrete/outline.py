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

_CONVEX = 0.99  # of the area of the convex hull
_MOST_CORNERS = 12  # an outline with more is round
_WEB_LEVEL = 0.4  # of the depth, from the bottom: where a flanged section has its web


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


class _Flange(NamedTuple):
    depth: float = 0.0
    width: float = 0.0
    overhang: float = 0.0


@lru_cache(maxsize=4096)
def outline_of(section: Section, up: Sense) -> OutlineTraits[float]:
    whole = _upright(section, up)
    outer = shapely.Polygon(whole.exterior).simplify(0.5)
    if section.shape is Shape.RECTANGLE:
        return _with_rectangular_core(section.b, section.h, _Flange())
    if outer.area <= _CONVEX * outer.convex_hull.area:
        _, low, _, high = whole.bounds
        return _with_rectangular_core(_thickness_at(whole, _WEB_LEVEL), high - low, _top_flange(whole))
    is_round = len(outer.exterior.coords) - 1 > _MOST_CORNERS
    walls = [whole.exterior.distance(hole) for hole in whole.interiors]
    return OutlineTraits(
        core_area=outer.area,
        core_perimeter=outer.length,
        core_corners=math.pi,
        thickest_wall=min([*walls, 2 * outer.area / outer.length]),
        corners=4 if is_round else len(outer.convex_hull.exterior.coords) - 1,
        flange_depth=0,
        flange_width=0,
        overhang=0,
    )


@lru_cache(maxsize=4096)
def with_effective_flange(section: Section, up: Sense, sagging_length: float) -> Section:
    """The outline without what shear lag leaves idle, 5.3.2.1. It keeps the centroid of the whole as its origin."""
    overhang = outline_of(section, up).overhang
    kept = effective_overhang(overhang=overhang, sagging_length=sagging_length)
    if kept >= overhang - 1:
        return section
    whole = _upright(section, up)
    left, _, right, _ = _cut_at(whole, _WEB_LEVEL).bounds
    cut = whole & shapely.box(left - kept, whole.bounds[1], right + kept, whole.bounds[3])
    ring = shapely.geometry.polygon.orient(max(shapely.get_parts(cut), key=lambda part: part.area)).exterior
    return replace(section, outline=tuple(up.turn_back(y, z) for y, z in ring.coords[:-1]))


def _with_rectangular_core(b: float, h: float, flange: _Flange) -> OutlineTraits[float]:
    return OutlineTraits(
        core_area=b * h,
        core_perimeter=2 * (b + h),
        core_corners=4.0,
        thickest_wall=min(b, h) / 2,
        corners=4,
        flange_depth=flange.depth,
        flange_width=flange.width,
        overhang=flange.overhang,
    )


def _top_flange(whole: shapely.Polygon) -> _Flange:
    """Its depth is the mean of what stands out beside the web in the upper half."""
    left, low, right, high = whole.bounds
    web_left, _, web_right, _ = _cut_at(whole, _WEB_LEVEL).bounds
    top_left, _, top_right, _ = (whole & shapely.box(left, high - 1, right, high)).bounds
    width, overhang = top_right - top_left, max(web_left - top_left, top_right - web_right, 0.0)
    beside = (whole - shapely.box(web_left, low, web_right, high)) & shapely.box(left, (low + high) / 2, right, high)
    return _Flange(beside.area / (width - (web_right - web_left)) if overhang > 1 else 0.0, width, overhang)


def _upright(section: Section, up: Sense) -> shapely.Polygon:
    outline, *holes = ([up.turn(y, z) for y, z in ring] for ring in (section.outline, *section.holes))
    return max(shapely.get_parts(shapely.Polygon(outline, holes).buffer(0)), key=lambda part: part.area)


def _cut_at(whole: shapely.Polygon, share: float) -> shapely.Geometry:
    """Across the section, at that share of its depth from the bottom."""
    left, low, right, high = whole.bounds
    level = low + share * (high - low)
    return whole & shapely.LineString([(left - 1, level), (right + 1, level)])


def _thickness_at(whole: shapely.Polygon, share: float) -> float:
    """Of the thickest web there."""
    return float(max(part.length for part in shapely.get_parts(_cut_at(whole, share))))
