"""The search for a column's bars: symmetric sets cheapest first, each with the widest ties that it may have."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from services.brief.bar_notation import MOST_LEGS
from services.brief.concrete import ReinforcementSpec
from services.concrete import detailing
from services.concrete.placement import BarSet, Clearances, place
from services.concrete.section import bar_area
from services.design.concrete.groups import ConcreteGroup
from services.design.concrete.shapes import held_by_links
from services.design.concrete.stirrups import COMFORTABLE_SPACING, SPACINGS, round_spacing, stirrup_notation
from services.design.goals import excess, target_of
from services.model.checks import Check
from services.model.sections import Shape
from services.model.worksheet import Worksheet
from services.verification.concrete import topics
from services.verification.concrete.outline import outline_of

_NUMBERS = (4, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40)
_FEWEST_IN_CIRCLE = 6
_PREMIUM_PER_BAR = 0.01
_FAR_OFF, _STRIDE = 1.5, 1.1  # beyond that excess, a tenth more steel is known not to be enough
_JUST_MORE = 1.01
_ON_TIES = (topics.SHEAR, topics.BIAXIAL_SHEAR, topics.TORSION, topics.TIE_SPACING)


class _MainBars(NamedTuple):
    number: int
    diameter: float

    @property
    def area(self) -> float:
        return self.number * float(bar_area(self.diameter))


class _Ties(NamedTuple):
    diameter: float
    spacing: float

    @property
    def area(self) -> float:
        """Of one leg per length."""
        return float(bar_area(self.diameter)) / self.spacing


class ColumnSearch:
    def __init__(self, group: ConcreteGroup) -> None:
        self.group, self._section, self._materials = group, group.plan.member.section, group.plan.kind.materials
        self._least_tie_area = 0.0  # where shear asks for more than the rules do
        every = sorted(self._symmetric_sets(), key=self._cost)
        self._queue = [bars for bars in every if self._may_fit(bars)] or every[:1]

    def next_bars(self) -> ReinforcementSpec | None:
        if not self._queue:
            return None
        bars = self._queue[0]
        diameter, spacing = self._ties(bars)
        legs, at_ends = self._legs(bars), min(spacing, self._widest_spacing(bars, reduced=True))
        return self.group.spec(
            cover_mm=self.group.cover(bar=bars.diameter, stirrup=diameter),
            around=f"{bars.number}d{bars.diameter:g}",
            stirrups=stirrup_notation(diameter=diameter, spacing=spacing, legs=legs),
            end_stirrups=stirrup_notation(diameter=diameter, spacing=at_ends, legs=legs) if at_ends < spacing else None,
        )

    def learn(self, missed: Mapping[int, Sequence[Check]]) -> None:
        if on_bars := [check for checks in missed.values() for check in checks if check.topic not in _ON_TIES]:
            self._pass_to_heavier_bars(on_bars)
        else:
            self._pass_to_heavier_ties()

    def _pass_to_heavier_bars(self, missed: Sequence[Check]) -> None:
        """Skips the sets that are surely too light, but never the last."""
        target = target_of(self.group.goal)
        is_far_off = any(excess(check, target) > _FAR_OFF for check in missed if not check.topic.detailing)
        minima = [check.demand for check in missed if check.topic is topics.MIN_STEEL]
        least = max([*minima, _STRIDE * self._queue[0].area if is_far_off else 0.0])
        self._queue = [bars for bars in self._queue[1:] if bars.area >= least or bars is self._queue[-1]]

    def _pass_to_heavier_ties(self) -> None:
        ties = self._ties(self._queue[0])
        if ties == (self.group.stirrup_diameters[-1], SPACINGS[0]):
            self._queue.clear()
        self._least_tie_area = _JUST_MORE * ties.area

    def _symmetric_sets(self) -> Iterator[_MainBars]:
        is_round = self._section.shape is Shape.CIRCLE
        fewest = _FEWEST_IN_CIRCLE if is_round else outline_of(self._section, self.group.plan.kind.up).corners
        numbers: list[int] = [number for number in _NUMBERS if number >= fewest] or [int(fewest)]
        return (_MainBars(number, diameter) for number in numbers for diameter in self.group.diameters)

    def _cost(self, bars: _MainBars) -> float:
        """Steel per length. Thin bars need close ties, and many bars are more work."""
        perimeter = 2 * (self._section.b + self._section.h)
        return bars.area * (1 + _PREMIUM_PER_BAR * bars.number) + self._ties(bars).area * perimeter

    def _may_fit(self, bars: _MainBars) -> bool:
        """A first sieve; the checks have the last word."""
        area, code = self._section.area, self._materials.code
        least = detailing.minimum_column_area(Worksheet(), self._materials, n=0.0, concrete_area=area)
        most = detailing.maximum_area(Worksheet(), code, concrete_area=area)
        is_thick_enough = bars.diameter >= code.column_min_bar_mm
        return bool(least <= bars.area <= most and is_thick_enough and bars.number >= self._fewest_by_distance(bars))

    def _fewest_by_distance(self, bars: _MainBars) -> int:
        section, greatest = self._section, self._materials.code.column_bar_distance_mm
        if not greatest or section.shape is not Shape.RECTANGLE:
            return 0
        margin = 2 * self._clear(bars) + bars.diameter
        return sum(2 * math.ceil((side - margin) / greatest) for side in (section.b, section.h))

    def _clear(self, bars: _MainBars) -> float:
        """From the concrete's surface to that of the bars."""
        tie = self._ties(bars).diameter
        return self.group.cover(bar=bars.diameter, stirrup=tie) + tie

    def _ties(self, bars: _MainBars) -> _Ties:
        """The thinnest that need not come uncomfortably close."""
        thinnest = detailing.least_tie_diameter(Worksheet(), thickest_bar=bars.diameter)
        widest, diameters = self._widest_spacing(bars, reduced=False), self.group.stirrup_diameters
        options = [
            _Ties(diameter, min(widest, float(round_spacing(bar_area(diameter) / max(self._least_tie_area, 1e-9)))))
            for diameter in [diameter for diameter in diameters if diameter >= thinnest] or diameters[-1:]
        ]
        return next((ties for ties in options if ties.spacing >= min(COMFORTABLE_SPACING, widest)), options[-1])

    def _widest_spacing(self, bars: _MainBars, *, reduced: bool) -> float:
        side = min(self._section.b, self._section.h)
        limit = detailing.largest_tie_spacing(
            Worksheet(), self._materials.code, thinnest_bar=bars.diameter, side=side, reduced=reduced
        )
        return float(round_spacing(limit))

    def _legs(self, bars: _MainBars) -> int:
        """In the plane of the depth: the two of the tie, and the links."""
        if self._section.shape is not Shape.RECTANGLE:
            return 2
        around = BarSet((bars.diameter,) * bars.number, "around")
        [placed] = place(self._section, Clearances(self._clear(bars), 0.0), [around])
        return min(2 + len(held_by_links([y for _, (y, _) in placed])), MOST_LEGS)
