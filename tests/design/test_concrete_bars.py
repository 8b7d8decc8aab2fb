"""Bars and sizes of concrete members."""

import math
from dataclasses import replace

import pytest

from services.model.checks import Status
from services.model.loads import Action
from services.model.sections import rectangle
from services.verification.concrete import members
from services.verification.concrete.directions import design_forces
from tests.design import models
from tests.design.tools import checked_again, designed, designed_brief, obstacles, size_of, verdicts
from tests.support.frames import FrameBuilder


def heavy_column():
    return models.column(rectangle(250, 250), "C25/30", loads=(900e3, 500e3))


def simple_beam(section=None, load=20):
    return models.beam([6000], section or rectangle(300, 550), "C30/37", loads=(load, load))


def area_at_mid_span(bars):
    return sum(math.pi / 4 * bar.diameter**2 for bar in bars if bar.start < 3000 < bar.end)


def bars_of(result):
    return designed_brief(result).members[-1].reinforcement


@pytest.mark.parametrize(("seed", "code"), [(0, "ntc2018"), (3, "eurocode")])
def test_random_members_get_bars_that_pass_and_can_be_built(seed, code):
    builder = models.random_concrete(seed, count=3)
    result = designed(builder, code=code)
    assert result.status is Status.PASS
    assert verdicts(checked_again(builder, result)) == verdicts(result)
    assert max(row.length for row in result.proposal.bars) <= 12_000
    for found in result.members:
        assert len({bar.diameter for bar in found.reinforcement.bars}) <= 2
        assert {zone.spacing % 25 for zone in found.reinforcement.stirrups} == {0}


def test_a_simple_beam_gets_little_more_steel_than_its_moment_needs():
    # M_Ed = (1.3·24.1 + 1.5·20)·6²/8 = 276 kNm at d = 497 mm: μ = 0.219, ω = 0.252, A_s = 1630 mm².
    result = designed(simple_beam(), members=[{"support_width_mm": 400}])
    bars = result.members[0].reinforcement.bars
    assert result.status is Status.PASS
    assert 1550 < area_at_mid_span(bar for bar in bars if bar.z < 0) < 1900
    assert min(bar.start for bar in bars) >= -200 + 35


def test_the_diameters_the_stock_length_and_the_target_are_kept():
    rules = {"bar_diameters_mm": [20], "stirrup_diameters_mm": [10], "stock_length_m": 6, "target_utilisation": 0.8}
    result = designed(simple_beam(load=10), members=[{"support_width_mm": 400}], design=rules)
    assert result.status is Status.PASS
    assert result.members[0].governing.utilisation <= 0.8
    assert {(row.diameter, row.is_stirrup) for row in result.proposal.bars} == {(20, False), (10, True)}
    assert max(row.length for row in result.proposal.bars) <= 6000


def test_a_line_whose_members_point_both_ways_gets_one_schedule():
    builder = models.beam([4000, 6000], rectangle(300, 500), "C30/37", loads=(15, 15))
    turned = models.loaded(FrameBuilder())
    for member, way in zip(builder.members, (1, -1), strict=True):
        index = turned.member(member.name, *(member.start, member.end)[::way], member.section, "C30/37")
        turned.uniform("G", index, 15)
        turned.uniform("Q", index, 15)
    for node in builder.nodes:
        turned.support(node.position, node.support)
    results = [designed(each) for each in (builder, turned)]
    masses = [sum(row.mass for row in result.proposal.bars) for result in results]
    assert [result.status for result in results] == [Status.PASS] * 2
    assert masses[1] == pytest.approx(masses[0], rel=0.02)


def test_a_column_grows_only_where_the_brief_allows_it():
    kept = designed(heavy_column())
    assert (kept.status, size_of(kept.members[0])) == (Status.FAIL, (250, 250))
    assert all(word in obstacles(kept)[0] for word in ("(concrete.", "`grow`"))
    grown = designed(heavy_column(), design={"members": [{"grow": True, "max_b_mm": 300}]})
    assert grown.status is Status.PASS
    assert grown.members[0].member.section.b <= 300
    placed = {(round(bar.y), round(bar.z)) for bar in grown.members[0].reinforcement.bars}
    assert placed == {(-y, z) for y, z in placed} == {(y, -z) for y, z in placed}


def test_a_beam_that_may_grow_is_not_left_full_of_steel():
    result = designed(simple_beam(rectangle(250, 400)), design={"members": [{"grow": True}]})
    [found] = result.members
    assert found.status is Status.PASS
    assert area_at_mid_span(found.reinforcement.bars) <= 0.03 * found.member.section.area


def test_a_beam_that_no_bars_save_names_its_limit():
    result = designed(simple_beam(rectangle(200, 250), load=60), design={"members": [{"h_mm": 250, "b_mm": 200}]})
    assert result.status is Status.FAIL
    assert all(word in obstacles(result)[0] for word in ("(concrete.", "b_mm 200, h_mm 250"))


def test_a_cover_that_is_too_thin_is_kept_and_named():
    column = models.column(rectangle(300, 300), "C30/37", loads=(200e3, 100e3))
    result = designed(column, members=[{"reinforcement": {"cover_mm": 15, "exposure": "XC3"}}])
    assert all(word in obstacles(result)[0] for word in ("concrete.cover", "cover_mm at 15"))
    assert (bars_of(result).exposure, bars_of(result).around) == ("XC3", "4d12")


def test_the_bars_stand_a_second_look_that_finds_greater_forces(monkeypatch):
    def blind_at_first(group, state):
        forces = design_forces(group, state)
        return forces if group.effects.combiner.thorough else replace(forces, values=0.8 * forces.values)

    builder = models.column(rectangle(300, 300), "C25/30", loads=(300e3, 100e3), moment=50e6)
    for name in ("Q1", "Q2", "Q3"):
        builder.case(name, Action.IMPOSED, category="A")
        builder.nodal(name, (0, 0, 3000), 10e3)
    monkeypatch.setattr(members, "design_forces", blind_at_first)
    assert designed(builder).status is Status.PASS
