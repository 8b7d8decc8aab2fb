"""Timber members through the whole verification, against hand calculations."""

import math

import numpy as np
import pytest

from services.model.checks import Status
from services.model.loads import Action
from services.model.sections import circle, rectangle, tee
from tests.support.frames import INF, PIN, ROLLER, FrameBuilder, check_of, member_named, simple_beam, step_of
from tests.timber.formulas import assert_steps_compute

PLAIN = {"code": "eurocode", "self_weight": False, "loads_complete": True, "parameters": {"k_h": False}}
F_M, F_T, F_C, F_V = (0.6 * strength / 1.25 for strength in (24, 19.2, 24, 3.5))  # GL24h, permanent
E, E_05 = 11500, 9600


def checked(builder, name="B", **brief):
    """Every check is also held against its own printed formulas."""
    member = member_named(builder.verify(**PLAIN | brief), name)
    assert_steps_compute(member.checks)
    return member


def ids(member):
    return {check.topic.id.removeprefix("timber.") for check in member.checks}


def of(member, name):
    return check_of(member, f"timber.{name}")


def loaded_beam(load=2.0, span=5000, section=None, material="GL24h"):
    builder = simple_beam(span, section or rectangle(120, 300), material)
    builder.uniform("G", 0, load)
    return builder


def k_c(length, radius, beta=0.1):
    relative = length / radius / math.pi * math.sqrt(24 / E_05)
    k = 0.5 * (1 + beta * (relative - 0.3) + relative**2)
    return 1 / (k + math.sqrt(k**2 - relative**2))


def test_a_plain_beam_has_only_the_checks_of_its_forces():
    assert ids(checked(loaded_beam())) == {"bending", "shear", "lateral_buckling", "deflection_inst", "deflection_fin"}


@pytest.mark.parametrize(("across", "down"), [(0.5, 2.0), (2.0, 0.5)])
def test_biaxial_bending_takes_the_worse_formula(across, down):
    member = checked(loaded_beam((0, across, -down)))
    about_y, about_z = (1.35 * q * 5000**2 / 8 / w for q, w in ((down, 120 * 300**2 / 6), (across, 300 * 120**2 / 6)))
    assert of(member, "bending").demand == pytest.approx(max(about_y + 0.7 * about_z, 0.7 * about_y + about_z))
    assert of(member, "bending").resistance == pytest.approx(F_M)
    assert of(member, "shear").demand == pytest.approx(1.5 * 1.35 * math.hypot(across, down) * 2500 / (0.67 * 36000))


def test_the_peak_between_two_stations_is_found():
    builder = loaded_beam()
    builder.point("G", 0, 730, 4000)
    reaction = 2 * 2500 + 4000 * (5000 - 730) / 5000
    peak = (reaction - 4000) / 2
    bending = of(checked(builder), "bending")
    assert bending.position == pytest.approx(peak)
    assert step_of(bending, "M_y,d") == pytest.approx(1.35 * (peak**2 + 4000 * 730) / 1e6)


def test_tension_with_bending():
    builder = loaded_beam()
    builder.nodal("G", (5000, 0, 0), (60e3, 0, 0))
    member, bending = checked(builder), 1.35 * 2 * 5000**2 / 8 / 1.8e6 / F_M
    assert of(member, "tension").utilisation == pytest.approx(1.35 * 60e3 / 36000 / F_T)
    assert of(member, "bending_tension").utilisation == pytest.approx(1.35 * 60e3 / 36000 / F_T + bending)
    assert "buckling" not in ids(member)


