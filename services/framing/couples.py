"""Rafters that only lean on each other, directly or through a ridge board, stand by thrust alone."""

from services.framing.arrangement import Arrangement
from services.framing.contacts import CROSSWISE, ContactKind
from services.model.text import Text

_LEFT_TO_BRACING = Text("These rafters have no tie: the bracing outside the model takes their thrust.")
_UNRESISTED = Text(
    "Rafters lean on each other with no tie or ridge beam, and a wall takes no thrust: model the ties, "
    "or say `thrust: true` for the rafters under `supports` if the walls can take it."
)


def hold_couples(arrangement: Arrangement) -> None:
    """Their feet are held so that their forces are right, but only the brief can say what holds them."""
    roles, leaning = arrangement.roles, _leaning_rafters(arrangement)
    arrangement.seats = [
        seat._replace(takes_thrust=True) if seat.touch.member in leaning else seat for seat in arrangement.seats
    ]
    arrangement.assume(_LEFT_TO_BRACING, (member for member in leaning if roles[member].is_braced))
    if ids := arrangement.ids(member for member in leaning if not roles[member].is_braced):
        arrangement.notes.block_structure(_UNRESISTED, ids)


def _leaning_rafters(arrangement: Arrangement) -> set[int]:
    bodies, roles = arrangement.bodies, arrangement.roles
    contacts, seats = arrangement.contacts_by_member(), arrangement.seats_by_member()
    inferred = [not (role.is_cast or role.is_given or role.has_stated_support) for role in roles]
    untied = {
        member
        for member in seats
        if bodies.sloping[member] and inferred[member] and len(seats[member]) == 1
        if all(contact.kind in (ContactKind.APEX, ContactKind.FIXING, *CROSSWISE) for contact in contacts[member])
    }
    ridge_boards = {
        member
        for member in contacts
        if bodies.level[member] and inferred[member] and member not in seats
        if all(
            contact.kind is ContactKind.SPLICE or contact.opposite(member).member in untied
            for contact in contacts[member]
        )
    }

    def leans(member: int) -> bool:
        rests_on = {contact.carrier.member for contact in contacts[member] if contact.kind in CROSSWISE} - {member}
        return rests_on <= ridge_boards and (
            bool(rests_on) or any(contact.kind is ContactKind.APEX for contact in contacts[member])
        )

    return {
        member for member in untied if leans(member) and not (roles[member].thrusts or seats[member][0].takes_thrust)
    }
