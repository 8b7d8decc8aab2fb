"""Worked example: mezzanine. A glulam floor on two portals with dowelled knees, from its IFC file and brief."""

import math

import numpy as np
import pytest

from services.analysis.forces import M_Y, V_Z, N
from services.brief.fasteners import Fasteners
from services.codes.timber_grades import TIMBER_GRADES
from services.model.checks import Status
from services.model.worksheet import Worksheet
from services.timber import johansen
from services.timber.fasteners import embedment_strength
from services.timber.groups import effective_in_row
from tests.support.formulas import assert_steps_compute
from tests.support.frames import check_of, member_named, step_of
from tests.support.worked import WorkedExample
from tests.timber.examples import (
    analysed,
    derivation_of,
    joint_named,
    row_of,
    run,
    steps_agree,
    utilisation_agrees,
)

MEZZANINE = WorkedExample("timber-mezzanine")
agrees = MEZZANINE.agrees
BEAMS, KNEE = {"name": "Beam*"}, "Knee: Beam A – Column A1"
END_OF_PLATEAU = 0.537  # s
K_SER, K_DEF = 827.8, 0.6  # kNm/rad of a knee


def static(brief):
    return {key: value for key, value in brief.items() if key != "site"}


def permanent_only(brief):
    imposed = [load for load in brief.get("line_loads", []) if load["action"] == "imposed"]
    line_loads = [load for load in brief.get("line_loads", []) if load not in imposed]
    return static(brief) | {"area_loads": [], "line_loads": line_loads, "loads_complete": True}


def smeared():
    """The exact frame of the example has the floor as a uniform load on each beam."""
    brief = MEZZANINE.brief()
    brief["surfaces"] = [{"select": {"name": "Deck"}, "ignore": True}]
    brief["members"].append({"select": {"name": "Joist*"}, "self_weight": False})
    loads = [
        {"select": BEAMS, "action": "permanent", "kN_m": 2 * (0.225 + 0.1152 / 0.5)},
        {"select": BEAMS, "action": "imposed", "category": "B1", "kN_m": 4.0},
    ]
    return brief | {"area_loads": [], "line_loads": loads}


def mild_gravity():
    """With gravity made as mild as a brief allows, every member check shows its seismic case."""
    brief = smeared()
    brief["parameters"] |= {"gamma_g1": 0.5, "gamma_g1_favourable": 0.5, "gamma_q": 0.5, "k_mod_medium": 1.2}
    return brief


def with_knees(brief, **joint):
    """A plain spring, hinge or rigid joint in place of the dowels."""
    return brief | {"connections": [], "connection_types": {}, "joints": [{"select": BEAMS, "at": "ends", **joint}]}


def shaken(brief, **changes):
    seismic = {key: value for key, value in (brief["site"]["seismic"] | changes).items() if value is not None}
    return brief | {"site": {"seismic": seismic}}


def beam_check(result, name):
    return check_of(member_named(result, "Beam A"), f"timber.{name}")


def knee_check(result, name="dowels"):
    return check_of(joint_named(result, KNEE), f"connection.{name}")


def beam_end_forces(result, factors):
    """At the start of beam A, in N and Nmm, with the mean stiffness."""
    row = row_of(result.frame, "Beam A")
    cases = (case for case in result.load_cases if case.case.action.value in factors)
    return sum(factors[case.case.action.value] * case.end_forces[row, 0] for case in cases)


def beam_moments(result):
    """The greatest hogging and sagging ultimate moments, in kNm."""
    envelope = member_named(result, "Beam A").envelope
    return -envelope.least[:, M_Y].min() / 1e6, envelope.greatest[:, M_Y].max() / 1e6


@pytest.fixture(scope="module")
def reference():
    return run(MEZZANINE, MEZZANINE.brief())


@pytest.fixture(scope="module")
def gravity():
    return run(MEZZANINE, static(smeared()))


@pytest.fixture(scope="module")
def earthquake():
    return run(MEZZANINE, smeared())


@pytest.fixture(scope="module")
def earthquake_governing():
    return run(MEZZANINE, mild_gravity())


@pytest.fixture(scope="module")
def complete():
    return run(MEZZANINE, MEZZANINE.brief("brief"))


def test_both_briefs_pass(reference, complete):
    assert reference.status is complete.status is Status.PASS
    assert len(complete.members) == 14
    assert len(complete.connections) == 4 + 16


