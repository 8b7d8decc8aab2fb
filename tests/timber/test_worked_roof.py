"""Worked example: roof. Rafters, ridge beam, truss, strap bracing and uplift screws, from its IFC file and brief."""

import math

import numpy as np
import pytest

from services.analysis.forces import M_Y, V_Z, N
from services.brief.fasteners import Fasteners
from services.codes.timber_grades import TIMBER_GRADES
from services.model.checks import Status
from services.model.sections import rectangle
from services.model.worksheet import Worksheet
from services.timber import brittle, johansen, spacing
from tests.support.formulas import assert_steps_compute
from tests.support.frames import INF, FrameBuilder, check_of, member_named, step_of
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

ROOF = WorkedExample("timber-roof")
agrees = ROOF.agrees
GRADE = TIMBER_GRADES["GL24h EN1194"]
COS = math.cos(math.radians(21))
WALL_SEAT, RIDGE_SEAT, DOVETAIL = "Rafter seat: Rafter 1 (1)", "Rafter seat: Rafter 1 (2)", "Dovetail: Rafter 2"
PAD, APEX, HEEL = "Pad: Strut 1", "Apex: Strut 1", "Heel: Tie – Strut 1"
ANCHOR = "Strap anchor: Strap 1a – Bay rafter 1"
SMALL_HEAD, LARGE_HEAD = (f"Screw with {size} mm head: Canopy rafter" for size in (15, 20))


def of_member(result, name, check):
    return check_of(member_named(result, name), f"timber.{check}")


def of_joint(result, name, check):
    return check_of(joint_named(result, name), check if "." in check else f"connection.{check}")


def with_member_rule(rule, **parameters):
    brief = ROOF.brief()
    brief["members"].append(rule)
    brief["parameters"] |= parameters
    return run(ROOF, brief)


@pytest.fixture(scope="module")
def reference():
    return run(ROOF, ROOF.brief())


def test_the_reference_fails_only_in_the_joints_that_the_example_finds_wanting(reference):
    failing = {
        (joint.type_name, check.topic.id)
        for joint in reference.connections
        for check in joint.checks
        if check.status is not Status.PASS
    }
    assert failing == {
        ("Strap anchor", "connection.nails"),
        ("Screw with 15 mm head", "connection.screw_head"),
        ("Screw with 15 mm head", "connection.screw_combined"),
        ("Heel", "connection.splitting"),
        ("Heel", "connection.zone_shear"),
    }
    assert all(check.status is Status.PASS for member in reference.members for check in member.checks)
    assert reference.status is Status.FAIL


def test_the_strengthened_roof_passes_a_complete_verification():
    result = run(ROOF, ROOF.brief("brief"))
    assert result.status is Status.PASS
    assert {joint.type_name for joint in result.connections} == set(ROOF.brief("brief")["connection_types"])


def test_every_printed_formula_gives_its_printed_value(reference):
    assert_steps_compute(check for owner in (*reference.members, *reference.connections) for check in owner.checks)


def test_snow_and_wind(reference):
    steps_agree(ROOF, "From the brief", derivation_of(reference, "snow.roof.1"), {"q_sk": "3.069", "q_s": "2.455"})
    steps_agree(ROOF, "From the brief", derivation_of(reference, "wind.pressure"), {"q_b": "0.3906", "c_e": "1.634"})
    windward = {"c_pe,min": "0.52", "c_pe,max": "0.28", "p_1,min": "0.3319", "p_1,max": "0.1787"}
    steps_agree(ROOF, "Windward rafter", derivation_of(reference, "wind.surface.1"), windward)
    steps_agree(ROOF, "Leeward rafter", derivation_of(reference, "wind.surface.2"), {"c_pe": "0.54", "p_1": "0.3447"})


