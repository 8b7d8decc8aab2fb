"""Bars with real ends: placing them, and curtailment, anchorage and laps."""

import math

import pytest

from services.model.checks import Status
from services.model.loads import Action
from services.model.sections import rectangle, tee
from tests.concrete.models import (
    BARS,
    COLUMN_BARS,
    F_YD,
    beam,
    check,
    column,
    entry,
    failing,
    said,
    schedule,
    verified,
)
from tests.support.frames import PIN, ROLLER, FrameBuilder, step_of

F_BD, SHIFT = 2.25 * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5, 1.125 * 448


THROUGH = entry("2d18", "bottom", -0.4, 5.4)
CURTAILED = schedule(THROUGH, entry("2d18", "bottom", 0.2, 4.6), entry("2d12", "top", 0, 5))


def utilisations(members):
    found = {}
    for each in (each for member in members for each in member.checks):
        found[each.topic.id] = max(found.get(each.topic.id, 0), each.utilisation)
    return found


def test_a_term_that_finds_no_room_goes_to_the_next_layer():
    def levels(top):
        bars = verified(beam(), BARS | {"cover_mm": 23, "top": top}).members[0].reinforcement.bars
        return sorted({(bar.diameter, round(250 - bar.z)) for bar in bars if bar.z > 0})

    assert levels("2d20+5d18") == levels(["5d18", "2d20"]) == [(18, 40), (20, 84)]
    assert levels("2d20+2d18") == [(18, 41), (20, 41)]


def test_bars_around_a_column_are_symmetric_with_the_thickest_in_the_corners():
    bars = (
        verified(column(500, section=rectangle(300, 600)), COLUMN_BARS | {"around": "4d16+4d20"})
        .members[0]
        .reinforcement.bars
    )
    places = {(bar.diameter, round(bar.y), round(bar.z)) for bar in bars}
    assert places == {(size, sy * 97, sz * z) for size, z in ((20, 247), (16, 82)) for sy in (1, -1) for sz in (1, -1)}


def test_a_curtailed_bar_is_anchored_from_where_the_others_suffice():
    (member,) = verified(beam(load=40), schedule(THROUGH, entry("2d18", "bottom", 0.2, 4.6))).members
    force = 2 * 81 * math.pi * F_YD
    resisted = force * (448 - 99 / 238 * force / (17 / 21 * 300 * 17))
    cut_off = 2500 + math.sqrt(2 * (40 * 5000**2 / 8 - resisted) / 40)
    found = check(member, "anchorage")
    assert found.resistance == pytest.approx(4600 - cut_off - SHIFT, abs=5)
    assert step_of(found, "l_b,rqd") == pytest.approx(18 * step_of(found, "σ_sd") / (4 * F_BD))
    area, ratio = 4 * 81 * math.pi, 2e5 * 0.00175 / 17
    x = ratio * area / 300 * (math.sqrt(1 + 2 * 300 * 448 / (ratio * area)) - 1)
    assert step_of(found, "σ_sd") == pytest.approx(resisted / (area * (448 - x / 3)))


@pytest.mark.parametrize(("cuts", "reverse"), [((0, 5000), (1,)), ((0, 3700, 5000), ()), ((0, 3000, 4300, 5000), (2,))])
def test_cutting_or_reversing_members_changes_nothing(cuts, reverse):
    whole = utilisations(verified(beam(load=40), CURTAILED).members)
    found = utilisations(verified(beam(cuts, load=40, reverse=reverse), CURTAILED).members)
    del whole["concrete.support_steel"], found["concrete.support_steel"]
    assert found == pytest.approx(whole, rel=0.015)


def test_one_member_over_two_spans_is_as_two_members():
    bars = schedule(entry("3d16", "bottom", -0.4, 10.4), entry("2d16", "top", 0, 10), entry("2d18", "top", 3.4, 6.4))
    one = beam((0, 10_000), load=35)
    one.members.clear()
    one.member("B1", (0, 0, 0), (10_000, 0, 0), rectangle(300, 500), "C30/37", through=[(5000, 0, 0)])
    one.support((5000, 0, 0), one.nodes[1].support)
    two = beam((0, 5000, 10_000), supports=(0, 5000, 10_000), load=35)
    assert utilisations(verified(one, bars).members) == pytest.approx(
        utilisations(verified(two, bars).members), rel=0.015
    )


def test_positions_run_along_a_single_selected_member():
    builder = beam((0, 5000, 10_000), supports=(0, 5000, 10_000), reverse=(2,))
    rule = {"select": {"global_id": "B2"}, "reinforcement": schedule(entry("2d18", "top", 1, 5.6, end_bend_mm=200))}
    first, second = builder.verify(members=[rule]).members
    assert first.reinforcement is None
    assert {(bar.start, bar.end, bar.end_leg) for bar in second.reinforcement.bars} == {(1000, 5600, 200)}


