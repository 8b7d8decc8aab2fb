"""Tributary areas: which part of a plane region each carrier takes.

The carriers cut the region into panels. Within a panel a point loads the nearest carrier, which gives the
45° lines of a two-way slab. A panel that spans one way first loses the carriers at its ends.
"""

import math
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import shapely
from scipy.spatial import Voronoi

from services.actions.planes import Region
from services.actions.spreading.linework import (
    GRID,
    OVERSHOOT,
    as_lines,
    directions,
    drawn_together,
    edges_of,
    enclosed_panels,
    field_around,
)
from services.actions.tolerances import BOARDING_SPAN, PARALLEL
from services.model.arrays import Floats, Ints, dots

_ONE_WAY_RATIO = 2.0  # EN 1992-1-1 5.3.1(5)
_ON_THE_LINE = 100 * GRID
_BESIDE_THE_NEAREST = 1000.0  # mm: a panel that touches no carrier shares among those about equally far
_SLIVER = 1e-7  # of an area
_ROUND_OFF = 1e-7  # mm
_SAMPLE_STEP = 200.0  # mm

_Point: TypeAlias = tuple[float, float]


class CarrierLayout(NamedTuple):
    """The carriers in the plane of the region. A column has no length. Of two on one line, the earlier carries."""

    segments: Floats  # [carriers, 2, 2]
    levels: Floats  # [carriers, 2]: heights of axis and top, where some may lie on others
    spanning: str  # auto, one_way or two_way


class Cells(NamedTuple):
    """Tributary areas, each with the index of its carrier."""

    shapes: Any  # array of regions
    carriers: Ints


class _PanelSide(NamedTuple):
    """A stretch of a convex panel's boundary, which runs counter-clockwise."""

    carrier: int  # negative: a free edge
    start: _Point
    end: _Point
    along: _Point


def tributary_cells(region: Region, layout: CarrierLayout) -> Cells:
    field = field_around(region, layout.segments)
    lines = as_lines(drawn_together(layout.segments, field))
    tree = shapely.STRtree(lines)
    panels = enclosed_panels([field.boundary, *lines[shapely.length(lines) > 0]])
    panels = panels[shapely.area(shapely.intersection(panels, region)) > _SLIVER * region.area]
    is_plain = shapely.area(panels) >= (1 - _SLIVER) * shapely.area(shapely.convex_hull(panels))
    interiors = shapely.buffer(panels, -5 * OVERSHOOT, join_style="mitre")
    is_plain[tree.query(interiors, predicate="intersects")[0]] = False  # convex, but with a carrier inside
    cells: list[tuple[Region, int]] = []
    for panel, plain, sides in zip(panels, is_plain, _sides_of(panels, tree, layout.segments), strict=True):
        if plain and _is_carried_by_whole_sides(sides):
            cells += _convex_cells(sides, layout)
        else:
            cells += _sampled_cells(panel, tree)
    shapes, carriers = zip(*cells, strict=True)
    return clipped(Cells(np.array(shapes), np.array(carriers)), region)


def clipped(cells: Cells, region: Region) -> Cells:
    shapely.prepare(region)
    meeting = shapely.intersects(region, cells.shapes)
    shapes = cells.shapes[meeting]
    cut = ~shapely.covers(region, shapes)
    shapes[cut] = shapely.intersection(shapes[cut], region)
    solid = shapely.area(shapes) > 0
    return Cells(shapes[solid], cells.carriers[meeting][solid])


def _sides_of(panels: Any, tree: Any, segments: Floats) -> list[list[_PanelSide]]:
    edges, panel = edges_of(panels)
    along = directions(edges)
    edge, carrier = tree.query(shapely.points(edges.mean(axis=1)), predicate="dwithin", distance=_ON_THE_LINE)
    runs_along = np.abs(dots(along[edge], directions(segments)[carrier])) > PARALLEL
    owner = np.full(len(edges), len(segments))
    np.minimum.at(owner, edge[runs_along], carrier[runs_along])
    owner[owner == len(segments)] = -1
    sides: list[list[_PanelSide]] = [[] for _ in panels]
    for number, held_by, (start, end), way in zip(panel, owner.tolist(), edges.tolist(), along.tolist(), strict=True):
        side, earlier = _PanelSide(held_by, tuple(start), tuple(end), tuple(way)), sides[number]
        if math.dist(start, end) < 2 * OVERSHOOT:
            continue
        if earlier and earlier[-1].carrier == held_by and _in_line(earlier[-1], side):
            side = earlier.pop()._replace(end=side.end)
        earlier.append(side)
    return sides


def _in_line(a: _PanelSide, b: _PanelSide) -> bool:
    return _cosine(a, b) > 1 - 1e-6


def _cosine(a: _PanelSide, b: _PanelSide) -> float:
    return a.along[0] * b.along[0] + a.along[1] * b.along[1]


def _is_carried_by_whole_sides(sides: list[_PanelSide]) -> bool:
    carried, free = [s for s in sides if s.carrier >= 0], [s for s in sides if s.carrier < 0]
    return len(sides) > 2 and bool(carried) and not any(_in_line(a, b) for a in carried for b in free)


def _convex_cells(sides: list[_PanelSide], layout: CarrierLayout) -> list[tuple[Region, int]]:
    corners = [point for side in sides for point in (side.start, side.end)]
    corners = [point for point, before in zip(corners, corners[-1:] + corners, strict=False) if point != before]
    carrying = _uppermost([side for side in sides if side.carrier >= 0], layout.levels)
    if layout.spanning != "two_way":
        carrying = _spanning_one_way(carrying, corners, always=layout.spanning == "one_way") or carrying
    cells = []
    for side in carrying:
        cell = corners
        for other in carrying:
            if other is not side:
                cell = _nearer_part(cell, side, other)
        if len(cell) > 2:
            cells.append((shapely.polygons(cell), side.carrier))
    return cells


