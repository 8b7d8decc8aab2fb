"""Notches, holes and tapers in the bodies of building elements, which their prismatic curve members do not show."""

from collections.abc import Iterator

from ifc_adapters.analysis_view.members import CurveMember
from ifc_adapters.analysis_view.view import View
from services.codes.grade_names import recognise
from services.model.elements import MaterialKind
from services.model.intervals import Interval
from services.model.physical import Form, Piece
from services.model.text import Text
from services.model.vectors import between


def note_weakenings(view: View, member: CurveMember) -> bool:
    """Lists them, and tells whether a notch or hole lies between the joints."""
    elements = view.counterparts.of(member.entity)
    pieces = [piece for element in elements for piece in view.bodies.shaped_pieces(element)]
    if not pieces:
        return False
    stretches = [stretch for piece in pieces for stretch in _cut_stretches(member, piece)]
    ids = [member.global_id]
    is_tapered = any(piece.form is Form.TAPERED for piece in pieces)
    if is_tapered or stretches:
        view.notes.not_verified(Text("Notches, holes and tapers in the bodies that curve members stand for."), ids)
    return not all(_is_at_joint(member, stretch) for stretch in stretches)


def _cut_stretches(member: CurveMember, piece: Piece) -> Iterator[Interval]:
    """Along the member."""
    line = member.line
    for cut in piece.cuts:
        if cut.weakens(is_cast=recognise(piece.material).kind is MaterialKind.CONCRETE):
            ends = (between(piece.start, piece.end, at / piece.length) for at in (cut.start, cut.end))
            low, high = sorted(map(line.distance_along, ends))
            if high > 0 and low < line.length:
                yield low, high


def _is_at_joint(member: CurveMember, stretch: Interval) -> bool:
    reach = 2 * max(member.profile.section.b, member.profile.section.h)  # a node lies within the other member
    low, high = stretch
    return any(link.position - reach <= low and high <= link.position + reach for link in member.links)