def test_bars_that_stop_too_early_fail_curtailment_but_not_bending():
    (member,) = verified(beam(load=40), schedule(THROUGH, entry("2d18", "bottom", 1.05, 3.95))).members
    assert {"curtailment", "anchorage"} <= failing(member)
    assert "bending" not in failing(member)


@pytest.mark.parametrize(("length", "status"), [(600, Status.FAIL), (900, Status.PASS)])
def test_a_lap_is_found_whether_or_not_it_is_declared(length, status):
    declared = [THROUGH | {"laps": [{"at_m": 2, "length_mm": length}]}]
    apart = [entry("2d18", "bottom", -0.4, 2 + length / 2000), entry("2d18", "bottom", 2 - length / 2000, 5.4)]
    for entries in (declared, apart):
        (member,) = verified(beam(load=12), schedule(*entries)).members
        found = check(member, "lap")
        assert (found.demand, found.resistance) == pytest.approx((1.5 * 18 * F_YD / (4 * F_BD), length))
        assert member.status is status


def test_a_lap_of_thick_bars_needs_stirrups_along_it():
    bars = schedule(entry("2d26", "bottom", -0.6, 5.6, laps=[{"at_m": 2, "length_mm": 1300}]))
    found = check(verified(beam(), bars).members[0], "lap_links")
    assert (found.demand, found.resistance) == pytest.approx((169 * math.pi, 16 * math.pi * 1300 / 200))


def test_bars_are_anchored_from_the_face_of_the_column_that_supports_them():
    builder = beam(supports=())
    for x in (0, 5000):
        builder.member(f"C{x}", (x, 0, -3000), (x, 0, 0), rectangle(300, 400), "C30/37")
        builder.support((x, 0, -3000))
    top = entry("3d16", "top", -0.15, 5.15, start_bend_mm=250, end_bend_mm=250)
    rules = [
        {"reinforcement": COLUMN_BARS | {"around": "8d16", "stirrups": "d8/150"}},
        {"select": {"name": "B1"}, "reinforcement": schedule(top | {"face": "bottom"}, top)},
    ]
    result = builder.verify(members=rules, braced=True, loads_complete=True)
    assert check(result.members[0], "end_anchorage").resistance == 200 + 150 + 250
    assert result.status is Status.PASS and said(result.assumptions, "mandrel")


def test_the_bars_of_a_cantilever_may_stop_at_its_cover():
    builder = beam((0, 2000), supports=())
    builder.support((0, 0, 0))
    assert verified(builder, schedule(entry("3d16", "top", -0.8, 1.965))).status is Status.PASS
    assert "end_anchorage" in failing(*verified(builder, schedule(entry("3d16", "top", -0.2, 1.965))).members)


def test_a_gap_in_the_stirrups_fails():
    zones = [{"from_m": 0, "to_m": 1.5, "stirrups": "d8/150"}, {"from_m": 3.5, "to_m": 5, "stirrups": "d8/150"}]
    assert failing(*verified(beam(), BARS | {"stirrups": None, "stirrup_zones": zones}).members) == {"min_stirrups"}


def test_column_bars_are_lapped_above_the_floor():
    def lapped(length):
        bars = schedule(entry("4d20", "around", -0.8, 3.8, laps=[{"at_m": 0.6, "length_mm": length}]))
        return verified(column(1500), bars).members[0]

    assert failing(lapped(800)) >= {"lap"}
    assert check(lapped(1000), "lap").demand == pytest.approx(1.5 * 20 * F_YD / (4 * F_BD))
    assert "lap" not in failing(lapped(1000))


def test_a_beam_that_runs_past_its_bearings_anchors_its_bars_in_the_stubs():
    builder = FrameBuilder()
    bearings = [(150, 0, 0), (5150, 0, 0)]
    member = builder.member(
        "B", (0, 0, 0), (5300, 0, 0), rectangle(300, 500), "C30/37", through=bearings, ends=(None, None)
    )
    builder.uniform("G", member, 20)
    builder.support(bearings[0], PIN)
    builder.support(bearings[1], ROLLER)
    bars = schedule(entry("3d18", "bottom", 0.03, 5.27))
    (bare,), (wide,) = (verified(builder, bars, support_width_mm=width).members for width in (0, 500))
    assert (check(bare, "end_anchorage").resistance, check(wide, "end_anchorage").resistance) == (120, 370)
    assert check(bare, "support_tie").resistance == pytest.approx(120 / 180 * 3 * 81 * math.pi * F_YD / 1e3)
    assert (bare.status, wide.status) == (Status.FAIL, Status.PASS)


def test_positions_start_at_the_first_selected_member_though_a_later_entry_gives_it_other_bars():
    builder = beam((0, 4000, 8000), supports=(0, 4000, 8000))
    shared = schedule(entry("3d20", "bottom", -0.3, 4.5), entry("2d12", "bottom", 3.5, 8.3))
    _, second = builder.verify(
        members=[{"reinforcement": shared}, {"select": {"name": "B1"}, "reinforcement": BARS}]
    ).members
    assert {(bar.diameter, bar.start, bar.end) for bar in second.reinforcement.bars} == {
        (20, -4300, 500),
        (12, -500, 4300),
    }


