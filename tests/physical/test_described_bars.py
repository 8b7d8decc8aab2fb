"""From reinforcement properties to the bars of a member."""

import math

import numpy as np
import pytest
from pytest import approx

from examples.authoring import Model, Rectangle
from services.model.reinforcement import StirrupZone
from tests.framing.houses import CONCRETE, framed
from tests.ifc.models import as_file, only, read, rooted, said


def _described(model, ifc_class, *stretches):
    """Each stretch is its role, start and end in m, then the attributes of its bars."""
    file = as_file(model)
    section = file.createIfcSectionProperties("UNIFORM", file.by_type("IfcRectangleProfileDef")[0])
    definitions = [
        file.createIfcSectionReinforcementProperties(
            start,
            end,
            None,
            role,
            section,
            [file.createIfcReinforcementBarProperties(**{"SteelGrade": "B 500 B", **bars})],
        )
        for role, start, end, bars in stretches
    ]
    properties = rooted(file, "IfcReinforcementDefinitionProperties", ReinforcementSectionDefinitions=definitions)
    rooted(
        file, "IfcRelDefinesByProperties", RelatedObjects=[only(file, ifc_class)], RelatingPropertyDefinition=properties
    )
    return file


def _lone_beam(start, end, **options):
    model = Model(**options)
    general = {"Pset_ConcreteElementGeneral": {"ConcreteCover": 0.035, "ExposureClass": "XC3"}}
    model.member("Beam", (start, 0, 0), (end, 0, 0), Rectangle(300, 500), CONCRETE, properties=general)
    return model


@pytest.mark.parametrize(
    ("options", "ifc_class"),
    [
        ({"analysis_view": False, "bodies": True}, "IfcBeam"),
        ({"bodies": True}, "IfcBeam"),
        ({}, "IfcStructuralCurveMember"),
    ],
)
def test_reinforcement_properties_give_bars_whose_ends_are_not_known(options, ifc_class):
    file = _described(
        _lone_beam(0, 4, **options),
        ifc_class,
        ("MAIN", 0.0, 4.0, {"TotalCrossSectionArea": 603e-6, "EffectiveDepth": 0.45, "NominalBarDiameter": 0.016}),
        ("MAIN", 0.0, 1.0, {"TotalCrossSectionArea": 226.2e-6, "EffectiveDepth": 0.05, "BarCount": 2}),
        ("LIGATURE", 0.0, 4.0, {"TotalCrossSectionArea": 1e-3, "NominalBarDiameter": 8.0, "BarCount": 20}),
    )
    found = framed(file)[0].members[0].reinforcement
    bars = np.array([(bar.diameter, bar.z, bar.start, bar.end) for bar in found.bars])
    assert bars == approx(np.array([(16, -200, 0, 4000)] * 3 + [(12, 200, 0, 1000)] * 2))
    assert found.stirrups == (StirrupZone(start=0, end=4000, diameter=8, spacing=200),)
    assert (found.steel, found.ends_known) == ("B500B", False)


def test_described_positions_follow_the_elements_own_direction():
    bars = {"TotalCrossSectionArea": 1e-4, "EffectiveDepth": 0.05, "NominalBarDiameter": 0.012, "BarCount": 1}
    file = _described(_lone_beam(4, 0, analysis_view=False, bodies=True), "IfcBeam", ("MAIN", 0.0, 1.0, bars))
    (piece,) = read(file).physical.pieces
    assert (piece.start[0], piece.reinforcement.bars[0].start) == approx((0, 3000))
    assert (piece.reinforcement.cover, piece.reinforcement.exposure) == (approx(35), "XC3")


def _described_beam(*stretches):
    file = _described(_lone_beam(0, 4, analysis_view=False, bodies=True), "IfcBeam", *stretches)
    return read(file).physical.pieces[0].reinforcement


@pytest.mark.parametrize(("main_steel", "steel"), [("FeB38k", "FeB38k"), ("S220", "S220"), ("Undefined", "B500B")])
def test_described_bars_of_two_steels_count_as_the_weaker_or_the_unknown(main_steel, steel):
    bars = {"TotalCrossSectionArea": 1e-3, "EffectiveDepth": 0.45, "NominalBarDiameter": 0.012, "BarCount": 4}
    found = _described_beam(("MAIN", 0.0, 4.0, bars | {"SteelGrade": main_steel}), ("LIGATURE", 0.0, 4.0, bars))
    assert found.steel == steel


@pytest.mark.parametrize("stated", [{"NominalBarDiameter": 0.008}, {"BarCount": 20}])
def test_the_total_area_of_described_stirrups_is_that_of_both_legs(stated):
    area = 20 * 2 * math.pi * 0.004**2
    found = _described_beam(("LIGATURE", 0.0, 4.0, {"TotalCrossSectionArea": area, **stated}))
    assert found.stirrups == (StirrupZone(start=0, end=4000, diameter=8, spacing=200),)


def test_bars_without_an_effective_depth_are_reported_and_not_guessed():
    bars = {"TotalCrossSectionArea": 1e-4, "NominalBarDiameter": 0.012, "BarCount": 4}
    building = read(_described(_lone_beam(0, 4, analysis_view=False, bodies=True), "IfcBeam", ("MAIN", 0.0, 4.0, bars)))
    assert building.physical.pieces[0].reinforcement.bars == ()
    assert "effective depth" in said(building)
