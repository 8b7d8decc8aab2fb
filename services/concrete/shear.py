"""Shear, EN 1992-1-1 6.2 and NTC 4.1.2.3.5. Stirrups are square to the axis."""

from typing import NamedTuple

import numpy as np

from services.concrete.materials import Materials
from services.model.arrays import Floats, Mask, Values
from services.model.worksheet import Worksheet

LEVER_ARM = 0.9  # z/d
_TINY = 1e-30


class Web(NamedTuple):
    width: Values
    depth: Values  # d
    axial_stress: Values = 0.0  # N/A_c, compression positive

    def record(self, sheet: Worksheet, materials: Materials) -> None:
        sheet.given("b_w", self.width, "mm")
        sheet.given("d", self.depth, "mm")
        sheet.given("σ_cp", self.axial_stress, "MPa")
        sheet.given("f_ck", materials.concrete.f_ck, "MPa")
        sheet.given("f_cd", materials.f_cd, "MPa")


class Truss(NamedTuple):
    cot_theta: Floats
    stirrups: Floats  # V_Rd,s
    struts: Floats  # V_Rd,max


def concrete_shear_resistance(sheet: Worksheet, materials: Materials, web: Web, *, tension_area: Values) -> Floats:
    """V_Rd,c, (6.2). The web is on the sheet already."""
    f_ck, gamma_c = materials.concrete.f_ck, sheet.given("γ_c", materials.code.gamma_c)
    sheet.given("A_sl", tension_area, "mm²")
    k = sheet.step("k", "min(1 + √(200 / {d}); 2)", np.minimum(1 + np.sqrt(200 / web.depth), 2))
    rho = sheet.step("ρ_l", "min({A_sl} / ({b_w} · {d}); 0.02)", np.minimum(tension_area / web.width / web.depth, 0.02))
    by_bars = 0.18 / gamma_c * k * np.cbrt(100 * rho * f_ck)
    sheet.step("v_c", "0.18 / {γ_c} · {k} · (100 · {ρ_l} · {f_ck})^(1/3)", by_bars, "MPa")
    least = sheet.step("v_min", "0.035 · {k}^1.5 · √({f_ck})", 0.035 * k * np.sqrt(k * f_ck), "MPa")
    stress = np.maximum(by_bars, least) + 0.15 * np.minimum(web.axial_stress, 0.2 * materials.f_cd)
    formula = "max(max({v_c}; {v_min}) + 0.15 · min({σ_cp}; 0.2 · {f_cd}); 0) · {b_w} · {d}"
    return np.asarray(sheet.step("V_Rd,c", formula, np.maximum(stress, 0) * web.width * web.depth, "kN"))


def crushing_limit(materials: Materials, web: Web) -> Values:
    """The most shear that a web without stirrups may carry, (6.5)."""
    return 0.5 * web.width * web.depth * materials.strut_factor * materials.f_cd


def strut_strength(sheet: Worksheet, materials: Materials, axial_stress: Values) -> Values:
    """α_c·ν·f_cd. The factor α_c is that of NTC 4.1.2.3.5.2, or 1."""
    share = np.maximum(axial_stress, 0) / materials.f_cd if materials.code.strut_axial_factor else 0.0
    alpha = sheet.given("α_c", np.clip(np.minimum(1 + share, 2.5 * (1 - share)), _TINY, 1.25))
    nu = sheet.given("ν", materials.strut_factor)
    strength: Values = sheet.step("f_cw", "{α_c} · {ν} · {f_cd}", alpha * nu * materials.f_cd, "MPa")
    return strength


def truss_resistance(sheet: Worksheet, materials: Materials, web: Web, *, stirrups: Values) -> Truss:
    """(6.8) and (6.9) at the cot θ that gives the most. `stirrups` is A_sw/s; the web is on the sheet already."""
    f_yd = sheet.given("f_yd", materials.f_yd, "MPa")
    sheet.given("a_sw", stirrups, "mm²/m")
    z = sheet.step("z", "0.9 · {d}", LEVER_ARM * web.depth, "mm")
    strength = strut_strength(sheet, materials, web.axial_stress)
    real = np.greater(stirrups, 0)
    cot = balanced_cot(materials, web.width * strength / np.maximum(stirrups * f_yd, _TINY))
    by_steel, by_struts = stirrups * z * f_yd * cot, web.width * z * strength * cot / (1 + cot * cot)
    sheet.given("cotθ", cot, when=real)
    sheet.step("V_Rd,s", "{a_sw} · {z} · {f_yd} · {cotθ}", by_steel, "kN", when=real)
    sheet.step("V_Rd,max", "{b_w} · {z} · {f_cw} · {cotθ} / (1 + {cotθ}²)", by_struts, "kN", when=real)
    return Truss(cot, by_steel, by_struts)


