"""Joints through the whole verification, against hand calculations."""

import math
from dataclasses import replace

import pytest
from pydantic import ValidationError

from services.brief.schema import Brief
from services.model.checks import Status
from services.model.errors import InputError
from services.model.figures import Disc
from services.model.frame import HINGE, RIGID
from services.model.loads import Action
from services.model.sections import circle, rectangle
from tests.support.frames import INF, PIN, ROLLER, FrameBuilder, check_of, member_named, simple_beam, step_of
from tests.timber.formulas import assert_steps_compute

PLAIN = {"code": "eurocode", "self_weight": False, "loads_complete": True, "parameters": {"k_h": False}}
TO_DESIGN = 0.6 / 1.3  # k_mod / γ_M of a joint under permanent load
F_H, M_Y = 0.082 * 0.88 * 385, 0.3 * 400 * 12**2.6  # a 12 mm dowel in GL24h
GRID = {"rows": [3, 3], "a_1_mm": 84, "a_2_mm": 60}
DOWELS = {"kind": "dowel", "diameter_mm": 12, "f_u_MPa": 400, "grid": GRID, "end_mm": 100}
SLOTTED = DOWELS | {"plate": {"position": "central", "thickness_mm": 8}}
SEAT = {"bearing": [{"length_mm": 100}]}
SCREWS = {"diameter_mm": 8, "length_mm": 420, "thread_mm": 80, "core_mm": 5.2, "head_mm": 22, "f_u_MPa": 900}
SHARE_OF_THREE = 3**0.9 * (84 / 156) ** 0.25 / 3


def verified(builder, joint, *rules, **brief):
    """Every check is also held against its own printed formulas."""
    connections = [{"type": "J", "select": {"name": "B"}} | rule for rule in rules or [{}]]
    result = builder.verify(**PLAIN | {"connection_types": {"J": joint}, "connections": connections} | brief)
    for connection in result.connections:
        assert_steps_compute(connection.checks)
    return result


def of(result, name, row=0):
    return check_of(result.connections[row], name if "." in name else f"connection.{name}")


def sentences(notes):
    return " ".join(str(note.text) for note in notes)


def tie(force=20e3, section=None):
    builder = simple_beam(3000, section or rectangle(120, 200))
    builder.nodal("G", (3000, 0, 0), (force, 0, 0))
    return builder


def beam(load=2.0, section=None):
    builder = simple_beam(4000, section or rectangle(120, 300))
    builder.uniform("G", 0, load)
    return builder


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
    assert of(result, "dowels").utilisation == pytest.approx(27e3 / (12 * SHARE_OF_THREE * TO_DESIGN * f_v_rk))
    net_stress = 27e3 / (110 * (200 - 24))
    assert of(result, "timber.net_section").utilisation == pytest.approx(net_stress / (0.6 * 19.2 / 1.25))
    block = of(result, "block_shear")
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
    assert (of(result, "end_distance").demand, result.connections[0].status) == (needed, status)
    assert result.connections[0].governing.topic.id == "connection.dowels"  # a detailing rule never governs


def test_the_loaded_edge_is_the_one_that_the_fasteners_press_towards():
    joint = {
        "fasteners": SLOTTED | {"grid": {"rows": [1, 1, 2], "a_1_mm": 84, "a_2_mm": 100}, "moment_resisting": False}
    }
    # The centroid lies 25 mm from the middle row, so the rows are 25 mm from the lower edge and 75 mm from the upper.
    pressed_down, lifted = (of(verified(beam(load), joint), "edge_distance") for load in (2.0, -2.0))
    assert (pressed_down.demand, pressed_down.resistance) == pytest.approx((36, 25))
    assert (lifted.demand, lifted.resistance) == pytest.approx((48, 25))


def test_rows_that_are_too_close_fail():
    result = verified(tie(), {"fasteners": SLOTTED | {"grid": GRID | {"a_1_mm": 50}}})
    assert (of(result, "spacing").demand, of(result, "spacing").resistance) == pytest.approx((60, 50))
    assert member_named(result, "B").status is Status.FAIL


