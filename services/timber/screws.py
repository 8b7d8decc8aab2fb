"""Screws in tension: EN 1995-1-1 8.7.2 as amended and as of 2004, and DIN 1052:2004 12.8.2.

Capacities are characteristic and of one screw, or NaN where the rule needs a declared value that is missing.
"""

import math

from services.brief.fasteners import Screws, Shank
from services.model.worksheet import Worksheet

# In diameters: Table 8.6 and 8.7.2(3).
LEAST_EDGE, LEAST_PENETRATION, LEAST_SPACING = 4.0, 6.0, 7.0
LEAST_ANGLE_DEG = {"en1995": 30.0, "en1995_2004": 30.0, "din1052": 45.0}  # between screw and grain

# f_1,k and f_2,k over 10⁻⁶·ρ_k², by load-bearing class.
_DIN_THREAD = {1: 60, 2: 70, 3: 80}
_DIN_HEAD = {"A": 60, "B": 80, "C": 100}


def effective_number(sheet: Worksheet, screws: Screws) -> float:
    """(8.41). DIN 1052 counts every screw."""
    n = sheet.given("n", screws.count)
    if screws.rule == "din1052":
        return sheet.step("n_ef", "{n}", float(n))
    return sheet.step("n_ef", "{n}^0.9", math.pow(n, 0.9))


def withdrawal(sheet: Worksheet, screws: Screws, *, thread: float, rho_k: float, angle_deg: float) -> float:
    """Of `thread` mm of thread in timber, at `angle_deg` to its grain."""
    if screws.rule == "en1995":
        return amended_withdrawal(sheet, screws, thread=thread, rho_k=rho_k, angle_deg=angle_deg)
    d, sin2, cos2 = _record_thread(sheet, screws, thread=thread, rho_k=rho_k, angle_deg=angle_deg)
    if screws.rule == "din1052":
        level = _DIN_THREAD[screws.withdrawal_class]
        f_1 = sheet.step("f_1,k", f"{level} · 10^(−6) · {{ρ_k}}²", level * 1e-6 * rho_k**2, "MPa")
        formula = "{f_1,k} · {d} · {l_ef} / (sin({α})² + 4 / 3 · cos({α})²)"
        return sheet.step("F_ax,Rk", formula, f_1 * d * thread / (sin2 + 4 / 3 * cos2), "kN")
    f_ax = sheet.step("f_ax,k", "0.0036 · {ρ_k}^1.5", 3.6e-3 * math.pow(rho_k, 1.5), "MPa")
    capacity = math.pow(math.pi * d * max(thread - d, 0.0), 0.8) * f_ax / (sin2 + 1.5 * cos2)
    formula = "(π · {d} · max({l_ef} − {d}; 0))^0.8 · {f_ax,k} / (sin({α})² + 1.5 · cos({α})²)"
    return sheet.step("F_ax,Rk", formula, capacity, "kN")


def amended_withdrawal(sheet: Worksheet, screw: Shank, *, thread: float, rho_k: float, angle_deg: float) -> float:
    """(8.40a) with a declared f_ax,k; else (8.38), which holds for 6 ≤ d ≤ 12 mm and a root of 0.6 to 0.75·d."""
    d, sin2, cos2 = _record_thread(sheet, screw, thread=thread, rho_k=rho_k, angle_deg=angle_deg)
    if screw.f_ax_k_MPa:
        f_ax = sheet.given("f_ax,k", screw.f_ax_k_MPa, "MPa")
        factor, term = _density_factor(sheet, screw, rho_k), "({ρ_k} / {ρ_a})^0.8"
    elif 6 <= d <= 12 and 0.6 <= (screw.core_mm or 0.0) / d <= 0.75:
        f_ax = 0.52 * math.pow(d, -0.5) * math.pow(thread, -0.1) * math.pow(rho_k, 0.8)
        sheet.step("f_ax,k", "0.52 · {d}^(−0.5) · {l_ef}^(−0.1) · {ρ_k}^0.8", f_ax, "MPa")
        factor, term = min(d / 8, 1.0), "min({d} / 8; 1)"
    else:
        return sheet.given("F_ax,Rk", math.nan, "kN")
    formula = "{f_ax,k} · {d} · {l_ef} · " + term + " / (1.2 · cos({α})² + sin({α})²)"
    return sheet.step("F_ax,Rk", formula, f_ax * d * thread * factor / (1.2 * cos2 + sin2), "kN")


def pull_through(sheet: Worksheet, screws: Screws, *, rho_k: float) -> float:
    if screws.rule != "din1052":
        return declared_pull_through(sheet, screws, rho_k=rho_k)
    sheet.given("d_h", screws.head_mm, "mm")
    sheet.given("ρ_k", rho_k, "kg/m³")
    level = _DIN_HEAD[screws.head_class]
    f_2 = sheet.step("f_2,k", f"{level} · 10^(−6) · {{ρ_k}}²", level * 1e-6 * rho_k**2, "MPa")
    return sheet.step("F_h,Rk", "{f_2,k} · {d_h}²", f_2 * screws.head_mm**2, "kN")


def declared_pull_through(sheet: Worksheet, screw: Shank, *, rho_k: float) -> float:
    """(8.40b)."""
    if not (screw.f_head_k_MPa and screw.head_mm):
        return sheet.given("F_h,Rk", math.nan, "kN")
    sheet.given("d_h", screw.head_mm, "mm")
    sheet.given("ρ_k", rho_k, "kg/m³")
    sheet.given("f_head,k", screw.f_head_k_MPa, "MPa")
    capacity = screw.f_head_k_MPa * screw.head_mm**2 * _density_factor(sheet, screw, rho_k)
    return sheet.step("F_h,Rk", "{f_head,k} · {d_h}² · ({ρ_k} / {ρ_a})^0.8", capacity, "kN")


def steel_capacity(sheet: Worksheet, *, core: float, f_u: float, gamma_m2: float) -> float:
    """F_t,Rd of the core, EN 1993-1-8 Table 3.4."""
    sheet.given("d_s", core, "mm")
    sheet.given("f_u", f_u, "MPa")
    sheet.given("γ_M2", gamma_m2)
    area = sheet.step("A_s", "π · {d_s}² / 4", math.pi * core**2 / 4, "mm²")
    return sheet.step("F_t,Rd", "0.9 · {f_u} · {A_s} / {γ_M2}", 0.9 * f_u * area / gamma_m2, "kN")


def _record_thread(
    sheet: Worksheet, screw: Shank, *, thread: float, rho_k: float, angle_deg: float
) -> tuple[float, float, float]:
    """The diameter, and the squares of the angle's sine and cosine."""
    sheet.given("l_ef", thread, "mm")
    sheet.given("ρ_k", rho_k, "kg/m³")
    sin2 = math.sin(math.radians(sheet.given("α", angle_deg, "°"))) ** 2
    return sheet.given("d", screw.diameter_mm, "mm"), sin2, 1 - sin2


def _density_factor(sheet: Worksheet, screw: Shank, rho_k: float) -> float:
    return math.pow(rho_k / sheet.given("ρ_a", screw.rho_a_kg_m3, "kg/m³"), 0.8)
