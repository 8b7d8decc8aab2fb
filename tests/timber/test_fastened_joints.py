"""Dowels, bolts, nails, screws and straps through the whole verification, against hand calculations."""

import math
from dataclasses import replace

import pytest

from services.model.checks import Status
from services.model.errors import InputError
from services.model.figures import Disc
from services.model.frame import RIGID
from services.model.loads import Action
from services.model.sections import rectangle
from tests.support.frames import INF, PIN, ROLLER, FrameBuilder, check_of, member_named, step_of
from tests.timber.joints import (
    DOWELS,
    GRID,
    SLOTTED,
    beam,
    joint_check,
    sentences,
    tie,
    two_spans,
    verified,
)

TO_DESIGN = 0.6 / 1.3  # k_mod / γ_M of a joint under permanent load
F_H, M_Y = 0.082 * 0.88 * 385, 0.3 * 400 * 12**2.6  # a 12 mm dowel in GL24h
STRAP = {"width_mm": 40, "thickness_mm": 2, "holes": 2, "hole_mm": 5, "f_y_MPa": 250, "f_u_MPa": 330}
SHARE_OF_THREE = 3**0.9 * (84 / 156) ** 0.25 / 3


def cantilever_on_post(beam_section, post_section, *, reverse=False, z_axis=None):
    """A beam B, a metre long with 2 kN at its tip, lapped on the head of a clamped post P."""
    builder, head, tip = FrameBuilder(), (0, 0, 2000), (1000, 0, 2000)
    builder.member("B", *((tip, head) if reverse else (head, tip)), beam_section, z_axis=z_axis)
    builder.member("P", (0, 0, 0), head, post_section)
    builder.support((0, 0, 0))
    builder.nodal("G", tip, 2000)
    return builder


def test_a_slotted_plate_in_a_tie():
    result = verified(tie(), {"fasteners": SLOTTED})
    t_1 = (120 - 10) / 2
    f_v_rk = F_H * t_1 * 12 * (math.sqrt(2 + 4 * M_Y / (F_H * 12 * t_1**2)) - 1)
    assert joint_check(result, "dowels").utilisation == pytest.approx(27e3 / (12 * SHARE_OF_THREE * TO_DESIGN * f_v_rk))
    net_stress = 27e3 / (110 * (200 - 24))
    assert joint_check(result, "timber.net_section").utilisation == pytest.approx(net_stress / (0.6 * 19.2 / 1.25))
    block = joint_check(result, "block_shear")
    assert (block.demand, block.resistance) == pytest.approx((27 / 2, TO_DESIGN * 1.5 * 48 * t_1 * 19.2 / 1000))
    assert step_of(block, "L_net,v") == pytest.approx(2 * (100 + 2 * 84 - 2.5 * 12))
    assert result.status is Status.PASS
    assert "steel plate itself" in sentences(result.not_verified)


def test_slip_against_steel_is_doubled_and_only_where_the_model_holds():
    link = verified(tie(), {"fasteners": SLOTTED}).frame.members[0].links[0]
    k_ser = 2 * 420**1.5 * 12 / 23
    assert link.slips
    assert link.stiffness == pytest.approx((12 * k_ser, INF, 12 * k_ser, INF, 2 * k_ser * (4 * 84**2 + 6 * 900), INF))
    assert verified(tie(), {"fasteners": SLOTTED | {"slip": "none"}}).frame.members[0].links[0].stiffness == RIGID


@pytest.mark.parametrize(("force", "needed", "status"), [(20e3, 84, Status.FAIL), (-20e3, 42, Status.PASS)])
def test_only_a_loaded_end_needs_the_long_distance(force, needed, status):
    result = verified(tie(force), {"fasteners": SLOTTED | {"end_mm": 60}})
    assert (joint_check(result, "end_distance").demand, result.connections[0].status) == (needed, status)
    assert result.connections[0].governing.topic.id == "connection.dowels"  # a detailing rule never governs


def test_the_loaded_edge_is_the_one_that_the_fasteners_press_towards():
    joint = {
        "fasteners": SLOTTED | {"grid": {"rows": [1, 1, 2], "a_1_mm": 84, "a_2_mm": 100}, "moment_resisting": False}
    }
    # The centroid lies 25 mm from the middle row, so the rows are 25 mm from the lower edge and 75 mm from the upper.
    pressed_down, lifted = (joint_check(verified(beam(load), joint), "edge_distance") for load in (2.0, -2.0))
    assert (pressed_down.demand, pressed_down.resistance) == pytest.approx((36, 25))
    assert (lifted.demand, lifted.resistance) == pytest.approx((48, 25))


