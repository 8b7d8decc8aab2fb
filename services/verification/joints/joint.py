"""A joint of the brief at one place in the frame."""

from dataclasses import dataclass

from services.model.arrays import Floats
from services.verification.joints.detail import Detail
from services.verification.joints.fastener_group import FastenerGroup
from services.verification.joints.meetings import JointSide


@dataclass(frozen=True, kw_only=True, eq=False)
class Joint:
    """Throughout the joints, `own` is the member that the brief selects, and `other` the one that it is joined to."""

    name: str
    detail: Detail
    group: FastenerGroup | None  # None: it has no fasteners in shear, or their timber is unknown
    own: JointSide
    other: JointSide | None  # None: a support
    peers: tuple[JointSide, ...]  # others at the node that have a joint of their own to the same thing
    fellow_laps: tuple[JointSide, ...] = ()  # peers that split `other` with it; the deepest group answers for all
    carries_node: bool  # it stands on a support or a post, so what the rest bring to the node passes through it
    position: float  # along the selected member
    axes: Floats  # [3, 3]: x, y and z in world axes

    @property
    def members(self) -> list[int]:
        return [member for side in (self.own, self.other) if side for member in side.members]