def test_positions_stay_when_only_the_last_span_is_looked_at_again():
    cuts = range(0, 20_001, 4000)
    builder = beam(cuts, supports=cuts, load=3)
    builder.case("Q", Action.IMPOSED, category="A")
    for span in range(5):
        builder.uniform("Q", span, 2)
    builder.uniform("G", 4, 35)
    bars = schedule(entry("3d16", "bottom", -0.5, 20.5), entry("3d16", "top", -0.5, 20.5))
    last = verified(builder, bars).members[4]
    assert 0.7 < last.governing.utilisation < 1
    assert {(bar.start, bar.end) for bar in last.reinforcement.bars} == {(-16_500, 4500)}


def test_a_widened_web_has_the_positions_of_its_own_entry():
    builder = beam((0, 5000, 10_000), (0, 5000, 10_000), tee(web=120, h=250, flange_width=500, flange_depth=50), load=6)
    bars = {"schedule": [entry("2d12", face, -0.3, 10.3) for face in ("top", "bottom")], "cover_mm": 25}
    widened = {"select": {"name": "B2"}, "widened_web": [{"from_m": 0, "to_m": 5, "b_mm": 300}]}
    _, second = builder.verify(members=[{"reinforcement": bars, "concrete_role": "rib"}, widened]).members
    assert step_of(check(second, "shear"), "b_w") == 300


def test_a_rib_is_checked_without_stirrups_from_one_spacing_past_the_last():
    zones = [{"from_m": 0, "to_m": 0.31, "stirrups": "d6/100"}, {"from_m": 4, "to_m": 5, "stirrups": "d6/100"}]
    bars = {"cover_mm": 35, "top": "2d14", "bottom": "2d16", "stirrup_zones": zones}
    found = check(verified(beam(section=rectangle(150, 300), load=13), bars, concrete_role="rib").members[0], "shear")
    assert (found.position, found.demand) == pytest.approx((410, 13 * (2.5 - 0.41)))


def test_a_lap_within_a_wide_support_is_checked():
    lapped = entry("3d16", "top", -0.6, 10.6, laps=[{"at_m": 5, "length_mm": 400}])
    builder = beam((0, 5000, 10_000), supports=(0, 5000, 10_000), load=8)
    result = verified(builder, schedule(entry("3d16", "bottom", -0.6, 10.6), lapped), support_width_mm=600)
    found = check(result.members[0], "lap")
    assert (found.demand, found.resistance) == pytest.approx((1.5 * 16 * F_YD / (4 * 0.7 * F_BD), 400))


def column_under(*cases, bars):
    """2 m high, with these design forces all along."""
    rows = [{"member": "C", "combination": f"case {number}", **case} for number, case in enumerate(cases)]
    return verified(column(1, 2000), schedule(bars), brief={"forces": rows, "forces_ultimate_only": True}).members[0]


def test_a_column_is_anchored_for_the_case_that_pulls_its_bars_though_another_uses_more_of_its_section():
    pressed, pulled, stubs = (
        {"N_kN": -1100, "My_kNm": 35},
        {"N_kN": -20, "My_kNm": 20},
        entry("4d20", "around", -0.05, 2.05),
    )
    assert column_under(pressed, bars=stubs).status is Status.PASS  # plain concrete carries it
    member = column_under(pressed, pulled, bars=stubs)
    assert "case 0" in str(check(member, "bending").combination)
    assert failing(member) == {"end_anchorage"}


def test_the_corner_bars_of_a_column_are_anchored_for_both_moments():
    def stress(**moments):
        member = column_under({"N_kN": 0, **moments}, bars=entry("4d20", "around", -0.3, 2.3))
        return step_of(check(member, "end_anchorage"), "σ_sd")

    # About the diagonal, one bar takes most of the tension that two share about an axis.
    assert stress(My_kNm=20, Mz_kNm=20) > 1.4 * stress(My_kNm=20)


def test_a_bend_does_not_anchor_a_compressed_bar():
    """EN 1992-1-1 8.4.1(3)."""
    member = column_under({"N_kN": -1600}, bars=entry("4d20", "around", -0.05, 2.8, start_bend_mm=700))
    assert check(member, "end_anchorage").resistance == 50


@pytest.mark.parametrize(("into_footing", "failed"), [(0.05, {"end_anchorage"}), (0.7, set())])
def test_a_free_standing_column_is_anchored_for_its_second_order_moment(into_footing, failed):
    # Plain concrete resists 300 kN at about 120 mm; e_i + e_2 is 27 + 113 mm. The top needs no anchorage.
    bars = schedule(entry("4d20", "around", -into_footing, 3.965))
    assert failing(*verified(column(300, 4000, held=False), bars).members) == failed
