"""The weight of slabs and walls, the file's loads on them, and the way of all loads on surfaces to the members."""

from collections.abc import Sequence

import numpy as np
import shapely

from services.actions.cases import CaseBook
from services.actions.loaded_areas import LoadedArea
from services.actions.self_weight import Weighing
from services.actions.spreading.deck import Target
from services.actions.surfaces.bearing_system import BearingSystem
from services.actions.surfaces.load_paths import Descent, Patch
from services.actions.surfaces.plates import Plate, outlined
from services.brief.schema import Brief
from services.model.frame import Frame, SurfaceKind
from services.model.loads import SurfaceLoad
from services.model.notes import Notes
from services.model.text import Text

_BARE = 0.1  # share of a slab that may lie beyond the loaded members, as over their walls
_UNLOADED = Text("No variable area load of the brief acts on these slabs and roofs.")
_PARTLY_LOADED = Text(
    "These slabs and roofs reach past the surface that their loaded members span; "
    "select them in place of the members, or give overhang_m."
)


def take_file_loads(book: CaseBook, frame: Frame, system: BearingSystem, ignored: set[int], notes: Notes) -> None:
    for draft in book.drafts:
        on_surfaces = [load for load in draft.loads if isinstance(load, SurfaceLoad)]
        draft.loads = [load for load in draft.loads if not isinstance(load, SurfaceLoad)]
        for load in on_surfaces:
            global_id = frame.surfaces[load.surface].global_id
            if load.surface in ignored:
                text = Text(
                    "Loads of the case “{name}” lie on ignored surfaces and are left out.", name=draft.case.name
                )
                notes.warn(text, [global_id])
            elif patch := _patch_of(load, system):
                draft.patches.append(patch)
            else:
                text = Text(
                    "A load of the case “{name}” lies off its surface and is lost; mend the model, "
                    "or ignore the surface under surfaces and give the load in the brief.",
                    name=draft.case.name,
                )
                notes.block_structure(text, [global_id, *_members_under(frame, system, load.surface)])
    if ignored:
        ids = [frame.surfaces[number].global_id for number in sorted(ignored)]
        notes.assume(Text("These surfaces are ignored, with their weight, as the brief says."), ids)


def add_surface_weights(
    cases: Sequence[Weighing], frame: Frame, system: BearingSystem, areas: list[LoadedArea], brief: Brief, notes: Notes
) -> None:
    permanent = [area.deck for area in areas if str(area.rule.action).startswith("permanent")]
    surfaces = {deck.surface for deck in permanent}
    members = {carrier.number for deck in permanent for carrier in deck.carriers if carrier.is_beam}
    for plate in system.plates.values():
        is_given = plate.rule.weight_kN_m2 is not None or plate.rule.unit_weight_kN_m3 is not None
        if plate.surface.kind is SurfaceKind.FOOTING or (brief.self_weight is False and not is_given):
            continue
        if (weight := plate.weight) is None:
            is_covered = plate.number in surfaces or _lies_on(members, plate, system)
            _note_unknown_weight(plate, frame, system, notes, is_covered=is_covered)
            continue
        for draft, factor in cases:
            draft.patches.append(Patch(system.decks[plate.number], weight * np.array(factor)))
        if weight and not is_given and system.members_under(plate.number):
            text = Text("Slabs and walls weigh their thickness times their unit weight; surfaces in the brief sets it.")
            notes.assume(text, [plate.surface.global_id])


def note_unloaded_slabs(system: BearingSystem, areas: list[LoadedArea], notes: Notes) -> None:
    """One loaded floor lets its whole structure pass, so a selector that misses another would go unseen."""
    variable = [area for area in areas if not str(area.rule.action).startswith("permanent")]
    surfaces = {area.deck.surface for area in variable if area.deck.surface is not None}
    surfaces |= {layer for surface in surfaces for layer in system.layers_beneath(surface)}
    spanned = [area for area in variable if area.deck.surface is None]
    members = {carrier.number for area in spanned for carrier in area.deck.carriers if carrier.is_beam}
    plans = shapely.STRtree([area.plan for area in spanned])
    for number, plate in system.plates.items() if variable else ():
        if plate.is_wall or surfaces & {number, *system.layers_beneath(number)} or not system.members_under(number):
            continue
        if not _lies_on(members, plate, system):
            notes.warn(_UNLOADED, [plate.surface.global_id])
            continue
        plan = plate.plane.to_plan(plate.region)
        if plan.difference(shapely.union_all(plans.geometries[plans.query(plan)])).area > _BARE * plan.area:
            notes.warn(_PARTLY_LOADED, [plate.surface.global_id])


def follow_down(book: CaseBook, frame: Frame, system: BearingSystem, notes: Notes) -> set[int]:
    """Turns every case's patches into loads, and returns the plates that any of them passes through."""
    loaded: set[int] = set()
    lost: set[int] = set()
    for draft in book.drafts:
        descent = Descent(system, draft.patches)
        draft.loads += descent.loads()
        loaded |= descent.loaded
        lost |= descent.lost
    for number in sorted(lost):
        global_id = frame.surfaces[number].global_id
        notes.warn(Text("Nothing in the model carries these surfaces, so their loads are not applied."), [global_id])
        if below := _members_under(frame, system, number):
            text = Text(
                "The load of a slab or wall above finds no way down to this structure; mend the model, or under "
                "surfaces set ignore or on_ground and give the load on the members."
            )
            notes.block_structure(text, [global_id, *below])
    return loaded


def _patch_of(load: SurfaceLoad, system: BearingSystem) -> Patch | None:
    """None if the load does not lie on its surface. An opening takes no load."""
    if (deck := system.decks.get(load.surface)) is None:
        return None
    if len(load.region) < 3:
        return Patch(deck, np.array(load.pressure))
    region = outlined(deck.plane, np.array(load.region))
    part = shapely.intersection(region, deck.region)
    inside = shapely.intersection(region, deck.region.convex_hull).area
    return Patch(deck, np.array(load.pressure), part) if part.area > 0 and inside > 0.98 * region.area else None


def _lies_on(members: set[int], plate: Plate, system: BearingSystem) -> bool:
    beams = [carrier.number for carrier in system.carriers_of(plate.number) if carrier.target is Target.MEMBER]
    return not plate.is_wall and 2 * sum(beam in members for beam in beams) >= max(len(beams), 1)


def _note_unknown_weight(plate: Plate, frame: Frame, system: BearingSystem, notes: Notes, *, is_covered: bool) -> None:
    global_id = plate.surface.global_id
    if not (below := _members_under(frame, system, plate.number)):
        return
    if is_covered:
        text = Text("The weight of these surfaces is unknown, and is taken to be in the brief's permanent area loads.")
        notes.assume(text, [global_id])
    else:
        text = Text(
            "The weight of a slab or wall on this structure is unknown; give its weight_kN_m2 under surfaces, "
            "or that of a floor or roof as a permanent area load."
        )
        notes.block_structure(text, [global_id, *below])


def _members_under(frame: Frame, system: BearingSystem, plate: int) -> list[str]:
    below = system.members_under(plate) if plate in system.plates else ()
    return [frame.members[member].global_id for member in sorted(below)]
