"""Joints that look sound and are not: small contacts, near ends, reversed and unforeseen forces."""

import math

import pytest

from services.model.checks import Status
from services.model.errors import InputError
from services.model.loads import Action
from services.model.sections import rectangle
from tests.support.frames import INF, PIN, ROLLER, FrameBuilder, member_named, step_of
from tests.timber.test_joints import (
    DOWELS,
    GRID,
    SCREWS,
    SEAT,
    SLOTTED,
    beam,
    continuous,
    of,
    sentences,
    tie,
    verified,
    windy,
)


def test_a_seat_is_no_wider_than_the_post_under_it():
    builder = FrameBuilder()
    builder.member("B", (0, 0, 2000), (4000, 0, 2000), rectangle(200, 300))
    builder.member("P", (0, 0, 0), (0, 0, 2000), rectangle(80, 100))
    builder.support((0, 0, 0))
    builder.support((4000, 0, 2000), ROLLER)
    builder.uniform("G", 0, 2.0)
    assert of(verified(builder, SEAT, {"to": {"name": "P"}}), "bearing").demand == pytest.approx(5400 / (80 * 130))


@pytest.mark.parametrize("z_axis", [(1, 0, 0), (0, 1, 0)])
def test_a_post_presses_only_on_the_width_of_the_beam_under_it(z_axis):
    builder = FrameBuilder()
    builder.member("M", (-2000, 0, 0), (2000, 0, 0), rectangle(100, 400), through=[(0, 0, 0)])
    builder.member("B", (0, 0, 0), (0, 0, 1000), rectangle(200, 200), z_axis=z_axis)
    builder.support((-2000, 0, 0), PIN)
    builder.support((2000, 0, 0), ROLLER)
    builder.nodal("G", (0, 0, 1000), 10e3)
    result = verified(builder, {"bearing": [{"face": "end", "length_mm": 200}]}, {"to": {"name": "M"}})
    assert of(result, "bearing_base").demand == pytest.approx(13500 / (100 * 260))


def test_a_notch_opens_although_a_short_overhang_hogs_over_the_seat():
    builder = FrameBuilder()
    builder.member("B", (-500, 0, 0), (4000, 0, 0), rectangle(120, 300), through=[(0, 0, 0)])
    builder.support((0, 0, 0), PIN)
    builder.support((4000, 0, 0), ROLLER)
    builder.uniform("G", 0, 0.1)
    builder.point("G", 0, 2500, 10e3)
    result = verified(builder, SEAT | {"notch": {"depth_mm": 75}}, {"at": "inner"})
    k_v = 6.5 / (300**0.5 * (0.1875**0.5 + 0.8 / 6 * (4 / 3 - 0.5625) ** 0.5))
    assert of(result, "timber.notch").resistance == pytest.approx(k_v * 0.6 * 3.5 / 1.25)


def tie_running_past_its_node(count):
    builder = FrameBuilder()
    builder.member("B", (-400, 0, 0), (3000, 0, 0), rectangle(120, 200), ends=(None, (INF,) * 6), through=[(0, 0, 0)])
    builder.support((0, 0, 0), PIN)
    builder.support((3000, 0, 0), ROLLER)
    builder.nodal("G", (3000, 0, 0), (20e3, 0, 0))
    return verified(builder, {"fasteners": SLOTTED | {"grid": GRID | {"rows": [count] * 2}}}, {"at": "inner"})


def test_a_long_group_is_checked_against_an_end_well_past_its_node():
    result = tie_running_past_its_node(9)
    assert (of(result, "end_distance").demand, of(result, "end_distance").resistance) == (84, 400 - 4 * 84)
    assert of(result, "block_shear").demand == pytest.approx(27 / 2)
    assert result.status is Status.FAIL


def test_a_long_group_that_runs_out_of_the_timber_is_refused():
    with pytest.raises(InputError, match="420 mm past the node and the member ends at 400 mm"):
        tie_running_past_its_node(11)


@pytest.mark.parametrize(("action", "force"), [(Action.IMPOSED, 27 + (45 - 20) / 2), (Action.WIND, 27)])
def test_only_a_lasting_reversal_raises_the_force(action, force):
    """EN 1995-1-1 8.1.5."""
    builder = tie()
    builder.case("Q", action, category="A" if action is Action.IMPOSED else "")
    builder.nodal("Q", (3000, 0, 0), (-30e3, 0, 0))
    assert of(verified(builder, {"fasteners": SLOTTED}), "dowels").demand == pytest.approx(force / 12)


