"""Beams with bars in one line. Expected values are worked by hand from the clauses."""

import math

import numpy as np
import pytest
from scipy.optimize import linprog

from services.brief.schema import Brief
from services.model.checks import Status
from services.model.figures import Chart, Sketch
from services.model.sections import polygon, rectangle, tee
from services.verification.verify import verify
from tests.concrete.models import (
    BARS,
    F_CD,
    F_YD,
    UNEVEN,
    beam,
    block_moment,
    check,
    failing,
    names,
    said,
    under_forces,
    verified,
)
from tests.support.buildings import building_in
from tests.support.frames import FrameBuilder, step_of

BOTTOM_ONLY = {"cover_mm": 35, "bottom": "3d18", "stirrups": "d8/200"}
A_S, D = 3 * math.pi * 81, 500 - 35 - 8 - 9
L_SHAPE = polygon([(0, 0), (300, 0), (300, 380), (700, 380), (700, 500), (0, 500)])


def test_a_simple_beam_passes_with_its_assumptions_recorded():
    result = verified(beam(), BOTTOM_ONLY)
    (member,) = result.members
    assert member.status is Status.PASS
    assert (check(member, "bending").demand, check(member, "bending").position) == pytest.approx((62.5, 2500))
    assert check(member, "bending").resistance == pytest.approx(block_moment(A_S, D))
    assert check(member, "shear").resistance == pytest.approx(2 * 16 * math.pi / 200 * 0.9 * D * F_YD * 2.5 / 1e3)
    assert said(result.assumptions, "B450C") and said(result.assumptions, "XC1")
    assert said(result.not_verified, "Anchorage")
    assert [type(figure) for figure in member.figures()] == [Sketch, Sketch, Chart, Chart, Sketch]


def test_the_eurocode_has_its_own_steel_and_factors():
    (member,) = verified(beam(), brief={"code": "eurocode"}).members
    assert member.reinforcement.steel == "B500B"
    assert step_of(check(member, "bending"), "f_cd") == 20
    assert "stress_characteristic" not in names(member)


def test_a_beam_without_stirrups_cannot_pass_but_a_rib_can():
    bars = {"cover_mm": 35, "top": "2d14", "bottom": "3d18"}
    (as_beam,), (as_rib,) = (verified(beam(), bars, concrete_role=role).members for role in ("beam", "rib"))
    assert as_beam.status is Status.INCOMPLETE and said(as_beam.reasons, "stirrups")
    assert as_rib.status is Status.PASS


@pytest.mark.parametrize(
    ("bars", "failed"),
    [
        (BARS | {"bottom": "12d20"}, "bar_spacing"),
        (BARS | {"cover_mm": 200}, "bar_spacing"),
        (BARS | {"bottom": ["4d32"] * 6}, "max_steel"),
        (BARS | {"cover_mm": 30}, "cover"),
        (BARS | {"exposure": "XS3"}, "cover"),
        (BARS | {"bottom": "2d8"}, "min_steel"),
        (BARS | {"stirrups": "d6/200"}, "min_stirrups"),
        (BARS | {"stirrups": "d12/350"}, "stirrup_spacing"),
        ({"cover_mm": 35, "top": "3d18", "stirrups": "d8/200"}, "bending"),
    ],
)
def test_faulty_bars_fail_by_name_and_never_as_nan(bars, failed):
    (member,) = verified(beam(), bars).members
    assert failed in failing(member)
    assert not any(math.isnan(each.utilisation) for each in member.checks)
    assert member.figures()


def test_compression_bars_need_close_stirrups_only_where_the_section_needs_them():
    bars = BARS | {"top": "4d12", "bottom": "4d26", "stirrups": "d10/200"}
    moment = block_moment(4 * math.pi * 169, 442)
    assert check(under_forces(reinforcement=bars, My_kNm=0.97 * moment), "stirrup_spacing").resistance > 300
    assert check(under_forces(reinforcement=bars, My_kNm=1.03 * moment), "stirrup_spacing").resistance == 180


def test_axial_tension_lowers_the_resistance_and_is_checked_itself():
    member = under_forces(reinforcement=BOTTOM_ONLY, My_kNm=60, N_kN=100)
    assert check(member, "bending").resistance == pytest.approx(block_moment(A_S - 1e5 / F_YD, D) + 0.1 * (D - 250))
    assert check(member, "axial").resistance == pytest.approx(A_S * F_YD / 1e3)
    assert {"axial", "bending"} <= failing(under_forces(N_kN=500, My_kNm=1))


