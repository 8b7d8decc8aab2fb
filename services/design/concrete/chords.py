"""The bars along one face of a beam: through bars, and shorter ones where those are not enough."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from services.brief.concrete import Face, Lap, ScheduleEntry
from services.concrete.anchorage import Bond, anchorage_length, has_good_bond, lap_length
from services.concrete.detailing import least_clear_distance
from services.concrete.section import bar_area
from services.design.concrete.beam import STEP, Beam
from services.design.concrete.demand import BOTTOM, TOP, Demand
from services.design.concrete.shapes import bar_mass, bend_radius
from services.design.rounding import round_down, round_up
from services.model.arrays import Floats, Ints, Mask
from services.model.checks import Worksheet
from services.verification.concrete.cage import SUPPORT_REACH

FACES: tuple[Face, Face] = ("bottom", "top")
_MOST_LAYERS = 3
_WIDEST_PITCH = 300.0  # mm between through bars
_SHORTEST_GAP = 600.0  # mm: two bars that end this close become one
_SHORTEST_LEG = 8  # diameters
_PAST_TOP_LEGS = 30.0  # mm by which the bottom bars' bends stay inside those of the top bars
_MOST_EASING = 2.5  # times the area that an end needs, spent to shorten its anchorage
_SHARE_TO_SUPPORTS = 0.25  # EN 1992-1-1 9.2.1.4(1)
_CRACKED_STRESS_MARGIN = 1.08  # the check finds a bar's stress elastically, with a shorter lever
_LABOUR_KG = 1.0  # what cutting and fixing one more bar is worth
_LAYER_PREMIUM = 0.05  # on the cost, for each layer beyond the first
_CROWD_PREMIUM, _EASY_PITCH = 0.04, 70.0  # on the cost, for each bar beyond one to that many mm of the web
_WIDE_LAYER = 7  # bars; from here they are curtailed in fours


class BarRun(NamedTuple):
    """Equal bars side by side. `tips` count outwards, as the beam's ends do."""

    number: int
    layer: int
    tips: tuple[float, float]
    legs: tuple[float, float]

    @property
    def length(self) -> float:
        return sum(self.tips) + sum(self.legs)


@dataclass(frozen=True, kw_only=True)
class Chord:
    face: int
    diameter: float
    entries: tuple[dict[str, object], ...]  # of the schedule
    area: Floats  # that is there at each place
    cost: float  # in kg of steel
    shortfall: float  # the greatest share of the demand that finds no room, in the section or in an anchorage
    entering: tuple[tuple[float, ...], ...]  # at each end, the lengths of bar beyond the face of the support

    def schedule(self) -> list[ScheduleEntry]:
        return [ScheduleEntry.model_validate(entry) for entry in self.entries]


