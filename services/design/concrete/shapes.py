"""The centre lines of bent bars, in a member's axes."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from services.concrete.anchorage import least_mandrel
from services.concrete.section import Sense, bar_area
from services.model.arrays import Floats
from services.model.reinforcement import Bar
from services.model.sections import Section

_STEEL_DENSITY = 7.85e-6  # kg/mm³
_CHORD_ANGLE = math.radians(30)
_HOOK_ANGLE = math.radians(135)
_HOOK_TAIL = 10  # diameters; NTC 7.4.6.2.1, and more than EN 1992-1-1 8.5 asks
_HELD_WITHIN = 150.0  # mm from a bar in the corner of a tie, EN 1992-1-1 9.5.3(6)


def bar_mass(diameter: float, length: float) -> float:
    return float(bar_area(diameter)) * length * _STEEL_DENSITY


def bend_radius(diameter: float) -> float:
    """Of the centre line."""
    return (least_mandrel(diameter) + diameter) / 2


def path_length(points: Floats) -> float:
    return float(np.linalg.norm(np.diff(points, axis=0), axis=1).sum())


def main_bar(bar: Bar, legs_towards: Sense) -> Floats:
    """A leg counts as the length of bar beyond the tip, had it stayed straight."""
    start = _bar_end(tip=bar.start, leg=bar.start_leg, diameter=bar.diameter, outward=-1)[::-1]
    end = _bar_end(tip=bar.end, leg=bar.end_leg, diameter=bar.diameter, outward=1)
    along, across = np.vstack([start, end]).T
    return np.array([along, bar.y + across * legs_towards.y, bar.z + across * legs_towards.z]).T


def hoop(section: Section, up: Sense, *, cover: float, diameter: float) -> Floats:
    """[points, y and z] of a closed stirrup around the web, with two hooks in a top corner. Empty if none fits."""
    radius = bend_radius(diameter)
    centres = _web_outline(section, up).buffer(-(cover + diameter / 2 + radius), join_style="mitre").simplify(0.01)
    if centres.is_empty:
        return np.empty((0, 2))
    corners = np.array(shapely.orient_polygons(centres).exterior.coords[:-1])
    hooked = int((up.along(*corners.T) + 1e-3 * up.across(*corners.T)).argmax())
    corners = np.roll(corners, -hooked, axis=0)
    sides = np.roll(corners, -1, axis=0) - corners
    normals = np.unwrap(np.arctan2(-sides[:, 0], sides[:, 1]))
    turns = [normals[0] - _HOOK_ANGLE, *normals, normals[-1] + _HOOK_ANGLE]
    arcs = [_arc(centre, radius, *turn) for centre, turn in zip([*corners, corners[0]], pairwise(turns), strict=True)]
    return _with_tails(np.vstack(arcs), turns, min(_HOOK_TAIL * diameter, float(np.ptp(corners, axis=0).min())))


def link(start: Floats, end: Floats, diameter: float) -> Floats:
    """[points, y and z] of one leg with a hook at each end, whose bends reach as far as those two points."""
    radius, length = bend_radius(diameter), math.dist(start, end)
    along = (end - start) / length
    normal = math.atan2(-along[0], along[1])
    turns = [normal - _HOOK_ANGLE, normal, normal + _HOOK_ANGLE]
    arcs = [_arc(start + radius * along, radius, *turns[:2]), _arc(end - radius * along, radius, *turns[1:])]
    return _with_tails(np.vstack(arcs), turns, min(_HOOK_TAIL * diameter, length / 4))


def held_by_links(places: Sequence[float]) -> list[float]:
    """Of the bars along one side of a column, those that need a link."""
    ordered = sorted({round(place, 1) for place in places})
    held, last = ordered[:1], ordered[-1]
    for place in ordered[1:-1]:
        if min(place - held[-1], last - place) > _HELD_WITHIN:
            held.append(place)
    return held[1:]


def spaced(start: float, end: float, *, spacing: float) -> Iterator[float]:
    """From both ends at exactly that spacing. What is left over is made up in the middle, by one or two closer gaps."""
    whole, rest = divmod(end - start + 1e-6, spacing)
    gaps, middle = [spacing] * int(whole), int(whole) // 2
    if rest >= spacing / 2 or not gaps:
        gaps.insert(middle, rest)
    elif rest > 0.01:
        gaps[middle : middle + 1] = [(spacing + rest) / 2] * 2
    yield from (start + np.cumsum([0.0, *gaps])).tolist()


def _bar_end(*, tip: float, leg: float, diameter: float, outward: int) -> Floats:
    """[points, along and across], towards the end of the bar."""
    if not leg:
        return np.array([(tip, 0.0)])
    radius = bend_radius(diameter)
    arc = _arc(np.array([-radius, radius]), radius, -math.pi / 2, 0.0)
    points = np.vstack([arc, (0.0, 2 * radius + leg - path_length(arc))])
    return np.asarray(points * (outward, 1) + (tip, 0))


def _arc(centre: Floats, radius: float, start: float, end: float) -> Floats:
    """A slight turn is a single point."""
    steps = round((end - start) / _CHORD_ANGLE)
    angles = np.linspace(start, end, steps + 1) if steps else np.array([(start + end) / 2])
    return np.asarray(centre + radius * np.array([np.cos(angles), np.sin(angles)]).T)


def _with_tails(points: Floats, turns: Sequence[float], tail: float) -> Floats:
    first, last = (tail * np.array([-math.sin(angle), math.cos(angle)]) for angle in (turns[0], turns[-1]))
    return np.vstack([points[0] - first, points, points[-1] + last])


def _web_outline(section: Section, up: Sense) -> shapely.Polygon:
    """The outline if it is convex, else the part of it that is as wide as the web."""
    whole = shapely.Polygon(section.outline).buffer(0)
    if whole.area > 0.99 * whole.convex_hull.area:
        return whole.convex_hull
    left, low, right, high = whole.bounds
    if up.z:
        left, _, right, _ = (whole & shapely.box(left, (low + high) / 2 - 1, right, (low + high) / 2)).bounds
    else:
        _, low, _, high = (whole & shapely.box((left + right) / 2 - 1, low, (left + right) / 2, high)).bounds
    return (whole & shapely.box(left, low, right, high)).convex_hull
