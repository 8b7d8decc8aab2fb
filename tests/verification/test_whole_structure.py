"""Bends, hinges and supports that give way must not shorten the lengths that a member is checked for."""

import math
from itertools import pairwise

import pytest
from pytest import approx

from services.analysis.forces import M_Y
from services.model.checks import Status
from services.model.frame import BALL, HINGE, RIGID
from services.model.loads import Action
from services.model.sections import rectangle
from tests.support.frames import INF, PIN, ROLLER, FrameBuilder, check_of, member_named, step_of

SECTION = rectangle(160, 320)
EI, EA = 11_500 * SECTION.i_y, 11_500 * SECTION.area
BRIEF = {"self_weight": False, "members": [{"shear_strain": False}]}
SIDEWAYS = (0.0, INF, 0.0, 0.0, 0.0, 0.0)


def polyline(points, load=0.0, builder=None, name="B", **more):
    if builder is None:
        builder = FrameBuilder()
        builder.case("Q", Action.IMPOSED, category="A")
    for number, (start, end) in enumerate(pairwise(points)):
        builder.uniform("Q", builder.member(f"{name}{number}", start, end, SECTION, **more), load)
    return builder


def simply_supported(points, load):
    beam = polyline(points, load)
    beam.support(points[0], PIN)
    beam.support(points[-1], ROLLER)
    return beam


def deflection(result, name):
    check = check_of(member_named(result, name), "timber.deflection_inst")
    return check.demand, check.resistance


def test_a_beam_on_a_soft_spring_is_measured_over_its_whole_length():
    beam, spring = simply_supported([(0, 0, 0), (4000, 0, 0), (8000, 0, 0)], 3), 20.0
    beam.support((4000, 0, 0), (0.0, 0.0, spring, 0.0, 0.0, 0.0))
    sag = 5 * 3 * 8000**4 / (384 * EI) / (1 + spring * 8000**3 / (48 * EI))
    assert deflection(beam.verify(**BRIEF), "B0") == approx((sag, 8000 / 300), rel=1e-4)


def test_a_cantilever_with_a_soft_prop_is_measured_from_its_root():
    beam, spring = polyline([(0, 0, 0), (4000, 0, 0)], 2), 20.0
    beam.support((0, 0, 0))
    beam.support((4000, 0, 0), (0.0, 0.0, spring, 0.0, 0.0, 0.0))
    tip = 2 * 4000**4 / (8 * EI) / (1 + spring * 4000**3 / (3 * EI))
    assert deflection(beam.verify(**BRIEF), "B0") == approx((tip, 8000 / 300), rel=1e-4)


def test_girts_do_not_support_a_wind_post():
    post = polyline([(0, 0, z) for z in (0, 2000, 4000, 6000)], (2, 0, 0))
    post.support((0, 0, 0), (INF, INF, INF, 0.0, 0.0, INF))
    post.support((0, 0, 6000), (INF, INF, 0.0, 0.0, 0.0, INF))
    for z in (2000, 4000):
        post.member("girt", (0, 0, z), (0, 3000, z), ends=(BALL, RIGID))
        post.support((0, 3000, z), BALL)
    assert deflection(post.verify(**BRIEF), "B1") == approx((5 * 2 * 6000**4 / (384 * EI), 6000 / 300), rel=1e-4)


@pytest.mark.parametrize("held_sideways", [False, True])
def test_a_pin_jointed_truss_sags_as_a_whole(held_sideways):
    chord, apex, pins = [(0, 0, 0), (4000, 0, 0), (8000, 0, 0)], (4000, 0, 3000), {"ends": (BALL, BALL)}
    truss = polyline(chord, **pins)
    polyline([chord[0], apex, chord[2]], builder=truss, name="rafter", **pins)
    polyline([chord[1], apex], builder=truss, name="post", **pins)
    truss.support(chord[0], PIN)
    truss.support(chord[2], ROLLER)
    if held_sideways:
        truss.support(chord[1], SIDEWAYS)
    truss.nodal("Q", chord[1], 50e3)
    unit_work = 2 * (2 / 3) ** 2 * 4000 + 2 * (5 / 6) ** 2 * 5000 + 3000  # Σ n²·l
    assert deflection(truss.verify(**BRIEF), "B0") == approx((50e3 * unit_work / EA, 8000 / 300), rel=1e-4)


def test_joists_in_line_keep_their_own_spans_on_a_sagging_girder():
    floor = simply_supported([(0, 0, 0), (4000, 0, 0), (8000, 0, 0)], 0)
    polyline([(4000, y, 0) for y in (-3000, 0, 3000)], 2, floor, "J", ends=(HINGE, HINGE))
    for y in (-3000, 3000):
        floor.support((4000, y, 0), (INF, INF, INF, 0.0, INF, 0.0))
    assert deflection(floor.verify(**BRIEF), "J0") == approx((5 * 2 * 3000**4 / (384 * EI), 3000 / 300), rel=1e-4)


