"""Pieces that are one member: duplicates, and twins side by side."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from services.framing.bodies import PARALLEL, Bodies
from services.model.arrays import Floats, Ints, Mask, as_vector, dots
from services.model.boxes import overlapping
from services.model.elements import Element
from services.model.graphs import connected_parts
from services.model.grouping import grouped_by
from services.model.notes import Notes
from services.model.physical import Form, Piece
from services.model.sections import Shape, rectangle
from services.model.text import Text
from services.model.vectors import moved

_Element = TypeVar("_Element", bound=Element)

COINCIDENT = 5.0  # mm
_WIDEST_CLASP = 400.0  # mm between twins
_SAME_ROLL = 0.999  # cosine between two depths
_IN_PLANE = 0.02  # sine by which a clasped member may leave the plane between the twins


def standing_for(element: _Element, others: Sequence[Element]) -> _Element:
    ids = [*element.element_ids, *(element_id for other in others for element_id in other.element_ids)]
    return replace(
        element,
        element_ids=tuple(dict.fromkeys(ids)),
        linked_names=tuple(dict.fromkeys([*element.linked_names, *(other.name for other in others)])),
        linked_classes=tuple(dict.fromkeys([*element.linked_classes, *(other.ifc_class for other in others)])),
    )


def merged_pieces(pieces: Sequence[Piece], cast_ids: Collection[str], notes: Notes) -> list[Piece]:
    """Counts a duplicate once, and makes one member of equal pieces that lie side by side."""
    if len(pieces) < 2:
        return list(pieces)
    bodies = Bodies(pieces)
    boxes = bodies.boxes(_WIDEST_CLASP / 2)
    one, other = overlapping(boxes, boxes)
    is_candidate = (one < other) & (np.abs(dots(bodies.x[one], bodies.x[other])) > PARALLEL)
    one, other = one[is_candidate], other[is_candidate]
    overlap, offset = bodies.alongside(one, other)
    sideways, depthwise = np.abs(offset).T

    alike = _are_equal(pieces, bodies, one, other) & (depthwise <= COINCIDENT)
    alike &= overlap >= np.maximum(bodies.length[one], bodies.length[other]) - 4 * COINCIDENT
    is_duplicate = alike & (sideways <= COINCIDENT)

    can_pair = np.array([_can_pair(piece) and piece.global_id not in cast_ids for piece in pieces])
    clear = sideways - 2 * bodies.half[one, 0]
    is_twin = alike & can_pair[one] & (clear >= -COINCIDENT) & (clear <= _WIDEST_CLASP)
    spaced = is_twin & (clear > COINCIDENT)
    is_twin[spaced] = _clasp_a_third(bodies, one[spaced], other[spaced], clear[spaced])

    clash = ~is_duplicate & (np.abs(offset) < np.minimum(bodies.half[one], bodies.half[other])).all(axis=1)
    clash &= overlap > np.maximum(np.minimum(bodies.length[one], bodies.length[other]) / 2, 2 * bodies.size[one])
    text = Text("It fills the same space as another member, and would share its load: remove or exclude one of them.")
    notes.block_members(text, [pieces[index].global_id for index in np.union1d(one[clash], other[clash]).tolist()])

    same = is_duplicate | is_twin
    labels = connected_parts(len(pieces), np.column_stack([one[same], other[same]])).tolist()
    groups = grouped_by(range(len(pieces)), labels.__getitem__).values()
    return [pieces[group[0]] if len(group) == 1 else _as_one(pieces, bodies, group, notes) for group in groups]


def _are_equal(pieces: Sequence[Piece], bodies: Bodies, one: Ints, other: Ints) -> Mask:
    """In section, material and form, and in the way that the section is turned."""
    numbers: dict[object, int] = {}
    make = np.array([numbers.setdefault((piece.section, piece.material, piece.form), len(numbers)) for piece in pieces])
    equal: Mask = (make[one] == make[other]) & (
        np.abs(dots(bodies.across[one, 1], bodies.across[other, 1])) > _SAME_ROLL
    )
    return equal


def _can_pair(piece: Piece) -> bool:
    section = piece.section
    is_plain = section.shape is Shape.RECTANGLE and section.pieces == 1 and piece.form is Form.PRISMATIC
    return is_plain and section.b <= section.h  # boards laid flat are a deck


def _clasp_a_third(bodies: Bodies, one: Ints, other: Ints, clear: Floats) -> Mask:
    """Whether a third member passes through the gap between two, and fills it."""
    pair, third = overlapping(bodies.boxes(2 * COINCIDENT)[one], bodies.boxes())
    first, across = one[pair], bodies.across[one[pair], 0]
    middle = (bodies.start[first] + bodies.start[other[pair]]) / 2
    fills = np.abs(2 * bodies.reach(third, across) - clear[pair]) <= 4 * COINCIDENT
    fills &= np.abs(dots(bodies.start[third] - middle, across)) <= 2 * COINCIDENT
    fills &= np.abs(dots(bodies.x[third], across)) < _IN_PLANE
    fills &= np.abs(dots(bodies.x[third], bodies.x[first])) < PARALLEL
    return np.bincount(pair[fills], minlength=len(one)) > 0


def _as_one(pieces: Sequence[Piece], bodies: Bodies, group: list[int], notes: Notes) -> Piece:
    first = pieces[group[0]]
    across = bodies.across[group[0], 0]
    offsets = np.sort((bodies.start[group] - bodies.start[group[0]]) @ across)
    count = 1 + int(np.count_nonzero(np.diff(offsets) > COINCIDENT))
    cuts = tuple(dict.fromkeys(cut for index in group for cut in pieces[index].cuts))
    piece = replace(standing_for(first, [pieces[index] for index in group[1:]]), cuts=cuts)
    if count < len(group):
        notes.warn(Text("These elements coincide with each other, and count once."), piece.element_ids)
    if count == 1:
        return piece
    notes.assume(Text("Equal pieces side by side are one member, and share its load equally."), [first.global_id])
    to_middle = as_vector(across * (offsets[0] + offsets[-1]) / 2)
    return replace(
        piece,
        start=moved(first.start, to_middle),
        end=moved(first.end, to_middle),
        section=rectangle(first.section.b, first.section.h, count),
        gap=max(float(np.ptp(offsets)) - (count - 1) * first.section.b, 0.0),
    )