@pytest.mark.parametrize(
    ("name", "factors", "published"),
    [
        ("I", (1.3, 0, 0), ("1.153", "5.207", "3.427", "5.095", "1.475", "3.731", "0.9443")),
        ("II", (1.3, 1.5, 0), ("3.271", "14.77", "9.725", "14.46", "4.187", "10.59", "2.680")),
        ("III", (1.3, 1.5, 0.9), ("3.377", "15.25", "10.04", "14.93", "4.323", "10.93", "2.766")),
    ],
)
def test_rafter_forces_by_combination(reference, name, factors, published):
    cases = ("Self weight", "Non-structural permanent", "Snow, in full", "Wind, towards +X, pressure, c_pi +0")
    by_name = {case.case.name: case for case in reference.load_cases}
    row, weights = row_of(reference.frame, "Rafter 1"), (factors[0], *factors)
    at_ridge = -sum(w * by_name[case].end_forces[row, 1, V_Z] for w, case in zip(weights, cases, strict=True)) / 1e3
    normal = np.array([-math.sqrt(1 - COS**2), 0, COS])
    at_wall = sum(
        weight * np.dot(reaction.force, normal) / 1e3
        for weight, case in zip(weights, cases, strict=True)
        for reaction in by_name[case].reactions
        if reaction.node is not None and np.allclose(reaction.position, (0, -3000, 3000))
    )
    load = (at_wall + at_ridge) / 7.49
    found = [
        ("q_d", load, "kN/m"),
        ("R_A", at_wall, "kN"),
        ("R_B", at_ridge, "kN"),
        ("M_3", at_ridge**2 / (2 * load), "kNm"),
        ("V_1", at_wall + at_ridge - load * 6.21, "kN"),
        ("V_2", load * 6.21 - at_ridge, "kN"),
        ("M_A", load * 6.21**2 / 2 - at_ridge * 6.21, "kNm"),
    ]
    for (quantity, value, unit), expected in zip(found, published, strict=True):
        agrees(f"Rafter, combination {name}: {quantity}", value, expected, unit)


def normal_load(result, case):
    """On rafter 1, in kN/m, from its reaction at the ridge."""
    at_ridge = next(each for each in result.load_cases if each.case.name == case).end_forces[
        row_of(result.frame, "Rafter 1"), 1, V_Z
    ]
    return -at_ridge * 2 * 6210 / (6210**2 - 1280**2)


def test_loads_on_the_rafter_and_their_other_combinations(reference):
    cases = ("Self weight", "Non-structural permanent", "Snow, in full", "Wind, towards +X, pressure, c_pi +0")
    own, covering, snow, wind = (normal_load(reference, case) for case in cases)
    suction, permanent = normal_load(reference, "Wind, towards -X, c_pi +0"), own + covering
    for quantity, value, published in (
        ("own weight", own / COS, "0.2304"),
        ("covering", covering / COS, "0.7194"),
        ("snow on plan", snow / COS**2, "1.620"),
        ("G, square to the axis", permanent, "0.8867"),
        ("G + 1.5·Q_w", permanent + 1.5 * suction, "0.55"),
        ("q_d with wind leading", 1.3 * permanent + 1.5 * wind + 0.75 * snow, "2.389"),
    ):
        agrees(f"Rafter: {quantity}", value, published, "kN/m")


@pytest.mark.parametrize(
    ("name", "loads", "parameters", "published"),
    [("I", 1, {}, "1.921"), ("II", 2, {}, "3.634"), ("III", 3, {"k_mod_short": 1.2}, "3.070")],
)
def test_each_combination_of_the_rafter_has_its_own_k_mod(name, loads, parameters, published):
    """Each is made to govern: by leaving the later actions out, or by sparing the combination of snow alone."""
    brief = ROOF.brief()
    brief["area_loads"] = brief["area_loads"][:loads]
    brief["parameters"] |= parameters
    bending = of_member(run(ROOF, brief), "Rafter 1", "bending")
    load = 2 * step_of(bending, "M_y,d") / 2.973**2
    agrees(f"Rafter, combination {name}: q_d/k_mod", load / step_of(bending, "k_mod"), published, "kN/m")


