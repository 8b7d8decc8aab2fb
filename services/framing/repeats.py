"""Pieces that are one member: duplicates, twins side by side, and the bodies of an analysis view's curve members."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import compress
from typing import TypeVar

import numpy as np
import shapely

from services.framing.bodies import PARALLEL, Bodies
from services.framing.panels import Panels
from services.model.arrays import Floats, Ints, Mask, dots
from services.model.boxes import overlapping
from services.model.elements import Element
from services.model.frame import Member, Surface
from services.model.graphs import connected_parts
from services.model.notes import Notes
from services.model.physical import Form, Piece
from services.model.sections import Shape, rectangle
from services.model.text import Text

_E = TypeVar("_E", bound=Element)

_COINCIDENT = 5.0  # mm
_COVERED = 0.7  # share of a piece's length that curve members must run along
_WIDEST_CLASP = 400.0  # mm between twins


def standing_for(element: _E, others: Iterable[Element]) -> _E:
    everyone: list[Element] = [element, *others]
    return replace(
        element,
        element_ids=tuple(dict.fromkeys(name for each in everyone for name in each.element_ids)),
        linked_names=tuple(dict.fromkeys([*element.linked_names, *(each.name for each in everyone[1:])])),
        linked_classes=tuple(dict.fromkeys([*element.linked_classes, *(each.ifc_class for each in everyone[1:])])),
    )


def absorbed_by(members: Sequence[Member], pieces: Sequence[Piece], notes: Notes) -> tuple[list[Member], list[Piece]]:
    """Many files do not link their two models. Returns the curve members, and the pieces that none stands for."""
    if not members or not pieces:
        return list(members), list(pieces)
    bodies = Bodies([*pieces, *members])
    boxes = bodies.boxes()
    piece, member = overlapping(boxes[: len(pieces)], boxes[len(pieces) :])
    overlap, offset = _alongside(bodies, piece, member + len(pieces))
    within = (np.abs(offset) <= bodies.half[piece] + _COINCIDENT).all(axis=1)
    # A joist that lies along the top of an analysed beam is a member of its own, and has another section.
    within &= np.abs(np.log(bodies.size[piece] / bodies.size[member + len(pieces)])) < 0.3
    within &= overlap > np.minimum(bodies.length[piece], bodies.length[member + len(pieces)]) / 2
    is_covered = np.bincount(piece[within], overlap[within], len(pieces)) >= _COVERED * bodies.length[: len(pieces)]
    within &= is_covered[piece]
    hosts = defaultdict(list)
    for index, number in zip(member[within].tolist(), piece[within].tolist(), strict=True):
        hosts[index].append(pieces[number])
    if hosts:
        text = Text("These curve members coincide with physical elements, and are taken to stand for them.")
        notes.assume(text, [members[index].global_id for index in sorted(hosts)])
    linked = [standing_for(each, hosts[index]) if index in hosts else each for index, each in enumerate(members)]
    return linked, [each for each, covered in zip(pieces, is_covered.tolist(), strict=True) if not covered]


def not_repeating(physical: Sequence[Surface], analysed: Sequence[Surface], notes: Notes) -> list[Surface]:
    """The physical surfaces less those that the analysis view holds too, whose weight would count twice."""
    if not physical or not analysed:
        return list(physical)
    panels = Panels([*physical, *analysed])
    one, other = overlapping(panels.boxes[: len(physical)], panels.boxes[len(physical) :])
    covered = np.zeros(len(physical))
    for index, number in zip(one.tolist(), other.tolist(), strict=True):
        corners = panels.local(index, np.array(analysed[number].outline))
        if np.abs(corners[:, 2]).max() <= panels.half[index] + _COINCIDENT:
            common = shapely.make_valid(shapely.Polygon(corners[:, :2])).intersection(panels.areas[index])
            covered[index] += common.area
    repeats = (covered >= _COVERED * shapely.area(panels.areas[: len(physical)])).tolist()
    if any(repeats):
        text = Text("These slabs and walls coincide with surfaces of the analysis view, which stand for them.")
        notes.assume(text, (each.global_id for each in compress(physical, repeats)))
    return [each for each, is_repeated in zip(physical, repeats, strict=True) if not is_repeated]


def _alongside(bodies: Bodies, one: Ints, other: Ints) -> tuple[Floats, Floats]:
    """How far parallel members overlap, and where the other's axis lies across the first's section."""
    ends = [bodies.position(one, bodies.point(other, at)) for at in (0 * bodies.length[other], bodies.length[other])]
    low, high = np.maximum(np.minimum(*ends), 0), np.minimum(np.maximum(*ends), bodies.length[one])
    middle = bodies.point(one, (low + high) / 2)
    apart = bodies.point(other, bodies.position(other, middle)) - middle
    is_parallel = np.abs(dots(bodies.x[one], bodies.x[other])) > PARALLEL
    return np.where(is_parallel, high - low, 0.0), dots(bodies.across[one], apart[:, None])


def merged(pieces: Sequence[Piece], is_cast: Sequence[bool], notes: Notes) -> list[Piece]:
    """Counts a duplicate once, and makes one member of equal pieces that lie side by side."""
    if len(pieces) < 2:
        return list(pieces)
    bodies = Bodies(pieces)
    boxes = bodies.boxes(_WIDEST_CLASP / 2)
    one, other = overlapping(boxes, boxes)
    is_candidate = (one < other) & (np.abs(dots(bodies.x[one], bodies.x[other])) > PARALLEL)
    one, other = one[is_candidate], other[is_candidate]
    overlap, offset = _alongside(bodies, one, other)
    kinds = _numbered((each.section, each.material, each.form) for each in pieces)
    alike = (kinds[one] == kinds[other]) & (np.abs(dots(bodies.across[one, 1], bodies.across[other, 1])) > 0.999)
    alike &= overlap >= np.maximum(bodies.length[one], bodies.length[other]) - 4 * _COINCIDENT
    alike &= np.abs(offset[:, 1]) <= _COINCIDENT
    clear = np.abs(offset[:, 0]) - 2 * bodies.half[one, 0]
    is_duplicate = alike & (np.abs(offset[:, 0]) <= _COINCIDENT)
    can_pair = np.array([_can_pair(each) and not cast for each, cast in zip(pieces, is_cast, strict=True)])
    is_twin = alike & can_pair[one] & (clear >= -_COINCIDENT) & (clear <= _WIDEST_CLASP)
    apart = is_twin & (clear > _COINCIDENT)
    is_twin[apart] = _clasp(bodies, one[apart], other[apart], clear[apart])
    clash = ~is_duplicate & (np.abs(offset) < np.minimum(bodies.half[one], bodies.half[other])).all(axis=1)
    clash &= overlap > np.maximum(np.minimum(bodies.length[one], bodies.length[other]) / 2, 2 * bodies.size[one])
    text = Text("It fills the same space as another member, and would share its load: remove or exclude one of them.")
    notes.block_members(text, [pieces[index].global_id for index in np.union1d(one[clash], other[clash]).tolist()])
    same = is_duplicate | is_twin
    groups = defaultdict(list)
    for index, label in enumerate(connected_parts(len(pieces), np.column_stack([one[same], other[same]])).tolist()):
        groups[label].append(index)
    return [pieces[group[0]] if len(group) == 1 else _as_one(pieces, bodies, group, notes) for group in groups.values()]


def _numbered(keys: Iterable[object]) -> Ints:
    numbers: dict[object, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys])


def _can_pair(piece: Piece) -> bool:
    section = piece.section
    is_plain = section.shape is Shape.RECTANGLE and section.pieces == 1 and piece.form is Form.PRISMATIC
    return is_plain and section.b <= section.h  # boards laid flat are a deck


def _clasp(bodies: Bodies, one: Ints, other: Ints, clear: Floats) -> Mask:
    """Whether a third member passes through the gap between two, and fills it."""
    boxes = bodies.boxes()
    pair, third = overlapping(boxes[one] + np.array([[-_COINCIDENT], [_COINCIDENT]]) * 2, boxes)
    first, across = one[pair], bodies.across[one[pair], 0]
    middle = (bodies.start[first] + bodies.start[other[pair]]) / 2
    fills = np.abs(2 * bodies.reach(third, across) - clear[pair]) <= 4 * _COINCIDENT
    fills &= np.abs(dots(bodies.start[third] - middle, across)) <= 2 * _COINCIDENT
    fills &= (np.abs(dots(bodies.x[third], across)) < 0.02) & (
        np.abs(dots(bodies.x[third], bodies.x[first])) < PARALLEL
    )
    return np.bincount(pair[fills], minlength=len(one)) > 0


def _as_one(pieces: Sequence[Piece], bodies: Bodies, group: list[int], notes: Notes) -> Piece:
    first = pieces[group[0]]
    across = bodies.across[group[0], 0]
    offsets = np.sort((bodies.start[group] - bodies.start[group[0]]) @ across)
    count = 1 + int(np.count_nonzero(np.diff(offsets) > _COINCIDENT))
    piece = standing_for(first, (pieces[index] for index in group[1:]))
    if count < len(group):
        notes.warn(Text("These elements coincide with each other, and count once."), piece.element_ids)
    if count == 1:
        return piece
    notes.assume(Text("Equal pieces side by side are one member, and share its load equally."), [first.global_id])
    start, end = (np.array([first.start, first.end]) + across * (offsets[0] + offsets[-1]) / 2).tolist()
    return replace(
        piece,
        start=tuple(start),
        end=tuple(end),
        section=rectangle(first.section.b, first.section.h, count),
        gap=max(float(np.ptp(offsets)) - (count - 1) * first.section.b, 0.0),
    )
