"""Bond, anchorage and laps of ribbed bars, EN 1992-1-1 8.3, 8.4 and 8.7; NTC 4.1.2.3.10 sets least lengths."""

from typing import NamedTuple

import numpy as np

from services.concrete.materials import Materials
from services.model.arrays import Floats, Mask, Values
from services.model.worksheet import Worksheet


class Bond(NamedTuple):
    """How a bar lies where it ends."""

    diameter: Values
    good: Mask | bool
    confinement: Values = 0.0  # c_d, Figure 8.3
    bent: Mask | bool = False


def has_good_bond(*, height: Values, level: Values) -> Mask:
    """Figure 8.2, for a bar that lies at `level` above the bottom of a flat member."""
    return np.asarray((level <= 250) | ((height > 600) & (height - level >= 300)))


def basic_length(sheet: Worksheet, materials: Materials, bond: Bond, *, stress: Values) -> Floats:
    """l_b,rqd, (8.2) and (8.3), for a stress of either sign."""
    sheet.given("φ", bond.diameter, "mm")
    sheet.given("σ_sd", np.abs(stress), "MPa")
    eta_1 = sheet.given("η_1", np.where(bond.good, 1.0, 0.7))
    eta_2 = sheet.given("η_2", np.minimum((132 - bond.diameter) / 100, 1))
    f_bd = 2.25 * eta_1 * eta_2 * sheet.given("f_ctd", materials.f_ctd, "MPa")
    sheet.step("f_bd", "2.25 · {η_1} · {η_2} · {f_ctd}", f_bd, "MPa")
    length = bond.diameter * np.abs(stress) / (4 * f_bd)
    return np.asarray(sheet.step("l_b,rqd", "{φ} · {σ_sd} / (4 · {f_bd})", length, "mm"))


def anchorage_length(sheet: Worksheet, materials: Materials, bond: Bond, *, stress: Values) -> Floats:
    """l_bd, (8.4), for a stress that is positive in tension. The gains α_3 to α_5 are not taken."""
    basic, stretched = basic_length(sheet, materials, bond, stress=stress), np.greater_equal(stress, 0)
    spare = sheet.given("c_d", bond.confinement, "mm") / bond.diameter - np.where(bond.bent, 3, 1)
    alpha_1 = sheet.given("α_1", np.where(stretched & bond.bent & (spare > 0), 0.7, 1.0))
    alpha_2 = np.where(stretched, np.clip(1 - 0.15 * spare, materials.code.anchorage_alpha_2_min, 1), 1.0)
    sheet.given("α_2", alpha_2)
    least = np.maximum(sheet.given("k_min", np.where(stretched, 0.3, 0.6)) * basic, 10 * bond.diameter)
    least = np.maximum(least, sheet.given("l_min", np.maximum(_least_straight(materials, bond), 100), "mm"))
    sheet.step("l_b,min", "max({k_min} · {l_b,rqd}; 10 · {φ}; {l_min})", least, "mm")
    length = np.maximum(alpha_1 * alpha_2 * basic, least)
    return np.asarray(sheet.step("l_bd", "max({α_1} · {α_2} · {l_b,rqd}; {l_b,min})", length, "mm"))


def lap_length(sheet: Worksheet, materials: Materials, bond: Bond, *, stress: Values, lapped_share: Values) -> Floats:
    """l_0, (8.10) and (8.11), where that share of the bars is lapped together. No gain from α_1 to α_5 is taken."""
    basic = basic_length(sheet, materials, bond, stress=stress)
    sheet.given("ρ_1", lapped_share, "%")
    alpha_6 = sheet.step("α_6", "min(max(√({ρ_1} / 25); 1); 1.5)", np.clip(np.sqrt(4 * lapped_share), 1, 1.5))
    least = np.maximum(0.3 * alpha_6 * basic, 15 * bond.diameter)
    least = np.maximum(least, sheet.given("l_min", np.maximum(_least_straight(materials, bond), 200), "mm"))
    sheet.step("l_0,min", "max(0.3 · {α_6} · {l_b,rqd}; 15 · {φ}; {l_min})", least, "mm")
    return np.asarray(sheet.step("l_0", "max({α_6} · {l_b,rqd}; {l_0,min})", np.maximum(alpha_6 * basic, least), "mm"))


def least_mandrel(diameter: float) -> float:
    """Table 8.1N."""
    return diameter * (4 if diameter <= 16 else 7)


def _least_straight(materials: Materials, bond: Bond) -> Floats:
    code = materials.code
    least = np.maximum(code.straight_anchorage_diameters * bond.diameter, code.straight_anchorage_mm)
    return np.where(bond.bent, 0.0, least)
