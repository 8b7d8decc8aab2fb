"""Column and lateral buckling through the whole verification, against EN 1995-1-1 6.3 by hand."""

import math

import pytest

from services.model.checks import Status
from services.model.loads import Action
from services.model.sections import rectangle
from tests.support.frames import INF, step_of
from tests.timber.members import (
    E_05,
    F_C,
    F_M,
    PLAIN,
    check_ids,
    checked,
    k_c,
    loaded_beam,
    member_check,
    straight_line,
    worst_check,
)


def test_compression_with_bending_and_both_kinds_of_buckling():
    builder = loaded_beam(section=rectangle(80, 400))
    builder.nodal("G", (5000, 0, 0), (-10e3, 0, 0))
    member = checked(builder)
    squash, bending = 1.35 * 10e3 / 32000 / F_C, 1.35 * 2 * 5000**2 / 8 / (80 * 400**2 / 6) / F_M
    k_c_y, k_c_z = (k_c(5000, size / math.sqrt(12)) for size in (400, 80))
    k_crit = 1.56 - 0.75 * math.sqrt(24 / (0.78 * 80**2 * E_05 / (400 * (0.9 * 5000 + 800))))
    assert member_check(member, "bending_compression").utilisation == pytest.approx(squash**2 + bending)
    assert member_check(member, "buckling").utilisation == pytest.approx(
        max(squash / k_c_y + bending, squash / k_c_z + 0.7 * bending), rel=5e-3
    )
    assert member_check(member, "lateral_buckling").utilisation == pytest.approx(
        (bending / k_crit) ** 2 + squash / k_c_z, rel=5e-3
    )


def test_a_stocky_post_does_not_buckle():
    builder = loaded_beam(span=400, section=rectangle(300, 300))
    builder.nodal("G", (400, 0, 0), (-500e3, 0, 0))
    member = checked(builder, members=[{"buckling_length_y_m": 0.4, "buckling_length_z_m": 0.4}])
    assert member_check(member, "buckling").utilisation == pytest.approx(
        member_check(member, "bending_compression").utilisation
    )
    assert member_check(member, "compression").utilisation == pytest.approx(1.35 * 500e3 / 90000 / F_C)


def test_paired_pieces_buckle_each_on_its_own():
    builder = loaded_beam(section=rectangle(60, 300, pieces=2))
    builder.nodal("G", (5000, 0, 0), (-1e3, 0, 0))
    member = checked(builder)
    assert step_of(member_check(member, "buckling"), "i_z") == pytest.approx(60 / math.sqrt(12))
    assert step_of(member_check(member, "lateral_buckling"), "σ_m,crit") == pytest.approx(
        0.78 * 60**2 * E_05 / (300 * 5100)
    )
    assert member_check(member, "bending").demand == pytest.approx(1.35 * 2 * 5000**2 / 8 / 1.8e6)


@pytest.mark.parametrize(
    ("options", "length"),
    [
        ({}, 0.9 * 8 + 2 * 0.6),
        ({"lateral_restraint_spacing_m": 2}, 2),
        ({"lateral_restraint_spacing_m": 20}, 0.9 * 8 + 2 * 0.6),
        ({"lateral_buckling_length_m": 12, "lateral_restraint_spacing_m": 2}, 12),
    ],
)
def test_lateral_buckling_length(options, length):
    member = checked(loaded_beam(span=8000, section=rectangle(80, 600)), members=[options])
    check, relative = (
        member_check(member, "lateral_buckling"),
        math.sqrt(24 * 600 * length * 1000 / (0.78 * 80**2 * E_05)),
    )
    k_crit = 1 / relative**2 if relative > 1.4 else min(1.56 - 0.75 * relative, 1)
    assert step_of(check, "l_ef") == pytest.approx(length)
    assert check.utilisation == pytest.approx(member_check(member, "bending").utilisation / k_crit)


def test_the_hold_against_twist_is_a_recorded_assumption():
    [note] = [note for note in loaded_beam().verify(**PLAIN).assumptions if "against twist" in str(note.text)]
    assert note.global_ids == ("B",)


def test_a_clamped_beam_gets_no_reduction_of_its_lateral_length():
    builder = loaded_beam(span=8000, section=rectangle(80, 600))
    builder.support((0, 0, 0))
    assert step_of(member_check(checked(builder), "lateral_buckling"), "l_ef") == pytest.approx(8 + 2 * 0.6)


