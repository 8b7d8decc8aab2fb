"""A member that nothing holds up still takes its tributary area, which its neighbours then miss."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from services.actions.loaded_areas import LoadedArea
from services.actions.spreading.deck import Carrier, CarrierKind, Deck
from services.actions.structures import structure_numbers
from services.actions.surfaces.bearing_system import BearingSystem
from services.actions.tolerances import CONTACT
from services.model.arrays import Mask
from services.model.frame import Frame
from services.model.notes import Notes
from services.model.text import Text

_BLOCKER = Text(
    "A member that nothing holds up takes part of the load of a floor, roof or wall on this structure; "
    "support that member, or exclude it."
)


@dataclass(frozen=True, kw_only=True)
class LoadSharing:
    """The floors, roofs and walls whose load was shared out among the members of a frame."""

    frame: Frame
    system: BearingSystem
    loaded_plates: set[int]
    areas: Sequence[LoadedArea]

    def block_beside_unsupported(self, notes: Notes) -> None:
        """These need no analysis, and count even where given forces stand in for it."""
        if self.loaded_plates or self.areas:
            self._block_beside(_loose_members(self.frame), notes)

    def block_beside_mechanisms(self, stands: Mask, notes: Notes) -> None:
        """`stands` is by member, as the analysis found."""
        self._block_beside(set(np.flatnonzero(~stands).tolist()), notes)

    def _block_beside(self, loose: set[int], notes: Notes) -> None:
        """Their own structures are blocked already."""
        if not loose:
            return
        system = self.system
        decks = {area.deck for area in self.areas if area.deck.surface is None}
        decks |= {system.decks[plate] for plate in self.loaded_plates if plate not in system.bases}
        relieved = [carrier for deck in decks for carrier in _neighbours_of(loose, deck)]
        for wall in self.loaded_plates & system.bases.keys():
            if any(_is_among(loose, carrier) for carrier in system.carriers_of(wall)):
                relieved += system.carriers_of(wall)
        structure_of = structure_numbers(self.frame)
        blocked = {structure_of[member] for member in loose}
        if members := [member for member in system.members_reached(relieved) if structure_of[member] not in blocked]:
            notes.block_structure(_BLOCKER, system.ids_of(sorted(members)))


def _loose_members(frame: Frame) -> set[int]:
    """Those of structures that have no support, or a single one about which they tip over."""
    structure_of, count = structure_numbers(frame), len(frame.members)
    supports = [(structure, node.support) for structure, node in zip(structure_of[count:], frame.nodes, strict=True)]
    points = Counter(structure for structure, support in supports if any(support))
    clamped = {structure for structure, support in supports if np.count_nonzero(support[3:]) > 1}  # not just twist
    held = clamped | {structure for structure, number in points.items() if number > 1}
    return {member for member in range(count) if structure_of[member] not in held}


def _is_among(members: set[int], carrier: Carrier) -> bool:
    return carrier.kind is CarrierKind.MEMBER and carrier.number in members


def _neighbours_of(loose: set[int], deck: Deck) -> list[Carrier]:
    """The carriers whose tributary areas border on that of a loose one."""
    is_loose = np.array([_is_among(loose, carrier) for carrier in deck.carriers])
    if is_loose.all() or not is_loose.any():
        return []
    shapes, carriers = deck.cells
    _, bordering = shapely.STRtree(shapes).query(shapes[is_loose[carriers]], predicate="dwithin", distance=CONTACT)
    return [deck.carriers[number] for number in np.unique(carriers[bordering])]
