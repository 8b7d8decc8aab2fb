"""Drops the contacts and seats that repeat another. Two pins close together would act as a clamp."""

from bisect import bisect_left, bisect_right, insort
from collections import defaultdict
from collections.abc import Iterator

from services.framing.arrangement import Arrangement, Seat
from services.framing.bodies import PARALLEL
from services.framing.contacts import Contact, Kind, Touch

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
        return all(contact.kind is not Kind.STACK and arrangement.is_at_end(side) for side in straps)

    def as_fixing(contact: Contact) -> Contact:
        carrier, carried = sorted(contact.sides, key=lambda side: roles[side.member].is_strap)
        return Contact(Kind.FIXING, carrier, carried) if roles[carried.member].is_strap else contact

    arrangement.contacts = [as_fixing(each) for each in arrangement.contacts if means_something(each)]


def spread_lengthwise(arrangement: Arrangement) -> None:
    """A member along the top of another bears at both ends of the overlap and under each load that it carries.

    One beside another hangs from it only if nothing else holds it.
    """
    contacts, seats = arrangement.contacts_by_member(), arrangement.seats_by_member()
    bodies, spread = arrangement.bodies, []
    for contact in arrangement.contacts:
        if contact.kind not in (Kind.STACK, Kind.BESIDE):
            spread.append(contact)
            continue
        member, middle, half = contact.carried
        others = [each for each in contacts[member] if each.kind not in (Kind.STACK, Kind.BESIDE)]
        if contact.kind is Kind.BESIDE and (seats.get(member) or any(each.carried.member == member for each in others)):
            continue
        reach = max(half - float(bodies.size[member]) / 2, 0.0)
        loaded = [at for each in others if abs((at := each.on(member).at) - middle) < reach - 2 * arrangement.gap]
        for at in sorted({middle - reach, middle + reach, *loaded} if reach > bodies.size[member] else {middle}):
            below = float(bodies.position(contact.carrier.member, bodies.point(member, at)))
            spread.append(
                Contact(Kind.STACK, Touch(contact.carrier.member, below, 0.0), Touch(member, at, half - reach))
            )
    arrangement.contacts = spread


def drop_redundant_contacts(arrangement: Arrangement) -> None:
    accepted = _Accepted(arrangement)
    bodies = arrangement.bodies
    bearings, seats = arrangement.bearings_by_member(), arrangement.seats_by_member()

    def is_idle(apex: Contact) -> bool:
        """Rafters that each rest on a purlin near their top do not lean on each other."""
        rests = [
            [*(each.carried.at for each in bearings[member]), *(seat.touch.at for seat in seats[member])]
            for member, _, _ in apex.sides
        ]
        sides = list(zip(apex.sides, rests, strict=True))
        if not all(any(abs(at - side.at) <= _LONGEST_LEAN for at in own) for side, own in sides):
            return False
        thrusts = any(arrangement.roles[side.member].thrusts for side in apex.sides)
        return not thrusts and any(max(own) - min(own) > bodies.length[side.member] / 3 for side, own in sides)

    def hangs_on_post(graze: Contact) -> bool:
        """A beam on the side of a post is fixed to it, rather than hung from the joist that it carries there."""
        member = graze.carried.member
        rests = (each.carried for each in bearings[member] if each.kind is Kind.BEARING)
        return member in carriers and not any(arrangement.are_near(each, graze.carried) for each in rests)

    def order(contact: Contact) -> tuple[int, float, bool, float, float]:
        member, at, _ = contact.carried
        kind = Kind.POST if contact.kind is Kind.GRAZE and hangs_on_post(contact) else contact.kind
        return kind, contact.apart, sloping[member], -size[member], abs(at - length[member] / 2)

    carriers = {each.carrier.member for each in arrangement.contacts if each.kind is Kind.BEARING}
    sloping, size, length = bodies.sloping.tolist(), bodies.size.tolist(), bodies.length.tolist()
    for contact in sorted(arrangement.contacts, key=order):
        if not (contact.kind is Kind.APEX and is_idle(contact)) and not accepted.makes_redundant(contact):
            accepted.add(contact)
    arrangement.contacts = accepted.contacts


