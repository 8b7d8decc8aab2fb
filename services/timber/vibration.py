"""Vibration of a joisted floor, EN 1995-1-1 7.3.3. The clause's own units are kept: m, kg, N and s."""

from typing import NamedTuple

import numpy as np

from services.model.arrays import Values
from services.model.units import KN, METRE
from services.model.worksheet import Worksheet

_HIGHEST_MODE_HZ = 40.0


class JoistedFloor(NamedTuple):
    span: Values  # m
    width: Values
    spacing: Values
    along: Values  # (EI)_l, Nm²/m
    across: Values  # (EI)_b
    mass: Values  # kg/m²
    damping: Values  # ζ


def fundamental_frequency(sheet: Worksheet, floor: JoistedFloor) -> Values:
    """(7.5)."""
    sheet.given("l", floor.span * METRE, "m")
    sheet.given("EI_l", floor.along, "Nm²/m")
    sheet.given("m", floor.mass, "kg/m²")
    frequency = np.pi / (2 * floor.span**2) * np.sqrt(floor.along / floor.mass)
    return sheet.step("f_1", "π / (2 · {l}²) · √({EI_l} / {m})", frequency, "Hz")


def point_load_deflection(sheet: Worksheet, floor: JoistedFloor) -> Values:
    """w/F of (7.3), in mm under 1 kN. The deck spreads the load over the width of an orthotropic plate strip."""
    sheet.given("l", floor.span * METRE, "m")
    sheet.given("b", floor.width * METRE, "m")
    sheet.given("s", floor.spacing * METRE, "m")
    sheet.given("EI_l", floor.along, "Nm²/m")
    sheet.given("EI_b", floor.across, "Nm²/m")
    sheet.given("F", KN, "kN")
    alone = KN * METRE * floor.span**3 / (48 * floor.along * floor.spacing)
    sheet.step("w_1", "{F} · {l}³ / (48 · {EI_l} · {s})", alone, "mm")
    spread = floor.span / 1.1 * (floor.across / floor.along) ** 0.25
    sharing = np.maximum(np.minimum(spread, floor.width), floor.spacing)
    sheet.step("b_ef", "max(min({l} / 1.1 · ({EI_b} / {EI_l})^0.25; {b}); {s})", sharing * METRE, "m")
    return sheet.step("w", "{w_1} · {s} / {b_ef}", alone * floor.spacing / sharing, "mm")


def impulse_velocity(
    sheet: Worksheet, floor: JoistedFloor, *, frequency: Values, base: Values
) -> tuple[Values, Values]:
    """v of (7.6) and its limit of (7.4), in mm/(Ns²). The sheet holds the frequency's steps."""
    sheet.given("b", floor.width * METRE, "m")
    sheet.given("EI_b", floor.across, "Nm²/m")
    above_first = np.maximum((_HIGHEST_MODE_HZ / frequency) ** 2 - 1, 0)
    modes = (above_first * (floor.width / floor.span) ** 4 * floor.along / floor.across) ** 0.25
    sheet.step("n_40", "(max((40 / {f_1})² − 1; 0) · ({b} / {l})^4 · {EI_l} / {EI_b})^0.25", modes)
    velocity = METRE * 4 * (0.4 + 0.6 * modes) / (floor.mass * floor.width * floor.span + 200)
    sheet.step("v", "4000 · (0.4 + 0.6 · {n_40}) / ({m} · {b} · {l} + 200)", velocity, "mm/(Ns²)")
    sheet.given("ζ", floor.damping)
    sheet.given("b_v", base)
    limit = METRE * base ** (np.minimum(frequency * floor.damping, 1) - 1)
    return velocity, sheet.step("v_lim", "1000 · {b_v}^(min({f_1} · {ζ}; 1) − 1)", limit, "mm/(Ns²)")