def test_compression_with_bending_and_both_kinds_of_buckling():
    builder = loaded_beam(section=rectangle(80, 400))
    builder.nodal("G", (5000, 0, 0), (-10e3, 0, 0))
    member = checked(builder)
    squash, bending = 1.35 * 10e3 / 32000 / F_C, 1.35 * 2 * 5000**2 / 8 / (80 * 400**2 / 6) / F_M
    k_c_y, k_c_z = (k_c(5000, size / math.sqrt(12)) for size in (400, 80))
    k_crit = 1.56 - 0.75 * math.sqrt(24 / (0.78 * 80**2 * E_05 / (400 * (0.9 * 5000 + 800))))
    assert of(member, "bending_compression").utilisation == pytest.approx(squash**2 + bending)
    assert of(member, "buckling").utilisation == pytest.approx(
        max(squash / k_c_y + bending, squash / k_c_z + 0.7 * bending), rel=5e-3
    )
    assert of(member, "lateral_buckling").utilisation == pytest.approx(
        (bending / k_crit) ** 2 + squash / k_c_z, rel=5e-3
    )


def test_a_stocky_post_does_not_buckle():
    builder = loaded_beam(span=400, section=rectangle(300, 300))
    builder.nodal("G", (400, 0, 0), (-500e3, 0, 0))
    member = checked(builder, members=[{"buckling_length_y_m": 0.4, "buckling_length_z_m": 0.4}])
    assert of(member, "buckling").utilisation == pytest.approx(of(member, "bending_compression").utilisation)
    assert of(member, "compression").utilisation == pytest.approx(1.35 * 500e3 / 90000 / F_C)


def test_paired_pieces_buckle_each_on_its_own():
    builder = loaded_beam(section=rectangle(60, 300, pieces=2))
    builder.nodal("G", (5000, 0, 0), (-1e3, 0, 0))
    member = checked(builder)
    assert step_of(of(member, "buckling"), "i_z") == pytest.approx(60 / math.sqrt(12))
    assert step_of(of(member, "lateral_buckling"), "σ_m,crit") == pytest.approx(0.78 * 60**2 * E_05 / (300 * 5100))
    assert of(member, "bending").demand == pytest.approx(1.35 * 2 * 5000**2 / 8 / 1.8e6)


def test_a_round_pole():
    member = checked(loaded_beam((0, 0.3, -0.4), section=circle(200), material="C24"), parameters={})
    assert of(member, "bending").demand == pytest.approx(1.35 * 0.5 * 5000**2 / 8 / (math.pi * 200**3 / 32))
    assert of(member, "bending").resistance == pytest.approx(0.6 * 24 / 1.3)
    assert of(member, "shear").demand == pytest.approx(4 / 3 * 1.35 * 0.5 * 2500 / (0.67 * math.pi * 100**2))
    assert "lateral_buckling" not in ids(member)


@pytest.mark.parametrize(
    ("code", "gamma_g", "gamma_m", "k_shape"), [("eurocode", 1.35, 1.25, 1.1), ("ntc2018", 1.3, 1.45, 1.3)]
)
def test_torsion_follows_the_profile(code, gamma_g, gamma_m, k_shape):
    builder = FrameBuilder()
    builder.member("B", (0, 0, 0), (1500, 0, 0), rectangle(150, 300))
    builder.support((0, 0, 0))
    builder.nodal("G", (1500, 0, 0), 5000, moment=(1e6, 0, 0))
    member = checked(builder, code=code)
    twisting = gamma_g * 1e6 * 3.9 / (300 * 150**2) / (k_shape * 0.6 * 3.5 / gamma_m)
    assert of(member, "torsion").utilisation == pytest.approx(twisting)
    if code == "eurocode":
        assert "shear_torsion" not in ids(member)
    else:
        assert of(member, "shear_torsion").utilisation == pytest.approx(twisting + of(member, "shear").utilisation ** 2)