@pytest.mark.parametrize("z_axis", [(0, 0, 1), (0, 0, -1)])
@pytest.mark.parametrize("reverse", [False, True])
def test_a_rectangular_group_under_moment_whichever_way_the_member_is_drawn(reverse, z_axis):
    grid = {"rows": [2, 2], "a_1_mm": 160, "a_2_mm": 120}
    builder = cantilever_on_post(rectangle(60, 300, pieces=2), rectangle(120, 300), reverse=reverse, z_axis=z_axis)
    result = verified(builder, {"fasteners": DOWELS | {"grid": grid, "end_mm": None}}, {"to": {"name": "P"}})
    moment, shear, polar = 2.7e6, 2700, 4 * 100**2
    worst = math.hypot(moment * 60 / polar, moment * 80 / polar + shear / 4) / 2
    assert of(result, "dowels").demand == pytest.approx(worst / 1000)
    # The two dowels towards the beam's end pull it down by their share of the moment; the shear's share relieves them.
    assert step_of(of(result, "zone_shear"), "V_d") == pytest.approx(2 * moment * 80 / polar / 1000)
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
    assert abs(step_of(of(result, "dowels"), "M_d")) == pytest.approx(2.7)


def test_nails_in_single_shear_use_their_penetration():
    nails = {"kind": "nail", "diameter_mm": 4, "length_mm": 100, "f_u_MPa": 600, "head_mm": 9}
    nails |= {"grid": {"rows": [5] * 5, "a_1_mm": 45, "a_2_mm": 45}}
    builder = cantilever_on_post(rectangle(40, 300), rectangle(120, 300))
    result = verified(builder, {"fasteners": nails}, {"to": {"name": "P"}})
    check, f_h = of(result, "nails"), 0.082 * 385 * 4**-0.3
    two_hinges = 1.15 * math.sqrt(2 * 0.3 * 600 * 4**2.6 * f_h * 4)
    assert (step_of(check, "t_1"), step_of(check, "t_2")) == (40, 60)
    rope = min(20e-6 * 385**2 * 4 * 60 / 4, 0.15 * two_hinges)
    assert step_of(check, "F_v,Rk") == pytest.approx((two_hinges + rope) / 1000)
    assert (of(result, "penetration").demand, of(result, "thickness").demand) == (32, 28)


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
        of(verified(tie(), {"fasteners": DOWELS | fasteners | {"rope_effect": on}}), check) for on in (True, False)
    )
    assert plain.resistance <= roped.resistance <= 2 * plain.resistance
    assert (roped.resistance > plain.resistance) == (fasteners["plate"]["position"] == "outer")


def test_a_piece_fastened_on_one_face_keeps_two_thirds_of_its_tensile_strength():
    result = verified(tie(), {"fasteners": DOWELS | {"plate": {"thickness_mm": 6}}})
    assert step_of(of(result, "timber.net_section"), "f_t,e,d") == pytest.approx(2 / 3 * 0.6 * 19.2 / 1.25)


def test_bearing_takes_the_code_s_spread_and_factor():
    check = of(verified(beam(), SEAT), "bearing")
    assert (check.demand, check.resistance) == pytest.approx((5400 / (120 * 130), 1.75 * 0.6 * 2.5 / 1.25))


def test_a_load_near_the_seat_takes_the_factor_away_and_one_on_it_counts():
    builder = beam()
    builder.point("G", 0, 400, 1000)
    builder.nodal("G", (0, 0, 0), 10_000)
    check = of(verified(builder, SEAT), "bearing")
    assert step_of(check, "k_c,90") == 1
    assert step_of(check, "F_c,d") == pytest.approx(1.35 * (4 + 0.9 + 10))


