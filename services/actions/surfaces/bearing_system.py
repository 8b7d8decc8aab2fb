"""What carries what: a deck for every slab, roof and wall, and a base for every wall."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from services.actions.member_axes import MemberAxes
from services.actions.spreading.deck import Carrier, CarrierKind, Deck, across_the_span
from services.actions.surfaces.contacts import Surroundings, edge_carriers
from services.actions.surfaces.plates import Plate
from services.actions.surfaces.wall_bases import WallBase
from services.actions.tolerances import CONTACT
from services.model.arrays import Floats, unit
from services.model.frame import Member
from services.model.intervals import within, without
from services.model.physical import Piece


class BearingSystem:
    """A slab without carriers lies on the ground if it is among `grounded`, and is unsupported if not."""

    def __init__(
        self, members: Sequence[Member], plates: dict[int, Plate], *, on_walls: Sequence[Member | Piece]
    ) -> None:
        """`on_walls` are the ring beams and wall plates that are no members."""
        self.members, self.axes, self.plates = members, MemberAxes(members), plates
        self._on_walls = on_walls
        self.bases = {number: WallBase(plate, self.around) for number, plate in plates.items() if plate.is_wall}
        self.grounded: set[int] = set()
        self.decks = {number: self._wall_deck(number) for number in self.bases}
        self._faces: dict[int, Deck] = {}
        self._under: dict[int, frozenset[int]] = {}
        self._beneath: dict[int, int] = {}
        self._find_slab_decks()

    @cached_property
    def around(self) -> Surroundings:
        """Built on demand, since a bare frame never needs it."""
        return Surroundings(self.members, self.axes, self.plates, MemberAxes(self._on_walls))

    def points(self) -> Floats:
        """The ends of all members and the corners of all surfaces."""
        return np.concatenate([self.axes.ends.reshape(-1, 3), *(plate.corners for plate in self.plates.values())])

    def face(self, wall: int) -> Deck:
        """The wall as it spans under load square to its face."""
        if wall not in self._faces:
            deck = self.decks[wall]
            self._faces[wall] = replace(deck, carriers=(*self.around.face_carriers(self.plates[wall]), *deck.carriers))
        return self._faces[wall]

    def carriers_of(self, plate: int) -> tuple[Carrier, ...]:
        """What takes its vertical load."""
        if plate in self.bases:
            return tuple(bearing.carrier for bearing in self.bases[plate].bearings)
        return self.decks[plate].carriers

    def layers_beneath(self, plate: int) -> list[int]:
        """The slabs on which a finish lies, from the top down."""
        return [self._beneath[plate], *self.layers_beneath(self._beneath[plate])] if plate in self._beneath else []

    def is_unsupported(self, plate: int) -> bool:
        return plate not in self.grounded and not self.carriers_of(plate)

    def members_under(self, plate: int) -> frozenset[int]:
        """The first members on every way down from a plate."""
        if plate not in self._under:
            self._under[plate] = frozenset()  # in case plates rest on each other
            if self.is_unsupported(plate):
                self._under[plate] = frozenset(self.around.members_below(self.plates[plate]).tolist())
            else:
                self._under[plate] = frozenset(self.members_reached(self.carriers_of(plate)))
        return self._under[plate]

    def members_reached(self, carriers: Iterable[Carrier]) -> set[int]:
        members: set[int] = set()
        for carrier in carriers:
            if carrier.kind is CarrierKind.MEMBER:
                members.add(carrier.number)
            elif carrier.kind is CarrierKind.SURFACE:
                members |= self.members_under(carrier.number)
        return members

    def carriers_of_lying(self, ends: Floats, radius: float) -> list[Carrier]:
        """The plates under an element that lies along them, or none if its load reaches no member."""
        along, free = unit(ends[1] - ends[0]), [(0.0, math.dist(*ends.tolist()))]
        carriers = []
        for plate, stretch in self.around.plates_under(ends, radius):
            for part in within(free, stretch, shortest=CONTACT):
                carriers.append(Carrier(CarrierKind.SURFACE, plate.number, ends[0] + np.outer(part, along)))
            free = without(free, stretch)
        return carriers if self.members_reached(carriers) else []

    def rests_mostly_on(self, plate: int, members: set[int]) -> bool:
        """Whether it is a slab, and at least half of the members that carry it are among these."""
        carrying = self.decks[plate].members
        return bool(carrying) and 2 * sum(member in members for member in carrying) >= len(carrying)

    def ids_of(self, members: Iterable[int]) -> list[str]:
        return [self.members[member].global_id for member in members]

    def ids_under(self, plate: int) -> list[str]:
        return self.ids_of(sorted(self.members_under(plate)))

    def _wall_deck(self, number: int) -> Deck:
        wall, base = self.plates[number], Carrier(CarrierKind.SURFACE, number, self.bases[number].ends)
        return Deck(plane=wall.plane, region=wall.region, carriers=(base,), surface=number)

    def _find_slab_decks(self) -> None:
        """From the bottom up, so that a finish follows its slab; then the slabs that only other slabs carry."""
        loose = []
        slabs = [plate for plate in self.plates.values() if not plate.is_wall]
        for slab in sorted(slabs, key=lambda slab: slab.bottom):
            beneath = None if slab.on_ground else self.around.slab_beneath(slab)
            if beneath and (beneath.number in self.grounded or beneath.number in self.decks):
                carriers = list(self.decks[beneath.number].carriers)
                self._beneath[slab.number] = beneath.number
            else:
                beneath, carriers = None, [] if slab.on_ground else self.around.carriers(slab)
            if carriers:
                self._add_deck(slab, carriers, beneath)
            elif beneath or slab.on_ground or self.around.is_ground_slab(slab):
                self._add_deck(slab, [])
                self.grounded.add(slab.number)
            else:
                loose.append(slab)
        while held := [(slab, edges) for slab in loose if (edges := self._edges_on_carried_slabs(slab))]:
            for slab, edges in held:
                self._add_deck(slab, edges)
            loose = [slab for slab in loose if slab.number not in self.decks]
        for slab in loose:
            self._add_deck(slab, self.around.last_resort(slab))
            if not self.carriers_of(slab.number) and self.around.is_low(slab):
                self.grounded.add(slab.number)

    def _edges_on_carried_slabs(self, slab: Plate) -> list[Carrier]:
        near = self.around.plates_near(slab)
        return edge_carriers(slab, [other for other in near if not other.is_wall and other.number in self.decks])

    def _add_deck(self, slab: Plate, carriers: list[Carrier], beneath: Plate | None = None) -> None:
        rule = (beneath or slab).rule
        self.decks[slab.number] = Deck(
            plane=slab.plane,
            region=slab.region,
            carriers=tuple(across_the_span(carriers, rule, f"the surface {slab.label!r}")),
            spanning=rule.spanning or "auto",
            surface=slab.number,
        )
