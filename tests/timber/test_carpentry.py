"""Seats, notches and holding-down screws through the whole verification, against hand calculations."""

import pytest

from services.model.checks import Status
from services.model.sections import rectangle
from tests.support.frames import INF, PIN, ROLLER, FrameBuilder, step_of
from tests.timber.joints import SCREWS, SEAT, beam, beam_on_post, joint_check, joist_on_beam, two_spans, verified, windy


def test_bearing_takes_the_code_s_spread_and_factor():
    check = joint_check(verified(beam(), SEAT), "bearing")
    assert (check.demand, check.resistance) == pytest.approx((5400 / (120 * 130), 1.75 * 0.6 * 2.5 / 1.25))


def test_a_load_near_the_seat_takes_the_factor_away_and_one_on_it_counts():
    builder = beam()
    builder.point("G", 0, 400, 1000)
    builder.nodal("G", (0, 0, 0), 10_000)
    check = joint_check(verified(builder, SEAT), "bearing")
    assert step_of(check, "k_c,90") == 1
    assert step_of(check, "F_c,d") == pytest.approx(1.35 * (4 + 0.9 + 10))


@pytest.mark.parametrize("cut", [False, True])
def test_a_seat_under_a_continuous_beam_takes_both_spans_however_it_is_cut(cut):
    joint, rule = SEAT | {"notch": {"depth_mm": 30}}, {"select": {"name": "B*"}, "at": "inner"}
    result = verified(two_spans(cut), joint, rule, members=[{"shear_strain": False, "pattern_loading": False}])
    assert len(result.connections) == 1
    assert joint_check(result, "bearing").demand == pytest.approx(1.35 * 1.25 * 8000 / (120 * 160))
    assert joint_check(result, "timber.notch").demand == pytest.approx(1.5 * 1.35 * 5000 / (0.67 * 120 * 270))
    assert joint_check(result, "timber.notch").resistance == pytest.approx(0.6 * 3.5 / 1.25)  # hogging presses it shut
    assert step_of(joint_check(result, "timber.net_section"), "σ_m,y,d") == pytest.approx(1.35 * 4e6 / (20 * 270**2))


@pytest.mark.parametrize(("side", "opens"), [("under", True), ("top", False)])
def test_only_a_notch_on_the_side_of_the_seat_is_opened(side, opens):
    result = verified(beam(), SEAT | {"notch": {"depth_mm": 75, "side": side, "taper": 2}})
    k_v = 6.5 * (1 + 1.1 * 2**1.5 / 300**0.5) / (300**0.5 * (0.1875**0.5 + 0.8 / 6 * (4 / 3 - 0.5625) ** 0.5))
    for row in (0, 1):
        assert joint_check(result, "timber.notch", row).resistance == pytest.approx(
            (k_v if opens else 1) * 0.6 * 3.5 / 1.25
        )


def test_a_seat_hinges_the_joist_and_presses_on_the_beam_under_it():
    result = verified(joist_on_beam(), {"bearing": [{"length_mm": 160}]}, {"to": {"name": "M"}})
    assert joint_check(result, "bearing").demand == pytest.approx(4050 / (80 * 190))
    assert joint_check(result, "bearing").resistance == pytest.approx(1.5 * 0.6 * 2.5 / 1.3)
    assert joint_check(result, "bearing_base").demand == pytest.approx(4050 / (160 * 140))


def test_screws_take_the_uplift_of_the_wind_combination():
    screws = SCREWS | {"count": 2, "spacing_mm": 56, "f_head_k_MPa": 10}
    result = verified(windy(), SEAT | {"screws": screws, "support_grade": "C24"})
    thread, head = joint_check(result, "screw_withdrawal"), joint_check(result, "screw_head")
    f_ax = 0.52 * 8**-0.5 * 80**-0.1 * 350**0.8
    assert (thread.demand, thread.resistance) == pytest.approx((8, 2**0.9 * f_ax * 640 * 0.9 / 1.3 / 1000))
    assert head.resistance == pytest.approx(2**0.9 * 10 * 22**2 * (385 / 350) ** 0.8 * 0.9 / 1.3 / 1000)
    assert {name: factor for factor, name in thread.combination.terms} == {"G": 1.0, "W": 1.5}