def test_every_printed_formula_gives_its_printed_value(reference, complete):
    owners = (*complete.members, *complete.connections, *reference.connections)
    assert_steps_compute(check for owner in owners for check in owner.checks if "seismic" not in check.topic.id)


def test_loads(reference):
    names = [member.name for member in reference.frame.members]
    weight, imposed = (case.end_forces[:, 0] for case in reference.load_cases[:2])
    for subject, name, g, q in (("Joist", "Joist 3", "0.2277", "1.000"), ("Portal beam", "Beam A", "1.235", "4.000")):
        on_member = [2 * forces[names.index(name), V_Z] / 4000 for forces in (weight, imposed)]
        agrees(f"{subject}: permanent load, from its reaction", on_member[0], g, "kN/m")
        agrees(f"{subject}: imposed load, from its reaction", on_member[1], q, "kN/m")


@pytest.mark.parametrize(
    ("name", "combination", "factors", "published"),
    [
        ("Joist 3", "quasi-permanent", (1, 0.3), "0.5277"),
        ("Joist 3", "remainder", (0, 0.7), "0.700"),
        ("Joist 3", "characteristic", (1, 1), "1.228"),
        ("Beam A", "characteristic", (1, 1), "5.235"),
        ("Beam A", "seismic", (1, 0.3), "2.435"),
    ],
)
def test_service_loads(reference, name, combination, factors, published):
    reactions = [case.end_forces[row_of(reference.frame, name), 0, V_Z] for case in reference.load_cases[:2]]
    agrees(f"{name}: {combination} load", 2 * np.dot(factors, reactions) / 4000, published, "kN/m")


@pytest.mark.parametrize(
    ("loads", "bending", "shear"),
    [
        ("all loads", ("3.638", "5.328", "13.24", "0.40"), ("3.638", "0.2131", "1.490", "0.14")),
        ("permanent loads", ("0.6376", "0.9339", "9.931", "0.09"), ("0.6376", "0.03736", "1.117", "0.03")),
    ],
)
def test_joist_strength(reference, loads, bending, shear):
    result = reference if loads == "all loads" else run(MEZZANINE, permanent_only(MEZZANINE.brief()))
    for name, symbols, published in (
        ("bending", ("M_y,d", "σ_m,y,d", "f_m,y,d"), bending),
        ("shear", ("V_d", "τ_d", "f_v,d"), shear),
    ):
        check = check_of(member_named(result, "Joist 3"), f"timber.{name}")
        steps_agree(MEZZANINE, f"Joist, {loads}", check, dict(zip(symbols, published, strict=False)))
        utilisation_agrees(MEZZANINE, f"Joist in {name}, {loads}", check, published[-1])
    design_load = {"all loads": "1.819", "permanent loads": "0.3188"}[loads]
    agrees(f"Joist, {loads}: q_d", step_of(check, "V_d") / 2, design_load, "kN/m")


def test_joist_deflection(reference):
    brief = static(MEZZANINE.brief())
    brief["members"].append({"shear_strain": False})
    joist, slender = member_named(reference, "Joist 3"), member_named(run(MEZZANINE, brief), "Joist 3")
    for name, limit, bending, shear, total in (
        ("inst", "8.000", "6.460", "0.1599", "6.620"),
        ("fin", "11.43", "8.126", "0.2011", "8.327"),
    ):
        check, by_bending = (check_of(member, f"timber.deflection_{name}") for member in (joist, slender))
        steps_agree(MEZZANINE, f"Joist, w_{name}", check, {f"w_{name}": total, "w_lim": limit})
        agrees(f"Joist: w_{name} from bending", by_bending.demand, bending, "mm")
        agrees(f"Joist: w_{name} from shear", check.demand - by_bending.demand, shear, "mm")


def test_the_slip_of_the_dowels_goes_into_the_frame(reference):
    steps_agree(MEZZANINE, "Knee", knee_check(reference), {"K_ser": "4491", "K_φ,ser": "827.8"})
    knees = [link for link in member_named(reference, "Beam A").member.links if link.slips]
    assert [link.stiffness[4] / 1e6 for link in knees] == pytest.approx([K_SER] * 2, rel=1e-3)


