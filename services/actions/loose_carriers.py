"""A member that nothing holds up still takes its tributary area, which its neighbours then miss."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import shapely

from services.actions.loaded_areas import LoadedArea
from services.actions.spreading.deck import Carrier, CarrierKind, Deck
from services.actions.structures import structure_numbers
from services.actions.surfaces.bearing_system import BearingSystem
from services.actions.tolerances import CONTACT
from services.model.frame import Frame
from services.model.notes import Notes
from services.model.text import Text

_BLOCKER = Text(
    "A member that nothing holds up takes part of the load of a floor, roof or wall on this structure; "
    "support that member, or exclude it."
)


def block_beside_loose_carriers(
    frame: Frame, system: BearingSystem, loaded_plates: set[int], areas: Sequence[LoadedArea], notes: Notes
) -> None:
    loose = _loose_members(frame) if loaded_plates or areas else set()
    if not loose:
        return
    decks = {area.deck for area in areas if area.deck.surface is None}
    decks |= {system.decks[plate] for plate in loaded_plates if plate not in system.bases}
    relieved = [carrier for deck in decks for carrier in _neighbours_of(loose, deck)]
    for wall in loaded_plates & system.bases.keys():
        if any(_is_among(loose, carrier) for carrier in system.carriers_of(wall)):
            relieved += system.carriers_of(wall)
    if members := system.members_reached(relieved) - loose:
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
