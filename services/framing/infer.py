"""Joins physical pieces to each other, to the analysis view and to their supports."""

from collections.abc import Sequence
from dataclasses import replace

from services.framing.arrangement import GROUND, Arrangement, Role
from services.framing.bodies import Bodies
from services.framing.contacts import Contact, contacts_of
from services.framing.couples import hold_couples
from services.framing.descent import hand_down
from services.framing.flaws import block_touching_curves, with_flaws_noted
from services.framing.ground import stand_on_ground
from services.framing.joints import SAME_PLACE, joints_of
from services.framing.laps import unlapped
from services.framing.members import between_nodes, extent_of, member_of, with_ties
from services.framing.nodes import Nodes
from services.framing.panels import Panels
from services.framing.pruning import drop_redundant_contacts, drop_redundant_seats, drop_strays, spread_lengthwise
from services.framing.roles import Bearing
from services.framing.seating import find_seats, settle_lying
from services.framing.slab_cuts import note_slab_cuts
from services.framing.thrust import sliding_contacts
from services.model.elements import Skipped
from services.model.frame import Frame, Member
from services.model.notes import Notes
from services.model.physical import Piece
from services.model.text import Text


def framed(
    view: Frame, pieces: Sequence[Piece], roles: Sequence[Role], bearing: Bearing, gap: float, notes: Notes
) -> Frame:
    """The view's members keep their numbers. `roles` are theirs, then those of the pieces."""
    if not pieces:
        return view
    panels = Panels(bearing.surfaces)
    bodies, contacts = _in_contact([*view.members, *pieces], panels, gap)
    if moved := unlapped(pieces, bodies, contacts, roles, notes):
        pieces = moved
        bodies, contacts = _in_contact([*view.members, *pieces], panels, gap)
    arrangement = Arrangement(bodies, roles, panels, gap, notes, contacts)
    drop_strays(arrangement)
    find_seats(arrangement)
    stand_on_ground(arrangement)
    settle_lying(arrangement)
    spread_lengthwise(arrangement)
    drop_redundant_contacts(arrangement)
    _mark_thrust(arrangement, bearing)
    drop_redundant_seats(arrangement)
    hold_couples(arrangement)
    hand_down(arrangement, bearing.grounded)
    _warn_of_non_bearing(arrangement)
    note_slab_cuts(arrangement)
    nodes = Nodes(arrangement, joints_of(arrangement, sliding_contacts(arrangement)), len(view.nodes))
    return _assembled(view, pieces, arrangement, nodes)


def _in_contact(members: Sequence[Piece | Member], panels: Panels, gap: float) -> tuple[Bodies, list[Contact]]:
    bodies = Bodies(members)
    return bodies, contacts_of(bodies, *bodies.touching(gap, panels.slabs_beyond(bodies, gap)), gap)


def _mark_thrust(arrangement: Arrangement, bearing: Bearing) -> None:
    """The ground and footings take thrust, and so do the walls that the brief names."""
    firm = {GROUND, *bearing.thrusting, *arrangement.panels.is_footing.nonzero()[0].tolist()}
    arrangement.seats = [seat._replace(takes_thrust=True) if seat.panel in firm else seat for seat in arrangement.seats]


def _warn_of_non_bearing(arrangement: Arrangement) -> None:
    used = {seat.panel for seat in arrangement.seats}
    used |= {stretch.panel for stretches in arrangement.lying.values() for stretch in stretches}
    walls = [arrangement.panels.surfaces[panel] for panel in sorted(used) if panel >= 0]
    if ids := [wall.global_id for wall in walls if not wall.load_bearing]:
        text = Text(
            "The file calls all its walls not load-bearing, yet members rest on nothing else: these are supports."
        )
        arrangement.notes.warn(text, ids)


def _assembled(view: Frame, pieces: Sequence[Piece], arrangement: Arrangement, nodes: Nodes) -> Frame:
    members = [with_ties(member, nodes.ties.get(index, ())) for index, member in enumerate(view.members)]
    every_node, skipped, moved = (*view.nodes, *nodes.nodes), list(view.skipped), []
    for index, piece in enumerate(pieces, len(view.members)):
        if index in arrangement.dropped:
            skipped.append(as_support(piece))
            continue
        ties = nodes.ties.get(index, [])
        start, end = extent_of(piece, ties, arrangement.gap)
        if max(abs(start), abs(end - piece.length)) > SAME_PLACE:
            moved.append(index)
        member = member_of(piece, ties, start, end)
        if arrangement.roles[index].is_strap:
            member = between_nodes(member, every_node)
        members.append(with_flaws_noted(member, piece, ties, arrangement.roles[index], arrangement.notes))
    text = Text(
        "These members run from joint to joint: their ends are moved to the axis or the middle of their support."
    )
    arrangement.assume(text, moved)
    block_touching_curves(members, pieces, arrangement.gap, arrangement.notes)
    return replace(view, nodes=every_node, members=tuple(members), skipped=tuple(skipped))


def as_support(element: Piece | Member) -> Skipped:
    text = Text("It lies on a wall or on the ground along its length: it is a support, and is not itself verified.")
    return Skipped(element=element, reason=text, blocks=False, is_support=True)
