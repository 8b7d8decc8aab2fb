"""Draws a `Sketch` to scale: a section with its bars, a bar layout, a joint."""

import math
from collections.abc import Callable

from services.model.figures import Dimension, Disc, Label, Outline, Point, Sketch, SketchItem
from services.reports.figures.canvas import BLUE, FULL_WIDTH, GREY, HALF_WIDTH, INK, RED, Canvas, Picture
from services.reports.translation import Translator

_PAINT = {  # fill, edge, opacity
    "timber": ("#e6c794", "#7a5a26", 0.6),
    "concrete": ("#e4e6e9", INK, 1.0),
    "steel": ("#6d7885", INK, 0.45),
    "void": ("#fff", INK, 1.0),
    "compression": (BLUE, BLUE, 0.25),
    "tension": (RED, RED, 0.25),
    "guide": ("none", GREY, 1.0),
}
_HEIGHT = 180.0
_LABEL_ROOM = 60.0
_MEMBER_LONG = 2000.0  # mm: a wider sketch shows a whole member, and takes the page's width


def draw_sketch(sketch: Sketch, tr: Translator) -> Picture:
    xs, ys = zip(*[point for item in sketch.items for point in _points(item)] or [(0.0, 0.0)], strict=True)
    width, height = max(max(xs) - min(xs), 1.0), max(max(ys) - min(ys), 1.0)
    room, tallest = (FULL_WIDTH, 2 * _HEIGHT) if width > _MEMBER_LONG else (HALF_WIDTH + 20, _HEIGHT)
    scale = min((room - _LABEL_ROOM) / width, tallest / height)

    def place(point: Point) -> Point:
        return point[0] * scale, -point[1] * scale

    canvas = Canvas()
    for item in sketch.items:
        match item:
            case Outline():
                _draw_outline(canvas, item, [place(point) for point in item.points])
            case Disc():
                canvas.disc(place(item.centre), max(item.diameter / 2 * scale, 1.2), INK)
            case Dimension():
                _draw_dimension(canvas, item, place, tr)
    for label in (item for item in sketch.items if isinstance(item, Label)):
        canvas.text(place(label.at), tr(label.text), anchor=label.anchor, symbols="_" in label.text.template)
    return canvas.picture(sketch.title)


def _points(item: SketchItem) -> list[Point]:
    match item:
        case Outline():
            return list(item.points)
        case Disc():
            return [item.centre]
        case Label():
            return [item.at]
        case Dimension():
            return list(_dimension_line(item))


def _draw_outline(canvas: Canvas, outline: Outline, points: list[Point]) -> None:
    fill, edge, opacity = _PAINT[outline.role]
    if outline.role == "guide":
        canvas.line(points + points[:1] * outline.closed, edge, width=0.7, dash="6 2 1 2")
    elif outline.closed:
        canvas.areas([points], fill, edge, opacity=opacity, width=0.9)
    else:
        canvas.line(points, edge, width=1.2)


def _dimension_line(dimension: Dimension) -> tuple[Point, Point]:
    (x0, y0), (x1, y1) = dimension.start, dimension.end
    share = dimension.offset / (math.dist(dimension.start, dimension.end) or 1.0)
    dx, dy = (y0 - y1) * share, (x1 - x0) * share
    return (x0 + dx, y0 + dy), (x1 + dx, y1 + dy)


def _draw_dimension(canvas: Canvas, dimension: Dimension, place: Callable[[Point], Point], tr: Translator) -> None:
    start, end = map(place, _dimension_line(dimension))
    origin = place(dimension.start)
    canvas.lines([(origin, start), (place(dimension.end), end)], GREY, width=0.4)
    ticks = [((x - 2.5, y + 2.5), (x + 2.5, y - 2.5)) for x, y in (start, end)]
    canvas.lines([(start, end), *ticks], width=0.6)
    measure = tr.number(math.dist(dimension.start, dimension.end), 0)
    x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
    if abs(end[0] - start[0]) >= abs(end[1] - start[1]):
        canvas.text((x, y + (8 if start[1] > origin[1] else -8)), measure)
    elif start[0] > origin[0]:
        canvas.text((x + 4, y), measure, anchor="start")
    else:
        canvas.text((x - 4, y), measure, anchor="end")
