"""Cases that checks about one axis, or of one face, would get wrong. Expected values are worked by hand."""

import math
from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import linprog

from services.model.checks import Status
from services.model.sections import rectangle
from tests.concrete.examples import failing
from tests.concrete.models import BARS, COLUMN_BARS, INF, beam, check, column, names, under_forces, verified
from tests.support.frames import FrameBuilder, step_of

F_YD, F_CD = 450 / 1.15, 17.0
UNEVEN = {"cover_mm": 35, "top": "2d10", "bottom": "5d20", "stirrups": "d10/100"}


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


@pytest.mark.parametrize(("moment", "fails"), [(2, True), (60, False)])
def test_torsion_also_pulls_the_face_that_a_small_moment_compresses(moment, fails):
    # Each chord takes half of T·u_k/(2·A_k) = 240 kN, less M/z on the compressed side; 2φ10 carry 61 kN.
    member = under_forces(reinforcement=UNEVEN, T_kNm=32, My_kNm=moment)
    assert (check(member, "torsion_bars").status is Status.FAIL) == fails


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


def test_a_slender_column_without_bars_is_told_the_steel_for_its_second_order_moment():
    needed = check(verified(column(500, 8000), None).members[0], "required_steel").demand
    diameter = round(2 * math.sqrt(needed / 4 / math.pi), 2)
    bars = COLUMN_BARS | {"around": f"4d{diameter}", "cover_mm": 43 - diameter / 2}
    assert check(verified(column(500, 8000), bars).members[0], "second_order").utilisation == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(("shear", "too_small"), [(500, False), (530, True)])
def test_a_web_that_no_stirrups_can_save_is_too_small(shear, too_small):
    # V_Rd,max = 300 · 0.9 · 449 · 0.5 · 17 / 2 = 515 kN
    (member,) = verified(beam((0, 1600), load=shear / 0.8), None).members
    assert ("too small" in str(member.reasons[0])) == too_small


def test_a_failure_says_what_is_needed_and_what_to_change():
    thin = BARS | {"cover_mm": 30}
    (reason,) = map(str, verified(beam(), thin).members[0].reasons)
    assert "35 mm against 30 mm" in reason
    assert "`cover_mm`" in reason and "`cover_tolerance_mm`" in reason
    assert verified(beam(), thin, parameters={"cover_tolerance_mm": 5}).status is Status.PASS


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
