"""Torsion with shear, EN 1992-1-1 6.3 and NTC 4.1.2.3.6. Stirrups are closed and square to the axis."""

from typing import NamedTuple

import numpy as np

from services.concrete.materials import Materials
from services.concrete.shear import LEVER_ARM, Web, balanced_cot, concrete_shear_resistance, strut_strength
from services.model.arrays import Floats, Values
from services.model.worksheet import Worksheet


class Tube(NamedTuple):
    """The thin-walled section that stands for a member in torsion, 6.3.2(1)."""

    wall: Values
    area: Values  # within the wall's centre line
    perimeter: Values


def torsion_cracking_moment(materials: Materials, tube: Tube) -> Values:
    """T_Rd,c, 6.3.2(5)."""
    return 2 * materials.f_ctd * tube.wall * tube.area


def uncracked_interaction(
    sheet: Worksheet, materials: Materials, web: Web, tube: Tube, *, shear: Floats, torque: Floats, tension_area: Values
) -> Floats:
    """(6.31): up to 1, the concrete carries shear and torsion alone."""
    sheet.given("V_Ed", shear, "kN")
    sheet.given("T_Ed", torque, "kNm")
    web.record(sheet, materials)
    v_rd = concrete_shear_resistance(sheet, materials, web, tension_area=tension_area)
    sheet.given("f_ctd", materials.f_ctd, "MPa")
    sheet.given("t_ef", tube.wall, "mm")
    sheet.given("A_k", tube.area, "mm²")
    t_rd = sheet.step("T_Rd,c", "2 · {f_ctd} · {t_ef} · {A_k}", torsion_cracking_moment(materials, tube), "kNm")
    ratio = torque / t_rd + shear / np.maximum(v_rd, 1.0)
    return np.asarray(sheet.step("η", "{T_Ed} / {T_Rd,c} + {V_Ed} / {V_Rd,c}", ratio))


class TorsionShares(NamedTuple):
    """The utilisations under shear and torsion are struts·(cot θ + tan θ) and stirrups/cot θ."""

    struts: Floats
    stirrups: Floats

    def best_cot(self, materials: Materials) -> Floats:
        return balanced_cot(materials, self.stirrups / np.maximum(self.struts, 1e-30))

    def steepest_cot(self, materials: Materials) -> Floats:
        """The struts that ask least of the longitudinal bars while the stirrups still hold."""
        return np.asarray(np.clip(self.stirrups, materials.code.cot_theta_min, self.best_cot(materials)))


def torsion_shares(
    sheet: Worksheet,
    materials: Materials,
    web: Web,
    tube: Tube,
    *,
    shear: Floats,
    torque: Floats,
    stirrups: Values,
    outer_leg: Values,
) -> TorsionShares:
    """(6.8), (6.9), (6.26) and (6.30). `stirrups` is A_sw/s of all legs, and `outer_leg` that of one."""
    sheet.given("V_Ed", shear, "kN")
    sheet.given("T_Ed", torque, "kNm")
    web.record(sheet, materials)
    sheet.given("t_ef", tube.wall, "mm")
    sheet.given("A_k", tube.area, "mm²")
    sheet.given("a_sw", stirrups, "mm²/m")
    sheet.given("a_sw,1", outer_leg, "mm²/m")
    f_yd, strength = sheet.given("f_yd", materials.f_yd, "MPa"), strut_strength(sheet, materials, web.axial_stress)
    by_shear = sheet.step("q_V", "{V_Ed} / (0.9 · {d})", shear / (LEVER_ARM * web.depth), "kN/m")
    by_torque = sheet.step("q_T", "{T_Ed} / (2 · {A_k})", torque / (2 * tube.area), "kN/m")
    return TorsionShares(
        (by_shear / web.width + by_torque / tube.wall) / strength,
        (by_shear / stirrups + by_torque / outer_leg) / f_yd,
    )


def torsion_interaction(sheet: Worksheet, shares: TorsionShares, cot: Floats) -> Floats:
    """The worse of the struts, (6.29), and the stirrups. The shares are on the sheet already."""
    sheet.given("cotθ", cot)
    formula = "({q_V} / {b_w} + {q_T} / {t_ef}) · ({cotθ} + 1 / {cotθ}) / {f_cw}"
    struts = sheet.step("η_c", formula, shares.struts * (cot + 1 / cot))
    stirrups = sheet.step("η_s", "({q_V} / {a_sw} + {q_T} / {a_sw,1}) / ({f_yd} · {cotθ})", shares.stirrups / cot)
    return np.asarray(sheet.step("η", "max({η_c}; {η_s})", np.maximum(struts, stirrups)))


def torsion_pull(sheet: Worksheet, tube: Tube, *, torque: Floats, cot: Floats) -> Floats:
    """The force that torsion puts into the longitudinal bars, (6.28)."""
    sheet.given("T_Ed", torque, "kNm")
    sheet.given("A_k", tube.area, "mm²")
    sheet.given("u_k", tube.perimeter, "mm")
    sheet.given("cotθ", cot)
    pull = torque * tube.perimeter * cot / (2 * tube.area)
    return sheet.step("N_T", "{T_Ed} · {u_k} · {cotθ} / (2 · {A_k})", pull, "kN")
