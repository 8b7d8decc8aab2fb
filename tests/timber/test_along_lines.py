"""Checks that look beyond one station: buckling lengths and overhangs, however their line is cut into members."""

import math
from itertools import pairwise

import pytest

from services.model.checks import Status
from services.model.loads import Action
from services.model.sections import rectangle
from tests.support.frames import INF, PIN, ROLLER, FrameBuilder, check_of, step_of
from tests.timber.formulas import assert_steps_compute
from tests.timber.test_members import E_05, F_C, F_M, PLAIN, E, k_c

SIDEWAYS = (INF, INF, 0.0, 0.0, 0.0, 0.0)


def line(points, section, *, cut, backwards=False):
    """One member through the points, or one between each two; those may be drawn in alternate senses."""
    builder = FrameBuilder()
    if not cut:
        builder.member("B0", points[0], points[-1], section, through=points[1:-1])
    for number, ends in enumerate(pairwise(points) if cut else ()):
        builder.member(f"B{number}", *(ends[::-1] if backwards and number % 2 else ends), section)
    return builder


def worst(result, name):
    checks = [check for member in result.members for check in member.checks if check.topic.id == f"timber.{name}"]
    assert_steps_compute(checks)
    return max(checks, key=lambda check: check.utilisation)


def column(*, cut, section=None):
    """4 m, pinned: 100 kN come in at 1 m, and 3.5 kNm at the head."""
    points = [(0, 0, height) for height in (0, 1000, 2500, 4000)]
    builder = line(points, section or rectangle(160, 160), cut=cut, backwards=True)
    builder.support(points[0], (INF, INF, INF, 0.0, 0.0, INF))
    builder.support(points[-1], SIDEWAYS)
    builder.nodal("G", points[1], 100e3)
    builder.nodal("G", points[-1], 0, moment=(0, 3.5e6, 0))
    return builder


@pytest.mark.parametrize("cut", [False, True])
def test_the_greatest_force_meets_the_greatest_moment_of_a_buckling_length(cut):
    result = column(cut=cut).verify(**PLAIN)
    expected = 135e3 / 160**2 / (k_c(4000, 160 / math.sqrt(12)) * F_C) + 1.35 * 3.5e6 / (160**3 / 6) / F_M
    assert worst(result, "buckling").utilisation == pytest.approx(expected, rel=1e-3)
    assert result.status is Status.FAIL


@pytest.mark.parametrize("cut", [False, True])
def test_lateral_buckling_takes_that_force_too(cut):
    result = column(cut=cut, section=rectangle(100, 300)).verify(**PLAIN)
    assert math.sqrt(24 * 300 * 4600 / (0.78 * 100**2 * E_05)) < 0.75  # so k_crit = 1
    expected = (1.35 * 3.5e6 / 1.5e6 / F_M) ** 2 + 135e3 / 30e3 / (k_c(4000, 100 / math.sqrt(12)) * F_C)
    assert worst(result, "lateral_buckling").utilisation == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("cut", [False, True])
def test_a_force_counts_only_in_the_plane_whose_length_holds_it(cut):
    builder = column(cut=cut, section=rectangle(80, 200))
    builder.support((0, 0, 1000), (0.0, INF, 0.0, 0.0, 0.0, 0.0))
    check = worst(builder.verify(**PLAIN), "buckling")
    expected = 135e3 / 16e3 / (k_c(4000, 200 / math.sqrt(12)) * F_C) + 1.35 * 3.5e6 / (80 * 200**2 / 6) / F_M
    assert check.utilisation == pytest.approx(expected, rel=1e-3)
    assert step_of(check, "σ_c,0,z,d") == 0


@pytest.mark.parametrize("cut", [False, True])
def test_force_and_moment_come_from_one_combination(cut):
    builder = column(cut=cut)
    for name, force, moment in (("Pushing", 60e3, 0), ("Bending", 0, 6e6)):
        builder.case(name, Action.WIND)
        builder.nodal(name, (0, 0, 1000), force)
        builder.nodal(name, (0, 0, 4000), 0, moment=(0, moment, 0))
    check = worst(builder.verify(**PLAIN), "buckling")
    assert (step_of(check, "N_c,d"), step_of(check, "M_y,d")) == pytest.approx((135, 1.35 * 3.5 + 9))


def test_forces_from_another_program_are_paired_across_a_cut():
    forces = [
        {"member": name, "combination": "C", "duration": "permanent", "N_kN": axial, "My_kNm": moment}
        for name, axial, moment in (("B0", -120, 0), ("B1", -5, 0), ("B2", -5, 4))
    ]
    check = worst(column(cut=True).verify(**PLAIN, forces=forces), "buckling")
    assert (step_of(check, "N_c,d"), step_of(check, "M_y,d")) == pytest.approx((120, 4))


def eaves(*, cut, back_span, overhang):
    points = [(x, 0, 0) for x in (0, back_span, back_span + overhang / 2, back_span + overhang)]
    builder = line(points, rectangle(100, 160), cut=cut, backwards=True)
    builder.support(points[0], PIN)
    builder.support(points[1], ROLLER)
    return builder, points


def verified(builder):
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
    result = verified(builder)
    check = worst(result, "deflection_inst")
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
    result = verified(builder)
    rise = (3000 * 4000**2 * 1000 / 16 + 0.6 * 100 * 1000**2 * 5000 / 3) / RIGIDITY
    assert any(f"rises by {rise:.1f} mm, more than the 6.7 mm" in str(note.text) for note in result.warnings)
    assert result.status is Status.PASS


def test_a_rising_overhang_still_fails_by_moving_sideways():
    builder, points = eaves(cut=False, back_span=4000, overhang=500)
    builder.point("G", 0, 2000, 3500)
    builder.nodal("G", points[-1], (0, 1500, 0))
    check = check_of(verified(builder).members[0], "timber.deflection_inst")
    assert abs(step_of(check, "w_y")) == pytest.approx(1500 * 500**2 * 4500 / (3 * E * 160 * 100**3 / 12))
