"""One dowel, bolt, nail or screw: embedment, yield moment, slip and rope effect, EN 1995-1-1 7.1 and 8.3 to 8.7."""

import math

import numpy as np

from services.brief.fasteners import Fasteners, Shank
from services.codes.timber_grades import Product, TimberGrade
from services.model.arrays import Values
from services.model.worksheet import Worksheet

# The most that the rope effect adds to Johansen's part, 8.2.2(2).
ROPE_SHARE = {"dowel": 0.0, "nail": 0.15, "bolt": 0.25, "ringed_nail": 0.5, "screw": 1.0}

_THICKEST_NAIL_RULE = {"nail": 8.0, "ringed_nail": 8.0, "screw": 6.0}  # 8.3.1.1(5) and 8.7.1(4)
_BOLT_STRESS_AREA = 0.72  # the least share of the shank's area in a metric thread
_BOLT_HOLE_PLAY_MM = 2.0  # a washer's hole is wider than its bolt


def follows_nail_rules(kind: str, diameter: float) -> bool:
    return diameter <= _THICKEST_NAIL_RULE.get(kind, 0.0)


def bending_diameter(kind: str, shank: Shank) -> float:
    """A thread is no thicker in bending than 1.1 times its root, 8.7.1(3)."""
    if kind == "screw" and shank.core_mm:
        return min(1.1 * shank.core_mm, shank.diameter_mm)
    return shank.diameter_mm


def yield_moment(sheet: Worksheet, *, d: float, f_u: float) -> float:
    """(8.14) and (8.30)."""
    sheet.given("d", d, "mm")
    sheet.given("f_u", f_u, "MPa")
    return sheet.step("M_y,Rk", "0.3 · {f_u} · {d}^2.6", 0.3 * f_u * math.pow(d, 2.6), "Nmm")


def embedment_strength(
    sheet: Worksheet, piece: int, kind: str, shank: Shank, grade: TimberGrade, angle: Values
) -> Values:
    """f_h,k of timber `piece`, at `angle` radians to its grain: (8.15), (8.16) and (8.31) to (8.33)."""
    d = bending_diameter(kind, shank)
    rho, symbol = f"{{ρ_k,{piece}}}", f"f_h,{piece},k"
    sheet.given(f"ρ_k,{piece}", grade.rho_k, "kg/m³")
    drilled, formula = 0.082 * (1 - 0.01 * d) * grade.rho_k, f"0.082 · (1 − 0.01 · {{d}}) · {rho}"
    if follows_nail_rules(kind, shank.diameter_mm):
        if shank.predrilled:
            return sheet.step(symbol, formula, drilled, "MPa")
        return sheet.step(symbol, f"0.082 · {rho} · {{d}}^(−0.3)", 0.082 * grade.rho_k * math.pow(d, -0.3), "MPa")
    sheet.step(f"f_h,0,{piece}", formula, drilled, "MPa")
    base = 0.9 if grade.product is Product.HARDWOOD else 1.35
    k_90 = sheet.step(f"k_90,{piece}", f"{base} + 0.015 · {{d}}", base + 0.015 * d)
    sheet.given(f"α_{piece}", np.degrees(angle), "°")
    weakening = f"({{k_90,{piece}}} · sin({{α_{piece}}})² + cos({{α_{piece}}})²)"
    strength: Values = drilled / (1 + (k_90 - 1) * np.sin(angle) ** 2)
    return sheet.step(symbol, f"{{f_h,0,{piece}}} / {weakening}", strength, "MPa")


def slip_modulus(sheet: Worksheet, spec: Fasteners, *, rho_mean: float) -> float:
    """K_ser of one fastener in one shear plane, Table 7.1; against steel it is doubled, 7.1(3)."""
    d = sheet.given("d", bending_diameter(spec.kind, spec), "mm")
    sheet.given("ρ_m", rho_mean, "kg/m³")
    factor, prefix = (2, "2 · ") if spec.plate else (1, "")
    by_density = factor * math.pow(rho_mean, 1.5)
    if spec.is_nail and not spec.predrilled:
        return sheet.step("K_ser", prefix + "{ρ_m}^1.5 · {d}^0.8 / 30", by_density * math.pow(d, 0.8) / 30, "N/mm")
    return sheet.step("K_ser", prefix + "{ρ_m}^1.5 · {d} / 23", by_density * d / 23, "N/mm")


def nail_withdrawal(spec: Fasteners, *, head: TimberGrade | None, point: TimberGrade, penetration: float) -> float:
    """F_ax,Rk by 8.3.2, or 0 where a declared value is missing. `head` is None under a steel plate."""
    d, head_area = spec.diameter_mm, (spec.head_mm or 0.0) ** 2
    if spec.kind == "nail":
        grip = penetration
        f_ax = 20e-6 * point.rho_k**2 * float(np.clip(grip / (4 * d) - 2, 0, 1))  # (8.25), less below 12·d
        pull_through = 70e-6 * head.rho_k**2 * head_area if head else math.inf
    else:
        grip = min(penetration, spec.thread_mm or 0.0)
        f_ax = (spec.f_ax_k_MPa or 0.0) * float(np.clip(grip / (2 * d) - 3, 0, 1))  # less below 8·d
        pull_through = (spec.f_head_k_MPa or 0.0) * head_area if head else math.inf
    return min(f_ax * d * grip, pull_through)


def bolt_anchorage(spec: Fasteners, outer: TimberGrade) -> float:
    """F_ax,Rk by 8.5.2: the lesser of the bolt and the timber under its washer or plate. 0 without either."""
    d, washer = spec.diameter_mm, spec.head_mm or 0.0
    if spec.plate and spec.plate.position != "central":
        under_plate = min(12 * spec.plate.thickness_mm, 4 * d)
        washer = under_plate if spec.plate.position == "outer" else min(washer, under_plate)
    ring = math.pi / 4 * max(washer**2 - (d + _BOLT_HOLE_PLAY_MM) ** 2, 0.0)
    return min(3 * outer.f_c_90_k * ring, 0.9 * spec.f_u_MPa * _BOLT_STRESS_AREA * math.pi * d**2 / 4)