def continuous(cut):
    builder, points = FrameBuilder(), [(0, 0, 0), (4000, 0, 0), (8000, 0, 0)]
    if cut:
        builder.member("B", points[0], points[1], rectangle(120, 300))
        builder.member("B2", points[2], points[1], rectangle(120, 300))
    else:
        builder.member("B", points[0], points[2], rectangle(120, 300), through=[points[1]])
    for point, restraint in zip(points, (PIN, ROLLER, ROLLER), strict=True):
        builder.support(point, restraint)
    for member in range(len(builder.members)):
        builder.uniform("G", member, 2.0)
    return builder


@pytest.mark.parametrize("cut", [False, True])
def test_a_seat_under_a_continuous_beam_takes_both_spans_however_it_is_cut(cut):
    joint, rule = SEAT | {"notch": {"depth_mm": 30}}, {"select": {"name": "B*"}, "at": "inner"}
    result = verified(continuous(cut), joint, rule, members=[{"shear_strain": False, "pattern_loading": False}])
    assert len(result.connections) == 1
    assert of(result, "bearing").demand == pytest.approx(1.35 * 1.25 * 8000 / (120 * 160))
    assert of(result, "timber.notch").demand == pytest.approx(1.5 * 1.35 * 5000 / (0.67 * 120 * 270))
    assert of(result, "timber.notch").resistance == pytest.approx(0.6 * 3.5 / 1.25)  # hogging presses it shut
    assert step_of(of(result, "timber.net_section"), "σ_m,y,d") == pytest.approx(1.35 * 4e6 / (20 * 270**2))


@pytest.mark.parametrize(("side", "opens"), [("under", True), ("top", False)])
def test_only_a_notch_on_the_side_of_the_seat_is_opened(side, opens):
    result = verified(beam(), SEAT | {"notch": {"depth_mm": 75, "side": side, "taper": 2}})
    k_v = 6.5 * (1 + 1.1 * 2**1.5 / 300**0.5) / (300**0.5 * (0.1875**0.5 + 0.8 / 6 * (4 / 3 - 0.5625) ** 0.5))
    for row in (0, 1):
        assert of(result, "timber.notch", row).resistance == pytest.approx((k_v if opens else 1) * 0.6 * 3.5 / 1.25)


def joist_on_beam():
    builder = FrameBuilder()
    builder.member("M", (0, -2000, 0), (0, 2000, 0), rectangle(160, 400), through=[(0, 0, 0)])
    builder.member("B", (0, 0, 0), (3000, 0, 0), rectangle(80, 200), "C24")
    for point in ((0, -2000, 0), (0, 2000, 0)):
        builder.support(point, (INF, INF, INF, 0.0, INF, 0.0))
    builder.support((3000, 0, 0), ROLLER)
    builder.uniform("G", 1, 2.0)
    return builder


def test_a_seat_hinges_the_joist_and_presses_on_the_beam_under_it():
    result = verified(joist_on_beam(), {"bearing": [{"length_mm": 160}]}, {"to": {"name": "M"}})
    assert of(result, "bearing").demand == pytest.approx(4050 / (80 * 190))
    assert of(result, "bearing").resistance == pytest.approx(1.5 * 0.6 * 2.5 / 1.3)
    assert of(result, "bearing_base").demand == pytest.approx(4050 / (160 * 140))


def windy(suction=4.0):
    builder = beam()
    builder.case("W", Action.WIND)
    builder.uniform("W", 0, -suction)
    return builder


def test_uplift_from_a_bare_seat_is_no_pass():
    result = verified(windy(), SEAT)
    assert of(result, "uplift").demand == pytest.approx((1.5 * 4 - 2) * 2)
    assert result.connections[0].status is member_named(result, "B").status is Status.INCOMPLETE
    assert any("Add `screws`" in str(reason) for reason in member_named(result, "B").reasons)


def test_a_member_names_its_joint_that_is_not_fully_verified():
    result = verified(windy(), SEAT)
    assert f"The joint {result.connections[0].name} is not fully verified." in map(str, result.members[0].reasons)


