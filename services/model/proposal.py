"""What the design proposes."""

from dataclasses import dataclass

from services.model.text import Text
from services.model.vectors import Vector


@dataclass(frozen=True, kw_only=True)
class Change:
    """What the design proposes for one member or joint."""

    name: str
    global_ids: tuple[str, ...]
    before: str
    after: str
    timber_volume: tuple[float, float] = (0.0, 0.0)  # m³ before and after
    steel_mass: tuple[float, float] = (0.0, 0.0)  # kg before and after
    blocked_by: Text | None = None  # why nothing passes
    is_joint: bool = False  # `name` is then the joint's type, and `global_ids` are the members that it holds


@dataclass(frozen=True, kw_only=True)
class ScheduledBar:
    """One row of the bar schedule: equal bars in one host."""

    mark: str
    host_id: str
    host_name: str
    shape: Text
    diameter: float
    length: float  # of one bar
    mass: float  # kg, of all
    steel: str
    is_stirrup: bool
    paths: tuple[tuple[Vector, ...], ...]  # the centre line of each bar, in world axes
    open_ends: bool = False  # its laps and anchorage are not detailed


@dataclass(frozen=True, kw_only=True)
class Proposal:
    changes: tuple[Change, ...]
    bars: tuple[ScheduledBar, ...]
    brief_yaml: str
