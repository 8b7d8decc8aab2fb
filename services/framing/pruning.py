"""Drops the contacts and seats that repeat another. Two pins close together would act as a clamp."""

from bisect import bisect_left, bisect_right, insort
from collections import defaultdict
from collections.abc import Iterator

from services.framing.arrangement import Arrangement, Seat
from services.framing.bodies import PARALLEL
from services.framing.contacts import Contact, ContactKind, Touch

_LONGEST_LEAN = 1000.0  # mm of rafter beyond its top purlin that needs no help from the rafter opposite
_WIDEST_JOINT = 2500.0  # mm


def drop_strays(arrangement: Arrangement) -> None:
    """Contacts that mean nothing: among the analysis view's own members, and along the length of a strap."""
    roles = arrangement.roles
    if not any(role.is_given or role.is_strap for role in roles):
        return

    def means_something(contact: Contact) -> bool:
        carrier, carried = (roles[side.member] for side in contact.sides)
        if (carrier.is_given and carried.is_given) or (carrier.is_strap and carried.is_strap):
            return False
        straps = [side for side in contact.sides if roles[side.member].is_strap]
        return all(contact.kind is not ContactKind.STACK and arrangement.is_at_end(side) for side in straps)

    def as_fixing(contact: Contact) -> Contact:
        carrier, carried = sorted(contact.sides, key=lambda side: roles[side.member].is_strap)
        return Contact(ContactKind.FIXING, carrier, carried) if roles[carried.member].is_strap else contact

    arrangement.contacts = [as_fixing(contact) for contact in arrangement.contacts if means_something(contact)]


def drop_redundant_contacts(arrangement: Arrangement) -> None:
    bodies = arrangement.bodies
    bearings, seats = arrangement.bearings_by_member(), arrangement.seats_by_member()
    carriers = {contact.carrier.member for contact in arrangement.contacts if contact.kind is ContactKind.BEARING}
    sloping, size, length = bodies.sloping.tolist(), bodies.size.tolist(), bodies.length.tolist()

    def is_idle(apex: Contact) -> bool:
        """Rafters that each rest on a purlin near their top do not lean on each other."""
        one_spans = False
        for rafter, top, _ in apex.sides:
            rests = [*(bearing.carried.at for bearing in bearings[rafter]), *(seat.touch.at for seat in seats[rafter])]
            if arrangement.roles[rafter].thrusts or not any(abs(at - top) <= _LONGEST_LEAN for at in rests):
                return False
            one_spans |= max(rests) - min(rests) > length[rafter] / 3
        return one_spans

    def hangs_on_post(graze: Contact) -> bool:
        """A beam on the side of a post is fixed to it, rather than hung from the joist that it carries there."""
        beam = graze.carried.member
        rests = (bearing.carried for bearing in bearings[beam] if bearing.kind is ContactKind.BEARING)
        return beam in carriers and not any(arrangement.are_near(rest, graze.carried) for rest in rests)

    def most_trusted_first(contact: Contact) -> tuple[float, ...]:
        member, at, _ = contact.carried
        kind = ContactKind.POST if contact.kind is ContactKind.GRAZE and hangs_on_post(contact) else contact.kind
        return kind, contact.apart, sloping[member], -size[member], abs(at - length[member] / 2)

    kept = _KeptContacts(arrangement)
    for contact in sorted(arrangement.contacts, key=most_trusted_first):
        if not (contact.kind is ContactKind.APEX and is_idle(contact)) and not kept.make_redundant(contact):
            kept.add(contact)
    arrangement.contacts = kept.contacts


class _KeptContacts:
    def __init__(self, arrangement: Arrangement) -> None:
        self._arrangement = arrangement
        self.contacts: list[Contact] = []
        stacks = (contact.sides for contact in arrangement.contacts if contact.kind is ContactKind.STACK)
        self._stacked = {(one.member, other.member) for sides in stacks for one, other in (sides, sides[::-1])}
        self._places: dict[int, list[tuple[float, int]]] = defaultdict(list)  # by member: position, contact's number

    def add(self, contact: Contact) -> None:
        for side in contact.sides:
            insort(self._places[side.member], (side.at, len(self.contacts)))
        self.contacts.append(contact)

    def make_redundant(self, contact: Contact) -> bool:
        if contact.kind is ContactKind.STACK:
            return False
        carrier, carried = contact.sides
        if self._stacked and (self._reaches_past(carrier, carried) or self._reaches_past(carried, carrier)):
            return True
        roles, around = self._arrangement.roles, list(self._near(carried))
        joined_here = {kept.opposite(carried.member).member for kept in around}
        if roles[carrier.member].is_given and any(roles[member].is_given for member in joined_here):
            return True
        if any(kept.opposite(carrier.member).member in joined_here for kept in self._near(carrier)):
            return True
        return contact.kind is ContactKind.BEARING and any(self._is_twin_bearing(contact, kept) for kept in around)

    def _near(self, touch: Touch) -> Iterator[Contact]:
        places = self._places[touch.member]
        first = bisect_left(places, (touch.at - _WIDEST_JOINT,))
        last = bisect_right(places, (touch.at + _WIDEST_JOINT,))
        contacts = (self.contacts[number] for _, number in places[first:last])
        return (contact for contact in contacts if self._arrangement.are_near(contact.on(touch.member), touch))

    def _reaches_past(self, touch: Touch, far: Touch) -> bool:
        """A stud under a double plate is near enough to the upper one, but is joined only to the lower."""
        return any((kept.opposite(touch.member).member, far.member) in self._stacked for kept in self._near(touch))

    def _is_twin_bearing(self, contact: Contact, other: Contact) -> bool:
        """On two beams side by side, a joist bears on the one nearer to its span."""
        if other.kind is not ContactKind.BEARING or other.carried.member != contact.carried.member:
            return False
        x = self._arrangement.bodies.x
        return bool(abs(x[contact.carrier.member] @ x[other.carrier.member]) > PARALLEL)


def drop_redundant_seats(arrangement: Arrangement) -> None:
    """One seat for each place. A member that is carried there by another needs none of its own."""
    contacts, bearings = arrangement.contacts_by_member(), arrangement.bearings_by_member()
    plumb = arrangement.bodies.plumb
    kept: dict[int, list[Seat]] = defaultdict(list)
    for seat in sorted(arrangement.seats, key=lambda seat: not seat.bears):
        if not any(arrangement.are_near(seat.touch, other.touch) for other in kept[seat.touch.member]):
            kept[seat.touch.member].append(seat)

    def can_carry(carrier: Touch) -> bool:
        seats = [seat for seat in kept.get(carrier.member, ()) if seat.bears]
        if plumb[carrier.member] or any(arrangement.are_near(carrier, seat.touch) for seat in seats):
            return True
        return len(seats) + len(bearings[carrier.member]) >= 2 and not arrangement.is_at_end(carrier)

    def is_carried(seat: Seat) -> bool:
        touch = seat.touch
        rests = (contact for contact in contacts[touch.member] if contact.carried.member == touch.member)
        if plumb[touch.member]:  # the slab under its foot may lie on a beam or a column
            on_footing = seat.is_on_panel and arrangement.panels.is_footing[seat.panel]
            return not on_footing and any(rest.carried.at <= touch.at + rest.carried.footprint for rest in rests)
        return any(arrangement.are_near(rest.carried, touch) and can_carry(rest.carrier) for rest in rests)

    arrangement.seats = [seat for seats in kept.values() for seat in seats if not (seat.bears and is_carried(seat))]
