"""Puts forces that were combined apart into one array."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from services.analysis.forces import Forces
from services.analysis.indexing import ragged
from services.model.arrays import Ints
from services.model.checks import CombinationName


def concatenated(parts: Sequence[Forces]) -> Forces:
    """The combinations of all parts, one after the other."""
    if len(parts) == 1:
        return parts[0]
    starts = np.cumsum([0] + [part.values.shape[2] for part in parts])

    def locate(rows: Ints, combinations: Ints) -> tuple[Ints, Ints, Ints]:
        owner = np.searchsorted(starts, combinations, side="right") - 1
        return owner, rows, combinations - starts[owner]

    return Forces(
        values=np.concatenate([part.values for part in parts], axis=2),
        x=parts[0].x,
        duration=np.concatenate([part.duration for part in parts], axis=1),
        seismic=np.concatenate([part.seismic for part in parts], axis=1),
        factors=np.concatenate([part.factors for part in parts], axis=1),
        names=_names_among(parts, locate),
    )


def stacked(parts: Sequence[Forces], rows_of_parts: Sequence[Ints]) -> Forces:
    """The rows of all parts, each at its given place. A part with fewer combinations repeats its last."""
    if len(parts) == 1:
        return parts[0]
    counts = np.array([part.values.shape[2] for part in parts])
    padded = [np.minimum(np.arange(counts.max()), count - 1) for count in counts]
    order = np.argsort(np.concatenate(rows_of_parts))
    owner, own_row = (values[order] for values in ragged(np.array([len(rows) for rows in rows_of_parts])))

    def gathered(arrays: list[Any]) -> Any:
        widened = [array[..., index, :] for array, index in zip(arrays, padded, strict=True)]
        return np.concatenate(widened, axis=-3)[..., order, :, :]

    return Forces(
        values=gathered([part.values for part in parts]),
        x=np.concatenate([part.x for part in parts])[order],
        duration=gathered([part.duration for part in parts]),
        seismic=gathered([part.seismic for part in parts]),
        factors=gathered([part.factors for part in parts]),
        names=_names_among(
            parts, lambda rows, index: (owner[rows], own_row[rows], np.minimum(index, counts[owner[rows]] - 1))
        ),
    )


def _names_among(
    parts: Sequence[Forces], locate: Callable[[Ints, Ints], tuple[Ints, Ints, Ints]]
) -> Callable[[Ints, Ints], list[CombinationName]]:
    """`locate` turns rows and combinations into the part, and the row and combination there."""
    namers = [part.names for part in parts]

    def names(rows: Ints, combinations: Ints) -> list[CombinationName]:
        named = [CombinationName()] * len(rows)
        owner, rows, combinations = locate(rows, combinations)
        for index in np.unique(owner):
            places = np.flatnonzero(owner == index)
            for place, name in zip(places.tolist(), namers[index](rows[places], combinations[places]), strict=True):
                named[place] = name
        return named

    return names
