"""The bar schedule: every bar that was verified, with its mark, shape, length, mass and place in the world."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from services.design.concrete import shapes
from services.design.concrete.beam import Beam
from services.design.concrete.hosts import Host
from services.design.concrete.members import Concrete
from services.model.arrays import Floats
from services.model.reinforcement import Bar, Reinforcement, StirrupZone
from services.model.results import ScheduledBar
from services.model.sections import Shape
from services.model.text import Text
from services.verification.concrete.plans import Plan

_FIRST_STIRRUP = 50.0  # mm from the end of the concrete, unless the cover is more
_SHORTEST_ZONE = 45.0  # mm


class _Piece(NamedTuple):
    shape: Text
    diameter: float
    points: Floats  # in the member's axes
    is_stirrup: bool = False
    open_ends: bool = False


def bar_schedule(concrete: Concrete, verified: Mapping[int, Reinforcement]) -> dict[int, list[ScheduledBar]]:
    """By member. Bars of one steel, diameter, shape and length share a mark throughout the building."""
    marks: dict[tuple[object, ...], int] = {}
    rows: dict[int, list[ScheduledBar]] = {}
    for part in concrete.parts:
        for plan in (plan for plan in part.plans if plan.index in verified):
            bars, host = verified[plan.index], concrete.hosts[plan.index]
            cage, alike = _Cage(plan, bars, host, concrete.beams.get(part)), dict[tuple[object, ...], list[_Piece]]()
            for piece in (*cage.main_bars(), *cage.stirrups()):
                length = round(shapes.path_length(piece.points), -1)
                alike.setdefault((bars.steel, piece.diameter, piece.shape, length), []).append(piece)
            rows[plan.index] = [
                _row(str(marks.setdefault(key, len(marks) + 1)), own, plan, host, bars.steel or "")
                for key, own in alike.items()
            ]
    return rows


def _row(mark: str, pieces: Sequence[_Piece], plan: Plan, host: Host, steel: str) -> ScheduledBar:
    first = pieces[0]
    length = round(shapes.path_length(first.points), -1)
    world = host.to_world(np.array([piece.points for piece in pieces])).round(3).tolist()
    return ScheduledBar(
        mark=mark,
        host_id=host.global_id,
        host_name=plan.member.name,
        shape=first.shape,
        diameter=first.diameter,
        length=length,
        mass=len(pieces) * shapes.bar_mass(first.diameter, length),
        steel=steel,
        is_stirrup=first.is_stirrup,
        open_ends=first.open_ends,
        paths=tuple(tuple((x, y, z) for x, y, z in path) for path in world),
    )


class _Cage:
    """The steel of one member. A bar that runs through several belongs to the one that holds its middle."""

    def __init__(self, plan: Plan, bars: Reinforcement, host: Host, beam: Beam | None) -> None:
        self._plan, self._bars, self._host, self._beam = plan, bars, host, beam
        self._section, self._up, self._cover = plan.member.section, plan.kind.up, bars.cover or 0.0

    def main_bars(self) -> Iterator[_Piece]:
        levels = self._up.along(*np.array(self._section.outline).T)
        for bar in self._bars.bars:
            if not self._bars.ends_known:
                start, end = self._stretch(self._cover)
                points = shapes.main_bar(replace(bar, start=start, end=end), self._up)
                yield _Piece(Text("Straight, without laps or starter bars"), bar.diameter, points, open_ends=True)
            elif self._holds_middle_of(bar):
                is_low = self._up.along(bar.y, bar.z) < (levels.min() + levels.max()) / 2
                points = shapes.main_bar(bar, self._up if is_low else self._up.opposite())
                yield _Piece(_shape_of(bar), bar.diameter, points)

    def stirrups(self) -> Iterator[_Piece]:
        places: dict[int, tuple[float, StirrupZone]] = {}
        for start, end, zone in self._zones():
            places |= {round(at): (at, zone) for at in shapes.spaced(start, end, zone.spacing)}
        sets = {key: list(self._set(*key)) for key in {(zone.diameter, zone.legs) for _, zone in places.values()}}
        for at, zone in places.values():
            for piece in sets[zone.diameter, zone.legs]:
                yield piece._replace(points=piece.points + np.array([at, 0.0, 0.0]))

    def _holds_middle_of(self, bar: Bar) -> bool:
        assert self._beam
        index, length = self._plan.index, self._plan.member.length
        start, end = sorted(round(self._beam.position(index, x), 1) for x in (0.0, length))
        middle = round(self._beam.position(index, (bar.start + bar.end) / 2), 1)
        return start <= min(max(middle, 0.0), self._beam.length - 1) < end

    def _stretch(self, margin: float) -> tuple[float, float]:
        """Of the member's own concrete. Where its body goes on as another member, half a gap is left to that one."""
        (low, high), length = self._host.extent, self._plan.member.length
        overhang = max(self._section.b, self._section.h)
        return (low if low > -overhang else 0.0) + margin, (high if high < length + overhang else length) - margin

    def _zones(self) -> Iterator[tuple[float, float, StirrupZone]]:
        """Cut at the supports, so that no make-up gap falls where the shear is greatest."""
        zones = self._bars.stirrups
        if not zones:
            return
        start, end = self._stretch(max(_FIRST_STIRRUP, self._cover + 2 * zones[0].diameter))
        run = self._beam.runs[self._plan.index] if self._beam else None
        axes = [run.between(span.end.axis, 0)[run.sense < 0] for span in self._beam.spans] if self._beam and run else []
        cuts = [start]
        for cut in sorted({*axes, *(zone.end for zone in zones)}):
            if cuts[-1] + _SHORTEST_ZONE <= cut <= end - _SHORTEST_ZONE:
                cuts.append(cut)
        for low, high in pairwise([*cuts, end] if end > start else []):
            middle = (low + high) / 2
            yield low, high, min(zones, key=lambda zone: max(zone.start - middle, middle - zone.end))

    def _set(self, diameter: float, legs: int) -> Iterator[_Piece]:
        """A closed stirrup at x = 0, and the links that are tied to it."""
        ring = shapes.hoop(self._section, self._up, cover=self._cover, diameter=diameter)
        if not ring.size:
            return
        low, high = ring.min(axis=0), ring.max(axis=0)
        b, h = (high - low + diameter).round().tolist()
        is_round = self._section.shape is Shape.CIRCLE
        shape = Text("Hoop Ø{d:.0f}", d=h) if is_round else Text("Closed stirrup {b:.0f} × {h:.0f}", b=b, h=h)
        yield _Piece(shape, diameter, np.insert(ring, 0, 0.0, axis=1), is_stirrup=True)
        for across, places in enumerate(self._links(legs, low, high)):
            for place in places:
                start, end = low.copy(), high.copy()
                start[across] = end[across] = place
                shape = Text("Link {length:.0f} with two hooks", length=(h, b)[across])
                points = np.insert(shapes.link(start, end, diameter), 0, (diameter, -diameter)[across], axis=1)
                yield _Piece(shape, diameter, points, is_stirrup=True)

    def _links(self, legs: int, low: Floats, high: Floats) -> tuple[list[float], list[float]]:
        """The y of those that run along z, and the z of those that run along y."""
        if self._beam is None and self._section.shape is Shape.RECTANGLE:
            y, z = zip(*((bar.y, bar.z) for bar in self._bars.bars), strict=True)
            return shapes.held_by_links(y), shapes.held_by_links(z)
        across = 0 if self._up.z else 1
        places = np.linspace(low[across], high[across], legs)[1:-1].tolist()
        return (places, []) if across == 0 else ([], places)


def _shape_of(bar: Bar) -> Text:
    body, legs = round(bar.end - bar.start), sorted(round(leg) for leg in (bar.start_leg, bar.end_leg) if leg)
    if len(legs) == 2:
        return Text("U, {first:.0f} + {body:.0f} + {second:.0f}", first=legs[0], body=body, second=legs[1])
    return Text("L, {leg:.0f} + {body:.0f}", leg=legs[0], body=body) if legs else Text("Straight")
