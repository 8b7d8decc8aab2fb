"""One frame from the analysis view, the physical elements and the brief."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

from services.brief.schema import Brief
from services.brief.selection import ElementIndex
from services.framing.bars import with_bars_of
from services.framing.bodies import Bodies
from services.framing.bypassed import block_bypassed
from services.framing.exclusions import without_excluded
from services.framing.infer import with_pieces_framed
from services.framing.merging import merged_pieces
from services.framing.missing_supports import note_missing_supports
from services.framing.pendants import pendants_of, with_pendants_settled
from services.framing.repeats import absorbed_by, not_repeating
from services.framing.roles import bearing_surfaces, cast_in_place, roles_of
from services.framing.stated import with_stated
from services.framing.stubs import with_stubs_absorbed
from services.framing.wall_plates import with_wall_plates_as_supports
from services.model.building import Building
from services.model.elements import Element
from services.model.frame import Frame
from services.model.notes import Notes
from services.model.physical import Piece


def build_frame(building: Building, brief: Brief, notes: Notes) -> Frame:
    frame, pieces = _view_and_pieces(building, notes)
    unread = [skipped.element for skipped in frame.skipped]
    _require_matches(brief, [*frame.members, *pieces, *frame.surfaces, *unread])
    frame, pieces = without_excluded(frame, pieces, brief, notes)
    cast_ids = {piece.global_id for piece in compress(pieces, cast_in_place(pieces, brief))}
    pieces = with_stubs_absorbed(merged_pieces(pieces, cast_ids, notes), cast_ids, notes)
    if not pieces and not brief.supports:
        return with_stated(frame, brief, notes)

    roles = roles_of([*frame.members, *pieces], brief)
    view_roles = roles[: len(frame.members)]
    if pieces:
        bearing = bearing_surfaces(frame.surfaces, brief)
        frame = with_pieces_framed(frame, pieces, roles, bearing, brief.framing.gap_mm, notes)
    frame = with_wall_plates_as_supports(frame, view_roles, notes)
    frame = with_stated(frame, brief, notes)
    return _with_faults_noted(frame, {piece.global_id for piece in pieces}, cast_ids, notes) if pieces else frame


def _with_faults_noted(frame: Frame, piece_ids: set[str], cast_ids: set[str], notes: Notes) -> Frame:
    """These are looked for last, since the brief's supports and joints may have cured them."""
    block_bypassed(frame, notes)
    bodies = Bodies(frame.members)
    pendants = list(pendants_of(frame, bodies))
    frame = with_pendants_settled(frame, pendants, notes)
    note_missing_supports(frame, bodies, pendants, piece_ids=piece_ids, cast_ids=cast_ids, notes=notes)
    return frame


def _view_and_pieces(building: Building, notes: Notes) -> tuple[Frame, list[Piece]]:
    """The analysis view with the physical surfaces and bars, and the pieces that it does not stand for."""
    view, physical = building.analysis_view, building.physical
    members, pieces = absorbed_by(view.members, physical.pieces, notes)
    frame = replace(
        view,
        members=with_bars_of(members, [*physical.covered, *physical.pieces]),
        surfaces=(*view.surfaces, *not_repeating(physical.surfaces, view.surfaces, notes)),
        skipped=(*view.skipped, *physical.skipped),
    )
    return frame, pieces


def _require_matches(brief: Brief, elements: Sequence[Element]) -> None:
    catalogue = ElementIndex(elements)
    for section in ("supports", "joints", "exclude", "include"):
        for number, rule in enumerate(getattr(brief, section)):
            for selector in filter(None, (rule.select, getattr(rule, "to", None))):
                catalogue.required(selector, f"{section}[{number}]")
