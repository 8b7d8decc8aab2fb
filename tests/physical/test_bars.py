"""From IfcReinforcingBar to the bars of a member."""

import math

import numpy as np
import pytest
from pytest import approx

from examples.authoring import Circle, Model, Rectangle
from services.model.reinforcement import StirrupZone
from tests.framing.houses import CONCRETE, beam, framed, house, named, post
from tests.ifc.models import read, said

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


def test_two_halves_that_lap_make_one_stirrup():
    model = _portal()
    for x in (1.0, 1.2, 1.4):
        for offset, back, tips in ((0, 3.034, 3.37), (0.008, 3.466, 3.13)):
            corners = [(-0.116, tips), (-0.116, back), (0.116, back), (0.116, tips)]
            model.bar([(x + offset, y, z) for y, z in corners], 8)
    assert [zone.legs for zone in named(framed(model)[0], "Beam").reinforcement.stirrups] == [2]


@pytest.mark.parametrize(
    ("shapes", "legs"),
    [
        ([(3.034, 3.3)], []),
        ([(3.466, 3.2)], []),
        ([(3.034, 3.466)], [2]),
        ([(3.034, 3.466), (3.034, 3.3)], [2]),
        ([(3.034, 3.466), (3.034, 3.37), (3.466, 3.13)], [4]),
    ],
    ids=["short", "short from above", "whole", "short beside whole", "halves beside whole"],
)
def test_a_leg_counts_only_if_it_runs_from_chord_to_chord(shapes, legs):
    """Each shape is a U, by the height of its back and of its tips."""
    model = _portal()
    for x in (1.0, 1.2, 1.4):
        for place, (back, tips) in enumerate(shapes):
            corners = [(-0.116, tips), (-0.116, back), (0.116, back), (0.116, tips)]
            model.bar([(x + 0.008 * place, y, z) for y, z in corners], 8)
    building = read(model)
    assert [zone.legs for zone in building.physical.pieces[0].reinforcement.stirrups] == legs
    assert ("stop short" in said(building)) == (not legs)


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


def test_a_bar_of_an_unknown_steel_is_not_taken_for_a_known_one():
    model = _cage(_portal())
    model.bar([(0, 0, 3.046), (4, 0, 3.046)], 16, "S220")
    assert named(framed(model)[0], "Beam").reinforcement.steel == "S220"


def test_stirrups_show_the_depth_that_a_slab_took_from_a_beam():
    model = house()
    beam(model, "Beam", (0.15, 0), (3.85, 0), on=3, b=300, h=350, material=CONCRETE)
    (piece,) = read(_cage(model)).physical.pieces
    assert (piece.section.h, piece.start[2], piece.reinforcement.bars[-1].z) == approx((500, 3250, 206))
