"""Gives back to a cast column the stub that an exporter split off where beams and slabs cut it."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from services.framing.bars import bars_between
from services.framing.bodies import Bodies
from services.framing.merging import COINCIDENT, standing_for
from services.model.arrays import UP, Ints, as_vector, dots
from services.model.boxes import overlapping
from services.model.notes import Notes
from services.model.physical import Form, Piece
from services.model.text import Text

_LONGEST_STUB = 2.0  # times the column's depth


def with_stubs_absorbed(pieces: Sequence[Piece], cast_ids: Collection[str], notes: Notes) -> list[Piece]:
    """As a member of its own, a stub would dangle from the joint or share the column's load."""
    cast = [piece for piece in pieces if piece.global_id in cast_ids]
    if len(cast) < 2:
        return list(pieces)
    lengthened, absorbed = dict[str, Piece](), set[str]()
    for stub_index, column_index in zip(
        *(indices.tolist() for indices in _stubs_and_columns(Bodies(cast))), strict=True
    ):
        stub, column = cast[stub_index], cast[column_index]
        if stub.global_id not in absorbed and _is_plain_part_of(stub, column):
            absorbed.add(stub.global_id)
            lengthened[column.global_id] = _lengthened(lengthened.get(column.global_id, column), stub)
    if lengthened:
        text = Text("Short pieces in line with these columns, and of the same name, are taken as part of them.")
        notes.assume(text, lengthened)
    return [lengthened.get(piece.global_id, piece) for piece in pieces if piece.global_id not in absorbed]


def _stubs_and_columns(bodies: Bodies) -> tuple[Ints, Ints]:
    """Short posts at the end of a column and within its section.

    One that is thinner, or stands off by up to the column's depth, must lie at a beam: the floor has the rest of it.
    """
    is_short = bodies.length <= _LONGEST_STUB * bodies.size
    short, long = (np.flatnonzero(bodies.plumb & wanted) for wanted in (is_short, ~is_short))
    boxes = bodies.boxes(COINCIDENT)
    of_short, of_long = overlapping(boxes[short], bodies.boxes(np.outer(bodies.size, UP))[long])
    stub, column = short[of_short], long[of_long]
    low, high = bodies.overlap(column, stub)
    across, middles = bodies.across[column], bodies.start + bodies.off_centre
    offset = np.abs(dots(across, (middles[stub] - middles[column])[:, None]))
    spare = bodies.half[column] - bodies.reach(stub[:, None], across)
    clear = low - high
    is_in_line = (clear >= -COINCIDENT) & (offset <= spare + COINCIDENT).all(axis=1)
    is_whole = (clear <= COINCIDENT) & (spare <= COINCIDENT).all(axis=1)
    at_beam = np.isin(stub, short[overlapping(boxes[short], boxes[bodies.level])[0]])
    belongs = is_in_line & (is_whole | at_beam)
    return stub[belongs], column[belongs]


def _is_plain_part_of(stub: Piece, column: Piece) -> bool:
    """The name must be the same, or what the brief says of the stub would reach the column."""
    is_plain = column.form is Form.PRISMATIC and not any(cut.is_hole for cut in stub.cuts)
    return is_plain and (stub.name, stub.material) == (column.name, column.material)


def _lengthened(column: Piece, stub: Piece) -> Piece:
    body = Bodies([column])
    stub_ends = body.position(0, np.array([stub.start, stub.end])).tolist()
    start, end = min(0.0, *stub_ends), max(column.length, *stub_ends)
    return replace(
        standing_for(column, [stub]),
        start=as_vector(body.point(0, start)),
        end=as_vector(body.point(0, end)),
        cuts=tuple(cut._replace(start=cut.start - start, end=cut.end - start) for cut in column.cuts),
        reinforcement=column.reinforcement and bars_between(column.reinforcement, column.length, start, end),
    )
