"""From tributary areas to the width that each carrier takes along its length."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
import shapely

from services.actions.spreading.linework import as_lines, directions, edges_of, normals
from services.actions.spreading.tributary import Cells
from services.model.arrays import Floats, Ints

_DECIMALS = 4  # of a millimetre
_SAME_WIDTH = 1e-2  # mm
_SAME_SLOPE = 1e-5
_NO_LENGTH = 1e-3  # mm
_LINE_WIDTH = 50.0  # mm


class Share(NamedTuple):
    """An area that bears on a stretch of a carrier, or on one point of it. Places are fractions of its length."""

    carrier: int
    start: float
    end: float
    area: float
    skew: float = 0.0  # the width runs from (1 - skew) to (1 + skew) times its mean


class _Stretches(NamedTuple):
    carrier: Ints
    places: Floats  # [stretches, 2], in mm along the carrier
    widths: Floats  # [stretches, 2]


def shares_of(cells: Cells, segments: Floats, area: float) -> list[Share]:
    """What lies beyond the end of a carrier bears on that end. The shares add up to `area` exactly."""
    lengths = np.linalg.norm(segments[:, 1] - segments[:, 0], axis=1).round(_DECIMALS)
    carrier, places, widths = _straight_runs_joined(_widths(cells, segments, lengths), lengths)
    areas = widths.mean(axis=1) * (places[:, 1] - places[:, 0])
    kept = areas > 1e-9 * area
    carrier, places, widths, areas = carrier[kept], places[kept], widths[kept], areas[kept]
    fractions = np.clip(places / np.maximum(lengths[carrier], 1e-9)[:, None], 0, 1) * (lengths[carrier] > 0)[:, None]
    skews = ((widths[:, 1] - widths[:, 0]) / widths.sum(axis=1)).round(9) * (fractions[:, 1] > fractions[:, 0])
    if len(areas):
        areas *= area / areas.sum()
    return _added_up(map(Share, carrier.tolist(), *fractions.T.tolist(), areas.tolist(), skews.tolist()))


def shares_of_lines(cells: Cells, segments: Floats, lines: Floats) -> Iterator[tuple[int, Share]]:
    """Each line is taken as two, side by side, so that one on the border of two cells is halved between them.

    A line that misses all cells, as on an opening, bears on the nearest.
    """
    aside = _LINE_WIDTH / 2 * normals(lines)[:, None]
    twins, tree = as_lines(np.concatenate([lines - aside, lines + aside])), shapely.STRtree(cells.shapes)
    twin, cell = tree.query(twins, predicate="intersects")
    pieces, pair = shapely.get_parts(shapely.intersection(twins[twin], cells.shapes[cell]), return_index=True)
    has_length = shapely.length(pieces) > _NO_LENGTH
    pieces, line, cell = pieces[has_length], twin[pair[has_length]] % len(lines), cell[pair[has_length]]
    ends = np.stack([shapely.get_coordinates(shapely.get_point(pieces, end)) for end in (0, -1)], axis=1)
    missed = np.setdiff1d(np.arange(len(lines)), line)
    line, cell = np.r_[line, missed], np.r_[cell, tree.nearest(twins[missed])]
    ends, weights = np.concatenate([ends, lines[missed]]), np.r_[shapely.length(pieces), np.ones(len(missed))]

    carrier = cells.carriers[cell]
    chords = (segments[carrier, 1] - segments[carrier, 0])[:, None]
    places = ((ends - segments[carrier, :1]) * chords).sum(axis=2) / np.maximum((chords**2).sum(axis=2), 1e-9)
    starts, stops = np.sort(np.clip(places, 0, 1).round(4), axis=1).T
    parts = weights / np.bincount(line, weights)[line]
    return zip(
        line.tolist(), map(Share, carrier.tolist(), starts.tolist(), stops.tolist(), parts.tolist()), strict=True
    )


def _added_up(shares: Iterable[Share]) -> list[Share]:
    """Several stretches beyond one end of a carrier come to the same point."""
    by_place: dict[tuple[int, float, float], Share] = {}
    for share in shares:
        place = share.carrier, share.start, share.end
        earlier = by_place.get(place)
        by_place[place] = share._replace(area=share.area + earlier.area) if earlier else share
    return list(by_place.values())


def _widths(cells: Cells, segments: Floats, lengths: Floats) -> _Stretches:
    """By Green's theorem, each edge of a cell adds or takes away the strip between itself and the carrier."""
    parts, cell = shapely.get_parts(cells.shapes, return_index=True)
    edges, part = edges_of(shapely.orient_polygons(parts))
    carrier = cells.carriers[cell[part]]
    along = np.where(lengths[:, None] > 0, directions(segments), (1.0, 0.0))[carrier][:, None]
    # The ends of each edge: s along its carrier, and w to the left of it.
    x, y = np.moveaxis(edges - segments[carrier, :1], 2, 0)
    s = (x * along[..., 0] + y * along[..., 1]).round(_DECIMALS) + 0.0
    w = y * along[..., 0] - x * along[..., 1]

    # Those ends cut each carrier into stretches; each edge is paired with the stretches that it passes.
    ends = np.stack([np.zeros(len(carrier)), lengths[carrier]], axis=1)
    keys = np.repeat(carrier, 4) + 1j * np.concatenate([s, ends], axis=1).ravel()  # sorts by carrier, then place
    knots, knot = np.unique(keys, return_inverse=True)
    first, last = np.sort(knot.reshape(-1, 4)[:, :2], axis=1).T
    counts = last - first
    edge = np.repeat(np.arange(len(s)), counts)
    stretch = np.arange(len(edge)) + np.repeat(first - counts.cumsum() + counts, counts)

    places = np.stack([knots.imag[:-1], knots.imag[1:]], axis=1)
    run = (s[:, 1] - s[:, 0])[edge, None]
    heights = w[edge, :1] + (w[:, 1] - w[:, 0])[edge, None] * (places[stretch] - s[edge, :1]) / run
    widths = np.zeros_like(places)
    np.add.at(widths, stretch, -np.sign(run) * heights)
    one_carrier = knots.real[:-1] == knots.real[1:]
    return _Stretches(knots.real[:-1][one_carrier].astype(int), places[one_carrier], np.maximum(widths[one_carrier], 0))


def _straight_runs_joined(stretches: _Stretches, lengths: Floats) -> _Stretches:
    """Joins neighbours whose widths lie on one straight line."""
    has_length = stretches.places[:, 1] - stretches.places[:, 0] > _NO_LENGTH
    carrier, places, widths = stretches.carrier[has_length], stretches.places[has_length], stretches.widths[has_length]
    slopes = (widths[:, 1] - widths[:, 0]) / (places[:, 1] - places[:, 0])
    smooth = (np.abs(widths[1:, 0] - widths[:-1, 1]) < _SAME_WIDTH) & (np.abs(np.diff(slopes)) < _SAME_SLOPE)
    inside = (places[:, 0] >= 0) & (places[:, 1] <= lengths[carrier])
    joined = (carrier[1:] == carrier[:-1]) & smooth & inside[1:] & inside[:-1]
    first, last = np.r_[True, ~joined][: len(carrier)], np.r_[~joined, True][: len(carrier)]
    return _Stretches(
        carrier[first],
        np.stack([places[first, 0], places[last, 1]], axis=1),
        np.stack([widths[first, 0], widths[last, 1]], axis=1),
    )