def test_bending_about_the_weak_axis_counts():
    alone, both = under_forces(Mz_kNm=30), under_forces(Mz_kNm=30, My_kNm=70)
    about_y = check(under_forces(My_kNm=70), "bending").utilisation
    assert check(both, "biaxial_bending").demand == pytest.approx(about_y + check(alone, "bending").utilisation)
    assert both.status is Status.FAIL and alone.status is Status.PASS


def test_shear_across_the_width_counts():
    member = under_forces(Vy_kN=80, Vz_kN=170)
    assert step_of(check(member, "biaxial_shear"), "η_z") == pytest.approx(check(member, "shear").utilisation)
    assert failing(member) == {"biaxial_shear"}


def test_a_slender_compressed_beam_gets_second_order_moments():
    builder = beam((0, 9000), section=rectangle(200, 500), load=2)
    builder.nodal("G", (9000, 0, 0), (-2.5e5, 0, 0))
    (member,) = verified(builder).members
    assert step_of(check(member, "second_order"), "λ") == pytest.approx(9000 * 12**0.5 / 200)
    assert "second_order" in failing(member)


def test_an_l_beam_is_weaker_than_if_a_slab_held_it_upright():
    member = under_forces(L_SHAPE, BARS | {"bottom": "4d24"}, My_kNm=250)
    assert (
        check(member, "bending").utilisation * 1.01
        < check(member, "biaxial_bending").utilisation
        < 1.2 * check(member, "bending").utilisation
    )


def test_a_wide_flange_counts_over_its_effective_width():
    wide = tee(web=300, h=500, flange_width=4000, flange_depth=100)
    result = verified(beam(section=wide), BOTTOM_ONLY)
    width = 300 + 2 * (0.2 * 1850 + 0.1 * 5000)
    assert check(result.members[0], "bending").resistance == pytest.approx(block_moment(A_S, D, width))
    assert said(result.assumptions, "effective width")


def test_an_earthquake_must_leave_the_section_essentially_elastic():
    def resistance(**brief):
        return check(under_forces(reinforcement=BOTTOM_ONLY, state="seismic", My_kNm=50, brief=brief), "bending")

    assert step_of(resistance(), "ε_s") == pytest.approx(F_YD / 200)
    assert 0.93 < resistance().resistance / block_moment(A_S, D) < 0.98
    assert resistance(code="ntc2008").resistance == pytest.approx(block_moment(A_S, D))


@pytest.mark.parametrize(("z_axis", "section"), [((0, 0, -1), rectangle(300, 500)), ((0, 1, 0), rectangle(500, 300))])
def test_top_and_bottom_are_those_of_the_world(z_axis, section):
    builder = FrameBuilder()
    builder.uniform("G", builder.member("B1", (0, 0, 0), (5000, 0, 0), section, "C30/37", z_axis=z_axis), 20)
    builder.nodes = beam().nodes
    (turned,), (upright,) = verified(builder).members, verified(beam()).members
    assert {each.topic.id: each.utilisation for each in turned.checks} == pytest.approx(
        {each.topic.id: each.utilisation for each in upright.checks}
    )


def test_the_etabs_beam_gets_a_full_verdict(corpus):
    rule = {"reinforcement": BARS | {"top": "3d16", "stirrups": "d8/150"}}
    brief = Brief.model_validate({"materials": {"Concrete": "C30/37"}, "members": [rule], "loads_complete": True})
    (member,) = verify(building_in(corpus / "analysis" / "etabs-beam.ifc"), brief).members
    assert member.status is Status.PASS
    assert check(member, "bending").demand == pytest.approx(19.4, abs=0.05)
    assert "DCon1" in str(check(member, "bending").combination)


def plastic_lateral_resistance(bars):
    """M_z with no M_y on 300 × 500, by linear programming on rigid-plastic fibres: an upper bound, in kNm."""
    y, z = (values.ravel() for values in np.meshgrid(np.arange(-145, 150, 10), np.arange(-245, 250, 10)))
    bounds = [(0, 100 * F_CD)] * y.size + [(-(f := math.pi * bar.diameter**2 / 4 * F_YD), f) for bar in bars]
    y, z = np.r_[y, [bar.y for bar in bars]], np.r_[z, [bar.z for bar in bars]]
    return -linprog(-y, A_eq=[np.ones(y.size), z], b_eq=[0, 0], bounds=bounds).fun / 1e6


