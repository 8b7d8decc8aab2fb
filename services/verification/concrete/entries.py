"""Finding the governing case of a check, among the entries of arrays that have the four `axes`."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from services.model.arrays import Floats, Ints, Mask, Values
from services.model.worksheet import Worksheet
from services.verification.concrete.axes import by_member

# An entry is measured if its estimate reaches that share of the member's highest.
_NARROW_SEARCH, _WIDE_SEARCH = 0.97, 0.6
_SMALL_BATCH = 50  # members: the wide search costs little
_NEAR_THE_LIMIT = 0.75


class Entries(NamedTuple):
    """Some entries of such arrays. Calling it takes their values, as a flat array."""

    rows: Ints
    senses: Ints
    combinations: Ints
    stations: Ints

    def __call__(self, values: NDArray[Any]) -> NDArray[Any]:
        inner = (index if size > 1 else 0 for index, size in zip(self[1:], values.shape[1:], strict=True))
        return np.asarray(values[self.rows, *inner])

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
    """As a Check has it: where nothing resists, infinite under a demand and else 0. A NaN stays one."""
    spent = np.less_equal(resistance, 0)
    if not spent.any():
        return np.asarray(demand / resistance)
    unresisted = np.where(np.greater(demand, resistance), np.inf, 0.0)
    return np.where(spent & ~np.isnan(demand), unresisted, demand / np.where(spent, 1.0, resistance))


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
    return _search(bound, measure, lambda _, measured: measured, ceiling=0.0)


def worst_near_estimate(estimate: Floats, measure: Measure, *, ceiling: Floats) -> Entries:
    """The same with a mere estimate. No member passes before every entry whose `ceiling` exceeds 1 has been tried."""

    def threshold(highest: Floats, measured: Floats) -> Floats:
        wide = (len(estimate) <= _SMALL_BATCH) | ((measured > _NEAR_THE_LIMIT) & (measured <= 1))
        return highest * np.where(wide, _WIDE_SEARCH, _NARROW_SEARCH)

    return _search(estimate, measure, threshold, ceiling=ceiling)


def _search(
    scores: Floats, measure: Measure, threshold: Callable[[Floats, Floats], Floats], *, ceiling: Values
) -> Entries:
    """Measures each member's highest score, then all that exceed the `threshold` of that score and its measure."""
    first = peaks(scores)
    if not first.rows.size:
        return first
    measured = utilisation(*measure(Worksheet(), first))
    floor = np.full(len(scores), np.inf)
    floor[first.rows] = threshold(first(scores), measured)
    candidates = scores > by_member(floor) * (1 + 1e-9)
    if np.any(doubtful := np.greater(ceiling, 1)):
        passing = np.isin(np.arange(len(scores)), first.rows[measured <= 1])
        candidates |= doubtful & by_member(passing) & (scores > -np.inf)
    candidates[first] = False
    more = entries_where(candidates)
    if not more.rows.size:
        return first
    tried = Entries(*map(np.concatenate, zip(first, more, strict=True)))
    return tried.only(highest_by(tried.rows, np.concatenate([measured, utilisation(*measure(Worksheet(), more))])))
