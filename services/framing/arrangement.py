"""What the steps of framing hand to each other: who rests on whom, and on what."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from services.framing.bodies import Bodies
from services.framing.contacts import Contact, ContactKind, Touch
from services.framing.panels import Panels, PanelStretch
from services.framing.roles import MemberRole
from services.model.notes import Notes
from services.model.text import Text

# These stand in place of a panel's number.
GROUND = -1
STATED_WALL = -2  # the brief says that a wall is there


class Seat(NamedTuple):
    """A place where a member rests on a wall, a slab, a footing or the ground."""

    touch: Touch
    panel: int
    bears: bool = True  # False: it only holds the member sideways
    takes_thrust: bool = False
    carrier: Touch | None = None  # the member that the wall stands on, and hands the load to

    @property
    def is_on_panel(self) -> bool:
        return self.panel >= 0


@dataclass
class Arrangement:
    bodies: Bodies
    roles: Sequence[MemberRole]
    panels: Panels
    gap: float
    notes: Notes
    contacts: list[Contact]
    seats: list[Seat] = field(default_factory=list)
    lying: dict[int, list[PanelStretch]] = field(default_factory=dict)  # by member, where it lies along a wall
    fully_lying: set[int] = field(default_factory=set)  # from end to end: these are supports, not members

    def ids(self, members: Iterable[int]) -> list[str]:
        return [self.roles[member].global_id for member in sorted(set(members))]

    def assume(self, text: Text, members: Iterable[int]) -> None:
        if ids := self.ids(members):
            self.notes.assume(text, ids)

    def suspect(self, text: Text, members: Iterable[int]) -> None:
        if ids := self.ids(members):
            self.notes.suspect(text, ids)

    def contacts_by_member(self) -> dict[int, list[Contact]]:
        contacts = defaultdict(list)
        for contact in self.contacts:
            for side in contact.sides:
                contacts[side.member].append(contact)
        return contacts

    def bearings_by_member(self) -> dict[int, list[Contact]]:
        """The contacts in which each member is carried by a post or by a member that crosses it."""
        bearings = defaultdict(list)
        for contact in self.contacts:
            if contact.kind in (ContactKind.POST, ContactKind.GRAZE, ContactKind.BEARING):
                bearings[contact.carried.member].append(contact)
        return bearings

    def seats_by_member(self) -> dict[int, list[Seat]]:
        seats = defaultdict(list)
        for seat in self.seats:
            seats[seat.touch.member].append(seat)
        return seats

    def is_at_end(self, touch: Touch) -> bool:
        length, size = self.bodies.length[touch.member], self.bodies.size[touch.member]
        return bool(min(touch.at, length - touch.at) <= touch.footprint + size + self.gap)

    def are_near(self, one: Touch, other: Touch) -> bool:
        """Of two places on one member: whether the bodies that meet it there all but touch."""
        return abs(one.at - other.at) <= one.footprint + other.footprint + 2 * self.gap
