"""Slabs and roofs that the brief's variable area loads miss.

One loaded floor gives its whole structure a variable action, so a selector that misses another would go unseen.
"""

from collections.abc import Sequence

import numpy as np
import shapely

from services.actions.cases import CaseBook
from services.actions.loaded_areas import LoadedArea
from services.actions.planes import Region
from services.actions.spreading.linework import GRID
from services.actions.surfaces.bearing_system import BearingSystem
from services.actions.surfaces.plates import Plate
from services.actions.tolerances import EDGE_STRIP, PARALLEL, SAME_FLOOR
from services.brief.schema import Brief
from services.model.loads import Action, LineLoad
from services.model.notes import Notes
from services.model.text import Text

_MOST_BARE = 0.1  # share of a slab that may lie beyond the loaded members, as over their walls
_MOST_MISSED = 0.02  # share of what members carry of it that may lie beyond the edge strip too
_UNLOADED = Text("No variable area load of the brief acts on these slabs and roofs.")
_PARTLY_LOADED = Text(
    "These slabs and roofs reach past the surface that their loaded members span; "
    "select them in place of the members, or give overhang_m."
)
_BLOCKER = Text(
    "A slab or roof on this structure lacks its variable load, wholly or in part; "
    "select it in an area load, or set `loads_complete: true`."
)


def judge_unloaded_slabs(
    book: CaseBook, system: BearingSystem, areas: Sequence[LoadedArea], brief: Brief, notes: Notes
) -> None:
    """Before the patches are followed down, while the book's line loads are those of the file and the brief."""
    variable = [area for area in areas if not area.is_permanent]
    if not variable:
        return
    by_gravity = [draft for draft in book.drafts if draft.case.action in (Action.IMPOSED, Action.SNOW)]
    under_line_loads = {load.member for draft in by_gravity for load in draft.loads if isinstance(load, LineLoad)}
    decks = [*(area.deck for area in variable), *(patch.deck for draft in by_gravity for patch in draft.patches)]
    loaded_plates = {deck.surface for deck in decks if deck.surface is not None}
    loaded_plates |= {layer for plate in loaded_plates for layer in system.layers_beneath(plate)}
    plans = shapely.STRtree([area.plan for area in variable])
    for number, plate in system.plates.items():
        if plate.is_wall or not loaded_plates.isdisjoint([number, *system.layers_beneath(number)]):
            continue
        if not system.members_under(number) or system.rests_mostly_on(number, under_line_loads):
            continue
        overlapping = (variable[index] for index in plans.query(plate.plan))
        same_floor = [area for area in overlapping if _is_same_floor(area, plate)]
        if shortfall := _shortfall(plate, same_floor, system):
            notes.warn(shortfall, [plate.global_id])
            if not (brief.loads_complete or _is_ceiling(plate, system)) and _members_miss_load(
                plate, same_floor, system
            ):
                notes.block_structure(_BLOCKER, [plate.global_id, *system.ids_under(number)])


def _is_same_floor(area: LoadedArea, plate: Plate) -> bool:
    is_parallel = area.deck.plane.normal @ plate.plane.normal > PARALLEL
    return bool(is_parallel and np.abs(plate.plane.height(area.deck.corners)).min() < SAME_FLOOR)


def _shortfall(plate: Plate, areas: list[LoadedArea], system: BearingSystem) -> Text | None:
    """A slab that is not selected is loaded all the same if these areas load its members over its whole plan."""
    if not _shares_members(plate, areas, system):
        return _UNLOADED
    if plate.plan.difference(shapely.union_all([area.plan for area in areas])).area <= _MOST_BARE * plate.plan.area:
        return None
    return _PARTLY_LOADED if any(area.deck.surface is None for area in areas) else _UNLOADED


def _shares_members(plate: Plate, areas: list[LoadedArea], system: BearingSystem) -> bool:
    return system.rests_mostly_on(plate.number, {beam for area in areas for beam in area.deck.beams})


def _members_miss_load(plate: Plate, areas: list[LoadedArea], system: BearingSystem) -> bool:
    """They miss nothing of an edge strip, of what walls take to the ground, or of a layer under the loaded one."""
    if not _shares_members(plate, areas, system):
        areas = [area for area in areas if _lies_close_above(area, plate)]
    loaded = shapely.union_all([area.plan for area in areas]).buffer(EDGE_STRIP, join_style="mitre")
    carried = _plan_on_members(plate, system)
    missed = carried.difference(loaded).difference(_plan_of_grounded_walls(plate, system))
    return bool(missed.area > _MOST_MISSED * carried.area)


def _lies_close_above(area: LoadedArea, plate: Plate) -> bool:
    heights = plate.plane.height(area.deck.corners)
    return bool(heights.min() > plate.half and heights.max() < SAME_FLOOR)


def _plan_on_members(plate: Plate, system: BearingSystem) -> Region:
    deck = system.decks[plate.number]
    if not deck.carriers:
        return plate.plan
    shapes, carriers = deck.cells
    on_members = np.array([bool(system.members_reached([carrier])) for carrier in deck.carriers])
    if on_members.all():
        return plate.plan
    return deck.plane.to_plan(shapely.union_all(shapes[on_members[carriers]], grid_size=GRID))


def _plan_of_grounded_walls(plate: Plate, system: BearingSystem) -> Region:
    """Of the bearing walls under it that load no member."""
    near = system.around.plates_near(plate, EDGE_STRIP)
    walls = [wall for wall in near if wall.is_wall and wall.bears and wall.bottom < plate.bottom - SAME_FLOOR]
    return shapely.union_all(
        [
            shapely.multipoints(wall.corners[:, :2]).convex_hull.buffer(wall.half)
            for wall in walls
            if not system.members_under(wall.number)
        ]
    )


def _is_ceiling(plate: Plate, system: BearingSystem) -> bool:
    carriers = system.carriers_of(plate.number)
    return not plate.bears and all(plate.plane.height(carrier.ends).min() > plate.half for carrier in carriers)