def test_a_plank_bent_about_its_width_tips_as_it_would_upright():
    upright = checked(loaded_beam(span=8000, section=rectangle(80, 600)), members=[{"lateral_buckling_length_m": 8}])
    flat = checked(loaded_beam((0, 2, 0), 8000, rectangle(600, 80)), members=[{"lateral_buckling_length_m": 8}])
    assert member_check(flat, "lateral_buckling").utilisation == pytest.approx(
        member_check(upright, "lateral_buckling").utilisation
    )


def test_continuous_restraint_removes_tipping_but_not_column_buckling():
    builder = loaded_beam()
    builder.nodal("G", (5000, 0, 0), (-10e3, 0, 0))
    member = checked(builder, members=[{"lateral_restraint": "continuous"}])
    assert "lateral_buckling" not in check_ids(member)
    assert step_of(member_check(member, "buckling"), "l_0,z") == pytest.approx(5, rel=5e-3)


@pytest.mark.parametrize(("width", "load", "warned"), [(45, -1.6, True), (45, 1.6, False), (120, -4.3, False)])
def test_continuous_restraint_is_doubted_where_a_slender_underside_is_compressed(width, load, warned):
    """At 0.87 of its bending strength; held on its stretched edge, the 45 mm beam has k_crit of about 0.8."""
    result = loaded_beam(load, section=rectangle(width, 300)).verify(
        **PLAIN, members=[{"lateral_restraint": "continuous"}]
    )
    assert any("compresses the underside" in str(note.text) for note in result.warnings) is warned


SIDEWAYS = (INF, INF, 0.0, 0.0, 0.0, 0.0)


def column(*, cut, section=None):
    """4 m, pinned: 100 kN come in at 1 m, and 3.5 kNm at the head."""
    points = [(0, 0, height) for height in (0, 1000, 2500, 4000)]
    builder = straight_line(points, section or rectangle(160, 160), cut=cut, backwards=True)
    builder.support(points[0], (INF, INF, INF, 0.0, 0.0, INF))
    builder.support(points[-1], SIDEWAYS)
    builder.nodal("G", points[1], 100e3)
    builder.nodal("G", points[-1], 0, moment=(0, 3.5e6, 0))
    return builder


@pytest.mark.parametrize("cut", [False, True])
def test_the_greatest_force_meets_the_greatest_moment_of_a_buckling_length(cut):
    result = column(cut=cut).verify(**PLAIN)
    expected = 135e3 / 160**2 / (k_c(4000, 160 / math.sqrt(12)) * F_C) + 1.35 * 3.5e6 / (160**3 / 6) / F_M
    assert worst_check(result, "buckling").utilisation == pytest.approx(expected, rel=1e-3)
    assert result.status is Status.FAIL


@pytest.mark.parametrize("cut", [False, True])
def test_lateral_buckling_takes_that_force_too(cut):
    result = column(cut=cut, section=rectangle(100, 300)).verify(**PLAIN)
    assert math.sqrt(24 * 300 * 4600 / (0.78 * 100**2 * E_05)) < 0.75  # so k_crit = 1
    expected = (1.35 * 3.5e6 / 1.5e6 / F_M) ** 2 + 135e3 / 30e3 / (k_c(4000, 100 / math.sqrt(12)) * F_C)
    assert worst_check(result, "lateral_buckling").utilisation == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("cut", [False, True])
def test_a_force_counts_only_in_the_plane_whose_length_holds_it(cut):
    builder = column(cut=cut, section=rectangle(80, 200))
    builder.support((0, 0, 1000), (0.0, INF, 0.0, 0.0, 0.0, 0.0))
    check = worst_check(builder.verify(**PLAIN), "buckling")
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
    check = worst_check(builder.verify(**PLAIN), "buckling")
    assert (step_of(check, "N_c,d"), step_of(check, "M_y,d")) == pytest.approx((135, 1.35 * 3.5 + 9))


def test_forces_from_another_program_are_paired_across_a_cut():
    forces = [
        {"member": name, "combination": "C", "duration": "permanent", "N_kN": axial, "My_kNm": moment}
        for name, axial, moment in (("B0", -120, 0), ("B1", -5, 0), ("B2", -5, 4))
    ]
    check = worst_check(column(cut=True).verify(**PLAIN, forces=forces), "buckling")
    assert (step_of(check, "N_c,d"), step_of(check, "M_y,d")) == pytest.approx((120, 4))
