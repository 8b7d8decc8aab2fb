"""The own weight of slabs, roofs and walls."""

from collections.abc import Sequence

import numpy as np

from services.actions.loaded_areas import LoadedArea
from services.actions.self_weight import WeightCase
from services.actions.surfaces.bearing_system import BearingSystem
from services.actions.surfaces.load_paths import Patch
from services.actions.surfaces.plates import Plate
from services.brief.schema import Brief
from services.model.notes import Notes
from services.model.text import Text


def add_surface_weights(
    cases: Sequence[WeightCase], system: BearingSystem, areas: Sequence[LoadedArea], brief: Brief, notes: Notes
) -> None:
    permanent = [area.deck for area in areas if area.is_permanent and area.entry.region_m is None]
    loaded_plates = {deck.surface for deck in permanent}
    loaded_beams = {beam for deck in permanent for beam in deck.beams}
    for plate in system.plates.values():
        is_given = plate.rule.weight_kN_m2 is not None or plate.rule.unit_weight_kN_m3 is not None
        if plate.is_footing or (brief.self_weight is False and not is_given):
            continue
        if (weight := plate.weight) is None:
            has_permanent_load = plate.number in loaded_plates or system.rests_mostly_on(plate.number, loaded_beams)
            _note_unknown_weight(plate, system, notes, has_permanent_load=has_permanent_load)
            continue
        for draft, factor in cases:
            draft.patches.append(Patch(system.decks[plate.number], weight * np.array(factor)))
        if weight and not is_given and system.members_under(plate.number):
            text = Text("Slabs and walls weigh their thickness times their unit weight; surfaces in the brief sets it.")
            notes.assume(text, [plate.global_id])


def _note_unknown_weight(plate: Plate, system: BearingSystem, notes: Notes, *, has_permanent_load: bool) -> None:
    if not (below := system.ids_under(plate.number)):
        return
    if has_permanent_load:
        text = Text("The weight of these surfaces is unknown, and is taken to be in the brief's permanent area loads.")
        notes.assume(text, [plate.global_id])
    else:
        text = Text(
            "The weight of a slab or wall on this structure is unknown; give its weight_kN_m2 under surfaces, "
            "or that of a floor or roof as a permanent area load."
        )
        notes.block_structure(text, [plate.global_id, *below])
