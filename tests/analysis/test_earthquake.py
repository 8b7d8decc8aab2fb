"""Modes and lateral forces against OpenSees and closed forms."""

import math
from dataclasses import replace

import numpy as np
import openseespy.opensees as ops
import pytest
from pytest import approx

from services.analysis.forces import M_Y, V_Y, V_Z, N, T
from services.model.elements import MaterialKind
from services.model.frame import HINGE, RIGID
from services.model.loads import Action, NodeLoad
from services.model.notes import NoteKind
from services.model.sections import rectangle
from services.model.vectors import ZERO
from tests.analysis.models import EI, ELASTIC, GA, SECTION, Analysed, Builder, E, random_frame, with_case
from tests.support.frames import step_of
from tests.support.peers import build_opensees, current_end_forces, prepare_static

SITE = {"ag_g": 0.15, "f0": 2.5, "tc_star_s": 0.45, "soil": "A"}
NO_TORSION = {"accidental_eccentricity": 0}


def design_ordinate(period):
    """Soil A and q = 1: NTC 3.2.3.2.1 with T_B = 0.15 s, T_C = 0.45 s and T_D = 2.2 s."""
    return 0.15 + 0.225 * period / 0.15 if period < 0.15 else 0.375 * min(1, 0.45 / period) * min(1, 2.2 / period)


def derivation(analysed, name):
    return next(each for each in analysed.effects.combiner.earthquake.derivations if each.id == name)


def seismic_forces(analysed, member):
    forces = analysed.effects.forces(analysed.batch(member))
    return forces.values[:, 0, forces.seismic[0, :, 0]]


def unverified(analysed):
    return [str(note.text) for note in analysed.notes.collected() if note.kind is NoteKind.NOT_VERIFIED]


def tower(weights, height=3000.0):
    frame = Builder()
    for level, weight in enumerate(weights, start=1):
        frame.bar(f"C{level}", (0, 0, height * (level - 1)), (0, 0, height * level))
        frame.bar(f"A{level}", (0, 0, height * level), (0, 100, height * level), ends=(RIGID, None))
        frame.nodal("G", (0, 0, height * level), weight)
    frame.support((0, 0, 0))
    return frame


def lateral(**more):
    return {"seismic": SITE | {"method": "lateral_force", "directions": ["x"], "regular_in_height": True} | more}


def with_seismic_cases(**loads):
    frame = tower([1000])
    for name, (force, moment) in loads.items():
        frame.case(name, Action.SEISMIC)
        frame.nodal(name, (0, 0, 3000), force, moment)
    return Analysed(frame)


def opensees_spectrum_forces(frame, weights, count):
    """Periods, and the CQC of the end forces under the spectrum along X and along Y."""
    build_opensees(frame)
    for node, weight in weights.items():  # its eigensolver needs some mass on more unknowns than there are modes
        ops.mass(node + 1, weight / 9810, weight / 9810, 1e-6, 1, 1, 1)
    prepare_static()
    periods = 2 * np.pi / np.sqrt(ops.eigen(count))
    ops.modalProperties("-unorm")
    grid = np.r_[0, np.sort(periods), 10]
    ops.timeSeries("Path", 1, "-time", *grid, "-values", *[9810 * design_ordinate(max(t, 1e-6)) for t in grid])
    beta = periods[:, None] / periods
    rho = 8 * 0.05**2 * (1 + beta) * beta**1.5 / ((1 - beta**2) ** 2 + 4 * 0.05**2 * beta * (1 + beta) ** 2)
    peaks = []
    for direction in (1, 2):
        by_mode = []
        for mode in range(1, count + 1):
            ops.responseSpectrumAnalysis(1, direction, "-mode", mode)
            by_mode.append(current_end_forces(frame))
        peaks.append(np.sqrt(np.einsum("i...,ij,j...->...", by_mode, rho, by_mode)))
    return periods, peaks


