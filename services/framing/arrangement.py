"""What the steps of framing hand to each other: who rests on whom, and on what."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from services.framing.bodies import Bodies
from services.framing.contacts import Contact, Kind, Touch
from services.framing.panels import Panels, Stretch
from services.model.notes import Notes
from services.model.text import Text

GROUND = -1  # in place of a panel
ON_WALL = -2  # in place of a panel: the brief says that a wall is there


class Role(NamedTuple):
    """What the brief and the material say of one body."""

    global_id: str
    is_cast: bool = False  # concrete cast in place
    is_strap: bool = False
    is_given: bool = False  # a member of the analysis view: pieces may rest on it, but it stays as it is
    lies_on_wall: bool = False
    has_stated_support: bool = False
    has_stated_section: bool = False
    thrusts: bool = False
    is_braced: bool = False  # bracing outside the model holds it lengthwise, as seen in plan


class Seat(NamedTuple):
    """A place where a member rests on a wall, a slab, a footing or the ground."""

    touch: Touch
    panel: int
    bears: bool = True  # False: it only holds the member sideways
    takes_thrust: bool = False
    carrier: Touch | None = None  # the member that the wall stands on, and hands the load to


@dataclass
class Arrangement:
    bodies: Bodies
    roles: Sequence[Role]
    panels: Panels
    gap: float
    notes: Notes
    contacts: list[Contact]
    seats: list[Seat] = field(default_factory=list)
    lying: dict[int, list[Stretch]] = field(default_factory=dict)  # by member, where it lies along a wall
    dropped: set[int] = field(default_factory=set)  # members that lie on a wall from end to end

    def assume(self, text: Text, members: Iterable[int]) -> None:
        if ids := [self.roles[member].global_id for member in sorted(set(members))]:
            self.notes.assume(text, ids)

    def contacts_by_member(self) -> dict[int, list[Contact]]:
        found = defaultdict(list)
        for contact in self.contacts:
            for side in contact.sides:
                found[side.member].append(contact)
        return found

    def bearings_by_member(self) -> dict[int, list[Contact]]:
        """The contacts in which each member is carried by a post or by a member that crosses it."""
        found = defaultdict(list)
        for contact in self.contacts:
            if contact.kind in (Kind.POST, Kind.GRAZE, Kind.BEARING):
                found[contact.carried.member].append(contact)
        return found

    def seats_by_member(self) -> dict[int, list[Seat]]:
        found = defaultdict(list)
        for seat in self.seats:
            found[seat.touch.member].append(seat)
        return found

    def is_at_end(self, touch: Touch) -> bool:
        length, size = self.bodies.length[touch.member], self.bodies.size[touch.member]
        return bool(min(touch.at, length - touch.at) <= touch.footprint + size + self.gap)

    def are_near(self, one: Touch, other: Touch) -> bool:
        """Of two places on one member: whether the bodies that meet it there all but touch."""
        return abs(one.at - other.at) <= one.footprint + other.footprint + 2 * self.gap
