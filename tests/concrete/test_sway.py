"""The beam of a swaying portal, against the closed form of second-order theory on the cracked stiffness."""

import math

import pytest

from services.model.frame import RIGID
from services.model.sections import rectangle
from tests.concrete.models import BARS, E_CM, check, said, verified
from tests.support.frames import INF, FrameBuilder

HEIGHT, SPAN, E_CRACKED = 4000, 6000, E_CM / 3
THETA = math.sqrt(0.5 * (1 + 1 / 2)) / 200  # (5.1) for two columns
HINGE = (INF, INF, INF, INF, 0.0, INF)


def portal(load, push, *, cuts=(0, SPAN), ends=RIGID, turn=0.0, parameters=None):
    """On pins, and held out of its plane. Forces in kN; the pieces of the beam point in turn each way."""
    builder, cos, sin = FrameBuilder(), math.cos(turn), math.sin(turn)
    axes = ((cos, sin, 0), (-sin, cos, 0), (0, 0, 1))

    def at(x, z=HEIGHT):
        return x * cos, x * sin, z

    for number in range(len(cuts) - 1):
        start, end = cuts[number : number + 2][:: 1 - 2 * (number % 2)]
        builder.member(f"B{number}", at(start), at(end), rectangle(300, 600), "C30/37", ends=(ends, ends))
    for x in (0, SPAN):
        builder.member(f"C{x}", at(x, 0), at(x), rectangle(400, 350), "C30/37", z_axis=axes[0])
        builder.support(at(x, 0), (INF, INF, INF, INF, 0 if ends is RIGID else INF, INF), axes)
        builder.support(at(x), (0, INF, 0, 0, 0, 0), axes)
        builder.nodal("G", at(x), (push * 500 * cos, push * 500 * sin, -load * 1e3))
    return verified(builder, BARS | {"top": "3d18"}, parameters=parameters, shear_strain=False)


def knee_moment(load, push, theta=THETA):
    """M = (H + N·θ + N·M/k)·h·tan(u)/u for each column, with u = h·√(N/EI) and the beam as a spring k."""
    n, spring = load * 1e3, 6 * E_CRACKED * 300 * 600**3 / 12 / SPAN
    u = HEIGHT * math.sqrt(n / (E_CRACKED * 400 * 350**3 / 12))
    lever = HEIGHT * math.tan(u) / u
    return (abs(push) * 500 + n * theta) * lever / (1 - n * lever / spring) / 1e6


@pytest.mark.parametrize(
    ("load", "push", "shape"),
    [
        (800, 0, {}),
        (800, 20, {}),
        (400, -20, {}),
        (800, 20, {"cuts": (0, 2000, SPAN)}),
        (800, 20, {"turn": math.pi / 2}),
    ],
)
def test_the_beam_takes_the_second_order_moment_of_its_columns(load, push, shape):
    result, exact = portal(load, push, **shape), knee_moment(load, push)
    for member in result.members[:-2]:
        assert exact <= check(member, "bending").demand <= 1.1 * exact
        assert exact / 3 <= check(member, "shear").demand <= 1.1 * exact / 3
    assert said(result.assumptions, "second order of swaying columns")


def test_the_drift_counts_without_an_imperfection():
    exact = knee_moment(800, 20, theta=0)
    assert exact <= check(portal(800, 20, parameters={"theta_0": 0}).members[0], "bending").demand <= 1.1 * exact


def test_the_beams_of_a_storey_share_its_whole_lean():
    """A closed frame with like beams bends about mid-height: each half is the pinned portal."""
    builder = FrameBuilder()
    for z in (0, 2 * HEIGHT):
        builder.member(f"B{z}", (0, 0, z), (SPAN, 0, z), rectangle(300, 600), "C30/37")
    for x in (0, SPAN):
        builder.member(f"C{x}", (x, 0, 0), (x, 0, 2 * HEIGHT), rectangle(400, 350), "C30/37")
        builder.support((x, 0, 0), (INF, INF, INF, INF, 0, INF))
        builder.support((x, 0, 2 * HEIGHT), (0, INF, 0, 0, 0, 0))
        builder.nodal("G", (x, 0, 2 * HEIGHT), (1e4, 0, -6e5))
    exact = knee_moment(600, 20, THETA * 2 / math.sqrt(8))
    for member in verified(builder, BARS | {"top": "3d18"}, shear_strain=False).members[:2]:
        assert exact <= check(member, "bending").demand <= 1.1 * exact


def test_a_stiff_frame_keeps_its_first_order_moments():
    assert check(portal(100, 20).members[0], "bending").demand == pytest.approx(10 * 4, rel=1e-3)


def test_a_hinged_beam_takes_nothing():
    assert check(portal(800, 20, ends=HINGE).members[0], "bending").demand < 0.01
