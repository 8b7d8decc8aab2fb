"""The shape of the roofs that snow and wind act on."""

from collections.abc import Sequence

import numpy as np
import shapely

from services.actions.loaded_areas import LoadedArea
from services.model.arrays import UP, Floats, unit

_LEVEL = 0.5  # degrees
_RIDGE_GAP = 1500.0  # mm in plan between the slopes of one roof


def facing(area: LoadedArea) -> Floats:
    """The level direction in which a slope falls; zero for a level deck."""
    return unit(area.deck.plane.normal * (1 - UP)) if area.deck.plane.pitch > _LEVEL else np.zeros(3)


def duo_pitched(areas: Sequence[LoadedArea]) -> set[LoadedArea]:
    """The slopes that have an opposite one next to their plane, or that the brief declares so."""
    slopes = [area for area in areas if facing(area).any() and not area.deck.plane.is_steep]
    if not slopes:
        return set()
    falls, plans = np.array([facing(area) for area in slopes]), [area.plan for area in slopes]
    first, second = shapely.STRtree(plans).query(plans, predicate="dwithin", distance=_RIDGE_GAP)
    cosines = (falls[first] * falls[second]).sum(axis=1)
    found = np.zeros(len(slopes), dtype=bool)
    found[first[cosines < -0.7]] = True
    while not found[joining := first[(cosines > 0.95) & found[second]]].all():
        found[joining] = True
    shapes = [area.entry.roof or ("duo_pitch" if paired else "") for area, paired in zip(slopes, found, strict=True)]
    return {area for area, shape in zip(slopes, shapes, strict=True) if shape == "duo_pitch"}
