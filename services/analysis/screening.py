"""Picks, for each member, the combinations that push its forces furthest in given directions.

Forces are linear in the factors, so the worst combination for one direction follows from the signs of the parts'
effects, without trying the others. It is exact for checks that are linear in the forces.
"""

from collections.abc import Sequence

import numpy as np

from services.actions.combinations import Combinations
from services.model.arrays import Floats


def screened(
    combinations: Combinations, per_part: Floats, *, overall: Floats, at_each_station: Floats, durations: Sequence[int]
) -> Floats:
    """Factors [rows, combinations, parts] for `per_part` [components, rows, parts, stations].

    Directions are [rows or 1, directions, components]. One in `overall` yields one combination for the whole row.
    """
    by_part = np.ascontiguousarray(per_part.transpose(2, 1, 0, 3), dtype=np.float32)
    parts, rows, _, _ = by_part.shape
    effects = _unit(overall) @ by_part  # [parts, rows, directions, stations]
    everywhere = (_unit(at_each_station) @ by_part).reshape(parts, rows, -1)
    found = []
    for duration, greatest in zip(durations, combinations.greatest(effects, durations), strict=True):
        at_peak = np.take_along_axis(effects, greatest.argmax(axis=2)[None, :, :, None], axis=3)[..., 0]
        found.append(combinations.worst(np.concatenate([at_peak, everywhere], axis=2), duration))
    return _distinct(np.concatenate(found, axis=2).transpose(1, 2, 0))


def _unit(directions: Floats) -> Floats:
    size = np.abs(directions).max(axis=2, keepdims=True, initial=0)
    return np.asarray(directions / np.where(size > 0, size, 1), np.float32)


def _distinct(factors: Floats) -> Floats:
    """Drops each row's repeats, and pads the rows to one length with their last combination."""
    fingerprint = (factors @ np.random.default_rng(0).uniform(1, 2, factors.shape[2])).round(9)
    order = np.argsort(fingerprint, axis=1, kind="stable")
    fresh = np.diff(np.take_along_axis(fingerprint, order, axis=1), axis=1, prepend=-np.inf) > 0
    kept = np.repeat(order[:, -1:], fresh.sum(axis=1).max(), axis=1)
    row, column = np.nonzero(fresh)
    kept[row, fresh.cumsum(axis=1)[row, column] - 1] = order[row, column]
    return np.take_along_axis(factors, kept[:, :, None], axis=1)