def test_rows_that_are_too_close_fail():
    result = verified(tie(), {"fasteners": SLOTTED | {"grid": GRID | {"a_1_mm": 50}}})
    assert (joint_check(result, "spacing").demand, joint_check(result, "spacing").resistance) == pytest.approx((60, 50))
    assert member_named(result, "B").status is Status.FAIL


@pytest.mark.parametrize("z_axis", [(0, 0, 1), (0, 0, -1)])
@pytest.mark.parametrize("reverse", [False, True])
def test_a_rectangular_group_under_moment_whichever_way_the_member_is_drawn(reverse, z_axis):
    grid = {"rows": [2, 2], "a_1_mm": 160, "a_2_mm": 120}
    builder = cantilever_on_post(rectangle(60, 300, pieces=2), rectangle(120, 300), reverse=reverse, z_axis=z_axis)
    result = verified(builder, {"fasteners": DOWELS | {"grid": grid, "end_mm": None}}, {"to": {"name": "P"}})
    moment, shear, polar = 2.7e6, 2700, 4 * 100**2
    worst = math.hypot(moment * 60 / polar, moment * 80 / polar + shear / 4) / 2
    assert joint_check(result, "dowels").demand == pytest.approx(worst / 1000)
    # The two dowels towards the beam's end pull it down by their share of the moment; the shear's share relieves them.
    assert step_of(joint_check(result, "zone_shear"), "V_d") == pytest.approx(2 * moment * 80 / polar / 1000)
    assert result.connections[0].member_ids == ("B", "P")
    [sketch] = result.connections[0].figures()
    assert sorted(item.centre for item in sketch.items if isinstance(item, Disc)) == [
        (x, z) for x in (-80, 80) for z in (-60, 60)
    ]


def test_a_moment_joint_stiffens_a_hinge_on_either_member():
    builder = cantilever_on_post(rectangle(60, 300, pieces=2), rectangle(120, 300))
    for index, end in ((0, 0), (1, 1)):
        links = list(builder.members[index].links)
        links[end] = replace(links[end], stiffness=(INF, INF, INF, INF, 0.0, INF))
        builder.members[index] = replace(builder.members[index], links=tuple(links))
    circles = {"grid": None, "circles": [{"count": 6, "radius_mm": 80}], "end_mm": 90, "other_end_mm": 90}
    result = verified(builder, {"fasteners": DOWELS | circles}, {"to": {"name": "P"}})
    assert abs(step_of(joint_check(result, "dowels"), "M_d")) == pytest.approx(2.7)


def test_nails_in_single_shear_use_their_penetration():
    nails = {"kind": "nail", "diameter_mm": 4, "length_mm": 100, "f_u_MPa": 600, "head_mm": 9}
    nails |= {"grid": {"rows": [5] * 5, "a_1_mm": 45, "a_2_mm": 45}}
    builder = cantilever_on_post(rectangle(40, 300), rectangle(120, 300))
    result = verified(builder, {"fasteners": nails}, {"to": {"name": "P"}})
    check, f_h = joint_check(result, "nails"), 0.082 * 385 * 4**-0.3
    two_hinges = 1.15 * math.sqrt(2 * 0.3 * 600 * 4**2.6 * f_h * 4)
    assert (step_of(check, "t_1"), step_of(check, "t_2")) == (40, 60)
    rope = min(20e-6 * 385**2 * 4 * 60 / 4, 0.15 * two_hinges)
    assert step_of(check, "F_v,Rk") == pytest.approx((two_hinges + rope) / 1000)
    assert (joint_check(result, "penetration").demand, joint_check(result, "thickness").demand) == (32, 28)


@pytest.mark.parametrize(
    ("fasteners", "check"),
    [
        ({"kind": "bolt", "head_mm": 44, "plate": {"position": "outer", "thickness_mm": 9, "hole_mm": 13}}, "bolts"),
        ({"kind": "bolt", "plate": {"position": "side", "thickness_mm": 12, "hole_mm": 13}}, "bolts"),
        (
            {"kind": "screw", "diameter_mm": 8, "core_mm": 5.2, "length_mm": 60, "thread_mm": 50}
            | {"plate": {"position": "outer", "thickness_mm": 3}},
            "screws",
        ),
    ],
)
def test_the_rope_effect_can_be_turned_off(fasteners, check):
    roped, plain = (
        joint_check(verified(tie(), {"fasteners": DOWELS | fasteners | {"rope_effect": on}}), check)
        for on in (True, False)
    )
    assert plain.resistance <= roped.resistance <= 2 * plain.resistance
    assert (roped.resistance > plain.resistance) == (fasteners["plate"]["position"] == "outer")


def test_a_piece_fastened_on_one_face_keeps_two_thirds_of_its_tensile_strength():
    result = verified(tie(), {"fasteners": DOWELS | {"plate": {"thickness_mm": 6}}})
    assert step_of(joint_check(result, "timber.net_section"), "f_t,e,d") == pytest.approx(2 / 3 * 0.6 * 19.2 / 1.25)


