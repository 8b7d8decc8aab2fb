"""Units: declared, composed and guessed."""

import math

import pytest
from pytest import approx

from examples.authoring import Material
from ifc_adapters.units import Quantity, Units
from services.model.notes import Notes
from tests.ifc.models import SCHEMAS, as_file, beam, blocks, everything, frame_of, made_of, numbers, only, read, said


@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize(("length", "force"), [("mm", "N"), ("cm", "kN"), ("in", "lbf"), ("ft", "lbf"), ("m", "N")])
def test_schema_and_units_change_nothing(schema, length, force):
    frame = frame_of(everything(schema=schema, length_unit=length, force_unit=force))
    assert numbers(frame) == approx(numbers(frame_of(everything())), rel=1e-5, abs=1e-6)


def keep_units(file, *unit_types):
    assignment = only(file, "IfcUnitAssignment")
    assignment.Units = [unit for unit in assignment.Units if unit.UnitType in unit_types]
    return assignment


def line_load(building):
    return building.analysis_view.cases[0].loads[0].at_start[2]


def test_a_missing_unit_is_composed_of_force_and_length():
    file = as_file(beam())
    keep_units(file, "LENGTHUNIT", "FORCEUNIT")
    building = read(file)
    assert line_load(building) == approx(-2)
    assert "LINEARFORCEUNIT" in said(building)


def test_a_line_load_has_its_own_unit_whatever_the_force_is():
    """Revit: mm and kN, with line loads in kg/s², which is N/m."""
    file = as_file(beam(length_unit="m", force_unit="N"))
    assignment = keep_units(file, "LENGTHUNIT")
    powers = [
        (file.createIfcSIUnit(None, "MASSUNIT", "KILO", "GRAM"), 1),
        (file.createIfcSIUnit(None, "TIMEUNIT", None, "SECOND"), -2),
    ]
    per_length = file.createIfcDerivedUnit(
        [file.createIfcDerivedUnitElement(*each) for each in powers], "LINEARFORCEUNIT"
    )
    assignment.Units = [*assignment.Units, per_length, file.createIfcSIUnit(None, "FORCEUNIT", "KILO", "NEWTON")]
    assert line_load(read(file)) == approx(-2)


def test_a_unit_of_the_wrong_dimension_is_passed_over():
    """AxisVM declares the moment of inertia in kN·m. Here it is the line load."""
    file = as_file(beam())
    *_, torque = keep_units(file, "LENGTHUNIT", "FORCEUNIT", "TORQUEUNIT").Units
    torque.UnitType = "LINEARFORCEUNIT"
    assert line_load(read(file)) == approx(-2)


@pytest.mark.parametrize("prefix", ["MILLI", "MICRO"])
def test_square_millimetres_as_the_standard_and_as_etabs_write_them(prefix):
    file = as_file(beam(length_unit="mm"))
    assignment = only(file, "IfcUnitAssignment")
    assignment.Units = [*assignment.Units, file.createIfcSIUnit(None, "AREAUNIT", prefix, "SQUARE_METRE")]
    assert Units(file, Notes()).scale(Quantity.AREA) == approx(1)


def test_a_spring_per_degree():
    model = beam()
    model.support((0, 0, 0), (True, True, True, True, 10.0, False))
    file = as_file(model)
    element = next(each for each in file.by_type("IfcDerivedUnitElement") if each.Unit.UnitType == "PLANEANGLEUNIT")
    factor = file.createIfcMeasureWithUnit(file.createIfcPlaneAngleMeasure(math.pi / 180), element.Unit)
    element.Unit = file.createIfcConversionBasedUnit(None, "PLANEANGLEUNIT", "degree", factor)
    assert frame_of(file).nodes[0].support[4] == approx(10e6 * 180 / math.pi)


def test_without_a_force_unit_the_modulus_tells_kilonewtons():
    file = made_of(Material("Steel", young_mpa=210_000, density_kg_m3=7.8))
    keep_units(file, "LENGTHUNIT")
    building = read(file)
    material = building.analysis_view.members[0].material
    assert (material.young, material.unit_weight, line_load(building)) == approx((210_000, 7800 * 9.81e-9, -2))
    assert "kN is assumed" in said(building)


@pytest.mark.parametrize(("force_unit", "is_blocked"), [("N", False), ("kN", True)])
def test_loads_too_small_for_the_assumed_newtons_block_a_pass(force_unit, is_blocked):
    file = as_file(beam(force_unit=force_unit))
    keep_units(file, "LENGTHUNIT")
    assert ("too small to be newtons" in blocks(read(file))) == is_blocked


def test_a_density_without_a_unit_is_composed_of_mass_and_length():
    file = made_of(Material("Steel", density_kg_m3=7850), length_unit="in", force_unit="lbf")
    keep_units(file, "LENGTHUNIT", "FORCEUNIT", "MASSUNIT")
    assert frame_of(file).members[0].material.unit_weight == approx(7850 * 9.81e-9)


def test_the_unit_of_a_property_outranks_the_project_s():
    file = made_of(Material("Pine", young_mpa=1))
    young = only(file, "IfcPropertySingleValue")
    young.Name, young.Unit = "Young modulus", file.createIfcSIUnit(None, "PRESSUREUNIT", "GIGA", "PASCAL")
    young.NominalValue = file.createIfcPressureMeasure(11.0)
    assert frame_of(file).members[0].material.young == approx(11_000)
