"""Design strengths, EN 1995-1-1 2.4.1, 3.2 and 3.3."""

import numpy as np

from services.codes.timber_grades import Product, TimberGrade
from services.model.arrays import Values
from services.model.worksheet import Worksheet

_DENSEST_WITH_SIZE_EFFECT = 700.0  # kg/m³


def size_factor(grade: TimberGrade, size: float) -> float:
    """k_h of a rectangular section, (3.1) and (3.2). `size` is the depth in bending, the larger side in tension."""
    if grade.product is Product.GLULAM:
        return float(np.clip((600 / size) ** 0.1, 1.0, 1.1))
    if grade.rho_k > _DENSEST_WITH_SIZE_EFFECT:
        return 1.0
    return float(np.clip((150 / size) ** 0.2, 1.0, 1.3))


def design_value(
    sheet: Worksheet, symbol: str, characteristic: Values, *, k_mod: Values, gamma_m: Values, unit: str = "MPa"
) -> Values:
    """(2.14) and (2.17). `symbol` ends in the k that becomes d; the sheet holds it, k_mod and γ_M already."""
    return sheet.step(f"{symbol[:-1]}d", f"{{k_mod}} · {{{symbol}}} / {{γ_M}}", k_mod * characteristic / gamma_m, unit)
