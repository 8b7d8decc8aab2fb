"""Members that run along each other: where the one bears on the other."""

from collections.abc import Iterator

from services.framing.arrangement import Arrangement
from services.framing.contacts import LENGTHWISE, Contact, ContactKind, Touch
from services.model.text import Text

_HANGING = Text(
    "These members have no support of their own, and hang from the one that they run beside. "
    "If they should rest on something, model it or give it under `supports`."
)


def spread_lengthwise(arrangement: Arrangement) -> None:
    """Turns each lengthwise contact into single bearings. A member beside another hangs from it as a last resort."""
    if not any(contact.kind in LENGTHWISE for contact in arrangement.contacts):
        return
    contacts, held = arrangement.contacts_by_member(), _held_members(arrangement)
    spread, hanging = [], []
    for contact in arrangement.contacts:
        if contact.kind not in LENGTHWISE:
            spread.append(contact)
            continue
        upper, lower = contact.carried, contact.carrier
        if contact.kind is ContactKind.BESIDE:
            if (upper.member in held) == (lower.member in held):
                continue
            upper, lower = sorted(contact.sides, key=lambda side: side.member in held)
            hanging.append(upper.member)
        loaded_at = [other.on(upper.member).at for other in contacts[upper.member] if other.kind not in LENGTHWISE]
        spread += _bearings_along(arrangement, upper, lower.member, loaded_at)
    arrangement.contacts = spread
    arrangement.suspect(_HANGING, hanging)


def _held_members(arrangement: Arrangement) -> set[int]:
    """Those that rest on something, other than by hanging beside it."""
    return {
        *(seat.touch.member for seat in arrangement.seats),
        *(contact.carried.member for contact in arrangement.contacts if contact.kind is not ContactKind.BESIDE),
        *(member for member, role in enumerate(arrangement.roles) if role.is_given or role.has_stated_support),
    }


def _bearings_along(arrangement: Arrangement, overlap: Touch, lower: int, loaded_at: list[float]) -> Iterator[Contact]:
    """At both ends of the overlap, and under each load that the upper member carries."""
    bodies, (upper, middle, half) = arrangement.bodies, overlap
    reach = max(half - float(bodies.size[upper]) / 2, 0.0)
    places = {middle}
    if reach > bodies.size[upper]:
        between = (at for at in loaded_at if abs(at - middle) < reach - 2 * arrangement.gap)
        places = {middle - reach, middle + reach, *between}
    for at in sorted(places):
        below = float(bodies.position(lower, bodies.point(upper, at)))
        yield Contact(ContactKind.STACK, Touch(lower, below, 0.0), Touch(upper, at, half - reach))
