"""What decides the resistance of a joint, wherever it stands."""

import math
from dataclasses import dataclass, field

from services.brief.connections import ConnectionType
from services.codes.timber import TimberParameters
from services.codes.timber_grades import TimberGrade
from services.model.arrays import Floats
from services.model.vectors import Vector

X, Y, Z = range(3)

_ON_ITS_SIDE = 0.87  # vertical share of the width's direction: a roll of 60°


@dataclass(frozen=True, kw_only=True)
class JoinedTimber:
    """A timber member as a joint sees it."""

    grade: TimberGrade
    b: float  # of one piece
    h: float
    pieces: int
    outward: int  # as in `JointSide`
    overhang: float
    tail: float
    axes: tuple[Vector, Vector, Vector]  # its x, y and z in the joint's axes

    @property
    def width(self) -> float:
        return self.pieces * self.b

    def axis_along(self, joint_axis: int) -> int:
        """Which of its own axes lies closest to one of the joint's."""
        return max((X, Y, Z), key=lambda axis: abs(self.axes[axis][joint_axis]))

    def angle_to_grain(self, direction: Floats) -> float:
        """From 0 to π/2, for a unit vector in the joint's axes."""
        return math.acos(min(abs(float(direction @ self.axes[X])), 1.0))


@dataclass(frozen=True, kw_only=True)
class Detail:
    """All that decides a joint's resistance. Joints with an equal detail are verified together.

    The joint's axes are those of the selected member, turned over where that brings z up.
    """

    type_name: str
    spec: ConnectionType = field(compare=False)
    code: TimberParameters
    service_class: int | None
    own: JoinedTimber | None  # None: a strap, or a member that is no rectangle of graded timber
    other: JoinedTimber | None
    other_is_odd_timber: bool  # the other member is of timber, but no rectangle with a grade
    base_grade: TimberGrade | None  # of the other member, or of the support
    up: Vector  # the world's, in the joint's axes
    hinged_about: frozenset[int]  # of the joint's axes Y and Z, those about which the model frees the rotation

    @property
    def is_cut_sideways(self) -> bool:
        """Its faces and cuts assume an upright depth, but the member's own axes lay the depth level."""
        spec = self.spec
        seated = spec.notch or spec.dovetail or spec.screws or any(face.face != "end" for face in spec.bearing)
        return bool(seated) and abs(self.up[Y]) > _ON_ITS_SIDE


class Clash(Exception):
    """A detail that cannot be built. The message gives the numbers."""