def test_the_formulas_of_a_simple_inclined_span():
    plan, sine, (g, snow, wind) = 5000, math.sqrt(1 - COS**2), (0.9, 1.6, 0.12)
    builder, top = FrameBuilder(), (plan, 0, plan * sine / COS)
    builder.member("B", (0, 0, 0), top, rectangle(160, 240), "GL24h EN1194")
    builder.support((0, 0, 0), (INF, INF, INF, INF, 0.0, 0.0))
    builder.support(top, (0.0, INF, INF, 0.0, 0.0, 0.0))
    builder.uniform("G", 0, (wind * sine, 0, -g - snow * COS - wind * COS))
    parameters = {"gamma_g1": 1.0, "w_inst_loads": "all"}
    result = builder.verify(self_weight=False, loads_complete=True, parameters=parameters)
    moment = (g / COS + snow + wind / COS**2) * plan**2 / 8
    shear = (g + snow * COS + wind / COS) * plan / 2
    bending = 5 * plan**4 * (g / COS**3 + snow / COS**2 + wind / COS**4) / (384 * 11600 * 184.32e6)
    deflection = bending + 1.2 * moment / (720 * 38400)
    agrees("Inclined span: M", step_of(of_member(result, "B", "bending"), "M_y,d"), moment / 1e6, "kNm")
    agrees("Inclined span: V", step_of(of_member(result, "B", "shear"), "V_d"), shear / 1e3, "kN")
    agrees("Inclined span: w", of_member(result, "B", "deflection_inst").demand, deflection, "mm")
    change = np.ptp(result.load_cases[0].end_forces[0, :, N]) / 2e3
    agrees("Inclined span: N", change, (g * sine / COS + snow * sine) * plan / 2e3, "kN")


def test_rafter_strength_is_governed_by_snow_without_wind(reference):
    bending, shear = (of_member(reference, "Rafter 1", check) for check in ("bending", "shear"))
    assert [factor for factor, _ in bending.combination.terms] == [1.3, 1.3, 1.5]
    steps_agree(ROOF, "Rafter", bending, {"M_y,d": "14.46", "W_y": "1.536e6", "σ_m,y,d": "9.412", "f_m,y,d": "17.28"})
    steps_agree(ROOF, "Rafter", shear, {"V_d": "10.59", "τ_d": "0.4136", "f_v,d": "1.944"})
    agrees("Rafter: peak moment from the ridge", 7.49 - bending.position / 1000, "2.973", "m")
    utilisation_agrees(ROOF, "Rafter in bending", bending, "0.54")
    utilisation_agrees(ROOF, "Rafter in shear", shear, "0.21")
    steps_agree(ROOF, "Rafter at the ridge", of_member(reference, "Rafter 1", "tension"), {"N_t,d": "3.7"})
    steps_agree(ROOF, "Rafter at the wall", of_member(reference, "Rafter 1", "compression"), {"N_c,d": "4.1"})


def test_the_rafter_s_envelope_is_that_of_snow_with_wind(reference):
    envelope = member_named(reference, "Rafter 1").envelope
    at_wall = np.isclose(envelope.x, 1280)
    agrees("Rafter, combination III: M_A", -envelope.least[at_wall, M_Y].min() / 1e6, "2.766", "kNm")
    agrees("Rafter, combination III: V_1", -envelope.least[at_wall, V_Z].min() / 1e3, "4.323", "kN")
    agrees("Rafter, combination III: V_2", envelope.greatest[at_wall, V_Z].max() / 1e3, "10.93", "kN")


def test_rafter_seats(reference):
    notch = of_joint(reference, RIDGE_SEAT, "timber.notch")
    steps_agree(
        ROOF, "Ridge notch", notch, {"α": "0.8333", "x": "55", "k_v": "0.8341", "τ_d": "0.4558", "f_n,d": "1.621"}
    )
    utilisation_agrees(ROOF, "Ridge notch", notch, "0.28")
    ridge = of_joint(reference, RIDGE_SEAT, "bearing_base")
    steps_agree(ROOF, "Ridge seat", ridge, {"F_c,d": "10.42", "σ_c,α,d": "0.5918", "f_c,α,d": "1.944"})
    utilisation_agrees(ROOF, "Ridge seat", ridge, "0.30")
    steps_agree(
        ROOF, "Rafter on the ridge", of_joint(reference, RIDGE_SEAT, "bearing"), {"α": "69", "f_c,α,d": "2.194"}
    )
    dovetail = of_joint(reference, DOVETAIL, "bearing_base")
    steps_agree(ROOF, "Dovetail", dovetail, {"σ_c,α,d": "2.604", "f_c,α,d": "2.916"})
    utilisation_agrees(ROOF, "Dovetail", dovetail, "0.89")
    steps_agree(ROOF, "Wall seat", of_joint(reference, WALL_SEAT, "bearing"), {"F_c,d": "15.83", "σ_c,α,d": "0.8992"})
    steps_agree(ROOF, "Wall seat", of_joint(reference, WALL_SEAT, "timber.notch"), {"τ_d": "0.4963", "f_n,d": "1.944"})
    net = of_joint(reference, WALL_SEAT, "timber.net_section")
    agrees("Wall seat: bending stress from M_A", step_of(net, "M_0,d") * 1e6 / step_of(net, "W_y"), "2.512", "MPa")


