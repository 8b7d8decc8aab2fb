"""From the units of a file to N, mm, MPa, radians and kelvin."""

import math
from enum import Enum
from typing import NamedTuple

from ifcopenshell.util.unit import prefixes

from ifc_adapters.entities import MALFORMED, Entity, IfcFile, instances, optional, unwrapped
from services.model.errors import InputError
from services.model.notes import Notes
from services.model.text import Text
from services.model.units import KN, METRE

_DEEPEST_UNIT = 8
_MODULI_MPA = (1e3, 2.5e5)  # from soft boards to steel


class Quantity(Enum):
    """IFC's name of the unit, and its powers of force, length and time. Mass is force · time² / length."""

    LENGTH = ("LENGTHUNIT", 0, 1)
    AREA = ("AREAUNIT", 0, 2)
    ANGLE = ("PLANEANGLEUNIT", 0, 0)
    FORCE = ("FORCEUNIT", 1, 0)
    MOMENT = ("TORQUEUNIT", 1, 1)
    LINE_FORCE = ("LINEARFORCEUNIT", 1, -1)
    LINE_MOMENT = ("LINEARMOMENTUNIT", 1, 0)
    AREA_FORCE = ("PLANARFORCEUNIT", 1, -2)
    PRESSURE = ("PRESSUREUNIT", 1, -2)
    YOUNG = ("MODULUSOFELASTICITYUNIT", 1, -2)
    SHEAR = ("SHEARMODULUSUNIT", 1, -2)
    MASS = ("MASSUNIT", 1, -1, 2)
    DENSITY = ("MASSDENSITYUNIT", 1, -4, 2)
    STIFFNESS = ("LINEARSTIFFNESSUNIT", 1, -1)
    ROTATIONAL_STIFFNESS = ("ROTATIONALSTIFFNESSUNIT", 1, 1)
    LINE_STIFFNESS = ("MODULUSOFLINEARSUBGRADEREACTIONUNIT", 1, -2)
    LINE_ROTATIONAL_STIFFNESS = ("MODULUSOFROTATIONALSUBGRADEREACTIONUNIT", 1, 0)
    TEMPERATURE = ("THERMODYNAMICTEMPERATUREUNIT", 0, 0)
    EXPANSION = ("THERMALEXPANSIONCOEFFICIENTUNIT", 0, 0)

    def __init__(self, unit_type: str, force: int, length: int, time: int = 0) -> None:
        self.unit_type = unit_type
        self.force, self.length, self.time = force, length, time


class _UnitSize(NamedTuple):
    """What a unit is worth in N, mm and s, and its powers of those."""

    factor: float
    force: int = 0
    length: int = 0
    time: int = 0

    def measures(self, quantity: Quantity) -> bool:
        return (self.force, self.length, self.time) == (quantity.force, quantity.length, quantity.time)


_SI_UNITS = {
    "METRE": _UnitSize(METRE, length=1),
    "SQUARE_METRE": _UnitSize(METRE**2, length=2),
    "CUBIC_METRE": _UnitSize(METRE**3, length=3),
    "NEWTON": _UnitSize(1.0, force=1),
    "PASCAL": _UnitSize(METRE**-2, force=1, length=-2),
    "JOULE": _UnitSize(METRE, force=1, length=1),
    "GRAM": _UnitSize(1e-6, force=1, length=-1, time=2),  # 1 N·s²/mm is a tonne
    "SECOND": _UnitSize(1.0, time=1),
    "RADIAN": _UnitSize(1.0),
    "KELVIN": _UnitSize(1.0),
    "DEGREE_CELSIUS": _UnitSize(1.0),
}


