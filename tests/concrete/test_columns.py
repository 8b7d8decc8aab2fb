"""Columns. Expected values are worked by hand from the clauses."""

import math
from itertools import pairwise

import pytest

from services.model.checks import Status
from services.model.figures import Chart
from services.model.sections import circle, polygon, rectangle
from tests.concrete.models import (
    COLUMN_BARS,
    check,
    column,
    failing,
    names,
    said,
    under_forces,
    verified,
)
from tests.support.frames import INF, FrameBuilder, step_of

METHODS = ["nominal_curvature", "nominal_stiffness", "model_column"]
EUROCODE = {"code": "eurocode"}


def verdict(builder, bars=COLUMN_BARS, **options):
    return verified(builder, bars, **options).members[0]


@pytest.mark.parametrize("method", METHODS)
def test_a_force_beyond_the_capacity_fails_clearly(method):
    member = verdict(column(3000), second_order_method=method)
    assert check(member, "axial").resistance == pytest.approx((90_000 * 17 + 400 * math.pi * 450 / 1.15) / 1e3)
    assert {"axial", "bending"} <= failing(member)
    assert not any(math.isnan(each.utilisation) or math.isinf(each.demand) for each in member.checks)
    assert member.figures()


@pytest.mark.parametrize("method", METHODS)
def test_every_method_passes_a_stocky_column_and_fails_a_very_slender_one(method):
    assert verdict(column(900), second_order_method=method).status is Status.PASS
    slender = verdict(column(900, 11_000), second_order_method=method)
    assert "second_order" in failing(slender) and "bending" not in failing(slender)
    assert [figure.y_label for figure in slender.figures() if isinstance(figure, Chart)] == ["N [kN]", "M [kNm]"]


def test_a_free_standing_column_is_twice_as_long_as_it_is_high():
    result = verified(column(400, held=False), COLUMN_BARS)
    assert step_of(check(result.members[0], "second_order"), "l_0") == pytest.approx(6000, rel=0.02)
    assert said(result.not_verified, "swaying")


@pytest.mark.parametrize(
    ("foot", "equivalent"), [(-20, 0.6 * 40 + 0.4 * 20), (20, 0.6 * 40 - 0.4 * 20), (40, 0.4 * 40)]
)
def test_end_moments_give_the_equivalent_moment(foot, equivalent):
    found = check(verdict(column(900, 6000, moments=(foot, 40))), "second_order")
    assert step_of(found, "M_0e") == pytest.approx(equivalent)
    assert found.demand == pytest.approx(max(equivalent + step_of(found, "M_2"), 40) + 900 * 6 / 300)


def test_a_load_across_the_column_bows_it_in_full():
    builder = column(900, 6000)
    builder.uniform("G", 0, (8, 0, 0))
    found = check(verdict(builder), "second_order")
    assert step_of(found, "M_0Ed") == pytest.approx(8 * 6**2 / 8 + 900 * 6 / 300)


def test_the_slenderness_limit_of_each_profile():
    builder, n = column(900, moments=(-20, 40)), 900 / 1530
    found = {code: check(verdict(builder, brief={"code": code}), "second_order") for code in ("ntc2018", "ntc2008")}
    assert step_of(found["ntc2018"], "λ_lim") == pytest.approx(25 / n**0.5)
    assert step_of(found["ntc2008"], "λ_lim") == pytest.approx(15.4 * (1.7 - 29 / 49) / n**0.5)


def test_end_restraint_shortens_a_braced_column():
    member = verdict(column(900, 6000), end_flexibility_y=[0.1, 0.1], end_flexibility_z=[0.1, 0.1])
    assert step_of(check(member, "second_order"), "l_0") == pytest.approx(3000 * (1 + 0.1 / 0.55))


def test_biaxial_bending_takes_the_imperfection_in_one_plane_only():
    member = under_forces(rectangle(300, 300), COLUMN_BARS, role="column", N_kN=-612, My_kNm=50, Mz_kNm=30)
    found, exponent = check(member, "biaxial_bending"), 1 + 0.5 * (0.4 - 0.1) / 0.6
    resisted = check(member, "bending").resistance
    assert found.demand == pytest.approx(((50 + 612 * 2 / 300) / resisted) ** exponent + (30 / resisted) ** exponent)


def test_a_moment_in_one_plane_needs_no_biaxial_check():
    assert "biaxial_bending" not in names(verdict(column(300, 2000, moments=(-60, 60))))


def test_shear_in_a_column_is_checked():
    member = verdict(column(500, 1000, moments=(75, 75)), COLUMN_BARS | {"stirrups": "d6/240"})
    assert check(member, "shear").demand == pytest.approx(150)
    assert "shear" in failing(member)


