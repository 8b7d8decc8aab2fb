"""Bars, steel and exposure that the model itself gives."""

import math
from dataclasses import replace

import pytest

from services.model.checks import Status
from services.model.reinforcement import Bar, Reinforcement, StirrupZone
from services.model.sections import polygon, tee
from tests.concrete.models import beam, block_moment, check, names, said, verified


def from_file(**changes):
    bars = tuple(Bar(diameter=18, y=y, z=-198, start=-400, end=5400) for y in (-98, 0, 98))
    stirrups = (StirrupZone(start=50, end=4950, diameter=8, spacing=200),)
    builder = beam()
    found = replace(Reinforcement(bars=bars, stirrups=stirrups, steel="B 450 C"), **changes)
    builder.members[0] = replace(builder.members[0], reinforcement=found)
    return builder


def test_bars_from_the_file_are_verified_with_their_anchorage():
    (member,) = verified(from_file(), None).members
    assert member.status is Status.PASS and "end_anchorage" in names(member)


def test_the_brief_outranks_the_file_part_by_part():
    reinforcement = (
        verified(from_file(exposure="XC3, XF1"), {"bottom": "2d20", "cover_mm": 40}).members[0].reinforcement
    )
    assert [(bar.diameter, bar.z) for bar in reinforcement.bars] == [(20, pytest.approx(-192))] * 2
    assert (reinforcement.stirrups[0].spacing, reinforcement.exposure) == (200, "XF1")


def test_a_steel_that_is_not_known_keeps_the_member_from_passing():
    (member,) = verified(from_file(steel="CA-50"), None).members
    assert member.status is Status.INCOMPLETE and said(member.reasons, "CA-50")


def test_a_file_with_stirrups_alone_leaves_the_member_incomplete():
    (member,) = verified(from_file(bars=(), cover=40), None).members
    assert member.status is Status.INCOMPLETE and names(member) == {"required_steel"}


def test_a_bar_outside_the_concrete_fails():
    outside = (Bar(diameter=18, y=0, z=-300, start=-400, end=5400), *from_file().members[0].reinforcement.bars)
    assert check(verified(from_file(bars=outside), None).members[0], "cover").resistance < 0


@pytest.mark.parametrize(("exposure", "limited"), [("XC4", False), ("XC4, XF1", True)])
def test_every_class_of_exposure_counts(exposure, limited):
    """EN 1992-1-1 7.2(2) limits the stress under frost, though XC4 rules the cover."""
    (member,) = verified(from_file(exposure=exposure), None, brief={"code": "eurocode"}).members
    assert ("stress_characteristic" in names(member)) == limited


def test_an_exposure_that_is_not_known_is_named():
    assert said(verified(from_file(exposure="IIIa"), None).warnings, "IIIa")


def test_bars_beyond_the_effective_width_keep_their_cover_and_do_not_count():
    section = polygon([(y, -z) for y, z in tee(web=300, h=500, flange_width=3000, flange_depth=140).outline])
    level = min(z for _, z in section.outline) + 52
    builder = from_file(bars=tuple(Bar(diameter=18, y=y, z=level, start=-400, end=5400) for y in (-1400, 0, 1400)))
    builder.members[0] = replace(builder.members[0], section=section)
    (member,) = verified(builder, None).members
    assert check(member, "cover").status is Status.PASS
    assert check(member, "bending").resistance == pytest.approx(block_moment(math.pi * 81, 448))
