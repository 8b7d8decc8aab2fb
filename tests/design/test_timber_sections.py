"""Timber sections, against every section of the catalogue and hand calculations."""

from dataclasses import replace

import pytest

from services.model.checks import Status
from services.model.errors import InputError
from services.model.loads import Action
from services.model.sections import circle, rectangle
from tests.design import models
from tests.design.tools import checked_again, designed, obstacles, size_of, verdicts
from tests.timber.swaying import stout_portal

WIDTHS, DEPTHS = [80, 120, 160, 200], [120, 160, 200, 240, 280, 320, 400, 480]
RANGES = [{"b_mm": WIDTHS, "h_mm": DEPTHS}]
CATALOGUE = {"solid": RANGES, "glulam": RANGES}
HELD = [{"lateral_restraint": "continuous"}]


def joist(span=4000, section=None):
    return models.beam([span], section or rectangle(200, 400), "C24", loads=(1.0, 1.2))


def two_joists():
    return models.add_beam(joist(), "Long", [5000], rectangle(200, 400), "C24", loads=(1.0, 1.2), y=1000)


def with_rules(builder, *rules, **design):
    return designed(builder, members=HELD, design={"members": list(rules), **design})


def test_no_lighter_section_passes_in_a_determinate_member():
    builder = models.determinate_timber(seed=1, count=16)
    result = designed(builder, design={"catalogue": CATALOGUE})
    passing = [[] for _ in builder.members]
    for b, h in ((b, h) for b in WIDTHS for h in DEPTHS):
        checked = builder.verify(members=[{"section": {"b_mm": b, "h_mm": h}}])
        for areas, found in zip(passing, checked.members, strict=True):
            areas += [b * h] * (found.status is Status.PASS)
    assert result.status is Status.PASS
    assert [found.member.section.area for found in result.members] == [min(areas) for areas in passing]
    assert verdicts(checked_again(builder, result)) == verdicts(result)


def test_rigid_frames_settle_on_sections_that_pass_their_own_forces():
    builder = models.timber_portals(seed=3)
    result = designed(builder, braced=["y"], design={"catalogue": CATALOGUE})
    assert result.status is Status.PASS
    assert verdicts(checked_again(builder, result)) == verdicts(result)


def test_a_fixed_width_gets_the_depth_of_a_hand_calculation():
    # w_fin = 5/384 · (1.09·1.6 + 1.2·1.18)·4000⁴ / (11 000·I) ≤ 16 mm asks for I ≥ 5.99e7, so h ≥ 193 mm; shear
    # strain adds 4 %, and 200 mm gives I = 6.67e7.
    ratios = {"w_inst_ratio": 300, "w_fin_ratio": 250}
    result = designed(joist(), members=HELD, parameters=ratios, design={"members": [{"b_mm": 100}]})
    assert size_of(result.members[0]) == (100, 200)
    assert result.proposal.changes[0].timber_volume == pytest.approx((0.32, 0.08))


def test_a_group_takes_the_section_of_its_worst_member():
    short, long = map(size_of, with_rules(two_joists()).members)
    assert short != long
    assert [size_of(found) for found in with_rules(two_joists(), {"group": "Floor"}).members] == [long, long]


def test_a_continuous_member_keeps_one_section():
    result = with_rules(models.beam([5000, 2000], rectangle(200, 400), "GL24h", loads=(2, 2)))
    assert len({size_of(found) for found in result.members}) == 1


def test_the_depth_is_capped_or_fixed_and_a_locked_member_stays():
    capped, fixed = with_rules(
        two_joists(), {"select": {"name": "B"}, "max_h_mm": 160}, {"select": {"name": "Long"}, "h_mm": 250}
    ).members
    assert (capped.status, fixed.status, fixed.member.section.h) == (Status.PASS, Status.PASS, 250)
    assert capped.member.section.h <= 160
    assert size_of(with_rules(joist(), {"lock": True}).members[0]) == (200, 400)


def test_the_target_utilisation_is_kept():
    assert with_rules(joist()).members[0].governing.utilisation > 0.6
    assert with_rules(joist(), target_utilisation=0.6).members[0].governing.utilisation <= 0.6


def test_a_round_member_stays_round():
    result = with_rules(joist(section=circle(400)), catalogue={"round_mm": [120, 220, 300]})
    assert (result.status, result.proposal.changes[0].after) == (Status.PASS, "Ø220")


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        ({"max_h_mm": 100}, ["timber.deflection", "max_h_mm 100"]),
        ({"max_h_mm": 50}, ["no section with max_h_mm 50"]),
        ({"lock": True}, ["timber.", "locks the member"]),
    ],
)
def test_where_nothing_passes_the_check_and_the_constraint_are_named(rule, words):
    result = with_rules(joist(6000, rectangle(80, 80)), rule)
    [obstacle] = obstacles(result)
    assert result.status is Status.FAIL
    assert all(word in obstacle for word in words)


def test_a_member_that_is_incomplete_is_sized_and_keeps_its_reason():
    builder = joist()
    builder.case("Mystery", Action.UNKNOWN)
    builder.uniform("Mystery", 0, 0.5)
    [found] = with_rules(builder).members
    assert (found.status, found.reasons) == (Status.INCOMPLETE, builder.verify(members=HELD).members[0].reasons)
    assert found.member.section.area < 200 * 400 / 2


@pytest.mark.parametrize(
    ("design", "words"),
    [
        ({"members": [{"select": {"name": "Lung"}, "lock": True}]}, r"design.members\[0\].*'Long'"),
        ({"connection_types": {"Knee": {"vary": "none"}}}, "'Knee' in design.connection_types"),
        ({"members": [{"group": "A", "b_mm": 80}, {"select": {"name": "B"}, "b_mm": 100}]}, "b_mm 80 and 100"),
    ],
)
def test_constraints_that_cannot_apply_are_refused(design, words):
    with pytest.raises(InputError, match=words):
        designed(two_joists(), design=design)


def test_a_locked_member_is_not_sacrificed_to_its_neighbours():
    builder = models.beam([4000, 4000], rectangle(200, 600), "GL24h", loads=(2, 2))
    builder.member("Cross", (2000, -1500, 0), (2000, 1500, 0), rectangle(40, 120), through=[(2000, 0, 0)])
    first = builder.members[0]
    middle = replace(first.links[0], node=builder.node((2000, 0, 0)), position=2000.0)
    builder.members[0] = replace(first, links=(first.links[0], middle, first.links[1]))
    for y in (-1500, 1500):
        builder.support((2000, y, 0))
    builder.uniform("Q", 2, 0.5)
    brief = {"members": HELD, "parameters": {"w_inst_ratio": 100, "w_fin_ratio": 100}}
    assert builder.verify(**brief).status is Status.PASS
    result = designed(builder, **brief, design={"members": [{"select": {"name": "Cross"}, "lock": True}]})
    assert result.status is Status.PASS


def test_a_beam_is_sized_for_the_sway_of_the_columns_that_it_holds():
    builder = stout_portal(80e3, 1800)
    result = designed(builder, loads_complete=True, braced=["y"], design={"catalogue": CATALOGUE})
    assert result.status is Status.PASS
    assert result.members[0].governing.topic.id == "timber.second_order"
    assert verdicts(checked_again(builder, result)) == verdicts(result)