def shear_resistance(
    sheet: Worksheet, materials: Materials, web: Web, *, tension_area: Values, stirrups: Values
) -> Floats:
    """V_Rd: that of the truss, or of the concrete alone where that is more, 6.2.1(3) to (6)."""
    web.record(sheet, materials)
    plain = concrete_shear_resistance(sheet, materials, web, tension_area=tension_area)
    truss = truss_resistance(sheet, materials, web, stirrups=stirrups)
    crushing = sheet.step("V_Rd,u", "0.5 · {b_w} · {d} · {ν} · {f_cd}", crushing_limit(materials, web), "kN")
    resistance = np.maximum(np.minimum(plain, crushing), np.minimum(truss.stirrups, truss.struts))
    formula = "max(min({V_Rd,s}; {V_Rd,max}); min({V_Rd,c}; {V_Rd,u}))"
    sheet.step("V_Rd", formula, resistance, "kN", when=np.greater(stirrups, 0))
    return np.asarray(sheet.step("V_Rd", "min({V_Rd,c}; {V_Rd,u})", resistance, "kN", when=np.equal(stirrups, 0)))


def required_stirrups(materials: Materials, web: Web, *, shear: Values) -> Floats:
    """A_sw/s at the flattest struts that hold. Where none hold, the value at the steepest."""
    z = LEVER_ARM * web.depth
    reserve = web.width * z * strut_strength(Worksheet(), materials, web.axial_stress) / np.maximum(shear, _TINY)
    flattest = (reserve + np.sqrt(np.maximum(reserve * reserve - 4, 0))) / 2
    cot = np.clip(flattest, materials.code.cot_theta_min, materials.code.cot_theta_max)
    return np.asarray(shear / (z * materials.f_yd * cot))


def shift_length(materials: Materials, *, depth: Values, has_stirrups: Mask | bool) -> Floats:
    """a_l, 9.2.1.3(2), at the flattest struts that the shear check may use."""
    return np.where(has_stirrups, LEVER_ARM * depth * materials.code.cot_theta_max / 2, depth)


def support_tie_force(
    sheet: Worksheet, *, shear: Values, shift: Values, moment: Values, tension: Values, depth: Values, centroid: Values
) -> Floats:
    """F_E, (9.3), with the moment at the support. A tension acts at `centroid`, a depth below the compressed face."""
    sheet.given("V_Ed", shear, "kN")
    sheet.given("a_l", shift, "mm")
    sheet.given("M_Ed", moment, "kNm")
    sheet.given("N_t", tension, "kN")
    z = sheet.step("z", "0.9 · {d}", LEVER_ARM * sheet.given("d", depth, "mm"), "mm")
    arm = sheet.given("z_N", np.clip(centroid - (depth - z), 0, z), "mm")  # from the compression chord
    force = (moment + shear * shift + tension * arm) / z
    return np.asarray(sheet.step("F_E", "({M_Ed} + {V_Ed} · {a_l} + {N_t} · {z_N}) / {z}", force, "kN"))


def flange_shear_stress(sheet: Worksheet, *, shear: Values, share: Values, depth: Values, flange: Values) -> Values:
    """v_Ed where an overhang that is `share` of the flange meets the web, (6.20)."""
    sheet.given("V_Ed", shear, "kN")
    sheet.given("b_i/b", share)
    sheet.given("d", depth, "mm")
    sheet.given("h_f", flange, "mm")
    stress = shear * share / (LEVER_ARM * depth * flange)
    return sheet.step("v_Ed", "{V_Ed} · {b_i/b} / (0.9 · {d} · {h_f})", stress, "MPa")


def balanced_cot(materials: Materials, struts_over_stirrups: Values) -> Floats:
    """Stirrups and struts fail together where 1 + cot²θ equals that ratio of their strengths."""
    free = np.sqrt(np.maximum(struts_over_stirrups - 1, 0))
    return np.asarray(np.clip(free, materials.code.cot_theta_min, materials.code.cot_theta_max))
