"""The data of figures. The engineering supplies them in the units shown; the reports draw them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from services.model.text import Text

Point: TypeAlias = tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class Series:
    label: Text
    points: Sequence[Point]
    role: Literal["demand", "resistance", "guide"] = "demand"
    markers: bool = False  # separate points instead of a line


@dataclass(frozen=True, kw_only=True)
class Chart:
    title: Text
    x_label: str  # symbol and unit, such as "x [m]"
    y_label: str
    series: tuple[Series, ...]
    y_down: bool = False  # moments are drawn on the side in tension


@dataclass(frozen=True, kw_only=True)
class Outline:
    points: Sequence[Point]
    role: Literal["timber", "concrete", "steel", "void", "compression", "tension", "guide"]
    closed: bool = True


@dataclass(frozen=True, kw_only=True)
class Disc:
    """A bar or a fastener, seen end on."""

    centre: Point
    diameter: float


@dataclass(frozen=True, kw_only=True)
class Label:
    at: Point
    text: Text
    anchor: Literal["start", "middle", "end"] = "middle"


@dataclass(frozen=True, kw_only=True)
class Dimension:
    """A measure between two points, drawn `offset` to the left of the way from `start` to `end`."""

    start: Point
    end: Point
    offset: float


SketchItem: TypeAlias = Outline | Disc | Label | Dimension


@dataclass(frozen=True, kw_only=True)
class Sketch:
    """A drawing to scale in mm, with its second axis up."""

    title: Text
    items: tuple[SketchItem, ...]


Figure: TypeAlias = Chart | Sketch
