"""What a wall stands on, and how the load along its base divides among those bearings."""

import math
from bisect import bisect
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from services.actions.spreading.deck import Carrier, CarrierKind
from services.actions.surfaces.contacts import Surroundings
from services.actions.surfaces.plates import Plate
from services.actions.tolerances import CONTACT, PARALLEL
from services.model.arrays import UP, Floats, Ints
from services.model.intervals import Interval, within, without

_FLOOR_DEPTH = 600.0  # mm: a wall bears through a floor this deep on the beam or wall beneath
_SHORT_GAP = 1000.0  # mm of base that a wall bridges to its next bearing
_SHORTEST_STEP = 250.0  # mm on average: loads that change more often are evened out
_NO_LENGTH = 1.0  # mm
_SLACK = 10.0  # mm
_CROSSING = 0.2  # least sine of a joist's angle to the wall
_LONGEST_STEP = 1000.0  # mm over which a varying load is evened out


class WallBearing(NamedTuple):
    stretch: Interval  # along the base; a point where a member crosses it
    carrier: Carrier


class _Candidate(NamedTuple):
    """A beam or a wall along the base. Where several are, the highest bears."""

    top: float  # above the base
    stretch: Interval
    is_beam: bool
    number: int


class WallBase:
    """The line under a wall. Places along it are first coordinates of the wall's plane."""

    def __init__(self, wall: Plate, around: Surroundings) -> None:
        self._wall, self._around = wall, around
        low, bottom, high, _ = wall.region.bounds
        self._limits, self._bottom = (low, high), bottom
        self.ends = self._line(self._limits)
        self.bearings = sorted(self._find_bearings(), key=lambda bearing: bearing.stretch)

    def divide(self, ends: Floats, forces: Floats) -> Iterator[tuple[Carrier, Interval, Floats]]:
        """Forces, each even between its ends, as forces on fractions of the carriers."""
        places = np.clip(np.sort(self._along(ends), axis=1), *self._limits)
        is_point = places[:, 1] - places[:, 0] < _NO_LENGTH
        for place, force in zip(places[is_point].mean(axis=1).tolist(), forces[is_point], strict=True):
            yield from self._pass_on((place, place), force)
        if not is_point.all():
            for stretch, force in self._steps(places[~is_point], forces[~is_point]):
                yield from self._pass_on(stretch, force)

    def _steps(self, places: Floats, forces: Floats) -> Iterator[tuple[Interval, Floats]]:
        """The sum of the loads in even steps, none of which straddles the end of a bearing."""
        fixed = np.unique([*self._limits, *(place for bearing in self.bearings for place in bearing.stretch)])
        changes = np.unique(places)
        if len(changes) > 2 + np.ptp(changes) / _SHORTEST_STEP:
            changes = np.linspace(changes[0], changes[-1], math.ceil(np.ptp(changes) / _LONGEST_STEP) + 1)
        knots = np.union1d(fixed, changes)
        passed = np.clip((knots[:, None] - places[:, 0]) / (places[:, 1] - places[:, 0]), 0, 1) @ forces
        for stretch, force in zip(pairwise(knots.tolist()), np.diff(passed, axis=0), strict=True):
            if force.any():
                yield stretch, force

    def _pass_on(self, stretch: Interval, force: Floats) -> Iterator[tuple[Carrier, Interval, Floats]]:
        """Between two bearings the wall acts as a simple beam."""
        middle = sum(stretch) / 2
        index = bisect(self.bearings, middle, key=lambda bearing: bearing.stretch[0])
        before = self.bearings[index - 1] if index else None
        after = self.bearings[index] if index < len(self.bearings) else None
        if before and middle < before.stretch[1]:
            low, high = before.stretch
            yield before.carrier, ((stretch[0] - low) / (high - low), (stretch[1] - low) / (high - low)), force
            return
        onward = float(before is None)
        if before and after:
            onward = (middle - before.stretch[1]) / (after.stretch[0] - before.stretch[1])
        if before and onward < 1:
            yield before.carrier, (1.0, 1.0), (1 - onward) * force
        if after and onward > 0:
            yield after.carrier, (0.0, 0.0), onward * force

    def _find_bearings(self) -> list[WallBearing]:
        if self._wall.on_ground:
            return [self._on_ground(self._limits)]
        around, wall = self._around, self._wall
        members = around.members.near(self.ends, wall.half + CONTACT, below=_FLOOR_DEPTH)
        plates = around.plates_near(wall, _FLOOR_DEPTH)
        bearings, free = [], [self._limits]
        for candidate in sorted([*self._beams_beneath(members), *self._walls_beneath(plates)], reverse=True):
            bearing_on = self._on_beam if candidate.is_beam else self._on_plate
            bearings += [bearing_on(part, candidate.number) for part in within(free, candidate.stretch, _NO_LENGTH)]
            free = without(free, candidate.stretch)
        for stretch, slab in self._slabs_beneath(plates):
            parts = within(free, stretch, shortest=_SHORT_GAP / 2 if bearings else _NO_LENGTH)
            bearings += [self._on_plate(part, slab) for part in parts]
            free = without(free, stretch)
        free = within(free, self._limits, shortest=_SHORT_GAP / 2 if bearings else 0.0)
        crossing = self._point_bearings(members) if free else []
        bearings += [point for point in crossing if any(low <= point.stretch[0] <= high for low, high in free)]
        if around.is_low(wall):
            return bearings + [self._on_ground(stretch) for stretch in self._unbridged(bearings)]
        return bearings or self._last_resort(plates)

    def _last_resort(self, plates: list[Plate]) -> list[WallBearing]:
        """The nearest surface that reaches lower; else the ground, unless members lie beneath or the brief says no."""
        base = shapely.linestrings(self.ends[:, :2])
        lower = [other for other in plates if other.bottom < self._wall.bottom - CONTACT < other.top + _FLOOR_DEPTH]
        gaps = [base.distance(shapely.multipoints(other.corners[:, :2]).convex_hull) - other.half for other in lower]
        if lower and min(gaps) <= self._wall.half + CONTACT:
            return [self._on_plate(self._limits, lower[int(np.argmin(gaps))].number)]
        if self._wall.rule.on_ground is False or len(self._around.members_below(self._wall)):
            return []
        return [self._on_ground(self._limits)]

    def _beams_beneath(self, members: Ints) -> list[_Candidate]:
        """A beam goes before a wall that ends at the same level."""
        axes, plane = self._around.axes, self._wall.plane
        members = members[np.abs(axes.x[members] @ plane.axes[0]) > PARALLEL]
        offsets = np.abs(plane.height(axes.ends[members])).max(axis=1)
        levels, reach = axes.ends[members, :, 2].mean(axis=1) - self._wall.bottom, axes.half_size(members, UP)
        kept = offsets <= self._wall.half + axes.half_size(members, plane.normal) + _SLACK
        # A member in the foot of a wall at ground level is a sole plate, and does not hold it up.
        highest_underside = -1.0 if self._around.is_low(self._wall) else CONTACT - 1.0
        kept &= (levels + reach >= -_FLOOR_DEPTH) & (levels - reach < highest_underside)
        spans = np.sort(self._along(axes.ends[members[kept]]), axis=1).tolist()
        tops = (levels + reach)[kept].tolist()
        return [
            _Candidate(top + CONTACT, (low, high), is_beam=True, number=member)
            for top, (low, high), member in zip(tops, spans, members[kept].tolist(), strict=True)
        ]

    def _walls_beneath(self, plates: list[Plate]) -> Iterator[_Candidate]:
        wall = self._wall
        for other in plates:
            is_beneath = other.bottom < wall.bottom - CONTACT and other.top >= wall.bottom - _FLOOR_DEPTH
            in_line = np.abs(wall.plane.height(other.corners)).max() <= max(wall.half + other.half - _SLACK, _SLACK)
            if other.is_wall and is_beneath and in_line and (other.bears or not wall.bears):
                places = self._along(other.corners)
                top = min(other.top - wall.bottom, 0.0)
                yield _Candidate(top, (places.min(), places.max()), is_beam=False, number=other.number)

    def _slabs_beneath(self, plates: list[Plate]) -> Iterator[tuple[Interval, int]]:
        for slab in sorted(plates, key=lambda plate: (not plate.bears, -plate.top)):
            heights = slab.plane.height(self.ends)
            if slab.is_wall or heights.min() < -slab.half - CONTACT or heights.max() > slab.half + _FLOOR_DEPTH / 2:
                continue
            around = slab.region.buffer(self._wall.half + 1.0, join_style="mitre")
            for part in shapely.get_parts(shapely.linestrings(slab.plane.flat(self.ends)).intersection(around)):
                if part.length > 0:
                    places = self._along(slab.plane.lifted(shapely.get_coordinates(part)))
                    yield (places.min(), places.max()), slab.number

    def _point_bearings(self, members: Ints) -> list[WallBearing]:
        """Joists that pass under the wall, and above the ground the columns that it meets."""
        axes, wall = self._around.axes, self._wall
        bearings: dict[float, WallBearing] = {}
        for member in members.tolist():
            if axes.upright[member]:
                place = (wall.bottom - axes.ends[member, 0, 2]) / axes.x[member, 2]
                bears = not self._around.is_low(wall) and axes.ends[member, :, 2].min() < wall.bottom - _FLOOR_DEPTH
            elif abs(sine := axes.x[member] @ wall.plane.normal) > _CROSSING:
                place = -wall.plane.height(axes.ends[member, 0]) / sine
                bears = axes.ends[member, 0, 2] + place * axes.x[member, 2] <= wall.bottom + CONTACT
            else:
                continue
            place = float(np.clip(place, 0, axes.length[member]))
            carrier = Carrier.member(axes, member, (place, place))
            along, reach = float(self._along(carrier.ends[0])), wall.half + axes.radius[member] + CONTACT
            held = min(max(along, self._limits[0]), self._limits[1])
            if bears and max(abs(wall.plane.height(carrier.ends[0])), abs(along - held)) <= reach:
                rival = bearings.get(round(held, -1))  # of the members at one place, the highest bears
                if rival is None or carrier.ends[0, 2] > rival.carrier.ends[0, 2] + 1.0:
                    bearings[round(held, -1)] = WallBearing((held, held), carrier)
        return list(bearings.values())

    def _unbridged(self, bearings: list[WallBearing]) -> list[Interval]:
        """At ground level, the stretches that do not span from one member to the next."""
        if not bearings:
            return [self._limits]
        ordered = sorted(bearings, key=lambda bearing: bearing.stretch)
        gaps = [(self._limits[0], ordered[0].stretch[0]), (ordered[-1].stretch[1], self._limits[1])]
        for a, b in pairwise(ordered):
            if not a.carrier.kind is b.carrier.kind is CarrierKind.MEMBER:
                gaps.append((a.stretch[1], b.stretch[0]))
        return within(gaps, self._limits, shortest=_SHORT_GAP)

    def _on_plate(self, stretch: Interval, plate: int) -> WallBearing:
        return WallBearing(stretch, Carrier(CarrierKind.SURFACE, plate, self._line(stretch)))

    def _on_beam(self, stretch: Interval, member: int) -> WallBearing:
        axes = self._around.axes
        first, last = self._along(axes.ends[member])
        start, end = (np.clip((np.array(stretch) - first) / (last - first), 0, 1) * axes.length[member]).tolist()
        return WallBearing(stretch, Carrier.member(axes, member, (start, end)))

    def _on_ground(self, stretch: Interval) -> WallBearing:
        return WallBearing(stretch, Carrier(CarrierKind.GROUND, self._wall.number, self._line(stretch)))

    def _line(self, stretch: Interval) -> Floats:
        return self._wall.plane.lifted(np.array([(place, self._bottom) for place in stretch]))

    def _along(self, points: Floats) -> Floats:
        return self._wall.plane.flat(points)[..., 0]
