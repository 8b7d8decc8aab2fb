"""Beams, columns and members as a BIM tool draws them, before they are joined into a frame."""

from dataclasses import dataclass

from services.model.elements import Element, Vector
from services.model.reinforcement import Reinforcement
from services.model.sections import Section


@dataclass(frozen=True, kw_only=True, slots=True)
class Piece(Element):
    start: Vector
    end: Vector
    z_axis: Vector
    section: Section
    reinforcement: Reinforcement | None = None
