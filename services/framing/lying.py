"""Wall plates, sole plates and ledgers: what rests on a member where that lies on a wall, rests on the wall."""

import math
from collections.abc import Iterator

import numpy as np

from services.framing.arrangement import Arrangement, Seat
from services.framing.contacts import LENGTHWISE, Contact, ContactKind, Touch
from services.framing.panels import PanelStretch, edges_of, run_together
from services.model.elements import Element, Skipped
from services.model.text import Text

_FREE_END = 300.0  # mm that a member may run past its wall and still lie on it
_HELD_EVERY = 1500.0  # mm between the supports that stand for a wall under part of a member
_OUTER_INSET = 100.0  # mm from the end of that wall to the outer ones


def skipped_as_support(element: Element) -> Skipped:
    text = Text("It lies on a wall or on the ground along its length: it is a support, and is not itself verified.")
    return Skipped(element=element, reason=text, blocks=False, is_support=True)


def settle_lying(arrangement: Arrangement) -> None:
    if not arrangement.lying:
        return
    _lay_stacks(arrangement)
    arrangement.fully_lying = {member for member in arrangement.lying if _lies_from_end_to_end(arrangement, member)}
    _turn_contacts_into_seats(arrangement)
    arrangement.seats = [seat for seat in arrangement.seats if seat.touch.member not in arrangement.fully_lying]
    partly = [member for member in arrangement.lying if member not in arrangement.fully_lying]
    for member in partly:
        arrangement.seats += (seat for stretch in arrangement.lying[member] for seat in _seats_along(stretch))
    arrangement.assume(Text("These members lie on a wall over part of their length, and are held down to it."), partly)


def _lay_stacks(arrangement: Arrangement) -> None:
    """A member along the top of one that lies on a wall lies on that wall too."""
    stacks = [contact for contact in arrangement.contacts if contact.kind is ContactKind.STACK]
    for contact in sorted(stacks, key=lambda stack: arrangement.bodies.start[stack.carried.member, 2]):
        if below := _stretch_at(arrangement, contact.carrier):
            member, at, half = contact.carried
            stretches = [*arrangement.lying.get(member, ()), PanelStretch(member, at - half, at + half, below.panel)]
            arrangement.lying[member] = run_together(stretches, arrangement.gap)


def _lies_from_end_to_end(arrangement: Arrangement, member: int) -> bool:
    length, size = arrangement.bodies.length[member], arrangement.bodies.size[member]
    unsupported = np.diff([0.0, *edges_of(arrangement.lying[member]), length])[::2]
    return bool(unsupported.max() <= max(_FREE_END, size))


def _stretch_at(arrangement: Arrangement, touch: Touch) -> PanelStretch | None:
    slack = math.inf if touch.member in arrangement.fully_lying else arrangement.gap
    at = min(max(touch.at, 0.0), float(arrangement.bodies.length[touch.member]))
    stretches = arrangement.lying.get(touch.member, ())
    return next((stretch for stretch in stretches if stretch.start - slack <= at <= stretch.end + slack), None)


def _turn_contacts_into_seats(arrangement: Arrangement) -> None:
    contacts, seats = [], []
    for contact in arrangement.contacts:
        stretches = [stretch for side in contact.sides if (stretch := _stretch_at(arrangement, side))]
        if not stretches:
            contacts.append(contact)
        elif len(stretches) == 1 and (seat := _seat_through_plate(arrangement, contact, stretches[0])):
            seats.append(seat)
    arrangement.contacts = contacts
    # These go first, as a wall plate places a seat better than the wall around it does.
    arrangement.seats = [*reversed(seats), *arrangement.seats]


def _seat_through_plate(arrangement: Arrangement, contact: Contact, plate: PanelStretch) -> Seat | None:
    touch = contact.opposite(plate.member)
    if contact.kind in LENGTHWISE or arrangement.roles[touch.member].is_given:
        return None
    is_post_below = touch is contact.carrier and bool(arrangement.bodies.plumb[touch.member])
    return Seat(touch, plate.panel, bears=not is_post_below, takes_thrust=arrangement.roles[plate.member].thrusts)


def _seats_along(stretch: PanelStretch) -> Iterator[Seat]:
    length = stretch.end - stretch.start
    inset, count = min(_OUTER_INSET, length / 4), max(math.floor(length / _HELD_EVERY), 1) + 1
    for at in np.linspace(stretch.start + inset, stretch.end - inset, count).tolist():
        yield Seat(Touch(stretch.member, at, inset), stretch.panel)