def test_a_joint_takes_forces_from_another_program():
    forces = [{"member": "B", "combination": "C1", "duration": "permanent", "N_kN": 27}]
    given = verified(tie(0), {"fasteners": SLOTTED}, forces=forces)
    assert joint_check(given, "dowels").utilisation == pytest.approx(
        joint_check(verified(tie(), {"fasteners": SLOTTED}), "dowels").utilisation
    )


def test_boards_that_cross_flat_are_bolted_through_their_depth():
    builder = FrameBuilder()
    builder.member("B", (0, 0, 0), (1000, 0, 0), rectangle(200, 60))
    builder.member("P", (0, -500, 0), (0, 500, 0), rectangle(240, 80), through=[(0, 0, 0)])
    builder.support((0, -500, 0))
    builder.support((0, 500, 0))
    builder.nodal("G", (1000, 0, 0), (0, 200, 0))
    bolts = DOWELS | {"kind": "bolt", "grid": {"rows": [2, 2], "a_1_mm": 100, "a_2_mm": 100}}
    check = joint_check(verified(builder, {"fasteners": bolts}, {"to": {"name": "P"}}), "bolts")
    from_moment = 270e3 * 50 / (8 * 50**2)
    assert (step_of(check, "t_1"), step_of(check, "t_2")) == (60, 80)
    assert check.demand == pytest.approx(math.hypot(from_moment, from_moment + 270 / 4) / 1000)


def strap():
    builder = FrameBuilder()
    builder.member("B", (0, 0, 0), (3000, 0, 0), rectangle(60, 2), "S235")
    builder.support((0, 0, 0))
    builder.support((3000, 0, 0), (0.0, INF, INF, INF, INF, INF))
    builder.nodal("G", (3000, 0, 0), (3000, 0, 0))
    return builder


def test_a_strap_that_is_fully_described_passes():
    nails = {"kind": "ringed_nail", "diameter_mm": 4, "length_mm": 50, "f_u_MPa": 600, "plate": {"thickness_mm": 2}}
    nails |= {"grid": {"rows": [6, 6], "a_1_mm": 40, "a_2_mm": 20}, "end_mm": 60}
    result = verified(strap(), {"strap": STRAP, "fasteners": nails, "support_grade": "C24"})
    member = member_named(result, "B")
    assert member.member.tension_only
    assert check_of(member, "connection.strap_net").utilisation == pytest.approx(4050 / (0.9 * 60 * 330 / 1.25))
    assert step_of(joint_check(result, "nails"), "k_n,1") == pytest.approx(6**0.85 / 6)
    assert joint_check(result, "block_shear").demand == pytest.approx(4.05)
    assert result.status is Status.PASS


def tie_running_past_its_node(count):
    builder = FrameBuilder()
    builder.member("B", (-400, 0, 0), (3000, 0, 0), rectangle(120, 200), ends=(None, (INF,) * 6), through=[(0, 0, 0)])
    builder.support((0, 0, 0), PIN)
    builder.support((3000, 0, 0), ROLLER)
    builder.nodal("G", (3000, 0, 0), (20e3, 0, 0))
    return verified(builder, {"fasteners": SLOTTED | {"grid": GRID | {"rows": [count] * 2}}}, {"at": "inner"})


def test_a_long_group_is_checked_against_an_end_well_past_its_node():
    result = tie_running_past_its_node(9)
    assert (joint_check(result, "end_distance").demand, joint_check(result, "end_distance").resistance) == (
        84,
        400 - 4 * 84,
    )
    assert joint_check(result, "block_shear").demand == pytest.approx(27 / 2)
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
    assert joint_check(verified(builder, {"fasteners": SLOTTED}), "dowels").demand == pytest.approx(force / 12)


def test_a_row_of_nails_carries_the_part_of_the_force_along_it():
    """EN 1995-1-1 8.1.2(5)."""
    builder = tie(4000)
    builder.point("G", 0, 1500, 2000)
    nails = {"kind": "nail", "diameter_mm": 4, "length_mm": 60, "f_u_MPa": 600, "plate": {"thickness_mm": 2}}
    nails |= {"grid": {"rows": [10, 10], "a_1_mm": 28, "a_2_mm": 30}, "end_mm": 60, "moment_resisting": False}
    check = joint_check(verified(builder, {"fasteners": nails}), "nails")
    assert check.utilisation == pytest.approx(1.35 * 4 / (2 * 10**0.7 * step_of(check, "F_v,Rd")))


