"""Leaves out what the brief excludes, and the pieces that the file declares not load-bearing."""

from collections.abc import Sequence
from dataclasses import replace

from services.brief.schema import Brief
from services.brief.selection import ElementIndex
from services.framing.removal import without_elements
from services.model.elements import Element, Skipped
from services.model.frame import Frame
from services.model.notes import Notes
from services.model.physical import Piece
from services.model.text import Text


def without_excluded(frame: Frame, pieces: Sequence[Piece], brief: Brief, notes: Notes) -> tuple[Frame, list[Piece]]:
    members_out = _excluded(frame.members, brief)
    surfaces_out = _excluded(frame.surfaces, brief)
    pieces_out = _not_load_bearing(pieces, brief) | _excluded(pieces, brief)
    skipped = list(frame.skipped)
    for index, reason in _excluded([entry.element for entry in skipped], brief).items():
        skipped[index] = replace(skipped[index], reason=reason, blocks=False)
    skipped += (Skipped(element=frame.members[i], reason=reason, blocks=False) for i, reason in members_out.items())
    skipped += (Skipped(element=pieces[i], reason=reason, blocks=False) for i, reason in sorted(pieces_out.items()))

    left_out = [
        *(frame.members[index].global_id for index in members_out),
        *(frame.surfaces[index].global_id for index in surfaces_out),
        *(pieces[index].global_id for index in pieces_out),
    ]
    if left_out:
        notes.assume(Text("These elements are left out of the analysis, and so is their weight."), left_out)
    frame = without_elements(replace(frame, skipped=tuple(skipped)), notes, members=members_out, surfaces=surfaces_out)
    return frame, [piece for index, piece in enumerate(pieces) if index not in pieces_out]


def _excluded(elements: Sequence[Element], brief: Brief) -> dict[int, Text]:
    """The reason, by index."""
    catalogue, reasons = ElementIndex(elements), dict[int, Text]()
    for rule in brief.exclude:
        if rule.reason:
            reason = Text("The brief excludes it: {reason}", reason=rule.reason)
        else:
            reason = Text("The brief excludes it.")
        reasons |= dict.fromkeys(catalogue.matching(rule.select), reason)
    return reasons


def _not_load_bearing(pieces: Sequence[Piece], brief: Brief) -> dict[int, Text]:
    catalogue = ElementIndex(pieces)
    included = {index for rule in brief.include for index in catalogue.matching(rule.select)}
    reason = Text("The file declares it not load-bearing; `include` in the brief has it verified.")
    return {index: reason for index, piece in enumerate(pieces) if not piece.load_bearing and index not in included}
