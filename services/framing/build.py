"""One frame from the analysis view, the physical elements and the brief."""

from collections.abc import Sequence
from dataclasses import replace

from services.brief.schema import Brief
from services.brief.selection import Catalogue
from services.framing.bars import with_bars_of
from services.framing.bypassed import block_bypassed
from services.framing.infer import as_support, framed
from services.framing.pendants import with_pendants_clamped
from services.framing.removal import without
from services.framing.repeats import absorbed_by, merged, not_repeating
from services.framing.roles import bearing_surfaces, cast_in_place, roles_of
from services.framing.stated import with_stated
from services.framing.wall_plates import laid_on_walls
from services.model.building import Building
from services.model.elements import Element, Skipped
from services.model.frame import Frame
from services.model.notes import Notes
from services.model.physical import Piece
from services.model.text import Text


def build_frame(building: Building, brief: Brief, notes: Notes) -> Frame:
    frame, pieces = _united(building, notes)
    _check_selectors(brief, [*frame.members, *pieces, *frame.surfaces, *(each.element for each in frame.skipped)])
    frame, pieces = _less_excluded(frame, pieces, brief, notes)
    pieces = merged(pieces, cast_in_place(pieces, brief), notes)
    if pieces or brief.supports:
        given = len(frame.members)
        roles = roles_of([*frame.members, *pieces], brief)
        frame = framed(frame, pieces, roles, bearing_surfaces(frame.surfaces, brief), brief.framing.gap_mm, notes)
        lying = {index for index in range(given) if roles[index].lies_on_wall}
        supports = [as_support(frame.members[index]) for index in sorted(lying)]
        frame = laid_on_walls(frame, lying, {index for index in range(given) if roles[index].thrusts}, notes)
        frame = replace(frame, skipped=(*frame.skipped, *supports))
    frame = with_stated(frame, brief, notes)
    if not pieces:
        return frame
    block_bypassed(frame, notes)
    return with_pendants_clamped(frame, notes)


def _united(building: Building, notes: Notes) -> tuple[Frame, list[Piece]]:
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


def _check_selectors(brief: Brief, elements: Sequence[Element]) -> None:
    catalogue = Catalogue(elements)
    for section in ("supports", "joints", "exclude", "include"):
        for number, rule in enumerate(getattr(brief, section)):
            for selector in filter(None, (rule.select, getattr(rule, "to", None))):
                catalogue.required(selector, f"{section}[{number}]")


def _less_excluded(frame: Frame, pieces: list[Piece], brief: Brief, notes: Notes) -> tuple[Frame, list[Piece]]:
    members, surfaces, own = (_excluded(elements, brief) for elements in (frame.members, frame.surfaces, pieces))
    unread = _excluded([each.element for each in frame.skipped], brief)
    catalogue = Catalogue(pieces)
    included = {index for rule in brief.include for index in catalogue.matching(rule.select)}
    not_bearing = Text("The file declares it not load-bearing; `include` in the brief has it verified.")
    own = {i: not_bearing for i, piece in enumerate(pieces) if not piece.load_bearing and i not in included} | own
    skipped = (
        *(
            replace(each, reason=unread[i], blocks=False) if i in unread else each
            for i, each in enumerate(frame.skipped)
        ),
        *(Skipped(element=frame.members[index], reason=reason, blocks=False) for index, reason in members.items()),
        *(Skipped(element=pieces[index], reason=reason, blocks=False) for index, reason in sorted(own.items())),
    )
    gone = [*(frame.members[i] for i in members), *(frame.surfaces[i] for i in surfaces), *(pieces[i] for i in own)]
    if gone:
        text = Text("These elements are left out of the analysis, and so is their weight.")
        notes.assume(text, (element.global_id for element in gone))
    frame = without(replace(frame, skipped=skipped), members, surfaces, notes)
    return frame, [piece for index, piece in enumerate(pieces) if index not in own]


def _excluded(elements: Sequence[Element], brief: Brief) -> dict[int, Text]:
    """The reason, by index."""
    catalogue, found = Catalogue(elements), dict[int, Text]()
    for rule in brief.exclude:
        reason = (
            Text("The brief excludes it: {reason}", reason=rule.reason)
            if rule.reason
            else Text("The brief excludes it.")
        )
        found |= dict.fromkeys(catalogue.matching(rule.select), reason)
    return found
