"""From IfcReinforcingBar and from reinforcement properties to the bars of a member."""

import math

import numpy as np
import pytest
from pytest import approx

from examples.authoring import Circle, Model, Rectangle
from services.model.reinforcement import StirrupZone
from tests.framing.houses import CONCRETE, beam, framed, house, named, post
from tests.ifc.models import as_file, only, read, rooted, said

STIRRUPS = [0.2, 0.3, 0.4, 0.5, 0.7, 0.9, 1.1, *np.arange(1.3, 3.8, 0.2).round(1).tolist()]


def _stirrup(model, x, half_width=0.116):
    corners = [(-half_width, 3.034), (half_width, 3.034), (half_width, 3.466), (-half_width, 3.466)]
    model.bar([(x, y, z) for y, z in (*corners, corners[0])], 8)


def _cage(model):
    """For a beam of 300 × 500 mm from x = 0.15 to 3.85 m with its underside at 3 m."""
    for y in (-0.1, 0.1):
        model.bar([(-0.1, y, 3.25), (-0.1, y, 3.046), (4.1, y, 3.046)], 16)
    model.bar([(1.2, 0, 3.456), (0, 0, 3.456)], 12)
    for x in STIRRUPS:
        _stirrup(model, x)
    return model


def _portal():
    model = house()
    for x in (0, 4):
        post(model, "Column", (x, 0), top=3.5, b=300, h=300, material=CONCRETE)
    beam(model, "Beam", (0.15, 0), (3.85, 0), on=3, b=300, h=500, material=CONCRETE)
    return model


def _ends(reinforcement):
    return np.array([(bar.diameter, bar.y, bar.z, bar.start, bar.end) for bar in reinforcement.bars])


def test_bars_and_stirrups_become_the_schedule_from_joint_to_joint():
    found = named(framed(_cage(_portal()))[0], "Beam").reinforcement
    assert _ends(found) == approx(
        np.array([(16, -100, -204, -100, 4100), (16, 100, -204, -100, 4100), (12, 0, 206, 0, 1200)])
    )
    assert [(bar.start_bent, bar.start_leg, bar.end_bent) for bar in found.bars[:1]] == [(True, 204, False)]
    assert [(zone.start, zone.end, zone.spacing, zone.legs) for zone in found.stirrups] == [
        (0, 500, 100, 2),
        (500, 4000, 200, 2),
    ]
    assert (found.cover, found.steel, found.ends_known) == (30, "B450C", True)


def test_coincident_bars_count_once():
    building = read(_cage(_cage(_portal())))
    assert building.physical.pieces[0].reinforcement == read(_cage(_portal())).physical.pieces[0].reinforcement
    assert f"{3 + len(STIRRUPS)} bars coincide" in said(building)


def test_stirrups_side_by_side_add_their_legs_and_a_bare_end_has_none():
    model = _portal()
    for x in (1.0, 1.2, 1.4):
        _stirrup(model, x)
        _stirrup(model, x + 0.008, half_width=0.04)
    found = named(framed(model)[0], "Beam").reinforcement
    assert found.stirrups == (StirrupZone(start=1000, end=1400, diameter=8, spacing=200, legs=4),)


def test_a_slabs_bars_and_a_beams_stirrups_are_no_bars_of_others():
    model = _portal()
    model.bar([(2, -2, 3.46), (2, 2, 3.46)], 10)
    _stirrup(model, 0.1)  # within the column, where its legs stand upright
    _stirrup(model, 0.2)
    model.members[2:] = []
    beam(model, "Beam", (0, 0), (4, 0), on=3, b=300, h=500, material=CONCRETE)
    building = read(model)
    assert not any(piece.reinforcement and piece.reinforcement.bars for piece in building.physical.pieces)
    assert "1 bars are neither" in said(building)


def test_a_bent_up_bar_serves_at_the_bottom_and_at_the_top():
    model = _portal()
    model.bar([(0, 0, 3.45), (0.7, 0, 3.45), (1.1, 0, 3.05), (3, 0, 3.05)], 16)
    bottom, top = named(framed(model)[0], "Beam").reinforcement.bars
    assert (bottom.z, bottom.start_bent, bottom.end, top.z, top.start, top.end_bent) == (-200, True, 3000, 200, 0, True)


def test_a_spiral_is_one_stirrup_for_each_turn():
    model = house()
    model.member("Column", (0, 0, 0), (0, 0, 2), Circle(400), CONCRETE)
    turns = np.linspace(0, 19, 19 * 16 + 1)
    model.bar([(0.16 * math.cos(math.tau * t), 0.16 * math.sin(math.tau * t), 0.05 + 0.1 * t) for t in turns], 8)
    (zone,) = read(model).physical.pieces[0].reinforcement.stirrups
    assert (zone.start, zone.end, zone.spacing) == approx((0, 2000, 100))


@pytest.mark.parametrize("linked", [True, False])
def test_bars_reach_a_curve_member_that_runs_the_other_way_along_the_top(linked):
    model = Model(bodies=True, linked=linked)
    body = ((0.15, 0, 3.25), (3.85, 0, 3.25))
    model.member("Beam", (4, 0, 3.5), (0, 0, 3.5), Rectangle(300, 500), CONCRETE, body_ends=body)
    (member,) = framed(_cage(model))[0].members
    found = member.reinforcement
    assert _ends(found) == approx(
        np.array([(16, 100, -204, -100, 4100), (16, -100, -204, -100, 4100), (12, 0, 206, 2800, 4000)])
    )
    assert (found.bars[0].end_bent, found.bars[0].end_leg) == (True, 204)
    assert [(zone.start, zone.end, zone.spacing) for zone in found.stirrups] == [(0, 3500, 200), (3500, 4000, 100)]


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
    assert _ends(found)[:, [0, 2, 3, 4]] == approx(np.array([(16, -200, 0, 4000)] * 3 + [(12, 200, 0, 1000)] * 2))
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


def test_a_bar_of_an_unknown_steel_is_not_taken_for_a_known_one():
    model = _cage(_portal())
    model.bar([(0, 0, 3.046), (4, 0, 3.046)], 16, "S220")
    assert named(framed(model)[0], "Beam").reinforcement.steel == "S220"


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


def test_stirrups_show_the_depth_that_a_slab_took_from_a_beam():
    model = house()
    beam(model, "Beam", (0.15, 0), (3.85, 0), on=3, b=300, h=350, material=CONCRETE)
    (piece,) = read(_cage(model)).physical.pieces
    assert (piece.section.h, piece.start[2], piece.reinforcement.bars[-1].z) == approx((500, 3250, 206))
