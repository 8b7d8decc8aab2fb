"""Gathers contacts and seats that lie together into joints, each of which becomes one node."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from services.framing.arrangement import Arrangement, Seat
from services.framing.contacts import Contact, Kind, Touch
from services.model.graphs import connected_parts

SAME_PLACE = 30.0  # mm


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
        return next((each for each in self.contacts if each.carrier.member not in carried), self.contacts[0]).carrier

    def touches(self) -> dict[int, Touch]:
        """One for each member. A splice says least about where along it a member is joined."""
        in_order = sorted(self.contacts, key=lambda contact: contact.kind is Kind.SPLICE)
        found: dict[int, Touch] = {}
        for touch in (self.anchor, *(side for each in in_order for side in each.sides), *(s.touch for s in self.seats)):
            found.setdefault(touch.member, touch)
        return found


class _Place(NamedTuple):
    at: float
    footprint: float
    item: int
    kind: Kind | None  # None for a seat


def joints_of(arrangement: Arrangement, sliding: Collection[Contact]) -> list[Joint]:
    contacts = [contact for contact in arrangement.contacts if contact not in sliding]
    places = defaultdict(list)
    for item, contact in enumerate(contacts):
        for side in contact.sides:
            places[side.member].append(_Place(side.at, side.footprint, item, contact.kind))
    for item, seat in enumerate(arrangement.seats, len(contacts)):
        places[seat.touch.member].append(_Place(seat.touch.at, seat.touch.footprint, item, None))
    pairs = [pair for member, own in places.items() for pair in _together(arrangement, member, own)]
    labels = connected_parts(len(contacts) + len(arrangement.seats), np.array(pairs, dtype=int)).tolist()
    joints: dict[int, Joint] = defaultdict(Joint)
    for label, contact in zip(labels, contacts, strict=False):
        joints[label].contacts.append(contact)
    for label, seat in zip(labels[len(contacts) :], arrangement.seats, strict=True):
        joints[label].seats.append(seat)
    return [*joints.values(), *(Joint([each], slides=True) for each in arrangement.contacts if each in sliding)]


def _together(arrangement: Arrangement, member: int, places: list[_Place]) -> list[tuple[int, int]]:
    """Pairs of items on one member that belong to one joint."""
    is_cast, pairs = arrangement.roles[member].is_cast, []
    leaders: list[_Place] = []
    for place in sorted(places, key=lambda each: each[:3]):
        for leader in reversed(leaders[-3:]):
            if place.at - leader.at <= _reach(leader, place, is_cast, arrangement.gap):
                pairs.append((leader.item, place.item))
                break
        else:
            leaders.append(place)
    return pairs


def _reach(one: _Place, other: _Place, is_cast: bool, gap: float) -> float:
    """What lies within the body of a joint is part of it. A joist that only rests nearby keeps its own place."""
    kinds = (one.kind, other.kind)
    if Kind.SPLICE in kinds or Kind.FIXING in kinds:
        return max(one.footprint, other.footprint) + gap
    if not is_cast and (Kind.BEARING in kinds or Kind.STACK in kinds):
        return SAME_PLACE
    return max(one.footprint + 1.0, other.footprint + 1.0, SAME_PLACE)
