"""Follows loads on surfaces down through slabs and walls until they are on members or on the ground."""

import heapq
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple, TypeVar

import numpy as np
import shapely

from services.actions.planes import Region
from services.actions.spreading.deck import Carrier, CarrierKind, Deck
from services.actions.surfaces.bearing_system import BearingSystem
from services.model.arrays import Floats, as_vector
from services.model.intervals import Interval
from services.model.loads import GroundedLoad, LineLoad, Load, PointLoad
from services.model.vectors import Vector

_MOST_VISITS = 100  # more, and the surfaces only rest on each other
_NO_AREA = 1e-3  # mm²
_STEPS_OF_A_RAMP = 4  # even loads that stand for a varying one on a plate

_Key = TypeVar("_Key")


class Patch(NamedTuple):
    """Force per area of a deck's region, or of a part of it."""

    deck: Deck
    pressure: Floats
    part: Region | None = None


class _Arrival(NamedTuple):
    """A force on a plate, spread evenly along a line."""

    ends: Floats  # [2, 3]
    force: Floats


class LoadPath:
    """The way down of one load case. `lost` holds the plates whose load found none."""

    def __init__(self, system: BearingSystem, patches: Iterable[Patch]) -> None:
        self.lost: set[int] = set()
        self.loaded: set[int] = set()
        self._system = system
        self._line_loads: dict[tuple[int, float, float], list[float]] = {}  # by member and stretch
        self._point_loads: dict[tuple[int, float], list[float]] = {}
        self._ground: dict[int, list[tuple[Floats, Floats]]] = {}  # places and forces
        self._waiting: dict[int, list[_Arrival]] = {}
        self._highest_first: list[tuple[float, int]] = []
        for patch in patches:
            self._apply(patch)
        self._descend()

    def loads(self) -> list[Load]:
        loads: list[Load] = [
            LineLoad(member=member, start=start, end=end, at_start=(x0, y0, z0), at_end=(x1, y1, z1))
            for (member, start, end), (x0, y0, z0, x1, y1, z1) in self._line_loads.items()
        ]
        loads += [PointLoad(member=m, position=at, force=(x, y, z)) for (m, at), (x, y, z) in self._point_loads.items()]
        for arrivals in self._ground.values():
            places, forces = (np.array(values) for values in zip(*arrivals, strict=True))
            centre = np.average(places, axis=0, weights=np.linalg.norm(forces, axis=1) + 1e-12)
            loads.append(GroundedLoad(position=as_vector(centre), force=as_vector(forces.sum(axis=0))))
        return loads

    def _descend(self) -> None:
        """From the top down, so that a plate passes on all its loads at once."""
        visits: Counter[int] = Counter()
        while self._highest_first:
            _, plate = heapq.heappop(self._highest_first)
            arrivals = self._waiting.pop(plate)
            visits[plate] += 1
            if self._system.is_unsupported(plate) or visits[plate] > _MOST_VISITS:
                self.lost.add(plate)
            else:
                self._pass_down(plate, arrivals)

    def _apply(self, patch: Patch) -> None:
        """What presses on the face of a wall spans to its edges; the rest goes down to its base."""
        deck, pressure, _ = patch
        if deck.surface is not None and deck.surface in self._system.bases:
            level = deck.plane.normal * (1, 1, 0)
            square = (pressure @ level) / (level @ level) * level
            if np.linalg.norm(square) > 1e-9 * np.linalg.norm(pressure):
                self._spread(patch._replace(deck=self._system.face(deck.surface), pressure=square))
                patch = patch._replace(pressure=np.where(np.abs(pressure - square) < 1e-15, 0.0, pressure - square))
        self._spread(patch)

    def _spread(self, patch: Patch) -> None:
        deck, pressure, part = patch
        region = deck.region if part is None else part
        if not pressure.any() or region.area < _NO_AREA:
            return
        if deck.surface is not None:
            self.loaded.add(deck.surface)
            if not deck.carriers:
                centre = deck.plane.lifted(shapely.get_coordinates(region.centroid))
                self._put_on_plate(deck.surface, centre[[0, 0]], pressure * region.area)
                return
        x, y, z = pressure.tolist()
        for carrier, start, end, area, skew in deck.shares(part):
            self._deliver(deck.carriers[carrier], (start, end), (x * area, y * area, z * area), skew)

    def _deliver(self, carrier: Carrier, fractions: Interval, force: Vector, skew: float = 0.0) -> None:
        if carrier.kind is CarrierKind.MEMBER:
            first, last = carrier.places
            start, end = (first + share * (last - first) for share in fractions)
            self._put_on_member(carrier.number, start, end, force=force, skew=skew)
            return
        ends = carrier.ends[0] + np.outer(fractions, carrier.ends[1] - carrier.ends[0])
        if carrier.kind is CarrierKind.GROUND:
            self._ground.setdefault(carrier.number, []).append((ends.mean(axis=0), np.array(force)))
            return
        count = _STEPS_OF_A_RAMP if skew else 1
        knots = np.linspace(ends[0], ends[1], count + 1)
        for step in range(count):
            share = (1 + skew * ((2 * step + 1) / count - 1)) / count
            self._put_on_plate(carrier.number, knots[step : step + 2], share * np.array(force))

    def _put_on_member(self, member: int, start: float, end: float, *, force: Vector, skew: float) -> None:
        """Loads on the same stretch are added up, so that a case holds few of them."""
        if abs(end - start) < 1e-6:
            _add(self._point_loads, (member, start), force)
            return
        if end < start:
            start, end, skew = end, start, -skew
        x, y, z = force
        first, last = (1 - skew) / (end - start), (1 + skew) / (end - start)
        _add(self._line_loads, (member, start, end), (first * x, first * y, first * z, last * x, last * y, last * z))

    def _put_on_plate(self, plate: int, ends: Floats, force: Floats) -> None:
        if plate not in self._waiting:
            heapq.heappush(self._highest_first, (-self._system.plates[plate].bottom, plate))
        self._waiting.setdefault(plate, []).append(_Arrival(ends, force))

    def _pass_down(self, plate: int, arrivals: list[_Arrival]) -> None:
        system = self._system
        self.loaded.add(plate)
        lines, forces = (np.array(values) for values in zip(*arrivals, strict=True))
        if plate in system.grounded:
            self._ground.setdefault(plate, []).extend(zip(lines.mean(axis=1), forces, strict=True))
        elif plate in system.bases:
            for carrier, fractions, force in system.bases[plate].divide(lines, forces):
                self._deliver(carrier, fractions, as_vector(force))
        else:
            deck = system.decks[plate]
            for line, share in deck.line_shares(lines):
                force = share.area * forces[line]
                self._deliver(deck.carriers[share.carrier], (share.start, share.end), as_vector(force))


def _add(sums: dict[_Key, list[float]], key: _Key, values: tuple[float, ...]) -> None:
    earlier = sums.get(key)
    sums[key] = list(values) if earlier is None else [a + b for a, b in zip(earlier, values, strict=True)]
