"""The search for a column's bars: symmetric sets cheapest first, each with the widest ties that it may have."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from services.brief.concrete import ReinforcementSpec
from services.concrete import detailing
from services.concrete.placement import BarSet, Clearances, place
from services.concrete.section import bar_area
from services.design.concrete.parts import Part
from services.design.concrete.shapes import held_by_links
from services.design.concrete.stirrups import COMFORTABLE, SPACINGS, notation, round_spacing
from services.design.goals import excess, target_of
from services.model.checks import Check, Worksheet
from services.model.sections import Shape
from services.verification.concrete import topics
from services.verification.concrete.outline import outline_of

_NUMBERS = (4, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40)
_LEAST_IN_CIRCLE = 6
_PREMIUM_PER_BAR = 0.01
_FAR_OFF, _STRIDE = 1.5, 1.1  # beyond that excess, a tenth more steel is known not to be enough
_ON_TIES = (topics.SHEAR, topics.BIAXIAL_SHEAR, topics.TORSION, topics.TIE_SPACING)


class _Bars(NamedTuple):
    number: int
    diameter: float

    @property
    def area(self) -> float:
        return self.number * float(bar_area(self.diameter))


class ColumnSearch:
    def __init__(self, part: Part) -> None:
        self.part, self._section, self._code = part, part.plan.member.section, part.plan.kind.materials.code
        self._tie_area = 0.0  # of one leg per length, where shear asks for more than the rules do
        every = sorted(self._sets(), key=self._cost)
        fitting = [bars for bars in every if self._fits(bars)]
        self._queue = fitting or every[:1]

    def next_bars(self) -> ReinforcementSpec | None:
        if not self._queue:
            return None
        bars = self._queue[0]
        diameter, spacing = self._ties(bars)
        cover = self.part.cover(bar=bars.diameter, stirrup=diameter)
        legs, at_ends = self._legs(bars, cover + diameter), min(spacing, self._widest(bars, reduced=True))
        return self.part.spec(
            cover_mm=cover,
            around=f"{bars.number}d{bars.diameter:g}",
            stirrups=notation(diameter, spacing, legs),
            end_stirrups=notation(diameter, at_ends, legs) if at_ends < spacing else None,
        )

    def learn(self, missed: Mapping[int, Sequence[Check]]) -> None:
        checks, bars = [check for own in missed.values() for check in own], self._queue[0]
        on_bars = [check for check in checks if check.topic not in _ON_TIES]
        if not on_bars:
            diameter, spacing = self._ties(bars)
            if (diameter, spacing) == (self.part.stirrup_diameters[-1], SPACINGS[0]):
                self._queue.clear()
            self._tie_area = 1.01 * float(bar_area(diameter)) / spacing
            return
        target = target_of(self.part.goal)
        far_off = any(excess(check, target) > _FAR_OFF for check in on_bars if not check.topic.detailing)
        least = [check.demand for check in on_bars if check.topic is topics.MIN_STEEL]
        area = max([*least, far_off * _STRIDE * bars.area])
        self._queue = [each for each in self._queue[1:] if each.area >= area or each is self._queue[-1]]

    def _sets(self) -> Iterator[_Bars]:
        is_round = self._section.shape is Shape.CIRCLE
        fewest = _LEAST_IN_CIRCLE if is_round else outline_of(self._section, self.part.plan.kind.up).corners
        numbers: list[int] = [number for number in _NUMBERS if number >= fewest] or [int(fewest)]
        return (_Bars(number, diameter) for number in numbers for diameter in self.part.diameters)

    def _cost(self, bars: _Bars) -> float:
        """Steel per length. Thin bars need close ties, and many bars are more work."""
        diameter, spacing = self._ties(bars)
        ties = float(bar_area(diameter)) * 2 * (self._section.b + self._section.h) / spacing
        return bars.area * (1 + _PREMIUM_PER_BAR * bars.number) + ties

    def _fits(self, bars: _Bars) -> bool:
        """A first sieve; the checks have the last word."""
        section, code, materials = self._section, self._code, self.part.plan.kind.materials
        least = detailing.minimum_column_area(Worksheet(), materials, n=0.0, concrete_area=section.area)
        most = detailing.maximum_area(Worksheet(), code, concrete_area=section.area)
        gaps = 0
        if code.column_bar_distance_mm and section.shape is Shape.RECTANGLE:
            tie, _ = self._ties(bars)
            margin = 2 * (self.part.cover(bar=bars.diameter, stirrup=tie) + tie) + bars.diameter
            gaps = sum(2 * math.ceil((side - margin) / code.column_bar_distance_mm) for side in (section.b, section.h))
        return bool(least <= bars.area <= most and bars.diameter >= code.column_min_bar_mm and bars.number >= gaps)

    def _widest(self, bars: _Bars, *, reduced: bool) -> float:
        side = min(self._section.b, self._section.h)
        limit = detailing.largest_tie_spacing(
            Worksheet(), self._code, thinnest_bar=bars.diameter, side=side, reduced=reduced
        )
        return float(round_spacing(limit))

    def _ties(self, bars: _Bars) -> tuple[float, float]:
        """Diameter and spacing."""
        least = detailing.least_tie_diameter(Worksheet(), thickest_bar=bars.diameter)
        widest, sizes = self._widest(bars, reduced=False), self.part.stirrup_diameters
        options = [
            (diameter, min(widest, float(round_spacing(bar_area(diameter) / max(self._tie_area, 1e-9)))))
            for diameter in [each for each in sizes if each >= least] or sizes[-1:]
        ]
        return next((each for each in options if each[1] >= min(COMFORTABLE, widest)), options[-1])

    def _legs(self, bars: _Bars, clear: float) -> int:
        if self._section.shape is not Shape.RECTANGLE:
            return 2
        [placed] = place(self._section, Clearances(clear, 0.0), [BarSet((bars.diameter,) * bars.number, "around")])
        return min(2 + len(held_by_links([y for _, (y, _) in placed])), 12)
