"""What all things taken from an IFC file have in common."""

from dataclasses import dataclass, fields
from enum import StrEnum
from typing import Any

from services.model.text import Text


class MaterialKind(StrEnum):
    TIMBER = "timber"
    CONCRETE = "concrete"
    STEEL = "steel"
    OTHER = "other"
    UNKNOWN = "unknown"


@dataclass(frozen=True, kw_only=True, slots=True)
class Material:
    """A material as the file gives it, or as its grade completes it. None means unknown."""

    name: str = ""
    kind: MaterialKind = MaterialKind.UNKNOWN
    grade: str | None = None  # a key of the grade tables
    grade_hints: tuple[str, ...] = ()  # strength classes found in property sets, as written
    young: float | None = None  # MPa
    shear: float | None = None  # MPa
    unit_weight: float | None = None  # N/mm³
    thermal_expansion: float | None = None  # 1/K


@dataclass(frozen=True, kw_only=True, slots=True)
class Element:
    """Anything that a selector of the brief can pick."""

    global_id: str  # unique within the model
    name: str = ""
    ifc_class: str = ""
    storey: str = ""
    material: Material = Material()
    element_ids: tuple[str, ...] = ()  # every IFC object that it stands for, itself included
    linked_names: tuple[str, ...] = ()  # of the physical elements among those
    linked_classes: tuple[str, ...] = ()

    def identity(self) -> dict[str, Any]:
        """These fields alone, to make another kind of element that stands for the same thing."""
        return {name: getattr(self, name) for name in _IDENTITY}


_IDENTITY = tuple(field.name for field in fields(Element))


@dataclass(frozen=True, kw_only=True)
class Skipped:
    """An element that is not verified. It blocks a pass unless it is a support, excluded or not load-bearing."""

    element: Element
    reason: Text
    blocks: bool = True
    is_support: bool = False  # it lies on a wall or on the ground
