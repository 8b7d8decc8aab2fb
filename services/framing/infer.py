"""Joins physical pieces to each other, to the analysis view and to their supports."""

from collections.abc import Sequence
from dataclasses import replace

from services.framing.arrangement import Arrangement
from services.framing.bodies import Bodies
from services.framing.contacts import Contact, contacts_of
from services.framing.couples import hold_couples
from services.framing.descent import hand_down
from services.framing.flaws import block_touching_curves, note_slab_cuts, with_flaws_noted
from services.framing.ground import stand_on_ground
from services.framing.joints import SAME_PLACE, joints_of
from services.framing.laps import moved_into_plane
from services.framing.lying import settle_lying, skipped_as_support
from services.framing.members import between_nodes, extent_of, member_of, with_links
from services.framing.nodes import NodeBuilder
from services.framing.panels import Panels
from services.framing.pruning import drop_redundant_contacts, drop_redundant_seats, drop_strays
from services.framing.roles import BearingSurfaces, MemberRole
from services.framing.seating import find_seats, warn_of_non_bearing_walls
from services.framing.stacks import spread_lengthwise
from services.framing.thrust import mark_thrusting_seats, sliding_contacts
from services.model.frame import Frame, Member
from services.model.notes import Notes
from services.model.physical import Piece
from services.model.text import Text

_ENDS_MOVED = Text(
    "These members run from joint to joint: their ends are moved to the axis or the middle of their support."
)


def with_pieces_framed(
    view: Frame,
    pieces: Sequence[Piece],
    roles: Sequence[MemberRole],
    bearing: BearingSurfaces,
    gap: float,
    notes: Notes,
) -> Frame:
    """The view's members keep their numbers. `roles` are theirs, then those of the pieces."""
    panels = Panels(bearing.surfaces)
    bodies, contacts = _bodies_and_contacts([*view.members, *pieces], panels, gap)
    if moved := moved_into_plane(pieces, bodies, contacts, roles, notes):
        pieces = moved
        bodies, contacts = _bodies_and_contacts([*view.members, *pieces], panels, gap)
    arrangement = Arrangement(bodies, roles, panels, gap, notes, contacts)
    drop_strays(arrangement)
    find_seats(arrangement)
    stand_on_ground(arrangement)
    settle_lying(arrangement)
    spread_lengthwise(arrangement)
    drop_redundant_contacts(arrangement)
    mark_thrusting_seats(arrangement, bearing.thrusting)
    drop_redundant_seats(arrangement)
    hold_couples(arrangement)
    hand_down(arrangement, bearing.grounded)
    warn_of_non_bearing_walls(arrangement)
    note_slab_cuts(arrangement)
    joints = joints_of(arrangement, sliding_contacts(arrangement))
    return _assembled(view, pieces, arrangement, NodeBuilder(arrangement, joints, first_node=len(view.nodes)))


def _bodies_and_contacts(members: Sequence[Piece | Member], panels: Panels, gap: float) -> tuple[Bodies, list[Contact]]:
    bodies = Bodies(members)
    pairs, apart = bodies.touching(gap, panels.slabs_beyond(bodies, gap))
    return bodies, contacts_of(bodies, pairs, apart, gap)


def _assembled(view: Frame, pieces: Sequence[Piece], arrangement: Arrangement, built: NodeBuilder) -> Frame:
    members = [with_links(member, built.attachments.get(index, ())) for index, member in enumerate(view.members)]
    nodes, skipped, moved = (*view.nodes, *built.nodes), list(view.skipped), []
    for index, piece in enumerate(pieces, len(view.members)):
        if index in arrangement.fully_lying:
            skipped.append(skipped_as_support(piece))
            continue
        role, attachments = arrangement.roles[index], built.attachments.get(index, [])
        start, end = extent_of(piece, attachments, arrangement.gap)
        if max(abs(start), abs(end - piece.length)) > SAME_PLACE:
            moved.append(index)
        member = member_of(piece, attachments, start, end)
        if role.is_strap:
            member = between_nodes(member, nodes)
        members.append(with_flaws_noted(member, piece, attachments, role, arrangement.notes))
    arrangement.assume(_ENDS_MOVED, moved)
    block_touching_curves(members, pieces, arrangement.gap, arrangement.notes)
    return replace(view, nodes=nodes, members=tuple(members), skipped=tuple(skipped))