class Units:
    """Each measure has a unit of its own in IFC. One that the file leaves out is composed of force and length."""

    def __init__(self, file: IfcFile, notes: Notes) -> None:
        self._file = file
        self._notes = notes
        self._declared = _assigned_units(file)
        self._scales: dict[Quantity, float] = {}
        self.length = METRE  # `_si_size` asks for it, also while the true one is worked out
        self.length = self._length()
        self.angle = self.declared(Quantity.ANGLE) or 1.0

    def scale(self, quantity: Quantity) -> float:
        """What a value of the file is multiplied by. The first use of a unit that had to be assumed is noted."""
        if quantity not in self._scales:
            self._scales[quantity] = self.declared(quantity) or self._assumed(quantity)
        return self._scales[quantity]

    def declared(self, quantity: Quantity, own_unit: Entity = None) -> float | None:
        """The factor of a property's own unit, else of the project's; None if neither has the right dimension."""
        for unit in (own_unit, self._declared.get(quantity.unit_type)):
            try:
                size = self._size(unit)
            except MALFORMED:
                continue
            if size.measures(quantity) and 0 < size.factor < math.inf:
                return size.factor
        return None

    def composed(self, quantity: Quantity) -> float:
        """The factor that follows from the units of length and of force or mass. Springs are then taken per radian."""
        if quantity is Quantity.DENSITY and (mass := self.declared(Quantity.MASS)):
            return mass / self.length**3
        force = self._force() if quantity.force else 1.0
        return force * self.length**quantity.length

    @property
    def force_is_guessed(self) -> bool:
        return self._stated_force() is None

    def _length(self) -> float:
        if length := self.declared(Quantity.LENGTH):
            return length
        if Quantity.LENGTH.unit_type in self._declared:
            raise InputError("The model's unit of length cannot be read: export it again in metres or millimetres.")
        self._notes.warn(Text("The file declares no unit of length: metres are assumed."))
        return METRE

    def _assumed(self, quantity: Quantity) -> float:
        if quantity.force and self.force_is_guessed:
            unit = "kN" if self._force() > 1 else "N"
            self._notes.warn(Text("The file declares no unit of force: {unit} is assumed.", unit=unit))
        if quantity is not Quantity.FORCE and (quantity.force or quantity.length):
            text = Text(
                "The file declares no usable {unit_type}: it is composed of the units of force and length.",
                unit_type=quantity.unit_type,
            )
            self._notes.assume(text)
        return self.composed(quantity)

    def _stated_force(self) -> float | None:
        for quantity in (Quantity.FORCE, Quantity.LINE_FORCE, Quantity.MOMENT, Quantity.AREA_FORCE):
            if factor := self.declared(quantity):
                length = self.length if quantity is Quantity.FORCE else self._length_within(quantity)
                return factor / length**quantity.length
        return None

    def _length_within(self, quantity: Quantity) -> float:
        """The unit of length of a derived unit, which need not be the project's: kN/m in a millimetre file."""
        for element in optional(self._declared[quantity.unit_type], "Elements") or ():
            size = self._size(element.Unit)
            if size.length and not size.force:
                return float(size.factor ** (1 / size.length))
        return METRE

    def _force(self) -> float:
        return self._stated_force() or (KN if self._moduli_need_kilonewtons() else 1.0)

    def _moduli_need_kilonewtons(self) -> bool:
        if self.declared(Quantity.YOUNG):
            return False
        moduli = [
            unwrapped(value)
            for entity in instances(self._file, "IfcPropertySingleValue")
            if entity.get_argument(0) == "YoungModulus" and (value := entity.NominalValue) and not entity.Unit
        ]
        least, greatest = _MODULI_MPA
        in_mpa = [modulus * KN / self.length**2 for modulus in moduli if isinstance(modulus, float) and modulus]
        return bool(in_mpa) and all(least <= modulus <= greatest for modulus in in_mpa)

    def _size(self, unit: Entity, depth: int = 0) -> _UnitSize:
        if depth > _DEEPEST_UNIT:
            raise ValueError("a unit is defined by itself")
        if unit.is_a("IfcSIUnit"):
            return self._si_size(unit)
        if unit.is_a("IfcConversionBasedUnit"):
            size = self._size(unit.ConversionFactor.UnitComponent, depth + 1)
            return size._replace(factor=size.factor * unwrapped(unit.ConversionFactor.ValueComponent))
        factor, force, length, time = 1.0, 0, 0, 0
        for element in optional(unit, "Elements"):
            size, power = self._size(element.Unit, depth + 1), element.Exponent
            factor *= size.factor**power
            force, length, time = force + size.force * power, length + size.length * power, time + size.time * power
        return _UnitSize(factor, force, length, time)

    def _si_size(self, unit: Entity) -> _UnitSize:
        size = _SI_UNITS[unit.Name]
        prefix = prefixes[unit.Prefix] if unit.Prefix else 1.0
        # The prefix belongs to the metre, but ETABS writes mm² as "micro square metre".
        if size.length > 1 and not math.isclose(size.factor * prefix, self.length**size.length):
            prefix **= size.length
        return size._replace(factor=size.factor * prefix)


def _assigned_units(file: IfcFile) -> dict[str, Entity]:
    """The units of the project, or of any assignment if no project has one."""
    assignments = [project.UnitsInContext for project in instances(file, "IfcProject")]
    for assignment in (*assignments, *instances(file, "IfcUnitAssignment")):
        try:
            return {optional(unit, "UnitType"): unit for unit in assignment.Units}
        except MALFORMED:
            continue
    return {}
