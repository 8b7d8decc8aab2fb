"""How a piece's body differs from a prismatic member: a taper, a curve, notches, holes, a top cut off by a slab."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from services.codes.grade_names import recognise
from services.framing.arrangement import Arrangement
from services.framing.bodies import Bodies
from services.framing.nodes import Attachment
from services.framing.roles import MemberRole
from services.model.arrays import UP
from services.model.boxes import box_around, overlapping
from services.model.elements import MaterialKind
from services.model.frame import Member
from services.model.notes import Notes
from services.model.physical import Cut, Form, Piece
from services.model.text import Text

_PROBE = 5.0  # mm above and below a beam's top
_STANDS_IN = Text(
    "A straight member stands in for a curved or cranked one in this structure: model that in straight pieces."
)


def block_touching_curves(members: Sequence[Member], pieces: Sequence[Piece], gap: float, notes: Notes) -> None:
    """A chord passes under the ridge that its cranked rafter rests on, which would go without that load."""
    stretches = [
        replace(piece, start=tuple(start), end=tuple(end))
        for piece in pieces
        if piece.spine
        for start, end in pairwise((np.add(piece.start, piece.end) / 2 + piece.spine).tolist())
    ]
    if not stretches:
        return
    bodies, count = Bodies([*members, *stretches]), len(members)
    (one, other), _ = bodies.touching(2 * gap, np.zeros((bodies.count, 2)))
    if touched := np.unique(one[(one < count) & (other >= count)]).tolist():
        notes.block_structure(_STANDS_IN, [members[index].global_id for index in touched])


def with_flaws_noted(
    member: Member, piece: Piece, attachments: Sequence[Attachment], role: MemberRole, notes: Notes
) -> Member:
    ids = [piece.global_id]
    if piece.form is Form.CURVED:
        notes.block_structure(_STANDS_IN, ids)
        return replace(member, unfit=Text("It is curved or cranked: only straight members are verified."))
    cuts = [cut for cut in piece.cuts if cut.weakens(is_cast=role.is_cast)]
    if piece.form is Form.PRISMATIC and not all(_is_at_joint(cut, piece, attachments) for cut in cuts):
        return replace(member, is_cut_in_span=True)
    if role.has_stated_section:
        return member
    if piece.form is Form.TAPERED:
        notes.assume(Text("These tapered members have the stiffness and the weight of one typical section."), ids)
        return replace(member, unfit=Text("It is tapered: give under `members` the `section` with which to verify it."))
    if cuts:
        notes.not_verified(
            Text("Notches and holes that the model shows at joints, unless `connections` describes them."), ids
        )
    return member


def _is_at_joint(cut: Cut, piece: Piece, attachments: Sequence[Attachment]) -> bool:
    reach = max(piece.section.b, piece.section.h)
    places = [(0.0, reach), (piece.length, reach), *((joint.at, joint.footprint + reach) for joint in attachments)]
    return cut.share > 0 and any(at - near <= cut.start and cut.end <= at + near for at, near in places)


def note_slab_cuts(arrangement: Arrangement) -> None:
    """Finds the concrete beams whose top an exporter may have given to the slab.

    The model cannot tell them from beams under a separate slab, so the depth of the body is the safe one.
    """
    bodies, panels, roles = arrangement.bodies, arrangement.panels, arrangement.roles
    has_bodys_depth = np.array([role.is_cast and not (role.is_given or role.has_stated_section) for role in roles])
    beams = np.setdiff1d(np.flatnonzero(has_bodys_depth & bodies.level), list(arrangement.fully_lying)).astype(int)
    tops = bodies.point(beams, bodies.length[beams] / 2) + np.outer(bodies.reach(beams, UP), UP)
    beam, panel = overlapping(box_around(tops[:, None], _PROBE), panels.boxes)
    is_concrete = np.array([recognise(slab.material).kind is MaterialKind.CONCRETE for slab in panels.surfaces], bool)
    above, below = (panels.contain(panel, tops[beam] + side * _PROBE * UP) for side in (1, -1))
    text = Text(
        "These beams end at the underside of a concrete slab, and are verified with that depth; "
        "if they are cast with it, give their whole `section` under `members`."
    )
    arrangement.suspect(text, beams[beam[above & ~below & is_concrete[panel] & ~panels.is_wall[panel]]].tolist())
