"""Section strength through the whole verification, against EN 1995-1-1 6.1 and 6.2 by hand."""

import math

import pytest

from services.model.checks import Status
from services.model.loads import Action
from services.model.sections import circle, rectangle, tee
from tests.support.frames import FrameBuilder, step_of
from tests.timber.members import F_M, F_T, check_ids, checked, loaded_beam, member_check


def test_a_plain_beam_has_only_the_checks_of_its_forces():
    assert check_ids(checked(loaded_beam())) == {
        "bending",
        "shear",
        "lateral_buckling",
        "deflection_inst",
        "deflection_fin",
    }


@pytest.mark.parametrize(("across", "down"), [(0.5, 2.0), (2.0, 0.5)])
def test_biaxial_bending_takes_the_worse_formula(across, down):
    member = checked(loaded_beam((0, across, -down)))
    about_y, about_z = (1.35 * q * 5000**2 / 8 / w for q, w in ((down, 120 * 300**2 / 6), (across, 300 * 120**2 / 6)))
    assert member_check(member, "bending").demand == pytest.approx(
        max(about_y + 0.7 * about_z, 0.7 * about_y + about_z)
    )
    assert member_check(member, "bending").resistance == pytest.approx(F_M)
    assert member_check(member, "shear").demand == pytest.approx(
        1.5 * 1.35 * math.hypot(across, down) * 2500 / (0.67 * 36000)
    )


def test_the_peak_between_two_stations_is_found():
    builder = loaded_beam()
    builder.point("G", 0, 730, 4000)
    reaction = 2 * 2500 + 4000 * (5000 - 730) / 5000
    peak = (reaction - 4000) / 2
    bending = member_check(checked(builder), "bending")
    assert bending.position == pytest.approx(peak)
    assert step_of(bending, "M_y,d") == pytest.approx(1.35 * (peak**2 + 4000 * 730) / 1e6)


def test_tension_with_bending():
    builder = loaded_beam()
    builder.nodal("G", (5000, 0, 0), (60e3, 0, 0))
    member, bending = checked(builder), 1.35 * 2 * 5000**2 / 8 / 1.8e6 / F_M
    assert member_check(member, "tension").utilisation == pytest.approx(1.35 * 60e3 / 36000 / F_T)
    assert member_check(member, "bending_tension").utilisation == pytest.approx(1.35 * 60e3 / 36000 / F_T + bending)
    assert "buckling" not in check_ids(member)


def test_a_round_pole():
    member = checked(loaded_beam((0, 0.3, -0.4), section=circle(200), material="C24"), parameters={})
    assert member_check(member, "bending").demand == pytest.approx(1.35 * 0.5 * 5000**2 / 8 / (math.pi * 200**3 / 32))
    assert member_check(member, "bending").resistance == pytest.approx(0.6 * 24 / 1.3)
    assert member_check(member, "shear").demand == pytest.approx(4 / 3 * 1.35 * 0.5 * 2500 / (0.67 * math.pi * 100**2))
    assert "lateral_buckling" not in check_ids(member)


@pytest.mark.parametrize(
    ("code", "gamma_g", "gamma_m", "k_shape"), [("eurocode", 1.35, 1.25, 1.1), ("ntc2018", 1.3, 1.45, 1.3)]
)
def test_torsion_follows_the_profile(code, gamma_g, gamma_m, k_shape):
    builder = FrameBuilder()
    builder.member("B", (0, 0, 0), (1500, 0, 0), rectangle(150, 300))
    builder.support((0, 0, 0))
    builder.nodal("G", (1500, 0, 0), 5000, moment=(1e6, 0, 0))
    member = checked(builder, code=code)
    twisting = gamma_g * 1e6 * 3.9 / (300 * 150**2) / (k_shape * 0.6 * 3.5 / gamma_m)
    assert member_check(member, "torsion").utilisation == pytest.approx(twisting)
    if code == "eurocode":
        assert "shear_torsion" not in check_ids(member)
    else:
        assert member_check(member, "shear_torsion").utilisation == pytest.approx(
            twisting + member_check(member, "shear").utilisation ** 2
        )


def test_each_combination_has_its_own_k_mod():
    builder = loaded_beam(5.0)
    builder.case("W", Action.WIND)
    builder.uniform("W", 0, 0.5)
    bending = member_check(checked(builder, service_class=3), "bending")
    assert step_of(bending, "k_mod") == 0.5
    assert [name for _, name in bending.combination.terms] == ["G"]


def test_a_t_section_is_incomplete_and_says_why():
    member = checked(loaded_beam(section=tee(web=100, h=300, flange_width=400, flange_depth=60)))
    assert member.status is Status.INCOMPLETE
    assert "rectangular and round" in str(member.reasons[0])
