"""All that the adapters take from one IFC file."""

from dataclasses import dataclass
from typing import Any

from services.model.elements import Skipped
from services.model.frame import Frame, Surface
from services.model.notes import Note
from services.model.physical import Piece


@dataclass(frozen=True, kw_only=True)
class Source:
    """Where the model came from, for the report's cover."""

    file_name: str = ""
    sha256: str = ""
    schema: str = ""
    application: str = ""
    project: str = ""


@dataclass(frozen=True, kw_only=True)
class PhysicalModel:
    """The building elements that no analysis view stands for."""

    pieces: tuple[Piece, ...] = ()
    surfaces: tuple[Surface, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    covered: tuple[Piece, ...] = ()  # elements that a curve member stands for, kept for the sake of their bars


@dataclass(frozen=True, kw_only=True)
class Building:
    source: Source = Source()
    analysis_view: Frame = Frame()
    physical: PhysicalModel = PhysicalModel()
    authored_brief: dict[str, Any] | None = None  # from Portante_Input property sets; the brief outranks it
    notes: tuple[Note, ...] = ()