@pytest.mark.parametrize(
    ("state", "young", "shear", "spring"),
    [
        ("service", "11600", "720", "827.8"),
        ("seismic", "11600", "720", "551.8"),
        ("ultimate", "9831", "610.2", "405.8"),
        ("final", "7250", "450", "376.3"),
    ],
)
def test_stiffness_in_each_limit_state(state, young, shear, spring):
    """As the frame responds: the knee's spring is its moment over the angle that opens between beam and column."""
    context = analysed(MEZZANINE, smeared())
    effects, row = context.effects, row_of(context.frame, "Beam A")
    solution, section = getattr(effects.combiner.solutions, state), context.frame.members[row].section
    agrees(f"Portal, {state}: E", 1 / (solution.flexibility[row, M_Y] * section.i_y), young, "MPa")
    agrees(f"Portal, {state}: G", 1 / (solution.flexibility[row, V_Z] * section.shear_area_z), shear, "MPa")
    mesh, link = effects.mesh, effects.mesh.first_link[row]
    in_beam = (mesh.point_motion @ solution.unknowns)[6 * mesh.link_point[link] + M_Y]
    at_node = (mesh.node_motion @ solution.unknowns)[6 * mesh.link_node[link] + M_Y]
    stiffness = solution.link_forces[link, M_Y, 0] / (at_node[0] - in_beam[0])
    agrees(f"Knee, {state}: K_φ", stiffness / 1e6, spring, "kNm/rad")
    if state == "seismic":
        agrees("Knee: K_u of a dowel in one plane", stiffness / (20 * 96**2), "2994", "N/mm")


def test_exact_frame_under_ultimate_gravity(gravity):
    knee, middle = beam_moments(gravity)
    agrees("Portal, ULS: knee moment", knee, "0.8968", "kNm")
    agrees("Portal, ULS: mid-span moment", middle, "14.56", "kNm")
    thrust = step_of(check_of(member_named(gravity, "Column A1"), "timber.shear"), "V_d")
    agrees("Portal, ULS: base thrust", thrust, "0.2989", "kN")
    steps_agree(MEZZANINE, "Portal beam", beam_check(gravity, "bending"), {"σ_m,y,d": "3.369"})
    steps_agree(MEZZANINE, "Portal beam", beam_check(gravity, "shear"), {"V_d": "15.46", "τ_d": "0.3220"})
    agrees("Portal, ULS: q_d", step_of(beam_check(gravity, "shear"), "V_d") / 2, "7.729", "kN/m")
    utilisation_agrees(MEZZANINE, "Portal beam in bending", beam_check(gravity, "bending"), "0.25")
    utilisation_agrees(MEZZANINE, "Portal beam in shear", beam_check(gravity, "shear"), "0.22")


def test_exact_frame_under_its_eight_joists():
    knee, middle = beam_moments(run(MEZZANINE, static(MEZZANINE.brief())))
    agrees("Portal, ULS, joists as point loads: knee moment", knee, "0.9034", "kNm")
    agrees("Portal, ULS, joists as point loads: mid-span moment", middle, "14.55", "kNm")


def test_exact_frame_with_rigid_and_with_pinned_knees():
    knee, middle = beam_moments(run(MEZZANINE, with_knees(static(smeared()), type="rigid")))
    agrees("Portal, ULS, rigid knees: knee moment", knee, "4.976", "kNm")
    agrees("Portal, ULS, rigid knees: mid-span moment", middle, "10.48", "kNm")
    pinned = run(MEZZANINE, with_knees(static(smeared()), type="pinned") | {"braced": True})
    agrees("Portal, ULS, pinned knees: mid-span moment", beam_moments(pinned)[1], "15.46", "kNm")


@pytest.mark.parametrize(
    ("state", "spring", "imposed", "knee", "middle"),
    [
        ("instantaneous", K_SER, 1.0, "0.9282", "9.541"),
        # Moments depend only on the ratio of joint to timber stiffness, and the joint creeps twice as much.
        ("final", K_SER * (1 + K_DEF) / (1 + 2 * K_DEF), 1.0, "0.7299", "9.740"),
        ("gravity in the earthquake", K_SER * 2 / 3, 0.3, "0.3169", "4.553"),
    ],
)
def test_exact_frame_with_the_knee_as_a_spring_in_the_brief(state, spring, imposed, knee, middle):
    result = run(MEZZANINE, with_knees(static(smeared()), type="spring", springs={"ry_kNm_rad": spring}))
    start = beam_end_forces(result, {"permanent": 1.0, "imposed": imposed})
    agrees(f"Portal, {state}: knee moment", -start[M_Y] / 1e6, knee, "kNm")
    agrees(f"Portal, {state}: mid-span moment", (start[M_Y] + start[V_Z] * 1000) / 1e6, middle, "kNm")


