"""What a joint leaves unverified: forces that no part takes, missing values and undescribed places."""

import math

import pytest

from services.model.checks import Status
from services.model.frame import HINGE
from services.model.sections import circle, rectangle
from tests.support.frames import INF, PIN, ROLLER, FrameBuilder, member_named
from tests.timber.joints import (
    DOWELS,
    SCREWS,
    SEAT,
    SLOTTED,
    beam,
    beam_on_post,
    joint_check,
    sentences,
    tie,
    two_spans,
    verified,
    windy,
)
from tests.timber.members import PLAIN


def test_uplift_from_a_bare_seat_is_no_pass():
    result = verified(windy(), SEAT)
    assert joint_check(result, "uplift").demand == pytest.approx((1.5 * 4 - 2) * 2)
    assert result.connections[0].status is member_named(result, "B").status is Status.INCOMPLETE
    assert any("Add `screws`" in str(reason) for reason in member_named(result, "B").reasons)


def test_a_member_names_its_joint_that_is_not_fully_verified():
    result = verified(windy(), SEAT)
    assert f"The joint {result.connections[0].name} is not fully verified." in map(str, result.members[0].reasons)


def test_a_butt_joint_in_tension_is_no_pass():
    joint = {"bearing": [{"face": "end", "length_mm": 200}]}
    assert verified(tie(), joint).status is Status.INCOMPLETE
    assert joint_check(verified(tie(-20e3), joint), "bearing_end").utilisation == pytest.approx(
        27e3 / 24000 / (0.6 * 24 / 1.25)
    )


@pytest.mark.parametrize(
    ("builder", "joint", "cure"),
    [
        (lambda: windy(2.0), SEAT | {"screws": SCREWS, "support_grade": "C24"}, "f_head_k_MPa"),
        (lambda: windy(2.0), SEAT | {"screws": SCREWS | {"f_head_k_MPa": 10}}, "support_grade"),
        (lambda: beam(section=circle(250)), SEAT, "rectangular"),
    ],
)
def test_what_cannot_be_computed_is_incomplete_with_its_cure(builder, joint, cure):
    result = verified(builder(), joint)
    assert result.connections[0].status is Status.INCOMPLETE
    assert any(cure in str(reason) for reason in member_named(result, "B").reasons)


def test_a_force_that_no_part_carries_is_listed():
    builder = beam()
    builder.nodal("G", (4000, 0, 0), (3000, 0, 0))
    assert "no described part carries N = 4.05 kN" in sentences(verified(builder, SEAT).not_verified)


def test_an_end_without_a_joint_is_listed_with_its_forces():
    listed = sentences(verified(beam(), SEAT, {"at": "start"}).not_verified)
    assert listed.count("does not describe") == 1
    assert "4.00 m from the member's start. It must carry up to N = 0.00 kN, V_y = 0.00 kN, V_z = 5.40 kN" in listed


def test_many_undescribed_ends_share_a_line():
    builder = FrameBuilder()
    for row in range(50):
        builder.member(f"B{row}", (0, 1000 * row, 0), (4000, 1000 * row, 0), ends=(HINGE, HINGE))
        builder.support((0, 1000 * row, 0))
        builder.support((4000, 1000 * row, 0))
        builder.uniform("G", row, 1.0 + row / 49)
    [note] = [note for note in builder.verify(**PLAIN).not_verified if "does not describe" in str(note.text)]
    assert len(note.global_ids) == 50
    assert "V_z = 5.40 kN" in str(note.text)


def test_forces_from_another_program_leave_an_inner_joint_incomplete():
    forces = [{"member": "B", "combination": "C1", "duration": "permanent", "N_kN": 27}]
    result = verified(two_spans(cut=False), SEAT, {"at": "inner"}, forces=forces)
    assert result.connections[0].status is Status.INCOMPLETE
    assert any("Split the member" in str(reason) for reason in member_named(result, "B").reasons)


def test_a_seat_that_mostly_takes_a_thrust_is_incomplete():
    builder = beam()
    builder.nodal("G", (4000, 0, 0), (-10e3, 0, 0))
    result = verified(builder, SEAT)
    assert joint_check(result, "uncarried").demand == pytest.approx(13.5)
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
    assert math.isnan(joint_check(result, "uncarried").utilisation)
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
    assert joint_check(result, "uplift").demand == pytest.approx(1.35 * 0.75)
    assert result.status is Status.INCOMPLETE


def test_screws_alone_leave_the_seat_unverified():
    result = verified(windy(2.0), {"screws": SCREWS | {"f_head_k_MPa": 10}, "support_grade": "C24"})
    assert "The seat that the screws hold" in sentences(result.not_verified)


def test_a_notch_is_not_cut_into_the_side_of_a_member_whose_axes_are_turned():
    builder = FrameBuilder()
    builder.member("B", (0, 0, 0), (4000, 0, 0), rectangle(300, 120), z_axis=(0, 1, 0))
    builder.support((0, 0, 0), PIN)
    builder.support((4000, 0, 0), ROLLER)
    builder.uniform("G", 0, 2.0)
    member = member_named(verified(builder, SEAT | {"notch": {"depth_mm": 30}}), "B")
    assert member.status is Status.INCOMPLETE
    assert any("depth lies level" in str(reason) for reason in member.reasons)


def test_block_shear_of_a_circle_in_a_plate_is_listed():
    layout = {"grid": None, "circles": [{"count": 4, "radius_mm": 50}]}
    assert "Block shear" in sentences(verified(tie(), {"fasteners": SLOTTED | layout}).not_verified)


def test_a_seat_on_a_round_post_is_incomplete():
    """The post is smaller than the seat, and only a rectangle can limit a contact."""
    result = verified(beam_on_post(circle(80)), {"bearing": [{"length_mm": 200}]}, {"to": {"name": "P"}})
    assert result.connections[0].status is Status.INCOMPLETE
    assert any("rectangular" in str(reason) for reason in member_named(result, "B").reasons)
