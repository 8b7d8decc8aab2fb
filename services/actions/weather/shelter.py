"""Snow and wind do not reach a floor under a roof of the same entry."""

from dataclasses import replace

import shapely

from services.actions.loaded_areas import LoadedArea
from services.actions.planes import Region, polygons_in, solid_part
from services.actions.tolerances import CONTACT
from services.model.notes import Notes
from services.model.text import Text

_SHELTERED = 0.95  # share of a deck in plan that lies under others
_RIM = 600.0  # mm: a narrower strip of a sheltered floor lies in its walls, and a wider one is a balcony


def exposed(areas: list[LoadedArea], notes: Notes) -> list[LoadedArea]:
    """Of a sheltered floor only the balconies are left."""
    roofs = [area for area in areas if not area.is_wall and area.entry.width_m is None]
    tree = shapely.STRtree([roof.plan for roof in roofs])
    balconies = {}
    for roof in roofs:
        if (open_plan := _open_plan(roof, [roofs[index] for index in tree.query(roof.plan)])) is not None:
            wide = shapely.union_all([part for part in polygons_in(open_plan) if part.buffer(-_RIM / 2).area])
            balconies[roof] = solid_part(roof.region.intersection(roof.deck.plane.from_plan(wide)))
    if balconies:
        notes.assume(Text("Snow and wind do not act on a selected surface that lies wholly under another."))
    remaining = (replace(area, part=balconies[area]) if area in balconies else area for area in areas)
    return [area for area in remaining if area.region.area > 0]


def _open_plan(area: LoadedArea, roofs: list[LoadedArea]) -> Region | None:
    """What the roofs leave open of an area that they shelter; None if they do not."""
    open_plan = area.plan
    for roof in sorted(roofs, key=lambda roof: -roof.deck.corners[:, 2].max()):
        if open_plan.is_empty:
            break
        if roof is not area and _lies_under(area, roof):
            open_plan = solid_part(open_plan.difference(roof.plan))
    return open_plan if open_plan.area <= (1 - _SHELTERED) * area.plan.area else None


def _lies_under(area: LoadedArea, roof: LoadedArea) -> bool:
    shared, plane = area.plan.intersection(roof.plan), area.deck.plane
    if not shared.area:
        return False
    middle = plane.lifted(shapely.get_coordinates(plane.from_plan(shared.centroid)))
    return bool(roof.deck.plane.height(middle)[0] < -CONTACT)
