"""Tension-only members."""

import math

import numpy as np
from pytest import approx

from services.analysis.forces import N
from services.analysis.stiffness import StiffnessSets
from services.brief.schema import Brief
from services.model.frame import BALL, HINGE
from services.model.loads import Action, Duration
from services.model.sections import rectangle
from tests.analysis.models import Analysed, Builder, E
from tests.support.frames import INF

WIDTH, HEIGHT, PUSH = 4000, 3000, 8e3


def braced_bay(*diagonals):
    bay = Builder()
    for x in (0, WIDTH):
        bay.bar(f"C{x}", (x, 0, 0), (x, 0, HEIGHT))
        bay.support((x, 0, 0), (INF, INF, INF, INF, 0, INF))
        bay.nodal("G", (x, 0, HEIGHT), 5e4)
    bay.bar("B", (0, 0, HEIGHT), (WIDTH, 0, HEIGHT), ends=(HINGE, HINGE))
    for foot in diagonals:
        bay.bar(
            f"D{foot}", (foot, 0, 0), (WIDTH - foot, 0, HEIGHT), rectangle(40, 40), ends=(BALL, BALL), tension_only=True
        )
    for name, sense in (("east", 1), ("west", -1)):
        bay.case(name, Action.WIND, group="wind", alternative=name, psi=(0.6, 0.2, 0), duration=Duration.SHORT)
        bay.nodal(name, (0, 0, HEIGHT), (sense * PUSH, 0, 0))
    return Analysed(bay)


def test_one_of_two_crossed_braces_takes_the_whole_push():
    bay = braced_bay(0, WIDTH)
    for diagonal in (3, 4):
        axial = bay.effects.forces(bay.batch(diagonal)).n
        assert axial.max() == approx(1.5 * PUSH * math.hypot(WIDTH, HEIGHT) / WIDTH, rel=1e-5)
        assert axial.min() == approx(0, abs=0.01)
    assert bay.effects.forces(bay.batch(1)).n.min() == approx(-1.3 * 5e4 - 1.5 * PUSH * HEIGHT / WIDTH, rel=1e-5)
    assert np.isfinite(bay.effects.deflections(bay.batch(2)).variable).all()
    assert not bay.effects.combiner.slack.collapsing


def test_a_single_brace_that_goes_slack_leaves_a_mechanism():
    assert braced_bay(0).effects.combiner.slack.collapsing == {3}


def test_two_crossed_braces_count_as_one_against_buckling_and_in_vibration():
    members = braced_bay(0, WIDTH).frame.members
    sets = StiffnessSets(members, Brief().settings_of(members))
    for stiffness in (sets.buckling, sets.dynamic):
        assert stiffness.rigidity[3:, N].sum() == approx(E * 40 * 40)
