"""Drawings of a joint to scale, in the plane of the selected member."""

from services.model.figures import Dimension, Disc, Figure, Label, Outline, Point, Sketch, SketchItem
from services.model.sections import circle_ring
from services.model.text import Text
from services.timber.groups import in_turned_axes
from services.verification.joints.carpentry import Notching, notching_of
from services.verification.joints.detail import JoinedTimber
from services.verification.joints.fastener_group import FastenerGroup, Ply, reach
from services.verification.joints.joint import Joint

_SHOWN_DEPTHS = 1.2  # of timber that is drawn beyond the fasteners
_DIMENSION_STEP = 0.15  # of the depth, between the timber and each line of dimensions


def joint_figures(joint: Joint) -> tuple[Figure, ...]:
    figures: list[Figure] = []
    if (group := joint.group) and not group.spec.count and group.own.is_located:
        figures.append(_layout_sketch(group))
    if (own := joint.detail.own) and (cut := notching_of(joint.detail, own)):
        figures.append(_notch_sketch(own, cut))
    return tuple(figures)


def _layout_sketch(group: FastenerGroup) -> Sketch:
    spec, own = group.spec, group.own
    shown = group.radius + _SHOWN_DEPTHS * max(ply.h for ply in group.plies)
    items: list[SketchItem] = [
        _ply_outline(group, ply, shown) for ply in sorted(group.plies, key=lambda ply: ply.is_own)
    ]
    for ring in spec.circles or ():
        items.append(Outline(points=circle_ring(2 * ring.radius_mm), role="guide"))
    items += [Disc(centre=(x, z), diameter=spec.diameter_mm) for x, z in own.points.tolist()]
    items += _layout_dimensions(group, shown)
    caption = Text("{count} × Ø{diameter:g} mm", count=spec.number, diameter=spec.diameter_mm)
    items.append(Label(at=(-(own.outward or 1) * 0.7 * shown, -0.65 * own.h), text=caption))
    return Sketch(title=Text("Layout of the fasteners"), items=tuple(items))


def _ply_outline(group: FastenerGroup, ply: Ply, shown: float) -> Outline:
    side = ply.outward or 1
    tip = reach(group.spec, ply.points[:, 0] * side) + ply.end if ply.outward else shown
    corners = [
        (-side * shown, -ply.h / 2),
        (side * tip, -ply.h / 2),
        (side * tip, ply.h / 2),
        (-side * shown, ply.h / 2),
    ]
    points = (in_turned_axes(along, across, -ply.turn) for along, across in corners)
    return Outline(points=[(float(x), float(z)) for x, z in points], role="timber")


def _layout_dimensions(group: FastenerGroup, shown: float) -> list[SketchItem]:
    spec, own = group.spec, group.own
    side, step, top = own.outward or 1, _DIMENSION_STEP * own.h, own.h / 2

    def above(first: float, second: float, level: int) -> Dimension:
        return Dimension(start=(min(first, second), top), end=(max(first, second), top), offset=level * step)

    last = side * reach(spec, own.points[:, 0] * side)
    dimensions: list[SketchItem] = [
        Dimension(start=(-side * shown, -top), end=(-side * shown, top), offset=side * step)
    ]
    if own.outward:
        dimensions.append(above(last, last + side * own.end, 1))
    if spec.circles:
        dimensions.append(above(-group.radius, group.radius, 1))
    elif grid := spec.grid:
        if max(grid.rows) > 1 and grid.a_1_mm:
            dimensions.append(above(last - side * grid.a_1_mm, last, 2))
        if len(grid.rows) > 1 and grid.a_2_mm:
            x, z = -side * reach(spec, -own.points[:, 0] * side), float(own.points[:, 1].min())
            dimensions.append(Dimension(start=(x, z), end=(x, z + grid.a_2_mm), offset=side * step))
    return dimensions


def _notch_sketch(own: JoinedTimber, cut: Notching) -> Sketch:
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
        Dimension(start=(end, 0.0), end=(end, sign * own.h), offset=-sign * _DIMENSION_STEP * own.h),
        Dimension(start=(0.0, sign * depth), end=(0.0, sign * own.h), offset=0.0),
        Dimension(start=(0.0, 0.0), end=(cut.x, 0.0), offset=-sign * _DIMENSION_STEP * own.h),
    )
    return Sketch(title=Text("Notch"), items=items)
