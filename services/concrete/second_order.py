"""Compressed members: imperfections, slenderness and the three methods of EN 1992-1-1 5.8."""

from typing import NamedTuple

import numpy as np

from services.concrete.interaction import moment_curvature
from services.concrete.materials import Materials
from services.concrete.ultimate import BentSections
from services.model.arrays import Floats, Values
from services.model.units import METRE
from services.model.worksheet import Worksheet

_SEARCH_POINTS = 9
FINE_SEARCH, COARSE_SEARCH = 4, 1  # rounds


class Strut(NamedTuple):
    """A compressed member in one plane of bending."""

    n: Values
    length: Values  # l_0
    depth: Values
    concrete_area: Values
    concrete_inertia: Values
    steel_area: Values
    steel_inertia: Values  # about the centroid of the concrete
    creep: Values  # φ(∞,t_0)
    lasting_share: Values  # M_0Eqp/M_0Ed


class StrutRatios(NamedTuple):
    slenderness: Floats
    axial: Floats  # n
    steel: Floats  # ω
    creep: Floats  # φ_ef


def braced_length_factor(k_1: float, k_2: float) -> float:
    """l_0/l from the relative flexibilities of the two end restraints, (5.15)."""
    return float(0.5 * np.sqrt((1 + k_1 / (0.45 + k_1)) * (1 + k_2 / (0.45 + k_2))))


def minimum_eccentricity(materials: Materials, *, depth: Values, length: Values) -> Floats:
    """e_0, 6.1(4) and NTC 4.1.2.3.4.2."""
    code = materials.code
    by_size = np.maximum(code.min_eccentricity_depth_share * depth, code.min_eccentricity_length_share * length)
    return np.asarray(np.maximum(by_size, code.min_eccentricity_mm))


def inclination(theta_0: float, height: Values) -> Floats:
    """θ_i of one member, (5.1)."""
    return np.asarray(theta_0 * np.clip(2 / np.sqrt(height / METRE), 2 / 3, 1))


def imperfection(materials: Materials, *, length: Values, real_length: Values) -> Floats:
    """e_i of an isolated member, (5.1) and (5.2); NTC 4.1.2.3.9.3 sets a floor."""
    code = materials.code
    return np.asarray(np.maximum(inclination(code.theta_0, real_length) / 2, code.column_bow) * length)


def equivalent_moment(first: Values, second: Values) -> Floats:
    """M_0e, (5.32), for end moments that are positive in the sense considered."""
    larger, smaller = np.maximum(first, second), np.minimum(first, second)
    return np.asarray(np.maximum(0.6 * larger + 0.4 * smaller, 0.4 * larger))


def strut_ratios(sheet: Worksheet, materials: Materials, strut: Strut) -> StrutRatios:
    sheet.given("N_Ed", strut.n, "kN")
    sheet.given("l_0", strut.length, "mm")
    sheet.given("A_c", strut.concrete_area, "mm²")
    sheet.given("A_s", strut.steel_area, "mm²")
    sheet.given("f_ck", materials.concrete.f_ck, "MPa")
    sheet.given("f_yd", materials.f_yd, "MPa")
    sheet.given("φ", strut.creep)
    sheet.given("M_0,qp/M_0", strut.lasting_share)
    squash = strut.concrete_area * sheet.given("f_cd", materials.f_cd, "MPa")
    radius = sheet.given("i", np.sqrt(strut.concrete_inertia / strut.concrete_area), "mm")
    return StrutRatios(
        sheet.step("λ", "{l_0} / {i}", np.asarray(strut.length / radius)),
        sheet.step("n", "{N_Ed} / ({A_c} · {f_cd})", np.asarray(strut.n / squash)),
        sheet.step("ω", "{A_s} · {f_yd} / ({A_c} · {f_cd})", np.asarray(strut.steel_area * materials.f_yd / squash)),
        sheet.step("φ_ef", "{φ} · {M_0,qp/M_0}", np.asarray(strut.creep * strut.lasting_share)),
    )


def slenderness_limit(sheet: Worksheet, materials: Materials, ratios: StrutRatios, *, moment_ratio: Values) -> Floats:
    """λ_lim: (5.13N), NTC 2018 [4.1.41] or NTC 2008 (4.1.33). `moment_ratio` is M_01/M_02."""
    root = np.sqrt(np.maximum(ratios.axial, 1e-12))
    if materials.code.slenderness_rule == "ntc2018":
        return np.asarray(sheet.step("λ_lim", "25 / √({n})", 25 / root))
    sheet.given("r_m", moment_ratio)
    c = sheet.step("C", "1.7 − {r_m}", 1.7 - moment_ratio)
    if materials.code.slenderness_rule == "ntc2008":
        return np.asarray(sheet.step("λ_lim", "15.4 · {C} / √({n})", 15.4 * c / root))
    a = sheet.step("A", "1 / (1 + 0.2 · {φ_ef})", 1 / (1 + 0.2 * ratios.creep))
    b = sheet.step("B", "√(1 + 2 · {ω})", np.sqrt(1 + 2 * ratios.steel))
    return np.asarray(sheet.step("λ_lim", "20 · {A} · {B} · {C} / √({n})", 20 * a * b * c / root))


