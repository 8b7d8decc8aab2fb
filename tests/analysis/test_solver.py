"""The static solver against closed forms and OpenSees."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from services.analysis.forces import M_Y, V_Z, N, T
from services.model.frame import BALL, RIGID, Link
from services.model.loads import LimitState, LineLoad, PointLoad, ThermalLoad
from tests.analysis.models import EA, EI, GA, NO_SHEAR_STRAIN, Analysed, Builder, continuous_beam, random_frame
from tests.support.frames import INF, PIN, ROLLER
from tests.support.peers import opensees_end_forces

L = 5000.0


def service_forces(analysed, member=0):
    batch = analysed.batch(member)
    forces = analysed.effects.forces(batch, LimitState.CHARACTERISTIC)
    return forces.with_true_peaks(batch, np.ones(1), np.zeros(1))


def sag(analysed, member=0):
    return -analysed.effects.deflections(analysed.batch(member)).permanent[1].min()


def test_uniform_load_on_a_simple_beam():
    beam = continuous_beam(L)
    beam.uniform("G", 0, 2.0)
    analysed = Analysed(beam)
    forces = service_forces(analysed)
    assert forces.m_y.max() == approx(2 * L**2 / 8)
    assert forces.v_z[0, 0, [0, -1]] == approx([L, -L])
    assert sag(analysed) == approx(5 * 2 * L**4 / (384 * EI) + 2 * L**2 / (8 * GA))


def test_triangular_load_peaks_between_the_stations():
    beam = continuous_beam(L)
    beam.add("G", LineLoad(member=0, start=0, end=L, at_start=(0, 0, 0), at_end=(0, 0, -3.0)))
    analysed = Analysed(beam, members=NO_SHEAR_STRAIN)
    forces = service_forces(analysed)
    assert forces.m_y.max() == approx(3 * L**2 / (9 * math.sqrt(3)), rel=1e-9)
    assert forces.x.ravel()[forces.m_y.argmax()] == approx(L / math.sqrt(3))
    assert sag(analysed) == approx(0.006522 * 3 * L**4 / EI, rel=2e-4)


def test_partial_load():
    beam = continuous_beam(L)
    beam.add("G", LineLoad(member=0, start=1000, end=2500, at_start=(0, 0, -4.0), at_end=(0, 0, -4.0)))
    left = 6000 * (L - 1750) / L
    assert service_forces(Analysed(beam)).m_y.max() == approx(left * (1000 + left / 8))


def test_point_load_on_a_fixed_beam():
    beam, (a, b) = Builder(), (1500, 3500)
    beam.bar("B", (0, 0, 0), (L, 0, 0))
    beam.support((0, 0, 0))
    beam.support((L, 0, 0))
    beam.point("G", 0, a, 1e4)
    ends = Analysed(beam, members=NO_SHEAR_STRAIN).cases[0].end_forces[0]
    assert ends[:, M_Y] == approx([-1e4 * a * b**2 / L**2, -1e4 * a**2 * b / L**2])


def test_point_moment_and_torque():
    beam = continuous_beam(L)
    beam.add("G", PointLoad(member=0, position=2000, moment=(0, 1e6, 0)))
    beam.add("G", LineLoad(member=0, start=0, end=L, at_start=(0, 0, 0), at_end=(0, 0, 0), torque=10.0))
    forces = service_forces(Analysed(beam))
    assert (forces.m_y.min(), forces.m_y.max()) == approx((-0.4e6, 0.6e6))
    assert forces.values[T, 0, 0, [0, -1]] == approx([5 * L, -5 * L])


def test_cantilever_with_a_free_end_deflects_from_its_support():
    beam = Builder()
    beam.bar("B", (0, 0, 0), (2000, 0, 0), ends=(RIGID, None))
    beam.support((0, 0, 0))
    beam.point("G", 0, 2000, 1e3)
    analysed = Analysed(beam)
    assert sag(analysed) == approx(1e3 * 2000**3 / (3 * EI) + 1e3 * 2000 / GA)
    assert analysed.batch(0).cantilever.all()
    assert analysed.cases[0].end_forces[0, :, V_Z] == approx([1e3, 1e3])


def test_rotational_end_springs():
    beam, stiffness = Builder(), 2e9
    beam.bar("B", (0, 0, 0), (L, 0, 0), ends=[(INF, INF, INF, INF, stiffness, INF)] * 2)
    beam.support((0, 0, 0))
    beam.support((L, 0, 0))
    beam.uniform("G", 0, 2.0)
    expected = 2 * L**2 / 12 / (1 + 2 * EI / (stiffness * L))
    assert Analysed(beam).cases[0].end_forces[0, :, M_Y] == approx([-expected] * 2)


def test_rigid_offset_turns_an_axial_force_into_a_moment():
    column = Builder()
    column.bar("C", (0, 0, 0), (0, 0, 3000), ends=(RIGID, None))
    member = column.members[0]
    column.members[0] = replace(member, links=(*member.links, Link(node=column.node((200, 0, 3000)), position=3000)))
    column.support((0, 0, 0))
    column.nodal("G", (200, 0, 3000), 1e4)
    case = Analysed(column).cases[0]
    assert np.abs(case.end_forces[0, :, M_Y]) == approx([2e6, 2e6])
    assert case.reactions[0].moment == approx((0, -2e6, 0), abs=1e-3)


def test_a_member_stays_continuous_over_an_inner_link():
    beam = Builder()
    beam.bar("B", (0, 0, 0), (2 * L, 0, 0), through=[(L, 0, 0)])
    for x, support in ((0, PIN), (L, ROLLER), (2 * L, ROLLER)):
        beam.support((x, 0, 0), support)
    beam.uniform("G", 0, 2.0)
    analysed = Analysed(beam, members=NO_SHEAR_STRAIN)
    assert service_forces(analysed).m_y.min() == approx(-2 * L**2 / 8)
    assert [reaction.force[2] for reaction in analysed.cases[0].reactions] == approx([0.75 * L, 2.5 * L, 0.75 * L])
    through = analysed.effects.link_forces([[[(0, 1, 1.0)]]], np.eye(3)[None], directions=np.zeros((0, 6)))
    assert through.values[2].max() == approx(1.3 * 2.5 * L)


def test_skew_roller_pushes_along_its_own_axis():
    beam, (s, c) = continuous_beam(L), (0.6, 0.8)
    beam.support((L, 0, 0), (0, INF, INF, 0, 0, 0), axes=((c, 0, s), (0, 1, 0), (-s, 0, c)))
    beam.uniform("G", 0, 2.0)
    assert Analysed(beam).cases[0].reactions[1].force == approx((-L * s / c, 0, L), abs=1e-6)


def test_temperature_in_a_fixed_beam():
    beam = Builder()
    beam.bar("B", (0, 0, 0), (L, 0, 0))
    beam.support((0, 0, 0))
    beam.support((L, 0, 0))
    beam.add("G", ThermalLoad(member=0, uniform=20, across_z=10))
    ends = Analysed(beam).cases[0].end_forces[0]
    assert ends[:, N] == approx([-EA * 1e-5 * 20] * 2)
    assert ends[:, M_Y] == approx([EI * 1e-5 * 10 / 300] * 2)


def test_temperature_bends_a_simple_beam_towards_its_warm_face():
    beam = continuous_beam(L)
    beam.add("G", ThermalLoad(member=0, across_z=-10))
    assert sag(Analysed(beam)) == approx(1e-5 * 10 / 300 * L**2 / 8)


def test_a_diaphragm_shares_a_push_between_cantilevers():
    frame, tops = Builder(), [(x, y, 3000) for x in (0, 4000) for y in (0, 4000)]
    for top in tops:
        frame.bar(f"C{top}", (*top[:2], 0), top, ends=(RIGID, BALL))
        frame.support((*top[:2], 0))
    for top in tops[:2]:
        frame.nodal("G", top, (2e3, 0, 0))
    case = Analysed(frame.frame(diaphragms=(tuple(map(frame.node, tops)),))).cases[0]
    assert [reaction.force[0] for reaction in case.reactions] == approx([-1e3] * 4)


@pytest.mark.parametrize("seed", range(8))
def test_random_frames_agree_with_opensees_and_balance(seed):
    frame = random_frame(seed).frame()
    case = Analysed(frame).cases[0]
    expected = opensees_end_forces(frame, frame.cases[0].loads)
    assert (np.abs(case.end_forces - expected) <= 1e-4 * np.abs(expected).max(axis=(0, 1))).all()
    assert case.reaction_total == approx(-np.array(case.applied), rel=1e-8)