def test_a_full_thread_holds_without_a_declared_head():
    result = verified(windy(2.0), SEAT | {"screws": SCREWS | {"thread_mm": 420}, "support_grade": "C24"})
    assert step_of(joint_check(result, "screw_head"), "l_ef") == 300
    assert result.status is Status.PASS


def test_a_seat_is_no_wider_than_the_post_under_it():
    builder = beam_on_post(rectangle(80, 100))
    assert joint_check(verified(builder, SEAT, {"to": {"name": "P"}}), "bearing").demand == pytest.approx(
        5400 / (80 * 130)
    )


@pytest.mark.parametrize("z_axis", [(1, 0, 0), (0, 1, 0)])
def test_a_post_presses_only_on_the_width_of_the_beam_under_it(z_axis):
    builder = FrameBuilder()
    builder.member("M", (-2000, 0, 0), (2000, 0, 0), rectangle(100, 400), through=[(0, 0, 0)])
    builder.member("B", (0, 0, 0), (0, 0, 1000), rectangle(200, 200), z_axis=z_axis)
    builder.support((-2000, 0, 0), PIN)
    builder.support((2000, 0, 0), ROLLER)
    builder.nodal("G", (0, 0, 1000), 10e3)
    result = verified(builder, {"bearing": [{"face": "end", "length_mm": 200}]}, {"to": {"name": "M"}})
    assert joint_check(result, "bearing_base").demand == pytest.approx(13500 / (100 * 260))


def test_a_notch_opens_although_a_short_overhang_hogs_over_the_seat():
    builder = FrameBuilder()
    builder.member("B", (-500, 0, 0), (4000, 0, 0), rectangle(120, 300), through=[(0, 0, 0)])
    builder.support((0, 0, 0), PIN)
    builder.support((4000, 0, 0), ROLLER)
    builder.uniform("G", 0, 0.1)
    builder.point("G", 0, 2500, 10e3)
    result = verified(builder, SEAT | {"notch": {"depth_mm": 75}}, {"at": "inner"})
    k_v = 6.5 / (300**0.5 * (0.1875**0.5 + 0.8 / 6 * (4 / 3 - 0.5625) ** 0.5))
    assert joint_check(result, "timber.notch").resistance == pytest.approx(k_v * 0.6 * 3.5 / 1.25)


@pytest.mark.parametrize(("angle", "status"), [(90, Status.FAIL), (45, Status.PASS)])
def test_screws_hold_in_the_head_of_a_post_only_at_a_slant(angle, status):
    """Square to the seat they would run along its grain, and EN 1995-1-1 8.7.2(4) asks for 30°."""
    screws = SCREWS | {"f_head_k_MPa": 10, "angle_deg": angle}
    result = verified(beam_on_post(rectangle(200, 200)), SEAT | {"screws": screws}, {"to": {"name": "P"}})
    assert result.connections[0].status is status


def test_the_thread_in_a_rafter_meets_its_grain_at_the_pitch():
    builder = FrameBuilder()
    builder.member("B", (0, 0, 0), (3000, 0, 3000), rectangle(120, 300))
    builder.support((0, 0, 0), (INF, INF, INF, INF, 0.0, 0.0))
    builder.support((3000, 0, 3000), (0.0, INF, INF, 0.0, 0.0, 0.0))
    builder.uniform("G", 0, -0.5)
    result = verified(builder, SEAT | {"screws": SCREWS | {"thread_mm": 420}, "support_grade": "C24"})
    f_ax = 0.52 * 8**-0.5 * 300**-0.1 * 385**0.8
    assert step_of(joint_check(result, "screw_head"), "F_ax,Rk") == pytest.approx(f_ax * 8 * 300 / 1.1 / 1000)
