"""Decks and walls are not analysed as shells: what that leaves unverified, and which members it leaves in doubt."""

from collections.abc import Sequence

import numpy as np

from services.actions.loaded_areas import LoadedArea
from services.actions.spreading.cantilevers import overhangs_of
from services.actions.spreading.deck import CarrierKind, Deck
from services.actions.surfaces.bearing_system import BearingSystem
from services.actions.surfaces.plates import Plate
from services.model.notes import Notes
from services.model.text import Text

_CONTINUITY = Text(
    "Floors and roofs load their supports by tributary areas. One that is continuous puts up to 25 % more on its "
    "inner supports; that is left out, so add it as a load where it matters."
)
_SLAB_CANTILEVERS = Text(
    "A slab cantilevers from this member, and tributary areas leave out its moment; give the "
    "member's forces from a shell analysis, or accept them by giving spanning under surfaces."
)
_DECK_OVERHANGS = Text(
    "A deck overhangs this member, and tributary areas leave out its leverage; "
    "give the member its load with `width_m`, or accept them by giving `spanning` with the load."
)
_LEVERAGE = Text(
    "A floor or roof overhangs these members, or the wall on them. They take its load but not its leverage, which "
    "for an overhang a and a span l adds a strip a²/(2·l) wide; add that as a load where it matters."
)


def note_shell_limits(system: BearingSystem, loaded: set[int], areas: Sequence[LoadedArea], notes: Notes) -> None:
    plates = [plate for plate in system.plates.values() if not plate.is_footing]
    if slabs := [plate for plate in plates if not plate.is_wall]:
        text = Text("Slabs and roof decks: they pass on their loads, but their own strength is not checked.")
        notes.not_verified(text, [slab.global_id for slab in slabs])
    if walls := [plate for plate in plates if plate.is_wall]:
        text = Text("Walls: they pass on their loads, but are not checked, and give the frame no lateral stiffness.")
        notes.not_verified(text, [wall.global_id for wall in walls])
    for wall in walls:
        is_grounded = any(carrier.kind is CarrierKind.GROUND for carrier in system.carriers_of(wall.number))
        if is_grounded and not system.around.is_low(wall):
            text = Text("These walls stand above the model's lowest level, and are taken to reach the ground.")
            notes.assume(text, [wall.global_id])
    for slab in (slab for slab in slabs if slab.number in loaded):
        if system.carriers_of(slab.number):
            _note_carriers(slab, system, notes)
            is_accepted = slab.rule.spanning is not None or bool(system.layers_beneath(slab.number))
            _note_overhangs(system.decks[slab.number], None if is_accepted else _SLAB_CANTILEVERS, system, notes)
        elif slab.number in system.grounded and not slab.on_ground and not system.layers_beneath(slab.number):
            text = Text("These slabs reach the model's lowest level on no member, and are taken to lie on the ground.")
            notes.assume(text, [slab.global_id])
    for deck, area in {area.deck: area for area in areas if area.deck.surface is None}.items():
        notes.assume(_CONTINUITY, system.ids_of(deck.beams))
        if area.entry.overhang_m:
            _note_overhangs(deck, None if area.entry.spanning else _DECK_OVERHANGS, system, notes)


def _note_carriers(slab: Plate, system: BearingSystem, notes: Notes) -> None:
    deck = system.decks[slab.number]
    carrying = [deck.carriers[number] for number in np.unique(deck.cells.carriers)]
    notes.assume(_CONTINUITY, [slab.global_id])
    if plates := [system.plates[carrier.number] for carrier in carrying if carrier.kind is CarrierKind.SURFACE]:
        text = Text(
            "These walls and slabs carry other slabs; under surfaces, load_bearing: false says a wall does not."
        )
        notes.assume(text, [plate.global_id for plate in plates])
    columns = [carrier.number for carrier in carrying if carrier.kind is CarrierKind.MEMBER and not carrier.is_beam]
    text = Text(
        "This column carries a slab without beams. It takes its tributary load, but its moments need a shell "
        "analysis; give its forces from one under forces."
    )
    notes.block_members(text, system.ids_of(columns))


def _note_overhangs(deck: Deck, blocker: Text | None, system: BearingSystem, notes: Notes) -> None:
    """`blocker` is for the beams under a long one, unless the brief accepts tributary areas there."""
    overhangs, blocked = overhangs_of(deck), set[int]()
    if blocker:
        blocked = {carrier.number for carrier, is_long in overhangs if is_long and carrier.is_beam}
        notes.block_members(blocker, system.ids_of(sorted(blocked)))
    if others := system.members_reached(overhang.carrier for overhang in overhangs) - blocked:
        notes.assume(_LEVERAGE, system.ids_of(sorted(others)))
