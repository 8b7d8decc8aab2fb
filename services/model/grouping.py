"""Sorting things into groups."""

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

import numpy as np

from services.model.arrays import Ints

_Item = TypeVar("_Item")
_Key = TypeVar("_Key", bound=Hashable)


def grouped_by(items: Iterable[_Item], key: Callable[[_Item], _Key]) -> dict[_Key, list[_Item]]:
    """Groups and their items keep the order in which they come."""
    groups: dict[_Key, list[_Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def indices_by_label(labels: Ints, count: int) -> list[Ints]:
    """For each label below `count`, the indices that carry it. Negative labels are left out."""
    order = np.argsort(labels, kind="stable")
    return [*np.split(order, np.searchsorted(labels[order], np.arange(count + 1)))[1:-1]]