def test_portal_deflection(gravity):
    agrees("Portal: w_inst", beam_check(gravity, "deflection_inst").demand, "1.971", "mm")
    agrees("Portal: w_fin, whole load crept", beam_check(gravity, "deflection_fin").demand, "3.224", "mm")
    brief = static(smeared())
    brief["members"].append({"parameters": {"creep_loads": "quasi_permanent"}})
    final = beam_check(run(MEZZANINE, brief), "deflection_fin")
    agrees("Portal: w_fin, quasi-permanent load crept", final.demand, "2.554", "mm")


def test_the_parts_of_the_portal_s_deflection():
    brief = with_knees(static(smeared()), type="pinned") | {"braced": True}
    whole, slender = (
        run(MEZZANINE, brief),
        run(MEZZANINE, brief | {"members": [*brief["members"], {"shear_strain": False}]}),
    )
    for name, bending, shear in (("inst", "1.934", "0.2424"), ("fin", "3.095", "0.3878")):
        total, by_bending = (beam_check(result, f"deflection_{name}").demand for result in (whole, slender))
        agrees(f"Portal: w_{name} from bending, without end moments", by_bending, bending, "mm")
        agrees(f"Portal: w_{name} from shear", total - by_bending, shear, "mm")


def test_knee_under_gravity(gravity):
    check = knee_check(gravity)
    published = {"M_y,Rk": "69071", "f_h,1,k": "27.42", "f_h,2,k": "17.92", "β": "0.6536", "F_g": "32.905"}
    published |= {"F_h": "10.753", "F_j": "11.267", "F_v,Rk": "6.894", "n_ef,1,2": "1.470", "k_n,1": "0.7348"}
    steps_agree(MEZZANINE, "Knee, ULS", check, published | {"F_v,ef,Rd": "2.701", "F_V": "0.7729", "F_N": "0.015"})
    without_thrust = step_of(check, "F_M") + step_of(check, "F_V")
    agrees("Knee, ULS: force on a dowel from M and V", without_thrust, "1.240", "kN")
    agrees("Knee, ULS: utilisation from M and V", without_thrust / check.resistance, "0.46")


def test_knee_under_permanent_loads():
    result = run(MEZZANINE, permanent_only(smeared()))
    check = knee_check(result)
    force = step_of(check, "F_M") + step_of(check, "F_V")
    agrees("Knee, permanent loads: force on a dowel", force, "0.2636", "kN", rel=0.02)
    agrees("Knee, permanent loads: resistance of a dowel", check.resistance, "2.026", "kN")
    utilisation_agrees(MEZZANINE, "Knee, permanent loads", check, "0.13")
    utilisation_agrees(MEZZANINE, "Portal beam in bending, permanent loads", beam_check(result, "bending"), "0.08")


def test_dowel_modes_with_the_force_along_the_column():
    dowel = Fasteners(kind="dowel", diameter_mm=12, f_u_MPa=360, grid={"rows": [1]})
    sheet, grade = Worksheet(), TIMBER_GRADES["GL24h EN1194"]
    sides, middle = (embedment_strength(sheet, 1, "dowel", dowel, grade, angle) for angle in (math.pi / 2, 0.0))
    johansen.timber_double_shear(
        sheet, johansen.Pin(12, 69071), johansen.Embedment(sides, 100), johansen.Embedment(middle, 100)
    )
    found = {step.symbol: step.value for step in sheet.steps()}
    for mode, published in (("g", "21.507"), ("h", "16.452"), ("j", "8.792"), ("k", "6.894")):
        agrees(f"Knee, force along the column: mode {mode}", found[f"F_{mode}"], published, "kN")
    agrees("Knee: n_ef of two dowels 60 mm apart", effective_in_row("dowel", n=2, a_1=60, d=12), "1.470")


def test_seismic_force(reference):
    steps_agree(
        MEZZANINE, "Earthquake", derivation_of(reference, "seismic.lateral_force"), {"W_x": "20.45", "F_h,x": "5.671"}
    )
    shear = step_of(check_of(member_named(reference, "Column A1"), "timber.shear"), "V_d")
    agrees("Earthquake: column shear, with the thrust of gravity", shear, 20 * 0.08329, "kN")


