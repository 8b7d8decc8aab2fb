"""Where the concrete of each member really is: its body may be longer than its axis, or lie beside it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from services.framing.bodies import PARALLEL
from services.model.arrays import Floats, normal_to
from services.model.building import Building
from services.model.frame import Frame, Member
from services.model.grouping import grouped_by
from services.model.intervals import Interval
from services.model.physical import Piece


class HostBody(NamedTuple):
    global_id: str  # of the building element, or of the member where it has none
    origin: Floats  # on the body's axis, level with the member's start
    axes: Floats  # the member's x, y and z as rows
    extent: Interval  # of the body, along the member

    def to_world(self, points: Floats) -> Floats:
        return np.asarray(self.origin + points @ self.axes)


def hosts_of(building: Building, frame: Frame, members: Iterable[int]) -> dict[int, HostBody]:
    pieces_by_id = grouped_by(
        (*building.physical.pieces, *building.physical.covered), lambda piece: piece.element_ids[0]
    )
    return {index: _host_of(frame.members[index], pieces_by_id) for index in members}


def _host_of(member: Member, pieces_by_id: Mapping[str, Sequence[Piece]]) -> HostBody:
    start = np.array(member.start)
    along, up = (np.array(member.end) - start) / member.length, np.array(member.z_axis)
    axes = np.array([along, normal_to(up, along), up])

    def ends_of(piece: Piece) -> Floats:
        """[2, 3] in the member's axes."""
        return np.asarray((np.array([piece.start, piece.end]) - start) @ axes.T)

    linked = (piece for name in member.element_ids for piece in pieces_by_id.get(name, ()))
    pieces = [piece for piece in linked if _lies_along(member, piece, ends_of(piece))]
    if not pieces:
        return HostBody(member.global_id, start, axes, (0.0, member.length))
    longest = max(pieces, key=lambda piece: piece.length)
    offset = ends_of(longest)[:, 1:].mean(axis=0) @ axes[1:]
    x = np.concatenate([ends_of(piece)[:, 0] for piece in pieces])
    return HostBody(longest.element_ids[0], start + offset, axes, (float(x.min()), float(x.max())))


def _lies_along(member: Member, piece: Piece, ends: Floats) -> bool:
    low, high = sorted(ends[:, 0])
    is_near = np.abs(ends[:, 1:]).max() <= max(member.section.b, member.section.h)
    is_parallel, overlaps = high - low >= PARALLEL * piece.length, high > 1 and low < member.length - 1
    return bool(is_near and is_parallel and overlaps)
