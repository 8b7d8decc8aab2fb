"""A joint of the brief at one place in the frame."""

from dataclasses import dataclass

from services.model.arrays import Floats
from services.verification.joints.detail import Detail
from services.verification.joints.lap import Lap
from services.verification.joints.meetings import Side


@dataclass(frozen=True, kw_only=True, eq=False)
class Joint:
    name: str
    detail: Detail
    lap: Lap | None
    own: Side
    other: Side | None  # None: a support
    peers: tuple[Side, ...]  # others at the node that have a joint of their own to the same thing
    carries_node: bool  # it stands on a support or a post, so what the rest bring to the node passes through it
    position: float  # along the selected member
    axes: Floats  # [3, 3]: x, y and z in world axes

    @property
    def members(self) -> list[int]:
        return [tie.member for side in (self.own, self.other) if side for tie in side.ties]
