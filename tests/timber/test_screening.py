"""Checks under the screened combinations, against the same under all combinations."""

import math

import numpy as np
import pytest

from services.analysis import deflection
from services.model.checks import Status
from services.model.loads import Action
from services.model.sections import rectangle
from tests.support.frames import INF, PIN, ROLLER, FrameBuilder, simple_beam, step_of
from tests.timber.joints import joint_check, verified
from tests.timber.members import E_05, PLAIN, E, checked, k_c, member_check, straight_line, worst_check

MEDIUM_TERM = 0.8 * 24 / 1.25  # f_m,d and f_c,0,d of GL24h


@pytest.mark.parametrize("seed", range(6))
def test_screened_combinations_find_the_worst_of_all(seed):
    """Seven independent actions on a strut, against every combination of them."""
    random, count = np.random.default_rng(seed), 7
    builder = simple_beam(4000, rectangle(100, 360))
    builder.support((0, 0, 0), (INF, INF, INF, INF, 0.0, 0.0))
    effects = random.normal(size=(count, 3)) * (6000, 0.15, 1.0)
    for number, (axial, across, down) in enumerate(effects):
        builder.case(f"Q{number}", Action.IMPOSED)
        builder.uniform(f"Q{number}", 0, (0, across, down))
        builder.nodal(f"Q{number}", (4000, 0, 0), (axial, 0, 0))
    cases = {f"Q{number}": {"category": "A", "group": f"Q{number}"} for number in range(count)}
    lengths = [{"buckling_length_y_m": 4, "buckling_length_z_m": 4}]
    member = checked(builder, load_cases=cases, members=lengths)

    present = (np.arange(2**count)[:, None] >> np.arange(count)) & 1
    factors = np.concatenate([1.5 * present * np.where(np.arange(count) == lead, 1, 0.7) for lead in range(count)])
    axial, across, down = (factors @ effects).T
    strength = 0.8 * 24 / 1.25
    y, z = np.abs(down) * 2e6 / (100 * 360**2 / 6) / strength, np.abs(across) * 2e6 / (360 * 100**2 / 6) / strength
    squash, bending = -axial / 36000 / strength, np.maximum(y + 0.7 * z, 0.7 * y + z)
    k_c_y, k_c_z = (k_c(4000, size / math.sqrt(12)) for size in (360, 100))
    buckling = np.maximum(squash / k_c_y + y + 0.7 * z, squash / k_c_z + 0.7 * y + z)[axial < 0]
    pulled = (bending + axial / 36000 / (0.8 * 19.2 / 1.25))[axial > 0]
    assert member_check(member, "bending").utilisation == pytest.approx(bending.max())
    worst = max(check.utilisation for check in member.checks if check.topic.id[7:] in ("buckling", "bending_tension"))
    assert worst == pytest.approx(max(buckling.max(initial=0), pulled.max(initial=0)))


def among_many(builder, *names):
    """Makes the named cases independent floor loads, beside so many idle ones that not all combinations are tried."""
    idle = [f"Idle {number}" for number in range(9)]
    for name in idle:
        builder.uniform(name, 0, 1e-7)
    return {name: {"action": "imposed", "category": "A", "group": name} for name in (*names, *idle)}


@pytest.mark.parametrize("cut", [False, True])
def test_one_action_compresses_the_foot_of_a_column_and_another_bends_its_head(cut):
    """Each relieves the place where the other is worst, so that no single station asks for both."""
    points = [(0, 0, height) for height in (0, 200, 2500, 4000)]
    builder = straight_line(points, rectangle(160, 160), cut=cut)
    builder.support(points[0], (INF, INF, INF, 0.0, 0.0, INF))
    builder.support(points[-1], (INF, INF, 0.0, 0.0, 0.0, 0.0))
    builder.nodal("Pushing", points[1], 75e3)
    builder.nodal("Pushing", points[-1], 0, moment=(0, -0.05e6, 0))
    builder.nodal("Bending", points[-1], -6e3, moment=(0, 5e6, 0))
    result = builder.verify(**PLAIN, load_cases=among_many(builder, "Pushing", "Bending"))
    force, moment = 1.05 * 75e3 - 1.5 * 6e3, 1.5 * 5e6 - 1.05 * 0.05e6
    stress = force / 160**2 / k_c(4000, 160 / math.sqrt(12)) + moment / (160**3 / 6)
    assert worst_check(result, "buckling").utilisation == pytest.approx(stress / MEDIUM_TERM, rel=1e-3)
    assert result.status is Status.FAIL


