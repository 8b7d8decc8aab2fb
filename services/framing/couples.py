"""Rafters that only lean on each other, directly or through a ridge board, stand by thrust alone."""

from services.framing.arrangement import Arrangement
from services.framing.contacts import Contact, Kind
from services.model.text import Text

_CROSSING = (Kind.BEARING, Kind.CORNER)
_LEFT_TO_BRACING = Text("These rafters have no tie: the bracing outside the model takes their thrust.")
_UNRESISTED = Text(
    "Rafters lean on each other with no tie or ridge beam, and a wall takes no thrust: model the ties, "
    "or say `thrust: true` for the rafters under `supports` if the walls can take it."
)


def hold_couples(arrangement: Arrangement) -> None:
    """Their feet are held so that their forces are right, but only the brief can say what holds them."""
    roles, leaning = arrangement.roles, _leaning(arrangement)
    arrangement.seats = [
        seat._replace(takes_thrust=True) if seat.touch.member in leaning else seat for seat in arrangement.seats
    ]
    arrangement.assume(_LEFT_TO_BRACING, (member for member in leaning if roles[member].is_braced))
    if ids := [roles[member].global_id for member in sorted(leaning) if not roles[member].is_braced]:
        arrangement.notes.block_structure(_UNRESISTED, ids)


def _leaning(arrangement: Arrangement) -> set[int]:
    bodies, roles = arrangement.bodies, arrangement.roles
    contacts, seats = arrangement.contacts_by_member(), arrangement.seats_by_member()
    inferred = [not (role.is_cast or role.is_given or role.has_stated_support) for role in roles]
    untied = {
        member
        for member, own in seats.items()
        if bodies.sloping[member] and inferred[member] and len(own) == 1
        if all(each.kind in (Kind.APEX, Kind.FIXING, *_CROSSING) for each in contacts[member])
    }
    boards = {
        member
        for member, own in contacts.items()
        if bodies.level[member] and inferred[member] and member not in seats
        if all(each.kind is Kind.SPLICE or each.opposite(member).member in untied for each in own)
    }

    def leans(member: int, own: list[Contact]) -> bool:
        rests_on = {each.carrier.member for each in own if each.kind in _CROSSING} - {member}
        return rests_on <= boards and (bool(rests_on) or any(each.kind is Kind.APEX for each in own))

    return {
        member
        for member in untied
        if leans(member, contacts[member]) and not (roles[member].thrusts or seats[member][0].takes_thrust)
    }
