"""Mechanisms, spans and buckling lengths."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from services.analysis.forces import M_Y, M_Z, N
from services.model.elements import MaterialKind
from services.model.frame import BALL, HINGE, RIGID
from services.model.sections import rectangle
from tests.analysis.models import EI, ELASTIC, SECTION, Analysed, Builder, E, continuous_beam
from tests.support.frames import INF, PIN, ROLLER

H = 3000.0
FOOT = (INF, INF, INF, INF, 0.0, INF)  # a hinge in the XZ plane


def triangle(ends=BALL, turn=0.0):
    def at(x, z):
        return x * math.cos(turn), x * math.sin(turn), z

    truss = Builder()
    for name, start, end in (
        ("left", (0, 0), (4000, 3000)),
        ("right", (4000, 3000), (8000, 0)),
        ("tie", (0, 0), (8000, 0)),
    ):
        truss.bar(name, at(*start), at(*end), ends=(ends, ends))
    truss.support(at(0, 0), BALL)
    truss.support(at(8000, 0), (0, INF, INF, 0, 0, 0), axes=(at(1, 0), (-math.sin(turn), math.cos(turn), 0), (0, 0, 1)))
    truss.nodal("G", at(4000, 3000), 6e3)
    return truss


def portal(knee=RIGID, beam=SECTION):
    frame = Builder()
    for x in (0, 4000):
        frame.bar(f"C{x}", (x, 0, 0), (x, 0, H))
        frame.support((x, 0, 0), FOOT)
        frame.nodal("G", (x, 0, H), 1e4)
    frame.bar("B", (0, 0, H), (4000, 0, H), beam, ends=(knee, knee))
    return frame


def column(cuts=(0, H)):
    frame = Builder()
    for start, end in pairwise(cuts):
        frame.bar(f"C{start}", (0, 0, start), (0, 0, end))
    frame.support((0, 0, 0))
    frame.nodal("G", (0, 0, H), 1e4)
    return frame


@pytest.mark.parametrize("turn", [0.0, 0.7])
@pytest.mark.parametrize("ends", [BALL, HINGE])
def test_a_plane_truss_is_analysed_and_its_struts_wait_for_bracing(ends, turn):
    analysed = Analysed(triangle(ends, turn))
    assert analysed.cases[0].end_forces[:, 0, N] == approx([-5e3, -5e3, 4e3])
    ((reason, blocked),) = analysed.blockers().items()
    assert "braced" in reason
    assert blocked == {"left", "right"}


def test_declared_bracing_leaves_the_tie_its_force():
    analysed = Analysed(triangle(), braced=True)
    assert analysed.cases[0].end_forces[:, 0, N] == approx([-5e3, -5e3, 4e3])
    assert not analysed.blockers()
    assert analysed.batch(0).buckling_length_z == approx(5000)
    assert analysed.effects.stability.factor[0] == approx(math.pi**2 * E * SECTION.i_z / 5000**2 / 6500, rel=1e-3)


def test_bracing_in_the_other_direction_does_not_help():
    assert Analysed(triangle(), braced=["x"]).blockers()


def test_a_mechanism_names_its_node_and_spares_other_structures():
    frame = portal(HINGE)
    frame.bar("apart", (0, 9000, 0), (3000, 9000, 0))
    frame.support((0, 9000, 0))
    ((reason, blocked),) = Analysed(frame).blockers().items()
    assert "node N1 at (0.00; 0.00; 3.00) m is free to move along X" in reason
    assert blocked == {"C0", "C4000", "B"}


def test_bracing_takes_the_push_on_a_hinged_frame():
    frame = portal(HINGE)
    frame.nodal("G", (4000, 0, H), (500, 0, 0))
    analysed = Analysed(frame, braced=["x"])
    assert not analysed.blockers()
    assert analysed.cases[0].reaction_total == approx((-500, 0, 2e4))


def test_a_beam_that_falls_gets_no_forces():
    frame = Builder()
    frame.bar("B", (0, 0, 0), (3000, 0, 0))
    frame.support((0, 0, 0), FOOT)
    frame.uniform("G", 0, 1.0)
    analysed = Analysed(frame, braced=True)
    assert "along Z" in next(iter(analysed.blockers()))
    assert not analysed.effects.analysed[0]


def test_a_moment_on_a_free_rotation_is_a_mechanism():
    truss = triangle()
    truss.nodal("G", (4000, 0, 3000), (0, 0, 0), (0, 1e6, 0))
    assert "about Y" in next(iter(Analysed(truss, braced=True).blockers()))


def test_a_member_that_touches_nothing_is_unsupported():
    frame = continuous_beam(4000)
    frame.uniform("G", frame.bar("loose", (0, 2000, 0), (3000, 2000, 0), ends=(None, None)), 1.0)
    analysed = Analysed(frame)
    assert [(("unsupported" in reason), ids) for reason, ids in analysed.blockers().items()] == [(True, {"loose"})]
    assert analysed.effects.analysed.tolist() == [True, False]


@pytest.mark.parametrize("cuts", [(0, H), (0, 700, 1900, H)])
def test_a_cantilever_column_buckles_over_twice_its_height_however_it_is_cut(cuts):
    analysed = Analysed(column(cuts))
    assert analysed.effects.stability.factor[0] == approx(math.pi**2 * E * SECTION.i_z / (2 * H) ** 2 / 13e3, rel=1e-4)
    for member in range(len(cuts) - 1):
        batch = analysed.batch(member)
        assert (batch.buckling_length_y, batch.buckling_length_z) == (approx(2 * H), approx(2 * H))
        assert batch.sways_y.all()


def test_bracing_holds_the_head_of_a_column_but_not_the_nodes_that_cut_it():
    batch = Analysed(column((0, 1000, H)), braced=True).batch(0)
    assert (batch.buckling_length_y, batch.buckling_length_z) == (approx(H), approx(H))
    assert not batch.sways_y.any()


def test_a_node_shortens_the_length_only_where_it_is_held():
    frame = column((0, 1000, H))
    frame.support((0, 0, H), (INF, INF, 0, 0, 0, 0))
    frame.bar("prop", (0, 0, 1000), (0, 2000, 1000), ends=(BALL, BALL))
    frame.support((0, 2000, 1000), BALL)
    batch = Analysed(frame).batch(1)
    assert (batch.buckling_length_y, batch.buckling_length_z) == (approx(H), approx(2000))


def test_a_soft_spring_does_not_hold():
    frame = column()
    frame.support((0, 0, 0), (INF, INF, INF, 0, 0, INF))
    frame.support((0, 0, H), (10.0, INF, 0, 0, 0, 0))
    assert Analysed(frame).batch(0).buckling_length_y == approx(math.pi * math.sqrt(EI / (10 * H)), rel=1e-3)


def test_the_sway_length_of_a_portal():
    beam = rectangle(100, 200)
    # Hinged feet: kH·tan(kH) = 6·(I_b/L)/(I_c/H)
    root = brentq(lambda k: k * math.tan(k) - 6 * beam.i_y / 4000 / (SECTION.i_y / H), 0.1, 1.5)
    batch = Analysed(portal(beam=beam), braced=["y"]).batch(0)
    assert batch.buckling_length_y == approx(math.pi * H / root, rel=2e-3)
    assert batch.buckling_length_z == approx(H)


def test_the_brief_overrides_the_lengths():
    batch = Analysed(column(), members=[{"buckling_length_y_m": 4.0, "span_m": 2.0}]).batch(0)
    assert (batch.buckling_length_y, batch.buckling_length_z, batch.span_length) == (
        approx(4000),
        approx(2 * H),
        approx(2000),
    )


def test_a_girder_spans_between_its_supports_and_a_joist_between_girders():
    floor = Builder()
    for y in (0, 3000):
        floor.bar(f"G{y}a", (0, y, 0), (2000, y, 0))
        floor.bar(f"G{y}b", (7000, y, 0), (2000, y, 0), through=[(6000, y, 0)])
        floor.support((0, y, 0), PIN)
        floor.support((6000, y, 0), ROLLER)
    joist = floor.bar("J", (2000, 0, 0), (2000, 3000, 0), ends=(HINGE, HINGE))
    analysed = Analysed(floor)
    assert analysed.batch(0).span_length == approx(6000)
    assert set(zip(analysed.batch(1).span_length[0], analysed.batch(1).cantilever[0], strict=True)) == {
        (1000, True),
        (6000, False),
    }
    assert analysed.batch(joist).span_length == approx(3000)
    assert not analysed.batch(joist).cantilever.any()


def test_a_stub_past_a_bearing_is_no_cantilever():
    beam = Builder()
    beam.bar("B", (-150, 0, 0), (4150, 0, 0), ends=(None, None), through=[(0, 0, 0), (4000, 0, 0)])
    beam.support((0, 0, 0), PIN)
    beam.support((4000, 0, 0), ROLLER)
    batch = Analysed(beam).batch(0)
    assert not batch.cantilever.any()
    assert (batch.span_length, batch.buckling_length_z) == (approx(4000), approx(4000))


@pytest.mark.parametrize(("spring", "length"), [(1e6, H), (1e10, H / 2), (INF, H / 2)])
def test_only_a_stiff_joint_keeps_a_column_from_twisting(spring, length):
    """The column's GI_t over half its height is 3·10⁷ Nmm."""
    frame = column((0, H / 2, H))
    frame.support((0, 0, H), (INF, INF, 0, 0, 0, INF))
    frame.bar("rail", (0, 0, H / 2), (2000, 0, H / 2), ends=((INF, INF, INF, INF, 0.0, spring), BALL))
    frame.support((2000, 0, H / 2), BALL)
    assert Analysed(frame).batch(0).lateral_length == approx(length)


def test_the_envelopes_of_a_leaning_frame_are_its_own():
    """A load P on a cantilever that leans by 1/200 gives at least P·H/200 at its foot."""
    frame = Builder()
    frame.member("C", (0, 0, 0), (0, 0, H), rectangle(100, 100), replace(ELASTIC, kind=MaterialKind.TIMBER))
    frame.support((0, 0, 0))
    frame.nodal("G", (0, 0, H), 5e3)
    effects = Analysed(frame).effects

    def greatest_moment(of):
        envelope = of.envelopes()[0]
        return abs(np.r_[envelope.least, envelope.greatest][:, [M_Y, M_Z]]).max()

    assert greatest_moment(effects) == approx(0, abs=1)
    assert min(greatest_moment(leaning) for leaning, _ in effects.to_second_order()) > 1.3 * 5e3 * H / 200