def test_rafter_deflection(reference):
    instantaneous, final = (of_member(reference, "Rafter 1", f"deflection_{when}") for when in ("inst", "fin"))
    variable = 11.49 + 0.6 * 0.9595  # snow, and wind as its companion
    steps_agree(ROOF, "Rafter", instantaneous, {"w_inst,G": "7.212", "w_inst,Q": f"{variable:.2f}", "w_inst": "19.27"})
    steps_agree(ROOF, "Rafter", final, {"w_fin": "23.60"})
    agrees("Rafter: span over w_inst", 6210 / instantaneous.demand, "322.2")
    agrees("Rafter: span over w_fin", 6210 / final.demand, "263.1")
    agrees("Rafter: I", member_named(reference, "Rafter 1").member.section.i_y, "1.843e8", "mm⁴")
    agrees("Rafter: k_def", step_of(final, "w_creep") / step_of(final, "w_inst,G"), "0.600")
    assert (instantaneous.resistance, final.resistance) == pytest.approx((6210 / 300, 6210 / 250))
    sheared = with_member_rule({"shear_strain": True})
    agrees("Rafter with shear strain: w_inst", of_member(sheared, "Rafter 1", "deflection_inst").demand, "19.77", "mm")
    agrees("Rafter with shear strain: w_fin", of_member(sheared, "Rafter 1", "deflection_fin").demand, "24.21", "mm")
    assert any("rises by 11.3 mm, more than the 8.5 mm" in str(note.text) for note in sheared.warnings)


@pytest.mark.parametrize(("action", "published"), [("snow", "11.49"), ("wind", "0.9595")])
def test_rafter_deflection_under_each_variable_action(action, published):
    brief = ROOF.brief()
    brief["area_loads"] = [
        load for load in brief["area_loads"] if load["action"] in (action, "permanent_non_structural")
    ]
    check = of_member(run(ROOF, brief), "Rafter 1", "deflection_inst")
    agrees(f"Rafter: w from {action}", step_of(check, "w_inst,Q"), published, "mm")


def test_the_eaves_creep_more_in_service_class_2():
    final = of_member(with_member_rule({"service_class": 2}), "Rafter 1", "deflection_fin")
    agrees("Rafter, service class 2: k_def", step_of(final, "w_creep") / step_of(final, "w_inst,G"), "0.800")


def test_pattern_loading_takes_the_rafter_over_its_deflection_limits():
    result = with_member_rule({"shear_strain": True, "pattern_loading": True}, pattern_permanent=False)
    steps_agree(ROOF, "Rafter, span alone loaded", of_member(result, "Rafter 1", "bending"), {"M_y,d": "15.30"})
    for when, published in (("inst", "21.1"), ("fin", "25.6")):
        check = of_member(result, "Rafter 1", f"deflection_{when}")
        agrees(f"Rafter, span alone loaded: w_{when}", check.demand, published, "mm")
        assert check.status is Status.FAIL