class Detailer:
    """Lays out one diameter along one face."""

    def __init__(
        self, beam: Beam, demand: Demand, face: int, *, diameter: float, clear: float, stock: float, protrudes: bool
    ) -> None:
        """`clear` runs from a face to the surface of the bars; `protrudes`: they may enter an open end's support."""
        self._beam, self._demand, self._face, self._diameter = beam, demand, face, diameter
        self._clear, self._stock = clear, stock
        self._pitch = diameter + float(least_clear_distance(Worksheet(), beam.materials.code, diameter=diameter))
        in_row = int((beam.web - 2 * clear - diameter) / self._pitch + 1e-9) + 1
        self._in_layer = max(in_row - demand.crowding, 1)
        level = self._inset(1) if face == BOTTOM else beam.height - self._inset(1)
        self._bond = Bond(diameter, bool(has_good_bond(height=beam.height, level=level)))
        self._anchorage, self._least_anchorage = map(self._anchorage_for, (beam.materials.f_yd, 0.0))
        self._protrudes = [protrudes and end.is_open for end in beam.ends]
        self._fits = in_row >= (1 if beam.is_rib else 2)

    def chord(self) -> Chord:
        needed, unanchored = self._eased(self._demand.area[self._face])
        needed, worth = np.maximum(needed, self._demand.least[self._face] * (needed > 0)), self._worth
        counts = np.searchsorted(worth, needed * (1 - 1e-9)).clip(max=len(worth) - 1)
        runs = _combined(self._runs(counts))
        laps = [self._laps(run) for run in runs]
        steel = sum(run.number * (run.length + len(own) * self._lap()) for run, own in zip(runs, laps, strict=True))
        pieces = sum(run.number * (1 + len(own)) for run, own in zip(runs, laps, strict=True))
        layers = max((run.layer for run in runs), default=1)
        ends, crowd = self._beam.ends, max(counts.max() - max(self._beam.web / _EASY_PITCH, 2), 0)
        return Chord(
            face=self._face,
            diameter=self._diameter,
            entries=tuple(self._entry(run, own) for run, own in zip(runs, laps, strict=True)),
            area=np.maximum(counts, self._through(counts)) * bar_area(self._diameter),
            cost=(bar_mass(self._diameter, steel) + _LABOUR_KG * pieces)
            * (1 + _LAYER_PREMIUM * (layers - 1) + _CROWD_PREMIUM * crowd),
            shortfall=max(needed.max() / worth[-1] - 1, unanchored, 0.0) + (not self._fits),
            entering=tuple(tuple(run.tips[side] + run.legs[side] - ends[side].face for run in runs) for side in (0, 1)),
        )

    def _inset(self, layer: int) -> float:
        return self._clear + self._diameter / 2 + (layer - 1) * self._pitch

    @cached_property
    def _worth(self) -> Floats:
        """The area that each number of bars stands for; inner layers count less, for their shorter lever."""
        beam, area = self._beam, float(bar_area(self._diameter))
        layers = [layer for layer in range(1, _MOST_LAYERS + 1) if layer == 1 or self._inset(layer) < beam.height / 3]
        levers = np.repeat([beam.height - self._inset(layer) for layer in layers], self._in_layer).clip(min=1)
        most = max(int(beam.materials.code.max_steel_ratio * beam.concrete.concrete_area[0] / area), 2)
        return np.append(0.0, np.cumsum(area * (levers[:most] / self._demand.depth) ** 1.15))

    def _through(self, counts: Ints) -> int:
        beam = self._beam
        if beam.is_rib and self._face == TOP:
            return 0
        across = math.ceil((beam.web - 2 * self._clear) / _WIDEST_PITCH) + 1
        share = math.ceil(_SHARE_TO_SUPPORTS * counts.max()) if self._face == BOTTOM else 0
        least = max(across, self._demand.legs, share, int(counts.min()))
        return min(least + (least % 2 if least < counts.max() else 0), self._in_layer)

    def _runs(self, counts: Ints) -> Iterator[BarRun]:
        if through := self._through(counts):
            yield self._run(through, 1, [self._through_end(side, counts) for side in (0, 1)])
        yield from self._added(counts, np.flatnonzero(counts > through), through)

    def _through_end(self, side: int, counts: Ints) -> float:
        """How far out its anchorage would take a straight bar."""
        end, own = self._beam.ends[side], self._at_end(side)
        if not (end.is_support or counts[own].any()):
            return self._limit(side, 1)
        sharing = max(int(counts[own].max()), self._through(counts))
        return end.face + self._at_end_anchorage(side, sharing)

    def _added(self, counts: Ints, places: Ints, beneath: int) -> Iterator[BarRun]:
        """In pairs, so that the section stays symmetric, each within the length of the pair before."""
        apart = np.flatnonzero(np.diff(self._beam.x[places]) > 2 * (self._anchorage + STEP) + _SHORTEST_GAP) + 1
        for own in np.split(places, apart) if places.size else ():
            full, in_use = divmod(beneath, self._in_layer)
            lacking = int(counts[own].max()) - beneath
            wanted = lacking if in_use or not full else max(lacking, 2)  # an inner layer hangs on both legs
            number = min(wanted, 4 if self._in_layer >= _WIDE_LAYER else 2, self._in_layer - in_use)
            yield self._run(number, full + 1, [self._tip(side, own, beneath + number) for side in (0, 1)])
            yield from self._added(counts, own[counts[own] > beneath + number], beneath + number)

    def _tip(self, side: int, places: Ints, sharing: int) -> float:
        """Beyond each place at which the bar is needed lies the anchorage for its stress there."""
        outward, face = (-1, 1)[side] * self._beam.x[places], self._beam.ends[side].face
        lengths = self._anchorage_under(self._demand.area[self._face, places], sharing) + self._demand.spare_length
        lengths[self._at_end(side)[places]] = self._at_end_anchorage(side, sharing)
        tip = float((np.minimum(outward + STEP / 2, face) + lengths).max())
        # A bar that stops just short of a support counts as ending in it, and is anchored from its face.
        faces = [(-1, 1)[side] * span[side].face for span in self._beam.spans if span[side].is_support]
        return max([tip, *(at + self._least_anchorage for at in faces if -SUPPORT_REACH - STEP <= tip - at <= 0)])

    def _at_end_anchorage(self, side: int, sharing: int) -> float:
        """In full, once a check has found it short."""
        if self._demand.at_ends[self._face, side]:
            return self._anchorage
        return float(self._anchorage_under(self._demand.area[self._face, self._at_end(side)], sharing).max())

    def _anchorage_under(self, area: Floats, sharing: int) -> Floats:
        """Where that many bars share the force of that area."""
        stress = _CRACKED_STRESS_MARGIN * area / self._worth[min(sharing, len(self._worth) - 1)]
        return np.asarray(np.clip(self._anchorage * stress, self._least_anchorage, self._anchorage))

    def _run(self, number: int, layer: int, wanted: Sequence[float]) -> BarRun:
        (start, start_leg), (end, end_leg) = (self._anchored(side, layer, wanted[side]) for side in (0, 1))
        return BarRun(number, layer, (start, end), (start_leg, end_leg))

    def _anchored(self, side: int, layer: int, wanted: float) -> tuple[float, float]:
        """The tip and its leg: straight where there is room, else bent at the end of the concrete."""
        limit = self._limit(side, layer)
        if wanted <= limit:
            return min(round_up(wanted, STEP), limit), 0.0
        leg = min(round_up(max(wanted - limit, _SHORTEST_LEG * self._diameter), 10), self._longest_leg(layer))
        return max(limit, round_up(wanted - leg, STEP)) if self._protrudes[side] else limit, leg

    def _limit(self, side: int, layer: int) -> float:
        """The furthest tip. Bends nest inside each other, as long as they stay in the support."""
        end = self._beam.ends[side]
        outermost = end.concrete - self._inset(1)
        nested = outermost - (layer - 1) * self._pitch - (_PAST_TOP_LEGS if self._face == BOTTOM else 0)
        return round_down(min(max(nested, end.face - SUPPORT_REACH + 10), outermost), 5)

    def _longest_leg(self, layer: int) -> float:
        room = self._beam.height - self._inset(layer) - self._clear - bend_radius(self._diameter) / 2
        leg = min(round_down(room - (_PAST_TOP_LEGS if self._face == BOTTOM else 0), 10), 3000.0)
        return leg if leg >= 5 * self._diameter else 0.0

    def _at_end(self, side: int) -> Mask:
        outward = (-self._beam.x, self._beam.x)[side]
        return np.asarray(outward > min(self._beam.ends[side].face, outward.max()) - STEP)

    def _eased(self, area: Floats) -> tuple[Floats, float]:
        """With more bars at an end that is too short to anchor them at full stress; and what even that leaves."""
        area, unanchored = area.copy(), 0.0
        for side, end in enumerate(self._beam.ends):
            own = self._at_end(side)
            if (
                end.is_support
                and not self._protrudes[side]
                and (area[own].any() or self._demand.at_ends[self._face, side])
            ):
                room = max(self._limit(side, 1) - end.face + self._longest_leg(1), 1.0)
                easing = self._anchorage / room
                least = self._anchorage_for(self._beam.materials.f_yd / easing, bent=self._longest_leg(1) > 0)
                eased = area[own].max() * min(max(easing, 1.0), _MOST_EASING)
                area[own] = max(eased, self._demand.at_ends[self._face, side])
                unanchored = max(unanchored, easing / _MOST_EASING - 1, least / room - 1 - 1e-6)
        return area, unanchored

    def _anchorage_for(self, stress: float, *, bent: bool = False) -> float:
        materials = self._beam.materials
        stress = stress if materials.code.anchorage_stress == "actual" else materials.f_yd
        return float(anchorage_length(Worksheet(), materials, self._bond._replace(bent=bent), stress=stress))

    def _lap(self) -> float:
        materials = self._beam.materials
        length = lap_length(Worksheet(), materials, self._bond, stress=materials.f_yd, lapped_share=1.0)
        return round_up(float(length), STEP)

    def _laps(self, run: BarRun) -> list[float]:
        """Where the face is least stretched: over supports at the bottom, in mid-span at the top."""
        if run.length <= self._stock:
            return []
        spans, lap = self._beam.spans, self._lap()
        calm = [span.end.axis if self._face == BOTTOM else round_down(span.middle, STEP) for span in spans]
        start, end, laps = -run.tips[0] - run.legs[0], run.tips[1] + run.legs[1], list[float]()
        while end - start > self._stock > 3 * lap:
            furthest = round_down(min(start + self._stock - lap / 2, run.tips[1] - lap), STEP)
            laps.append(max((at for at in calm if start + 2 * lap < at <= furthest), default=furthest))
            start = laps[-1] - lap / 2
        return laps

    def _entry(self, run: BarRun, laps: list[float]) -> dict[str, object]:
        optional = {
            "layer": run.layer if run.layer > 1 else None,
            "start_bend_mm": run.legs[0],
            "end_bend_mm": run.legs[1],
            "laps": [Lap(at_m=round(at / 1000, 3), length_mm=self._lap()) for at in laps],
        }
        return {
            "bars": f"{run.number}d{self._diameter:g}",
            "face": FACES[self._face],
            "from_m": -run.tips[0] / 1000 + 0.0,
            "to_m": run.tips[1] / 1000,
        } | {key: value for key, value in optional.items() if value}


def _combined(runs: Iterator[BarRun]) -> list[BarRun]:
    """Bars of one layer and one shape are one entry."""
    numbers: dict[BarRun, int] = {}
    for run in runs:
        shape = run._replace(number=0)
        numbers[shape] = numbers.get(shape, 0) + run.number
    return [shape._replace(number=number) for shape, number in numbers.items() if sum(shape.tips) > 0]
