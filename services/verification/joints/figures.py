"""Drawings of a joint to scale, in the plane of the selected member."""

import math

import numpy as np

from services.model.figures import Dimension, Disc, Figure, Label, Outline, Point, Sketch, SketchItem
from services.model.text import Text
from services.timber.groups import turned
from services.verification.joints.carpentry import Cut, cut_of
from services.verification.joints.detail import Part
from services.verification.joints.joint import Joint
from services.verification.joints.lap import Lap, Ply, reach


def joint_figures(joint: Joint) -> tuple[Figure, ...]:
    figures: list[Figure] = []
    if (lap := joint.lap) and not lap.spec.count and math.isfinite(lap.own.h):
        figures.append(_layout(lap))
    if (own := joint.detail.own) and (cut := cut_of(joint.detail, own)):
        figures.append(_notch(own, cut))
    return tuple(figures)


def _layout(lap: Lap) -> Sketch:
    spec, own = lap.spec, lap.own
    shown = lap.radius + 1.2 * max(ply.h for ply in lap.plies)
    items: list[SketchItem] = [_timber(lap, ply, shown) for ply in sorted(lap.plies, key=lambda ply: ply.is_own)]
    for ring in spec.circles or ():
        around = ring.radius_mm * np.exp(1j * np.linspace(0, 2 * np.pi, 48, endpoint=False))
        items.append(Outline(points=[(point.real, point.imag) for point in around.tolist()], role="guide"))
    items += [Disc(centre=(x, z), diameter=spec.diameter_mm) for x, z in own.points.tolist()]
    items += _measures(lap, shown)
    caption = Text("{count} × Ø{diameter:g} mm", count=spec.number, diameter=spec.diameter_mm)
    items.append(Label(at=(-(own.outward or 1) * 0.7 * shown, -0.65 * own.h), text=caption))
    return Sketch(title=Text("Layout of the fasteners"), items=tuple(items))


def _timber(lap: Lap, ply: Ply, shown: float) -> Outline:
    side = ply.outward or 1
    tip = reach(lap.spec, ply.points[:, 0] * side) + ply.end if ply.outward else shown
    corners = [
        (-side * shown, -ply.h / 2),
        (side * tip, -ply.h / 2),
        (side * tip, ply.h / 2),
        (-side * shown, ply.h / 2),
    ]
    points = (turned(along, across, -ply.turn) for along, across in corners)
    return Outline(points=[(float(x), float(z)) for x, z in points], role="timber")


def _measures(lap: Lap, shown: float) -> list[SketchItem]:
    spec, own = lap.spec, lap.own
    side, step, top = own.outward or 1, 0.15 * own.h, own.h / 2

    def above(first: float, second: float, level: int) -> Dimension:
        return Dimension(start=(min(first, second), top), end=(max(first, second), top), offset=level * step)

    last = side * reach(spec, own.points[:, 0] * side)
    measures: list[SketchItem] = [Dimension(start=(-side * shown, -top), end=(-side * shown, top), offset=side * step)]
    if own.outward:
        measures.append(above(last, last + side * own.end, 1))
    if spec.circles:
        measures.append(above(-lap.radius, lap.radius, 1))
    elif grid := spec.grid:
        if max(grid.rows) > 1 and grid.a_1_mm:
            measures.append(above(last - side * grid.a_1_mm, last, 2))
        if len(grid.rows) > 1 and grid.a_2_mm:
            x, z = -side * reach(spec, -own.points[:, 0] * side), float(own.points[:, 1].min())
            measures.append(Dimension(start=(x, z), end=(x, z + grid.a_2_mm), offset=side * step))
    return measures


def _notch(own: Part, cut: Cut) -> Sketch:
    """Drawn with the reaction at the origin and the span to the right."""
    depth, shown = own.h - cut.h_ef, cut.x + 2 * own.h
    start = -cut.x if own.outward else -shown
    underside: list[Point] = [(-cut.x, depth), (cut.x, depth), (cut.x + cut.taper * depth, 0.0)]
    if not own.outward:
        underside = [(start, 0.0), (-cut.x, 0.0), *underside]
    end = shown + cut.taper * depth
    outline = [*underside, (end, 0.0), (end, own.h), (start, own.h)]
    sign = 1 if cut.under else -1
    items: tuple[SketchItem, ...] = (
        Outline(points=[(x, sign * z) for x, z in outline], role="timber"),
        Dimension(start=(end, 0.0), end=(end, sign * own.h), offset=-sign * 0.15 * own.h),
        Dimension(start=(0.0, sign * depth), end=(0.0, sign * own.h), offset=0.0),
        Dimension(start=(0.0, 0.0), end=(cut.x, 0.0), offset=-sign * 0.15 * own.h),
    )
    return Sketch(title=Text("Notch"), items=items)
