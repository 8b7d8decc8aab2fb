"""Lines and spans: the structure as an engineer sees it, however it is cut into members."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from services.analysis.chains import Chain, chains_of, meetings_of, placed_on, upright_members
from services.analysis.element_loads import JUMP, loading_of
from services.analysis.indexing import greatest, summed
from services.analysis.restraint import held_points
from services.analysis.runs import Runs, upheld
from services.analysis.solver import Solver
from services.analysis.stations import along_elements
from services.analysis.stiffness import StiffnessSet
from services.model.arrays import Floats, Ints, Mask
from services.model.loads import LineLoad

_STUB = 400.0  # mm, or the member's depth if that is more
_BEARS = 0.02  # share of a line's own weight that a joint must lift to count as its support
_PROPS = 0.3  # share of a span's weight; a rigid prop takes 3/8 of a cantilever's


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
        stiffness_at = mesh.link_stiffness[meetings.links].min(axis=1)
        continuous = (stiffness_at[:, [1, 2, 4]] > 0).all(axis=1) & np.isinf(stiffness_at[:, 5])
        following = meetings.continuations(meetings.collinear & continuous)
        chains = chains_of(following, len(mesh.length))
        self.line_of, self.sense, self.offset = placed_on(chains, mesh.length)
        self.runs = Runs(mesh, meetings, following)
        self._find_stops()
        self._trim_stubs(self._joined)

        held = held_points(solver, self.joint_nodes, braced)
        held_y, held_z = (self._any_at_stops(held[:, axis]) for axis in (1, 2))
        lift = self._lift(solver, stiffness)
        supports, loaded = self._supports(lift, held_z)
        self._trim_stubs(supports)
        self.held_y, self.held_z = self._stretches(held_y), self._stretches(held_z)
        sideways = held_y | (supports & (self._is_end | ~self._upright_stop | self._framed_into()))
        self.lateral = self._stretches(sideways)
        self.between_supports = self._stretches(supports)
        self.tipping_length = self._tipping_length(held_y, sideways)
        firm = supports & self._firm(held_y & held_z)
        self._list(chains, supports, loaded, firm)
        ends = np.array([(span.start_point, span.end_point) for span in self.spans])
        self.whole_spans = self._whole_spans(ends, supports, firm)
        self.roots = self._roots(ends, lift, firm)

    def _find_stops(self) -> None:
        """A stop is a point on a line; where two of its members meet, their two points are one stop."""
        mesh = self._mesh
        line = self.line_of[mesh.point_member]
        along = self.offset[mesh.point_member] + self.sense[mesh.point_member] * mesh.point_position
        order = np.lexsort((along, line))
        new = np.r_[True, (np.diff(line[order]) > 0) | (np.diff(along[order]) > 1e-3)]
        self._stop_of = np.empty(len(order), int)
        self._stop_of[order] = np.cumsum(new) - 1
        self._stop_point = order[new]
        self._stop_line, self._stop_along = line[self._stop_point], along[self._stop_point]
        self._first = np.flatnonzero(np.r_[True, np.diff(self._stop_line) > 0])
        self._last = np.r_[self._first[1:], len(self._stop_line)] - 1
        self._line_length = self._stop_along[self._last]
        self._upright_stop = upright_members(mesh)[mesh.point_member[self._stop_point]]
        self._element_stop = np.minimum(self._stop_of[mesh.element_point], self._stop_of[mesh.element_point + 1])

        nodes = len(mesh.node_position)
        pairs = np.unique(mesh.link_node * len(self._stop_line) + self._stop_of[mesh.link_point])
        shared = np.bincount(pairs // len(self._stop_line), minlength=nodes) > 1
        self._joined = self._any_at_links((shared | mesh.support.any(axis=1))[mesh.link_node])
        at_end = np.bincount(mesh.link_node, self._is_end[self._stop_of[mesh.link_point]], nodes) > 0
        self.joint_nodes = np.flatnonzero(shared | at_end)  # all nodes but those that only cut a line

    @property
    def _is_end(self) -> Mask:
        return np.isin(np.arange(len(self._stop_line)), np.r_[self._first, self._last])

    def _trim_stubs(self, bearings: Mask) -> None:
        """A line that runs a little past its bearing ends there: the stub is no cantilever."""
        depth = np.array([member.section.h for member in self._mesh.frame.members])
        stub = np.maximum(greatest(depth, self.line_of, len(self._first)), _STUB)
        stops = np.flatnonzero(bearings)
        first, last = self._last.copy(), self._first.copy()
        np.minimum.at(first, self._stop_line[stops], stops)
        np.maximum.at(last, self._stop_line[stops], stops)
        along = self._stop_along
        first = np.where(along[first] <= stub, np.maximum(first, self._first), self._first)
        last = np.where(self._line_length - along[last] <= stub, np.minimum(last, self._last), self._last)
        remains = along[last] - along[first] > self._line_length / 2
        self._first, self._last = np.where(remains, first, self._first), np.where(remains, last, self._last)
        line = self._stop_line[self._element_stop]
        self._element_stop = np.clip(self._element_stop, self._first[line], self._last[line] - 1)

    def _bounds(self, cuts: Mask) -> Ints:
        stops = np.arange(len(cuts))
        inside = (stops > self._first[self._stop_line]) & (stops < self._last[self._stop_line])
        return np.flatnonzero((cuts & inside) | self._is_end)

    def _framed_into(self) -> Mask:
        """Stops where a beam that is joined elsewhere too keeps a column from twisting."""
        mesh = self._mesh
        stop = self._stop_of[mesh.link_point]
        anchored = (np.bincount(self._stop_line, self._joined) > 1)[self._stop_line[stop]]
        resists = anchored & ~self._upright_stop[stop] & (mesh.link_stiffness[:, 5] > 0)
        return self._any_at_links(np.isin(mesh.link_node, mesh.link_node[resists]))

    def _any_at_stops(self, of_points: Mask) -> Mask:
        return np.bincount(self._stop_of, of_points, len(self._stop_line)) > 0

    def _any_at_links(self, of_links: Mask) -> Mask:
        return np.bincount(self._stop_of[self._mesh.link_point], of_links, len(self._stop_line)) > 0

    def _supports(self, lift: Floats, held: Mask) -> tuple[Mask, Mask]:
        """The stops that support their line, and those that load it.

        A column is supported at every joint. A beam is supported where it is held, or where the rest of the structure
        lifts it when everything carries its own weight.
        """
        supports = self._joined & (held | self._upright_stop | (lift > _BEARS))
        count = np.bincount(self._stop_line, supports)[self._stop_line]
        inner = np.bincount(self._stop_line, supports & ~self._is_end)[self._stop_line]
        # A beam cannot stand on one inner support: the joint that holds its tail down is its second.
        supports |= (
            self._joined & self._is_end & ((count == 0) | ((count == 1) & (inner == 1) & (lift < 0) & self._tail(lift)))
        )
        return supports, self._joined & ~supports & (lift < -_BEARS)

    def _tail(self, lift: Floats) -> Mask:
        """Of a line's two ends, the one that is pulled down harder."""
        lowest = np.zeros(self._stop_line[-1] + 1)
        np.minimum.at(lowest, self._stop_line[self._is_end], lift[self._is_end])
        lowest_end: Mask = lift <= lowest[self._stop_line]
        return lowest_end

    def _lift(self, solver: Solver, stiffness: StiffnessSet) -> Floats:
        """The force across the line at each stop under a unit weight on all members, as a share of the line's own."""
        mesh, down = self._mesh, (0.0, 0.0, -1.0)
        weights = [
            LineLoad(member=member, start=0.0, end=length, at_start=down, at_end=down)
            for member, length in enumerate(mesh.length.tolist())
        ]
        forces = solver.solve(stiffness, loading_of(mesh, [weights])).forces(along_elements(mesh, (0, 1)))[:3, :, 0]
        upward = mesh.axes[mesh.element_member, :, 2]
        across = np.where(np.abs(upward[:, 2]) > 0.2, 2, 1)
        rows = np.arange(len(across))
        on_ends = JUMP[across, None] * forces[across, rows] * (1, -1) * np.sign(upward[rows, across])[:, None]
        stops = self._stop_of[mesh.element_point[:, None] + (0, 1)]
        own = np.bincount(self.line_of[mesh.element_member], mesh.element_length * np.abs(upward[rows, across]))
        lift: Floats = (
            summed(on_ends.ravel(), stops.ravel(), len(self._stop_line)) / np.maximum(own, 1e-9)[self._stop_line]
        )
        return lift

    def _stretches(self, cuts: Mask) -> Stretches:
        bounds = self._bounds(cuts)
        index = np.searchsorted(bounds, self._element_stop, side="right") - 1
        start, end = bounds[index], bounds[index + 1]
        length = self._stop_along[end] - self._stop_along[start]
        return Stretches(np.unique(index, return_inverse=True)[1], length, ~(cuts[start] & cuts[end]))

    def _tipping_length(self, held: Mask, sideways: Mask) -> Floats:
        """By element, the lateral stretch. A bend that nothing holds does not end it."""
        cuts = (sideways | self._is_end)[self._stop_of] & (held[self._stop_of] | ~self.runs.free_bends)
        around = self.runs.around(cuts, self._mesh.element_point[:, None] + (0, 1))
        return np.maximum(self.lateral.length, self.runs.distance(around))

    def _firm(self, held: Mask) -> Mask:
        """Stops that cannot give way: those of a column where it is held, else on the ground or on a column to it."""
        mesh = self._mesh
        on_ground = self._any_at_links(upheld(mesh, np.isinf(mesh.support[:, :3]))[mesh.link_node])
        standing = self._upright_stop & (np.bincount(self._stop_line, on_ground) > 0)[self._stop_line]
        on_column = np.isin(mesh.link_node, mesh.link_node[standing[self._stop_of[mesh.link_point]]])
        return np.where(self._upright_stop, held, on_ground | self._any_at_links(on_column))

    def _whole_spans(self, ends: Ints, supports: Mask, firm: Mask) -> Ints:
        """[spans, 2]: the points between which each span sags together with the supports that give way."""
        outermost = self.runs.outermost(supports[self._stop_of] & ~self.runs.free_bends)
        return self.runs.around(firm[self._stop_of] | outermost, ends)

    def _roots(self, ends: Ints, lift: Floats, firm: Mask) -> Ints:
        """By span, the firm point from which it cantilevers because its other end is barely propped, or −1."""
        stops = self._stop_of[ends]
        share = lift[stops] * self._line_length[self._stop_line[stops]] / np.diff(self._stop_along[stops])
        hangs = firm[stops] & ((share < _PROPS) & ~(firm | self._upright_stop)[stops])[:, ::-1]
        roots: Ints = np.where(hangs, ends, -1).max(axis=1)
        return roots

    def _list(self, chains: list[Chain], supports: Mask, loaded: Mask, firm: Mask) -> None:
        mesh, bounds = self._mesh, self._bounds(supports)
        self.span_of_element = self.between_supports.index
        # At each node, the span that is loaded there; then the same as seen from each stop.
        link_stop = self._stop_of[mesh.link_point]
        element_near = np.minimum(mesh.link_point - mesh.link_member, mesh.first_element[mesh.link_member + 1] - 1)
        carrier_at_node = np.full(len(mesh.node_position), -1)
        carrier_at_node[mesh.link_node[loaded[link_stop]]] = self.span_of_element[element_near[loaded[link_stop]]]
        self.span_at_node = np.full(len(mesh.node_position), -1)  # the span that a load on the node bends
        bends = ~(supports | self._upright_stop)[link_stop]
        self.span_at_node[mesh.link_node[bends]] = self.span_of_element[element_near[bends]]
        carrier = np.full(len(supports), -1)
        np.maximum.at(carrier, link_stop[supports[link_stop]], carrier_at_node[mesh.link_node[supports[link_stop]]])

        line, along, point = self._stop_line.tolist(), self._stop_along.tolist(), self._stop_point.tolist()
        held, under = supports.tolist(), carrier.tolist()
        self.spans = tuple(
            Span(line[a], along[a], along[b], held[a], held[b], point[a], point[b], max(under[a], under[b]))
            for a, b in pairwise(bounds.tolist())
            if line[a] == line[b]
        )
        first = np.searchsorted([span.line for span in self.spans], np.arange(len(chains) + 1)).tolist()
        carries, upright = np.bincount(self._stop_line, loaded) > 0, self._upright_stop[self._first]
        goes_on = np.bincount(self._stop_line, firm & self._any_at_stops(self.runs.bends)) > 0
        self.lines = tuple(
            Line(
                members=tuple(member for member, _ in chain),
                length=float(self._line_length[index]),
                spans=range(first[index], first[index + 1]),
                upright=bool(upright[index]),
                carries=bool(carries[index]),
                continuous=first[index + 1] - first[index] > 1 or bool(goes_on[index]),
            )
            for index, chain in enumerate(chains)
        )

    def locate(self, line: int, along: float) -> tuple[int, float]:
        """The member at a position along a line, and the position on that member."""
        for member in self.lines[line].members:
            length = float(self._mesh.length[member])
            position = float(self.sense[member] * (along - self.offset[member]))
            if -1e-6 <= position <= length + 1e-6:
                break
        return member, min(max(position, 0.0), length)