def test_a_butt_joint_in_tension_is_no_pass():
    joint = {"bearing": [{"face": "end", "length_mm": 200}]}
    assert verified(tie(), joint).status is Status.INCOMPLETE
    assert of(verified(tie(-20e3), joint), "bearing_end").utilisation == pytest.approx(27e3 / 24000 / (0.6 * 24 / 1.25))


def test_screws_take_the_uplift_of_the_wind_combination():
    screws = SCREWS | {"count": 2, "spacing_mm": 56, "f_head_k_MPa": 10}
    result = verified(windy(), SEAT | {"screws": screws, "support_grade": "C24"})
    thread, head = of(result, "screw_withdrawal"), of(result, "screw_head")
    f_ax = 0.52 * 8**-0.5 * 80**-0.1 * 350**0.8
    assert (thread.demand, thread.resistance) == pytest.approx((8, 2**0.9 * f_ax * 640 * 0.9 / 1.3 / 1000))
    assert head.resistance == pytest.approx(2**0.9 * 10 * 22**2 * (385 / 350) ** 0.8 * 0.9 / 1.3 / 1000)
    assert {name: factor for factor, name in thread.combination.terms} == {"G": 1.0, "W": 1.5}


def test_a_full_thread_holds_without_a_declared_head():
    result = verified(windy(2.0), SEAT | {"screws": SCREWS | {"thread_mm": 420}, "support_grade": "C24"})
    assert step_of(of(result, "screw_head"), "l_ef") == 300
    assert result.status is Status.PASS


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


def test_a_later_entry_replaces_an_earlier_one_at_its_place():
    types = {"J": SEAT, "K": {"bearing": [{"length_mm": 200}]}}
    result = verified(beam(), SEAT, {}, {"type": "K", "at": "end"}, connection_types=types)
    assert [(joint.name, joint.position[0]) for joint in result.connections] == [("J: B", 0), ("K: B", 4000)]


def test_a_joint_takes_forces_from_another_program():
    forces = [{"member": "B", "combination": "C1", "duration": "permanent", "N_kN": 27}]
    given = verified(tie(0), {"fasteners": SLOTTED}, forces=forces)
    assert of(given, "dowels").utilisation == pytest.approx(
        of(verified(tie(), {"fasteners": SLOTTED}), "dowels").utilisation
    )


def test_forces_from_another_program_leave_an_inner_joint_incomplete():
    forces = [{"member": "B", "combination": "C1", "duration": "permanent", "N_kN": 27}]
    result = verified(continuous(cut=False), SEAT, {"at": "inner"}, forces=forces)
    assert result.connections[0].status is Status.INCOMPLETE
    assert any("Split the member" in str(reason) for reason in member_named(result, "B").reasons)


def test_boards_that_cross_flat_are_bolted_through_their_depth():
    builder = FrameBuilder()
    builder.member("B", (0, 0, 0), (1000, 0, 0), rectangle(200, 60))
    builder.member("P", (0, -500, 0), (0, 500, 0), rectangle(240, 80), through=[(0, 0, 0)])
    builder.support((0, -500, 0))
    builder.support((0, 500, 0))
    builder.nodal("G", (1000, 0, 0), (0, 200, 0))
    bolts = DOWELS | {"kind": "bolt", "grid": {"rows": [2, 2], "a_1_mm": 100, "a_2_mm": 100}}
    check = of(verified(builder, {"fasteners": bolts}, {"to": {"name": "P"}}), "bolts")
    from_moment = 270e3 * 50 / (8 * 50**2)
    assert (step_of(check, "t_1"), step_of(check, "t_2")) == (60, 80)
    assert check.demand == pytest.approx(math.hypot(from_moment, from_moment + 270 / 4) / 1000)