def test_the_weights_and_forces_of_the_earthquake(reference):
    cases = {case.case.name: case for case in reference.load_cases}
    column, frame = row_of(reference.frame, "Column A1"), reference.frame
    weight = np.ptp(cases["Self weight"].end_forces[column, :, N]) / 1e3
    imposed = -cases["Imposed B1"].applied[2] / 1e3
    agrees("Earthquake: weight of a column", weight, "0.486", "kN")
    shaken_weight = step_of(derivation_of(reference, "seismic.lateral_force"), "W_x")
    agrees("Earthquake: W_G", shaken_weight - 0.3 * imposed, "10.85", "kN")

    def with_torsion(name, force):
        ends = (cases[case].end_forces[row_of(frame, name), 0] for case in ("Earthquake X", "Accidental torsion X"))
        return sum(abs(each[force]) for each in ends)

    agrees("Earthquake: force on one portal", sum(with_torsion(f"Column A{n}", V_Z) for n in "12") / 1e3, "3.119", "kN")
    agrees("Earthquake: column shear from F", with_torsion("Column A1", V_Z) / 1e3, "1.559", "kN")
    agrees("Earthquake: M_E", with_torsion("Beam A", M_Y) / 1e6, "4.678", "kNm")
    hogging = abs(step_of(knee_check(reference), "M_d"))
    agrees("Earthquake: moment at one knee", hogging, "4.997", "kNm")
    agrees("Earthquake: moment at the other", hogging - 2 * with_torsion("Beam A", M_Y) / 1e6, "-4.359", "kNm")


def test_exact_frame_in_the_earthquake(earthquake, earthquake_governing):
    knee = knee_check(earthquake)
    published = {"M_d": "4.995", "F_z,d": "7.209", "F_M": "2.603", "F_V": "0.3604", "F_v,Ed": "3.045"}
    steps_agree(MEZZANINE, "Knee, earthquake", knee, published | {"F_v,ef,Rd": "3.377"})
    bending, shear = (beam_check(earthquake_governing, name) for name in ("bending", "shear"))
    steps_agree(MEZZANINE, "Beam, earthquake", bending, {"M_y,d": "5.676", "σ_m,y,d": "1.313", "f_m,y,d": "16.55"})
    steps_agree(MEZZANINE, "Beam, earthquake", shear, {"V_d": "7.209", "τ_d": "0.1502", "f_v,d": "1.862"})
    agrees(
        "Beam, earthquake: peak moment from a knee", min(bending.position, 4000 - bending.position) / 1e3, "1.04", "m"
    )
    storey = check_of(member_named(earthquake, "Column A1"), "seismic.second_order")
    agrees("Earthquake: elastic sway, with torsion", 1.1 * step_of(storey, "d_e"), "29.99", "mm")
    agrees("Earthquake: design sway, with torsion", 1.1 * step_of(storey, "d_r"), "75", "mm")
    agrees("Earthquake: stiffness of one portal", 500 * step_of(storey, "V") / step_of(storey, "d_e"), "104.0", "N/mm")
    agrees("Earthquake: θ", step_of(storey, "θ"), "0.082")


def test_exact_frame_on_the_plateau():
    result = run(MEZZANINE, shaken(mild_gravity(), acceleration_g=None, period_s=END_OF_PLATEAU))
    steps_agree(
        MEZZANINE, "Plateau", derivation_of(result, "seismic.lateral_force"), {"S_d,x": "0.2631", "F_h,x": "5.380"}
    )
    steps_agree(MEZZANINE, "Knee, plateau", knee_check(result), {"M_d": "4.756", "F_z,d": "7.089", "F_v,Ed": "2.911"})
    utilisation_agrees(MEZZANINE, "Knee, plateau", knee_check(result), "0.86")
    storey = check_of(member_named(result, "Column A1"), "seismic.second_order")
    agrees("Plateau: force on one portal", 0.55 * step_of(storey, "V"), "2.959", "kN")
    agrees("Plateau: elastic sway, with torsion", 1.1 * step_of(storey, "d_e"), "28.45", "mm")
    agrees("Plateau: sagging moment", step_of(beam_check(result, "bending"), "M_y,d"), "5.564", "kNm")


