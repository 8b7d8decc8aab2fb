"""Physical elements that repeat what the analysis view holds. Many files do not link their two models."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import compress

import numpy as np
import shapely

from services.framing.bodies import Bodies
from services.framing.merging import COINCIDENT, standing_for
from services.framing.panels import Panels
from services.model.boxes import overlapping
from services.model.frame import Member, Surface
from services.model.notes import Notes
from services.model.physical import Piece
from services.model.text import Text

_COVERED = 0.7  # share of a piece's length, or of a surface's area, that the analysis view must hold
_LIKE_SIZE = 0.3  # logarithm of the ratio of two depths


def absorbed_by(members: Sequence[Member], pieces: Sequence[Piece], notes: Notes) -> tuple[list[Member], list[Piece]]:
    """The curve members, each standing for the pieces along it, and the pieces that none stands for."""
    if not members or not pieces:
        return list(members), list(pieces)
    bodies, count = Bodies([*pieces, *members]), len(pieces)
    boxes = bodies.boxes()
    piece, member = overlapping(boxes[:count], boxes[count:])
    overlap, offset = bodies.alongside(piece, member + count)
    within = (np.abs(offset) <= bodies.half[piece] + COINCIDENT).all(axis=1)
    # A joist that lies along the top of an analysed beam is a member of its own, and has another section.
    within &= np.abs(np.log(bodies.size[piece] / bodies.size[member + count])) < _LIKE_SIZE
    within &= overlap > np.minimum(bodies.length[piece], bodies.length[member + count]) / 2
    is_covered = np.bincount(piece[within], overlap[within], count) >= _COVERED * bodies.length[:count]
    within &= is_covered[piece]
    pieces_along = defaultdict(list)
    for index, number in zip(member[within].tolist(), piece[within].tolist(), strict=True):
        pieces_along[index].append(pieces[number])
    if pieces_along:
        text = Text("These curve members coincide with physical elements, and are taken to stand for them.")
        notes.assume(text, [members[index].global_id for index in sorted(pieces_along)])
    linked = list(members)
    for index, absorbed in pieces_along.items():
        linked[index] = standing_for(members[index], absorbed)
    return linked, list(compress(pieces, ~is_covered))


def not_repeating(physical: Sequence[Surface], analysed: Sequence[Surface], notes: Notes) -> list[Surface]:
    """The physical surfaces less those that the analysis view holds too, whose weight would count twice."""
    if not physical or not analysed:
        return list(physical)
    panels, count = Panels([*physical, *analysed]), len(physical)
    one, other = overlapping(panels.boxes[:count], panels.boxes[count:])
    covered = np.zeros(count)
    for index, number in zip(one.tolist(), other.tolist(), strict=True):
        corners = panels.local(index, np.array(analysed[number].outline))
        if np.abs(corners[:, 2]).max() <= panels.half[index] + COINCIDENT:
            common = shapely.make_valid(shapely.Polygon(corners[:, :2])).intersection(panels.areas[index])
            covered[index] += common.area
    repeats = covered >= _COVERED * shapely.area(panels.areas[:count])
    if repeats.any():
        text = Text("These slabs and walls coincide with surfaces of the analysis view, which stand for them.")
        notes.assume(text, (surface.global_id for surface in compress(physical, repeats)))
    return list(compress(physical, ~repeats))
