"""Brings the members of a roof frame that are lapped side by side into one plane."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from services.framing.arrangement import Role
from services.framing.bodies import Bodies
from services.framing.contacts import Contact, Kind
from services.model.arrays import dots
from services.model.graphs import connected_parts
from services.model.notes import Notes
from services.model.physical import Piece
from services.model.text import Text

_COPLANAR = math.cos(math.radians(0.5))
_NO_OFFSET, _WIDEST_OFFSET = 1.0, 300.0  # mm


def unlapped(
    pieces: Sequence[Piece], bodies: Bodies, contacts: Sequence[Contact], roles: Sequence[Role], notes: Notes
) -> list[Piece] | None:
    """None if there is no lap. The pieces are the last of the bodies.

    A tie nailed to the side of its rafters would otherwise wring them, which decks and battens prevent.
    """
    meeting = (each.sides for each in contacts if each.kind in (Kind.IN_PLANE, Kind.APEX))
    pairs = np.array([(one.member, other.member) for one, other in meeting], dtype=int).reshape(-1, 2)
    is_free = np.array([not (role.is_cast or role.is_given or role.is_strap) for role in roles])
    is_coplanar = np.abs(dots(*bodies.heading[pairs.T])) > _COPLANAR
    frame = connected_parts(bodies.count, pairs[is_free[pairs].all(axis=1) & is_coplanar])
    # The longest sloping member of each frame stays where it is.
    order = np.lexsort((-bodies.length.round(), ~bodies.sloping, frame))
    leader = order[np.searchsorted(frame[order], frame)]
    sideways = np.cross(bodies.heading[leader], (0, 0, 1))
    offset = dots(bodies.start[leader] - bodies.start, sideways)
    lapped = np.flatnonzero((np.abs(offset) > _NO_OFFSET) & (np.abs(offset) <= _WIDEST_OFFSET)).tolist()
    if not lapped:
        return None
    moved, first = list(pieces), bodies.count - len(pieces)
    for member in lapped:
        piece = pieces[member - first]
        start, end = (np.array([piece.start, piece.end]) + offset[member] * sideways[member]).tolist()
        moved[member - first] = replace(piece, start=tuple(start), end=tuple(end))
    text = Text("These members are lapped onto the side of others, and are analysed in one plane with them.")
    notes.assume(text, (roles[member].global_id for member in lapped))
    return moved