def test_bars_on_one_face_do_not_give_their_full_lateral_resistance():
    member = under_forces(reinforcement=UNEVEN, Mz_kNm=70)
    most = plastic_lateral_resistance(member.reinforcement.bars)
    assert most < 70 < check(member, "bending").resistance
    assert failing(member) == {"biaxial_bending"}
    assert 70 / most <= check(member, "biaxial_bending").utilisation < 1.2 * 70 / most
    assert "biaxial_bending" not in names(under_forces(reinforcement=BARS | {"top": "3d18"}, Mz_kNm=30))


def tie(force, bars):
    builder = beam(load=0.001)
    builder.nodal("G", (5000, 0, 0), (force * 1e3, 0, 0))
    return verified(builder, bars).members[0]


def test_the_bottom_bars_of_a_tie_take_half_of_its_force():
    member = tie(400, BARS | {"top": "4d18", "bottom": "4d18"})
    assert check(member, "support_tie").demand == pytest.approx(200, rel=0.03)
    assert member.status is Status.PASS


def test_both_faces_of_a_tie_need_steel_against_cracking():
    found = check(tie(500, BARS | {"top": "2d14", "bottom": "4d25"}), "min_crack_steel")
    assert found.resistance == pytest.approx(2 * math.pi * 49)
    assert found.status is Status.FAIL


def test_a_failure_says_what_is_needed_and_what_to_change():
    thin = BARS | {"cover_mm": 30}
    (reason,) = map(str, verified(beam(), thin).members[0].reasons)
    assert "35 mm against 30 mm" in reason
    assert "`cover_mm`" in reason and "`cover_tolerance_mm`" in reason
    assert verified(beam(), thin, parameters={"cover_tolerance_mm": 5}).status is Status.PASS


def test_a_side_that_cracks_needs_steel_though_the_other_moment_is_the_greater():
    bars = BARS | {"top": "3d18"}
    member = under_forces(reinforcement=bars, state="characteristic", My_kNm=80, Mz_kNm=30)
    # (7.1): k = 1 across the width of 300 mm, and 0.86 over the depth; of each three bars, one lies on that side.
    assert check(member, "min_crack_steel").demand == pytest.approx(0.4 * 75_000 * 2.896 / 450, rel=1e-3)
    assert check(member, "min_crack_steel").resistance == pytest.approx(2 * math.pi * 81)


def upstand(width):
    return polygon([(y, -z) for y, z in tee(web=300, h=500, flange_width=width, flange_depth=100).outline])


def test_a_wide_flange_at_the_bottom_counts_over_its_effective_width():
    bars = {"cover_mm": 35, "top": "3d18", "stirrups": "d8/200"}
    (member,) = verified(beam(section=upstand(4000), load=-20), bars).members
    width = 300 + 2 * (0.2 * 1850 + 0.1 * 5000)
    assert check(member, "bending").resistance == pytest.approx(block_moment(A_S, D, width))


def test_a_bottom_flange_counts_over_a_support_for_the_length_that_hogs():
    builder = beam((0, 4000, 6000), (0, 4000, 6000), upstand(1500))
    hogged = {"forces": [{"member": "B1", "My_kNm": -50}], "forces_ultimate_only": True}
    member = verified(builder, {"cover_mm": 35, "top": "3d18", "stirrups": "d8/200"}, brief=hogged).members[0]
    # Figure 5.2 and (5.7a): l_0 = 0.15·(l_1 + l_2), of which a fifth counts on each side.
    assert check(member, "bending").resistance == pytest.approx(block_moment(A_S, D, 300 + 2 * 0.2 * 0.15 * 6000))


def test_the_tie_at_an_end_with_a_moment_is_that_of_a_nearly_pinned_one():
    builder = beam()
    for x, sign in ((0, 1), (5000, -1)):
        builder.nodal("G", (x, 0, 0), 0, (0, sign * 30e6, 0))
    (member,) = verified(builder).members
    assert check(member, "bending").demand == pytest.approx(62.5 + 30)
    # (9.3) with V = 50 kN, M = 0.5·V·d, a_l = 1.125·d and z = 0.9·d.
    assert check(member, "support_tie").demand == pytest.approx(50 * (0.5 + 1.125) / 0.9)
