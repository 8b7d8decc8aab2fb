"""Where the bars that a brief describes lie in a section. The section stands with its top at +z."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

import shapely

from services.brief.concrete import Face
from services.model.figures import Point
from services.model.grouping import grouped_by
from services.model.intervals import Interval
from services.model.sections import Section, Shape

_HAIR = 1e-6  # mm: keeps a level just inside an outline


class BarSet(NamedTuple):
    """Bars that start and end together."""

    diameters: tuple[float, ...]  # thickest first
    face: Face
    layer: int = 1
    axis: float = 0.0  # from the face; 0 leaves it to the cover and the layer
    start: float = 0.0
    end: float = math.inf


class Clearances(NamedTuple):
    face: float  # to the surface of the bars: the cover and the stirrup
    between: float  # the least that the aggregate allows


class _SharedRow(NamedTuple):
    places: int
    slots: list[list[float]]  # the places of each set, counted across the row
    thickest: float


def in_layers(
    section: Section, clear: Clearances, face: Face, layers: Sequence[Sequence[tuple[float, ...]]]
) -> list[BarSet]:
    """Each layer is a sum of terms. A term that finds no room beside the heavier ones goes one layer inwards."""
    rows: list[tuple[float, ...]] = []
    for terms in layers:
        first, *others = sorted(terms, key=lambda term: -len(term) * term[0] ** 2)
        rows.append(first)
        for term in others:
            together = tuple(sorted(rows[-1] + term, reverse=True))
            _, stretches = _row(section, clear.face + together[0] / 2, face, 0.0)
            room = sum(end - start for start, end in stretches)
            if section.shape is Shape.CIRCLE or room >= (len(together) - 1) * _pitch(together[0], clear) - _HAIR:
                rows[-1] = together
            else:
                rows.append(term)
    return [BarSet(diameters, face, layer) for layer, diameters in enumerate(rows, start=1)]


def place(section: Section, clear: Clearances, sets: Sequence[BarSet]) -> list[list[tuple[float, Point]]]:
    """The diameter and the centre of each set's bars. Bars that do not fit crowd together; the checks tell."""
    by_start = sorted(range(len(sets)), key=lambda index: (max(sets[index].start, 0), -sets[index].end))
    by_level = grouped_by(by_start, lambda index: (sets[index].face, sets[index].layer, sets[index].axis))
    rows = [(indices, _shared_row([sets[index] for index in indices])) for indices in by_level.values()]
    outer_places: dict[Face, int] = {"top": 0, "bottom": 0, "sides": 0}
    for (face, layer, _), (_, row) in zip(by_level, rows, strict=True):
        if layer == 1 and face in outer_places:
            outer_places[face] = max(outer_places[face], row.places)

    placed: list[list[tuple[float, Point]]] = [[] for _ in sets]
    for indices, row in rows:
        inset = clear.face + row.thickest / 2
        for index, slots in zip(indices, row.slots, strict=True):
            bars, diameters = sets[index], sets[index].diameters
            inwards = _inwards(bars, sets, clear, row.thickest)
            if bars.face == "around":
                points = _around(section, clear.face + diameters[0] / 2, len(diameters))
            elif section.shape is Shape.CIRCLE:
                steps = [slot - (row.places - 1) / 2 for slot in slots]
                points = _on_circle(max(section.b / 2 - inset - inwards, 0), bars.face, steps, outer_places)
            elif bars.face == "sides":
                points = _on_sides(section, clear.face + diameters[0] / 2, len(diameters))
            else:
                width = (row.places - 1) * _pitch(row.thickest, clear)
                shares = [slot / (row.places - 1) if row.places > 1 else 0.5 for slot in slots]
                points = _in_row(section, bars.face, shares, inset=inset, inwards=inwards, least_width=width)
            placed[index] = list(zip(diameters * (2 if bars.face == "sides" else 1), points, strict=True))
    return placed


def _pitch(diameter: float, clear: Clearances) -> float:
    return diameter + max(diameter, clear.between)


def _inwards(bars: BarSet, sets: Sequence[BarSet], clear: Clearances, thickest: float) -> float:
    """How far a row lies behind where it would be as the first layer."""
    if bars.axis:
        return bars.axis - clear.face - thickest / 2
    outer = [
        max((other.diameters[0] for other in sets if (other.face, other.layer) == (bars.face, layer)), default=thickest)
        for layer in range(1, bars.layer)
    ]
    return sum(diameter + max(diameter, thickest, clear.between) for diameter in outer)


