"""The sections that a timber member may get."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from services.brief.design import DesignOptions, SizeRange, TimberCatalogue
from services.brief.members import SectionSpec
from services.codes.timber_grades import Product
from services.model.sections import Section, Shape, circle, rectangle

# The greatest depth that each width is sold in.
_DEEPEST_SAWN = {60: 240, 80: 240, 100: 280, 120: 280, 140: 280, 160: 300, 180: 300, 200: 320, 220: 320, 240: 360}
_DEEPEST_GLULAM = {80: 400, 100: 600, 120: 800, 140: 1000, 160: 1200, 180: 1400, 200: 1600, 220: 1800, 240: 2000}
_SAWN_DEPTHS, _GLULAM_DEPTHS = range(80, 361, 20), range(120, 2001, 40)
_DIAMETERS = range(100, 401, 20)


class TimberSize(NamedTuple):
    b: float
    h: float
    is_round: bool = False

    @classmethod
    def of(cls, section: Section) -> "TimberSize":
        return cls(section.b, section.h, is_round=section.shape is Shape.CIRCLE)

    def section(self, pieces: int = 1) -> Section:
        return circle(self.h, pieces) if self.is_round else rectangle(self.b, self.h, pieces)

    def spec(self) -> SectionSpec:
        return SectionSpec(diameter_mm=self.h) if self.is_round else SectionSpec(b_mm=self.b, h_mm=self.h)

    @property
    def bulk(self) -> float:
        """Proportional to the weight."""
        return self.b * self.h

    def keeps_caps(self, goal: DesignOptions) -> bool:
        return self.b <= (goal.max_b_mm or self.b) and self.h <= (goal.max_h_mm or self.h)


def sizes_for(catalogue: TimberCatalogue, goal: DesignOptions, product: Product, *, is_round: bool) -> list[TimberSize]:
    """Lightest first, and of equal weights the shallower. A fixed width or depth need not be in the catalogue."""
    if is_round:
        fixed = goal.h_mm or goal.b_mm
        pairs = [(diameter, diameter) for diameter in ([fixed] if fixed else catalogue.round_mm or _DIAMETERS)]
    else:
        ranges = catalogue.glulam if product is Product.GLULAM else catalogue.solid
        pairs = list(_sizes_in(ranges) if ranges else _commercial_sizes(product))
        pairs = [(b, h) for b, h in pairs if b == goal.b_mm] or [(goal.b_mm or b, h) for b, h in pairs]
        pairs = [(b, h) for b, h in pairs if h == goal.h_mm] or [(b, goal.h_mm or h) for b, h in pairs]
    sizes = {TimberSize(float(b), float(h), is_round=is_round) for b, h in pairs}
    return sorted((size for size in sizes if size.keeps_caps(goal)), key=lambda size: (size.bulk, size.h))


def _sizes_in(ranges: Sequence[SizeRange]) -> Iterator[tuple[float, float]]:
    for sizes in ranges:
        yield from ((b, h) for b in np.atleast_1d(sizes.b_mm).tolist() for h in np.atleast_1d(sizes.h_mm).tolist())


def _commercial_sizes(product: Product) -> Iterator[tuple[float, float]]:
    deepest, depths = (_DEEPEST_GLULAM, _GLULAM_DEPTHS) if product is Product.GLULAM else (_DEEPEST_SAWN, _SAWN_DEPTHS)
    return ((b, h) for b in deepest for h in depths if b <= h <= deepest[b])
