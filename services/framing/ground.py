"""Supports where the model shows nothing but the ground: the feet of columns, and sole plates."""

import numpy as np

from services.framing.arrangement import GROUND, Arrangement, Seat
from services.framing.contacts import Contact, ContactKind, Touch
from services.framing.panels import PanelStretch
from services.model.arrays import UP, Floats
from services.model.boxes import box_around, overlapping
from services.model.graphs import connected_parts
from services.model.text import Text

_STEEP = 0.7  # sine of the slope from which a member with a free lower end is a leg
_STEPPED = 1500.0  # mm by which one foot of a structure may stand higher than another
_FREE_LEG = 500.0  # mm; a post that reaches less far below its lowest joint may be hanging
_AT_GROUND = 300.0  # mm above the ground within which a member on its own stands on it
_FLUSH = 10.0  # mm between two undersides

_MAYBE_SOLE_PLATES = Text(
    "These members look like sole plates, but their structure has other supports, so they hang from it. "
    "If they lie on the ground, say `type: continuous` under `supports`."
)
_ON_HIGHER_GROUND = Text(
    "These posts end above the lowest level with nothing beneath, and are taken to stand on the ground there. "
    "If something else carries them, model it; `supports` can confirm or remove the support."
)


def stand_on_ground(arrangement: Arrangement) -> None:
    bodies, panels, roles = arrangement.bodies, arrangement.panels, arrangement.roles
    underside = bodies.boxes()[:, 0, 2]
    ground = min(underside.min(), panels.boxes[panels.is_wall, 0, 2].min(initial=np.inf))
    pairs = np.array([(contact.carrier.member, contact.carried.member) for contact in arrangement.contacts], dtype=int)
    structure = connected_parts(bodies.count, pairs)
    base = np.full(bodies.count, np.inf)
    np.minimum.at(base, structure, underside)
    is_alone = np.bincount(structure)[structure] == 1
    is_low = underside <= np.where(is_alone, max(ground, 0.0) + _AT_GROUND, base[structure] + _STEPPED)
    low = [member for member in np.flatnonzero(is_low).tolist() if not roles[member].is_given]

    contacts, seats = arrangement.contacts_by_member(), arrangement.seats_by_member()
    supported = {*seats, *arrangement.lying}
    supported |= {member for member, role in enumerate(roles) if role.has_stated_support or role.is_given}
    legs = [member for member in low if _is_leg(arrangement, member, contacts[member], seats[member], supported)]
    legs = _with_nothing_beneath(arrangement, legs)
    arrangement.seats += [Seat(Touch(leg, 0.0, 0.0), GROUND) for leg in legs]
    raised = (leg for leg in legs if underside[leg] > ground + _AT_GROUND and not roles[leg].has_stated_support)
    arrangement.suspect(_ON_HIGHER_GROUND, raised)

    plates = [
        member
        for member in low
        if underside[member] <= ground + _STEPPED and member not in supported
        if _is_sole_plate(arrangement, member, contacts[member], underside)
    ]
    # In a structure that has supports, such a member may as well hang from it.
    supported_structures = set(structure[list(supported)].tolist())
    doubtful = {plate for plate in plates if structure[plate] in supported_structures}
    arrangement.suspect(_MAYBE_SOLE_PLATES, (plate for plate in doubtful if underside[plate] <= ground + _FLUSH))
    plates = [plate for plate in plates if plate not in doubtful]
    arrangement.lying |= {plate: [PanelStretch(plate, 0.0, float(bodies.length[plate]), GROUND)] for plate in plates}
    arrangement.assume(Text("These members carry posts and have nothing beneath: they lie on the ground."), plates)


def _is_leg(
    arrangement: Arrangement, member: int, contacts: list[Contact], seats: list[Seat], supported: set[int]
) -> bool:
    """Pieces start at their lower end."""
    bodies, role = arrangement.bodies, arrangement.roles[member]
    has_seat_at_foot = any(seat.touch.at < _FREE_LEG for seat in seats)
    if bodies.x[member, 2] < _STEEP or role.is_strap or role.lies_on_wall or has_seat_at_foot:
        return False
    reach = min(_FREE_LEG, bodies.length[member] / 2)
    at_foot = [
        contact for contact in contacts if contact.kind is not ContactKind.BESIDE and contact.on(member).at < reach
    ]
    if not bodies.plumb[member]:
        return bool(contacts) and not at_foot
    # A king post ends among the members of a truss that has supports of its own.
    return all(
        contact.carrier.member == member and (role.is_cast or contact.carried.member not in supported)
        for contact in at_foot
    )


def _with_nothing_beneath(arrangement: Arrangement, legs: list[int]) -> list[int]:
    """A post that stops short of a beam is a fault of the model, and a support there would take its load away."""
    bodies, members = arrangement.bodies, np.array(legs, dtype=int)
    feet = bodies.start[members]
    shafts = box_around(np.stack([feet - 2 * _STEPPED * UP, feet - arrangement.gap * UP], axis=1))
    leg, other = overlapping(shafts, bodies.boxes())
    at, distance = bodies.nearest_in_plan(other, feet[leg])
    top = bodies.point(other, at)[:, 2] + bodies.size[other] / 2
    is_beneath = (other != members[leg]) & (distance <= bodies.size[other] / 2) & (top < feet[leg, 2])
    return sorted(set(legs) - set(members[leg[is_beneath]].tolist()))


def _is_sole_plate(arrangement: Arrangement, member: int, contacts: list[Contact], underside: Floats) -> bool:
    """Level, with nothing lower beside it, under posts or under another plate, and no tie of a truss."""
    bodies, kinds = arrangement.bodies, {contact.kind for contact in contacts}
    neighbours = [contact.opposite(member).member for contact in contacts]
    if not bodies.level[member] or ContactKind.IN_PLANE in kinds:
        return False
    if any(underside[neighbour] < underside[member] - _FLUSH for neighbour in neighbours):
        return False
    return ContactKind.STACK in kinds or sum(bodies.plumb[neighbours]) >= 2
