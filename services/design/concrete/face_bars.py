"""The bars along one face of a beam: through bars, and shorter ones where those are not enough."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from services.brief.concrete import Lap, ScheduleEntry
from services.concrete.detailing import SPAN_STEEL_SHARE
from services.concrete.section import bar_area
from services.design.concrete.bar_room import LEG_STEP, BarRoom
from services.design.concrete.beam import BOTTOM, OUTWARD, SIDES, STEP, TOP
from services.design.concrete.demand import SteelDemand
from services.design.concrete.shapes import bar_mass
from services.design.rounding import round_down, round_up
from services.model.arrays import Floats, Ints
from services.model.units import METRE
from services.verification.concrete.cage import SUPPORT_REACH

_WIDEST_PITCH = 300.0  # mm between through bars
_WIDE_LAYER = 7  # bars; from here they are curtailed in fours
_SHORTEST_GAP = 600.0  # mm: two bars that end this close become one
_SHORTEST_LEG = 8  # diameters
_MOST_EASING = 2.5  # times the area that an end needs, spent to shorten its anchorage
_CRACKED_STRESS_MARGIN = 1.08  # the check finds a bar's stress elastically, with a shorter lever
_LEVER_EXPONENT = 1.15  # the lever arm shrinks a little faster than the effective depth

_LABOUR_KG = 1.0  # what cutting and fixing one more bar is worth
_LAYER_PREMIUM = 0.05  # on the cost, for each layer beyond the first
_CROWD_PREMIUM, _EASY_PITCH = 0.04, 70.0  # on the cost, for each bar beyond one to that many mm of the web


class BarRun(NamedTuple):
    """Equal bars side by side."""

    number: int
    layer: int
    tips: tuple[float, float]  # by side, measured outwards
    legs: tuple[float, float]
    laps: tuple[float, ...] = ()  # the position of the middle of each

    @property
    def length(self) -> float:
        """Without the laps."""
        return sum(self.tips) + sum(self.legs)


@dataclass(frozen=True, kw_only=True)
class FaceBars:
    room: BarRoom
    runs: Sequence[BarRun]
    area: Floats  # that is there at each place
    cost: float  # in kg of steel
    shortfall: float  # the greatest share of the demand that finds no room, in the section or in an anchorage

    @property
    def diameter(self) -> float:
        return self.room.diameter

    def lengths_in_support(self, side: int) -> list[float]:
        """Of each run, beyond the face at that end."""
        return [run.tips[side] + run.legs[side] - self.room.beam.ends[side].face for run in self.runs]

    def schedule(self) -> list[ScheduleEntry]:
        return [self._entry(run) for run in self.runs]

    def _entry(self, run: BarRun) -> ScheduleEntry:
        required = {
            "bars": f"{run.number}d{self.diameter:g}",
            "face": "bottom" if self.room.face == BOTTOM else "top",
            "from_m": -run.tips[0] / METRE + 0.0,  # never −0.0
            "to_m": run.tips[1] / METRE,
        }
        optional = {
            "layer": run.layer if run.layer > 1 else None,
            "start_bend_mm": run.legs[0],
            "end_bend_mm": run.legs[1],
            "laps": [Lap(at_m=round(at / METRE, 3), length_mm=self.room.lap) for at in run.laps],
        }
        return ScheduleEntry.model_validate(required | {key: value for key, value in optional.items() if value})


def face_bars(room: BarRoom, demand: SteelDemand, *, stock_length: float, may_protrude: bool) -> FaceBars:
    """`may_protrude`: the bars may leave the model's concrete, into a support whose width is not known."""
    return _Detailer(room, demand, stock_length=stock_length, may_protrude=may_protrude).bars()


