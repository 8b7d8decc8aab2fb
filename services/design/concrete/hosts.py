"""Where the concrete of each member really is: its body may be longer than its axis, or lie beside it."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from services.framing.bodies import PARALLEL
from services.model.arrays import Floats
from services.model.building import Building
from services.model.frame import Frame, Member
from services.model.physical import Piece


class Host(NamedTuple):
    global_id: str  # of the building element, or of the member where it has none
    origin: Floats  # on the body's axis, level with the member's start
    axes: Floats  # the member's x, y and z as rows
    extent: tuple[float, float]  # of the body, along the member

    def to_world(self, points: Floats) -> Floats:
        return np.asarray(self.origin + points @ self.axes)


def hosts_of(building: Building, frame: Frame, members: Iterable[int]) -> dict[int, Host]:
    pieces: dict[str, list[Piece]] = {}
    for piece in (*building.physical.pieces, *building.physical.covered):
        pieces.setdefault(piece.element_ids[0], []).append(piece)
    return {
        index: _host(member, [piece for name in member.element_ids for piece in pieces.get(name, ())])
        for index in members
        for member in [frame.members[index]]
    }


def _host(member: Member, pieces: list[Piece]) -> Host:
    start = np.array(member.start)
    along = (np.array(member.end) - start) / member.length
    axes = np.array([along, np.cross(member.z_axis, along), member.z_axis])
    bodies = [(piece, (np.array([piece.start, piece.end]) - start) @ axes.T) for piece in pieces]
    bodies = [(piece, ends) for piece, ends in bodies if _lies_along(member, piece, ends)]
    if not bodies:
        return Host(member.global_id, start, axes, (0.0, member.length))
    piece, ends = max(bodies, key=lambda body: body[0].length)
    reach = np.concatenate([ends[:, 0] for _, ends in bodies])
    beside = ends[:, 1:].mean(axis=0) @ axes[1:]
    return Host(piece.element_ids[0], start + beside, axes, (float(reach.min()), float(reach.max())))


def _lies_along(member: Member, piece: Piece, ends: Floats) -> bool:
    low, high = sorted(ends[:, 0])
    near = np.abs(ends[:, 1:]).max() <= max(member.section.b, member.section.h)
    return bool(near and high - low >= PARALLEL * piece.length and high > 1 and low < member.length - 1)
