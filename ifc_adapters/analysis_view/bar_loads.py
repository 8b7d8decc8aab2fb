"""Puts loads that are given along a line on the bars that lie on that line."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import TypeAlias

from ifc_adapters.analysis_view.lines import TOUCHING, Line
from ifc_adapters.analysis_view.load_values import Intensity
from ifc_adapters.analysis_view.members import Bar, Track
from ifc_adapters.analysis_view.nodes import Nodes
from ifc_adapters.entities import Unreadable
from services.model.loads import LineLoad, Load, PointLoad, ThermalLoad
from services.model.text import Text
from services.model.vectors import Vector, cross, dot, minus, moved, scaled

Station: TypeAlias = tuple[float, Intensity]  # distance along a track, and the load there in world axes

_MOMENT_POINTS = 8  # at which a distributed bending moment is lumped


class BarLoads:
    def __init__(self, bars: list[Bar], nodes: Nodes) -> None:
        self._bars = bars
        self._nodes = nodes

    def at_point(self, track: Track, point: Vector, load: Intensity) -> PointLoad:
        index = min(track.bars, key=lambda index: self._bars[index].line.nearest(point)[1])
        position, load = self._on_axis(self._bars[index], point, load)
        return PointLoad(member=index, position=position, force=load.force, moment=load.moment)

    def along(self, track: Track, stations: list[Station]) -> list[Load]:
        """Linear from each station to the next."""
        loads: list[Load] = []
        for first, last in pairwise(stations):
            first, last = (first, last) if first[0] <= last[0] else (last, first)
            if last[0] > first[0]:
                loads += self._stretch(track, first, last)
        return loads

    def warming(self, track: Track, change: Vector) -> list[Load]:
        """`change` is the uniform one and the differences across the y and z of the track."""
        _, y, z = track.line.axes
        gradient = moved(scaled(y, change[1]), z, change[2])
        loads: list[Load] = []
        for index in track.bars:
            _, y, z = self._bars[index].section_axes
            loads.append(
                ThermalLoad(member=index, uniform=change[0], across_y=dot(gradient, y), across_z=dot(gradient, z))
            )
        return loads

    def _stretch(self, track: Track, first: Station, last: Station) -> Iterator[Load]:
        def load_at(distance: float) -> Intensity:
            return first[1].towards(last[1], (distance - first[0]) / (last[0] - first[0]))

        reached = first[0]
        for low, high, index in sorted(_extent(track.line, self._bars[index].line, index) for index in track.bars):
            low, high = max(low, reached), min(high, last[0])
            if high > low:
                yield from self._beyond(track, reached, low, load_at((reached + low) / 2))
                yield from self._on_bar(index, track.line, (low, load_at(low)), (high, load_at(high)))
                reached = high
        yield from self._beyond(track, reached, last[0], load_at((reached + last[0]) / 2))

    def _beyond(self, track: Track, low: float, high: float, mean: Intensity) -> Iterator[Load]:
        """Load on the rigid arm of a member that is trimmed back from its node."""
        if high - low > TOUCHING:
            if high - low > sum(self._arms(self._bars[index]) for index in track.bars) + TOUCHING:
                raise Unreadable(Text("It reaches beyond its member."))
            yield self.at_point(track, track.line.at((low + high) / 2), mean.times(high - low))

    def _on_bar(self, index: int, track: Line, first: Station, last: Station) -> Iterator[Load]:
        bar, line = self._bars[index], self._bars[index].line
        (start, at_start), (end, at_end) = sorted(self._on_axis(bar, track.at(s), load) for s, load in (first, last))
        if not math.isclose(end - start, last[0] - first[0], rel_tol=1e-3, abs_tol=TOUCHING):
            raise Unreadable(Text("It does not lie on its member."))
        torque = dot(at_start.towards(at_end, 0.5).moment, line.axes[0])
        yield LineLoad(member=index, start=start, end=end, at_start=at_start.force, at_end=at_end.force, torque=torque)
        for step in range(_MOMENT_POINTS if any(at_start.moment + at_end.moment) else 0):
            share = (step + 0.5) / _MOMENT_POINTS
            rest = moved(at_start.towards(at_end, share).moment, line.axes[0], -torque)
            if math.hypot(*rest) > 1e-9 * abs(torque):
                moment = scaled(rest, (end - start) / _MOMENT_POINTS)
                yield PointLoad(member=index, position=start + share * (end - start), moment=moment)

    def _on_axis(self, bar: Bar, point: Vector, load: Intensity) -> Station:
        """A force beside the axis brings the moment of its arm."""
        position, offset = bar.line.nearest(point)
        if offset <= TOUCHING:
            return position, load
        if offset > max(bar.shape.section.b, bar.shape.section.h) + self._arms(bar):
            raise Unreadable(Text("It does not lie on its member."))
        arm = minus(point, bar.line.at(position))
        return position, load._replace(moment=moved(load.moment, cross(arm, load.force)))

    def _arms(self, bar: Bar) -> float:
        return sum(math.dist(self._nodes.all[link.node].position, bar.line.at(link.position)) for link in bar.links)


def _extent(track: Line, line: Line, index: int) -> tuple[float, float, int]:
    low, high = sorted((track.distance_along(line.start), track.distance_along(line.end)))
    return low, high, index
