"""Deflection through the whole verification, against the closed forms of beam theory."""

import pytest

from services.model.checks import Status
from services.model.loads import Action
from services.model.sections import rectangle
from tests.support.frames import PIN, ROLLER, FrameBuilder, check_of, step_of
from tests.timber.members import PLAIN, E, checked, loaded_beam, member_check, straight_line, worst_check


@pytest.mark.parametrize(("code", "permanent_counts", "final_ratio"), [("eurocode", 1, 250), ("ntc2018", 0, 200)])
def test_deflection_limits_follow_the_profile(code, permanent_counts, final_ratio):
    builder = loaded_beam()
    builder.case("Q", Action.IMPOSED, category="A")
    builder.uniform("Q", 0, 3.0)
    member = checked(builder, code=code, service_class=2, members=[{"shear_strain": False}])
    unit = 5 * 5000**4 / (384 * E * 120 * 300**3 / 12)
    assert member_check(member, "deflection_inst").demand == pytest.approx(unit * (3 + 2 * permanent_counts))
    assert member_check(member, "deflection_fin").demand == pytest.approx(unit * (2 * 1.8 + 3 * (1 + 0.3 * 0.8)))
    assert member_check(member, "deflection_fin").resistance == pytest.approx(5000 / final_ratio)


@pytest.mark.parametrize("z_axis", [(0, 0, 1), (0, 0, -1)])
@pytest.mark.parametrize("camber", [5, 60])
def test_precamber_comes_off_the_final_deflection_and_too_much_of_it_fails(camber, z_axis):
    builder = FrameBuilder()
    builder.member("B", (0, 0, 0), (5000, 0, 0), rectangle(120, 300), z_axis=z_axis)
    builder.support((0, 0, 0), PIN)
    builder.support((5000, 0, 0), ROLLER)
    builder.uniform("G", 0, 3.0)
    member = checked(builder, members=[{"precamber_mm": camber, "shear_strain": False}])
    gross = 1.6 * 3 * 5 * 5000**4 / (384 * E * 120 * 300**3 / 12)
    assert (
        member_check(member, "deflection_gross").demand,
        member_check(member, "deflection_gross").resistance,
    ) == pytest.approx((gross, 5000 / 150))
    assert member_check(member, "deflection_fin").demand == pytest.approx(abs(gross - camber))
    assert member.status is (Status.PASS if camber == 5 else Status.FAIL)


@pytest.mark.parametrize("load", [1.0, -1.0])
def test_a_cantilever_is_limited_both_ways_on_twice_its_length(load):
    builder = FrameBuilder()
    builder.member("B", (0, 0, 0), (2000, 0, 0), rectangle(120, 300))
    builder.support((0, 0, 0))
    builder.uniform("G", 0, load)
    check = member_check(checked(builder, members=[{"shear_strain": False}]), "deflection_inst")
    assert (check.demand, check.resistance) == pytest.approx((2000**4 / (8 * E * 120 * 300**3 / 12), 4000 / 300))


def eaves(*, cut, back_span, overhang):
    points = [(x, 0, 0) for x in (0, back_span, back_span + overhang / 2, back_span + overhang)]
    builder = straight_line(points, rectangle(100, 160), cut=cut, backwards=True)
    builder.support(points[0], PIN)
    builder.support(points[1], ROLLER)
    return builder, points


def without_shear_strain(builder):
    return builder.verify(**PLAIN, members=[{"shear_strain": False}])


RIGIDITY = E * 100 * 160**3 / 12


@pytest.mark.parametrize("cut", [False, True])
def test_an_overhang_that_wind_pushes_up_is_held_to_its_limit(cut):
    builder, points = eaves(cut=cut, back_span=1000, overhang=2000)
    builder.nodal("G", points[-1], 200)
    builder.case("W", Action.WIND)
    builder.nodal("W", points[-1], -1700)
    builder.case("S", Action.SNOW)
    builder.point("S", 0, 500, 100)
    result = without_shear_strain(builder)
    check = worst_check(result, "deflection_inst")
    assert (check.demand, check.resistance) == pytest.approx((1500 * 2000**2 * 3000 / (3 * RIGIDITY), 4000 / 300))
    assert [name for _, name in check.combination.terms] == ["G", "W"]
    assert result.status is Status.FAIL


@pytest.mark.parametrize("cut", [False, True])
def test_the_rise_that_the_span_behind_causes_stays_a_warning_beside_a_little_suction(cut):
    builder, points = eaves(cut=cut, back_span=4000, overhang=1000)
    builder.point("G", 0, 2000, 1000)
    builder.case("S", Action.SNOW)
    builder.point("S", 0, 2000, 2000)
    builder.case("W", Action.WIND)
    builder.nodal("W", points[-1], -100)
    result = without_shear_strain(builder)
    rise = (3000 * 4000**2 * 1000 / 16 + 0.6 * 100 * 1000**2 * 5000 / 3) / RIGIDITY
    assert any(f"rises by {rise:.1f} mm, more than the 6.7 mm" in str(note.text) for note in result.warnings)
    assert result.status is Status.PASS


def test_a_rising_overhang_still_fails_by_moving_sideways():
    builder, points = eaves(cut=False, back_span=4000, overhang=500)
    builder.point("G", 0, 2000, 3500)
    builder.nodal("G", points[-1], (0, 1500, 0))
    check = check_of(without_shear_strain(builder).members[0], "timber.deflection_inst")
    assert abs(step_of(check, "w_y")) == pytest.approx(1500 * 500**2 * 4500 / (3 * E * 160 * 100**3 / 12))