@pytest.mark.parametrize("seed", [0, 1])
def test_periods_and_modal_forces_of_an_irregular_frame_agree_with_opensees(seed):
    frame = random_frame(seed).frame()
    # An axial spring would part a beam's end from its node, and with it the mass.
    members = [
        replace(member, links=tuple(replace(link, stiffness=(math.inf, *link.stiffness[1:])) for link in member.links))
        for member in frame.members
    ]
    raised = [index for index, node in enumerate(frame.nodes) if node.position[2] > 0]
    weights = dict(zip(raised, np.random.default_rng(seed).uniform(2e3, 9e3, len(raised)).tolist(), strict=True))
    loads = tuple(NodeLoad(node=node, force=(0, 0, -weight)) for node, weight in weights.items())
    frame = with_case(replace(frame, members=tuple(members)), loads=loads)
    analysed = Analysed(frame, site={"seismic": SITE}, parameters=NO_TORSION)

    periods, (along_x, along_y) = opensees_spectrum_forces(frame, weights, 16)
    modes = derivation(analysed, "seismic.modes")
    assert [step_of(modes, f"T_{mode}") for mode in (1, 2, 3)] == approx(periods[:3], rel=1e-3)
    expected = np.maximum(along_x + 0.3 * along_y, 0.3 * along_x + along_y)
    for member in range(len(frame.members)):
        values = seismic_forces(analysed, member)[:, :, [0, -1]]
        found = (values.max(axis=1) - values.min(axis=1)).T / 2
        assert (np.abs(found - expected[member]) <= 0.005 * expected[member] + 1e-4 * expected.max(axis=(0, 1))).all()


def test_lateral_forces_grow_with_height_and_three_floors_take_085():
    analysed = Analysed(tower([300, 200, 100]), site=lateral(period_s=0.3))
    quake = next(case for case in analysed.cases if case.case.action is Action.SEISMIC)
    shear = 0.375 * 600 * 0.85
    assert quake.applied == approx((shear, 0, 0))
    assert [load.force[0] for load in quake.case.loads] == approx(shear * np.array([3, 4, 3]) / 10)
    assert quake.reaction_total == approx((-shear, 0, 0), abs=1e-6)


def test_the_period_estimates():
    sway = 1e3 * (3000**3 / (3 * EI) + 3000 / GA)
    for estimate, period in (
        ("displacement", 2 * math.sqrt(sway / 1000)),
        ("rayleigh", 2 * math.pi * math.sqrt(sway / 9810)),
        ("height", 0.05 * 3**0.75),
    ):
        analysed = Analysed(tower([1e3]), site=lateral(), parameters={"period_estimate": estimate})
        assert step_of(derivation(analysed, "seismic.lateral_force"), "T_1,x") == approx(period)


def test_the_lateral_force_method_keeps_to_its_conditions():
    assert "regular in height" in str(Analysed(tower([100, 100]), site=lateral(regular_in_height=False)).blockers())
    assert "method: modal" in str(Analysed(tower([100]), site=lateral(period_s=1.2)).blockers())


def test_the_imposed_load_is_shaken_with_psi_2():
    frame = tower([1000])
    frame.case("Q", Action.IMPOSED, psi=(0.7, 0.5, 0.3))
    frame.nodal("Q", (0, 0, 3000), 2000)
    assert step_of(derivation(Analysed(frame, site={"seismic": SITE}), "seismic.modes"), "W_x") == approx(1.6)


@pytest.mark.parametrize("method", ["lateral_force", "modal"])
def test_accidental_torsion_adds_a_tenth_on_two_equal_frames(method):
    frame = Builder()
    for y in (0, 4000):
        frame.bar(f"C{y}", (0, y, 0), (0, y, 3000))
        frame.support((0, y, 0))
        frame.nodal("G", (0, y, 3000), 1e4)
    frame.bar("B", (0, 0, 3000), (0, 4000, 3000), ends=(HINGE, HINGE))
    site = lateral(method=method)
    plain, shifted = (Analysed(frame, site=site, parameters=parameters) for parameters in (NO_TORSION, {}))
    base_moments = [np.abs(seismic_forces(each, 0)[M_Y]).max() for each in (plain, shifted)]
    assert base_moments[1] / base_moments[0] == approx(1.1, rel=0.01)


