"""What the checks need to know of a concrete outline, apart from its bars."""

import math
from dataclasses import replace
from functools import lru_cache
from itertools import product
from typing import Generic, NamedTuple, TypeVar

import numpy as np
import shapely

from services.concrete.detailing import effective_overhang
from services.concrete.section import Sense
from services.model.arrays import Floats
from services.model.intervals import Interval, within
from services.model.sections import Section, Shape

_V = TypeVar("_V", float, Floats)

_CONVEX = 0.99  # of the area of the convex hull
_MOST_CORNERS = 12  # an outline with more is round
_WEB_LEVEL = 0.4  # of the depth, from the bottom: where a flanged section has its web
_THICK_FLANGE = 0.3  # of the depth: a bottom flange that reaches higher counts as web
_HAIR = 1e-9  # of the depth


class OutlineTraits(NamedTuple, Generic[_V]):
    """Torsion is carried by a convex core: the whole outline, or a rectangle within one that is not convex."""

    core_area: _V
    core_perimeter: _V
    core_corners: _V  # Σ tan(θ/2) over its corners; π is on the safe side for any convex shape
    thickest_wall: _V
    thinnest: _V  # of the core's two sizes, or of the walls around a hole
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
    if section.shape is Shape.RECTANGLE:
        return _with_rectangular_core(section.b, section.h, _Flange())
    if _is_concave(whole):
        return _with_rectangular_core(*_web_rectangle(whole), _top_flange(whole))
    outer = _without_holes(whole)
    is_round = len(outer.exterior.coords) - 1 > _MOST_CORNERS
    walls = [whole.exterior.distance(hole) for hole in whole.interiors]
    return OutlineTraits(
        core_area=outer.area,
        core_perimeter=outer.length,
        core_corners=math.pi,
        thickest_wall=min([*walls, 2 * outer.area / outer.length]),
        thinnest=min([*walls, section.b, section.h]),
        corners=4 if is_round else len(outer.convex_hull.exterior.coords) - 1,
        flange_depth=0,
        flange_width=0,
        overhang=0,
    )


@lru_cache(maxsize=4096)
def with_effective_flange(section: Section, up: Sense, *, top_length: float, bottom_length: float) -> Section:
    """The outline without what shear lag leaves idle, 5.3.2.1, for the l_0 of the flange on each face.

    It keeps the centroid of the whole as its origin, and is the very same section where nothing is idle.
    """
    if not _is_concave(whole := _upright(section, up)):
        return section
    left, low, right, high = whole.bounds
    web_left, _, web_right, _ = (_cut_at(whole, _WEB_LEVEL) | _cut_at(whole, _THICK_FLANGE)).bounds
    cut, middle = whole, (low + high) / 2
    for length, (below, above) in ((top_length, (middle, high)), (bottom_length, (low, middle))):
        half_left, _, half_right, _ = (whole & shapely.box(left, below, right, above)).bounds
        overhang = max(web_left - half_left, half_right - web_right)
        kept = effective_overhang(overhang=overhang, sagging_length=length)
        if kept < overhang - 1:
            cut -= shapely.box(left - 1, below, web_left - kept, above)
            cut -= shapely.box(web_right + kept, below, right + 1, above)
    if cut is whole:
        return section
    ring = shapely.geometry.polygon.orient(max(shapely.get_parts(cut), key=lambda part: part.area)).exterior
    return replace(section, outline=tuple(up.turn_back(y, z) for y, z in ring.coords[:-1]))


def _with_rectangular_core(b: float, h: float, flange: _Flange) -> OutlineTraits[float]:
    return OutlineTraits(
        core_area=b * h,
        core_perimeter=2 * (b + h),
        core_corners=4.0,
        thickest_wall=min(b, h) / 2,
        thinnest=min(b, h),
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


def _without_holes(whole: shapely.Polygon) -> shapely.Polygon:
    return shapely.Polygon(whole.exterior).simplify(0.5)


def _is_concave(whole: shapely.Polygon) -> bool:
    outer = _without_holes(whole)
    return bool(outer.area <= _CONVEX * outer.convex_hull.area)


def _cut_at(whole: shapely.Polygon, share: float) -> shapely.Geometry:
    """Across the section, at that share of its depth from the bottom."""
    left, low, right, high = whole.bounds
    level = low + share * (high - low)
    return whole & shapely.LineString([(left - 1, level), (right + 1, level)])


def _web_rectangle(whole: shapely.Polygon) -> tuple[float, float]:
    """b and h of the rectangle within the thickest web that resists most torsion."""
    _, low, _, high = whole.bounds
    corners = (shapely.get_coordinates(whole)[:, 1] - low) / (high - low)
    shares = np.unique(np.clip([*(corners - _HAIR), *(corners + _HAIR), *np.linspace(0, 1, 11)], _HAIR, 1 - _HAIR))
    upwards = _web_reach(whole, shares[shares > _WEB_LEVEL].tolist())
    downwards = _web_reach(whole, shares[shares < _WEB_LEVEL][::-1].tolist())
    sizes = [
        (min(above[1], below[1]) - max(above[0], below[0]), round((top - bottom) * (high - low), 3))
        for (top, above), (bottom, below) in product(upwards.items(), downwards.items())
    ]
    return max(sizes, key=lambda size: min(size) * abs(size[0] * size[1]))


def _web_reach(whole: shapely.Polygon, shares: list[float]) -> dict[float, Interval]:
    """For each level in turn, the stretch across that is concrete all the way from the web's level."""
    stretch, reach = (-math.inf, math.inf), {}
    for share in [_WEB_LEVEL, *shares]:
        parts = [(part.bounds[0], part.bounds[2]) for part in shapely.get_parts(_cut_at(whole, share))]
        if not (inside := within(parts, stretch)):
            break
        stretch = reach[share] = max(inside, key=lambda part: part[1] - part[0])
    return reach