class _Detailer:
    """`counts` holds the number of bars that each place needs, and `sharing` how many share the force somewhere."""

    def __init__(self, room: BarRoom, demand: SteelDemand, *, stock_length: float, may_protrude: bool) -> None:
        self._room, self._beam, self._demand, self._stock_length = room, room.beam, demand, stock_length
        self._area, self._area_at_ends = demand.area[room.face], demand.area_at_ends[room.face]
        self._in_layer = max(room.side_by_side - demand.fewer_in_layer, 1)
        self._protrudes = [may_protrude and end.is_open for end in room.beam.ends]

    def bars(self) -> FaceBars:
        room, worth = self._room, self._worth
        needed, unanchored = self._eased_at_ends()
        needed = np.maximum(needed, self._demand.least_area[room.face] * (needed > 0))
        counts = np.searchsorted(worth, needed * (1 - 1e-9)).clip(max=len(worth) - 1)
        runs = [run._replace(laps=self._laps(run)) for run in _merge_equal(self._runs(counts))]
        is_too_narrow = room.side_by_side < (1 if self._beam.is_rib else 2)
        return FaceBars(
            room=room,
            runs=runs,
            area=np.maximum(counts, self._through_count(counts)) * bar_area(room.diameter),
            cost=self._cost(runs, most_bars=int(counts.max())),
            shortfall=max(needed.max() / worth[-1] - 1, unanchored, 0.0) + is_too_narrow,
        )

    @cached_property
    def _worth(self) -> Floats:
        """The area that each number of bars stands for; inner layers count less, for their shorter lever."""
        beam, room, area = self._beam, self._room, float(bar_area(self._room.diameter))
        depths = np.repeat([beam.height - room.inset(layer) for layer in room.layers()], self._in_layer).clip(min=1)
        most = max(int(beam.materials.code.max_steel_ratio * beam.concrete.concrete_area[0] / area), 2)
        return np.append(0.0, np.cumsum(area * (depths[:most] / self._demand.depth) ** _LEVER_EXPONENT))

    def _cost(self, runs: Sequence[BarRun], *, most_bars: int) -> float:
        length = sum(run.number * (run.length + len(run.laps) * self._room.lap) for run in runs)
        pieces = sum(run.number * (1 + len(run.laps)) for run in runs)
        inner_layers = max((run.layer for run in runs), default=1) - 1
        crowd = max(most_bars - max(self._beam.web / _EASY_PITCH, 2), 0)
        premium = 1 + _LAYER_PREMIUM * inner_layers + _CROWD_PREMIUM * crowd
        return (bar_mass(self._room.diameter, length) + _LABOUR_KG * pieces) * premium

    def _eased_at_ends(self) -> tuple[Floats, float]:
        """The area with more at an end that is too short to anchor at full stress; and what even that leaves."""
        room, area, unanchored = self._room, self._area.copy(), 0.0
        for side, end in enumerate(self._beam.ends):
            places = self._beam.places_at_end(side)
            if not end.is_support or self._protrudes[side] or not (area[places].any() or self._area_at_ends[side]):
                continue
            available = max(room.furthest_tip(side, 1) - end.face + room.longest_leg(1), 1.0)
            easing = room.full_anchorage / available
            shortest = room.anchorage(self._beam.materials.f_yd / easing, bent=room.longest_leg(1) > 0)
            area[places] = max(area[places].max() * min(max(easing, 1.0), _MOST_EASING), self._area_at_ends[side])
            unanchored = max(unanchored, easing / _MOST_EASING - 1, shortest / available - 1 - 1e-6)
        return area, unanchored

    def _runs(self, counts: Ints) -> Iterator[BarRun]:
        if through := self._through_count(counts):
            yield self._run([self._through_tip(side, counts) for side in SIDES], number=through, layer=1)
        yield from self._curtailed_runs(counts, np.flatnonzero(counts > through), laid=through)

    def _through_count(self, counts: Ints) -> int:
        """Even, unless they are all that the face needs. A rib has none on top."""
        beam, face = self._beam, self._room.face
        if beam.is_rib and face == TOP:
            return 0
        across = math.ceil((beam.web - 2 * self._room.clear) / _WIDEST_PITCH) + 1
        to_supports = math.ceil(SPAN_STEEL_SHARE * counts.max()) if face == BOTTOM else 0
        least = max(across, self._demand.legs, to_supports, int(counts.min()))
        return min(least + (least % 2 if least < counts.max() else 0), self._in_layer)

    def _through_tip(self, side: int, counts: Ints) -> float:
        """How far out its anchorage would take a straight bar."""
        end, at_end = self._beam.ends[side], counts[self._beam.places_at_end(side)]
        if not (end.is_support or at_end.any()):
            return self._room.furthest_tip(side, 1)
        return end.face + self._end_anchorage(side, sharing=max(int(at_end.max()), self._through_count(counts)))

    def _curtailed_runs(self, counts: Ints, places: Ints, *, laid: int) -> Iterator[BarRun]:
        """For the places that need more than are laid: in pairs, for symmetry, each within the pair before."""
        if not places.size:
            return
        gaps = np.diff(self._beam.x[places]) > 2 * (self._room.full_anchorage + STEP) + _SHORTEST_GAP
        full_layers, in_use = divmod(laid, self._in_layer)
        for stretch in np.split(places, np.flatnonzero(gaps) + 1):
            lacking = int(counts[stretch].max()) - laid
            wanted = max(lacking, 2) if full_layers and not in_use else lacking  # an inner layer hangs on both legs
            number = min(wanted, 4 if self._in_layer >= _WIDE_LAYER else 2, self._in_layer - in_use)
            tips = [self._curtailed_tip(side, stretch, sharing=laid + number) for side in SIDES]
            yield self._run(tips, number=number, layer=full_layers + 1)
            yield from self._curtailed_runs(counts, stretch[counts[stretch] > laid + number], laid=laid + number)

    def _curtailed_tip(self, side: int, places: Ints, *, sharing: int) -> float:
        """Beyond each place at which the bar is needed lies the anchorage for its stress there."""
        beam, outward = self._beam, OUTWARD[side]
        lengths = self._anchorage_under(self._area[places], sharing) + self._demand.extra_anchorage
        lengths[beam.places_at_end(side)[places]] = self._end_anchorage(side, sharing=sharing)
        tip = float((np.minimum(outward * beam.x[places] + STEP / 2, beam.ends[side].face) + lengths).max())
        # A bar that stops just short of a support counts as ending in it, and is anchored from its face.
        faces = [outward * span[side].face for span in beam.spans if span[side].is_support]
        reached = [face for face in faces if -SUPPORT_REACH - STEP <= tip - face <= 0]
        return max([tip, *(face + self._room.least_anchorage for face in reached)])

    def _end_anchorage(self, side: int, *, sharing: int) -> float:
        """In full, once a check has found it short."""
        if self._area_at_ends[side]:
            return self._room.full_anchorage
        return float(self._anchorage_under(self._area[self._beam.places_at_end(side)], sharing).max())

    def _anchorage_under(self, area: Floats, sharing: int) -> Floats:
        """Where that many bars share the force of that area."""
        full, least = self._room.full_anchorage, self._room.least_anchorage
        share_of_yield = _CRACKED_STRESS_MARGIN * area / self._worth[min(sharing, len(self._worth) - 1)]
        return np.asarray(np.clip(full * share_of_yield, least, full))

    def _run(self, straight_tips: Sequence[float], *, number: int, layer: int) -> BarRun:
        (start, start_leg), (end, end_leg) = (self._tip_and_leg(side, layer, straight_tips[side]) for side in SIDES)
        return BarRun(number=number, layer=layer, tips=(start, end), legs=(start_leg, end_leg))

    def _tip_and_leg(self, side: int, layer: int, straight_tip: float) -> tuple[float, float]:
        """Straight where there is room, else bent at the end of the concrete."""
        room, furthest = self._room, self._room.furthest_tip(side, layer)
        if straight_tip <= furthest:
            return min(round_up(straight_tip, STEP), furthest), 0.0
        wanted = round_up(max(straight_tip - furthest, _SHORTEST_LEG * room.diameter), LEG_STEP)
        leg = min(wanted, room.longest_leg(layer))
        return max(furthest, round_up(straight_tip - leg, STEP)) if self._protrudes[side] else furthest, leg

    def _laps(self, run: BarRun) -> tuple[float, ...]:
        """Where the face is least stretched: over supports at the bottom, in mid-span at the top."""
        if run.length <= self._stock_length:
            return ()
        lap, is_bottom = self._room.lap, self._room.face == BOTTOM
        calm = [span.end.axis if is_bottom else round_down(span.middle, STEP) for span in self._beam.spans]
        start, end, laps = -run.tips[0] - run.legs[0], run.tips[1] + run.legs[1], list[float]()
        while end - start > self._stock_length > 3 * lap:
            furthest = round_down(min(start + self._stock_length - lap / 2, run.tips[1] - lap), STEP)
            laps.append(max((at for at in calm if start + 2 * lap < at <= furthest), default=furthest))
            start = laps[-1] - lap / 2
        return tuple(laps)


def _merge_equal(runs: Iterable[BarRun]) -> list[BarRun]:
    """Bars of one layer and one shape are one entry."""
    numbers = Counter[BarRun]()
    for run in runs:
        numbers[run._replace(number=0)] += run.number
    return [shape._replace(number=number) for shape, number in numbers.items() if sum(shape.tips) > 0]
