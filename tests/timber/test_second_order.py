"""Beams and joints of frames that sway, against second-order theory by hand."""

import math

import pytest

from services.model.checks import Status
from services.model.sections import rectangle
from tests.support.frames import INF, FrameBuilder, member_named, step_of
from tests.timber.joints import SLOTTED, joint_check, verified
from tests.timber.members import E_05, PLAIN, check_ids, member_check

HEIGHT = 3000


def greatest_moment(*, load, push, rigidity, spring):
    """At the restrained end of a column whose other end is free to turn. Its lean of 1/200 adds to the push."""
    k = math.sqrt(load / rigidity)
    arm = math.tan(k * HEIGHT) / k
    return (push + load / 200) * arm / (1 - load * arm / spring)


def portal(load, push):
    """Stout columns on pins, which a slight beam holds upright."""
    builder = FrameBuilder()
    builder.member("B", (0, 0, HEIGHT), (4000, 0, HEIGHT), rectangle(120, 200))
    for name, x in (("P1", 0), ("P2", 4000)):
        builder.member(name, (x, 0, 0), (x, 0, HEIGHT), rectangle(300, 400))
        builder.support((x, 0, 0), (INF, INF, INF, 0.0, 0.0, INF))
        builder.nodal("G", (x, 0, HEIGHT), (push, 0, -load))
    return builder.verify(**PLAIN, braced=["y"], members=[{"shear_strain": False}])


def test_a_beam_that_holds_swaying_columns_fails_to_second_order():
    beam = member_named(portal(80e3, 1800), "B")
    spring = 6 * E_05 * 120 * 200**3 / 12 / 4000
    exact = greatest_moment(load=1.35 * 80e3, push=1.35 * 1800, rigidity=E_05 * 300 * 400**3 / 12, spring=spring)
    assert member_check(beam, "bending").status is Status.PASS
    assert step_of(member_check(beam, "second_order"), "M_y,d") == pytest.approx(exact / 1e6, rel=0.02)
    assert beam.status is Status.FAIL


def test_a_frame_with_a_critical_factor_above_ten_stays_of_first_order():
    assert "second_order" not in check_ids(member_named(portal(15e3, 1800), "B"))


def test_the_dowels_at_the_foot_of_a_free_post_fail_to_second_order():
    builder = FrameBuilder()
    builder.member("B", (0, 0, 0), (0, 0, HEIGHT), rectangle(200, 300))
    builder.support((0, 0, 0))
    builder.nodal("G", (0, 0, HEIGHT), (500, 0, -16e3))
    circle = {"grid": None, "circles": [{"count": 8, "radius_mm": 80}], "slip": "rotation"}
    result = verified(builder, {"fasteners": SLOTTED | circle}, braced=["y"])
    spring = 2 / 3 * 2 * 420**1.5 * 12 / 23 * 2 * 8 * 80**2  # K_u against steel, in two planes
    exact = greatest_moment(load=1.35 * 16e3, push=1.35 * 500, rigidity=E_05 * 200 * 300**3 / 12, spring=spring)
    assert joint_check(result, "dowels").status is Status.PASS
    assert abs(step_of(joint_check(result, "second_order"), "M_d")) == pytest.approx(exact / 1e6, rel=0.02)
    assert result.status is Status.FAIL
