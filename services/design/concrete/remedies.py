"""What a beam needs more of, for each check that its bars do not meet.

These are rules of thumb that only steer the search: the next round's checks judge what comes of them.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from services.concrete.section import bar_area
from services.concrete.shear import LEVER_ARM
from services.design.concrete.beam import BOTTOM, STEP, TOP, Beam
from services.design.concrete.demand import SteelDemand
from services.design.concrete.face_bars import FaceBars
from services.design.concrete.stirrups import StirrupLayout
from services.design.goals import excess, target_of
from services.model.arrays import Floats, Mask
from services.model.checks import Check, Topic
from services.model.units import KN, KNM
from services.verification.concrete import topics
from services.verification.concrete.beam_supports import RIB_TOP_REACH

_BEYOND_BARS = (topics.COVER, topics.MAX_STEEL, topics.RIB_GEOMETRY, topics.FLANGE_SHEAR)
_LEAST_RISE, _MOST_RISE = 1.02, 1.6
_PART_OF_A_BAR = 0.3  # more than what is there, so that the next layout has another bar
_NEAR, _AT_SUPPORT, _AT_PLACE = 0.3, 0.1, 0.02  # of a span: how far a remedy reaches
_EXPLAINED = 0.6  # a face that is used less than this is not why a section fails
_TELLING_DEMAND = 0.2  # of the wanted area: the shape of a lesser demand is no guide
_HEAVY_RATIO = 0.015  # of b·d: from here, more tension bars hardly stiffen
_MOST_EXTRA_ANCHORAGE = 4 * STEP


class Remedies:
    """Raises `demand` after one round. Each remedy takes the check and its position along the beam."""

    def __init__(
        self, beam: Beam, demand: SteelDemand, faces: Sequence[FaceBars], stirrups: StirrupLayout | None
    ) -> None:
        self._beam, self._demand, self._faces, self._stirrups = beam, demand, faces, stirrups
        self._before = replace(demand, area=demand.area.copy())  # several checks of one round must not add up
        self._provided = np.array([bars.area for bars in faces])
        self._one_bar = [float(bar_area(bars.diameter)) for bars in faces]
        self._target = target_of(beam.group.goal)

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
            topics.MIN_STEEL: self._higher_least_area,
            topics.MIN_CRACK_STEEL: self._higher_least_area,
            topics.ANCHORAGE: self._longer_bars,
            topics.END_ANCHORAGE: self._lower_stress_at_end,
            topics.CONCRETE_STRESS: self._more_in_both_faces,
            topics.LASTING_STRESS: self._more_in_both_faces,
        }
        if check.topic not in _BEYOND_BARS:
            remedies.get(check.topic, self._more_bars)(check, at)

    def _more_bars(self, check: Check, at: float) -> None:
        """Where bending in the plane of the depth does not explain a failure, both faces get more."""
        used = self._shares_used(at)
        for face in (BOTTOM, TOP):
            if used[face] == used.max() or used.max() < _EXPLAINED:
                self._raise(face, at, self._rise(check), self._near(at))

    def _more_in_both_faces(self, check: Check, at: float) -> None:
        """Bars on the compressed side relieve the concrete most, so they come first."""
        provided = self._provided_at(at)
        lighter, heavier = np.argsort(provided).tolist()
        self._raise(lighter, at, self._rise(check, power=4), self._near(at))
        if provided[lighter] > provided[heavier] / 2:
            self._raise(heavier, at, self._rise(check), self._near(at))

    def _more_dowel_action(self, check: Check, at: float) -> None:
        """Without stirrups, the resistance grows with the cube root of the tension steel."""
        used, provided = self._shares_used(at), self._provided_at(at)
        at_end = min(at, self._beam.length - at) <= RIB_TOP_REACH * self._beam.span_at(at).length
        for face in np.flatnonzero(provided == provided.min() if at_end else used == used.max()).tolist():
            wanted = max(provided[face], self._one_bar[face] / 2) * self._rise(check, power=3)
            self._at_least(face, wanted * self._near(at, RIB_TOP_REACH))

    def _stiffer(self, check: Check, at: float) -> None:
        span = self._beam.span_at(at)
        stretched, compressed = (TOP, BOTTOM) if span.is_cantilever else (BOTTOM, TOP)
        in_span = self._beam.places_in(span)
        peak = float(self._beam.x[np.where(in_span, self._before.area[stretched], -1).argmax()])
        self._raise(stretched, peak, self._rise(check, power=1.5), in_span | self._near(peak))
        if self._provided_at(peak)[stretched] > _HEAVY_RATIO * self._beam.web * self._demand.depth:
            self._raise(compressed, peak, self._rise(check, power=3), in_span)  # against creep

    def _top_bars_at_ends(self, check: Check, at: float) -> None:
        beam = self._beam
        needed = check.demand * KNM / self._target / (LEVER_ARM * self._demand.depth * beam.materials.f_yd)
        for axis in (beam.spans[0].start.axis, beam.spans[-1].end.axis):
            if beam.span_at(axis) is beam.span_at(at):
                more = self._provided_at(axis)[TOP] * _LEAST_RISE if abs(axis - at) < STEP else 0.0
                self._at_least(TOP, max(needed, more) * self._near(axis, RIB_TOP_REACH))

    def _bottom_bars_at_support(self, check: Check, at: float) -> None:
        is_force = check.topic is topics.SUPPORT_TIE
        needed = check.demand * KN / self._target / self._beam.materials.f_yd if is_force else check.demand
        if needed <= self._provided_at(at)[BOTTOM]:  # they are there, but do not reach far enough
            self._count_as_unanchored()
        self._at_least(BOTTOM, needed * _LEAST_RISE * self._near(at, _AT_SUPPORT))

    def _higher_least_area(self, check: Check, at: float) -> None:
        """The face is known by the area that the check found. Any demand on it there brings the least area."""
        face = int(np.abs(self._provided_at(at) - check.resistance).argmin())
        self._demand.least_area[face] = max(self._demand.least_area[face], check.demand) * _LEAST_RISE
        self._at_least(face, 1.0 * self._near(at, _AT_PLACE))

    def _longer_bars(self, check: Check, at: float) -> None:
        """If that has not helped, the bars have no more room, and need a lower stress."""
        longer = self._before.extra_anchorage + max(check.demand - check.resistance, STEP)
        self._demand.extra_anchorage = max(self._demand.extra_anchorage, longer)
        if self._before.extra_anchorage > _MOST_EXTRA_ANCHORAGE:
            self._more_bars(check, at)

    def _lower_stress_at_end(self, check: Check, at: float) -> None:
        """The face is known by the length that the check found."""
        side, at_ends = int(at > self._beam.length / 2), self._demand.area_at_ends
        misfits = [
            min((abs(length - check.resistance) for length in bars.lengths_in_support(side)), default=np.inf)
            for bars in self._faces
        ]
        face = int(np.argmin(misfits))
        provided = self._provided_at(side * self._beam.length)[face]
        at_ends[face, side] = max(at_ends[face, side], provided * self._rise(check))
        self._count_as_unanchored()

    def _fewer_in_layer(self, check: Check, at: float) -> None:
        self._demand.fewer_in_layer = self._before.fewer_in_layer + 1

    def _more_stirrups(self, check: Check, at: float) -> None:
        if self._stirrups:
            asked, place = self._demand.stirrup_area, self._beam.place_at(at)
            beside = slice(max(place - 1, 0), place + 2)
            wanted = self._stirrups.area[beside].min() * self._rise(check)
            shape = np.minimum(asked / asked[beside].min(), 1.0)
            places = self._near(at) if check.topic is topics.SHEAR else self._in_span_at(at)
            self._demand.stirrup_area = np.maximum(asked, places * wanted * shape)

    def _closer_stirrups(self, check: Check, at: float) -> None:
        places, spacing = self._in_span_at(at), self._demand.stirrup_spacing
        spacing[places] = np.minimum(spacing[places], check.resistance)

    def _more_legs(self, check: Check, at: float) -> None:
        if self._stirrups:
            gaps = math.ceil((self._stirrups.legs - 1) * check.utilisation)
            self._demand.legs = max(self._demand.legs, gaps + 1)

    def _rise(self, check: Check, *, power: float = 1.0) -> float:
        """The factor on the steel, for a check that improves with that root of it."""
        return float(np.clip(min(excess(check, self._target), _MOST_RISE) ** power, _LEAST_RISE, _MOST_RISE))

    def _raise(self, face: int, at: float, rise: float, places: Mask) -> None:
        """To more than is provided at that position, following the shape of the demand around it."""
        asked, provided = self._before.area[face], self._provided_at(at)[face]
        wanted = max(provided * rise, provided + _PART_OF_A_BAR * self._one_bar[face])
        asked_there = asked[self._beam.place_at(at)]
        shape = np.minimum(asked / asked_there, 1.0) if asked_there > _TELLING_DEMAND * wanted else 1.0
        self._at_least(face, np.where(places, wanted * shape, 0.0))

    def _at_least(self, face: int, area: Floats) -> None:
        self._demand.area[face] = np.maximum(self._demand.area[face], area)

    def _count_as_unanchored(self) -> None:
        self._demand.rounds_unanchored = self._before.rounds_unanchored + 1

    def _provided_at(self, at: float) -> Floats:
        """The area in each face."""
        return self._provided[:, self._beam.place_at(at)]

    def _shares_used(self, at: float) -> Floats:
        """How much of each face's bars the demand takes up."""
        return np.asarray(self._before.area[:, self._beam.place_at(at)] / np.maximum(self._provided_at(at), 1.0))

    def _near(self, at: float, share: float = _NEAR) -> Mask:
        reach = share * self._beam.span_at(at).length
        return self._beam.places_between(at - reach, at + reach)

    def _in_span_at(self, at: float) -> Mask:
        return self._beam.places_in(self._beam.span_at(at))
