"""Where a deck reaches so far past its carriers that tributary areas fall short of the lever rule."""

from typing import NamedTuple

import numpy as np
import shapely

from services.actions.spreading.deck import Carrier, Deck
from services.actions.spreading.linework import as_lines
from services.actions.tolerances import EDGE_STRIP

_SHORT_OVERHANG = 600.0  # mm
_BALANCED_OVERHANG = 0.25  # of the span behind: tributary areas then fall short of the lever rule by 4 %
_CENTRED = 150.0  # mm between a deck's centroid and the one line that carries it


class Overhang(NamedTuple):
    carrier: Carrier
    is_long: bool


def overhangs_of(deck: Deck) -> list[Overhang]:
    """The carriers past which it reaches by more than an edge strip. A deck balanced on one line has none."""
    hull = shapely.multipoints(deck.segments.reshape(-1, 2)).convex_hull
    farthest = float(shapely.distance(hull, shapely.points(shapely.get_coordinates(deck.region))).max())
    if farthest <= EDGE_STRIP:
        return []
    is_one_line = hull.area < _CENTRED * hull.length / 2
    if is_one_line:
        is_balanced = hull.distance(deck.region.centroid) <= _CENTRED
        return [] if is_balanced else [Overhang(carrier, farthest > _SHORT_OVERHANG) for carrier in deck.carriers]
    corners, cell_of = shapely.get_coordinates(deck.cells.shapes, return_index=True)
    reaches = np.zeros(len(deck.carriers))
    np.maximum.at(reaches, deck.cells.carriers[cell_of], shapely.distance(hull, shapely.points(corners)))
    return [
        Overhang(
            deck.carriers[number],
            is_long=reach > _SHORT_OVERHANG and reach > _BALANCED_OVERHANG * _span_behind(deck, number),
        )
        for number, reach in enumerate(reaches.tolist())
        if reach > EDGE_STRIP
    ]


def _span_behind(deck: Deck, carrier: int) -> float:
    """To the next carrier that does not touch this one."""
    lines = as_lines(deck.segments)
    middle = shapely.centroid(lines[carrier])
    apart = lines[shapely.distance(lines[carrier], lines) > _SHORT_OVERHANG]
    return float(shapely.distance(middle, apart).min(initial=shapely.length(lines[carrier])))
