"""Wall plates, sole plates and ledgers: what rests on a member where that lies on a wall, rests on the wall."""

import math
from collections.abc import Iterator

import numpy as np

from services.framing.arrangement import STATED_WALL, Arrangement, Seat
from services.framing.contacts import CROSSWISE, LENGTHWISE, Contact, ContactKind, Touch, lies_on_top
from services.framing.panels import PanelStretch, edges_of, run_together
from services.framing.seating import WALL_NOT_RELIED_ON, is_partition
from services.model.elements import Element, Skipped
from services.model.text import Text

_FREE_END = 300.0  # mm that a member may run past its wall and still lie on it
_HELD_EVERY = 1500.0  # mm between the supports that stand for a wall under part of a member
_OUTER_INSET = 100.0  # mm from the end of that wall to the outer ones

_UNDER_PLATE = Text(
    "These members pass beneath one that the brief says lies on a wall, and are neither held nor loaded by it. "
    "If they rest on that wall too, say so under `supports`."
)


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
    _drop_seats_on_partitions(arrangement, seats)


def _seat_through_plate(arrangement: Arrangement, contact: Contact, plate: PanelStretch) -> Seat | None:
    touch = contact.opposite(plate.member)
    if contact.kind in LENGTHWISE or arrangement.roles[touch.member].is_given:
        return None
    if contact.kind in CROSSWISE and lies_on_top(arrangement.bodies, contact.on(plate.member), touch):
        # A plate does not hold up what is under it. A wall of the model gives that a seat of its own.
        if plate.panel != STATED_WALL:
            return None
        if not arrangement.is_at_end(touch):
            arrangement.suspect(_UNDER_PLATE, [touch.member])
            return None
    is_post_below = touch is contact.carrier and bool(arrangement.bodies.plumb[touch.member])
    return Seat(touch, plate.panel, bears=not is_post_below, takes_thrust=arrangement.roles[plate.member].thrusts)


def _drop_seats_on_partitions(arrangement: Arrangement, through_plates: list[Seat]) -> None:
    """The plate on a doubtful wall is no more relied on than that wall."""
    panels, seats, bearings = arrangement.panels, arrangement.seats_by_member(), arrangement.bearings_by_member()

    def is_doubtful(seat: Seat) -> bool:
        member, at, _ = seat.touch
        on_wall = seat.is_on_panel and panels.is_wall[seat.panel]
        if not on_wall or arrangement.bodies.plumb[member] or not is_partition(panels.surfaces[seat.panel]):
            return False
        supports = [*(other.touch for other in seats[member]), *(bearing.carried for bearing in bearings[member])]
        elsewhere = [support.at for support in supports if not arrangement.are_near(support, seat.touch)]
        return min(elsewhere, default=at) < at < max(elsewhere, default=at)

    doubtful = set(filter(is_doubtful, through_plates))
    arrangement.seats = [seat for seat in arrangement.seats if seat not in doubtful]
    arrangement.assume(WALL_NOT_RELIED_ON, (seat.touch.member for seat in doubtful))


def _seats_along(stretch: PanelStretch) -> Iterator[Seat]:
    length = stretch.end - stretch.start
    inset, count = min(_OUTER_INSET, length / 4), max(math.floor(length / _HELD_EVERY), 1) + 1
    for at in np.linspace(stretch.start + inset, stretch.end - inset, count).tolist():
        yield Seat(Touch(stretch.member, at, inset), stretch.panel)