def test_theta_amplifies_the_forces_and_the_drift_is_checked():
    stiffness, weight = 1 / (3000**3 / (3 * E * SECTION.i_y) + 3000 / GA), 4e4
    hazard = {"ag_g": 0.05, "f0": 2.5, "tc_star_s": 0.45}
    analysed = Analysed(tower([weight]), site=lateral(period_s=0.45, q=2.5, damage_hazard=hazard))
    (storey,) = analysed.effects.combiner.earthquake.storeys
    theta = weight * 2.5 / (stiffness * 3000)
    assert 0.1 < theta < 0.2
    assert [check.demand for check in storey.checks] == approx([theta, 0.125 * weight / stiffness])
    assert storey.checks[1].resistance == approx(15)
    assert np.abs(seismic_forces(analysed, 0)[M_Y]).max() == approx(0.15 * weight * 3000 / (1 - theta))


@pytest.mark.parametrize("given", [0.3, None])
def test_theta_takes_the_ductility_of_a_short_period_under_a_given_ordinate_too(given):
    """NTC 7.3.3.3 with q = 2: μ_d = 1 + T_C/T_1."""
    stiffness, weight = 1 / (3000**3 / (3 * E * SECTION.i_y) + 3000 / GA), 5e3
    period = given or 2 * math.pi * math.sqrt(weight / stiffness / 9810)
    analysed = Analysed(tower([weight]), site=lateral(acceleration_g=0.2, q=2, period_s=given))
    (storey,) = analysed.effects.combiner.earthquake.storeys
    assert storey.theta[0] == approx(weight * (1 + 0.45 / period) / (stiffness * 3000))


def test_a_given_ordinate_is_neither_reduced_nor_limited_by_the_period():
    for period in (0.3, 1.2):
        analysed = Analysed(tower([100, 100, 100]), site=lateral(acceleration_g=0.2, q=2, period_s=period))
        assert step_of(derivation(analysed, "seismic.lateral_force"), "F_h,x") == approx(0.2 * 0.3)
        assert "method: modal" not in str(analysed.blockers())


def test_the_files_seismic_cases_act_both_ways_with_30_percent_across():
    analysed = with_seismic_cases(EX=((100, 0, 0), ZERO), EY=((0, 100, 0), ZERO))
    shears = {tuple(pair) for pair in seismic_forces(analysed, 0)[[V_Y, V_Z], :, 0].T.round(6).tolist()}
    assert shears >= {(100, 30), (-100, 30), (30, -100), (-30, -100)}
    assert max(abs(y) + abs(z) for y, z in shears) == approx(130)


def test_declared_bracing_takes_the_earthquake_only_where_the_model_relies_on_it():
    frame = tower([1000])
    frame.bar("stay", (3000, 0, 0), (0, 0, 3000), ends=(HINGE, HINGE))
    frame.support((3000, 0, 0))
    analysed = Analysed(frame, site={"seismic": SITE}, braced=True)
    assert [step.symbol for step in derivation(analysed, "seismic.modes").steps if step.symbol[0] == "W"] == ["W_x"]
    assert any("along Y on 1.0 kN" in str(note.text) for note in analysed.notes.collected())


def test_lateral_forces_in_both_directions_act_with_30_percent_across():
    analysed = Analysed(tower([1000]), site=lateral(period_s=0.3, directions=["x", "y"]), parameters=NO_TORSION)
    shears = {tuple(pair) for pair in np.abs(seismic_forces(analysed, 0)[[V_Y, V_Z], :, 0]).T.round(3).tolist()}
    assert shears >= {(375, 112.5), (112.5, 375)}


