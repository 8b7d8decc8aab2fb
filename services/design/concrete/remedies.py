"""What a beam needs more of, for each check that its bars do not meet."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from services.concrete.section import bar_area
from services.concrete.shear import LEVER_ARM
from services.design.concrete.beam import STEP, Beam, Span
from services.design.concrete.chords import Chord
from services.design.concrete.demand import BOTTOM, TOP, Demand
from services.design.concrete.stirrups import Stirrups
from services.design.goals import excess, target_of
from services.model.arrays import Floats, Mask
from services.model.checks import Check, Topic
from services.verification.concrete import topics
from services.verification.concrete.beam_supports import RIB_TOP_REACH

_LEAST_RISE, _MOST_RISE = 1.02, 1.6
_NEAR = 0.3  # of a span: how far a remedy at one place reaches
_EXPLAINED = 0.6  # a face that is used less than this is not why a section fails


class Remedies:
    def __init__(self, beam: Beam, demand: Demand, chords: Sequence[Chord], stirrups: Stirrups | None) -> None:
        self._beam, self._demand, self._chords, self._stirrups = beam, demand, chords, stirrups
        self._before = replace(demand)  # several checks of one round must not add up
        self._asked, self._given = demand.area.copy(), np.array([chord.area for chord in chords])
        self._bar = [float(bar_area(chord.diameter)) for chord in chords]
        self._target = target_of(beam.part.goal)

    def apply(self, check: Check, at: float) -> None:
        remedies: dict[Topic, Callable[[Check, float], None]] = {
            topics.SHEAR: self._more_stirrups if self._stirrups else self._more_dowel_action,
            topics.BIAXIAL_SHEAR: self._more_stirrups,
            topics.TORSION: self._more_stirrups,
            topics.LAP_LINKS: self._more_stirrups,
            topics.MIN_STIRRUPS: self._more_stirrups,
            topics.STIRRUP_SPACING: self._closer_stirrups,
            topics.LEG_SPACING: self._more_legs,
            topics.BAR_SPACING: self._fewer_in_layer,
            topics.DEFLECTION: self._stiffer,
            topics.PARTITION_DEFLECTION: self._stiffer,
            topics.SPAN_TO_DEPTH: self._stiffer,
            topics.END_FIXITY: self._top_bars_at_ends,
            topics.SUPPORT_TIE: self._bottom_bars_at_support,
            topics.SUPPORT_STEEL: self._bottom_bars_at_support,
            topics.MIN_STEEL: self._least_area,
            topics.MIN_CRACK_STEEL: self._least_area,
            topics.ANCHORAGE: self._longer_bars,
            topics.END_ANCHORAGE: self._lower_stress_at_end,
            topics.CONCRETE_STRESS: self._more_in_both_faces,
            topics.LASTING_STRESS: self._more_in_both_faces,
        }
        if check.topic not in (topics.COVER, topics.MAX_STEEL, topics.RIB_GEOMETRY, topics.FLANGE_SHEAR):
            remedies.get(check.topic, self._more_bars)(check, at)

    def _rise(self, check: Check, power: float = 1.0) -> float:
        return float(np.clip(min(excess(check, self._target), 10) ** power, _LEAST_RISE, _MOST_RISE))

    def _place(self, at: float) -> int:
        return int(np.abs(self._beam.x - at).argmin())

    def _near(self, at: float, share: float = _NEAR) -> Mask:
        reach = share * self._beam.span_at(at).length
        return self._beam.between(at - reach, at + reach)

    def _use(self, at: float) -> list[float]:
        """How much of each face's bars the demand takes up."""
        place = self._place(at)
        return [float(each) for each in self._asked[:, place] / np.maximum(self._given[:, place], 1.0)]

    def _raise(self, face: int, at: float, rise: float, window: Mask) -> None:
        """To more than is there at that place, following the shape of the demand around it."""
        asked, place = self._asked[face], self._place(at)
        wanted = max(self._given[face, place] * rise, self._given[face, place] + 0.3 * self._bar[face])
        shape = np.minimum(asked / asked[place], 1.0) if asked[place] > 0.2 * wanted else 1.0
        self._at_least(face, np.where(window, wanted * shape, 0.0))

    def _at_least(self, face: int, area: Floats) -> None:
        self._demand.area[face] = np.maximum(self._demand.area[face], area)

    def _more_bars(self, check: Check, at: float) -> None:
        """Where bending in the plane of the depth does not explain a failure, both faces get more."""
        use = self._use(at)
        for face in (BOTTOM, TOP):
            if use[face] == max(use) or max(use) < _EXPLAINED:
                self._raise(face, at, self._rise(check), self._near(at))

    def _more_in_both_faces(self, check: Check, at: float) -> None:
        """Bars on the compressed side relieve the concrete most, so they come first."""
        less, more = np.argsort(self._given[:, self._place(at)]).tolist()
        self._raise(less, at, self._rise(check, 4), self._near(at))
        if self._given[less, self._place(at)] > self._given[more, self._place(at)] / 2:
            self._raise(more, at, self._rise(check), self._near(at))

    def _more_dowel_action(self, check: Check, at: float) -> None:
        """Without stirrups, the resistance grows with the cube root of the tension steel."""
        use = self._use(at)
        at_end = min(at, self._beam.length - at) <= RIB_TOP_REACH * self._beam.span_at(at).length
        for face in (BOTTOM, TOP):
            weaker = self._given[face, self._place(at)] == self._given[:, self._place(at)].min()
            if weaker if at_end else use[face] == max(use):
                wanted = max(self._given[face, self._place(at)], self._bar[face] / 2) * self._rise(check, 3)
                self._at_least(face, wanted * self._near(at, RIB_TOP_REACH))

    def _stiffer(self, check: Check, at: float) -> None:
        span = self._beam.span_at(at)
        stretched, within = TOP if span.is_cantilever else BOTTOM, self._within(span)
        peak = float(self._beam.x[np.where(within, self._asked[stretched], -1).argmax()])
        self._raise(stretched, peak, self._rise(check, 1.5), within | self._near(peak))
        if self._given[stretched, self._place(peak)] > 0.015 * self._beam.web * self._demand.depth:
            self._raise(1 - stretched, peak, self._rise(check, 3), within)  # against creep

    def _within(self, span: Span) -> Mask:
        return self._beam.between(span.start.axis, span.end.axis)

    def _top_bars_at_ends(self, check: Check, at: float) -> None:
        needed = 1e6 * check.demand / self._target / (LEVER_ARM * self._demand.depth * self._beam.materials.f_yd)
        edges = self._beam.spans[0].start, self._beam.spans[-1].end
        for edge in (edge for edge in edges if self._beam.span_at(edge.axis) is self._beam.span_at(at)):
            there = self._given[TOP, self._place(edge.axis)] * _LEAST_RISE if abs(edge.axis - at) < STEP else 0.0
            self._at_least(TOP, max(needed, there) * self._near(edge.axis, RIB_TOP_REACH))

    def _bottom_bars_at_support(self, check: Check, at: float) -> None:
        in_area = 1e3 / self._target / self._beam.materials.f_yd if check.topic is topics.SUPPORT_TIE else 1.0
        there = self._given[BOTTOM, self._place(at)]
        if check.demand * in_area <= there:  # they are there, but do not reach far enough
            self._demand.rounds_unanchored = self._before.rounds_unanchored + 1
        self._at_least(BOTTOM, check.demand * in_area * _LEAST_RISE * self._near(at, 0.1))

    def _least_area(self, check: Check, at: float) -> None:
        face = int(np.abs(self._given[:, self._place(at)] - check.resistance).argmin())
        self._demand.least[face] = max(self._demand.least[face], check.demand) * _LEAST_RISE
        self._at_least(face, 1.0 * self._near(at, 0.02))

    def _longer_bars(self, check: Check, at: float) -> None:
        """If that has not helped, the bars have no more room, and need a lower stress."""
        self._demand.spare_length = max(
            self._demand.spare_length, self._before.spare_length + max(check.demand - check.resistance, STEP)
        )
        if self._before.spare_length > 4 * STEP:
            self._more_bars(check, at)

    def _lower_stress_at_end(self, check: Check, at: float) -> None:
        """The face is known by the length that the check found."""
        side = int(at > self._beam.length / 2)
        misfits = [
            min((abs(length - check.resistance) for length in chord.entering[side]), default=np.inf)
            for chord in self._chords
        ]
        face, at_ends = int(np.argmin(misfits)), self._demand.at_ends
        there = self._given[face, self._place(side * self._beam.length)]
        at_ends[face, side] = max(at_ends[face, side], there * self._rise(check))
        self._demand.rounds_unanchored = self._before.rounds_unanchored + 1

    def _more_stirrups(self, check: Check, at: float) -> None:
        if self._stirrups:
            demand, place = self._demand, self._place(at)
            beside = slice(max(place - 1, 0), place + 2)
            wanted = self._stirrups.area[beside].min() * self._rise(check)
            shape = np.minimum(demand.stirrups / demand.stirrups[beside].min(), 1.0)
            window = self._near(at) if check.topic is topics.SHEAR else self._within(self._beam.span_at(at))
            demand.stirrups = np.maximum(demand.stirrups, window * wanted * shape)

    def _closer_stirrups(self, check: Check, at: float) -> None:
        within = self._within(self._beam.span_at(at))
        self._demand.spacing[within] = np.minimum(self._demand.spacing[within], check.resistance)

    def _more_legs(self, check: Check, at: float) -> None:
        if self._stirrups:
            self._demand.legs = max(self._demand.legs, math.ceil((self._stirrups.legs - 1) * check.utilisation) + 1)

    def _fewer_in_layer(self, check: Check, at: float) -> None:
        self._demand.crowding = self._before.crowding + 1
