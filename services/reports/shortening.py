"""Cuts long lists so that no kind of entry vanishes behind many of another kind."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from heapq import nsmallest
from typing import TypeVar

from services.model.text import Text

_Item = TypeVar("_Item")


def wording(text: Text) -> Hashable:
    """What sentences share that differ only in their names and numbers."""
    return text.template, tuple(wording(value) for _, value in text.values if isinstance(value, Text))


def repeat_counts(keys: Iterable[Hashable]) -> list[int]:
    """For each key, how often it has come before."""
    seen, counts = Counter[Hashable](), []
    for key in keys:
        counts.append(seen[key])
        seen[key] += 1
    return counts


def most_varied(items: Sequence[_Item], kind: Callable[[_Item], Hashable], *, most: int) -> list[_Item]:
    """So many items, in their order. Each kind gets one before any gets a second."""
    repeats = repeat_counts(map(kind, items))
    return [items[index] for index in sorted(nsmallest(most, range(len(items)), key=repeats.__getitem__))]
