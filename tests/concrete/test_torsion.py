"""Torsion. Expected values are worked by hand from EN 1992-1-1 6.3.2."""

import math

import pytest

from services.model.checks import Status
from services.model.sections import polygon, rectangle
from tests.concrete.models import (
    BARS,
    COLUMN_BARS,
    F_YD,
    UNEVEN,
    beam,
    check,
    failing,
    names,
    said,
    under_forces,
    verified,
)
from tests.support.frames import INF, step_of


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


def test_torsion_fails_without_stirrups_or_bars_for_it():
    assert "torsion" in failing(under_forces(reinforcement=BARS | {"stirrups": None}, T_kNm=30))
    assert "torsion_bars" in failing(
        under_forces(reinforcement=BARS | {"top": "2d6", "bottom": "2d6", "stirrups": "d12/80"}, T_kNm=45)
    )


@pytest.mark.parametrize(("moment", "fails"), [(2, True), (60, False)])
def test_torsion_also_pulls_the_face_that_a_small_moment_compresses(moment, fails):
    # Each chord takes half of T·u_k/(2·A_k) = 240 kN, less M/z on the compressed side; 2φ10 carry 61 kN.
    member = under_forces(reinforcement=UNEVEN, T_kNm=32, My_kNm=moment)
    assert (check(member, "torsion_bars").status is Status.FAIL) == fails


@pytest.mark.parametrize(
    ("top", "core"),
    [
        ([(500, 250), (250, 250), (250, 500), (0, 500)], 250),
        ([(500, 500), (380, 500), (380, 350), (120, 350), (120, 500), (0, 500)], 350),
    ],
    ids=["angle", "notch"],
)
def test_a_section_that_is_not_convex_resists_with_a_rectangle_within_it(top, core):
    section = polygon([(0, 0), (500, 0), *top])
    member = under_forces(section, COLUMN_BARS | {"around": "8d18"}, role="column", T_kNm=20)
    wall = 2 * (35 + 8 + 9)
    assert step_of(check(member, "torsion"), "A_k") == pytest.approx((core - wall) * (500 - wall))


def beam_with_side_span(*, propped):
    """A second beam starts from the middle of B1, and twists it."""
    builder = beam((0, 2500, 5000), load=5)
    builder.uniform("G", builder.member("Side", (2500, 0, 0), (2500, 3000, 0), rectangle(300, 500), "C30/37"), 25)
    if propped:
        builder.support((2500, 3000, 0), (0, 0, INF, 0, 0, 0))
    return builder


def test_torsion_that_equilibrium_does_not_need_may_be_left_out():
    assert "torsion" in names(verified(beam_with_side_span(propped=True)).members[0])
    result = verified(beam_with_side_span(propped=True), compatibility_torsion=True)
    assert "torsion" not in names(result.members[0]) and said(result.assumptions, "Torsion is not needed")


def test_torsion_that_equilibrium_needs_is_verified_whatever_the_brief_declares():
    result = verified(beam_with_side_span(propped=False), compatibility_torsion=True)
    assert step_of(check(result.members[0], "torsion"), "T_Ed") == pytest.approx(25 * 3**2 / 2 / 2)
    assert "torsion" in failing(result.members[0]) and said(result.warnings, "remove `compatibility_torsion`")
