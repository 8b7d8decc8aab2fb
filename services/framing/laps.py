"""Brings the members of a roof frame that are lapped side by side into one plane."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from services.framing.bodies import COPLANAR, Bodies
from services.framing.contacts import Contact, ContactKind
from services.framing.roles import MemberRole
from services.model.arrays import UP, as_vector, dots
from services.model.graphs import connected_parts
from services.model.notes import Notes
from services.model.physical import Piece
from services.model.text import Text
from services.model.vectors import moved

_NO_OFFSET, _WIDEST_OFFSET = 1.0, 300.0  # mm


def moved_into_plane(
    pieces: Sequence[Piece], bodies: Bodies, contacts: Sequence[Contact], roles: Sequence[MemberRole], notes: Notes
) -> list[Piece] | None:
    """None if there is no lap. The pieces are the last of the bodies.

    A tie nailed to the side of its rafters would otherwise wring them, which decks and battens prevent.
    """
    meeting = (contact.sides for contact in contacts if contact.kind in (ContactKind.IN_PLANE, ContactKind.APEX))
    pairs = np.array([(one.member, other.member) for one, other in meeting], dtype=int).reshape(-1, 2)
    is_free = np.array([not (role.is_cast or role.is_given or role.is_strap) for role in roles])
    is_coplanar = np.abs(dots(*bodies.heading[pairs.T])) > COPLANAR
    frame = connected_parts(bodies.count, pairs[is_free[pairs].all(axis=1) & is_coplanar])
    # The longest sloping member of each frame stays where it is.
    order = np.lexsort((-bodies.length.round(), ~bodies.sloping, frame))
    leader = order[np.searchsorted(frame[order], frame)]
    sideways = np.cross(bodies.heading[leader], UP)
    offset = dots(bodies.start[leader] - bodies.start, sideways)
    lapped = np.flatnonzero((np.abs(offset) > _NO_OFFSET) & (np.abs(offset) <= _WIDEST_OFFSET)).tolist()
    if not lapped:
        return None
    in_plane, first = list(pieces), bodies.count - len(pieces)
    for member in lapped:
        piece, shift = pieces[member - first], as_vector(offset[member] * sideways[member])
        in_plane[member - first] = replace(piece, start=moved(piece.start, shift), end=moved(piece.end, shift))
    text = Text("These members are lapped onto the side of others, and are analysed in one plane with them.")
    notes.assume(text, (roles[member].global_id for member in lapped))
    return in_plane
