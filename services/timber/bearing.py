"""Contact pressure and notches, EN 1995-1-1 6.1.5, 6.2.2 and 6.5.2."""

import math

import numpy as np

from services.codes.timber_grades import Product, TimberGrade
from services.model.arrays import Mask, Values
from services.model.worksheet import Worksheet
from services.timber.cross_section import Stress
from services.timber.strength import design_value

_SPREAD_MM = 30.0
_LONGEST_GLULAM_SEAT_MM = 400.0


def spread_length(*, length: float, ends: tuple[Values, Values], clear: Values) -> Values:
    """What the fibres on both sides add to a contact, 6.1.5(1).

    `ends` is the timber left on each side, and `clear` the gap to the next contact.
    """
    most = np.minimum(min(_SPREAD_MM, length), np.maximum(clear, 0) / 2)
    total: Values = np.clip(ends[0], 0, most) + np.clip(ends[1], 0, most)
    return total


def support_factor(grade: TimberGrade, *, length: float, h: float, clear: Values) -> Values:
    """k_c,90 of a member on discrete supports, 6.1.5(4)."""
    glulam = 1.75 if length <= _LONGEST_GLULAM_SEAT_MM else 1.0
    raised = {Product.SOFTWOOD: 1.5, Product.GLULAM: glulam, Product.HARDWOOD: 1.0}[grade.product]
    return np.where(np.greater_equal(clear, 2 * h), raised, 1.0)


def contact_stress(sheet: Worksheet, *, force: Values, width: float, length: float, spread: Values) -> Values:
    """(6.4). `length` runs along the grain."""
    sheet.given("F_c,d", force, "kN")
    sheet.given("b_c", width, "mm")
    sheet.given("l_c", length, "mm")
    sheet.given("Δl", spread, "mm")
    area = sheet.step("A_ef", "{b_c} · ({l_c} + {Δl})", width * (length + spread), "mm²")
    return sheet.step("σ_c,α,d", "{F_c,d} / {A_ef}", force / area, "MPa")


def strength_at_angle(
    sheet: Worksheet, grade: TimberGrade, *, angle: float, k_c_90: Values, k_mod: Values, gamma_m: float
) -> Values:
    """(6.16), which at 90° is (6.3). The sheet holds k_mod and γ_M."""
    sheet.given("f_c,0,k", grade.f_c_0_k, "MPa")
    sheet.given("f_c,90,k", grade.f_c_90_k, "MPa")
    along = design_value(sheet, "f_c,0,k", grade.f_c_0_k, k_mod=k_mod, gamma_m=gamma_m)
    across = design_value(sheet, "f_c,90,k", grade.f_c_90_k, k_mod=k_mod, gamma_m=gamma_m)
    sheet.given("k_c,90", k_c_90)
    sheet.given("α", math.degrees(angle), "°")
    strength = along / (along / (k_c_90 * across) * math.sin(angle) ** 2 + math.cos(angle) ** 2)
    formula = "{f_c,0,d} / ({f_c,0,d} / ({k_c,90} · {f_c,90,d}) · sin({α})² + cos({α})²)"
    return sheet.step("f_c,α,d", formula, strength, "MPa")


def notch_factor(sheet: Worksheet, grade: TimberGrade, *, h: float, h_ef: float, x: float, taper: float) -> float:
    """k_v of a notch that the reaction opens, (6.62) and (6.63). The sheet holds h and h_ef."""
    alpha = sheet.step("α", "{h_ef} / {h}", h_ef / h)
    sheet.given("x", x, "mm")
    sheet.given("i", taper)
    k_n = sheet.given("k_n", 6.5 if grade.product is Product.GLULAM else 5.0)
    opening = math.sqrt(alpha * (1 - alpha)) + 0.8 * x / h * math.sqrt(1 / alpha - alpha**2)
    k_v = min(1.0, k_n * (1 + 1.1 * math.pow(taper, 1.5) / math.sqrt(h)) / (math.sqrt(h) * opening))
    formula = (
        "min(1; {k_n} · (1 + 1.1 · {i}^1.5 / √({h}))"
        " / (√({h}) · (√({α} · (1 − {α})) + 0.8 · {x} / {h} · √(1 / {α} − {α}²))))"
    )
    return sheet.step("k_v", formula, k_v)


def notched_shear(sheet: Worksheet, plain: Stress, *, k_v: float, opens: Mask) -> Stress:
    """(6.60), from the shear on the depth that is left. A notch that is pressed shut does not weaken it further."""
    strength = np.where(opens, k_v, 1.0) * plain.strength
    sheet.step("f_n,d", "{f_v,d}", strength, "MPa", when=~opens)
    return Stress(plain.acting, sheet.step("f_n,d", "{k_v} · {f_v,d}", strength, "MPa", when=opens))
