"""A continuous beam as its bar schedule sees it: one axis, with spans, supports and the ends of the concrete."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from services.concrete.section import SAGGING, RcSections, sections_of
from services.design.concrete.hosts import Host
from services.design.concrete.parts import Part
from services.model.arrays import Floats, Mask
from services.verification.concrete.plans import runs_along
from services.verification.concrete.supports import Support, Supports
from services.verification.context import Context

STEP = 50.0  # mm between the places at which demands are known, and the unit in which bars are cut


class Edge(NamedTuple):
    """One end of a span."""

    axis: float
    face: float
    behind: float  # where the supporting concrete ends
    is_support: bool


class Span(NamedTuple):
    start: Edge
    end: Edge

    @property
    def length(self) -> float:
        return self.end.axis - self.start.axis

    @property
    def middle(self) -> float:
        return (self.start.axis + self.end.axis) / 2

    @property
    def is_cantilever(self) -> bool:
        return not (self.start.is_support and self.end.is_support)


class End(NamedTuple):
    """One end of the beam. Positions count outwards, so those of its start are negated."""

    face: float
    concrete: float  # the furthest that the model has any
    is_support: bool
    is_open: bool  # nobody has said how wide the support is


class Beam:
    """Positions are those of the brief's `schedule`, in mm."""

    def __init__(self, part: Part, context: Context, supports: Supports, hosts: Mapping[int, Host]) -> None:
        self.part, self.materials = part, part.plan.kind.materials
        self.is_rib = part.plan.kind.role == "rib"
        self.runs = runs_along(context, part.members)
        self.length = sum(plan.member.length for plan in part.plans)
        self.x: Floats = np.append(np.arange(0, self.length - 1, STEP), self.length)
        self.spans = self._spans({index: supports.around(index) for index in part.members})
        bodies = [self.position(index, x) for index in part.members for x in hosts[index].extent]
        first, last = self.spans[0].start, self.spans[-1].end
        self.ends = _end(first, -1, min(0.0, *bodies)), _end(last, 1, max(self.length, *bodies))

    def position(self, member: int, x: float) -> float:
        return self.runs[member].offset + self.runs[member].sense * x

    @cached_property
    def concrete(self) -> RcSections:
        """The section without bars, top up."""
        return sections_of([self.part.plan.section], [()]).turned(self.part.plan.kind.up)

    @cached_property
    def height(self) -> float:
        return float(self.concrete.depth(SAGGING)[0])

    @cached_property
    def web(self) -> float:
        return float(self.concrete.least_width(SAGGING)[0])

    def span_at(self, position: float) -> Span:
        return min(self.spans, key=lambda span: max(span.start.axis - position, position - span.end.axis))

    def between(self, start: float, end: float) -> Mask:
        """The places in that stretch, and the next one on each side."""
        return (self.x > start - STEP) & (self.x < end + STEP)

    def _spans(self, around: Mapping[int, Sequence[Support]]) -> list[Span]:
        spans = {}
        for member, own in around.items():
            for pair in zip(own[::2], own[1::2], strict=True):
                start, end = sorted(self._edge(member, support) for support in pair)
                spans[round(start.axis)] = Span(start, end)
        return sorted(spans.values())

    def _edge(self, member: int, support: Support) -> Edge:
        inward = 1 - 2 * support.side
        offsets = (0.0, inward * support.face, -inward * support.back)
        axis, face, behind = (self.position(member, support.position + offset) for offset in offsets)
        return Edge(axis, face, behind, support.real)


def _end(edge: Edge, outward: int, body: float) -> End:
    if outward * (edge.face - body) > 1:  # another section takes over within the span
        return End(outward * body, outward * body, is_support=False, is_open=True)
    concrete = max(outward * edge.behind, outward * body)
    return End(outward * edge.face, concrete, edge.is_support, edge.is_support and edge.face == edge.behind)