@pytest.mark.parametrize("pieces", [2, 3, 8])
def test_a_cranked_beam_tips_and_sags_as_one_span(pieces):
    shares = [number / pieces for number in range(pieces + 1)]
    points = [(10_000 * share, 0, 1600 * share * (1 - share)) for share in shares]
    result, name = simply_supported(points, 1).verify(**BRIEF), f"B{pieces // 2}"
    developed = sum(math.dist(*ends) for ends in pairwise(points))
    assert step_of(check_of(member_named(result, name), "timber.lateral_buckling"), "l") == approx(developed / 1000)
    straight = 5 * 10_000**4 / (384 * EI)  # the rise of 4 % changes it by under 1 %
    assert deflection(result, name) == approx((straight, developed / 300), rel=0.01)


def test_a_beam_that_bends_over_a_support_is_loaded_span_by_span():
    turn = math.radians(3)
    points = [(0, 0, 0), (4000, 0, 0), (4000 + 4000 * math.cos(turn), 0, 4000 * math.sin(turn))]
    beam = simply_supported(points, 2)
    beam.support(points[1], ROLLER)
    sagging = beam.verify(**BRIEF).members[0].envelope.greatest[:, M_Y].max()
    assert sagging == approx(49 / 512 * 1.5 * 2 * 4000**2, rel=2e-3)


@pytest.mark.parametrize(("name", "share"), [("B0", 49 / 512), ("B1", 49 / 512), ("B*", 9 / 128)])
def test_patterns_are_off_only_if_the_brief_says_so_of_the_whole_beam(name, share):
    beam = simply_supported([(0, 0, 0), (4000, 0, 0), (8000, 0, 0)], 2)
    beam.support((4000, 0, 0), ROLLER)
    rules = [*BRIEF["members"], {"select": {"name": name}, "pattern_loading": False}]
    sagging = beam.verify(self_weight=False, members=rules).members[1].envelope.greatest[:, M_Y].max()
    assert sagging == approx(share * 1.5 * 2 * 4000**2, rel=2e-3)


def test_the_buckling_length_of_an_arch_does_not_depend_on_its_pieces():
    """A circular arch under radial load buckles in its plane at N = EI/R²·(π²/α² − 1), α being half its angle."""
    radius, half, pieces = 10_000, 0.9, 60
    angles = [half * (2 * number / pieces - 1) for number in range(pieces + 1)]
    points = [(radius * math.sin(angle), 0, radius * math.cos(angle)) for angle in angles]
    arch = polyline(points)
    for point, angle in zip(points, angles, strict=True):
        arch.nodal("Q", point, (-100 * math.sin(angle), 0, -100 * math.cos(angle)))
    arch.support(points[0], PIN)
    arch.support(points[-1], PIN)
    result = arch.verify(**BRIEF, braced=["y"])
    length = 1000 * step_of(check_of(member_named(result, "B30"), "timber.buckling"), "l_0,y")
    # Loads that keep their direction, as here, give a length a few per cent below that of a pressure.
    assert length == approx(math.pi * radius / math.sqrt((math.pi / half) ** 2 - 1), rel=0.04)


def test_a_mechanism_is_incomplete_and_fails_on_no_made_up_length():
    post = polyline([(0, 0, 0), (0, 0, 4000)])
    post.support((0, 0, 0), BALL)
    post.nodal("Q", (0, 0, 4000), 120e3)
    assert post.verify(**BRIEF).status is Status.INCOMPLETE
    assert post.verify(**BRIEF, braced=True).status is Status.PASS


def rafters(**more):
    pair = polyline([(0, 0, 0), (2000, 0, 2000), (4000, 0, 0)], **more)
    pair.support((0, 0, 0), BALL)
    pair.support((4000, 0, 0), BALL)
    return pair


@pytest.mark.parametrize(("key", "status"), [("y", Status.PASS), ("z", Status.INCOMPLETE)])
def test_only_the_length_out_of_the_plane_stands_for_bracing(key, status):
    pair = rafters(load=1, z_axis=(0, 1, 0))
    assert pair.verify(members=[{f"buckling_length_{key}_m": 3}]).status is status


def test_given_compression_needs_the_bracing_declared():
    brief = {"forces": [{"member": name, "N_kN": -30} for name in ("B0", "B1")], "forces_ultimate_only": True}
    assert rafters().verify(**brief).status is Status.INCOMPLETE
    assert rafters().verify(**brief, braced=["y"]).status is Status.PASS


def test_sway_under_wind_is_listed_as_not_verified():
    post = polyline([(0, 0, 0), (0, 0, 3000)])
    post.support((0, 0, 0))
    post.case("W", Action.WIND)
    post.nodal("W", (0, 0, 3000), (1e3, 0, 0))
    assert any("sway" in str(note.text) for note in post.verify().not_verified)
