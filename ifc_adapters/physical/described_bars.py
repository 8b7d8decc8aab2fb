"""Reinforcement that a file describes in properties: IfcReinforcementDefinitionProperties and the concrete's set."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from ifc_adapters.catalogue import Catalogue
from ifc_adapters.entities import MALFORMED, Entity, instances, label
from ifc_adapters.physical.bar_steel import THICKEST_BAR, THINNEST_BAR, grade_in, stated_steel
from ifc_adapters.properties import owned_sets, values_by_owner
from ifc_adapters.units import Quantity
from services.codes.concrete_grades import weakest_steel
from services.model.intervals import Interval
from services.model.notes import Notes
from services.model.reinforcement import Bar, Reinforcement, StirrupZone
from services.model.sections import Section
from services.model.text import Text

_COVERS = ("concretecoveratlinks", "concretecover")  # best first
_EXPOSURE, _STEEL = "exposureclass", "reinforcementstrengthclass"
_PROPERTIES = (*_COVERS, _EXPOSURE, _STEEL)
_STIRRUP_ROLES = ("SHEAR", "LIGATURE", "RING")
_MAIN_ROLES = ("MAIN", "EDGE", "NOTDEFINED")

_CREDIBLE_COVERS, _CREDIBLE_DIAMETERS = (5.0, 200.0), (THINNEST_BAR, THICKEST_BAR)  # mm
_USUAL_COVER, _USUAL_STIRRUP = 30.0, 8.0  # mm; they only set the outer bars of a row in from the sides
_STIRRUP_LEGS = 2
_ROUNDED_AREA = 0.05  # of one bar, by which a total area may fall short of a whole number of bars
_MOST_IN_A_ROW = 100


class DescribedBars:
    """Serves physical elements and curve members alike. An element's own data outranks its type's."""

    def __init__(self, catalogue: Catalogue, notes: Notes) -> None:
        self._catalogue = catalogue
        self._notes = notes
        with_values = values_by_owner(catalogue.file, _PROPERTIES)
        self._values = {name: values_by_owner(catalogue.file, {name}) if with_values else {} for name in _PROPERTIES}
        self._definitions: dict[int, list[Entity]] = {}
        if numbers := {each.id() for each in instances(catalogue.file, "IfcReinforcementDefinitionProperties")}:
            for owner, definition in owned_sets(catalogue.file):
                if definition.id() in numbers:
                    self._definitions.setdefault(owner.id(), []).append(definition)
        self._owners = {*with_values, *self._definitions}

    def concerns(self, entity: Entity) -> bool:
        return bool(self._owners) and any(owner.id() in self._owners for owner in self._with_type(entity))

    def of(self, entity: Entity, section: Section, length: float, *, backwards: bool = False) -> Reinforcement | None:
        """`backwards`: the member runs against the direction in which the file measures positions."""
        if not self.concerns(entity):
            return None
        reinforcement = self._general(entity)
        try:
            stretches = self._stretches(entity)
            scheduled = reinforcement
            for stretch in stretches:
                start, end = self._extent(stretch)
                extent = (length - end, length - start) if backwards else (start, end)
                scheduled = self._with_stretch(scheduled, stretch, extent, section)
            reinforcement = replace(scheduled, steel=_steel_of(stretches) or scheduled.steel)
        except MALFORMED:
            text = Text("Reinforcement properties without a usable diameter, count or effective depth do not count.")
            self._notes.warn(text, [self._catalogue.global_id(entity)])
            return reinforcement
        return None if reinforcement == Reinforcement() else reinforcement

    def _general(self, entity: Entity) -> Reinforcement:
        """What Pset_ConcreteElementGeneral holds."""
        covers = (self._size(self._value(entity, name), _CREDIBLE_COVERS) for name in _COVERS)
        steel = label(self._value(entity, _STEEL))
        return Reinforcement(
            cover=next(filter(None, covers), None),
            steel=grade_in(steel) or steel or None,
            exposure=label(self._value(entity, _EXPOSURE)) or None,
        )

    def _with_type(self, entity: Entity) -> list[Entity]:
        return self._catalogue.materials.with_type(entity)

    def _value(self, entity: Entity, name: str) -> Any:
        values = self._values[name]
        return next((values[owner.id()][0] for owner in self._with_type(entity) if owner.id() in values), None)

    def _stretches(self, entity: Entity) -> list[Entity]:
        definitions = next(filter(None, (self._definitions.get(owner.id()) for owner in self._with_type(entity))), [])
        return [stretch for definition in definitions for stretch in definition.ReinforcementSectionDefinitions]

    def _size(self, value: Any, credible: Interval) -> float | None:
        """In the file's unit or else in mm, since metre files often give bars and covers in mm."""
        if not isinstance(value, int | float):
            return None
        least, greatest = credible
        return next((size for size in (value * self._catalogue.units.length, value) if least <= size <= greatest), None)

    def _extent(self, stretch: Entity) -> Interval:
        start, end = sorted((stretch.LongitudinalStartPosition, stretch.LongitudinalEndPosition))
        return start * self._catalogue.units.length, end * self._catalogue.units.length

    def _with_stretch(
        self, so_far: Reinforcement, stretch: Entity, extent: Interval, section: Section
    ) -> Reinforcement:
        start, end = extent
        for bars in stretch.CrossSectionReinforcementDefinitions:
            if stretch.ReinforcementRole in _STIRRUP_ROLES:
                diameter, count = self._diameter_and_count(bars, legs=_STIRRUP_LEGS)
                spacing = (end - start) / count
                zone = StirrupZone(start=start, end=end, diameter=diameter, spacing=spacing, legs=_STIRRUP_LEGS)
                so_far = replace(so_far, stirrups=(*so_far.stirrups, zone))
            elif stretch.ReinforcementRole in _MAIN_ROLES:
                diameter, count = self._diameter_and_count(bars, legs=1)
                inset = (so_far.cover or _USUAL_COVER) + _USUAL_STIRRUP + diameter / 2
                depth = bars.EffectiveDepth * self._catalogue.units.length
                places = _row_of_bars(section, count, depth=depth, inset=inset)
                row = (Bar(diameter=diameter, y=y, z=z, start=start, end=end) for y, z in places)
                so_far = replace(so_far, bars=(*so_far.bars, *row), ends_known=False)
        return so_far

    def _diameter_and_count(self, bars: Entity, *, legs: int) -> tuple[float, int]:
        """One that is missing follows from the total area, which is taken to count every leg: the safe reading."""
        diameter, count = self._size(bars.NominalBarDiameter, _CREDIBLE_DIAMETERS), bars.BarCount
        if not (diameter and count):
            area = bars.TotalCrossSectionArea * self._catalogue.units.scale(Quantity.AREA) / legs
            diameter = diameter or math.sqrt(4 * area / (math.pi * count))
            count = count or math.floor(4 * area / (math.pi * diameter**2) + _ROUNDED_AREA)
        if not (THINNEST_BAR <= diameter <= THICKEST_BAR and count >= 1):
            raise ValueError("not the size of a bar")
        return round(diameter, 2), int(count)


def _steel_of(stretches: list[Entity]) -> str | None:
    groups = (bars for stretch in stretches for bars in stretch.CrossSectionReinforcementDefinitions)
    return weakest_steel(stated_steel([label(bars.SteelGrade)]) for bars in groups)


def _row_of_bars(section: Section, count: int, *, depth: float, inset: float) -> list[tuple[float, float]]:
    """Bars spread evenly over the width, `depth` below the top and `inset` from each face."""
    concrete = shapely.Polygon(section.outline)
    left, _, right, top = concrete.bounds
    z = top - depth
    chord = concrete.intersection(shapely.LineString([(left, z), (right, z)]))
    if not depth > 0 or not chord.length or count > _MOST_IN_A_ROW:
        raise ValueError("the row lies outside the section")
    middle = chord.centroid.x
    reach = max(chord.length / 2 - inset, 0.0) if count > 1 else 0.0
    return [(y, z) for y in np.linspace(middle - reach, middle + reach, count).tolist()]
