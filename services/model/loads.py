"""Loads and load cases. Values are unfactored, and in world axes unless said otherwise."""

from dataclasses import dataclass
from enum import IntEnum, StrEnum
from typing import TypeAlias

from services.model.notes import Note
from services.model.text import Text
from services.model.vectors import ZERO, Vector


class Action(StrEnum):
    PERMANENT = "permanent"
    PERMANENT_NON_STRUCTURAL = "permanent_non_structural"
    IMPOSED = "imposed"
    SNOW = "snow"
    WIND = "wind"
    THERMAL = "thermal"
    SEISMIC = "seismic"
    UNKNOWN = "unknown"

    @property
    def is_permanent(self) -> bool:
        return self in (Action.PERMANENT, Action.PERMANENT_NON_STRUCTURAL)


class Duration(IntEnum):
    """Load-duration classes, EN 1995-1-1 2.3.1.2. A higher number is a shorter action."""

    PERMANENT = 0
    LONG = 1
    MEDIUM = 2
    SHORT = 3
    INSTANTANEOUS = 4


class LimitState(StrEnum):
    ULTIMATE = "ultimate"
    SEISMIC = "seismic"
    CHARACTERISTIC = "characteristic"
    FREQUENT = "frequent"
    QUASI_PERMANENT = "quasi_permanent"


@dataclass(frozen=True, kw_only=True, slots=True)
class NodeLoad:
    node: int
    force: Vector = ZERO
    moment: Vector = ZERO


@dataclass(frozen=True, kw_only=True, slots=True)
class PointLoad:
    member: int
    position: float
    force: Vector = ZERO
    moment: Vector = ZERO


@dataclass(frozen=True, kw_only=True, slots=True)
class LineLoad:
    """Force per true length of the member, linear from `start` to `end`."""

    member: int
    start: float
    end: float
    at_start: Vector
    at_end: Vector
    torque: float = 0.0  # per length, about the member's axis


@dataclass(frozen=True, kw_only=True, slots=True)
class ThermalLoad:
    """Warming of the axis in K, and how much warmer the +y and +z faces are than the opposite ones."""

    member: int
    uniform: float = 0.0
    across_y: float = 0.0
    across_z: float = 0.0


@dataclass(frozen=True, kw_only=True, slots=True)
class RovingLoad:
    """A downward force that may stand anywhere on the member, such as Q_k. It counts for that member alone."""

    member: int
    force: float


@dataclass(frozen=True, kw_only=True, slots=True)
class SurfaceLoad:
    """Force per true area of a surface. It is spread to the members before the analysis."""

    surface: int
    pressure: Vector
    region: tuple[Vector, ...] = ()  # empty: the whole surface


@dataclass(frozen=True, kw_only=True, slots=True)
class GroundedLoad:
    """Load that reaches the ground without passing through a member, as through a wall."""

    position: Vector
    force: Vector


Load: TypeAlias = NodeLoad | PointLoad | LineLoad | ThermalLoad | RovingLoad | SurfaceLoad | GroundedLoad


@dataclass(frozen=True, kw_only=True)
class LoadCase:
    """Loads that share a factor.

    Variable cases of one `group` are one action: they lead together. Within a group, only the cases of one
    `alternative` act at a time, as do wind directions.
    """

    name: str  # unique
    action: Action = Action.UNKNOWN
    loads: tuple[Load, ...] = ()
    self_weight: Vector = ZERO  # multiplies the weight of members and surfaces; turned into loads before analysis
    category: str = ""
    psi: tuple[float, float, float] = (1.0, 1.0, 1.0)
    duration: Duration = Duration.PERMANENT
    group: str = ""  # empty: an action of its own
    alternative: str = ""
    never_with: frozenset[Action] = frozenset()  # actions that do not accompany this one
    title: Text | None = None  # what a report calls a case that Portante generated
    global_id: str = ""
    lost: tuple[Note, ...] = ()  # loads of the file that cannot be applied; they block unless the case is ignored


@dataclass(frozen=True, kw_only=True)
class Combination:
    name: str
    factors: tuple[tuple[str, float], ...]  # by name of load case
    limit_state: LimitState = LimitState.ULTIMATE
