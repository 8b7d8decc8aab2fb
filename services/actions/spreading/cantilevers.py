"""Where a deck reaches so far past its carriers that tributary areas fall short of the lever rule."""

import shapely

from services.actions.planes import Region
from services.actions.spreading.deck import Deck
from services.actions.spreading.linework import as_lines

_SHORT_OVERHANG = 600.0  # mm
_BALANCED_OVERHANG = 0.25  # of the span behind: tributary areas then fall short of the lever rule by 4 %
_CENTRED = 150.0  # mm between a deck's centroid and the one line that carries it


def beams_under_cantilevers(deck: Deck) -> list[int]:
    hull = shapely.multipoints(deck.segments.reshape(-1, 2)).convex_hull

    def overhang_of(region: Region) -> float:
        return float(shapely.distance(hull, shapely.points(shapely.get_coordinates(region))).max())

    if overhang_of(deck.region) <= _SHORT_OVERHANG:
        return []
    is_one_line = hull.area < _CENTRED * hull.length / 2
    if is_one_line:
        return [] if hull.distance(deck.region.centroid) <= _CENTRED else deck.beams
    beams = []
    for cell, number in zip(*deck.cells, strict=True):
        overhang = overhang_of(cell)
        is_long = overhang > _SHORT_OVERHANG and overhang > _BALANCED_OVERHANG * _span_behind(deck, int(number))
        if is_long and deck.carriers[number].is_beam:
            beams.append(deck.carriers[number].number)
    return beams


def _span_behind(deck: Deck, carrier: int) -> float:
    """To the next carrier that does not touch this one."""
    lines = as_lines(deck.segments)
    middle = shapely.centroid(lines[carrier])
    apart = lines[shapely.distance(lines[carrier], lines) > _SHORT_OVERHANG]
    return float(shapely.distance(middle, apart).min(initial=shapely.length(lines[carrier])))