def test_ridge_beam(reference):
    def ridge(check):
        return of_member(reference, "Ridge beam", check)

    steps_agree(ROOF, "Ridge", ridge("bending"), {"M_y,d": "161.1", "W_y": "1.150e7", "σ_m,y,d": "14.01"})
    steps_agree(ROOF, "Ridge", ridge("shear"), {"V_d": "95.32", "τ_d": "1.161"})
    steps_agree(ROOF, "Ridge", ridge("lateral_buckling"), {"σ_m,crit": "823.0", "λ_rel,m": "0.1705", "k_crit": "1.000"})
    steps_agree(ROOF, "Ridge", ridge("deflection_inst"), {"w_inst,G": "6.521", "w_inst,Q": "9.489", "w_inst": "16.01"})
    steps_agree(ROOF, "Ridge", ridge("deflection_fin"), {"w_fin": "19.92"})
    section = member_named(reference, "Ridge beam").member.section
    agrees("Ridge: I", section.i_y, "3.220e9", "mm⁴")
    agrees("Ridge: A", section.area, "1.232e5", "mm²")
    agrees("Ridge: q_d", 2 * step_of(ridge("shear"), "V_d") / 6.76, "28.20", "kN/m")
    agrees("Ridge: σ_m,crit, against (6.31)", step_of(ridge("lateral_buckling"), "σ_m,crit"), "825.8", "MPa")
    agrees("Ridge: span over w_inst", 6760 / ridge("deflection_inst").demand, "422.2")
    agrees("Ridge: span over w_fin", 6760 / ridge("deflection_fin").demand, "339.3")
    utilisation_agrees(ROOF, "Ridge in bending", ridge("bending"), "0.81")
    utilisation_agrees(ROOF, "Ridge in shear", ridge("shear"), "0.60")


def test_strut_and_tie(reference):
    buckling = of_member(reference, "Strut 1", "buckling")
    published = {"N_c,d": "225.5", "i_z": "57.74", "λ_z": "90.07", "λ_rel,z": "1.449", "k_z": "1.607"}
    steps_agree(ROOF, "Strut", buckling, published | {"k_c,z": "0.4345", "k_c,y": "0.838", "σ_c,0,d": "3.524"})
    utilisation_agrees(ROOF, "Strut", buckling, "0.47")
    steps_agree(ROOF, "Strut", buckling, {"f_c,0,d": "17.28"})
    agrees("Strut: k_c·f_c,0,d", step_of(buckling, "σ_c,0,d") / buckling.utilisation, "7.508", "MPa")
    agrees("Strut: I_z", member_named(reference, "Strut 1").member.section.i_z, "2.133e8", "mm⁴")
    on_apex = sum(step_of(of_joint(reference, f"Apex: Strut {n}", "bearing_top"), "F_c,d") for n in (1, 2))
    agrees("Truss: load on the apex", on_apex, "190.6", "kN")
    net = of_joint(reference, HEEL, "timber.net_section")
    published = {"N_t,d": "204.4", "A": str(2 * 21600), "σ_t,0,d": "4.732", "f_t,0,d": "11.88", "f_t,e,d": "7.92"}
    steps_agree(ROOF, "Tie at the heel", net, published)
    utilisation_agrees(ROOF, "Tie at the heel", net, "0.60")


@pytest.mark.parametrize(
    ("subject", "joint", "check", "published", "utilisation"),
    [
        ("Truss support", PAD, "bearing", ("95.32", "42000", "2.269", "2.310"), "0.98"),
        ("Apex, level face", APEX, "bearing_top", ("95.32", "31350", "3.040", "3.424"), "0.89"),
        ("Apex, plumb face", APEX, "bearing_plumb", ("204.4", "44650", "4.578", "9.192"), "0.50"),
    ],
)
def test_bearing_at_an_angle(reference, subject, joint, check, published, utilisation):
    found = of_joint(reference, joint, check)
    steps_agree(ROOF, subject, found, dict(zip(("F_c,d", "A_ef", "σ_c,α,d", "f_c,α,d"), published, strict=True)))
    utilisation_agrees(ROOF, subject, found, utilisation)


def test_the_truss_s_own_weight_fails_its_support():
    result = with_member_rule({"select": {"name": ["Strut*", "Tie"]}, "self_weight": True})
    steps_agree(ROOF, "Truss support, with own weight", of_joint(result, PAD, "bearing"), {"F_c,d": "100.0"})
    utilisation_agrees(ROOF, "Truss support, with own weight", of_joint(result, PAD, "bearing"), "1.03")
    steps_agree(ROOF, "Tie, with own weight", of_member(result, "Tie", "tension"), {"N_t,d": "207.2"})
    utilisation_agrees(ROOF, "Heel, with own weight", of_joint(result, HEEL, "dowels"), "0.95")