@pytest.mark.parametrize("cut", [False, True])
def test_a_beam_that_runs_over_a_joint_is_sheared_by_one_side_only(cut):
    """EN 1995-1-1 8.1.4(2)."""
    joint = {"fasteners": SLOTTED | {"grid": {"rows": [1, 1, 1], "a_2_mm": 80}, "slip": "none"}}
    rule, options = {"select": {"name": "B*"}, "at": "inner"}, [{"shear_strain": False, "pattern_loading": False}]
    result = verified(two_spans(cut), joint, rule, members=options)
    assert joint_check(result, "dowels").demand == pytest.approx(1.35 * 1.25 * 8 / 6)
    assert joint_check(result, "splitting").demand == pytest.approx(1.35 * 0.625 * 8)


def test_two_pieces_beside_a_plate_are_each_fastened_on_one_face():
    result = verified(tie(section=rectangle(60, 200, pieces=2)), {"fasteners": SLOTTED})
    assert step_of(joint_check(result, "timber.net_section"), "f_t,e,d") == pytest.approx(2 / 3 * 0.6 * 19.2 / 1.25)


@pytest.mark.parametrize("d", [7, 10])
def test_a_thick_nail_needs_a_drilled_hole(d):
    """EN 1995-1-1 8.3.1.1(2), also above the 8 mm from which it bears as a bolt does."""
    nails = {"kind": "nail", "diameter_mm": d, "length_mm": 110, "f_u_MPa": 600, "plate": {"thickness_mm": 3}}
    result = verified(tie(1000), {"fasteners": nails | {"grid": {"rows": [2], "a_1_mm": 150}, "end_mm": 200}})
    assert joint_check(result, "predrilling").utilisation == pytest.approx(d / 6)


def test_the_thick_screws_of_a_strap_may_pull_across_the_grain():
    screws = {"kind": "screw", "diameter_mm": 10, "core_mm": 7, "length_mm": 80, "f_u_MPa": 600, "count": 6}
    joint = {"strap": STRAP, "fasteners": screws | {"plate": {"thickness_mm": 2}}, "support_grade": "C24"}
    along_the_grain = 0.082 * (1 - 0.077) * 350
    check = joint_check(verified(strap(), joint), "screws")
    assert step_of(check, "f_h,1,k") == pytest.approx(along_the_grain / (1.35 + 0.015 * 7.7))


def test_the_nails_of_a_strap_hold_only_as_deep_as_the_board_under_it():
    builder = FrameBuilder()
    builder.member("B", (0, 0, 0), (3000, 0, 0), rectangle(60, 2), "S235")
    builder.member("Board", (0, -200, 0), (0, 200, 0), rectangle(200, 30), through=[(0, 0, 0)])
    for y in (-200, 200):
        builder.support((0, y, 0))
    builder.support((3000, 0, 0), (0.0, INF, INF, INF, INF, INF))
    builder.nodal("G", (3000, 0, 0), (3000, 0, 0))
    nails = {"kind": "nail", "diameter_mm": 4, "length_mm": 80, "f_u_MPa": 600, "count": 10}
    joint = {"strap": STRAP, "fasteners": nails | {"plate": {"thickness_mm": 2}}}
    result = verified(builder, joint, {"to": {"name": "Board"}})
    assert step_of(joint_check(result, "nails"), "t_1") == 30
    assert joint_check(result, "penetration").status is Status.FAIL  # 8·d


@pytest.mark.parametrize(("second_pull", "greatest"), [(5e3, 9e3), (-3e3, 4e3)])
def test_two_laps_at_one_node_split_their_beam_together(second_pull, greatest):
    """Two ties hang from the tip of a cantilever. Where one pushes, the other still counts in full."""
    builder = FrameBuilder()
    builder.member("M", (0, 0, 0), (2000, 0, 0), rectangle(120, 300))
    builder.support((0, 0, 0))
    for name, x, pull in (("B1", 1250, 4e3), ("B2", 2750, second_pull)):
        builder.member(name, (2000, 0, 0), (x, 0, -1000), rectangle(60, 160))
        builder.nodal("G", (x, 0, -1000), (pull * (x - 2000) / 1000, 0, -pull))
    bolt = {
        "kind": "bolt",
        "diameter_mm": 20,
        "f_u_MPa": 400,
        "grid": {"rows": [1]},
        "end_mm": 150,
        "other_end_mm": 150,
    }
    result = verified(builder, {"fasteners": bolt}, {"select": {"name": "B*"}, "to": {"name": "M"}})
    worst = max((joint_check(result, "splitting", row) for row in (0, 1)), key=lambda check: check.utilisation)
    capacity = 14 * 120 * math.sqrt(150 / (1 - 150 / 300)) * TO_DESIGN
    assert worst.utilisation == pytest.approx(1.35 * greatest / capacity)