@pytest.mark.parametrize(("name", "spring", "period"), [("K_u", None, "0.6290"), ("K_ser", K_SER, "0.5327")])
def test_period_of_sway(name, spring, period):
    brief = shaken(smeared(), acceleration_g=None)
    brief["parameters"]["period_estimate"] = "rayleigh"
    result = run(MEZZANINE, with_knees(brief, type="spring", springs={"ry_kNm_rad": spring}) if spring else brief)
    steps_agree(MEZZANINE, f"Sway with {name}", derivation_of(result, "seismic.lateral_force"), {"T_1,x": period})
    if spring:
        storey = check_of(member_named(result, "Column A1"), "seismic.second_order")
        agrees("Sway with K_ser: one portal", 500 * step_of(storey, "V") / step_of(storey, "d_e"), "145.0", "N/mm")


def test_the_knee_governs_in_the_earthquake(reference):
    knee = joint_named(reference, KNEE)
    assert knee.governing is knee_check(reference)
    assert str(knee.governing.combination).startswith("Seismic")
    utilisation_agrees(MEZZANINE, "Knee, earthquake", knee.governing, "0.90")
    utilisation_agrees(MEZZANINE, "Knee: splitting of the column", knee_check(reference, "splitting"), "0.52")
    steps_agree(MEZZANINE, "Knee", knee_check(reference, "splitting"), {"h_e": "276", "F_90,Rk": "48.1", "V_M": "16.6"})


def test_the_knee_fails_with_a_behaviour_factor_of_one_and_a_half():
    result = run(MEZZANINE, shaken(MEZZANINE.brief(), q=1.5, acceleration_g=None, period_s=END_OF_PLATEAU))
    # The example prints 1.36. Its own figures give it to one more digit, for a force F on one portal.
    force = 3119 * 2.372 / 1.5
    on_dowel = (319.1e3 + force * 1500) / (20 * 96) + (2.435 * 2000 + force * 3 / 4 + force / 2 + 319.1 / 3) / 20
    utilisation_agrees(MEZZANINE, "Knee, q = 1.5", knee_check(result), f"{on_dowel / 3377:.3f}")
    assert result.status is member_named(result, "Column A1").status is Status.FAIL
    assert member_named(result, "Joist 1").status is Status.PASS


@pytest.mark.parametrize(
    ("case", "fasteners", "parameters", "published"),
    [
        ("forces as vectors", {"force_sum": "vector"}, {}, "0.88"),
        ("k_mod = 1.1", {}, {"k_mod_instantaneous": 1.1}, "0.82"),
        ("dissipative", {"ductility_class": "low"}, {"k_mod_instantaneous": 1.1, "gamma_m_dissipative": 1.0}, "0.68"),
    ],
)
def test_other_readings_of_the_knee(case, fasteners, parameters, published):
    brief = MEZZANINE.brief()
    brief["connection_types"]["Knee"]["fasteners"] |= fasteners
    brief["connection_types"]["Knee"]["parameters"] = parameters
    check = knee_check(run(MEZZANINE, brief))
    utilisation_agrees(MEZZANINE, f"Knee, earthquake, {case}", check, published)
    if case == "forces as vectors":
        agrees("Knee, earthquake: force on a dowel as a vector", check.demand, "2.973", "kN")


def test_the_knee_is_slender_enough_for_the_low_ductility_class_only():
    brief = MEZZANINE.brief()
    brief["connection_types"]["Knee"]["fasteners"]["ductility_class"] = "high"
    assert knee_check(run(MEZZANINE, brief), "ductility").utilisation == pytest.approx(10 * 12 / 100)


def test_the_spacing_on_the_circle_is_a_warning(reference):
    [warning] = [note.text for note in reference.warnings if "circle" in str(note.text)]
    assert "59 mm" in str(warning)
    assert "72 mm" in str(warning)
    agrees("Knee: spacing of the dowels", knee_check(reference, "spacing").resistance, "59.33", "mm")
    steps_agree(MEZZANINE, "Knee", knee_check(reference, "end_distance"), {"a_3": "84", "a_3,t": "84"})
    assert knee_check(reference, "edge_distance").resistance == 84


