"""Deflection against closed forms, and the ratio of span to depth against EN 1992-1-1 Table 7.4N."""

import math

import pytest

from tests.concrete.models import (
    BARS,
    E_CM,
    beam,
    check,
    verified,
)
from tests.support.frames import step_of

A_S, D = 3 * math.pi * 81, 500 - 35 - 8 - 9


def uncracked_inertia(creep):
    ratio = 2e5 * (1 + creep) / E_CM
    return 300 * 500**3 / 12 + ratio * 2 * A_S * (D - 250) ** 2


SYMMETRIC, NO_SHRINKAGE = BARS | {"top": "3d18"}, {"creep_coefficient": 2, "shrinkage_strain": 0}


@pytest.mark.parametrize(("cuts", "reverse"), [((0, 5000), ()), ((0, 1200, 3000, 5000), (2,))])
def test_an_uncracked_span_sags_by_the_closed_form_however_it_is_cut(cuts, reverse):
    members = verified(beam(cuts, load=5, reverse=reverse), SYMMETRIC, parameters=NO_SHRINKAGE).members
    found = max((check(member, "deflection") for member in members), key=lambda each: each.demand)
    assert found.demand == pytest.approx(5 * 5 * 5000**4 / 384 / (E_CM / 3 * uncracked_inertia(2)), rel=1e-3)
    assert found.resistance == 20


@pytest.mark.parametrize("reverse", [(), (1,)])
def test_a_cantilever_sags_from_its_root(reverse):
    builder = beam((0, 2000), supports=(), load=5, reverse=reverse)
    builder.support((0, 0, 0))
    (member,) = verified(builder, SYMMETRIC, parameters=NO_SHRINKAGE, shear_strain=False).members
    assert check(member, "deflection").demand == pytest.approx(
        5 * 2000**4 / 8 / (E_CM / 3 * uncracked_inertia(2)), rel=2e-3
    )
    assert check(member, "deflection").resistance == 2000 / 250
    (member,) = verified(builder, SYMMETRIC, parameters={"concrete_cantilever_span_factor": 2}).members
    assert check(member, "deflection").resistance == 4000 / 250


def test_an_overhang_also_turns_with_its_back_span():
    builder = beam((0, 5000, 7000), supports=(0, 5000), load=0.001)
    builder.nodal("G", (7000, 0, 0), 1e4)
    tip = verified(builder, SYMMETRIC, parameters=NO_SHRINKAGE, shear_strain=False).members[1]
    exact = 1e4 * 2000**2 * 7000 / 3 / (E_CM / 3 * uncracked_inertia(2))
    assert exact <= check(tip, "deflection").demand < 1.35 * exact


def test_partitions_see_what_comes_after_the_weight_of_the_structure():
    (member,) = verified(beam(load=5), SYMMETRIC, parameters=NO_SHRINKAGE, carries_partitions=True).members
    late, early = (5 * 5 * 5000**4 / 384 / (E_CM / (1 + creep) * uncracked_inertia(creep)) for creep in (2, 0))
    assert check(member, "deflection_partitions").demand == pytest.approx(late - early, rel=1e-3)
    assert check(member, "deflection_partitions").resistance == 10


@pytest.mark.parametrize(("overhang", "system"), [(800, 1.0), (2500, 1.5)])
def test_an_overhang_restrains_a_span_only_if_its_moment_does(overhang, system):
    # Against a span moment of q·(6² − 4·a²)/8, the overhangs give q·a²/2: 8 % of it, or 227 %.
    cuts = (0, overhang, overhang + 6000, 2 * overhang + 6000)
    span = verified(beam(cuts, supports=cuts[1:3]), deflection_control="span_to_depth").members[1]
    assert step_of(check(span, "span_to_depth"), "K") == system
