"""The area of steel that a section needs."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from services.concrete.roots import find_roots
from services.concrete.ultimate import BentSections
from services.model.arrays import Floats, Ints

_MOST_STEEL = 0.25  # of A_c; far beyond what may be built


def required_area(pattern: BentSections, *, n: Floats, moment: Floats) -> Floats:
    """The total area at which the pattern's bars, scaled together, give M_Rd(N) ≥ M. Infinite if none does."""
    shares = pattern.bar_area / np.maximum(pattern.bar_area.sum(axis=0), 1e-30)

    def residuals(index: Ints | slice) -> Callable[[Floats], Floats]:
        part = pattern.take(index)
        return lambda area: replace(part, bar_area=shares[:, index] * area).signed_resistance(n[index]) - moment[index]

    bracket = np.zeros_like(n), _MOST_STEEL * pattern.concrete_area
    at_none, at_most = map(residuals(slice(None)), bracket)
    tolerance = 1e-6 * (np.abs(moment) + np.abs(n) * pattern.height)
    area = find_roots(residuals, bracket, (at_none, at_most), tolerance=tolerance)
    return np.where(at_none >= 0, 0.0, np.where(at_most < 0, np.inf, area))
