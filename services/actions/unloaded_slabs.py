"""Slabs and roofs that the brief's variable area loads miss.

One loaded floor gives its whole structure a variable action, so a selector that misses another would go unseen.
"""

from collections.abc import Sequence

import shapely

from services.actions.loaded_areas import LoadedArea
from services.actions.surfaces.bearing_system import BearingSystem
from services.model.notes import Notes
from services.model.text import Text

_MOST_BARE = 0.1  # share of a slab that may lie beyond the loaded members, as over their walls
_UNLOADED = Text("No variable area load of the brief acts on these slabs and roofs.")
_PARTLY_LOADED = Text(
    "These slabs and roofs reach past the surface that their loaded members span; "
    "select them in place of the members, or give overhang_m."
)


def note_unloaded_slabs(system: BearingSystem, areas: Sequence[LoadedArea], notes: Notes) -> None:
    variable = [area for area in areas if not area.is_permanent]
    if not variable:
        return
    loaded_plates = {area.deck.surface for area in variable if area.deck.surface is not None}
    loaded_plates |= {layer for plate in loaded_plates for layer in system.layers_beneath(plate)}
    spanned = [area for area in variable if area.deck.surface is None]
    loaded_beams = {beam for area in spanned for beam in area.deck.beams}
    plans = shapely.STRtree([area.plan for area in spanned])
    for number, plate in system.plates.items():
        is_loaded = not loaded_plates.isdisjoint([number, *system.layers_beneath(number)])
        if plate.is_wall or is_loaded or not system.members_under(number):
            continue
        if not system.rests_mostly_on(number, loaded_beams):
            notes.warn(_UNLOADED, [plate.global_id])
            continue
        plan = plate.plane.to_plan(plate.region)
        bare = plan.difference(shapely.union_all(plans.geometries[plans.query(plan)]))
        if bare.area > _MOST_BARE * plan.area:
            notes.warn(_PARTLY_LOADED, [plate.global_id])
