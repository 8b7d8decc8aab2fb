"""Wind pressure coefficients of closed, rectangular buildings. A positive one pushes on the surface."""

import math
from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple, TypeAlias

import numpy as np

FLAT_PITCH = 5.0  # degrees

Extremes: TypeAlias = tuple[float, float]  # the least and the greatest value: two load cases
_Point: TypeAlias = tuple[float, float]


class Aspect(Enum):
    """How a surface stands to the wind."""

    WINDWARD_WALL = auto()
    SIDE_WALL = auto()
    LEEWARD_WALL = auto()
    FLAT_ROOF = auto()
    WINDWARD_SLOPE = auto()
    LEEWARD_SLOPE = auto()  # of a duo-pitch roof
    FROM_THE_HIGH_SIDE = auto()  # of a mono-pitch roof
    ALONG_DUO_PITCH = auto()
    ALONG_MONO_PITCH = auto()


class BuildingSize(NamedTuple):
    """The building as the wind meets it."""

    height: float
    breadth: float  # across the wind
    depth: float  # along it


class Zone(NamedTuple):
    """It reaches `depth` from the surface's upwind edge. A corner zone is `inset` wide, at one side or at both."""

    name: str
    c_pe: Extremes
    depth: float = math.inf
    inset: float = 0.0
    side: str = "both"  # or "high" and "low", of a slope


class Coefficients(NamedTuple):
    clause: str
    internal: tuple[float, ...]
    zones: Callable[
        [Aspect, float, BuildingSize], list[Zone]
    ]  # by aspect and pitch; an earlier zone covers a later one


def _single(value: float) -> Extremes:
    return value, value


def _ntc2008(aspect: Aspect, pitch: float, _: BuildingSize) -> list[Zone]:
    """Circolare 2009 C3.3.10."""
    value = -0.4
    if aspect is Aspect.WINDWARD_WALL:
        value = 0.8
    elif aspect is Aspect.WINDWARD_SLOPE and pitch > 20:
        value = min(0.03 * pitch - 1, 0.8)
    return [Zone("", _single(value))]


def _ntc2018(aspect: Aspect, pitch: float, size: BuildingSize) -> list[Zone]:
    """The straight lines of Circolare 2019 C3.3.8.1, by their corner points."""
    slenderness, strip = size.height / size.depth, min(size.breadth / 2, size.height)

    def at_pitch(*points: _Point) -> float:
        return _interpolated(pitch, *points)

    match aspect:
        case Aspect.WINDWARD_WALL:
            return [Zone("", _single(_interpolated(slenderness, (0, 0.7), (1, 0.8))))]
        case Aspect.SIDE_WALL:
            return [Zone("", _single(_interpolated(slenderness, (0, -0.5), (0.5, -0.9))))]
        case Aspect.LEEWARD_WALL:
            return [Zone("", _single(_interpolated(slenderness, (0, -0.3), (1, -0.5), (5, -0.7))))]
        case Aspect.FLAT_ROOF:
            return [Zone("A", _single(-0.8), strip), Zone("B", (-0.2, 0.2))]
        case Aspect.WINDWARD_SLOPE:
            suction, pressure = at_pitch((-15, -1), (30, -0.4), (45, 0)), at_pitch((0, 0), (45, 0.6), (75, 0.8))
            return [Zone("", (suction if pitch <= 45 else pressure, pressure))]
        case Aspect.LEEWARD_SLOPE:
            return [Zone("", _single(at_pitch((15, -0.6), (45, -0.3))))]
        case Aspect.FROM_THE_HIGH_SIDE:
            return [Zone("", _single(at_pitch((0, -0.8), (15, -1), (60, -0.5))))]
        case Aspect.ALONG_DUO_PITCH:
            upwind, beyond = at_pitch((0, -0.8), (30, -1)), at_pitch((0, -0.6), (10, -0.5))
        case Aspect.ALONG_MONO_PITCH:
            upwind, beyond = at_pitch((0, -0.8), (15, -1.1)), at_pitch((0, -0.2), (15, -0.7), (45, -0.9), (75, -0.5))
    return [Zone("A", _single(upwind), strip), Zone("B", _single(beyond))]


