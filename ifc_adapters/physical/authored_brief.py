"""Brief data that is authored in the BIM tool, in `Portante_Input` property sets."""

import json
import re
from collections import defaultdict
from typing import Any, TypeAlias

from ifc_adapters.catalogue import Catalogue
from ifc_adapters.entities import Entity, instances, is_entity, label, optional
from ifc_adapters.properties import owned_sets, plain_name, values_of
from services.brief.syntax import Node, parse, problem_at
from services.model.errors import InputError
from services.model.limits import Limits

_Entries: TypeAlias = dict[str, Any]  # by property name

_SET_NAME = "portanteinput"
_PLACES = ("IfcProject", "IfcSite", "IfcBuilding")  # a later one outranks an earlier one
_MEMBERS = ("IfcBeam", "IfcColumn", "IfcMember", "IfcStructuralCurveMember")
# `area_loads2.kN_m2` is the key kN_m2 of the element's second entry in `area_loads`.
_LISTED = re.compile(r"((?:(?:area|line|point)_load|support|joint)s?) ?(\d*)\.(.+)", re.IGNORECASE)


def read_authored_brief(catalogue: Catalogue) -> dict[str, Any] | None:
    """Sets on the project, site or building hold top-level keys; sets on elements hold entries that select them."""
    sets = {each.id(): each for each in instances(catalogue.file, "IfcPropertySet") if _is_input(each)}
    if not sets:
        return None
    stated: dict[int, _Entries] = defaultdict(dict)
    for owner, property_set in owned_sets(catalogue.file):
        if property_set.id() in sets:
            stated[owner.id()] |= _entries(property_set, catalogue.units.length)
    brief: dict[str, Any] = {}
    for place in (entity for name in _PLACES for entity in instances(catalogue.file, name)):
        for name, value in stated.get(place.id(), {}).items():
            _put(brief, name, value)
    for (section, entry), ids in _element_entries(catalogue, stated).items():
        listed = brief.get(section, [])
        earlier = listed if isinstance(listed, list) else [listed]
        brief[section] = [*earlier, json.loads(entry) | {"select": {"global_id": ids}}]
    return brief or None


def _is_input(property_set: Entity) -> bool:
    return plain_name(property_set.Name) == _SET_NAME


def _entries(property_set: Entity, length: float) -> _Entries:
    """BIM tools export every parameter of a set, so an empty one says nothing."""
    entries = {}
    for each in filter(is_entity, property_set.HasProperties or ()):
        name, values = label(each.Name), [value for value in values_of(each) if str(value).strip()]
        if not name or not values:
            continue
        typed = optional(each, "NominalValue")
        if is_entity(typed) and typed.is_a().endswith("LengthMeasure") and name.lower().endswith(("_mm", "_m")):
            values = [round(values[0] * length, 6) / (1 if name.lower().endswith("_mm") else 1e3)]
        entries[name] = _value(name, values[0]) if len(values) == 1 else values
    return entries


def _value(name: str, value: Any) -> Any:
    """Text in brackets is a list or a mapping, written as in a YAML brief."""
    if not (isinstance(value, str) and value.lstrip().startswith(("[", "{"))):
        return value
    try:
        return _plain(parse(value, Limits()))
    except InputError:
        raise problem_at(None, f"the value of {name!r} is no valid list or mapping; write it as in YAML") from None


def _plain(node: Node) -> Any:
    if node.children is None:
        return node.text
    if node.is_mapping:
        return {key.text: _plain(value) for key, value in node.pairs()}
    return [_plain(child) for child in node.children]


def _put(mapping: dict[str, Any], name: str, value: Any) -> None:
    """`site.province` is the key `province` of `site`. A material's name may hold dots itself."""
    *path, key = (part.strip() for part in name.split(".", 1 if name.lower().startswith("materials.") else 4))
    for step in path:
        mapping = mapping.setdefault(step, {})
        if not isinstance(mapping, dict):
            raise problem_at(None, f"{step!r} has both a value and the key {name!r}; remove one of them")
    mapping[key] = value


def _element_entries(catalogue: Catalogue, stated: dict[int, _Entries]) -> dict[tuple[str, str], list[str]]:
    """Elements that say the same share one entry, so that an area load spreads over all of them together."""
    found = defaultdict(list)
    for entity in (*instances(catalogue.file, "IfcElement"), *instances(catalogue.file, "IfcStructuralMember")):
        element_type = catalogue.materials.type_of(entity)
        inherited = stated.get(element_type.id(), {}) if element_type is not None else {}
        if entries := inherited | stated.get(entity.id(), {}):
            own_section = "members" if any(map(entity.is_a, _MEMBERS)) else "surfaces"
            for (section, _), entry in _by_section(entries, own_section).items():
                found[section, json.dumps(entry, sort_keys=True, default=str)].append(catalogue.global_id(entity))
    return found


def _by_section(entries: _Entries, own_section: str) -> dict[tuple[str, str], dict[str, Any]]:
    sections: dict[tuple[str, str], dict[str, Any]] = defaultdict(dict)
    for name, value in entries.items():
        if listed := _LISTED.fullmatch(name):
            _put(sections[listed[1].lower().removesuffix("s") + "s", listed[2]], listed[3], value)
        elif name.lower() == "exclude":
            if str(value).strip().casefold() not in ("false", "no", "0"):
                sections["exclude", ""] = {} if value is True else {"reason": str(value)}
        else:
            _put(sections[own_section, ""], name, value)
    return sections