def _shared_row(sets: Sequence[BarSet]) -> _SharedRow:
    """The sets come in the order of their starts.

    Those that pass each other get different places, in symmetric pairs from the outside in.
    """
    count = max(sum(len(other.diameters) for other in sets if other.start <= bars.start < other.end) for bars in sets)
    middle, slots = (count - 1) / 2, list[list[float]]()
    for bars in sets:
        taken = _taken(bars, sets, slots)
        free = [float(slot) for slot in range(count) if slot not in taken]
        free.sort(key=lambda slot: (2 * middle - slot not in free or slot == middle, -abs(slot - middle), slot))
        pairs = free[: len(bars.diameters) // 2 * 2]
        odd = [min(free[len(pairs) :], key=lambda slot: abs(slot - middle))] if len(bars.diameters) % 2 else []
        slots.append(pairs + odd)
    for bars, places in zip(sets, slots, strict=True):  # an odd bar moves to the middle if there is room
        if len(places) % 2 and all(abs(slot - middle) >= 1 for slot in _taken(bars, sets, slots) - {places[-1]}):
            places[-1] = middle
    return _SharedRow(count, slots, thickest=max(bars.diameters[0] for bars in sets))


def _taken(bars: BarSet, sets: Sequence[BarSet], slots: Sequence[Sequence[float]]) -> set[float]:
    """By the sets that have places so far and pass these bars."""
    return {
        slot
        for other, places in zip(sets, slots, strict=False)
        if other.start < bars.end and bars.start < other.end
        for slot in places
    }


@lru_cache(maxsize=4096)
def _bar_zone(section: Section, inset: float) -> shapely.Geometry:
    """Where the axis of a bar may lie; a speck if nowhere."""
    whole = shapely.Polygon(section.outline, section.holes).buffer(0)
    zone = whole.buffer(-inset, join_style="mitre")
    return whole.representative_point().buffer(0.01, cap_style="square") if zone.is_empty else zone


def _intervals(zone: shapely.Geometry, level: float) -> list[Interval]:
    left, low, right, high = zone.bounds
    level = min(max(level, low + _HAIR), high - _HAIR)
    parts = shapely.get_parts(zone.intersection(shapely.LineString([(left - 1, level), (right + 1, level)])))
    return sorted((part.bounds[0], part.bounds[2]) for part in parts if not part.is_empty)


@lru_cache(maxsize=4096)
def _row(section: Section, inset: float, face: Face, inwards: float) -> tuple[float, list[Interval]]:
    """The level of a row of top or bottom bars, and the stretches across that it may use."""
    zone = _bar_zone(section, inset)
    left, low, right, high = zone.bounds
    level = max(high - inwards, low) if face == "top" else min(low + inwards, high)
    return level, _intervals(zone, level) or [(left, right)]


@lru_cache(maxsize=4096)
def _web(section: Section, inset: float) -> Interval:
    zone = _bar_zone(section, inset)
    left, low, right, high = zone.bounds
    stretches = _intervals(zone, (low + high) / 2)
    return (stretches[0][0], stretches[-1][1]) if stretches else (left, right)


def _in_row(
    section: Section, face: Face, shares: Sequence[float], *, inset: float, inwards: float, least_width: float
) -> list[Point]:
    """Bars at those shares of a row. It stays over the web, and spreads into a flange only as far as it must."""
    level, intervals = _row(section, inset, face, inwards)
    if len(intervals) == 1:
        (left, right), (web_left, web_right) = intervals[0], _web(section, inset)
        width = min(max(web_right - web_left, least_width), right - left)
        start = min(max((web_left + web_right - width) / 2, left), right - width)
        intervals = [(start, start + width)]
    reached = list(accumulate(end - start for start, end in intervals))
    points = []
    for share in shares:
        along = reached[-1] * share
        (_, end), total = next(pair for pair in zip(intervals, reached, strict=True) if along <= pair[1] + _HAIR)
        points.append((end - (total - along), level))
    return points


def _on_sides(section: Section, inset: float, count: int) -> list[Point]:
    zone = _bar_zone(section, inset)
    left, low, right, high = zone.bounds
    levels = [low + (high - low) * step / (count + 1) for step in range(1, count + 1)]
    rows = [(_intervals(zone, level) or [(left, right)], level) for level in levels]
    return [(stretches[0][0], level) for stretches, level in rows] + [
        (stretches[-1][1], level) for stretches, level in rows
    ]


def _on_circle(radius: float, face: Face, steps: Sequence[float], counts: dict[Face, int]) -> list[Point]:
    """The bars of all faces share the circle evenly."""
    top, bottom, side = counts["top"], counts["bottom"], counts["sides"]
    pitch = 2 * math.pi / max(top + bottom + 2 * side, len(steps))
    middles = {"top": [0.0], "bottom": [math.pi], "sides": [sign * pitch * (top + side) / 2 for sign in (-1, 1)]}[face]
    angles = [middle + step * pitch for middle in middles for step in steps]
    return [(radius * math.sin(angle), radius * math.cos(angle)) for angle in angles]


@lru_cache(maxsize=4096)
def _around(section: Section, inset: float, count: int) -> list[Point]:
    """The corners first; each further bar goes to the side with the widest gaps, and opposite sides take turns."""
    if section.shape is Shape.CIRCLE:
        radius, pitch = max(section.b / 2 - inset, 0), 2 * math.pi / count
        return [
            (radius * math.sin((step + 0.5) * pitch), radius * math.cos((step + 0.5) * pitch)) for step in range(count)
        ]
    ring = max(shapely.get_parts(_bar_zone(section, inset)), key=lambda part: part.area).exterior.simplify(0.001)
    corners: list[Point] = list(ring.coords)[:-1]
    if count < len(corners):
        return [ring.interpolate(step / count, normalized=True).coords[0] for step in range(count)]
    sides = sorted(zip(corners, [*corners[1:], corners[0]], strict=True), key=_steepness)
    gaps = [1] * len(sides)
    for _ in range(count - len(corners)):
        gaps[max(range(len(sides)), key=lambda side: round(math.dist(*sides[side]) / gaps[side], 3))] += 1
    return corners + [
        (y0 + (y1 - y0) * step / parts, z0 + (z1 - z0) * step / parts)
        for ((y0, z0), (y1, z1)), parts in zip(sides, gaps, strict=True)
        for step in range(1, parts)
    ]


def _steepness(side: tuple[Point, Point]) -> float:
    (_, z0), (_, z1) = side
    return round(abs(z1 - z0) / math.dist(*side), 6)
