"""The sections that a timber member may get."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from services.brief.design import DesignOptions, SizeRange, TimberCatalogue
from services.brief.members import SectionSpec
from services.codes.timber_grades import Product
from services.model.sections import Section, circle, rectangle

# The greatest depth that each width is sold in. Sawn depths go in steps of 20 mm, and glulam in lamellae of 40 mm.
_SAWN = {60: 240, 80: 240, 100: 280, 120: 280, 140: 280, 160: 300, 180: 300, 200: 320, 220: 320, 240: 360}
_GLULAM = {80: 400, 100: 600, 120: 800, 140: 1000, 160: 1200, 180: 1400, 200: 1600, 220: 1800, 240: 2000}
_LEAST_SAWN_DEPTH, _LEAST_GLULAM_DEPTH = 80, 120
_ROUND = range(100, 401, 20)


class Size(NamedTuple):
    b: float
    h: float
    is_round: bool = False

    def section(self, pieces: int = 1) -> Section:
        return circle(self.h, pieces) if self.is_round else rectangle(self.b, self.h, pieces)

    def spec(self) -> SectionSpec:
        return SectionSpec(diameter_mm=self.h) if self.is_round else SectionSpec(b_mm=self.b, h_mm=self.h)

    @property
    def bulk(self) -> float:
        """Proportional to the weight."""
        return self.b * self.h


def sizes_for(catalogue: TimberCatalogue, goal: DesignOptions, product: Product, *, is_round: bool) -> list[Size]:
    """Lightest first, and of equal weights the shallower. A fixed width or depth need not be in the catalogue."""
    if is_round:
        fixed = goal.h_mm or goal.b_mm
        pairs = [(each, each) for each in ([fixed] if fixed else catalogue.round_mm or _ROUND)]
    else:
        given = catalogue.glulam if product is Product.GLULAM else catalogue.solid
        pairs = list(_listed(given) if given else _commercial(product))
        pairs = [(b, h) for b, h in pairs if b == goal.b_mm] or [(goal.b_mm or b, h) for b, h in pairs]
        pairs = [(b, h) for b, h in pairs if h == goal.h_mm] or [(b, goal.h_mm or h) for b, h in pairs]
    allowed = {
        Size(float(b), float(h), is_round) for b, h in pairs if b <= (goal.max_b_mm or b) and h <= (goal.max_h_mm or h)
    }
    return sorted(allowed, key=lambda size: (size.bulk, size.h))


def _listed(ranges: Sequence[SizeRange]) -> Iterator[tuple[float, float]]:
    for each in ranges:
        yield from ((b, h) for b in np.atleast_1d(each.b_mm).tolist() for h in np.atleast_1d(each.h_mm).tolist())


def _commercial(product: Product) -> Iterator[tuple[float, float]]:
    deepest, least, step = (
        (_GLULAM, _LEAST_GLULAM_DEPTH, 40) if product is Product.GLULAM else (_SAWN, _LEAST_SAWN_DEPTH, 20)
    )
    return ((b, h) for b, most in deepest.items() for h in range(least, most + 1, step) if h >= b)