def test_the_other_values_of_k_c_90():
    brief = ROOF.brief()
    types = brief["connection_types"]
    types["Dovetail"]["dovetail"]["k_c_90"] = types["Apex"]["bearing"][0]["k_c_90"] = 1
    result = run(ROOF, brief)
    utilisation_agrees(ROOF, "Dovetail, k_c,90 = 1", of_joint(result, DOVETAIL, "bearing_base"), "1.34")
    utilisation_agrees(ROOF, "Apex, level face, k_c,90 = 1", of_joint(result, APEX, "bearing_top"), "1.32")
    types["Pad"]["bearing"][0]["k_c_90"] = 1.5
    brief["members"].append({"select": {"name": ["Strut*", "Tie"]}, "self_weight": True})
    utilisation_agrees(
        ROOF, "Truss support, own weight, k_c,90 = 1.5", of_joint(run(ROOF, brief), PAD, "bearing"), "0.70"
    )


def test_heel_joint(reference):
    dowels = of_joint(reference, HEEL, "dowels")
    published = {"M_y,Rk": "174302", "f_h,1,k": "26.17", "k_90,2": "1.59", "f_h,2,k": "23.68", "F_g": "41.88"}
    published |= {"F_h": "37.89", "F_j": "16.14", "F_k": "13.54", "F_v,Rd": "9.376", "n_ef,1,4": "2.742"}
    steps_agree(ROOF, "Heel", dowels, published | {"n_ef,1,5": "3.352", "R_d": "217.1"})
    utilisation_agrees(ROOF, "Heel", dowels, "0.94")
    for check, least in (("spacing", 80), ("end_distance", 112), ("edge_distance", 48)):
        agrees(f"Heel: least {check.replace('_', ' ')}", of_joint(reference, HEEL, check).demand, least, "mm", rel=1e-9)
    steps_agree(ROOF, "Heel", of_joint(reference, HEEL, "spacing"), {"a_2,min": "48"})
    steps_agree(ROOF, "Heel, across the strut", of_joint(reference, HEEL, "splitting"), {"V_d": "86.4"})
    steps_agree(ROOF, "Heel, across the strut", of_joint(reference, HEEL, "zone_shear"), {"τ_d": "2.02"})


def test_heel_clauses_that_the_example_omits():
    dowel = Fasteners.model_validate(ROOF.brief()["connection_types"]["Heel"]["fasteners"])
    least = spacing.least_distances(dowel, rho_k=380, angle=math.radians(25))
    for symbol, value, published in zip(least._fields, least, ("77", "48", "112", None, "48", "48"), strict=True):
        if published:
            agrees(f"Heel, in the strut: least {symbol}", value, published, "mm")
    splitting = brittle.splitting_capacity(Worksheet(), b=200, h=320, h_e=272)
    agrees("Heel: greatest splitting resistance of the strut", 0.9 * splitting / 1.3e3, "82.5", "kN")
    block = brittle.block_shear_capacity(Worksheet(), GRADE, across=120, along=680, t=100, t_ef=math.inf)
    agrees("Heel: block shear of one piece of the tie", 0.9 * block / 1.3e3, "206", "kN")


def test_strap_bracing(reference):
    seismic = derivation_of(reference, "seismic.lateral_force")
    steps_agree(
        ROOF, "From the brief", seismic, {"W_x": "519.3", "T_1,x": "0.1519", "S_d,x": "0.1339", "F_h,x": "69.55"}
    )
    by_name = {case.case.name: case for case in reference.load_cases}
    agrees("Straps' share along X", by_name["Earthquake X"].applied[0] / 1e3, "27.88", "kN")
    agrees("Straps' share along Y", by_name["Earthquake Y"].applied[1] / 1e3, "27.26", "kN")
    strap = member_named(reference, "Strap 1a")
    steps_agree(ROOF, "Strap", check_of(strap, "connection.strap_gross"), {"N_Ed": "30.68", "N_pl,Rd": "35.81"})
    steps_agree(ROOF, "Strap", check_of(strap, "connection.strap_net"), {"A_net": "120", "N_u,Rd": "31.10"})
    utilisation_agrees(ROOF, "Strap", strap.governing, "0.99")
    assert strap.envelope.least[:, N].min() > -1  # N: it goes slack
    assert any("not ductile" in str(note.text) for note in reference.warnings)


