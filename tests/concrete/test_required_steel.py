"""Members without bars are told the steel that they need."""

import math

import pytest

from services.model.checks import Status
from services.model.sections import tee
from tests.concrete.models import (
    COLUMN_BARS,
    beam,
    block_moment,
    check,
    column,
    said,
    verified,
)
from tests.support.frames import step_of


def test_a_member_without_bars_is_incomplete_and_shows_the_area_it_needs():
    (member,) = verified(beam(), None).members
    needed = check(member, "required_steel")
    assert member.status is Status.INCOMPLETE and len(member.reasons) == 1
    assert block_moment(needed.demand, step_of(needed, "d")) == pytest.approx(62.5, rel=1e-4)
    assert said(member.reasons, f"{math.ceil(needed.demand)} mm² at the bottom and 0 mm² at the top")


def test_a_section_too_small_for_any_bars_says_so():
    (member,) = verified(beam(load=3000), None).members
    assert said(member.reasons, "too small")
    assert math.isfinite(check(member, "required_steel").demand)


@pytest.mark.parametrize(("shear", "too_small"), [(500, False), (530, True)])
def test_a_web_that_no_stirrups_can_save_is_too_small(shear, too_small):
    # V_Rd,max = 300 · 0.9 · 449 · 0.5 · 17 / 2 = 515 kN
    (member,) = verified(beam((0, 1600), load=shear / 0.8), None).members
    assert ("too small" in str(member.reasons[0])) == too_small


def test_a_web_too_thin_for_the_usual_cover_still_gets_its_area():
    (member,) = verified(beam(section=tee(web=100, h=250, flange_width=500, flange_depth=50), load=5), None).members
    needed = check(member, "required_steel")
    assert block_moment(needed.demand, step_of(needed, "d"), 500) == pytest.approx(5 * 5**2 / 8, rel=1e-4)


def test_a_column_without_bars_is_told_an_area_that_passes():
    needed = check(verified(column(1700, 2000), None).members[0], "required_steel").demand
    diameter = round(2 * math.sqrt(needed / 4 / math.pi), 2)
    (member,) = verified(
        column(1700, 2000), COLUMN_BARS | {"around": f"4d{diameter}", "cover_mm": 43 - diameter / 2}
    ).members
    assert check(member, "bending").utilisation == pytest.approx(1, abs=0.01)


def test_a_slender_column_without_bars_is_told_the_steel_for_its_second_order_moment():
    needed = check(verified(column(500, 8000), None).members[0], "required_steel").demand
    diameter = round(2 * math.sqrt(needed / 4 / math.pi), 2)
    bars = COLUMN_BARS | {"around": f"4d{diameter}", "cover_mm": 43 - diameter / 2}
    assert check(verified(column(500, 8000), bars).members[0], "second_order").utilisation == pytest.approx(1, abs=0.01)
