"""Which material and which profile an element has, wherever the exporter hung them."""

from dataclasses import replace

from ifc_adapters.entities import MALFORMED, Entity, IfcFile, label, optional, relations
from ifc_adapters.material_values import GRADE_PROPERTIES, MaterialValues
from ifc_adapters.properties import plain_name, values_by_owner
from ifc_adapters.units import Units
from services.model.elements import Material
from services.model.notes import Notes

_NO_MATERIAL = Material()


class Materials:
    def __init__(self, file: IfcFile, units: Units, notes: Notes) -> None:
        self._values = MaterialValues(file, units, notes)
        associated = relations(file, "IfcRelAssociatesMaterial", "RelatingMaterial", "RelatedObjects")
        self._associated = {owner.id(): definition for definition, owner in associated}
        typed = relations(file, "IfcRelDefinesByType", "RelatingType", "RelatedObjects")
        self._types = {element.id(): element_type for element_type, element in typed}
        self._grades = values_by_owner(file, GRADE_PROPERTIES)
        self._known: dict[int, Material] = {}

    def type_of(self, element: Entity) -> Entity:
        return self._types.get(element.id())

    def with_type(self, element: Entity) -> list[Entity]:
        """The element, then its type if it has one: the order in which their data counts."""
        element_type = self.type_of(element)
        return [element] if element_type is None else [element, element_type]

    def definition_of(self, element: Entity) -> Entity:
        """What the element is associated with, else what its type is: a material, a set, or a set's usage."""
        definition = self._associated.get(element.id())
        if definition is None and (element_type := self.type_of(element)) is not None:
            return self._associated.get(element_type.id())
        return definition

    def material_of(self, element: Entity) -> Material:
        definition = self.definition_of(element)
        material = _NO_MATERIAL if definition is None else self._material(definition)
        if not self._grades:
            return material
        owners = [owner.id() for owner in self.with_type(element)]
        grades = next((self._grades[owner] for owner in owners if owner in self._grades), [])
        hints = dict.fromkeys(hint for grade in (*grades, *material.grade_hints) if (hint := label(grade)))
        return replace(material, grade_hints=tuple(hints)) if grades else material

    def profiles_of(self, element: Entity) -> list[Entity]:
        """The IfcProfileDefs in the profile set of the element or its type; one where a composite stands for all."""
        for owner in self.with_type(element):
            definition = self._associated.get(owner.id())
            if definition is not None and (profiles := profiles_in(definition)):
                return profiles
        return []

    def _material(self, definition: Entity) -> Material:
        number = definition.id()
        if number not in self._known:
            try:
                self._known[number] = self._read(definition)
            except MALFORMED:
                self._known[number] = _NO_MATERIAL
        return self._known[number]

    def _read(self, definition: Entity) -> Material:
        if definition.is_a("IfcMaterial"):
            return self._values.of(definition)
        for name in ("ForProfileSet", "ForLayerSet", "Material"):
            if (inner := optional(definition, name)) is not None:
                return self._material(inner)
        if layers := optional(definition, "MaterialLayers"):
            return self._of_layers(layers)
        lists = (optional(definition, name) for name in ("MaterialProfiles", "MaterialConstituents", "Materials"))
        return _of_several([self._material(part) for part in next(filter(None, lists), ())])

    def _of_layers(self, layers: tuple[Entity, ...]) -> Material:
        """The bearing layer, else the thickest, with the mean weight of all layers if each has one."""
        main = max(layers, key=lambda layer: (_is_bearing(layer), layer.LayerThickness))
        weights = [(self._material(layer).unit_weight, layer.LayerThickness) for layer in layers]
        known = [(weight, thickness) for weight, thickness in weights if weight and thickness]
        if len(layers) == 1 or len(known) < len(layers):
            return self._material(main)
        mean = sum(weight * thickness for weight, thickness in known) / sum(thickness for _, thickness in known)
        return replace(self._material(main), unit_weight=mean)


def profiles_in(definition: Entity) -> list[Entity]:
    profile_set = optional(definition, "ForProfileSet") or definition
    if (composite := optional(profile_set, "CompositeProfile")) is not None:
        return [composite]
    entries = optional(profile_set, "MaterialProfiles") or ()
    return [profile for entry in entries if (profile := entry.Profile) is not None]


def _is_bearing(layer: Entity) -> bool:
    return plain_name(optional(layer, "Category")) == "loadbearing"


def _of_several(parts: list[Material]) -> Material:
    """Several materials in one element are named together, so that no one of them is taken for the whole."""
    named = {part.name: part for part in parts if part != _NO_MATERIAL}
    if len(named) == 1:
        return next(iter(named.values()))
    hints = dict.fromkeys(hint for part in parts for hint in part.grade_hints)
    return Material(name=" + ".join(named), grade_hints=tuple(hints))
