"""The bars of one concrete member, in its own axes."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True, slots=True)
class Bar:
    """One longitudinal bar. `start` and `end` are its real ends along the member, and may lie beyond it."""

    diameter: float
    y: float  # from the centroid of the concrete
    z: float
    start: float
    end: float
    start_bent: bool = False
    end_bent: bool = False
    start_leg: float = 0.0  # length beyond the bend; it counts as anchorage
    end_leg: float = 0.0


@dataclass(frozen=True, kw_only=True, slots=True)
class StirrupZone:
    start: float
    end: float
    diameter: float
    spacing: float
    legs: int = 2


@dataclass(frozen=True, kw_only=True, slots=True)
class Reinforcement:
    bars: tuple[Bar, ...] = ()
    stirrups: tuple[StirrupZone, ...] = ()
    cover: float | None = None  # to the outermost steel
    steel: str | None = None
    exposure: str | None = None
    ends_known: bool = True  # False: the bars are taken as fully anchored, and anchorage is not verified
