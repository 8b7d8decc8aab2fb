"""Brief data that is authored in the BIM tool, in `Portante_Input` property sets."""

import json
import re
from collections import defaultdict
from typing import Any, TypeAlias

from ifc_adapters.catalogue import Catalogue
from ifc_adapters.entities import LINEAR_CLASSES, Entity, instances, is_entity, label, optional
from ifc_adapters.properties import owned_sets, plain_name, truth_of, values_of
from services.brief.syntax import SyntaxNode, parse, problem_at
from services.model.errors import InputError
from services.model.limits import Limits
from services.model.notes import Notes
from services.model.text import Text
from services.model.units import METRE

_Values: TypeAlias = dict[str, Any]  # by property name

_SET_NAME = "portanteinput"
_PLACES = ("IfcProject", "IfcSite", "IfcBuilding")  # a later one outranks an earlier one
_ELEMENTS = ("IfcElement", "IfcStructuralMember")
_MEMBERS = (*LINEAR_CLASSES, "IfcStructuralCurveMember")
# `area_loads2.kN_m2` is the key kN_m2 of the element's second entry in `area_loads`.
_KEY_IN_A_LIST = re.compile(
    r"(?P<section>(?:area|line|point)_load|support|joint)s? ?(?P<number>\d*)\.(?P<key>.+)", re.IGNORECASE
)
_DEEPEST_KEY = 4  # dots that nest; any further ones belong to the last key


def read_authored_brief(catalogue: Catalogue, notes: Notes) -> dict[str, Any] | None:
    """Sets on the project, site or building hold top-level keys; sets on elements hold entries that select them."""
    stated = _values_by_owner(catalogue, notes)
    if not stated:
        return None
    brief: dict[str, Any] = {}
    for place in instances(catalogue.file, *_PLACES):
        for name, value in stated.get(place.id(), {}).items():
            _put_nested(brief, name, value)
    for (section, entry), ids in _element_entries(catalogue, stated).items():
        listed = brief.get(section, [])
        earlier = listed if isinstance(listed, list) else [listed]
        brief[section] = [*earlier, json.loads(entry) | {"select": {"global_id": ids}}]
    return brief or None


def _values_by_owner(catalogue: Catalogue, notes: Notes) -> dict[int, _Values]:
    file = catalogue.file
    sets = {each.id() for each in instances(file, "IfcPropertySet") if plain_name(each.Name) == _SET_NAME}
    stated: dict[int, _Values] = defaultdict(dict)
    for owner, property_set in owned_sets(file) if sets else ():
        if property_set.id() in sets and (values := _values_in(property_set, catalogue.units.length)):
            stated[owner.id()] |= values
            if not any(map(owner.is_a, (*_PLACES, *_ELEMENTS, "IfcTypeObject"))):
                text = Text(
                    "Portante_Input on an {name} is not read: put it on the project or on the elements.",
                    name=owner.is_a(),
                )
                notes.warn(text)
    return stated


def _values_in(property_set: Entity, length_unit: float) -> _Values:
    """BIM tools export every parameter of a set, so an empty one says nothing."""
    by_name = {}
    for entity in filter(is_entity, property_set.HasProperties or ()):
        name, values = label(entity.Name), [value for value in values_of(entity) if str(value).strip()]
        if not name or not values:
            continue
        typed = optional(entity, "NominalValue")
        if is_entity(typed) and typed.is_a().endswith("LengthMeasure") and name.lower().endswith(("_mm", "_m")):
            millimetres = round(values[0] * length_unit, 6)
            values = [millimetres if name.lower().endswith("_mm") else millimetres / METRE]
        by_name[name] = _parsed_value(name, values[0]) if len(values) == 1 else values
    return by_name


def _parsed_value(name: str, value: Any) -> Any:
    """Text in brackets is a list or a mapping, written as in a YAML brief."""
    if not (isinstance(value, str) and value.lstrip().startswith(("[", "{"))):
        return value
    try:
        return _as_data(parse(value, Limits()))
    except InputError:
        raise problem_at(None, f"the value of {name!r} is no valid list or mapping; write it as in YAML") from None


def _as_data(node: SyntaxNode) -> Any:
    if node.children is None:
        return node.text
    if node.is_mapping:
        return {key.text: _as_data(value) for key, value in node.pairs()}
    return [_as_data(child) for child in node.children]


def _put_nested(mapping: dict[str, Any], name: str, value: Any) -> None:
    """`site.province` is the key `province` of `site`. A material's name may hold dots itself."""
    dots = 1 if name.lower().startswith("materials.") else _DEEPEST_KEY
    *path, key = (part.strip() for part in name.split(".", dots))
    for step in path:
        mapping = mapping.setdefault(step, {})
        if not isinstance(mapping, dict):
            raise problem_at(None, f"{step!r} has both a value and the key {name!r}; remove one of them")
    mapping[key] = value


def _element_entries(catalogue: Catalogue, stated: dict[int, _Values]) -> dict[tuple[str, str], list[str]]:
    """The GlobalIds, by section and entry as JSON.

    Elements that say the same share one entry, so that an area load spreads over all of them together.
    """
    ids = defaultdict(list)
    for entity in instances(catalogue.file, *_ELEMENTS):
        type_first = reversed(catalogue.materials.with_type(entity))
        latest = {pair[0].casefold(): pair for owner in type_first for pair in stated.get(owner.id(), {}).items()}
        if latest:
            own_section = "members" if any(map(entity.is_a, _MEMBERS)) else "surfaces"
            for (section, _), entry in _by_section(dict(latest.values()), own_section).items():
                ids[section, json.dumps(entry, sort_keys=True, default=str)].append(catalogue.global_id(entity))
    return ids


def _by_section(values: _Values, own_section: str) -> dict[tuple[str, str], dict[str, Any]]:
    """The entries of one element, by section of the brief and number within it."""
    entries: dict[tuple[str, str], dict[str, Any]] = defaultdict(dict)
    for name, value in values.items():
        if listed := _KEY_IN_A_LIST.fullmatch(name):
            _put_nested(entries[f"{listed['section'].lower()}s", listed["number"]], listed["key"], value)
        elif name.lower() != "exclude":
            _put_nested(entries[own_section, ""], name, value)
        elif truth_of(value) is not False:
            entries["exclude", ""] = {} if value is True else {"reason": str(value)}
    return entries
