"""Stiffness, weight and strength class of an IfcMaterial, with the values that cannot be right left out."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from ifc_adapters.entities import MALFORMED, Entity, IfcFile, instances, label, optional
from ifc_adapters.properties import plain_name, values_of
from ifc_adapters.units import Quantity, Units
from services.model.elements import Material
from services.model.notes import Notes
from services.model.text import Text
from services.model.units import GRAVITY

GRADE_PROPERTIES = frozenset(
    {
        *("strengthclass", "strengthgrade", "grade", "materialgrade", "concretegrade", "concreteclass"),
        *("timbergrade", "woodgrade", "classediresistenza", "classeresistenza", "classecalcestruzzo"),
        *("festigkeitsklasse", "betongüte", "holzgüte", "classederésistance", "claseresistente"),
    }
)

_KG_PER_M3 = 1e-12  # in t/mm³
_STIFFEST_TIMBER = 2e4  # MPa
_STRESS_UNITS = (("Pa", 1e-6), ("kN/m²", 1e-3), ("MPa", 1.0))


class _Measure(NamedTuple):
    ifc_name: str
    spellings: tuple[str, ...]
    quantity: Quantity
    least: float
    greatest: float
    usual_units: tuple[tuple[str, float], ...] = ()  # tried where the file declares none

    def is_credible(self, value: float) -> bool:
        return self.least <= value <= self.greatest


# A range spans less than a factor of 1000, so a value fits it in one of the usual units at most.
_YOUNG = _Measure(
    ifc_name="YoungModulus",
    spellings=(
        *("youngmodulus", "youngsmodulus", "youngmodulusx", "youngsmodulusx"),
        *("modulusofelasticity", "elasticmodulus"),
    ),
    quantity=Quantity.YOUNG,
    least=500.0,
    greatest=2.5e5,
    usual_units=_STRESS_UNITS,
)
_SHEAR = _Measure(
    ifc_name="ShearModulus",
    spellings=("shearmodulus", "shearmodulusx"),
    quantity=Quantity.SHEAR,
    least=110.0,
    greatest=1e5,
    usual_units=_STRESS_UNITS,
)
_DENSITY = _Measure(
    ifc_name="MassDensity",
    spellings=("massdensity", "density"),
    quantity=Quantity.DENSITY,
    least=15 * _KG_PER_M3,
    greatest=12_000 * _KG_PER_M3,
    usual_units=(("kg/m³", _KG_PER_M3), ("t/m³", 1e3 * _KG_PER_M3)),
)
_EXPANSION = _Measure(
    ifc_name="ThermalExpansionCoefficient",
    spellings=("thermalexpansioncoefficient",),
    quantity=Quantity.EXPANSION,
    least=5e-7,
    greatest=2e-4,
)


class _Stated(NamedTuple):
    value: Any
    unit: Entity = None


class MaterialValues:
    def __init__(self, file: IfcFile, units: Units, notes: Notes) -> None:
        self._units = units
        self._notes = notes
        self._sets: dict[int, list[Entity]] = defaultdict(list)
        for properties in instances(file, "IfcMaterialProperties"):
            try:
                self._sets[properties.Material.id()].append(properties)
            except MALFORMED:
                continue
        self._known: dict[int, Material] = {}

    def of(self, material: Entity) -> Material:
        if material.id() not in self._known:
            self._known[material.id()] = self._read(material)
        return self._known[material.id()]

    def _read(self, material: Entity) -> Material:
        name = label(material.Name)
        stated = dict(pair for properties in self._sets[material.id()] for pair in _stated_values(properties))
        young, shear, density, expansion = (
            self._measured(measure, stated, name) for measure in (_YOUNG, _SHEAR, _DENSITY, _EXPANSION)
        )
        poisson = stated.get("poissonratio", _Stated(None)).value
        # Only a metal's or a concrete's G follows from ν. Timber has about E/16.
        if not shear and young and young > _STIFFEST_TIMBER and isinstance(poisson, float) and 0 < poisson < 0.5:
            shear = young / (2 * (1 + poisson))
        return Material(
            name=name,
            grade_hints=tuple(hint for key in stated if key in GRADE_PROPERTIES and (hint := label(stated[key].value))),
            young=young,
            shear=shear,
            unit_weight=density * GRAVITY if density else None,
            thermal_expansion=expansion,
        )

    def _measured(self, measure: _Measure, stated: dict[str, _Stated], material: str) -> float | None:
        value, unit = next((stated[name] for name in measure.spellings if name in stated), _Stated(None))
        if not isinstance(value, float | int) or not value:  # exporters write 0 for unknown
            return None
        declared = self._units.declared(measure.quantity, unit)
        if declared is None and measure.quantity in (Quantity.YOUNG, Quantity.SHEAR):
            declared = self._units.declared(Quantity.PRESSURE)
        converted = value * (declared or self._units.composed(measure.quantity))
        if measure.is_credible(converted):
            return converted
        names = {"material": material, "property": measure.ifc_name}
        for symbol, factor in measure.usual_units if declared is None else ():
            if measure.is_credible(value * factor):
                text = Text("{property} of material {material} has no unit: {unit} is assumed.", unit=symbol, **names)
                self._notes.assume(text)
                return value * factor
        text = Text(
            "{property} of material {material} is {value:g}, which cannot be right: it is ignored.",
            value=value,
            **names,
        )
        self._notes.warn(text)
        return None


def _stated_values(properties: Entity) -> Iterator[tuple[str, _Stated]]:
    """IFC2X3 has the common values as attributes, and the rest in a list as later schemas do."""
    for name in ("YoungModulus", "ShearModulus", "PoissonRatio", "ThermalExpansionCoefficient", "MassDensity"):
        if value := optional(properties, name):
            yield plain_name(name), _Stated(value)
    for entity in optional(properties, "Properties") or optional(properties, "ExtendedProperties") or ():
        if values := values_of(entity):
            yield plain_name(entity.Name), _Stated(values[0], optional(entity, "Unit"))
