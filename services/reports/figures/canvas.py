"""A drawing surface in pixels, y down, that grows around what is drawn on it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

import shapely
from markupsafe import Markup, escape

from services.model.figures import Point
from services.model.text import Text
from services.reports.markup import SUBSCRIPT

Anchor: TypeAlias = Literal["start", "middle", "end"]

FULL_WIDTH = 660.0  # the text width of an A4 page
HALF_WIDTH = 320.0
FONT_SIZE = 10.0

INK = "#1d2733"
GREY = "#8a949f"
PALE = "#dfe4e9"
BLUE = "#1f5fa8"
RED = "#c0262d"

_LETTER_WIDTH = 0.6 * FONT_SIZE
_MARGIN = 4.0
_FEW_POINTS = 6


class _Rectangle(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def overlaps(self, other: "_Rectangle") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )

    def corners(self) -> list[Point]:
        return [(self.left, self.top), (self.right, self.top), (self.right, self.bottom), (self.left, self.bottom)]


class LegendEntry(NamedTuple):
    """It is set as text, which in a PDF costs a tenth of letters inside an SVG."""

    sign: str
    colour: str
    label: Text


@dataclass(frozen=True)
class Picture:
    svg: Markup
    width: float
    caption: Text
    legend: tuple[LegendEntry, ...] = ()


class Canvas:
    def __init__(self) -> None:
        self._elements: list[str] = []
        self._corners: list[Point] = []
        self._labels: list[_Rectangle] = []

    def line(self, points: Sequence[Point], colour: str = INK, *, width: float = 1, dash: str = "") -> None:
        self.lines([points], colour, width=width, dash=dash)

    def lines(self, runs: Iterable[Sequence[Point]], colour: str = INK, *, width: float = 1, dash: str = "") -> None:
        self._path(runs, "", f'fill="none" {_stroke(colour, width, dash)}')

    def areas(
        self, rings: Iterable[Sequence[Point]], fill: str, edge: str = "none", *, opacity: float = 1, width: float = 0.7
    ) -> None:
        see_through = f' fill-opacity="{opacity:g}"' if opacity < 1 else ""
        self._path(rings, "Z", f'fill="{fill}"{see_through} {_stroke(edge, width, "")}')

    def disc(self, centre: Point, radius: float, fill: str, edge: str = "none") -> None:
        x, y = centre
        self._corners += [(x - radius, y - radius), (x + radius, y + radius)]
        self._elements.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}" fill="{fill}" stroke="{edge}"/>')

    def arrows(self, shafts: Iterable[tuple[Point, Point]], colour: str, *, width: float = 0.8) -> None:
        """Each from its tail to its tip."""
        runs: list[Sequence[Point]] = []
        for tail, (x, y) in shafts:
            if (length := math.dist(tail, (x, y))) > 1:
                size = min(2 + 3 * width, length)
                dx, dy = (tail[0] - x) / length * size, (tail[1] - y) / length * size
                head = (x + dx - dy / 2.5, y + dy + dx / 2.5), (x, y), (x + dx + dy / 2.5, y + dy - dx / 2.5)
                runs += [(tail, (x, y)), head]
        self.lines(runs, colour, width=width)

    def text(
        self, at: Point, text: str, colour: str = INK, anchor: Anchor = "middle", *, symbols: bool = False
    ) -> None:
        """Centred in height on `at`. With `symbols`, what follows an underscore is a subscript."""
        box = _text_box(at, text, anchor)
        self._labels.append(box)
        self._corners += box.corners()
        content = _subscripted(text) if symbols else escape(text)
        place = f'x="{at[0]:.1f}" y="{at[1] + 0.35 * FONT_SIZE:.1f}"'
        self._elements.append(f'<text {place} fill="{colour}" text-anchor="{anchor}">{content}</text>')

    def tag(self, at: Point, text: str, colour: str = INK) -> None:
        """A label on a white ground, at or next to `at`. It is left out where it would cover another."""
        for shift in (0.0, -1.3 * FONT_SIZE, 1.3 * FONT_SIZE):
            place = at[0], at[1] + shift
            box = _text_box(place, text, "middle")
            if not any(map(box.overlaps, self._labels)):
                self.areas([box.corners()], "#fff", opacity=0.85)
                self.text(place, text, colour)
                return

    def picture(self, caption: Text, legend: Iterable[LegendEntry] = ()) -> Picture:
        xs, ys = zip(*self._corners or [(0.0, 0.0)], strict=True)
        left, top = min(xs) - _MARGIN, min(ys) - _MARGIN
        width, height = max(xs) + _MARGIN - left, max(ys) + _MARGIN - top
        svg = (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}" '
            f'viewBox="{left:.0f} {top:.0f} {width:.0f} {height:.0f}" font-family="DejaVu Sans, Verdana, sans-serif" '
            f'font-size="{FONT_SIZE:g}" stroke-linejoin="round">{"".join(self._elements)}</svg>'
        )
        return Picture(Markup(svg), width, caption, tuple(legend))

    def _path(self, runs: Iterable[Sequence[Point]], closing: str, paint: str) -> None:
        parts = []
        for run in runs:
            if points := _thinned([(x, y) for x, y in run if math.isfinite(x + y)]):
                self._corners += points
                parts.append("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points) + closing)
        if parts:
            self._elements.append(f'<path d="{"".join(parts)}" {paint}/>')


def _thinned(points: list[Point]) -> list[Point]:
    """Without the points that make no visible difference: a PDF pays for each."""
    if len(points) <= _FEW_POINTS:
        return points
    return list(shapely.LineString(points).simplify(0.1, preserve_topology=False).coords)


def _stroke(colour: str, width: float, dash: str) -> str:
    return f'stroke="{colour}" stroke-width="{width:g}"' + (f' stroke-dasharray="{dash}"' if dash else "")


def _text_box(at: Point, text: str, anchor: Anchor) -> _Rectangle:
    width = len(text) * _LETTER_WIDTH + 2
    left = at[0] - {"start": 0.0, "middle": 0.5, "end": 1.0}[anchor] * width
    return _Rectangle(left, at[1] - 0.6 * FONT_SIZE, left + width, at[1] + 0.6 * FONT_SIZE)


def _subscripted(text: str) -> str:
    first, *rest = (escape(part.replace(" ", "\u00a0")) for part in SUBSCRIPT.split(text))
    lowered = (
        f'<tspan dy="2.5" font-size="{0.75 * FONT_SIZE:g}">{low}</tspan><tspan dy="-2.5">{after}</tspan>'
        for low, after in zip(rest[::2], rest[1::2], strict=True)
    )
    return str(first) + "".join(lowered)
