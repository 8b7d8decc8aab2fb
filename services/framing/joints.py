"""Gathers contacts and seats that lie together into joints, each of which becomes one node."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from services.framing.arrangement import Arrangement, Seat
from services.framing.contacts import Contact, ContactKind, Touch
from services.model.graphs import connected_parts

SAME_PLACE = 30.0  # mm
_LOOK_BACK = 3  # joints along a member, since a wide one may hold places beyond a narrow one


@dataclass
class Joint:
    contacts: list[Contact] = field(default_factory=list)  # the most trusted first
    seats: list[Seat] = field(default_factory=list)
    slides: bool = False  # a rafter on a purlin that it does not push sideways

    @property
    def seat(self) -> Seat | None:
        return max(self.seats, key=lambda seat: seat.bears, default=None)

    @property
    def anchor(self) -> Touch:
        """Where the node lies: on the member that carries the rest."""
        if not self.contacts:
            return self.seats[0].touch
        if self.slides:
            return self.contacts[0].carried
        carried = {contact.carried.member for contact in self.contacts}
        carriers = [contact.carrier for contact in self.contacts]
        return next((carrier for carrier in carriers if carrier.member not in carried), carriers[0])

    def touches(self) -> dict[int, Touch]:
        """One for each member. A splice says least about where along it a member is joined."""
        in_order = sorted(self.contacts, key=lambda contact: contact.kind is ContactKind.SPLICE)
        sides = (side for contact in in_order for side in contact.sides)
        touches: dict[int, Touch] = {}
        for touch in (self.anchor, *sides, *(seat.touch for seat in self.seats)):
            touches.setdefault(touch.member, touch)
        return touches


class _PlaceOnMember(NamedTuple):
    at: float
    footprint: float
    item: int  # contacts are numbered first, then seats
    kind: ContactKind | None  # None for a seat


def joints_of(arrangement: Arrangement, sliding: Collection[Contact]) -> list[Joint]:
    contacts = [contact for contact in arrangement.contacts if contact not in sliding]
    places = defaultdict(list)
    for item, contact in enumerate(contacts):
        for side in contact.sides:
            places[side.member].append(_PlaceOnMember(side.at, side.footprint, item, contact.kind))
    for item, seat in enumerate(arrangement.seats, len(contacts)):
        places[seat.touch.member].append(_PlaceOnMember(seat.touch.at, seat.touch.footprint, item, None))
    pairs = [pair for member in places for pair in _items_in_one_joint(arrangement, member, places[member])]
    labels = connected_parts(len(contacts) + len(arrangement.seats), np.array(pairs, dtype=int)).tolist()
    joints: dict[int, Joint] = defaultdict(Joint)
    for label, contact in zip(labels, contacts, strict=False):
        joints[label].contacts.append(contact)
    for label, seat in zip(labels[len(contacts) :], arrangement.seats, strict=True):
        joints[label].seats.append(seat)
    return [
        *joints.values(),
        *(Joint([contact], slides=True) for contact in arrangement.contacts if contact in sliding),
    ]


def _items_in_one_joint(arrangement: Arrangement, member: int, places: list[_PlaceOnMember]) -> list[tuple[int, int]]:
    """Each place joins the nearest of the last few that began a joint, or begins one."""
    is_cast, pairs = arrangement.roles[member].is_cast, []
    leaders: list[_PlaceOnMember] = []
    for place in sorted(places, key=lambda place: (place.at, place.footprint, place.item)):
        for leader in reversed(leaders[-_LOOK_BACK:]):
            if place.at - leader.at <= _joint_reach(leader, place, arrangement.gap, is_cast=is_cast):
                pairs.append((leader.item, place.item))
                break
        else:
            leaders.append(place)
    return pairs


def _joint_reach(one: _PlaceOnMember, other: _PlaceOnMember, gap: float, *, is_cast: bool) -> float:
    """What lies within the body of a joint is part of it. A joist that only rests nearby keeps its own place."""
    kinds = (one.kind, other.kind)
    if ContactKind.SPLICE in kinds or ContactKind.FIXING in kinds:
        return max(one.footprint, other.footprint) + gap
    if not is_cast and (ContactKind.BEARING in kinds or ContactKind.STACK in kinds):
        return SAME_PLACE
    return max(one.footprint + 1.0, other.footprint + 1.0, SAME_PLACE)
