"""What every reader needs to know about an element: who it is, where it belongs and what it is made of."""

from ifc_adapters.entities import Entity, IfcFile, aggregations, containments, label, rows
from ifc_adapters.materials import Materials
from ifc_adapters.placements import Placements
from ifc_adapters.profiles import Profiles
from ifc_adapters.units import Units
from services.model.elements import Element
from services.model.notes import Notes
from services.model.text import Text

_IDENTIFIED = ("IfcStructuralMember", "IfcElement", "IfcStructuralConnection", "IfcStructuralLoadGroup")


def identified(file: IfcFile) -> dict[str, Entity]:
    """Elements, analysis items and load groups by GlobalId. A repeated or missing one ends in `#` and the STEP id."""
    entities: dict[str, Entity] = {}
    for ifc_class in _IDENTIFIED:
        for entity, stated in rows(file, ifc_class, "GlobalId"):
            global_id = label(stated)
            is_usable = global_id and global_id not in entities
            entities[global_id if is_usable else f"{global_id}#{entity.id()}"] = entity
    return entities


class Catalogue:
    def __init__(self, file: IfcFile, units: Units, notes: Notes) -> None:
        self.file = file
        self.units = units
        self.placements = Placements(units)
        self.profiles = Profiles(units)
        self.materials = Materials(file, units, notes)
        self._ids = {entity.id(): name for name, entity in identified(file).items()}
        self._parents = {child.id(): parent for parent, child in (*aggregations(file), *containments(file))}
        self._storeys = {entity.id(): label(name) for entity, name in rows(file, "IfcBuildingStorey", "Name")}
        if renamed := [name for number, name in self._ids.items() if name.endswith(f"#{number}")]:
            notes.warn(
                Text("GlobalIds are repeated or missing: the entity's number is added to tell them apart."), renamed
            )

    def global_id(self, entity: Entity) -> str:
        return self._ids.get(entity.id()) or label(entity.GlobalId)

    def describe(self, entity: Entity) -> Element:
        global_id = self.global_id(entity)
        return Element(
            global_id=global_id,
            name=label(entity.Name),
            ifc_class=entity.is_a(),
            storey=self.storey_of(entity),
            material=self.materials.material_of(entity),
            element_ids=(global_id,),
        )

    def storey_of(self, entity: Entity) -> str:
        """The storey that holds the element, or the assembly or space that it is part of."""
        number, seen = entity.id(), set()
        while number not in self._storeys and number in self._parents and number not in seen:
            seen.add(number)
            number = self._parents[number].id()
        return self._storeys.get(number, "")
