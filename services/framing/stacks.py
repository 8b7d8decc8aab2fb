"""Members that run along each other: where the one bears on the other."""

from collections.abc import Iterator

from services.framing.arrangement import Arrangement
from services.framing.contacts import LENGTHWISE, Contact, ContactKind, Touch


def spread_lengthwise(arrangement: Arrangement) -> None:
    """Turns each lengthwise contact into single bearings. A member beside another hangs from it as a last resort."""
    contacts, seats = arrangement.contacts_by_member(), arrangement.seats_by_member()
    spread = []
    for contact in arrangement.contacts:
        if contact.kind not in LENGTHWISE:
            spread.append(contact)
            continue
        member = contact.carried.member
        crossing = [other for other in contacts[member] if other.kind not in LENGTHWISE]
        is_held = bool(seats.get(member)) or any(other.carried.member == member for other in crossing)
        if contact.kind is ContactKind.STACK or not is_held:
            spread += _bearings_along(arrangement, contact, [other.on(member).at for other in crossing])
    arrangement.contacts = spread


def _bearings_along(arrangement: Arrangement, contact: Contact, loaded_at: list[float]) -> Iterator[Contact]:
    """At both ends of the overlap, and under each load that the upper member carries."""
    bodies, lower = arrangement.bodies, contact.carrier.member
    upper, middle, half = contact.carried
    reach = max(half - float(bodies.size[upper]) / 2, 0.0)
    places = {middle}
    if reach > bodies.size[upper]:
        between = (at for at in loaded_at if abs(at - middle) < reach - 2 * arrangement.gap)
        places = {middle - reach, middle + reach, *between}
    for at in sorted(places):
        below = float(bodies.position(lower, bodies.point(upper, at)))
        yield Contact(ContactKind.STACK, Touch(lower, below, 0.0), Touch(upper, at, half - reach))