class _Accepted:
    def __init__(self, arrangement: Arrangement) -> None:
        self._arrangement = arrangement
        self.contacts: list[Contact] = []
        stacks = (each.sides for each in arrangement.contacts if each.kind is Kind.STACK)
        self._stacked = {(one.member, other.member) for sides in stacks for one, other in (sides, sides[::-1])}
        self._places: dict[int, list[tuple[float, int]]] = defaultdict(list)

    def add(self, contact: Contact) -> None:
        for side in contact.sides:
            insort(self._places[side.member], (side.at, len(self.contacts)))
        self.contacts.append(contact)

    def near(self, touch: Touch) -> Iterator[Contact]:
        places = self._places[touch.member]
        first, last = (
            bisect_left(places, (touch.at - _WIDEST_JOINT,)),
            bisect_right(places, (touch.at + _WIDEST_JOINT,)),
        )
        found = (self.contacts[number] for _, number in places[first:last])
        return (each for each in found if self._arrangement.are_near(each.on(touch.member), touch))

    def makes_redundant(self, contact: Contact) -> bool:
        carrier, carried = contact.sides
        roles = self._arrangement.roles
        around = list(self.near(carried))
        if contact.kind is Kind.STACK:
            return False
        if self._stacked and any(self._reaches_past(*sides) for sides in (contact.sides, contact.sides[::-1])):
            return True
        joined = {each.opposite(carried.member).member for each in around}
        if roles[carrier.member].is_given and any(roles[member].is_given for member in joined):
            return True
        if any(each.opposite(carrier.member).member in joined for each in self.near(carrier)):
            return True
        return contact.kind is Kind.BEARING and any(self._is_twin_bearing(contact, each) for each in around)

    def _reaches_past(self, touch: Touch, far: Touch) -> bool:
        """A stud under a double plate is near enough to the upper one, but is joined only to the lower."""
        return any((each.opposite(touch.member).member, far.member) in self._stacked for each in self.near(touch))

    def _is_twin_bearing(self, contact: Contact, other: Contact) -> bool:
        """On two beams side by side, a joist bears on the one nearer to its span."""
        if other.kind is not Kind.BEARING or other.carried.member != contact.carried.member:
            return False
        x = self._arrangement.bodies.x
        return bool(abs(x[contact.carrier.member] @ x[other.carrier.member]) > PARALLEL)


def drop_redundant_seats(arrangement: Arrangement) -> None:
    """One seat for each place. A member that is carried there by another needs none of its own."""
    contacts = arrangement.contacts_by_member()
    kept: dict[int, list[Seat]] = defaultdict(list)
    for seat in sorted(arrangement.seats, key=lambda each: not each.bears):
        if not any(arrangement.are_near(seat.touch, other.touch) for other in kept[seat.touch.member]):
            kept[seat.touch.member].append(seat)
    bearings = arrangement.bearings_by_member()

    def holds(carrier: Touch) -> bool:
        seats = [seat for seat in kept.get(carrier.member, ()) if seat.bears]
        if any(arrangement.are_near(carrier, seat.touch) for seat in seats):
            return True
        is_post = arrangement.bodies.plumb[carrier.member]
        return bool(is_post or (len(seats) + len(bearings[carrier.member]) >= 2 and not arrangement.is_at_end(carrier)))

    def is_carried(seat: Seat) -> bool:
        touch = seat.touch
        here = (each for each in contacts[touch.member] if each.carried.member == touch.member)
        if arrangement.bodies.plumb[touch.member]:  # the slab under its foot may lie on a beam or a column
            on_footing = seat.panel >= 0 and arrangement.panels.is_footing[seat.panel]
            return not on_footing and any(each.carried.at <= touch.at + each.carried.footprint for each in here)
        return any(arrangement.are_near(each.carried, touch) and holds(each.carrier) for each in here)

    arrangement.seats = [seat for seats in kept.values() for seat in seats if not (seat.bears and is_carried(seat))]
