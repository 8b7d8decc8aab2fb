"""Puts point and line loads on a surface, as pressure on a small patch of it."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import shapely

from ifc_adapters.analysis_view.lines import Line, to_local, to_world
from ifc_adapters.analysis_view.load_values import Intensity, Station
from ifc_adapters.analysis_view.member_loads import OFF_ITS_MEMBER
from ifc_adapters.analysis_view.surfaces import Panel
from ifc_adapters.entities import Unreadable
from services.model.loads import Load, SurfaceLoad
from services.model.text import Text
from services.model.vectors import Vector, minus, moved, scaled

_PATCH = 50.0  # mm to each side of the point or line
_STEPS = 8  # of a varying line load


def patch_loads(index: int, panel: Panel, points: Sequence[Vector], total: Intensity) -> list[Load]:
    """`total` spread around one point, or along the line between two."""
    if any(total.moment):
        raise Unreadable(Text("A moment cannot be put on a surface."))
    origin = panel.surface.outline[0]

    def flat(corners: Sequence[Vector]) -> list[tuple[float, float]]:
        return [to_local(panel.axes, minus(corner, origin))[:2] for corner in corners]

    whole = shapely.Polygon(flat(panel.surface.outline), [flat(hole) for hole in panel.surface.holes]).buffer(0)
    where = shapely.MultiPoint(flat(points)).convex_hull
    patch = whole.intersection(where.buffer(_PATCH, cap_style="flat" if where.length else "square"))
    beside = max(abs(to_local(panel.axes, minus(point, origin))[2]) for point in points)
    if not patch.area or beside > panel.surface.thickness + _PATCH:
        raise Unreadable(OFF_ITS_MEMBER)
    return [
        SurfaceLoad(
            surface=index,
            pressure=scaled(total.force, 1 / patch.area),
            region=tuple(moved(origin, to_world(panel.axes, (x, y, 0.0))) for x, y in part.exterior.coords[:-1]),
        )
        for part in shapely.get_parts(patch)
        if part.area
    ]


def strip_loads(index: int, panel: Panel, line: Line, stations: list[Station]) -> Iterator[Load]:
    for (low, first), (high, last) in pairwise(stations):
        steps = 1 if first == last else _STEPS
        width = (high - low) / steps
        for step in range(steps if not math.isclose(low, high) else 0):
            ends = [line.at(low + step * width), line.at(low + (step + 1) * width)]
            yield from patch_loads(index, panel, ends, first.towards(last, (step + 0.5) / steps).times(abs(width)))