def nominal_curvature_moment(sheet: Worksheet, materials: Materials, strut: Strut, ratios: StrutRatios) -> Floats:
    """M_2, 5.8.8. The ratios are on the sheet already."""
    n_bal, c = sheet.given("n_bal", materials.code.n_bal), sheet.given("c", materials.code.curvature_factor)
    eps_yd = sheet.given("ε_yd", materials.laws.eps_yd, "‰")
    d = sheet.given("d", strut.depth / 2 + np.sqrt(strut.steel_inertia / np.maximum(strut.steel_area, 1e-9)), "mm")
    n_u = sheet.step("n_u", "1 + {ω}", 1 + ratios.steel)
    k_r = np.clip((n_u - ratios.axial) / (n_u - n_bal), 0, 1)
    sheet.step("K_r", "min(max({n_u} − {n}; 0) / ({n_u} − {n_bal}); 1)", k_r)
    beta = 0.35 + materials.concrete.f_ck / 200 - ratios.slenderness / 150
    sheet.step("β", "0.35 + {f_ck} / 200 − {λ} / 150", beta)
    k_phi = sheet.step("K_φ", "max(1 + {β} · {φ_ef}; 1)", np.maximum(1 + beta * ratios.creep, 1))
    basic = sheet.step("κ_0", "{ε_yd} / (0.45 · {d})", eps_yd / (0.45 * d), "1/m")
    curvature = sheet.step("κ", "{K_r} · {K_φ} · {κ_0}", k_r * k_phi * basic, "1/m")
    e_2 = sheet.step("e_2", "{κ} · {l_0}² / {c}", curvature * strut.length**2 / c, "mm")
    return np.asarray(sheet.step("M_2", "{N_Ed} · {e_2}", strut.n * e_2, "kNm"))


def nominal_buckling_load(sheet: Worksheet, materials: Materials, strut: Strut, ratios: StrutRatios) -> Floats:
    """N_B, from the stiffness of (5.21) or of NTC [4.1.44]. The ratios are on the sheet already."""
    e_cd = sheet.given("E_cd", materials.concrete.e_cm / materials.code.gamma_ce, "MPa")
    i_c = sheet.given("I_c", strut.concrete_inertia, "mm⁴")
    if materials.code.column_stiffness_rule == "ntc":
        stiffness = 0.3 * e_cd * i_c / (1 + 0.5 * strut.creep)
        sheet.step("EI", "0.3 · {E_cd} · {I_c} / (1 + 0.5 · {φ})", stiffness, "kNm²")
    else:
        k_1 = sheet.step("k_1", "√({f_ck} / 20)", (materials.concrete.f_ck / 20) ** 0.5)
        k_2 = sheet.step("k_2", "min({n} · {λ} / 170; 0.2)", np.minimum(ratios.axial * ratios.slenderness / 170, 0.2))
        k_c = sheet.step("K_c", "{k_1} · {k_2} / (1 + {φ_ef})", k_1 * k_2 / (1 + ratios.creep))
        steel = sheet.given("E_s", materials.steel.e_s, "MPa") * sheet.given("I_s", strut.steel_inertia, "mm⁴")
        stiffness = sheet.step("EI", "{K_c} · {E_cd} · {I_c} + {E_s} · {I_s}", k_c * e_cd * i_c + steel, "kNm²")
    return np.asarray(sheet.step("N_B", "π² · {EI} / {l_0}²", np.pi**2 * stiffness / strut.length**2, "kN"))


def moment_magnifier(sheet: Worksheet, materials: Materials, *, n: Values, buckling_load: Floats) -> Floats:
    """M_Ed/M_0Ed, (5.28). It has no meaning from the buckling load on, and is 1 there."""
    beta = np.pi**2 / sheet.given("c_0", materials.code.moment_shape_factor)
    stable = buckling_load > n
    factor = 1 + stable * beta * n / np.where(stable, buckling_load - n, 1.0)
    return np.asarray(sheet.step("k_II", "1 + π² / {c_0} / ({N_B} / {N_Ed} − 1)", factor, when=stable))


class ModelColumn(NamedTuple):
    first_order_moment: Floats  # the greatest that the member takes
    curvature: Floats  # at which it does


def model_column(
    sections: BentSections, *, n: Floats, length: Floats, curvature_factor: float, rounds: int = FINE_SEARCH
) -> ModelColumn:
    """The peak of M(κ) − N·l_0²·κ/c, 5.8.6(6), found on ever finer grids. Every point tried is a safe answer."""
    low, high = np.zeros_like(n), sections.failure(n).plane.curvature
    columns = np.arange(n.size)
    for _ in range(rounds):
        curvatures = np.linspace(low, high, _SEARCH_POINTS)
        spare = moment_curvature(sections, n, curvatures) - n * length**2 * curvatures / curvature_factor
        best = spare.argmax(axis=0)
        low, high = (curvatures[np.clip(best + step, 0, _SEARCH_POINTS - 1), columns] for step in (-1, 1))
    least, greatest = sections.axial_range()
    return ModelColumn(np.where((n < least) | (n > greatest), 0.0, spare[best, columns]), curvatures[best, columns])
