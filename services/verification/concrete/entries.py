"""Finding the governing case of a check.

Arrays here have four axes, of which all but the first may have length 1: members, senses of bending (sagging, hogging
and the two lateral ones) or their two planes, combinations, and stations.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from services.model.arrays import Floats, Ints, Mask, Values
from services.model.checks import Worksheet


class Entries(NamedTuple):
    """Some entries of such arrays. Calling it takes their values, as a flat array."""

    rows: Ints
    senses: Ints
    combinations: Ints
    stations: Ints

    def __call__(self, values: NDArray[Any]) -> NDArray[Any]:
        index = tuple(
            own if size > 1 or not axis else 0 for axis, (own, size) in enumerate(zip(self, values.shape, strict=True))
        )
        return np.asarray(values[index])

    def only(self, which: Ints | Mask) -> "Entries":
        return Entries(*(index[which] for index in self))


class Picker(Protocol):
    """Takes the values of some entries, or of all."""

    def __call__(self, values: NDArray[Any]) -> NDArray[Any]: ...


Measure: TypeAlias = Callable[[Worksheet, Picker], tuple[Values, Values]]  # gives demand and resistance


def everywhere(values: NDArray[Any]) -> NDArray[Any]:
    return values


def entries_where(mask: Mask) -> Entries:
    return Entries(*np.nonzero(mask))


def utilisation(demand: Values, resistance: Values) -> Floats:
    """As a Check has it: where nothing resists, infinite under a demand and else 0."""
    spent = np.less_equal(resistance, 0)
    if not spent.any():
        return np.asarray(demand / resistance)
    return np.where(
        spent, np.where(np.greater(demand, resistance), np.inf, 0.0), demand / np.where(spent, 1.0, resistance)
    )


def peaks(scores: Floats) -> Entries:
    """Each member's highest entry. A member whose entries are all −∞ has none."""
    flat = scores.reshape(len(scores), -1)
    best = flat.argmax(axis=1)
    rows = np.flatnonzero(flat[np.arange(len(flat)), best] != -np.inf)
    return Entries(rows, *np.unravel_index(best[rows], scores.shape[1:]))


def highest_by(keys: Ints, scores: Floats) -> Ints:
    """For each key in order, the index of its highest score; the first among equals, and a NaN before all."""
    order = np.lexsort((np.where(np.isnan(scores), -np.inf, -scores), keys))
    return np.asarray(order[np.diff(keys[order], prepend=-1) != 0])


def worst_under_bound(bound: Floats, measure: Measure) -> Entries:
    """The worst entries by `measure`, which is tried only where its upper bound exceeds the worst found."""
    return _refined(bound, measure, lambda _, found: found, ceiling=0.0)


def worst_near_estimate(estimate: Floats, measure: Measure, *, ceiling: Floats) -> Entries:
    """The same with a mere estimate. No member passes before every entry whose `ceiling` exceeds 1 has been tried."""
    few = len(estimate) <= 50

    def threshold(top: Floats, found: Floats) -> Floats:
        return top * np.where(few | ((found > 0.75) & (found <= 1)), 0.6, 0.97)

    return _refined(estimate, measure, threshold, ceiling=ceiling)


def _refined(
    scores: Floats, measure: Measure, threshold: Callable[[Floats, Floats], Floats], *, ceiling: Values
) -> Entries:
    first = peaks(scores)
    if not first.rows.size:
        return first
    found = utilisation(*measure(Worksheet(), first))
    floor = np.full(len(scores), np.inf)
    floor[first.rows] = threshold(first(scores), found)
    open_ones = scores > floor[:, None, None, None] * (1 + 1e-9)
    if np.any(doubtful := np.greater(ceiling, 1)):
        passing = np.isin(np.arange(len(scores)), first.rows[found <= 1])
        open_ones |= doubtful & passing[:, None, None, None] & (scores > -np.inf)
    open_ones[first] = False
    more = entries_where(open_ones)
    if not more.rows.size:
        return first
    tried = Entries(*map(np.concatenate, zip(first, more, strict=True)))
    return tried.only(highest_by(tried.rows, np.concatenate([found, utilisation(*measure(Worksheet(), more))])))
