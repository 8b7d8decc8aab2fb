"""Deflection and its limits, EN 1995-1-1 2.2.3 and 7.2.

A deflection is [2, ...]: along the width, then along the depth with sagging positive.
"""

import numpy as np

from services.model.arrays import Floats, Mask, Values
from services.model.worksheet import Worksheet

SIDEWAYS, DOWNWARD = range(2)

_ROUND_OFF_MM = 1e-7


def limit(sheet: Worksheet, *, span: Floats, cantilever: Mask, ratio: Values) -> Floats:
    """A cantilever counts as a span of twice its length, Table 7.2."""
    sheet.given("l", span, "m")
    sheet.given("n_w", ratio)
    allowed: Floats = np.where(cantilever, 2, 1) * span / ratio
    sheet.step("w_lim", "{l} / {n_w}", allowed, "mm", when=~cantilever)
    return sheet.step("w_lim", "2 · {l} / {n_w}", allowed, "mm", when=cantilever)


def total(sheet: Worksheet, symbol: str, parts: dict[str, Floats], camber: Values = 0.0) -> Floats:
    """The sum of the named parts, less precamber. Returns it as a deflection; the sheet ends on its magnitude."""
    for name, part in parts.items():
        sheet.given(name, part[DOWNWARD], "mm")
    summed: Floats = np.sum(list(parts.values()), axis=0)
    formula = " + ".join(f"{{{name}}}" for name in parts)
    if np.any(camber):
        summed[DOWNWARD] -= sheet.given("w_c", camber, "mm")
        formula += " − {w_c}"
    summed[np.abs(summed) < _ROUND_OFF_MM] = 0.0
    sheet.step("w_z", formula, summed[DOWNWARD], "mm")
    sheet.given("w_y", summed[SIDEWAYS], "mm")
    sheet.step(symbol, "√({w_y}² + {w_z}²)", magnitude(summed), "mm")
    return summed


def magnitude(deflection: Floats) -> Floats:
    length: Floats = np.sqrt(deflection[SIDEWAYS] ** 2 + deflection[DOWNWARD] ** 2)
    return length


def precamber(rise: Values, share: Floats) -> Floats:
    """A parabola through the supports, at `share` of the span."""
    camber: Floats = 4 * rise * share * (1 - share)
    return camber