def test_a_strap_that_is_fully_described_passes():
    builder = FrameBuilder()
    builder.member("B", (0, 0, 0), (3000, 0, 0), rectangle(60, 2), "S235")
    builder.support((0, 0, 0))
    builder.support((3000, 0, 0), (0.0, INF, INF, INF, INF, INF))
    builder.nodal("G", (3000, 0, 0), (3000, 0, 0))
    strap = {"width_mm": 40, "thickness_mm": 2, "holes": 2, "hole_mm": 5, "f_y_MPa": 250, "f_u_MPa": 330}
    nails = {"kind": "ringed_nail", "diameter_mm": 4, "length_mm": 50, "f_u_MPa": 600, "plate": {"thickness_mm": 2}}
    nails |= {"grid": {"rows": [6, 6], "a_1_mm": 40, "a_2_mm": 20}, "end_mm": 60}
    result = verified(builder, {"strap": strap, "fasteners": nails, "support_grade": "C24"})
    member = member_named(result, "B")
    assert member.member.tension_only
    assert check_of(member, "connection.strap_net").utilisation == pytest.approx(4050 / (0.9 * 60 * 330 / 1.25))
    assert step_of(of(result, "nails"), "k_n,1") == pytest.approx(6**0.85 / 6)
    assert of(result, "block_shear").demand == pytest.approx(4.05)
    assert result.status is Status.PASS


@pytest.mark.parametrize(
    ("joint", "numbers"),
    [
        (SEAT | {"notch": {"depth_mm": 320}}, "notch 320 mm deep .* 300 mm deep"),
        ({"fasteners": SLOTTED | {"grid": GRID | {"a_2_mm": 310}}}, "155 mm from the axis .* 300 mm deep"),
        ({"fasteners": SLOTTED | {"grid": GRID | {"a_1_mm": 10}}}, "12 mm overlap at 10.0 mm"),
        ({"fasteners": SLOTTED | {"end_mm": None}}, "give end_mm"),
        ({"fasteners": DOWELS}, "no second member"),
        ({"bearing": [{"length_mm": 100, "width_mm": 200}]}, "200 mm wide .* 120 mm wide"),
        ({"bearing": [{"face": "end", "length_mm": 400}]}, "400 mm long .* 300 mm"),
        ({"dovetail": {"length_mm": 25, "width_mm": 80, "depth_mm": 350}}, "350 mm deep .* 300 mm deep"),
        ({"screws": SCREWS | {"length_mm": 200}}, "200 mm long .* 300 mm"),
    ],
)
def test_a_joint_that_cannot_be_built_is_refused_with_the_numbers(joint, numbers):
    with pytest.raises(InputError, match=f"The joint J: B cannot be built: .*{numbers}"):
        verified(beam(), joint)


def test_a_seat_longer_than_the_beam_under_it_is_refused():
    with pytest.raises(InputError, match=r"200 mm long .* 160 mm"):
        verified(joist_on_beam(), {"bearing": [{"length_mm": 200}]}, {"to": {"name": "M"}})


def test_an_entry_that_finds_no_place_is_refused():
    with pytest.raises(InputError, match=r"connections\[0\] in the brief meet nothing"):
        verified(beam(), SEAT, {"at": "inner"})


@pytest.mark.parametrize(
    ("joint", "message"),
    [
        ({}, "at least one of"),
        ({"fasteners": DOWELS | {"count": 4}}, "exactly one of"),
        ({"fasteners": DOWELS | {"diameter_mm": 0.012}}, "greater than or equal"),
        ({"fasteners": DOWELS | {"grid": {"rows": [3]}}}, "give a_1_mm"),
        ({"fasteners": DOWELS | {"kind": "nail"}}, "give length_mm"),
        ({"notch": {"depth_mm": 30}}, "distance_mm"),
    ],
)
def test_a_type_that_makes_no_sense_is_refused(joint, message):
    with pytest.raises(ValidationError, match=message):
        Brief.model_validate({"connection_types": {"J": joint}})


def test_a_misspelt_type_names_the_closest():
    with pytest.raises(ValidationError, match="use one of 'Seat'"):
        Brief.model_validate({"connection_types": {"Seat": SEAT}, "connections": [{"type": "Sead", "select": {}}]})
