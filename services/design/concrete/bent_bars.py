"""The reinforcement that was verified in one member, as single bars, stirrups and links."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from services.design.concrete import shapes
from services.design.concrete.beam import Beam
from services.design.concrete.hosts import HostBody
from services.model.arrays import Floats
from services.model.intervals import Interval
from services.model.reinforcement import Bar, Reinforcement, StirrupZone
from services.model.sections import Shape
from services.model.text import Text
from services.verification.concrete.plans import Plan

_FIRST_STIRRUP = 50.0  # mm from the end of the concrete, unless the cover is more
_SHORTEST_ZONE = 45.0  # mm
_Y, _Z = 0, 1


class BentBar(NamedTuple):
    shape: Text
    diameter: float
    points: Floats  # of the centre line, in the member's axes
    is_stirrup: bool = False
    open_ends: bool = False

    @property
    def cut_length(self) -> float:
        return round(shapes.path_length(self.points), -1)


def bent_bars(plan: Plan, steel: Reinforcement, host: HostBody, beam: Beam | None) -> list[BentBar]:
    """A bar that runs through several members belongs to the one that holds its middle. A column has no `beam`."""
    bender = _Bender(plan, steel, host, beam)
    return [*bender.main_bars(), *bender.stirrups()]


class _Bender:
    def __init__(self, plan: Plan, steel: Reinforcement, host: HostBody, beam: Beam | None) -> None:
        self._plan, self._steel, self._host, self._beam = plan, steel, host, beam
        self._section, self._up, self._cover = plan.member.section, plan.kind.up, steel.cover or 0.0

    def main_bars(self) -> Iterator[BentBar]:
        levels = self._up.along(*np.array(self._section.outline).T)
        for bar in self._steel.bars:
            if not self._steel.ends_known:
                start, end = self._own_concrete(margin=self._cover)
                points = shapes.main_bar(replace(bar, start=start, end=end), self._up)
                yield BentBar(Text("Straight, without laps or starter bars"), bar.diameter, points, open_ends=True)
            elif self._holds_middle_of(bar):
                is_low = self._up.along(bar.y, bar.z) < (levels.min() + levels.max()) / 2
                points = shapes.main_bar(bar, legs_towards=self._up if is_low else self._up.opposite())
                yield BentBar(_shape_of(bar), bar.diameter, points)

    def stirrups(self) -> Iterator[BentBar]:
        places = {  # by the rounded position, so that two zones that meet share one stirrup
            round(x): (x, zone)
            for (start, end), zone in self._stretches()
            for x in shapes.spaced(start, end, spacing=zone.spacing)
        }
        kinds = {(zone.diameter, zone.legs) for _, zone in places.values()}
        sets = {(diameter, legs): list(self._stirrup_set(diameter, legs)) for diameter, legs in kinds}
        for x, zone in places.values():
            for bar in sets[zone.diameter, zone.legs]:
                yield bar._replace(points=bar.points + np.array([x, 0.0, 0.0]))

    def _holds_middle_of(self, bar: Bar) -> bool:
        assert self._beam, "only a schedule gives bars their ends"
        index, length = self._plan.index, self._plan.member.length
        start, end = sorted(round(self._beam.position(index, x), 1) for x in (0.0, length))
        middle = round(self._beam.position(index, (bar.start + bar.end) / 2), 1)
        return start <= min(max(middle, 0.0), self._beam.length - 1) < end

    def _own_concrete(self, *, margin: float) -> Interval:
        """Where the body goes on as another member, it ends with this one, and half a gap is left to that one."""
        (low, high), length = self._host.extent, self._plan.member.length
        overhang = max(self._section.b, self._section.h)
        return (low if low > -overhang else 0.0) + margin, (high if high < length + overhang else length) - margin

    def _stretches(self) -> Iterator[tuple[Interval, StirrupZone]]:
        """The zones, cut at the supports so that no make-up gap falls where the shear is greatest."""
        zones = self._steel.stirrups
        if not zones:
            return
        start, end = self._own_concrete(margin=max(_FIRST_STIRRUP, self._cover + 2 * zones[0].diameter))
        cuts = [start]
        for cut in sorted({*self._support_axes(), *(zone.end for zone in zones)}):
            if cuts[-1] + _SHORTEST_ZONE <= cut <= end - _SHORTEST_ZONE:
                cuts.append(cut)
        for low, high in pairwise([*cuts, end] if end > start else []):
            middle = (low + high) / 2
            yield (low, high), min(zones, key=lambda zone: max(zone.start - middle, middle - zone.end))

    def _support_axes(self) -> list[float]:
        """Along the member."""
        if self._beam is None:
            return []
        axis = self._beam.schedule_axes[self._plan.index]
        return [round(axis.sense * (span.end.axis - axis.offset), 6) for span in self._beam.spans]

    def _stirrup_set(self, diameter: float, legs: int) -> Iterator[BentBar]:
        """A closed stirrup at x = 0, and the links that are tied to its two sides."""
        hoop = shapes.hoop(self._section, self._up, cover=self._cover, diameter=diameter)
        if not hoop.size:
            return
        low, high = hoop.min(axis=0), hoop.max(axis=0)
        b, h = (high - low + diameter).round().tolist()
        is_round = self._section.shape is Shape.CIRCLE
        shape = Text("Hoop Ø{d:.0f}", d=h) if is_round else Text("Closed stirrup {b:.0f} × {h:.0f}", b=b, h=h)
        yield BentBar(shape, diameter, _at_x(0.0, hoop), is_stirrup=True)
        for across, length, x in ((_Y, h, diameter), (_Z, b, -diameter)):
            shape = Text("Link {length:.0f} with two hooks", length=length)
            for place in self._link_places(across, (low[across], high[across]), legs):
                start, end = low.copy(), high.copy()
                start[across] = end[across] = place
                yield BentBar(shape, diameter, _at_x(x, shapes.link(start, end, diameter)), is_stirrup=True)

    def _link_places(self, across: int, stirrup: Interval, legs: int) -> list[float]:
        """Along y or z, of the links that run square to it: on a column's bars, or evenly between a beam's legs."""
        if self._beam is None and self._section.shape is Shape.RECTANGLE:
            return shapes.held_by_links([(bar.y, bar.z)[across] for bar in self._steel.bars])
        is_width = across == (_Y if self._up.z else _Z)
        return np.linspace(*stirrup, legs)[1:-1].tolist() if is_width else []


def _at_x(x: float, points: Floats) -> Floats:
    return np.insert(points, 0, x, axis=1)


def _shape_of(bar: Bar) -> Text:
    body, legs = round(bar.end - bar.start), sorted(round(leg) for leg in (bar.start_leg, bar.end_leg) if leg)
    if len(legs) == 2:
        return Text("U, {first:.0f} + {body:.0f} + {second:.0f}", first=legs[0], body=body, second=legs[1])
    return Text("L, {leg:.0f} + {body:.0f}", leg=legs[0], body=body) if legs else Text("Straight")
