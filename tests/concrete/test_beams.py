"""Beams with bars in one line. Expected values are worked by hand from the clauses."""

import math

import pytest

from services.brief.schema import Brief
from services.model.checks import Status
from services.model.figures import Chart, Sketch
from services.model.sections import polygon, rectangle, tee
from services.verification.verify import verify
from tests.concrete.examples import failing
from tests.concrete.models import BARS, beam, check, names, said, under_forces, verified
from tests.support.buildings import building_in
from tests.support.frames import FrameBuilder, step_of

F_YD, F_CD, E_CM = 450 / 1.15, 17.0, 32836.6
BOTTOM_ONLY = {"cover_mm": 35, "bottom": "3d18", "stirrups": "d8/200"}
A_S, D = 3 * math.pi * 81, 500 - 35 - 8 - 9
L_SHAPE = polygon([(0, 0), (300, 0), (300, 380), (700, 380), (700, 500), (0, 500)])


def block_moment(area, depth, width=300):
    force = area * F_YD
    return force * (depth - 99 / 238 * force / (17 / 21 * width * F_CD)) / 1e6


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


def test_a_member_without_bars_is_incomplete_and_shows_the_area_it_needs():
    (member,) = verified(beam(), None).members
    needed = check(member, "required_steel")
    assert member.status is Status.INCOMPLETE and len(member.reasons) == 1
    assert block_moment(needed.demand, step_of(needed, "d")) == pytest.approx(62.5, rel=1e-4)
    assert said(member.reasons, f"{math.ceil(needed.demand)} mm² at the bottom and 0 mm² at the top")


def test_a_section_too_small_for_any_bars_says_so():
    (member,) = verified(beam(load=3000), None).members
    assert said(member.reasons, "too small")
    assert math.isfinite(check(member, "required_steel").demand)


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


def test_torsion_with_shear_by_the_truss():
    member = under_forces(reinforcement=BARS | {"stirrups": "d10/100"}, T_kNm=40, Vz_kN=100, My_kNm=20)
    wall, d = 2 * (35 + 10 + 8), 446
    core, leg = (300 - wall) * (500 - wall), 25 * math.pi / 100
    struts, stirrups = (
        (1e5 / (0.9 * d * 300) + 4e7 / (2 * core * wall)) / 8.5,
        (1e5 / (0.9 * d * 2) + 4e7 / (2 * core)) / (leg * F_YD),
    )
    best = min(max(struts * (cot + 1 / cot), stirrups / cot) for cot in (1 + step / 1000 for step in range(1501)))
    assert check(member, "torsion").demand == pytest.approx(best, rel=1e-3)
    pull = 4e7 * (1600 - 4 * wall) * max(stirrups, 1) / (2 * core)
    assert step_of(check(member, "torsion_bars"), "N_T") == pytest.approx(pull / 1e3)


def test_torsion_fails_without_stirrups_or_bars_for_it_unless_declared_secondary():
    assert "torsion" in failing(under_forces(reinforcement=BARS | {"stirrups": None}, T_kNm=30))
    assert "torsion_bars" in failing(
        under_forces(reinforcement=BARS | {"top": "2d6", "bottom": "2d6", "stirrups": "d12/80"}, T_kNm=45)
    )
    twisted = beam((0, 2500, 5000))
    twisted.nodal("G", (2500, 0, 0), 0, (9e7, 0, 0))
    assert "torsion" in failing(*verified(twisted).members)
    result = verified(twisted, compatibility_torsion=True)
    assert result.status is Status.PASS and said(result.assumptions, "Torsion")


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


def uncracked_inertia(creep):
    ratio = 2e5 * (1 + creep) / E_CM
    return 300 * 500**3 / 12 + ratio * 2 * A_S * (D - 250) ** 2


SYMMETRIC, NO_SHRINKAGE = BARS | {"top": "3d18"}, {"creep_coefficient": 2, "shrinkage_strain": 0}


@pytest.mark.parametrize(("cuts", "reverse"), [((0, 5000), ()), ((0, 1200, 3000, 5000), (2,))])
def test_an_uncracked_span_sags_by_the_closed_form_however_it_is_cut(cuts, reverse):
    members = verified(beam(cuts, load=5, reverse=reverse), SYMMETRIC, parameters=NO_SHRINKAGE).members
    found = max((check(member, "deflection") for member in members), key=lambda each: each.demand)
    assert found.demand == pytest.approx(5 * 5 * 5000**4 / 384 / (E_CM / 3 * uncracked_inertia(2)), rel=1e-3)
    assert found.resistance == 20


@pytest.mark.parametrize("reverse", [(), (1,)])
def test_a_cantilever_sags_from_its_root(reverse):
    builder = beam((0, 2000), supports=(), load=5, reverse=reverse)
    builder.support((0, 0, 0))
    (member,) = verified(builder, SYMMETRIC, parameters=NO_SHRINKAGE, shear_strain=False).members
    assert check(member, "deflection").demand == pytest.approx(
        5 * 2000**4 / 8 / (E_CM / 3 * uncracked_inertia(2)), rel=2e-3
    )
    assert check(member, "deflection").resistance == 2000 / 250
    (member,) = verified(builder, SYMMETRIC, parameters={"concrete_cantilever_span_factor": 2}).members
    assert check(member, "deflection").resistance == 4000 / 250


def test_an_overhang_also_turns_with_its_back_span():
    builder = beam((0, 5000, 7000), supports=(0, 5000), load=0.001)
    builder.nodal("G", (7000, 0, 0), 1e4)
    tip = verified(builder, SYMMETRIC, parameters=NO_SHRINKAGE, shear_strain=False).members[1]
    exact = 1e4 * 2000**2 * 7000 / 3 / (E_CM / 3 * uncracked_inertia(2))
    assert exact <= check(tip, "deflection").demand < 1.35 * exact


def test_partitions_see_what_comes_after_the_weight_of_the_structure():
    (member,) = verified(beam(load=5), SYMMETRIC, parameters=NO_SHRINKAGE, carries_partitions=True).members
    late, early = (5 * 5 * 5000**4 / 384 / (E_CM / (1 + creep) * uncracked_inertia(creep)) for creep in (2, 0))
    assert check(member, "deflection_partitions").demand == pytest.approx(late - early, rel=1e-3)
    assert check(member, "deflection_partitions").resistance == 10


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