@pytest.mark.parametrize(("parameters", "share"), [({}, 0.5), ({"cracked_stiffness": 0.8}, 0.8)])
def test_concrete_sways_with_its_cracked_stiffness(parameters, share):
    """NTC 7.2.6: in bending and in shear."""
    frame = tower([1e3])
    frame.members[0] = replace(frame.members[0], material=replace(ELASTIC, kind=MaterialKind.CONCRETE))
    analysed = Analysed(frame, site=lateral(), parameters={"period_estimate": "rayleigh"} | parameters)
    sway = 1e3 * (3000**3 / (3 * EI) + 3000 / GA) / share
    period = step_of(derivation(analysed, "seismic.lateral_force"), "T_1,x")
    assert period == approx(2 * math.pi * math.sqrt(sway / 9810))


@pytest.mark.parametrize(
    ("weights", "height"), [([10, 10, 1000], 3000.0), ([1000, 1000, 1000], 1000.0)], ids=["light rails", "close rails"]
)
def test_rails_on_a_column_are_no_storeys_and_earn_no_085(weights, height):
    analysed = Analysed(tower(weights, height), site=lateral(period_s=0.3))
    assert step_of(derivation(analysed, "seismic.lateral_force"), "λ") == 1


def test_a_light_flexible_mast_does_not_lengthen_the_period_of_the_building():
    frame = tower([1e4])
    frame.bar("mast", (0, 0, 3000), (0, 0, 6000), rectangle(30, 30), ends=(RIGID, None))
    frame.point("G", 2, 3000.0, 20)
    sway = 1e4 * (3000**3 / (3 * EI) + 3000 / GA)
    period = step_of(derivation(Analysed(frame, site=lateral()), "seismic.lateral_force"), "T_1,x")
    assert period == approx(2 * math.sqrt(sway / 1000), rel=0.01)


def test_a_horizontal_imposed_load_accompanies_the_earthquake():
    frame = tower([1000])
    frame.case("Stored grain", Action.IMPOSED, psi=(1.0, 0.9, 0.8))
    frame.nodal("Stored grain", (0, 0, 3000), (500, 0, 0))
    analysed = Analysed(frame, site=lateral(period_s=0.3))
    assert np.abs(seismic_forces(analysed, 0)[V_Z]).max() == approx(0.375 * 1000 + 0.8 * 500)


def test_the_files_torsion_case_acts_in_full_with_each_direction():
    analysed = with_seismic_cases(EX=((100, 0, 0), ZERO), EY=((0, 100, 0), ZERO), twist=(ZERO, (0, 0, 5000)))
    at_foot = np.abs(seismic_forces(analysed, 0)[[V_Y, V_Z, T], :, 0]).T.round(6).tolist()
    assert [100, 30, 5000] in at_foot
    assert [30, 100, 5000] in at_foot


def test_the_files_three_components_act_together():
    """NTC 7.3.5: 1.0·E_x + 0.3·E_y + 0.3·E_z, with each leading in turn."""
    analysed = with_seismic_cases(EX=((100, 0, 0), ZERO), EY=((0, 100, 0), ZERO), EZ=((0, 0, 200), ZERO))
    at_foot = np.abs(seismic_forces(analysed, 0)[[N, V_Y, V_Z], :, 0]).T.round(6).tolist()
    assert [1060, 100, 30] in at_foot
    assert [1200, 30, 30] in at_foot


def test_a_structure_in_which_no_weight_moves_is_listed_as_not_shaken():
    frame = Builder()
    frame.uniform("G", frame.bar("B", (0, 0, 0), (4000, 0, 0)), 2)
    for x in (0, 4000):
        frame.support((x, 0, 0))
    assert any("none of their seismic weight" in text for text in unverified(Analysed(frame, site={"seismic": SITE})))


def test_a_frame_with_leaning_legs_is_told_that_its_drift_is_not_checked():
    frame = Builder()
    for x in (-1500, 1500):
        frame.bar(f"leg {x}", (x, 0, 0), (0, 0, 3000))
        frame.support((x, 0, 0))
    frame.nodal("G", (0, 0, 3000), 1e4)
    assert any("without upright columns" in text for text in unverified(Analysed(frame, site={"seismic": SITE})))
