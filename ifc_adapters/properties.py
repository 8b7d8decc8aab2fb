"""Properties found by their name, whichever set an exporter put them in."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import Any

from ifc_adapters.entities import (
    Entity,
    IfcFile,
    entities_in,
    instances,
    is_entity,
    optional,
    relations,
    rows,
    unwrapped,
)

CHECKS = "Portante_Checks"

_TRUTHS = {
    **dict.fromkeys(("true", "t", "yes", "1", "1.0", "vero", "si", "sì"), True),
    **dict.fromkeys(("false", "f", "no", "n", "off", "0", "0.0", "falso"), False),
}


@lru_cache(maxsize=4096)
def plain_name(name: Any) -> str:
    """Lower case, letters and digits only: "Young modulus" and "YoungModulus" are the same property."""
    return re.sub(r"[\W_]", "", name.casefold()) if isinstance(name, str) else ""


def values_by_owner(file: IfcFile, names: Collection[str]) -> dict[int, list[Any]]:
    """The values of the properties with these plain names, by the STEP id of the element or type that has them."""
    by_property = {
        entity.id(): values
        for entity in instances(file, "IfcSimpleProperty")
        if plain_name(entity.get_argument(0)) in names and (values := values_of(entity))
    }
    if not by_property:
        return {}
    by_set: dict[int, list[Any]] = defaultdict(list)
    for number, values in by_property.items():
        for holder in file.get_inverse(file.by_id(number)):
            if optional(holder, "Name") != CHECKS:  # its concrete.cover is a utilisation, not a cover
                by_set[holder.id()] += values
    by_owner: dict[int, list[Any]] = defaultdict(list)
    for owner, property_set in owned_sets(file):
        if values := by_set.get(property_set.id(), []):
            by_owner[owner.id()] += values
    return dict(by_owner)


def values_of(entity: Entity) -> list[Any]:
    """Of a single or an enumerated property. A logical that is unknown is no value."""
    given = optional(entity, "EnumerationValues") or (optional(entity, "NominalValue"),)
    if not isinstance(given, tuple):
        return []
    return [unwrapped(value) for value in given if value is not None and not _is_unknown(value)]


def _is_unknown(value: Any) -> bool:
    return is_entity(value) and value.is_a() == "IfcLogical" and not isinstance(unwrapped(value), bool)


def truth_of(value: Any) -> bool | None:
    """Exporters write a truth value as text or as a number too."""
    return _TRUTHS.get(str(value).strip().casefold())


def owned_sets(file: IfcFile) -> Iterator[tuple[Entity, Entity]]:
    defined = relations(file, "IfcRelDefinesByProperties", "RelatingPropertyDefinition", "RelatedObjects")
    for definition, owner in defined:
        # An IfcPropertySetDefinitionSet is a typed list, and has no id.
        for property_set in (definition,) if definition.id() else unwrapped(definition):
            yield owner, property_set
    for owner, sets in rows(file, "IfcTypeObject", "HasPropertySets"):
        yield from ((owner, property_set) for property_set in entities_in(sets))
