"""The supports of concrete members: where they are, and how wide."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from services.analysis.forces import Batch
from services.model.arrays import Floats, Ints, Mask
from services.model.elements import MaterialKind
from services.verification.context import Context

_AT_NODE = 1.0  # mm
_STEEP = 0.7  # cosine to the vertical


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

    @property
    def clear(self) -> Floats:
        """The positions of the two faces."""
        return np.array([self.position[0] + self.face[0], self.position[1] - self.face[1]])


class Supports:
    """Faces are measured only around members that ask for them; elsewhere they lie on the axis."""

    def __init__(self, context: Context) -> None:
        self._context, self._layout, self._mesh = context, context.effects.layout, context.effects.mesh
        spans, lines = self._layout.spans, self._layout.lines
        self._along = np.array([(span.start, span.end) for span in spans]).T
        self._real = np.array([(span.start_supported, span.end_supported) for span in spans]).T
        ends = [(lines[span.line].spans[0], lines[span.line].spans[-1]) for span in spans]
        self._last = np.arange(len(spans)) == np.array(ends).T
        self._faces, self._backs = np.zeros((2, *self._along.shape))
        self._measured: set[int] = set()

    def spans_of(self, member: int) -> list[int]:
        first, after = self._mesh.first_element[member : member + 2]
        return list(dict.fromkeys(self._layout.span_of_element[first:after].tolist()))

    def around(self, member: int) -> list[Support]:
        sense, offset, found = int(self._layout.sense[member]), float(self._layout.offset[member]), []
        for span in self.spans_of(member):
            self._measure(span, self._context.settings[member].options.support_width_mm)
            for end in (0, 1):
                position = sense * (float(self._along[end, span]) - offset)
                traits = (values[end, span].item() for values in (self._faces, self._last, self._real, self._backs))
                found.append(Support(position, end if sense > 0 else 1 - end, *traits))
        return found

    def at_stations(self, batch: Batch) -> SpanEnds:
        sense, offset = self._layout.sense[batch.members, None], self._layout.offset[batch.members, None]
        end: Ints = np.array([sense < 0, sense > 0], int)
        along, face, last, real = (
            values[end, batch.span] for values in (self._along, self._faces, self._last, self._real)
        )
        return SpanEnds(sense * (along - offset), face, last, real)

    def _measure(self, index: int, width: float | None) -> None:
        if index in self._measured:
            return
        self._measured.add(index)
        span = self._layout.spans[index]
        for end, point in enumerate((span.start_point, span.end_point)):
            if self._real[end, index]:
                face, back = self._faces_of_neighbours(point, 1 - 2 * end) if width is None else (width / 2, width / 2)
                self._faces[end, index], self._backs[end, index] = min(max(face, 0.0), span.length / 4), max(back, 0.0)

    def _faces_of_neighbours(self, point: int, towards_span: int) -> tuple[float, float]:
        """How far the concrete members that meet the line at that point reach into the span, and behind it.

        Columns go before beams.
        """
        mesh, members = self._mesh, self._context.frame.members
        own, position = int(mesh.point_member[point]), float(mesh.point_position[point])
        inward = mesh.axes[own, 0] * self._layout.sense[own] * towards_span
        here = members[own].start + mesh.axes[own, 0] * position
        reaches = []
        for link in members[own].links:
            for other, at in self._at_node[link.node] if abs(link.position - position) <= _AT_NODE else ():
                along, across, deep = np.abs(mesh.axes[other] @ inward)
                if along < _STEEP and members[other].material.kind is MaterialKind.CONCRETE:
                    centre = (members[other].start + mesh.axes[other, 0] * at - here) @ inward
                    half = (across * members[other].section.b + deep * members[other].section.h) / 2
                    reaches.append((abs(mesh.axes[other, 0, 2]) < _STEEP, float(half + centre), float(half - centre)))
        return min(reaches, default=(False, 0.0, 0.0))[1:]

    @cached_property
    def _at_node(self) -> list[list[tuple[int, float]]]:
        found: list[list[tuple[int, float]]] = [[] for _ in self._context.frame.nodes]
        for index, member in enumerate(self._context.frame.members):
            for link in member.links:
                found[link.node].append((index, link.position))
        return found