# EN 1991-1-4 Tab. 7.3 and 7.4, c_pe,10: per zone the values at these pitches, and the second case where there is one.
_PITCHES = (5, 15, 30, 45, 60, 75)
_Row: TypeAlias = tuple[float, ...]
_SLOPES: dict[Aspect, dict[str, tuple[_Row, ...]]] = {
    Aspect.WINDWARD_SLOPE: {
        "F": ((-1.7, -0.9, -0.5, 0, 0, 0), (0, 0.2, 0.7, 0.7, 0.7, 0.8)),
        "G": ((-1.2, -0.8, -0.5, 0, 0, 0), (0, 0.2, 0.7, 0.7, 0.7, 0.8)),
        "H": ((-0.6, -0.3, -0.2, 0, 0, 0), (0, 0.2, 0.4, 0.6, 0.7, 0.8)),
    },
    Aspect.LEEWARD_SLOPE: {
        "J": ((-0.6, -1.0, -0.5, -0.3, -0.3, -0.3), (0.2, 0, 0, 0, -0.3, -0.3)),
        "I": ((-0.6, -0.4, -0.4, -0.2, -0.2, -0.2), (0, 0, 0, 0, -0.2, -0.2)),
    },
    Aspect.FROM_THE_HIGH_SIDE: {
        "F": ((-2.3, -2.5, -1.1, -0.6, -0.5, -0.5),),
        "G": ((-1.3, -1.3, -0.8, -0.5, -0.5, -0.5),),
        "H": ((-0.8, -0.9, -0.8, -0.7, -0.5, -0.5),),
    },
    Aspect.ALONG_DUO_PITCH: {
        "F": ((-1.6, -1.3, -1.1, -1.1, -1.1, -1.1),),
        "G": ((-1.3, -1.3, -1.4, -1.4, -1.2, -1.2),),
        "H": ((-0.7, -0.6, -0.8, -0.9, -0.8, -0.8),),
        "I": ((-0.6, -0.5, -0.5, -0.5, -0.5, -0.5),),
    },
    Aspect.ALONG_MONO_PITCH: {
        "Fup": ((-2.1, -2.4, -2.1, -1.5, -1.2, -1.2),),
        "Flow": ((-2.1, -1.6, -1.3, -1.3, -1.2, -1.2),),
        "G": ((-1.8, -1.9, -1.5, -1.4, -1.2, -1.2),),
        "H": ((-0.6, -0.8, -1.0, -1.0, -1.0, -1.0),),
        "I": ((-0.5, -0.7, -0.8, -0.9, -0.7, -0.5),),
    },
}
_FLAT_ROOF = {"F": _single(-1.8), "G": _single(-1.2), "H": _single(-0.7), "I": (-0.2, 0.2)}  # Tab. 7.2, sharp eaves


def _eurocode(aspect: Aspect, pitch: float, size: BuildingSize) -> list[Zone]:
    """EN 1991-1-4 Tab. 7.1 to 7.4, with the zones of Fig. 7.5 to 7.8."""
    slenderness, e = size.height / size.depth, min(size.breadth, 2 * size.height)
    match aspect:
        case Aspect.WINDWARD_WALL:
            return [Zone("D", _single(_interpolated(slenderness, (0.25, 0.7), (1, 0.8))))]
        case Aspect.SIDE_WALL:
            return [Zone("A", _single(-1.2), e / 5), Zone("B", _single(-0.8), e), Zone("C", _single(-0.5))]
        case Aspect.LEEWARD_WALL:
            return [Zone("E", _single(_interpolated(slenderness, (0.25, -0.3), (1, -0.5), (5, -0.7))))]
    values = _FLAT_ROOF if aspect is Aspect.FLAT_ROOF else _slope_values(aspect, pitch)
    corner = "low" if aspect is Aspect.ALONG_DUO_PITCH else "both"
    sides = {"F": corner, "Fup": "high", "Flow": "low"}
    depths = {**dict.fromkeys((*sides, "G", "J"), e / 10), "H": e / 2 if "I" in values else math.inf}
    return [
        Zone(name, c_pe, depths.get(name, math.inf), e / 4 if name in sides else 0.0, sides.get(name, "both"))
        for name, c_pe in values.items()
    ]


def _slope_values(aspect: Aspect, pitch: float) -> dict[str, Extremes]:
    """Values of one sign are interpolated; from 60° on there is a single case."""
    values = {}
    for name, rows in _SLOPES[aspect].items():
        least, greatest = (float(np.interp(pitch, _PITCHES, row)) for row in (rows[0], rows[-1]))
        if pitch >= 60:
            least = greatest
        elif aspect is Aspect.LEEWARD_SLOPE:
            greatest = max(greatest, 0.0)
        values[name] = least, greatest
    return values


def _interpolated(value: float, *points: _Point) -> float:
    """On the straight lines through the points, and constant beyond them."""
    return float(np.interp(value, [x for x, _ in points], [y for _, y in points]))


PRESSURE_COEFFICIENTS = {
    "ntc2018": Coefficients("Circolare 2019 C3.3.8", (0.2, -0.3), _ntc2018),
    "ntc2008": Coefficients("Circolare 2009 C3.3.10", (0.2, -0.2), _ntc2008),
    "eurocode": Coefficients("EN 1991-1-4 7.2", (0.2, -0.3), _eurocode),
}
