"""Puts loads that are given along a line on the members that lie on that line."""

import math
from collections.abc import Iterator
from itertools import pairwise

from ifc_adapters.analysis_view.lines import TOUCHING, Line
from ifc_adapters.analysis_view.load_values import Intensity, Station
from ifc_adapters.analysis_view.members import CurveMember, Track
from ifc_adapters.analysis_view.nodes import Nodes
from ifc_adapters.entities import Unreadable
from services.model.loads import LineLoad, Load, PointLoad, ThermalLoad
from services.model.text import Text
from services.model.vectors import Vector, cross, dot, minus, moved, scaled

OFF_ITS_MEMBER = Text("It does not lie on its member.")

_MOMENT_POINTS = 8  # at which a distributed bending moment is lumped
_ROUND_OFF = 1e-9


class MemberLoads:
    def __init__(self, members: list[CurveMember], nodes: Nodes) -> None:
        self._members = members
        self._nodes = nodes

    def at_point(self, track: Track, point: Vector, load: Intensity) -> PointLoad:
        index = track.nearest_to(point, self._members)
        position, load = self._on_axis(self._members[index], point, load)
        return PointLoad(member=index, position=position, force=load.force, moment=load.moment)

    def along(self, track: Track, stations: list[Station]) -> list[Load]:
        """Linear from each station to the next."""
        loads: list[Load] = []
        for first, last in pairwise(stations):
            first, last = (first, last) if first.distance <= last.distance else (last, first)
            if last.distance > first.distance:
                loads += self._stretch(track, first, last)
        return loads

    def thermal(self, track: Track, change: Vector) -> list[Load]:
        """`change` is the uniform one and the differences across the y and z of the track."""
        _, y, z = track.line.axes
        gradient = moved(scaled(y, change[1]), z, change[2])
        loads: list[Load] = []
        for index in track.members:
            _, y, z = self._members[index].section_axes
            loads.append(
                ThermalLoad(member=index, uniform=change[0], across_y=dot(gradient, y), across_z=dot(gradient, z))
            )
        return loads

    def _stretch(self, track: Track, first: Station, last: Station) -> Iterator[Load]:
        def load_at(distance: float) -> Intensity:
            return first.load.towards(last.load, (distance - first.distance) / (last.distance - first.distance))

        reached = first.distance
        for low, high, index in sorted(
            _extent(track.line, self._members[index].line, index) for index in track.members
        ):
            low, high = max(low, reached), min(high, last.distance)
            if high > low:
                yield from self._on_arm(track, reached, low, load_at((reached + low) / 2))
                yield from self._on_member(index, track.line, Station(low, load_at(low)), Station(high, load_at(high)))
                reached = high
        yield from self._on_arm(track, reached, last.distance, load_at((reached + last.distance) / 2))

    def _on_arm(self, track: Track, low: float, high: float, mean: Intensity) -> Iterator[Load]:
        """Load on the rigid arm of a member that is trimmed back from its node."""
        if high - low > TOUCHING:
            if high - low > sum(self._arm_length(self._members[index]) for index in track.members) + TOUCHING:
                raise Unreadable(Text("It reaches beyond its member."))
            yield self.at_point(track, track.line.at((low + high) / 2), mean.times(high - low))

    def _on_member(self, index: int, track: Line, first: Station, last: Station) -> Iterator[Load]:
        member, line = self._members[index], self._members[index].line
        ends = (self._on_axis(member, track.at(distance), load) for distance, load in (first, last))
        (start, at_start), (end, at_end) = sorted(ends)
        if not math.isclose(end - start, last.distance - first.distance, rel_tol=1e-3, abs_tol=TOUCHING):
            raise Unreadable(OFF_ITS_MEMBER)
        torque = dot(at_start.towards(at_end, 0.5).moment, line.axes[0])
        yield LineLoad(member=index, start=start, end=end, at_start=at_start.force, at_end=at_end.force, torque=torque)
        for step in range(_MOMENT_POINTS if any(at_start.moment + at_end.moment) else 0):
            share = (step + 0.5) / _MOMENT_POINTS
            bending = moved(at_start.towards(at_end, share).moment, line.axes[0], -torque)
            if math.hypot(*bending) > _ROUND_OFF * abs(torque):
                moment = scaled(bending, (end - start) / _MOMENT_POINTS)
                yield PointLoad(member=index, position=start + share * (end - start), moment=moment)

    def _on_axis(self, member: CurveMember, point: Vector, load: Intensity) -> Station:
        """A force beside the axis brings the moment of its arm."""
        position, offset = member.line.nearest(point)
        if offset <= TOUCHING:
            return Station(position, load)
        if offset > max(member.profile.section.b, member.profile.section.h) + self._arm_length(member):
            raise Unreadable(OFF_ITS_MEMBER)
        arm = minus(point, member.line.at(position))
        return Station(position, load._replace(moment=moved(load.moment, cross(arm, load.force))))

    def _arm_length(self, member: CurveMember) -> float:
        return sum(
            math.dist(self._nodes.all[link.node].position, member.line.at(link.position)) for link in member.links
        )


def _extent(track: Line, line: Line, index: int) -> tuple[float, float, int]:
    low, high = sorted((track.distance_along(line.start), track.distance_along(line.end)))
    return low, high, index
