"""The end moments of braced members in compression, where they tell how the member bows: EN 1992-1-1 (5.32)."""

from typing import NamedTuple

import numpy as np

from services.analysis.effects import Effects
from services.analysis.forces import V_Y
from services.analysis.indexing import greatest
from services.model.arrays import Floats, Ints, Mask
from services.verification.concrete.axes import STATION_AXIS, by_station
from services.verification.concrete.group import MemberGroup
from services.verification.concrete.section_forces import SectionForces

_WHOLE = 0.85  # of the length that buckles
_STRAIGHT = 0.02  # of its peak: how far a moment diagram may leave the line between its ends
_AT_END = 1.0  # mm


class EndMoments(NamedTuple):
    apply: Mask
    first: Floats
    last: Floats


def end_moments(group: MemberGroup, forces: SectionForces, *, buckling_length: Floats, sways: Mask) -> EndMoments:
    """Of each station's element. They apply if it is braced, carries no load across it, and is all that buckles.

    A piece of such a length extends its own diagram to the ends.
    """
    m, columns = forces.m, _run_ends(group.batch.element)
    start, end = (by_station(np.take_along_axis(group.batch.x, column, axis=1)) for column in columns)
    first, last = (np.take_along_axis(m, by_station(column), axis=STATION_AXIS) for column in columns)
    slope = (last - first) / (end - start)
    departure = np.abs(m - first - slope * (forces.x - start)).max(axis=STATION_AXIS, keepdims=True)
    straight = departure <= _STRAIGHT * np.abs(m).max(axis=STATION_AXIS, keepdims=True)
    whole = end - start >= _WHOLE * buckling_length
    if group.kind.role == "column" and (~whole & ~sways).any():
        foot, head = map(by_station, group.ends.position)
        unloaded = by_station(_unloaded_spans(group.effects)[group.batch.span]) & forces.superposed & ~forces.seismic
        is_piece = ~whole & unloaded & (head - foot >= _WHOLE * buckling_length)
        first, last = first + is_piece * slope * (foot - start), last + is_piece * slope * (head - end)
        whole = whole | is_piece
    return EndMoments(straight & ~sways & whole, first, last)


def _run_ends(labels: Ints) -> tuple[Ints, Ints]:
    """For each column of each row, the first and the last column of its run of equal labels."""
    column, count = np.arange(labels.shape[1]), labels.shape[1]
    starts, ends = np.diff(labels, axis=1, prepend=-1) != 0, np.diff(labels, axis=1, append=-1) != 0
    last = np.minimum.accumulate(np.where(ends, column, count)[:, ::-1], axis=1)[:, ::-1]
    return np.maximum.accumulate(starts * column, axis=1), last


def _unloaded_spans(effects: Effects) -> Mask:
    """Those that nothing loads or holds between their ends."""
    mesh, layout, loading = effects.mesh, effects.layout, effects.combiner.solutions.ultimate.loading
    span_of, line = layout.span_of_element, layout.line_of[mesh.link_member]
    acted_on = np.asarray(loading.on_nodes.any(axis=(1, 2)) | mesh.support.any(axis=1))  # by node
    joins_lines = line != greatest(1.0 * line, mesh.link_node, len(acted_on))[mesh.link_node]
    acted_on[mesh.link_node[joins_lines]] = True
    point_acted_on = np.bincount(mesh.link_point, acted_on[mesh.link_node], len(mesh.point_member)) > 0

    start, end = np.array([(span.start, span.end) for span in layout.spans])[span_of].T[..., None]
    points, member = mesh.element_point[:, None] + (0, 1), mesh.element_member[:, None]
    along = layout.offset[member] + layout.sense[member] * mesh.point_position[points]
    inside = (along > start + _AT_END) & (along < end - _AT_END)
    loaded_across = np.bincount(loading.terms.element, loading.terms.size[:, V_Y:].any(axis=1), len(span_of)) > 0
    return np.asarray(np.bincount(span_of, loaded_across | (point_acted_on[points] & inside).any(axis=1)) == 0)
