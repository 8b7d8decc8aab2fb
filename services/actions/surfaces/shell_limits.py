"""Decks and walls are not analysed as shells: what that leaves unverified, and which members it leaves in doubt."""

from collections.abc import Sequence

import numpy as np

from services.actions.loaded_areas import LoadedArea
from services.actions.spreading.cantilevers import beams_under_cantilevers
from services.actions.spreading.deck import CarrierKind
from services.actions.surfaces.bearing_system import BearingSystem
from services.actions.surfaces.plates import Plate
from services.model.notes import Notes
from services.model.text import Text

_CONTINUITY = Text(
    "Floors and roofs load their supports by tributary areas. One that is continuous puts up to 25 % more on its "
    "inner supports; that is left out, so add it as a load where it matters."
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
            _block_under_cantilevers(slab, system, notes)
        elif slab.number in system.grounded and not slab.on_ground and not system.layers_beneath(slab.number):
            text = Text("These slabs reach the model's lowest level on no member, and are taken to lie on the ground.")
            notes.assume(text, [slab.global_id])
    for deck, area in {area.deck: area for area in areas if area.deck.surface is None}.items():
        notes.assume(_CONTINUITY, system.ids_of(deck.beams))
        _block_under_overhangs(area, system, notes)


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


def _block_under_cantilevers(slab: Plate, system: BearingSystem, notes: Notes) -> None:
    if slab.rule.spanning is None and not system.layers_beneath(slab.number):
        text = Text(
            "A slab cantilevers from this member, and tributary areas leave out its moment; give the "
            "member's forces from a shell analysis, or accept them by giving spanning under surfaces."
        )
        notes.block_members(text, system.ids_of(beams_under_cantilevers(system.decks[slab.number])))


def _block_under_overhangs(area: LoadedArea, system: BearingSystem, notes: Notes) -> None:
    if area.entry.overhang_m and area.entry.spanning is None:
        text = Text(
            "A deck overhangs this member, and tributary areas leave out its leverage; "
            "give the member its load with `width_m`, or accept them by giving `spanning` with the load."
        )
        notes.block_members(text, system.ids_of(beams_under_cantilevers(area.deck)))