def _uppermost(sides: list[_PanelSide], levels: Floats) -> list[_PanelSide]:
    """Without the beams that the joists lie on."""
    if not levels.size:
        return sides
    highest_axis = max(levels[side.carrier, 0] for side in sides)
    upper = [side for side in sides if levels[side.carrier, 1] > highest_axis]
    return upper if any(_cosine(a, b) < -PARALLEL for a in upper for b in upper) else sides


def _spanning_one_way(sides: list[_PanelSide], corners: list[_Point], *, always: bool) -> list[_PanelSide]:
    """The two opposite sides between which the panel spans, or none if it spans two ways."""

    def extent(x: float, y: float) -> float:
        values = [x * px + y * py for px, py in corners]
        return max(values) - min(values)

    facing = [a for a in sides if any(_cosine(a, b) < -PARALLEL for b in sides)]
    if not facing:
        return []
    main = min(facing, key=lambda side: (round(extent(side.along[1], -side.along[0])), abs(side.along[1])))
    span, length = extent(main.along[1], -main.along[0]), extent(*main.along)
    if always or span <= BOARDING_SPAN or length > _ONE_WAY_RATIO * span + OVERSHOOT:
        return [side for side in sides if abs(_cosine(side, main)) > PARALLEL]
    return []


def _nearer_part(cell: list[_Point], side: _PanelSide, other: _PanelSide) -> list[_Point]:
    """Cuts off what is nearer to the other side; sides in one line part square to it."""
    (ax, ay), (bx, by) = side.along, other.along
    if _in_line(side, other):
        follows = math.dist(side.end, other.start) < math.dist(other.end, side.start)
        first, second, sign = (side, other, 1.0) if follows else (other, side, -1.0)
        nx, ny = sign * (ax + bx), sign * (ay + by)
        limit = (nx * (first.end[0] + second.start[0]) + ny * (first.end[1] + second.start[1])) / 2
    else:
        nx, ny = by - ay, ax - bx
        limit = (ax * side.start[1] - ay * side.start[0]) - (bx * other.start[1] - by * other.start[0])
    return _within_half_plane(cell, [nx * x + ny * y - limit for x, y in cell])


def _within_half_plane(cell: list[_Point], excess: list[float]) -> list[_Point]:
    """`excess` says how far each corner lies beyond the half plane."""
    kept = []
    for index, (x, y) in enumerate(cell):
        before, here = excess[index - 1], excess[index]
        if min(before, here) < -_ROUND_OFF and max(before, here) > _ROUND_OFF:
            (px, py), share = cell[index - 1], before / (before - here)
            kept.append((px + share * (x - px), py + share * (y - py)))
        if here <= _ROUND_OFF:
            kept.append((x, y))
    return kept


def _sampled_cells(panel: Region, tree: Any) -> list[tuple[Region, int]]:
    """For a panel of any shape: the Voronoi cells of points along its carriers."""
    around = panel.buffer(_ON_THE_LINE, join_style="mitre")
    touching = np.sort(tree.query(around, predicate="intersects"))
    parts, source = shapely.get_parts(shapely.intersection(tree.geometries[touching], around), return_index=True)
    carries = (shapely.length(parts) > 5 * OVERSHOOT) | (shapely.length(tree.geometries[touching[source]]) == 0)
    parts, owners = parts[carries], touching[source[carries]]
    if not len(parts):
        nearest = panel.distance(tree.geometries[tree.nearest(panel)])
        owners = np.sort(tree.query(panel, predicate="dwithin", distance=nearest + _BESIDE_THE_NEAREST))
        parts = tree.geometries[owners]
    if (owners == owners[0]).all():
        return [(panel, int(owners[0]))]
    samples = [_samples(shapely.get_coordinates(part)[[0, -1]]) for part in parts]
    points, first = np.unique(np.concatenate(samples).round(2), axis=0, return_index=True)
    owners = np.repeat(owners, list(map(len, samples)))[first]
    diagram = _voronoi(points, shapely.get_coordinates(around))
    merged = [(shapely.union_all(diagram[owners == owner], grid_size=GRID), owner) for owner in np.unique(owners)]
    return [(shapely.set_precision(shape, 0).intersection(panel), int(owner)) for shape, owner in merged]


def _voronoi(points: Floats, covering: Floats) -> Any:
    """By Qhull: GEOS gives overlapping cells where points lie almost on one circle, as those on a lattice do."""
    everything = np.concatenate([points, covering])
    centre, size = everything.mean(axis=0), float(np.ptp(everything, axis=0).max())
    fence = 5 * size * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])  # closes the outer cells
    diagram = Voronoi(np.concatenate([points - centre, fence]))
    regions = [diagram.regions[region] for region in diagram.point_region[: len(points)]]
    cell = np.repeat(np.arange(len(points)), [len(region) for region in regions])
    return shapely.convex_hull(shapely.multipoints(diagram.vertices[np.concatenate(regions)] + centre, indices=cell))


def _samples(ends: Floats) -> Floats:
    """Parallel carriers are sampled abreast, so that the line between their cells is straight."""
    length = math.dist(*ends.tolist())
    if length == 0:
        return ends[:1]
    along = (ends[1] - ends[0]) / length
    first = (_SAMPLE_STEP / 2 - ends[0] @ along) % _SAMPLE_STEP
    margin = 2 * OVERSHOOT
    inner = np.arange(first, length - 5 * margin, _SAMPLE_STEP)
    points: Floats = ends[0] + np.r_[margin, inner[inner > 5 * margin], length - margin][:, None] * along
    return points
