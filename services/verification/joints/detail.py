"""What decides the resistance of a joint, wherever it stands."""

from dataclasses import dataclass, field

from services.brief.connections import ConnectionType
from services.codes.timber import TimberParameters
from services.codes.timber_grades import TimberGrade
from services.model.vectors import Vector

Triad = tuple[Vector, Vector, Vector]

_ON_ITS_SIDE = 0.87  # vertical share of the width's direction: a roll of 60°


@dataclass(frozen=True, kw_only=True)
class Part:
    """A timber member as a joint sees it."""

    grade: TimberGrade
    b: float  # of one piece
    h: float
    pieces: int
    outward: int  # as in `Side`
    overhang: float
    tail: float = 0.0
    axes: Triad  # its x, y and z in the joint's axes

    @property
    def width(self) -> float:
        return self.pieces * self.b

    def axis_along(self, joint_axis: int) -> int:
        """Which of its own axes lies closest to one of the joint's."""
        return max(range(3), key=lambda axis: abs(self.axes[axis][joint_axis]))


@dataclass(frozen=True, kw_only=True)
class Detail:
    """All that decides a joint's resistance. Joints with an equal detail are verified together.

    The joint's axes are those of the selected member, turned over where that brings z up.
    """

    type_name: str
    spec: ConnectionType = field(compare=False)
    code: TimberParameters
    service_class: int | None
    own: Part | None  # None: a strap, or a member that is no rectangle of graded timber
    other: Part | None
    base_grade: TimberGrade | None  # of the other member, or of the support
    up: Vector
    hinged: tuple[bool, bool]  # the model frees the rotation about y, about z

    @property
    def is_cut_sideways(self) -> bool:
        """Its faces and cuts assume an upright depth, but the member's own axes lay the depth level."""
        spec = self.spec
        seated = spec.notch or spec.dovetail or spec.screws or any(face.face != "end" for face in spec.bearing)
        return bool(seated) and abs(self.up[1]) > _ON_ITS_SIDE


class Clash(Exception):
    """A detail that cannot be built. The message gives the numbers."""
