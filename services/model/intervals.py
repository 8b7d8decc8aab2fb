"""Stretches of a line."""

from collections.abc import Sequence
from typing import TypeAlias

Interval: TypeAlias = tuple[float, float]


def without(intervals: Sequence[Interval], cut: Interval) -> list[Interval]:
    pieces = [piece for low, high in intervals for piece in ((low, min(high, cut[0])), (max(low, cut[1]), high))]
    return [(low, high) for low, high in pieces if high > low]


def within(intervals: Sequence[Interval], limits: Interval, shortest: float = 0.0) -> list[Interval]:
    pieces = [(max(low, limits[0]), min(high, limits[1])) for low, high in intervals]
    return [(low, high) for low, high in pieces if high - low > shortest]