@pytest.mark.parametrize(
    ("section", "bars", "failed"),
    [
        (rectangle(500, 500), COLUMN_BARS, "bar_distance"),
        (rectangle(300, 300), COLUMN_BARS | {"around": "8d10", "stirrups": "d6/100"}, "bar_diameter"),
        (rectangle(300, 300), {"cover_mm": 35, "top": "1d20", "bottom": "2d20", "stirrups": "d8/200"}, "bar_count"),
        (rectangle(300, 300), COLUMN_BARS | {"around": "4d30", "stirrups": "d6/200"}, "tie_diameter"),
        (rectangle(300, 300), COLUMN_BARS | {"stirrups": "d8/250"}, "tie_spacing"),
        (rectangle(300, 300), COLUMN_BARS | {"around": "8d26"}, "max_steel"),
        (rectangle(390, 395), COLUMN_BARS | {"around": "4d12", "stirrups": "d8/140"}, "min_steel"),
    ],
)
def test_detailing_rules(section, bars, failed):
    assert failing(verdict(column(500, section=section), bars)) == {failed}


def test_the_eurocode_wants_closer_ties_at_the_ends():
    assert failing(verdict(column(500), brief=EUROCODE)) == {"tie_spacing"}
    assert verdict(column(500), COLUMN_BARS | {"end_stirrups": "d8/180"}, brief=EUROCODE).status is Status.PASS
    short = COLUMN_BARS | {"end_stirrups": "d8/180", "end_length_mm": 250}
    assert failing(verdict(column(500), short, brief=EUROCODE)) == {"tie_spacing"}


@pytest.mark.parametrize(
    "section", [circle(400), polygon([(0, 0), (500, 0), (500, 250), (250, 250), (250, 500), (0, 500)])]
)
def test_round_and_angled_columns_pass_with_the_cover_that_was_asked(section):
    member = verdict(column(900, section=section, moments=(-30, 30)), COLUMN_BARS | {"around": "8d18"})
    assert member.status is Status.PASS
    assert check(member, "cover").resistance == 35


def test_in_a_large_batch_the_model_column_fails_under_a_large_force_though_another_case_bends_it_more():
    """With creep, the worked column takes 3 kNm at 1638 kN, where its imperfection alone gives 11 kNm."""
    builder, rows = FrameBuilder(), []
    for x in range(0, 60_000, 1000):
        add_column(builder, x, (0, 2750))
        rows.append({"member": f"C{x}-0", "combination": "heavy", "N_kN": -1638})
        rows.append({"member": f"C{x}-0", "combination": "bent", "N_kN": -700, "My_kNm": 45})
    member = verified(
        builder,
        COLUMN_BARS | {"around": "4d16", "cover_mm": 24},
        brief={"forces": rows, "forces_ultimate_only": True},
        parameters={"min_eccentricity_mm": 0, "column_bow": 0, "creep_coefficient": 1.4},
        second_order_method="model_column",
    ).members[0]
    assert check(member, "second_order").resistance == pytest.approx(3.04, abs=0.1)
    assert check(member, "second_order").status is Status.FAIL


def add_column(builder, x, cuts):
    """Pinned and held, under 700 kN and 20 kNm at its head. Its pieces point in turn each way."""
    for number, ends in enumerate(pairwise(cuts)):
        start, end = ((x, 0, z) for z in ends[:: 1 - 2 * (number % 2)])
        builder.member(f"C{x}-{number}", start, end, rectangle(300, 300), "C30/37")
    builder.support((x, 0, 0), (INF, INF, INF, 0, 0, INF))
    builder.support((x, 0, cuts[-1]), (INF, INF, 0, 0, 0, 0))
    builder.nodal("G", (x, 0, cuts[-1]), 7e5, (0, 2e7, 0))


def test_a_column_has_the_same_equivalent_moment_however_it_is_cut_unless_something_loads_a_cut():
    add_column(builder := FrameBuilder(), 0, (0, 1500, 4000, 6000))
    for member in verified(builder, COLUMN_BARS).members:
        assert step_of(check(member, "second_order"), "M_0e") == pytest.approx(0.6 * 20)
    builder.nodal("G", (0, 0, 1500), (4e4, 0, 0))
    top = verified(builder, COLUMN_BARS).members[2]
    assert "M_0e" not in {step.symbol for step in check(top, "second_order").explain()}


def test_end_restraint_does_not_make_a_piece_of_a_column_its_whole_length():
    add_column(builder := FrameBuilder(), 0, (0, 3500, 6000))
    builder.nodal("G", (0, 0, 3500), (4e4, 0, 0))
    foot = verified(builder, COLUMN_BARS, end_flexibility_y=[0.1, 0.1], end_flexibility_z=[0.1, 0.1]).members[0]
    assert "M_0e" not in {step.symbol for step in check(foot, "second_order").explain()}
