"""Access to IFC entities, which may be of any of the three schemas, and broken."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, TypeAlias

from shapely.errors import ShapelyError

from services.model.text import Text

Entity: TypeAlias = Any
IfcFile: TypeAlias = Any

LINEAR_CLASSES = ("IfcBeam", "IfcColumn", "IfcMember")

_NO_SUCH_ATTRIBUTE = 0xFFFFFFFF


class Unreadable(Exception):
    """One entity cannot be used. The rest of the file still can."""

    def __init__(self, reason: Text) -> None:
        super().__init__(str(reason))
        self.reason = reason


# The parser checks no types, so an unset or mistyped attribute shows only where it is used.
MALFORMED = (
    Unreadable,
    AttributeError,
    TypeError,
    ValueError,
    LookupError,
    ArithmeticError,
    RuntimeError,
    ShapelyError,
)


def reason_of(error: Exception) -> Text:
    if isinstance(error, Unreadable):
        return error.reason
    return Text("Its IFC data is incomplete or malformed: export the model again.")


def optional(entity: Entity, name: str) -> Any:
    """An attribute that this class or schema may lack. `getattr` would load the schema's rules to find that out."""
    place = entity.get_argument_index(name)
    return None if place == _NO_SUCH_ATTRIBUTE else entity.get_argument(place)


def instances(file: IfcFile, *ifc_classes: str) -> list[Entity]:
    """Class by class with its subclasses, in the order of the file; none of a class that the schema lacks."""
    entities: list[Entity] = []
    for ifc_class in ifc_classes:
        with suppress(RuntimeError):
            entities += sorted(file.by_type(ifc_class), key=lambda entity: entity.id())
    return entities


def rows(file: IfcFile, ifc_class: str, *names: str) -> Iterator[tuple[Any, ...]]:
    """Each instance followed by the named attributes, several times faster than asking each for them by name."""
    entities = instances(file, ifc_class)
    places = [entities[0].get_argument_index(name) for name in names] if entities else []
    return zip(entities, *([entity.get_argument(place) for entity in entities] for place in places), strict=True)


def relations(file: IfcFile, ifc_class: str, relating: str, related: str) -> Iterator[tuple[Entity, Entity]]:
    """The pairs that one-to-many relations state, without those whose ends are missing."""
    for _, one, many in rows(file, ifc_class, relating, related):
        if is_entity(one):
            yield from ((one, each) for each in entities_in(many))


def aggregations(file: IfcFile) -> Iterator[tuple[Entity, Entity]]:
    """Each whole with each of its parts."""
    return relations(file, "IfcRelAggregates", "RelatingObject", "RelatedObjects")


def containments(file: IfcFile) -> Iterator[tuple[Entity, Entity]]:
    """Each storey, or other place, with each element in it."""
    return relations(file, "IfcRelContainedInSpatialStructure", "RelatingStructure", "RelatedElements")


def entities_in(value: Any) -> list[Entity]:
    """Of an attribute that should be a list of entities, those that are."""
    return [each for each in value if is_entity(each)] if isinstance(value, tuple) else []


def is_entity(value: Any) -> bool:
    return hasattr(value, "get_argument")


def unwrapped(value: Any) -> Any:
    """The number, text or truth inside a typed value such as IfcLabel."""
    return value.get_argument(0) if is_entity(value) else value


def label(value: Any) -> str:
    return value.strip() if isinstance(value, str) else ""
