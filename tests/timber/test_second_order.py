"""Beams and joints of frames that sway, against second-order theory by hand."""

import math

import pytest

from services.model.checks import Check, Status
from services.model.frame import HINGE
from services.model.sections import rectangle
from services.verification.joints import topics
from services.verification.timber.verdicts import raised_by_sway
from tests.support.frames import FrameBuilder, member_named, step_of
from tests.timber.joints import SEAT, SLOTTED, joint_check, verified
from tests.timber.members import E_05, F_C, PLAIN, check_ids, k_c, member_check
from tests.timber.swaying import FOOT, arch, stout_portal

HEIGHT = 3000


def greatest_moment(*, load, push, rigidity, spring):
    """At the restrained end of a column whose other end is free to turn. Its lean of 1/200 adds to the push."""
    k = math.sqrt(load / rigidity)
    arm = math.tan(k * HEIGHT) / k
    return (push + load / 200) * arm / (1 - load * arm / spring)


def portal(load, push):
    return stout_portal(load, push).verify(**PLAIN, braced=["y"], members=[{"shear_strain": False}])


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


def test_the_sway_of_an_arch_is_not_counted_twice():
    """Its buckling length stands for the growth of its moments, so the grown ones meet the section's strength."""
    result = arch(5.0).verify(**PLAIN, braced=["y"], members=[{"lateral_restraint": "continuous"}])
    rib = member_named(result, "A2")
    assert member_check(rib, "second_order").utilisation < member_check(rib, "buckling").utilisation


def free_post_on_a_bracket(load):
    """A slim prop holds the end of a pinned beam, on which a loaded mast stands 1 m from the pin."""
    builder = FrameBuilder()
    builder.member("B", (0, 0, 0), (2000, 0, 0), rectangle(300, 400), through=[(1000, 0, 0)])
    builder.member("Mast", (1000, 0, 0), (1000, 0, HEIGHT), rectangle(400, 200))
    builder.member("Prop", (2000, 0, -1500), (2000, 0, 0), rectangle(100, 100), ends=(HINGE, HINGE))
    builder.support((0, 0, 0), FOOT)
    builder.support((2000, 0, -1500))
    builder.nodal("G", (1000, 0, HEIGHT), (load / 20, 0, -load))
    return builder


def test_a_prop_that_does_not_sway_buckles_under_the_force_that_sway_adds():
    prop = member_named(free_post_on_a_bracket(120e3).verify(**PLAIN, braced=["y"]), "Prop")
    check = member_check(prop, "second_order")
    force = 1e3 * step_of(check, "N_c,d")
    assert force > 1.03 * 1.35 * (120e3 / 2 + 6e3 * HEIGHT / 2000)
    assert check.utilisation == pytest.approx(force / 100**2 / k_c(1500, 100 / math.sqrt(12)) / F_C)


def test_a_seat_that_only_the_sway_opens_needs_holding_down():
    """To first order the pin keeps 1.35·(P/2 − H·h/l) = 2 kN; the lean takes 1.2 kN of that, and the drift more."""
    builder = free_post_on_a_bracket(120e3)
    builder.nodal("G", (1000, 0, HEIGHT), (33e3, 0, 0))
    builder.nodal("G", (0, 0, 0), (-39e3, 0, 0))
    result = verified(builder, SEAT, {"to": "support"}, braced=["y"])
    assert joint_check(result, "uplift").status is Status.INCOMPLETE


@pytest.mark.parametrize(
    ("topic", "first", "second", "shown"),
    [
        (topics.STRAP_NET, 0.9998, 1.0004, [topics.SECOND_ORDER]),
        (topics.STRAP_NET, 0.5, 0.5004, []),
        (topics.EDGE, 0.9, 1.2, [topics.EDGE]),
        (topics.EDGE, 0.7, 0.9, []),
    ],
)
def test_whatever_fails_only_under_sway_is_shown(topic, first, second, shown):
    """Sway can turn a force towards an edge, which then needs the distance of a loaded one."""
    raised = raised_by_sway(topics.SECOND_ORDER, [Check(topic, first, 1.0)], [Check(topic, second, 1.0)])
    assert [(check.topic, check.status) for check in raised] == [(each, Status.FAIL) for each in shown]
