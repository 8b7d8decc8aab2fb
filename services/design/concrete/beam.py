"""A continuous beam as its bar schedule sees it: one axis, with spans, supports and the ends of the concrete.

A `side` is 0 towards the start of the beam and 1 towards its end. What is measured *outwards* at a side is the
position times `OUTWARD[side]`, so that one formula serves both ends.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from services.concrete.section import SAGGING, RcSections, sections_of
from services.design.concrete.groups import ConcreteGroup
from services.design.concrete.hosts import HostBody
from services.model.arrays import Floats, Mask
from services.verification.concrete.schedule_axes import axes_along
from services.verification.concrete.supports import Support, Supports
from services.verification.context import Context

STEP = 50.0  # mm between the places at which demands are known, and the unit in which bars are cut
BOTTOM, TOP = 0, 1
SIDES, OUTWARD = (0, 1), (-1, 1)


class SpanEnd(NamedTuple):
    axis: float  # of the support
    face: float
    behind: float  # where the supporting concrete ends
    is_support: bool


class BeamSpan(NamedTuple):
    start: SpanEnd
    end: SpanEnd

    @property
    def length(self) -> float:
        return self.end.axis - self.start.axis

    @property
    def middle(self) -> float:
        return (self.start.axis + self.end.axis) / 2

    @property
    def is_cantilever(self) -> bool:
        return not (self.start.is_support and self.end.is_support)


class BeamEnd(NamedTuple):
    """Measured outwards."""

    face: float
    concrete: float  # the furthest that the model has any
    is_support: bool
    is_open: bool  # nobody has said how wide the support is


class Beam:
    """Positions are those of the brief's `schedule`, in mm. `x` holds the *places*, one every `STEP`."""

    def __init__(
        self, group: ConcreteGroup, context: Context, supports: Supports, hosts: Mapping[int, HostBody]
    ) -> None:
        self.group, self.materials = group, group.plan.kind.materials
        self.is_rib = group.plan.kind.role == "rib"
        self.schedule_axes = axes_along(context, group.members)
        self.length = sum(plan.member.length for plan in group.plans)
        self.x: Floats = np.append(np.arange(0, self.length - 1, STEP), self.length)
        self.spans = self._spans({index: supports.around(index) for index in group.members})
        body_ends = [self.position(index, x) for index in group.members for x in hosts[index].extent]
        self.ends = (
            _beam_end(self.spans[0].start, outward=-1, body_end=min(0.0, *body_ends)),
            _beam_end(self.spans[-1].end, outward=1, body_end=max(self.length, *body_ends)),
        )

    def position(self, member: int, x: float) -> float:
        axis = self.schedule_axes[member]
        return axis.offset + axis.sense * x

    @cached_property
    def concrete(self) -> RcSections:
        """The section without bars, top up."""
        return sections_of([self.group.plan.section], [()]).turned(self.group.plan.kind.up)

    @cached_property
    def height(self) -> float:
        return float(self.concrete.depth(SAGGING)[0])

    @cached_property
    def web(self) -> float:
        return float(self.concrete.least_width(SAGGING)[0])

    def span_at(self, position: float) -> BeamSpan:
        return min(self.spans, key=lambda span: max(span.start.axis - position, position - span.end.axis))

    def place_at(self, position: float) -> int:
        return int(np.abs(self.x - position).argmin())

    def places_between(self, start: float, end: float) -> Mask:
        """With the next one on each side."""
        return (self.x > start - STEP) & (self.x < end + STEP)

    def places_in(self, span: BeamSpan) -> Mask:
        return self.places_between(span.start.axis, span.end.axis)

    def places_at_end(self, side: int) -> Mask:
        """Those within the support there, and the next one."""
        outward = OUTWARD[side] * self.x
        return np.asarray(outward > min(self.ends[side].face, outward.max()) - STEP)

    def _spans(self, supports_by_member: Mapping[int, Sequence[Support]]) -> list[BeamSpan]:
        spans = {}  # by their start, since several members may lie in one
        for member, supports in supports_by_member.items():
            for pair in zip(supports[::2], supports[1::2], strict=True):
                start, end = sorted(self._span_end(member, support) for support in pair)
                spans[round(start.axis)] = BeamSpan(start, end)
        return sorted(spans.values())

    def _span_end(self, member: int, support: Support) -> SpanEnd:
        inward = -OUTWARD[support.side]
        return SpanEnd(
            axis=self.position(member, support.position),
            face=self.position(member, support.position + inward * support.face),
            behind=self.position(member, support.position - inward * support.back),
            is_support=support.real,
        )


def _beam_end(last: SpanEnd, *, outward: int, body_end: float) -> BeamEnd:
    face, behind, body = outward * last.face, outward * last.behind, outward * body_end
    if face - body > 1:  # another section takes over within the span
        return BeamEnd(face=body, concrete=body, is_support=False, is_open=True)
    is_open = last.is_support and face == behind
    return BeamEnd(face=face, concrete=max(behind, body), is_support=last.is_support, is_open=is_open)