@pytest.mark.parametrize(
    ("options", "length"),
    [
        ({}, 0.9 * 8 + 2 * 0.6),
        ({"lateral_restraint_spacing_m": 2}, 2),
        ({"lateral_restraint_spacing_m": 20}, 0.9 * 8 + 2 * 0.6),
        ({"lateral_buckling_length_m": 12, "lateral_restraint_spacing_m": 2}, 12),
    ],
)
def test_lateral_buckling_length(options, length):
    member = checked(loaded_beam(span=8000, section=rectangle(80, 600)), members=[options])
    check, relative = of(member, "lateral_buckling"), math.sqrt(24 * 600 * length * 1000 / (0.78 * 80**2 * E_05))
    k_crit = 1 / relative**2 if relative > 1.4 else min(1.56 - 0.75 * relative, 1)
    assert step_of(check, "l_ef") == pytest.approx(length)
    assert check.utilisation == pytest.approx(of(member, "bending").utilisation / k_crit)


def test_a_clamped_beam_gets_no_reduction_of_its_lateral_length():
    builder = loaded_beam(span=8000, section=rectangle(80, 600))
    builder.support((0, 0, 0))
    assert step_of(of(checked(builder), "lateral_buckling"), "l_ef") == pytest.approx(8 + 2 * 0.6)


def test_a_plank_bent_about_its_width_tips_as_it_would_upright():
    upright = checked(loaded_beam(span=8000, section=rectangle(80, 600)), members=[{"lateral_buckling_length_m": 8}])
    flat = checked(loaded_beam((0, 2, 0), 8000, rectangle(600, 80)), members=[{"lateral_buckling_length_m": 8}])
    assert of(flat, "lateral_buckling").utilisation == pytest.approx(of(upright, "lateral_buckling").utilisation)


def test_continuous_restraint_removes_tipping_but_not_column_buckling():
    builder = loaded_beam()
    builder.nodal("G", (5000, 0, 0), (-10e3, 0, 0))
    member = checked(builder, members=[{"lateral_restraint": "continuous"}])
    assert "lateral_buckling" not in ids(member)
    assert step_of(of(member, "buckling"), "l_0,z") == pytest.approx(5, rel=5e-3)


@pytest.mark.parametrize(("width", "load", "warned"), [(45, -1.6, True), (45, 1.6, False), (120, -4.3, False)])
def test_continuous_restraint_is_doubted_where_a_slender_underside_is_compressed(width, load, warned):
    """At 0.87 of its bending strength; held on its stretched edge, the 45 mm beam has k_crit of about 0.8."""
    result = loaded_beam(load, section=rectangle(width, 300)).verify(
        **PLAIN, members=[{"lateral_restraint": "continuous"}]
    )
    assert any("compresses the underside" in str(note.text) for note in result.warnings) is warned


def test_each_combination_has_its_own_k_mod():
    builder = loaded_beam(5.0)
    builder.case("W", Action.WIND)
    builder.uniform("W", 0, 0.5)
    bending = of(checked(builder, service_class=3), "bending")
    assert step_of(bending, "k_mod") == 0.5
    assert [name for _, name in bending.combination.terms] == ["G"]


@pytest.mark.parametrize(("code", "permanent_counts", "final_ratio"), [("eurocode", 1, 250), ("ntc2018", 0, 200)])
def test_deflection_limits_follow_the_profile(code, permanent_counts, final_ratio):
    builder = loaded_beam()
    builder.case("Q", Action.IMPOSED, category="A")
    builder.uniform("Q", 0, 3.0)
    member = checked(builder, code=code, service_class=2, members=[{"shear_strain": False}])
    unit = 5 * 5000**4 / (384 * E * 120 * 300**3 / 12)
    assert of(member, "deflection_inst").demand == pytest.approx(unit * (3 + 2 * permanent_counts))
    assert of(member, "deflection_fin").demand == pytest.approx(unit * (2 * 1.8 + 3 * (1 + 0.3 * 0.8)))
    assert of(member, "deflection_fin").resistance == pytest.approx(5000 / final_ratio)


