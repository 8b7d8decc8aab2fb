"""The supports of concrete members: where they are, and how wide."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from services.analysis.forces import M_Y, M_Z, Batch, T
from services.model.arrays import Floats, Ints, Mask
from services.model.elements import MaterialKind
from services.model.frame import Link
from services.verification.context import Context

_AT_NODE = 1.0  # mm
_STEEP = 0.7  # cosine: a member is about square to a direction below it
_WIDEST_FACE = 0.25  # of the span


class Support(NamedTuple):
    """One end of a span, as a member of that span sees it."""

    position: float  # along the member; it may lie beyond its ends
    side: int  # 0 if the span lies ahead of it, 1 if behind
    face: float  # from the axis of the support to its face
    last: bool  # the line ends here
    real: bool  # False at the tip of a cantilever
    back: float  # from the axis to its far face, where a bar must end or bend


class SpanEnds(NamedTuple):
    """The same for the span of every station, as [2 sides, members, stations]."""

    position: Floats
    face: Floats
    last: Mask
    real: Mask
    continuous: Mask  # another span follows, and it is no overhang
    clamped: Mask  # a moment can pass there

    @property
    def clear(self) -> Floats:
        """The positions of the two faces."""
        return np.array([self.position[0] + self.face[0], self.position[1] - self.face[1]])


class Supports:
    """A span's ends are measured only if a member asks for them. Elsewhere faces lie on the axis, and hold a moment."""

    def __init__(self, context: Context) -> None:
        self._context, self._layout, self._mesh = context, context.effects.layout, context.effects.mesh
        spans, lines = self._layout.spans, self._layout.lines
        self._along = np.array([(span.start, span.end) for span in spans]).T
        self._real = np.array([(span.start_supported, span.end_supported) for span in spans]).T
        ends = [(lines[span.line].spans[0], lines[span.line].spans[-1]) for span in spans]
        self._last = np.arange(len(spans)) == np.array(ends).T
        supported = self._real.all(axis=0)
        self._continuous = ~self._last & np.array([np.roll(supported, 1), np.roll(supported, -1)])
        self._clamped = self._real.copy()
        self._faces, self._backs = np.zeros((2, *self._along.shape))
        self._measured: set[int] = set()

    def spans_of(self, member: int) -> list[int]:
        first, after = self._mesh.first_element[member : member + 2]
        return list(dict.fromkeys(self._layout.span_of_element[first:after].tolist()))

    def around(self, member: int) -> list[Support]:
        sense, offset, supports = int(self._layout.sense[member]), float(self._layout.offset[member]), []
        for span in self.spans_of(member):
            self._measure(span, self._context.settings[member].options.support_width_mm)
            for end in (0, 1):
                support = Support(
                    position=sense * (float(self._along[end, span]) - offset),
                    side=end if sense > 0 else 1 - end,
                    face=float(self._faces[end, span]),
                    last=bool(self._last[end, span]),
                    real=bool(self._real[end, span]),
                    back=float(self._backs[end, span]),
                )
                supports.append(support)
        return supports

    def at_stations(self, batch: Batch) -> SpanEnds:
        sense, offset = self._layout.sense[batch.members, None], self._layout.offset[batch.members, None]
        end: Ints = np.array([sense < 0, sense > 0], int)
        at = end, batch.span
        return SpanEnds(
            position=sense * (self._along[at] - offset),
            face=self._faces[at],
            last=self._last[at],
            real=self._real[at],
            continuous=self._continuous[at],
            clamped=self._clamped[at],
        )

    def _measure(self, index: int, width: float | None) -> None:
        if index in self._measured:
            return
        self._measured.add(index)
        span = self._layout.spans[index]
        for end, point in enumerate((span.start_point, span.end_point)):
            if self._real[end, index]:
                face, back = self._faces_of_neighbours(point, 1 - 2 * end) if width is None else (width / 2, width / 2)
                self._faces[end, index] = min(max(face, 0.0), _WIDEST_FACE * span.length)
                self._backs[end, index] = max(back, 0.0)
                self._clamped[end, index] = not self._last[end, index] or self._holds_moment(point)

    def _faces_of_neighbours(self, point: int, towards_span: int) -> tuple[float, float]:
        """How far the concrete members that meet the line at that point reach into the span, and behind it.

        Columns go before beams.
        """
        mesh, members = self._mesh, self._context.frame.members
        member = int(mesh.point_member[point])
        inward = mesh.axes[member, 0] * self._layout.sense[member] * towards_span
        here = members[member].start + mesh.axes[member, 0] * mesh.point_position[point]
        reaches = []
        for link in self._links_at(point):
            for neighbour, joint in self._at_node[link.node]:
                axes, section = mesh.axes[neighbour], members[neighbour].section
                along, across, deep = np.abs(axes @ inward)
                if along < _STEEP and members[neighbour].material.kind is MaterialKind.CONCRETE:
                    centre = (members[neighbour].start + axes[0] * joint.position - here) @ inward
                    half, is_beam = (across * section.b + deep * section.h) / 2, abs(axes[0, 2]) < _STEEP
                    reaches.append((is_beam, float(half + centre), float(half - centre)))
        return min(reaches, default=(False, 0.0, 0.0))[1:]

    def _holds_moment(self, point: int) -> bool:
        """Whether a support or another member keeps the member from turning there, other than about its axis."""
        member = int(self._mesh.point_member[point])
        for link in filter(_passes_moment, self._links_at(point)):
            node = self._context.frame.nodes[link.node]
            across = np.abs(np.array(node.support_axes or np.eye(3)) @ self._mesh.axes[member, 0]) < _STEEP
            by_members = any(index != member and _passes_moment(joint) for index, joint in self._at_node[link.node])
            if by_members or np.array(node.support[T:])[across].any():
                return True
        return False

    def _links_at(self, point: int) -> list[Link]:
        member = self._context.frame.members[int(self._mesh.point_member[point])]
        return [link for link in member.links if abs(link.position - self._mesh.point_position[point]) <= _AT_NODE]

    @cached_property
    def _at_node(self) -> list[list[tuple[int, Link]]]:
        """Each member that is linked there, with its link."""
        by_node: list[list[tuple[int, Link]]] = [[] for _ in self._context.frame.nodes]
        for index, member in enumerate(self._context.frame.members):
            for link in member.links:
                by_node[link.node].append((index, link))
        return by_node


def _passes_moment(link: Link) -> bool:
    return link.stiffness[M_Y] > 0 or link.stiffness[M_Z] > 0