def test_a_row_of_nails_carries_the_part_of_the_force_along_it():
    """EN 1995-1-1 8.1.2(5)."""
    builder = tie(4000)
    builder.point("G", 0, 1500, 2000)
    nails = {"kind": "nail", "diameter_mm": 4, "length_mm": 60, "f_u_MPa": 600, "plate": {"thickness_mm": 2}}
    nails |= {"grid": {"rows": [10, 10], "a_1_mm": 28, "a_2_mm": 30}, "end_mm": 60, "moment_resisting": False}
    check = of(verified(builder, {"fasteners": nails}), "nails")
    assert check.utilisation == pytest.approx(1.35 * 4 / (2 * 10**0.7 * step_of(check, "F_v,Rd")))


def test_a_seat_that_mostly_takes_a_thrust_is_incomplete():
    builder = beam()
    builder.nodal("G", (4000, 0, 0), (-10e3, 0, 0))
    result = verified(builder, SEAT)
    assert of(result, "uncarried").demand == pytest.approx(13.5)
    assert [joint.status for joint in result.connections] == [Status.INCOMPLETE, Status.PASS]
    assert any("greatest force" in str(reason) for reason in member_named(result, "B").reasons)
    held = verified(builder, {"bearing": [{"length_mm": 100}, {"face": "plumb", "length_mm": 100}]})
    assert held.status is Status.PASS


@pytest.mark.parametrize(
    ("force", "joint"),
    [
        ((0, 3000, 0), {"fasteners": SLOTTED}),
        (3000, {"fasteners": SLOTTED | {"grid": {"rows": [1]}, "slip": "none"}}),
        (3000, {"bearing": [{"face": "end", "length_mm": 300}]}),
    ],
)
def test_a_clamp_that_the_joint_cannot_give_is_incomplete(force, joint):
    builder = FrameBuilder()
    builder.member("B", (0, 0, 0), (1000, 0, 0), rectangle(200, 300))
    builder.support((0, 0, 0))
    builder.nodal("G", (1000, 0, 0), force)
    result = verified(builder, joint)
    assert math.isnan(of(result, "uncarried").utilisation)
    assert result.status is Status.INCOMPLETE


def test_dowels_through_the_depth_do_not_hold_a_seat_down():
    builder = FrameBuilder()
    builder.member("M", (0, -1000, 0), (0, 1000, 0), rectangle(200, 200), through=[(0, 0, 0)])
    builder.member("B", (0, 0, 0), (3000, 0, 0), rectangle(120, 200))
    for point in ((0, -1000, 0), (0, 1000, 0)):
        builder.support(point, (INF, INF, INF, 0.0, 0.0, 0.0))
    builder.support((3000, 0, 0), ROLLER)
    builder.uniform("G", 1, -0.5)
    result = verified(builder, SEAT | {"fasteners": DOWELS | {"grid": {"rows": [1]}}}, {"to": {"name": "M"}})
    assert of(result, "uplift").demand == pytest.approx(1.35 * 0.75)
    assert result.status is Status.INCOMPLETE


def test_screws_alone_leave_the_seat_unverified():
    result = verified(windy(2.0), {"screws": SCREWS | {"f_head_k_MPa": 10}, "support_grade": "C24"})
    assert "The seat that the screws hold" in sentences(result.not_verified)


@pytest.mark.parametrize("cut", [False, True])
def test_a_beam_that_runs_over_a_joint_is_sheared_by_one_side_only(cut):
    """EN 1995-1-1 8.1.4(2)."""
    joint = {"fasteners": SLOTTED | {"grid": {"rows": [1, 1, 1], "a_2_mm": 80}, "slip": "none"}}
    rule, options = {"select": {"name": "B*"}, "at": "inner"}, [{"shear_strain": False, "pattern_loading": False}]
    result = verified(continuous(cut), joint, rule, members=options)
    assert of(result, "dowels").demand == pytest.approx(1.35 * 1.25 * 8 / 6)
    assert of(result, "splitting").demand == pytest.approx(1.35 * 0.625 * 8)


def test_a_notch_is_not_cut_into_the_side_of_a_member_whose_axes_are_turned():
    builder = FrameBuilder()
    builder.member("B", (0, 0, 0), (4000, 0, 0), rectangle(300, 120), z_axis=(0, 1, 0))
    builder.support((0, 0, 0), PIN)
    builder.support((4000, 0, 0), ROLLER)
    builder.uniform("G", 0, 2.0)
    member = member_named(verified(builder, SEAT | {"notch": {"depth_mm": 30}}), "B")
    assert member.status is Status.INCOMPLETE
    assert any("depth lies level" in str(reason) for reason in member.reasons)
