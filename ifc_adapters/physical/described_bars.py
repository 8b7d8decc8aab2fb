"""Reinforcement that a file describes in properties: IfcReinforcementDefinitionProperties and the concrete's set."""

import math
import re
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from ifc_adapters.catalogue import Catalogue
from ifc_adapters.entities import MALFORMED, Entity, instances, label
from ifc_adapters.properties import owned_sets, values_by_owner
from ifc_adapters.units import Quantity
from services.codes.concrete_grades import STEEL_GRADES
from services.model.notes import Notes
from services.model.reinforcement import Bar, Reinforcement, StirrupZone
from services.model.sections import Section
from services.model.text import Text

_PROPERTIES = ("concretecoveratlinks", "concretecover", "exposureclass", "reinforcementstrengthclass")
_STIRRUP_ROLES = ("SHEAR", "LIGATURE", "RING")
_MOST_IN_A_ROW = 100
_STEEL = re.compile("|".join(rf"(?P<{name}>{' ?'.join(name)})" for name in STEEL_GRADES), re.IGNORECASE)


def steel_named(text: str) -> str | None:
    """The one bar steel that a name mentions."""
    found = {match.lastgroup for match in _STEEL.finditer(text)}
    return found.pop() if len(found) == 1 else None


class DescribedBars:
    """Serves physical elements and curve members alike. An element's own data outranks its type's."""

    def __init__(self, catalogue: Catalogue, notes: Notes) -> None:
        self._catalogue = catalogue
        self._notes = notes
        has_any = values_by_owner(catalogue.file, _PROPERTIES)
        self._values = {name: values_by_owner(catalogue.file, {name}) if has_any else {} for name in _PROPERTIES}
        self._definitions: dict[int, list[Entity]] = {}
        if numbers := {each.id() for each in instances(catalogue.file, "IfcReinforcementDefinitionProperties")}:
            for owner, definition in owned_sets(catalogue.file):
                if definition.id() in numbers:
                    self._definitions.setdefault(owner.id(), []).append(definition)
        self._owners = {*has_any, *self._definitions}

    def concerns(self, entity: Entity) -> bool:
        return bool(self._owners) and not self._owners.isdisjoint(self._numbers(entity))

    def of(self, entity: Entity, section: Section, length: float, *, backwards: bool = False) -> Reinforcement | None:
        """`backwards`: the member runs against the direction in which the file measures positions."""
        if not self.concerns(entity):
            return None
        covers = (self._size(self._value(entity, name), 5, 200) for name in _PROPERTIES[:2])
        steel = label(self._value(entity, "reinforcementstrengthclass"))
        general = Reinforcement(
            cover=next(filter(None, covers), None),
            steel=steel_named(steel) or steel or None,
            exposure=label(self._value(entity, "exposureclass")) or None,
        )
        definitions = next((self._definitions[n] for n in self._numbers(entity) if n in self._definitions), [])
        try:
            for stretch in (each for definition in definitions for each in definition.ReinforcementSectionDefinitions):
                general = self._with_stretch(general, stretch, section, length, backwards)
        except MALFORMED:
            text = Text("Reinforcement properties without a usable diameter, count or effective depth do not count.")
            self._notes.warn(text, [self._catalogue.global_id(entity)])
            return replace(general, bars=(), stirrups=())
        return None if general == Reinforcement() else general

    def _numbers(self, entity: Entity) -> list[int]:
        return [owner.id() for owner in (entity, self._catalogue.materials.type_of(entity)) if owner is not None]

    def _value(self, entity: Entity, name: str) -> Any:
        return next((self._values[name][n][0] for n in self._numbers(entity) if n in self._values[name]), None)

    def _size(self, value: Any, least: float, greatest: float) -> float | None:
        """In the file's unit or else in mm, since metre files often give bars and covers in mm."""
        if not isinstance(value, int | float):
            return None
        return next((size for size in (value * self._catalogue.units.length, value) if least <= size <= greatest), None)

    def _with_stretch(
        self, so_far: Reinforcement, stretch: Entity, section: Section, length: float, backwards: bool
    ) -> Reinforcement:
        unit = self._catalogue.units.length
        ends = (stretch.LongitudinalStartPosition * unit, stretch.LongitudinalEndPosition * unit)
        start, end = sorted(length - at if backwards else at for at in ends)
        for bars in stretch.CrossSectionReinforcementDefinitions:
            diameter, count = self._diameter_and_count(bars)
            so_far = replace(so_far, steel=steel_named(label(bars.SteelGrade)) or so_far.steel)
            if stretch.ReinforcementRole in _STIRRUP_ROLES:
                zone = StirrupZone(start=start, end=end, diameter=diameter, spacing=(end - start) / count)
                so_far = replace(so_far, stirrups=(*so_far.stirrups, zone))
            elif stretch.ReinforcementRole in ("MAIN", "EDGE", "NOTDEFINED"):
                places = _row(section, bars.EffectiveDepth * unit, count, (so_far.cover or 30.0) + 8 + diameter / 2)
                row = (Bar(diameter=diameter, y=y, z=z, start=start, end=end) for y, z in places)
                so_far = replace(so_far, bars=(*so_far.bars, *row), ends_known=False)
        return so_far

    def _diameter_and_count(self, bars: Entity) -> tuple[float, int]:
        diameter, count = self._size(bars.NominalBarDiameter, 3, 60), bars.BarCount
        if not (diameter and count):
            area = bars.TotalCrossSectionArea * self._catalogue.units.scale(Quantity.AREA)
            diameter = diameter or math.sqrt(4 * area / (math.pi * count))
            count = count or math.floor(4 * area / (math.pi * diameter**2) + 0.05)
        if not (3 <= diameter <= 60 and count >= 1):
            raise ValueError("not the size of a bar")
        return round(diameter, 2), int(count)


def _row(section: Section, depth: float, count: int, side: float) -> list[tuple[float, float]]:
    """Bars spread evenly over the width, `depth` below the top and `side` from each face."""
    concrete = shapely.Polygon(section.outline)
    left, _, right, top = concrete.bounds
    z = top - depth
    chord = concrete.intersection(shapely.LineString([(left, z), (right, z)]))
    if not depth > 0 or not chord.length or count > _MOST_IN_A_ROW:
        raise ValueError("the row lies outside the section")
    middle, reach = chord.centroid.x, max(chord.length / 2 - side, 0.0) if count > 1 else 0.0
    return [(y, z) for y in np.linspace(middle - reach, middle + reach, count).tolist()]
