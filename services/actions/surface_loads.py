"""The file's loads on slabs and walls, and the way of all loads on surfaces to the members."""

import numpy as np

from services.actions.cases import CaseBook
from services.actions.planes import without_holes
from services.actions.surfaces.bearing_system import BearingSystem
from services.actions.surfaces.load_paths import LoadPath, Patch
from services.model.frame import Frame
from services.model.loads import SurfaceLoad
from services.model.notes import Notes
from services.model.text import Text

_LEAST_ON_SURFACE = 0.98  # share of a load's region that must lie within the outline of its surface


def take_file_loads(book: CaseBook, frame: Frame, system: BearingSystem, ignored: set[int], notes: Notes) -> None:
    """Turns every `SurfaceLoad` into a patch of its case."""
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
                below = system.ids_under(load.surface) if load.surface in system.plates else []
                notes.block_structure(text, [global_id, *below])
    if ignored:
        ids = [frame.surfaces[number].global_id for number in sorted(ignored)]
        notes.assume(Text("These surfaces are ignored, with their weight, as the brief says."), ids)


def follow_down(book: CaseBook, system: BearingSystem, notes: Notes) -> set[int]:
    """Turns every case's patches into loads, and returns the plates that any of them passes through."""
    loaded: set[int] = set()
    lost: set[int] = set()
    for draft in book.drafts:
        path = LoadPath(system, draft.patches)
        draft.loads += path.loads()
        loaded |= path.loaded
        lost |= path.lost
    for number in sorted(lost):
        plate = system.plates[number]
        notes.warn(
            Text("Nothing in the model carries these surfaces, so their loads are not applied."), [plate.global_id]
        )
        # Plates that rest only on each other have no member on their way down.
        if below := system.ids_under(number) or system.ids_of(system.around.members_below(plate).tolist()):
            text = Text(
                "The load of a slab or wall above finds no way down to this structure; mend the model, or under "
                "surfaces set ignore or on_ground and give the load on the members."
            )
            notes.block_structure(text, [plate.global_id, *below])
    return loaded


def _patch_of(load: SurfaceLoad, system: BearingSystem) -> Patch | None:
    """None if the load does not lie on its surface. An opening takes no load."""
    if (deck := system.decks.get(load.surface)) is None:
        return None
    if len(load.region) < 3:
        return Patch(deck, np.array(load.pressure))
    region = deck.plane.region_within(np.array(load.region))
    part = region.intersection(deck.region)
    is_on_surface = region.intersection(without_holes(deck.region)).area > _LEAST_ON_SURFACE * region.area
    return Patch(deck, np.array(load.pressure), part) if part.area > 0 and is_on_surface else None