@pytest.mark.parametrize("z_axis", [(0, 0, 1), (0, 0, -1)])
@pytest.mark.parametrize("camber", [5, 60])
def test_precamber_comes_off_the_final_deflection_and_too_much_of_it_fails(camber, z_axis):
    builder = FrameBuilder()
    builder.member("B", (0, 0, 0), (5000, 0, 0), rectangle(120, 300), z_axis=z_axis)
    builder.support((0, 0, 0), PIN)
    builder.support((5000, 0, 0), ROLLER)
    builder.uniform("G", 0, 3.0)
    member = checked(builder, members=[{"precamber_mm": camber, "shear_strain": False}])
    gross = 1.6 * 3 * 5 * 5000**4 / (384 * E * 120 * 300**3 / 12)
    assert (of(member, "deflection_gross").demand, of(member, "deflection_gross").resistance) == pytest.approx(
        (gross, 5000 / 150)
    )
    assert of(member, "deflection_fin").demand == pytest.approx(abs(gross - camber))
    assert member.status is (Status.PASS if camber == 5 else Status.FAIL)


@pytest.mark.parametrize("load", [1.0, -1.0])
def test_a_cantilever_is_limited_both_ways_on_twice_its_length(load):
    builder = FrameBuilder()
    builder.member("B", (0, 0, 0), (2000, 0, 0), rectangle(120, 300))
    builder.support((0, 0, 0))
    builder.uniform("G", 0, load)
    check = of(checked(builder, members=[{"shear_strain": False}]), "deflection_inst")
    assert (check.demand, check.resistance) == pytest.approx((2000**4 / (8 * E * 120 * 300**3 / 12), 4000 / 300))


def test_a_t_section_is_incomplete_and_says_why():
    member = checked(loaded_beam(section=tee(web=100, h=300, flange_width=400, flange_depth=60)))
    assert member.status is Status.INCOMPLETE
    assert "rectangular and round" in str(member.reasons[0])


FLOOR = {"spacing_m": 0.6, "width_m": 4, "deck_stiffness_kNm2_m": 10}


def test_floor_vibration():
    member = checked(loaded_beam(0.9, section=rectangle(100, 240)), members=[{"floor": FLOOR}])
    along, mass = E * 100 * 240**3 / 12 / 1e6 / 0.6, 900 / 9.81 / 0.6
    frequency = math.pi / 50 * math.sqrt(along / mass)
    modes = (((40 / frequency) ** 2 - 1) * 0.8**4 * along / 1e4) ** 0.25
    assert of(member, "vibration_frequency").resistance == pytest.approx(frequency)
    assert of(member, "vibration_frequency").status is Status.FAIL
    assert of(member, "vibration_velocity").utilisation == pytest.approx(
        4 * (0.4 + 0.6 * modes) / (mass * 20 + 200) / 100 ** (frequency / 100 - 1)
    )


def test_a_joist_vibrates_as_it_lies_however_its_axes_are_named():
    builder = FrameBuilder()
    builder.member("B", (0, 0, 0), (5000, 0, 0), rectangle(100, 240), z_axis=(0, 1, 0))
    builder.support((0, 0, 0), PIN)
    builder.support((5000, 0, 0), ROLLER)
    builder.uniform("G", 0, 0.9)
    frequency = math.pi / 50 * math.sqrt(E * 240 * 100**3 / 12 / 1e6 / (900 / 9.81))
    assert of(checked(builder, members=[{"floor": FLOOR}]), "vibration_frequency").resistance == pytest.approx(
        frequency
    )


def test_a_floor_on_a_cantilever_cannot_be_checked_for_vibration():
    builder = FrameBuilder()
    builder.member("B", (0, 0, 0), (1000, 0, 0))
    builder.support((0, 0, 0))
    builder.uniform("G", 0, 1.0)
    assert checked(builder, members=[{"floor": FLOOR}]).status is Status.INCOMPLETE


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
    assert of(member, "bending").utilisation == pytest.approx(bending.max())
    worst = max(check.utilisation for check in member.checks if check.topic.id[7:] in ("buckling", "bending_tension"))
    assert worst == pytest.approx(max(buckling.max(initial=0), pulled.max(initial=0)))
