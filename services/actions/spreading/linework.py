"""Segments [count, 2, 2] in a plane, and the panels that they close."""

from typing import Any

import numpy as np
import shapely

from services.actions.planes import Region, without_holes
from services.model.arrays import Floats, Ints, dots

OVERSHOOT = 1.0  # mm past a crossing, so that rounding cannot leave a gap
GRID = 1e-4  # mm
_CLOSING_REACH = 600.0  # mm: a beam that stops at a column's face still closes its panel
_CROSSING = 0.1  # least sine between lines that meet
_MARGIN = 20.0  # mm


def as_lines(segments: Floats) -> Any:
    """Shapely lines, and points for segments without length."""
    is_point = (segments[:, 0] == segments[:, 1]).all(axis=1)
    return np.where(is_point, shapely.points(segments[:, 0]), shapely.linestrings(segments))


def enclosed_panels(lines: Any) -> Any:
    """The polygons that the lines close, counter-clockwise."""
    noded = shapely.get_parts(shapely.union_all(lines, grid_size=GRID))
    return shapely.orient_polygons(shapely.set_precision(shapely.get_parts(shapely.polygonize(noded)), 0))


def drawn_together(segments: Floats, field: Region | None = None) -> Floats:
    """The segments, each end drawn on to the line of another, or to the field's edge, if that is near."""
    along = directions(segments)
    reaching = segments + _CLOSING_REACH * np.stack([-along, along], axis=1)
    targets = reaching if field is None else np.concatenate([reaching, edges_of(shapely.get_parts(field))[0]])
    tips, outwards = segments.reshape(-1, 2), np.stack([-along, along], axis=1).reshape(-1, 2)
    rays = as_lines(np.stack([tips - OVERSHOOT * outwards, reaching.reshape(-1, 2)], axis=1))
    tip, target = shapely.STRtree(as_lines(targets)).query(rays, predicate="dwithin", distance=OVERSHOOT / 10)
    across = normals(targets)[target]
    sine = dots(outwards[tip], across)
    crossing = np.abs(sine) > _CROSSING
    distance = dots(targets[target, 0] - tips[tip], across)[crossing] / sine[crossing]
    nearest = np.full(len(tips), np.inf)
    np.minimum.at(nearest, tip[crossing], distance)
    growth = np.where(np.isfinite(nearest), np.maximum(nearest, 0) + OVERSHOOT, 0.0)
    grown: Floats = tips + growth[:, None] * outwards
    return grown.reshape(-1, 2, 2)


def directions(segments: Floats) -> Floats:
    """Unit vectors; zero for a segment without length."""
    chords = segments[:, 1] - segments[:, 0]
    along: Floats = chords / np.maximum(np.linalg.norm(chords, axis=1), 1e-12)[:, None]
    return along


def normals(segments: Floats) -> Floats:
    """Unit vectors to the right of the segments."""
    return directions(segments)[:, ::-1] * (1, -1)


def edges_of(polygons: Any) -> tuple[Floats, Ints]:
    """Every edge [edges, 2, 2] of the polygons' rings, and the polygon that it belongs to."""
    rings, polygon = shapely.get_rings(polygons, return_index=True)
    points, ring = shapely.get_coordinates(rings, return_index=True)
    same_ring = ring[:-1] == ring[1:]
    return np.stack([points[:-1], points[1:]], axis=1)[same_ring], polygon[ring[:-1][same_ring]]


def field_around(region: Region, segments: Floats) -> Region:
    """The region without holes, widened so that the carriers on and beside its edge lie clearly inside."""
    filled = without_holes(region)
    gap = min(float(shapely.distance(filled, as_lines(segments)).max()), _CLOSING_REACH / 2)
    return filled.buffer(gap + _MARGIN, join_style="mitre")
