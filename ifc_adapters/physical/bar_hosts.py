"""Gives each piece the bars that lie in it. Files rarely say which member a bar belongs to, or what its role is."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from ifc_adapters.physical.bar_paths import BarPath
from ifc_adapters.physical.full_depth import at_full_depth
from ifc_adapters.physical.prisms import axes_of_piece
from ifc_adapters.physical.proposed_bars import bars_that_count
from ifc_adapters.physical.stirrup_zones import Stirrup, sets_of, stirrup_zones
from services.codes.concrete_grades import weakest_steel
from services.model.arrays import Floats
from services.model.boxes import box_around, overlapping
from services.model.intervals import Interval
from services.model.notes import Notes
from services.model.physical import Piece
from services.model.reinforcement import Bar, Reinforcement
from services.model.text import Text

_ALONG = 0.995  # cosine within which a stretch of bar runs along the member
_SHORTEST_RUN = 12  # diameters; a shorter stretch is the tail of a hook
_WIDEST_BEND = 5  # diameters by which a bend reaches beyond the straight stretch
_LEAST_OVERLAP = 50.0  # mm
_THICKEST_SLAB = 400.0  # mm that may have been cut from the top of a beam
_ONE_LEG = 4  # diameters within which two upright stretches are one leg
_LEAST_LEG_SLOPE = 2  # rise over drift
_FLAT = 0.35  # extent along the member over that across, below which a bar lies in a cross-section


def with_bars(pieces: Sequence[Piece], paths: Sequence[BarPath], notes: Notes) -> list[Piece]:
    if not pieces or not paths:
        return list(pieces)
    cages = {
        index: (_Cage(at_full_depth(pieces[index], (paths[number] for number in near), notes)), near)
        for index, around in _bars_near(pieces, paths).items()
        if (near := bars_that_count(pieces[index], paths, around, notes))
    }
    # Stirrups go first, so that the leg of a beam's stirrup is not taken for a main bar of the column it stands in.
    stirrups = {number for cage, near in cages.values() for number in near if cage.takes_as_stirrup(paths[number])}
    others = ((cage, number) for cage, near in cages.values() for number in near if number not in stirrups)
    placed = stirrups | {number for cage, number in others if cage.takes_as_main(paths[number])}
    if loose := [path.global_id for number, path in enumerate(paths) if number not in placed and not path.mark]:
        text = Text("{count} bars are neither main bars nor stirrups of a beam or column.", count=len(loose))
        notes.assume(text, loose)
    return [cages[index][0].reinforced(notes) if index in cages else piece for index, piece in enumerate(pieces)]


def _bars_near(pieces: Sequence[Piece], paths: Sequence[BarPath]) -> dict[int, list[int]]:
    axes = np.array([(piece.start, piece.end) for piece in pieces])
    reach = np.array([[np.hypot(piece.section.b, piece.section.h) / 2] for piece in pieces])
    near = defaultdict(list)
    boxes = box_around(axes, reach)
    boxes[:, 1, 2] += _THICKEST_SLAB
    pairs = overlapping(boxes, np.array([box_around(path.points) for path in paths]))
    for index, number in np.transpose(pairs).tolist():
        near[index].append(number)
    return near


class _Cage:
    """Collects the bars of one piece, in its axes."""

    def __init__(self, piece: Piece) -> None:
        self._piece = piece
        self._start = np.array(piece.start)
        self._axes = axes_of_piece(piece)
        self._concrete = shapely.Polygon(piece.section.outline, piece.section.holes)
        shapely.prepare(self._concrete)
        self._bounds = np.reshape(self._concrete.bounds, (2, 2))
        self._bars: list[Bar] = []
        self._stirrups: list[Stirrup] = []
        self._covers: list[float] = []
        self._ends_known = True
        self._steels: set[str | None] = set()

    def takes_as_stirrup(self, path: BarPath) -> bool:
        local = (path.points - self._start) @ self._axes
        low, high = local.min(axis=0), local.max(axis=0)
        size, room = high - low, self._bounds[1] - self._bounds[0]
        inside = low[1] >= self._bounds[0, 0] and high[1] <= self._bounds[1, 0] and size[2] <= 2 * room[1]
        if not inside or high[0] < 0 or low[0] > self._piece.length or not low[2] < 0 < high[2]:
            return False
        stirrups = (
            self._ring(local, path.diameter) if size[0] <= _FLAT * size[1:].max() else _spiral(local, path.diameter)
        )
        if stirrups:
            self._stirrups += stirrups
            self._record_steel_and_cover(shapely.LineString(local[:, 1:]), path)
        return bool(stirrups)

    def takes_as_main(self, path: BarPath) -> bool:
        if path.is_small_loop:  # a stirrup, even where it lies outside its own member
            return False
        bars = [
            bar
            for bar in _straight_runs((path.points - self._start) @ self._axes, path.diameter)
            if min(bar.end, self._piece.length) - max(bar.start, 0) >= _LEAST_OVERLAP
            and shapely.contains_xy(self._concrete, bar.y, bar.z)
        ]
        if path.mark and path.mark.open_ends:
            bars, self._ends_known = [replace(bar, start=0.0, end=self._piece.length) for bar in bars], False
        self._bars += bars
        for bar in bars:
            self._record_steel_and_cover(shapely.Point(bar.y, bar.z), path)
        return bool(bars)

    def reinforced(self, notes: Notes) -> Piece:
        if not self._bars and not self._stirrups:
            return self._piece
        _, bottom, _, top = self._concrete.bounds
        sets = sets_of(self._stirrups, (bottom, top))
        if not all(each.legs for each in sets):
            text = Text("Stirrups that stop short of the top or the underside of their member do not count.")
            notes.warn(text, [self._piece.global_id])
        described = self._piece.reinforcement or Reinforcement()
        reinforcement = replace(
            described,
            bars=tuple(sorted(self._bars, key=lambda bar: (bar.z, bar.y, bar.start))) or described.bars,
            stirrups=stirrup_zones(sets, self._piece.length) or described.stirrups,
            cover=round(min(self._covers), 1) if self._covers else described.cover,
            steel=weakest_steel(self._steels) or described.steel,
            ends_known=self._ends_known if self._bars else described.ends_known,
        )
        return replace(self._piece, reinforcement=reinforcement)

    def _ring(self, local: Floats, diameter: float) -> list[Stirrup]:
        is_level_link = np.ptp(local[:, 2]) < np.ptp(self._bounds[:, 1]) / 3  # only its hooks cross mid-depth
        legs = 0 if is_level_link else _leg_count(local, diameter)
        return [Stirrup(float(local[:, 0].mean()), diameter, legs, _heights(local))] if legs else []

    def _record_steel_and_cover(self, steel: shapely.Geometry, path: BarPath) -> None:
        self._steels.add(path.steel)
        if self._concrete.contains(steel):
            self._covers.append(max(self._concrete.boundary.distance(steel) - path.diameter / 2, 0.0))


def _heights(local: Floats) -> Interval:
    return float(local[:, 2].min()), float(local[:, 2].max())


def _leg_count(local: Floats, diameter: float) -> int:
    """The legs that cross mid-depth upright. Where a stirrup laps or hooks, two stretches make one leg."""
    first, second = local[:-1], local[1:]
    rise, drift = np.abs(second[:, 2] - first[:, 2]), np.abs(second[:, 1] - first[:, 1])
    places = np.sort(first[((first[:, 2] < 0) != (second[:, 2] < 0)) & (rise > _LEAST_LEG_SLOPE * drift), 1])
    return int(np.count_nonzero(np.diff(places, prepend=-np.inf) > _ONE_LEG * diameter))


def _spiral(local: Floats, diameter: float) -> list[Stirrup]:
    """One stirrup for each turn about the axis."""
    turns = np.unwrap(np.arctan2(local[:, 2], local[:, 1])) / (2 * np.pi)
    turns = np.abs(turns - turns[0])
    if turns[-1] < 2:
        return []
    positions = np.interp(np.arange(turns[-1] + 1e-6), turns, local[:, 0]).tolist()
    heights = _heights(local)
    return [Stirrup(position, diameter, legs=2, heights=heights) for position in positions]


class _Tail(NamedTuple):
    """What follows one end of a straight stretch."""

    x: Floats  # of its points along the member, from that end on
    length: float


def _straight_runs(local: Floats, diameter: float) -> Iterator[Bar]:
    """Each straight stretch along the member is a bar, anchored by whatever lies beyond its bends."""
    steps = np.diff(local, axis=0)
    lengths = np.linalg.norm(steps, axis=1)
    travelled = np.append(0.0, np.cumsum(lengths))
    along = np.abs(steps[:, 0]) >= _ALONG * lengths
    for first, last in np.flatnonzero(np.diff(along, prepend=False, append=False)).reshape(-1, 2).tolist():
        if travelled[last] - travelled[first] < _SHORTEST_RUN * diameter:
            continue
        tails = _Tail(local[first::-1, 0], travelled[first]), _Tail(local[last:, 0], travelled[-1] - travelled[last])
        before, after = sorted(tails, key=lambda tail: tail.x[0])
        start_bend = min(before.x[0] - before.x.min(), _WIDEST_BEND * diameter)
        end_bend = min(after.x.max() - after.x[0], _WIDEST_BEND * diameter)
        longest = first + lengths[first:last].argmax()
        _, y, z = local[longest : longest + 2].mean(axis=0).round(1).tolist()
        yield Bar(
            diameter=diameter,
            y=y,
            z=z,
            start=round(float(before.x[0] - start_bend), 1),
            end=round(float(after.x[0] + end_bend), 1),
            start_bent=bool(before.length > diameter),
            end_bent=bool(after.length > diameter),
            start_leg=round(float(before.length - start_bend), 1),
            end_leg=round(float(after.length - end_bend), 1),
        )
