"""The building elements that analysis items stand for."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

from ifc_adapters.catalogue import Catalogue
from ifc_adapters.entities import Entity, is_entity, label, optional, relations, rows
from services.model.elements import Element


class Counterparts:
    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._elements: dict[int, dict[int, Entity]] = defaultdict(dict)
        file = catalogue.file
        pairs = list(relations(file, "IfcRelAssignsToProduct", "RelatingProduct", "RelatedObjects"))
        connected = rows(file, "IfcRelConnectsStructuralElement", "RelatingElement", "RelatedStructuralMember")
        pairs += [(element, item) for _, element, item in connected if is_entity(element) and is_entity(item)]
        for relating, related in pairs:  # exporters put either of the two on the relating side
            element, item = (relating, related) if relating.is_a("IfcElement") else (related, relating)
            is_building_element = element.is_a("IfcElement") and not element.is_a("IfcReinforcingBar")
            if is_building_element and item.is_a("IfcStructuralMember"):
                self._elements[item.id()][element.id()] = element

    def of(self, item: Entity) -> list[Entity]:
        return list(self._elements.get(item.id(), {}).values())

    def identity(self, item: Entity) -> dict[str, Any]:
        """The fields of an `Element` for the item. What it does not state itself comes from its building elements."""
        catalogue = self._catalogue
        global_id, name = catalogue.global_id(item), label(optional(item, "Name"))
        storey, material = catalogue.storey_of(item), catalogue.materials.material_of(item)
        linked = [catalogue.describe(element) for element in self.of(item)]
        for element in linked:
            name, storey = name or element.name, storey or element.storey
            if not material.name:
                material = element.material
            elif hints := [hint for hint in element.material.grade_hints if hint not in material.grade_hints]:
                material = replace(material, grade_hints=(*material.grade_hints, *hints))
        return {
            "global_id": global_id,
            "name": name,
            "ifc_class": item.is_a(),
            "storey": storey,
            "material": material,
            "element_ids": (global_id, *[element.global_id for element in linked]),
            "linked_names": tuple([element.name for element in linked if element.name]),
            "linked_classes": tuple([element.ifc_class for element in linked]),
        }

    def element(self, item: Entity) -> Element:
        return Element(**self.identity(item))