def test_checks_that_the_example_omits():
    brief = MEZZANINE.brief()
    brief["parameters"] |= {"k_cr": 0.67, "k_h": True}
    floor = {"spacing_m": 0.5, "width_m": 4, "deck_stiffness_kNm2_m": 32}
    brief["members"] += [
        {"select": BEAMS, "lateral_buckling_length_m": 0.9 * 4 + 2 * 0.36, "lateral_restraint": "structure"},
        {"select": {"name": "Column*"}, "buckling_length_y_m": 15.6},
        {"select": {"name": "Joist 3"}, "floor": floor},
        {"select": {"name": "Joist 4"}, "floor": floor | {"mass": "quasi_permanent"}},
    ]
    result = run(MEZZANINE, brief)
    joist, column = member_named(result, "Joist 3"), member_named(result, "Column A1")
    utilisation_agrees(MEZZANINE, "Joist in shear, k_cr = 0.67", check_of(joist, "timber.shear"), "0.21")
    utilisation_agrees(MEZZANINE, "Beam in shear, k_cr = 0.67", beam_check(result, "shear"), "0.32")
    utilisation_agrees(MEZZANINE, "Shear in the dowel circle, k_cr = 0.67", knee_check(result, "zone_shear"), "0.55")
    steps_agree(MEZZANINE, "Joist", check_of(joist, "timber.bending"), {"k_h,y": "1.10"})
    steps_agree(MEZZANINE, "Beam", beam_check(result, "lateral_buckling"), {"k_h,y": "1.052", "λ_rel,m": "0.71"})
    steps_agree(MEZZANINE, "Beam", beam_check(result, "lateral_buckling"), {"k_crit": "1.000"})
    steps_agree(MEZZANINE, "Column", check_of(column, "timber.buckling"), {"k_c,y": "0.165", "k_c,z": "0.333"})
    steps_agree(MEZZANINE, "Column", check_of(column, "timber.compression"), {"N_c,d": "16.1"})
    steps_agree(MEZZANINE, "Floor", check_of(joist, "timber.vibration_frequency"), {"f_1": "16.2"})
    steps_agree(MEZZANINE, "Floor", check_of(joist, "timber.vibration_stiffness"), {"w_1": "2.1"})
    loaded = check_of(member_named(result, "Joist 4"), "timber.vibration_frequency")
    steps_agree(MEZZANINE, "Floor with 0.3·q_k", loaded, {"f_1": "10.7"})


@pytest.mark.parametrize(
    ("case", "brief", "force", "published"),
    [("ULS", smeared, "16.1", "0.24"), ("earthquake", mild_gravity, "7.7", "0.22")],
)
def test_the_column_under_its_greatest_force_and_moment(case, brief, force, published):
    """The force is that at the foot, and the moment that at the knee."""
    brief = brief()
    brief["members"].append({"select": {"name": "Column*"}, "buckling_length_y_m": 15.6})
    buckling = check_of(member_named(run(MEZZANINE, brief), "Column A1"), "timber.buckling")
    steps_agree(MEZZANINE, f"Column buckling, {case}", buckling, {"N_c,d": force})
    utilisation_agrees(MEZZANINE, f"Column buckling, {case}", buckling, published)


def test_splitting_of_the_beam_under_gravity(gravity):
    utilisation_agrees(MEZZANINE, "Knee: splitting of the beam, ULS", knee_check(gravity, "splitting"), "0.30")


def test_the_point_load_gives_a_joist_the_moment_of_the_floor_load():
    brief = static(MEZZANINE.brief())
    brief["area_loads"][0] |= {"kN_m2": 0.01, "point_kN": 2}
    bending = check_of(member_named(run(MEZZANINE, brief), "Joist 3"), "timber.bending")
    steps_agree(MEZZANINE, "Joist under Q_k", bending, {"M_y,d": "3.64"})


def test_the_column_sways_over_five_times_its_height(reference):
    length = step_of(check_of(member_named(reference, "Column A1"), "timber.buckling"), "l_0,y")
    spring = 1 / (1 / 551.8e6 + 4000 / (6 * 9400 * 777.6e6))
    # A pinned column under a rotational spring buckles where μ·tan μ = K·H/EI.
    mu = np.linspace(0.3, 1.2, 100_001)
    exact = np.pi / mu[np.abs(mu * np.tan(mu) - spring * 3000 / (9400 * 388.8e6)).argmin()] * 3
    # That is for a load at the head. The length refers to the force at the foot, which holds the column's weight too.
    assert length == pytest.approx(exact * math.sqrt((16.14 + 15.46) / 2 / 16.14), rel=0.005)
