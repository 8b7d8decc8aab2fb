"""Floor vibration through the whole verification, against EN 1995-1-1 7.3.3 by hand."""

import math

import pytest

from services.model.checks import Status
from services.model.sections import rectangle
from tests.support.frames import PIN, ROLLER, FrameBuilder, step_of
from tests.timber.members import E, checked, loaded_beam, member_check, straight_line

FLOOR = {"spacing_m": 0.6, "width_m": 4, "deck_stiffness_kNm2_m": 10}


def test_floor_vibration():
    member = checked(loaded_beam(0.9, section=rectangle(100, 240)), members=[{"floor": FLOOR}])
    along, mass = E * 100 * 240**3 / 12 / 1e6 / 0.6, 900 / 9.81 / 0.6
    frequency = math.pi / 50 * math.sqrt(along / mass)
    modes = (((40 / frequency) ** 2 - 1) * 0.8**4 * along / 1e4) ** 0.25
    assert member_check(member, "vibration_frequency").resistance == pytest.approx(frequency)
    assert member_check(member, "vibration_frequency").status is Status.FAIL
    assert member_check(member, "vibration_velocity").utilisation == pytest.approx(
        4 * (0.4 + 0.6 * modes) / (mass * 20 + 200) / 100 ** (frequency / 100 - 1)
    )


def test_a_joist_vibrates_as_it_lies_however_its_axes_are_named():
    builder = FrameBuilder()
    builder.member("B", (0, 0, 0), (5000, 0, 0), rectangle(100, 240), z_axis=(0, 1, 0))
    builder.support((0, 0, 0), PIN)
    builder.support((5000, 0, 0), ROLLER)
    builder.uniform("G", 0, 0.9)
    frequency = math.pi / 50 * math.sqrt(E * 240 * 100**3 / 12 / 1e6 / (900 / 9.81))
    assert member_check(
        checked(builder, members=[{"floor": FLOOR}]), "vibration_frequency"
    ).resistance == pytest.approx(frequency)


def test_a_floor_on_a_cantilever_cannot_be_checked_for_vibration():
    builder = FrameBuilder()
    builder.member("B", (0, 0, 0), (1000, 0, 0))
    builder.support((0, 0, 0))
    builder.uniform("G", 0, 1.0)
    assert checked(builder, members=[{"floor": FLOOR}]).status is Status.INCOMPLETE


def test_a_load_on_a_node_of_the_joist_is_mass_too():
    builder = straight_line([(0, 0, 0), (2500, 0, 0), (5000, 0, 0)], rectangle(100, 240), cut=False)
    builder.support((0, 0, 0), PIN)
    builder.support((5000, 0, 0), ROLLER)
    builder.uniform("G", 0, 0.5)
    builder.nodal("G", (2500, 0, 0), 2000)
    check = member_check(checked(builder, "B0", members=[{"floor": FLOOR}]), "vibration_frequency")
    assert step_of(check, "m") == pytest.approx((500 + 2000 / 5) / 9.81 / 0.6)
