"""Lines and spans: the structure as an engineer sees it, however it is cut into members."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from services.analysis.chains import Chain, chains_of, meetings_of, placed_on
from services.analysis.forces import M_Y, M_Z, V_Y, V_Z
from services.analysis.restraint import held_points
from services.analysis.runs import Runs
from services.analysis.solver import Solver
from services.analysis.stiffness import StiffnessSet
from services.analysis.stop_roles import held_against_twist, lift_at, supporting_and_loading, unyielding
from services.analysis.stops import Stops
from services.model.arrays import Floats, Ints, Mask

_PROPS = 0.3  # share of a span's weight; a rigid prop takes 3/8 of a cantilever's
_ROUND_OFF = 1e-6  # mm


@dataclass(frozen=True, slots=True)
class Line:
    """Collinear members that are continuous in bending, in order."""

    members: tuple[int, ...]
    length: float
    spans: range  # indices into the layout's spans
    upright: bool
    carries: bool  # another line rests on it
    continuous: bool  # over a support: it has several spans, or bends there into another line


@dataclass(frozen=True, slots=True)
class Span:
    """From support to support, or an overhang. Positions are along the line."""

    line: int
    start: float
    end: float
    start_supported: bool
    end_supported: bool
    start_point: int  # of the mesh
    end_point: int
    rests_on: int  # the span of another line that supports this one, or −1

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def cantilever(self) -> bool:
        return not (self.start_supported and self.end_supported)


@dataclass(frozen=True)
class Stretches:
    """A way to cut the lines, as arrays by element."""

    index: Ints
    length: Floats
    open_ended: Mask  # one of its ends is not a cut


class Layout:
    """A position x on a member lies at `offset[member] + sense[member]·x` along the line `line_of[member]`."""

    def __init__(self, solver: Solver, stiffness: StiffnessSet, braced: Floats) -> None:
        mesh = self._mesh = solver.mesh
        meetings = meetings_of(mesh)
        joint = mesh.link_stiffness[meetings.links].min(axis=1)
        continuous = (joint[:, [V_Y, V_Z, M_Y]] > 0).all(axis=1) & np.isinf(joint[:, M_Z])
        following = meetings.continuations(meetings.collinear & continuous)
        chains = chains_of(following, len(mesh.length))
        self.line_of, self.sense, self.offset = placed_on(chains, mesh.length)
        self.runs = Runs(mesh, meetings, following)

        stops = self._stops = Stops(mesh, self.line_of, self.sense, self.offset)
        stops.trim_stubs(stops.joined)
        self.joint_nodes = stops.joint_nodes
        _, held_y, held_z = map(stops.with_points, held_points(solver, self.joint_nodes, braced).T)
        lift = lift_at(stops, solver, stiffness)
        supports, loaded = supporting_and_loading(stops, lift, held_z)
        stops.trim_stubs(supports)
        forks = supports & (stops.is_end | ~stops.upright | held_against_twist(stops, mesh, stiffness))
        firm = supports & unyielding(stops, mesh, held_y & held_z)

        self.held_y, self.held_z = self._stretches(held_y), self._stretches(held_z)
        self.lateral, self.between_supports = self._stretches(held_y | forks), self._stretches(supports)
        self.tipping_length = self._tipping_length(held_y, forks)
        self.span_of_element = self.between_supports.index
        self.span_at_node = self._span_at_nodes(~(supports | stops.upright))  # the one that a load on the node bends
        self.spans = self._spans(supports, loaded)
        self.lines = self._lines(chains, loaded, firm)
        ends = np.array([(span.start_point, span.end_point) for span in self.spans])
        self.whole_spans = self._whole_spans(ends, supports, firm)
        self.roots = self._roots(ends, lift, firm)

    def locate(self, line: int, along: float) -> tuple[int, float]:
        """The member at a position along a line, and the position on that member."""
        for member in self.lines[line].members:
            length = float(self._mesh.length[member])
            position = float(self.sense[member] * (along - self.offset[member]))
            if -_ROUND_OFF <= position <= length + _ROUND_OFF:
                break
        return member, min(max(position, 0.0), length)

    def _stretches(self, cuts: Mask) -> Stretches:
        stops = self._stops
        bounds = stops.bounds(cuts)
        index = np.searchsorted(bounds, stops.before_element, side="right") - 1
        start, end = bounds[index], bounds[index + 1]
        return Stretches(
            index=np.unique(index, return_inverse=True)[1],
            length=stops.along[end] - stops.along[start],
            open_ended=~(cuts[start] & cuts[end]),
        )

    def _tipping_length(self, held: Mask, forks: Mask) -> Floats:
        """By element, the lateral stretch. A bend that nothing holds does not end it."""
        stop = self._stops.of_point
        cuts = held[stop] | ((forks | self._stops.is_end)[stop] & ~self.runs.free_bends)
        around = self.runs.around(cuts, self._mesh.element_point[:, None] + (0, 1))
        return np.maximum(self.lateral.length, self.runs.distance(around))

    def _span_at_nodes(self, marked: Mask) -> Ints:
        """By node, the span of a marked stop that is tied to it, or −1."""
        mesh, links = self._mesh, marked[self._stops.of_link]
        # Each member has one point more than it has elements.
        element_near = np.minimum(mesh.link_point - mesh.link_member, mesh.first_element[mesh.link_member + 1] - 1)
        span = np.full(len(mesh.node_position), -1)
        span[mesh.link_node[links]] = self.span_of_element[element_near[links]]
        return span

    def _spans(self, supports: Mask, loaded: Mask) -> tuple[Span, ...]:
        stops = self._stops
        resting = supports[stops.of_link]
        carrier = np.full(len(stops), -1)
        np.maximum.at(carrier, stops.of_link[resting], self._span_at_nodes(loaded)[self._mesh.link_node[resting]])
        line, along, point = stops.line.tolist(), stops.along.tolist(), stops.point.tolist()
        supported, under = supports.tolist(), carrier.tolist()
        return tuple(
            Span(
                line=line[start],
                start=along[start],
                end=along[end],
                start_supported=supported[start],
                end_supported=supported[end],
                start_point=point[start],
                end_point=point[end],
                rests_on=max(under[start], under[end]),
            )
            for start, end in pairwise(stops.bounds(supports).tolist())
            if line[start] == line[end]
        )

    def _lines(self, chains: list[Chain], loaded: Mask, firm: Mask) -> tuple[Line, ...]:
        stops = self._stops
        first_span = np.searchsorted([span.line for span in self.spans], np.arange(len(chains) + 1)).tolist()
        carries, upright = stops.count_by_line(loaded) > 0, stops.upright[stops.first]
        bends_over_support = stops.count_by_line(firm & stops.with_points(self.runs.bends)) > 0
        return tuple(
            Line(
                members=tuple(member for member, _ in chain),
                length=float(stops.line_length[index]),
                spans=range(first_span[index], first_span[index + 1]),
                upright=bool(upright[index]),
                carries=bool(carries[index]),
                continuous=first_span[index + 1] - first_span[index] > 1 or bool(bends_over_support[index]),
            )
            for index, chain in enumerate(chains)
        )

    def _whole_spans(self, ends: Ints, supports: Mask, firm: Mask) -> Ints:
        """[spans, 2]: the points between which each span sags together with the supports that give way."""
        stop = self._stops.of_point
        return self.runs.around(firm[stop] | self.runs.outermost(supports[stop] & ~self.runs.free_bends), ends)

    def _roots(self, ends: Ints, lift: Floats, firm: Mask) -> Ints:
        """By span, the firm point from which it cantilevers because its other end is barely propped, or −1."""
        stops, at = self._stops, self._stops.of_point[ends]
        share_of_span = lift[at] * stops.line_length[stops.line[at]] / np.diff(stops.along[at])
        barely_propped = (share_of_span < _PROPS) & ~(firm | stops.upright)[at]
        roots: Ints = np.where(firm[at] & barely_propped[:, ::-1], ends, -1).max(axis=1)
        return roots
