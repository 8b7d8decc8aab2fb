"""Beams, columns and members as a BIM tool draws them, before they are joined into a frame."""

import math
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from services.model.elements import Element
from services.model.reinforcement import Reinforcement
from services.model.sections import Section
from services.model.vectors import Vector

_SLIGHT = 0.95  # share of the area; a cut that leaves more is a bolt hole or a groove


class Form(Enum):
    PRISMATIC = auto()
    TAPERED = auto()  # the piece has the section of its middle
    CURVED = auto()  # the piece is the chord


class Cut(NamedTuple):
    """A stretch in which a notch or a hole takes away part of the section."""

    start: float
    end: float
    share: float  # of the area that is left
    is_hole: bool = False

    def weakens(self, *, is_cast: bool) -> bool:
        """In cast concrete a notch is where the exporter gave the overlap to a slab or to another member."""
        return self.share < _SLIGHT and (self.is_hole or not is_cast)


@dataclass(frozen=True, kw_only=True, slots=True)
class Piece(Element):
    """It starts at its lower end; a level piece runs towards +X, or +Y where that is nearer."""

    start: Vector  # on the centroidal axis
    end: Vector
    z_axis: Vector
    section: Section
    reinforcement: Reinforcement | None = None
    form: Form = Form.PRISMATIC
    cuts: tuple[Cut, ...] = ()
    spine: tuple[Vector, ...] = ()  # points on the true axis of a curved piece, from the middle of its chord
    gap: float = 0.0  # clear distance between the outer pieces of a paired section
    load_bearing: bool = True

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)
