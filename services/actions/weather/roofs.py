"""The shape of the roofs that snow and wind act on."""

from collections.abc import Sequence

import numpy as np
import shapely

from services.actions.loaded_areas import LoadedArea
from services.model.arrays import UP, Floats, dots, unit

_LEVEL = 0.5  # degrees
_OPPOSITE, _ALIKE = -0.7, 0.95  # cosines between the directions in which two slopes fall
_RIDGE_GAP = 1500.0  # mm in plan between the slopes of one roof


def facing(area: LoadedArea) -> Floats:
    """The level direction in which a slope falls; zero for a level deck."""
    return unit(area.deck.plane.normal * (1 - UP)) if area.deck.plane.pitch > _LEVEL else np.zeros(3)


def duo_pitched(areas: Sequence[LoadedArea], *, troughs: bool) -> set[LoadedArea]:
    """The slopes that have an opposite one next to their plane, or that the brief declares so.

    With `troughs`, two slopes that fall towards each other count too.
    """
    slopes = [area for area in areas if facing(area).any() and not area.is_wall]
    if not slopes:
        return set()
    falls, plans = np.array([facing(area) for area in slopes]), [area.plan for area in slopes]
    first, second = shapely.STRtree(plans).query(plans, predicate="dwithin", distance=_RIDGE_GAP)
    cosines = dots(falls[first], falls[second])
    is_paired = np.zeros(len(slopes), dtype=bool)
    middles = shapely.get_coordinates(shapely.centroid(plans))
    falls_away = dots(falls[first, :2], middles[second] - middles[first]) < 0
    is_paired[first[(cosines < _OPPOSITE) & (falls_away | troughs)]] = True
    while not is_paired[joining := first[(cosines > _ALIKE) & is_paired[second]]].all():
        is_paired[joining] = True
    return {
        slope
        for slope, paired in zip(slopes, is_paired, strict=True)
        if slope.entry.roof == "duo_pitch" or (paired and slope.entry.roof is None)
    }
