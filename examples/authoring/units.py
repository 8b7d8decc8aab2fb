"""A file's unit assignment, with every derived unit composed of its units of force and length."""

from ifc_adapters.step_records import Records, Token, typed

LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}  # in m
FORCES = {"N": 1.0, "kN": 1000.0, "lbf": 4.4482216152605}  # in N

_PREFIXES = {1.0: None, 0.01: "CENTI", 0.001: "MILLI", 1000.0: "KILO"}
_EXPONENTS = {"LENGTHUNIT": (1, 0, 0, 0, 0, 0, 0), "FORCEUNIT": (1, 1, -2, 0, 0, 0, 0)}
_MEASURES = {"LENGTHUNIT": "IfcLengthMeasure", "FORCEUNIT": "IfcForceMeasure"}


def write_units(records: Records, length_unit: str, force_unit: str) -> Token:
    length = _named(records, "LENGTHUNIT", "METRE", length_unit, LENGTHS[length_unit])
    force = _named(records, "FORCEUNIT", "NEWTON", force_unit, FORCES[force_unit])
    mass = records.add("IfcSIUnit", UnitType="MASSUNIT", Prefix="KILO", Name="GRAM")
    angle = records.add("IfcSIUnit", UnitType="PLANEANGLEUNIT", Name="RADIAN")
    composed = {
        "TORQUEUNIT": {force: 1, length: 1},
        "LINEARFORCEUNIT": {force: 1, length: -1},
        "PLANARFORCEUNIT": {force: 1, length: -2},
        "MODULUSOFELASTICITYUNIT": {force: 1, length: -2},
        "SHEARMODULUSUNIT": {force: 1, length: -2},
        "LINEARSTIFFNESSUNIT": {force: 1, length: -1},
        "ROTATIONALSTIFFNESSUNIT": {force: 1, length: 1, angle: -1},
        "MODULUSOFLINEARSUBGRADEREACTIONUNIT": {force: 1, length: -2},
        "MODULUSOFROTATIONALSUBGRADEREACTIONUNIT": {force: 1, angle: -1},
        "MASSDENSITYUNIT": {mass: 1, length: -3},
    }
    units = [length, force, mass, angle]
    for unit_type, powers in composed.items():
        elements = [records.add("IfcDerivedUnitElement", Unit=unit, Exponent=power) for unit, power in powers.items()]
        units.append(records.add("IfcDerivedUnit", Elements=elements, UnitType=unit_type))
    return records.add("IfcUnitAssignment", Units=units)


def _named(records: Records, unit_type: str, si_name: str, name: str, size: float) -> Token:
    unit = records.add("IfcSIUnit", UnitType=unit_type, Prefix=_PREFIXES.get(size), Name=si_name)
    if size in _PREFIXES:
        return unit
    exponents = dict(zip(records.attribute_names("IfcDimensionalExponents"), _EXPONENTS[unit_type], strict=True))
    return records.add(
        "IfcConversionBasedUnit",
        Dimensions=records.add("IfcDimensionalExponents", **exponents),
        UnitType=unit_type,
        Name=name,
        ConversionFactor=records.add(
            "IfcMeasureWithUnit", ValueComponent=typed(_MEASURES[unit_type], size), UnitComponent=unit
        ),
    )