@pytest.mark.parametrize(("direction", "published"), [("x", "25.56"), ("y", "17.07")])
def test_strap_force_by_direction(direction, published):
    brief = ROOF.brief()
    brief["site"]["seismic"]["directions"] = [direction]
    strap = member_named(run(ROOF, brief), "Strap 1a")
    agrees(f"Strap, earthquake along {direction.upper()}", strap.governing.demand, published, "kN")
    run_x, run_y, rise = np.abs(np.subtract(strap.member.end, strap.member.start))
    beta = math.atan2(math.hypot(run_x, rise), run_y)
    if direction == "x":
        agrees("Straps: angle β", math.degrees(beta), "37.00", "°")
        agrees("Straps: force Z down the slope", 2 * strap.governing.demand * math.sin(beta), "30.76", "kN")
    else:
        agrees("Straps: force V on one bay", strap.governing.demand * math.cos(beta), "13.63", "kN")


def test_strap_force_with_each_direction_leading():
    context = analysed(ROOF, ROOF.brief())
    [batch] = context.effects.batches([row_of(context.frame, "Strap 1a")])
    forces, parts = context.effects.forces(batch), [part.case.name for part in context.effects.combiner.parts]
    for direction, published in (("X", "30.68"), ("Y", "24.74")):
        leads = np.abs(forces.factors[0, :, parts.index(f"Earthquake {direction}")]) == 1
        agrees(f"Strap, {direction} leading", forces.n[0, leads].max() / 1e3, published, "kN")


def test_the_weight_of_the_roof_from_its_layers(reference):
    """The brief gives the seismic weight as one figure, so its parts are held against the load on the ridge."""
    slope = step_of(derivation_of(reference, "area_load.4"), "F") / (4.8 * 6.76)
    agrees("Roof: weight on 192 m² of plan", 192 * slope, "294.3", "kN")
    agrees("Roof and walls", 192 * slope + 45 * 5, "519.3", "kN")


def test_the_nailed_plate_fails(reference):
    nails = of_joint(reference, ANCHOR, "nails")
    published = {"t_1": "57", "M_y,Rk": "6617", "f_h,1,k": "20.56", "F_a": "1.875", "F_b": "1.200", "F_v,Rd": "1.015"}
    steps_agree(ROOF, "Anchor plate", nails, published | {"R_d": "26.39"})
    utilisation_agrees(ROOF, "Anchor plate", nails, "1.16")
    assert member_named(reference, "Strap 1a").status is Status.FAIL
    agrees("Anchor plate: nails needed", math.ceil(26 * nails.utilisation), 31, within=0)


def test_the_plate_with_tight_holes():
    sheet = Worksheet()
    johansen.side_plate(sheet, johansen.Pin(4, 6617), johansen.Embedment(20.56, 57), thickness=3, hole=4.2)
    found = {step.symbol: step.value for step in sheet.steps()}
    for symbol, published in (("F_d", "2.104"), ("F_e", "1.697"), ("F_c", "4.687"), ("F_v,Rk", "1.448")):
        agrees(f"Anchor plate with tight holes: {symbol}", found[symbol], published, "kN")


@pytest.mark.parametrize(
    ("case", "change", "published"),
    [("γ_M = 1", {"cyclic_loss": 0}, "0.89"), ("γ_M = 1 and cyclic loss", {"cyclic_loss": 0.2}, "1.12")],
)
def test_the_plate_as_a_dissipative_zone(case, change, published):
    brief = ROOF.brief()
    anchor = brief["connection_types"]["Strap anchor"]
    anchor["fasteners"]["ductility_class"] = "low"
    anchor["parameters"] = {"gamma_m_dissipative": 1.0} | change
    utilisation_agrees(ROOF, f"Anchor plate, {case}", of_joint(run(ROOF, brief), ANCHOR, "nails"), published)


