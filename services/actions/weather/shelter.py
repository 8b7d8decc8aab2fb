"""Snow and wind do not reach a floor under a roof of the same entry."""

import shapely

from services.actions.loaded_areas import LoadedArea
from services.actions.planes import Region, polygons_in
from services.actions.tolerances import CONTACT
from services.model.notes import Notes
from services.model.text import Text

_SHELTERED = 0.95  # share of a deck in plan that lies under others


def exposed(areas: list[LoadedArea], notes: Notes) -> list[LoadedArea]:
    roofs = [area for area in areas if not area.is_wall and area.entry.width_m is None]
    tree = shapely.STRtree([roof.plan for roof in roofs])
    sheltered = {roof for roof in roofs if _is_sheltered(roof, [roofs[i] for i in tree.query(roof.plan)])}
    if sheltered:
        notes.assume(Text("Snow and wind do not act on a selected surface that lies wholly under another."))
    return [area for area in areas if area not in sheltered]


def _is_sheltered(area: LoadedArea, roofs: list[LoadedArea]) -> bool:
    covered = []
    for roof in sorted(roofs, key=lambda roof: -roof.deck.corners[:, 2].max()):
        if roof is not area and (parts := _parts_under(area, roof)):
            covered += parts
            if shapely.union_all(covered).area >= _SHELTERED * area.plan.area:
                return True
    return False


def _parts_under(area: LoadedArea, roof: LoadedArea) -> list[Region]:
    """In plan."""
    shared, plane = area.plan.intersection(roof.plan), area.deck.plane
    if not shared.area:
        return []
    middle = plane.lifted(shapely.get_coordinates(plane.from_plan(shared.centroid)))
    return polygons_in(shared) if roof.deck.plane.height(middle)[0] < -CONTACT else []