@pytest.mark.parametrize("flat", [False, True])
def test_the_lesser_moment_of_a_long_free_stretch_tips_the_beam(flat):
    """The beam is held sideways 1 m from its start. Each action is in balance, and bends only its own stretch."""
    builder = FrameBuilder()
    section, z_axis = (rectangle(400, 60), (0, 1, 0)) if flat else (rectangle(60, 400), (0, 0, 1))
    builder.member("B", (0, 0, 0), (8000, 0, 0), section, through=[(1000, 0, 0)], z_axis=z_axis)
    builder.support((0, 0, 0), PIN)
    builder.support((1000, 0, 0), (0.0, INF, 0.0, 0.0, 0.0, 0.0))
    builder.support((8000, 0, 0), ROLLER)
    for name, middle, arm, moment in (("Down", 500, 400, 8e6), ("Up", 500, 400, -8e6), ("Far", 5000, 2000, 7e6)):
        for offset, share in ((-arm, -1), (0, 2), (arm, -1)):
            builder.point(name, 0, middle + offset, share * moment / arm)
    member = checked(builder, load_cases=among_many(builder, "Down", "Up", "Far"))
    check = member_check(member, "lateral_buckling")
    k_crit = 0.78 * 60**2 * E_05 / (400 * 1000 * step_of(check, "l_ef")) / 24
    assert step_of(check, "l_ef") > 7
    assert check.utilisation == pytest.approx(1.5 * 7e6 / (60 * 400**2 / 6) / (k_crit * MEDIUM_TERM), rel=1e-3)


def test_a_joint_near_its_limit_is_tried_in_more_directions():
    """The strongest of three winds pulls between two of the directions that are screened at first."""
    one_nail = 0.9 / 1.3 * 1.15 * math.sqrt(2 * 0.3 * 600 * 4**2.6 * 0.082 * 385 * 4**-0.3 * 4)  # mode b of (8.9)
    builder = simple_beam(3000, rectangle(120, 200))
    for name, degrees, share in (("W1", 0, 0.995), ("W2", 11.25, 1.005), ("W3", 22.5, 0.995)):
        force, angle = share * 10 * one_nail / 1.5, math.radians(degrees)
        builder.case(name, Action.WIND)
        builder.nodal(name, (3000, 0, 0), (force * math.cos(angle), 0, 0))
        builder.nodal(name, (0, 0, 0), force * math.sin(angle))
    nails = {"kind": "nail", "diameter_mm": 4, "length_mm": 60, "f_u_MPa": 600, "count": 10, "rope_effect": False}
    joint = {"fasteners": nails | {"plate": {"thickness_mm": 2}}}
    result = verified(builder, joint, {"at": "start"}, load_cases=among_many(builder))
    assert joint_check(result, "nails").utilisation == pytest.approx(1.005)


def test_the_variable_deflection_of_a_cantilever_is_sought_at_its_tip(monkeypatch):
    """Its weight outdoes the lifting loads, so that the whole deflection is highest at the root."""
    monkeypatch.setattr(deflection, "_FEW_ROWS", 0)  # as in a large model
    builder = FrameBuilder()
    builder.member("B", (0, 0, 0), (2000, 0, 0), rectangle(120, 300))
    builder.support((0, 0, 0))
    for name, load in (("G", 6.0), ("Lift 1", -1.0), ("Lift 2", -3.0), ("Press", 0.5)):
        builder.uniform(name, 0, load)
    cases = among_many(builder, "Lift 1", "Lift 2", "Press")
    member = checked(builder, code="ntc2018", load_cases=cases, members=[{"shear_strain": False}])
    tip = (3.0 + 0.7 * 1.0) * 2000**4 / (8 * E * 120 * 300**3 / 12)
    assert member_check(member, "deflection_inst").demand == pytest.approx(tip)


def test_a_deflection_near_its_limit_is_tried_in_more_directions():
    """The strongest of three winds blows between two of the directions that are screened at first."""
    builder = simple_beam(4000, rectangle(160, 160))
    at_limit = 4000 / 300 * 384 * E * 160**4 / 12 / (5 * 4000**4)
    for name, degrees, share in (("W1", 0, 0.98), ("W2", 22.5, 1.02), ("W3", 45, 0.98)):
        builder.case(name, Action.WIND)
        angle = math.radians(degrees)
        builder.uniform(name, 0, share * at_limit * np.array([0, math.cos(angle), -math.sin(angle)]))
    member = checked(builder, load_cases=among_many(builder), members=[{"shear_strain": False}])
    assert member_check(member, "deflection_inst").utilisation == pytest.approx(1.02, rel=1e-4)