def test_uplift_screws_to_din_1052(reference):
    thread = of_joint(reference, SMALL_HEAD, "screw_withdrawal")
    steps_agree(ROOF, "Screw, DIN 1052", thread, {"F_ax,Ed": "2.000", "F_ax,Rk": "7.393", "R_d": "6.256"})
    steps_agree(ROOF, "Screw", of_joint(reference, SMALL_HEAD, "screw_steel"), {"A_s": "19.63", "F_t,Rd": "11.31"})
    steps_agree(
        ROOF, "Head of 15 mm", of_joint(reference, SMALL_HEAD, "screw_head"), {"F_h,Rk": "1.949", "R_d": "1.649"}
    )
    steps_agree(
        ROOF, "Head of 20 mm", of_joint(reference, LARGE_HEAD, "screw_head"), {"F_h,Rk": "3.466", "R_d": "2.932"}
    )
    steps_agree(ROOF, "Screw", of_joint(reference, SMALL_HEAD, "edge_distance"), {"a_2,CG,min": "32"})
    steps_agree(ROOF, "Screw", of_joint(reference, SMALL_HEAD, "penetration"), {"l_ef,min": "48"})
    assert joint_named(reference, SMALL_HEAD).status is Status.FAIL
    assert joint_named(reference, LARGE_HEAD).status is Status.PASS
    assert joint_named(reference, LARGE_HEAD).governing.topic.id == "connection.screw_head"


def test_uplift_screws_to_both_texts_of_en_1995():
    brief = ROOF.brief()
    types = brief["connection_types"]
    types["Screw with 15 mm head"]["screws"]["rule"] = "en1995_2004"
    types["Screw with 20 mm head"]["screws"]["rule"] = "en1995"
    result = run(ROOF, brief)
    for subject, joint, published in (
        ("Screw, EN 1995-1-1:2004", SMALL_HEAD, {"f_ax,k": "26.67", "F_ax,Rk": "10.77", "R_d": "9.109"}),
        ("Screw, EN 1995-1-1 amended", LARGE_HEAD, {"f_ax,k": "13.74", "F_ax,Rk": "8.793", "R_d": "7.441"}),
    ):
        steps_agree(ROOF, subject, of_joint(result, joint, "screw_withdrawal"), published)
        assert joint_named(result, joint).status is Status.INCOMPLETE  # the head needs a declared value


def test_the_failures_under_the_material_factors_of_ntc():
    result = with_member_rule({}, gamma_m_glulam=1.45, gamma_m_connection=1.5, k_cr=0.67)
    for subject, check, published in (
        ("dovetail", of_joint(result, DOVETAIL, "bearing_base"), "1.04"),
        ("truss support", of_joint(result, PAD, "bearing"), "1.14"),
        ("apex", of_joint(result, APEX, "bearing_top"), "1.03"),
        ("dowels", of_joint(result, HEEL, "dowels"), "1.09"),
        ("nails", of_joint(result, ANCHOR, "nails"), "1.34"),
        ("ridge in shear, k_cr = 0.67", of_member(result, "Ridge beam", "shear"), "1.03"),
    ):
        utilisation_agrees(ROOF, f"NTC factors, {subject}", check, published)
        assert check.status is Status.FAIL
    utilisation_agrees(ROOF, "NTC factors, ridge in bending", of_member(result, "Ridge beam", "bending"), "0.94")
    by_grade = with_member_rule({}, gamma_m_glulam=1.45, gamma_m_connection=1.5, k_cr="by_grade", k_mod_instantaneous=1)
    utilisation_agrees(ROOF, "NTC factors, ridge in shear", of_member(by_grade, "Ridge beam", "shear"), "0.75")
    utilisation_agrees(ROOF, "NTC 2008 factors, nails", of_joint(by_grade, ANCHOR, "nails"), "1.48")


def test_cracks_in_shear():
    result = with_member_rule({}, k_cr=0.67)
    utilisation_agrees(ROOF, "Rafter in shear, k_cr = 0.67", of_member(result, "Rafter 1", "shear"), "0.32")
    utilisation_agrees(ROOF, "Ridge notch, k_cr = 0.67", of_joint(result, RIDGE_SEAT, "timber.notch"), "0.42")
    utilisation_agrees(ROOF, "Ridge in shear, k_cr = 0.67", of_member(result, "Ridge beam", "shear"), "0.89")
