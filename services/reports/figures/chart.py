"""Draws a `Chart`: axes at round values, the series, and the peaks of what acts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle

from services.model.figures import Chart, Point, Series
from services.model.text import Text
from services.reports.figures.canvas import (
    BLUE,
    FULL_WIDTH,
    GREY,
    HALF_WIDTH,
    INK,
    PALE,
    RED,
    Canvas,
    LegendEntry,
    Picture,
)
from services.reports.translation import Translator

_COLOURS = {"demand": (RED, "#c9701a", "#8a3ea6"), "resistance": (BLUE, "#17826b", INK), "guide": (GREY, INK)}
_DASHES = {"demand": "", "resistance": "7 2", "guide": "2 3"}
_SIGNS = {"demand": "━━", "resistance": "╸╸╸", "guide": "┈┈"}
_AXIS_ROOM = 56.0
_HEIGHT = 165.0


@dataclass(frozen=True)
class _Axis:
    low: float
    high: float
    step: float
    pixels: tuple[float, float]  # of low and high

    def __call__(self, value: float) -> float:
        return self.pixels[0] + (value - self.low) / (self.high - self.low) * (self.pixels[1] - self.pixels[0])

    def ticks(self) -> list[float]:
        first, last = math.ceil(self.low / self.step - 1e-9), math.floor(self.high / self.step + 1e-9)
        return [number * self.step for number in range(first, last + 1)]


def draw_chart(chart: Chart, tr: Translator) -> Picture:
    curves = [[point for point in series.points if math.isfinite(sum(point))] for series in chart.series]
    xs, ys = zip((0.0, 0.0), *(point for curve in curves for point in curve), strict=True)
    along_member = chart.x_label.startswith("x ")
    width = (FULL_WIDTH if along_member else HALF_WIDTH) - _AXIS_ROOM
    x_axis = _axis(xs, (0.0, width), divisions=12 if along_member else 5, padded=not along_member)
    y_axis = _axis(ys, (0.0, _HEIGHT) if chart.y_down else (_HEIGHT, 0.0), divisions=5, padded=True)
    canvas = Canvas()
    _draw_axes(canvas, chart, x_axis, y_axis, tr)

    legend, peaks = _legend(chart.series), {}
    for series, curve in zip(chart.series, curves, strict=True):
        colour = legend[series.label].colour
        _draw_series(canvas, series, [(x_axis(x), y_axis(y)) for x, y in curve], colour)
        if series.role != "guide" and not series.markers:
            peaks.update({tr.number(y): (x, y, colour) for x, y in _peaks(curve, max(map(abs, ys)))})
    for label, (x, y, colour) in peaks.items():
        outward = 9 if y_axis(y) > y_axis(0) else -9
        canvas.tag((min(max(x_axis(x), 20), width - 20), y_axis(y) + outward), label, colour)
    return canvas.picture(chart.title, legend.values())


def _legend(all_series: Sequence[Series]) -> dict[Text, LegendEntry]:
    """Series with one label share a colour."""
    palettes = {role: cycle(colours) for role, colours in _COLOURS.items()}
    legend = {}
    for series in all_series:
        if series.label not in legend:
            sign = "●" if series.markers else _SIGNS[series.role]
            legend[series.label] = LegendEntry(sign, next(palettes[series.role]), series.label)
    return legend


def _axis(values: Sequence[float], pixels: tuple[float, float], *, divisions: int, padded: bool) -> _Axis:
    low, high = min(values), max(values)
    if high - low < 1e-12:
        high = low + 1
    if padded:
        room = 0.12 * (high - low)
        low, high = low - room * (low < 0), high + room * (high > 0)
    rough = (high - low) / divisions
    decade = 10.0 ** math.floor(math.log10(rough))
    return _Axis(low, high, next(decade * lead for lead in (1, 2, 5, 10) if decade * lead >= 0.85 * rough), pixels)


def _draw_axes(canvas: Canvas, chart: Chart, x_axis: _Axis, y_axis: _Axis, tr: Translator) -> None:
    width = x_axis.pixels[1]
    uprights = [[(x_axis(x), 0.0), (x_axis(x), _HEIGHT)] for x in (x_axis.low, *x_axis.ticks(), x_axis.high)]
    levels = [[(0.0, y_axis(y)), (width, y_axis(y))] for y in (y_axis.low, *y_axis.ticks(), y_axis.high)]
    canvas.lines(uprights + levels, PALE, width=0.6)
    canvas.lines([[(x_axis(0), 0.0), (x_axis(0), _HEIGHT)], [(0.0, y_axis(0)), (width, y_axis(0))]], width=0.8)
    for x in x_axis.ticks():
        canvas.text((x_axis(x), _HEIGHT + 10), tr.number(x))
    for y in y_axis.ticks():
        canvas.text((-4, y_axis(y)), tr.number(y), anchor="end")
    canvas.text((width, _HEIGHT + 24), chart.x_label, anchor="end", symbols=True)
    canvas.text((-30, -13), chart.y_label, anchor="start", symbols=True)


def _draw_series(canvas: Canvas, series: Series, points: Sequence[Point], colour: str) -> None:
    if series.markers:
        for point in dict.fromkeys((round(x), round(y)) for x, y in points):
            canvas.disc(point, 2.6, colour, "#fff")
    else:
        canvas.line(points, colour, width=1 if series.role == "guide" else 1.6, dash=_DASHES[series.role])


def _peaks(curve: Sequence[Point], largest: float) -> list[Point]:
    """The greatest value of each sign, unless it is lost next to the axis."""
    extremes = ((sign, max(curve, key=lambda point: sign * point[1])) for sign in (1, -1) if curve)
    return [point for sign, point in extremes if sign * point[1] > 0.04 * largest]
