"""The factors with which seismic load cases act together, NTC 7.3.5 and EN 1998-1 4.3.3.5."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, product
from typing import TypeAlias

import numpy as np

from services.analysis.element_loads import loading_of
from services.analysis.mesh import Mesh
from services.model.arrays import UP, Floats, unit
from services.model.loads import LoadCase

Arrangement: TypeAlias = dict[str, float]  # factors by the name of the load case

ACCOMPANYING = 0.3  # on each direction that does not lead
EACH_LEADING = ((1.0, ACCOMPANYING), (ACCOMPANYING, 1.0))  # on X and Y
_NO_PUSH = 0.01  # of the greatest resultant among the cases
_ACROSS = 0.5  # cosine


def lateral_arrangements(cases: Sequence[LoadCase]) -> list[Arrangement]:
    """Of the cases along X, along Y and the torsion of each. A torsion takes the factor of its direction."""
    if not cases:
        return []
    names = [case.name for case in cases]
    return [arrangement for x, y in EACH_LEADING for arrangement in _in_every_sense(names, (x, y, x, y))]


def given_arrangements(mesh: Mesh, cases: Sequence[LoadCase]) -> list[Arrangement]:
    """Each of the file's seismic cases leads in turn, with 30 % of those that push across it.

    Cases without a resultant are accidental torsion. Nothing says to which direction each belongs, so each joins
    every arrangement in full, with 30 % of another.
    """
    directions = _directions(mesh, cases)

    def are_across(names: Sequence[str]) -> bool:
        return all(abs(directions[first] @ directions[second]) <= _ACROSS for first, second in combinations(names, 2))

    torsions = [case.name for case in cases if case.name not in directions]
    pushing = list(_leading_in_turn(filter(are_across, _subsets(list(directions), largest=3))))
    twisting = list(_leading_in_turn(_subsets(torsions, largest=2)))
    return [*pushing, *twisting, *(push | twist for push in pushing for twist in twisting)]


def _directions(mesh: Mesh, cases: Sequence[LoadCase]) -> dict[str, Floats]:
    """The unit vector along which each case pushes, in plan or else upright. One that only twists is left out."""
    resultants = {case.name: loading_of(mesh, [case.loads]).resultants(mesh)[:, 0] for case in cases}
    least = _NO_PUSH * max((np.linalg.norm(force) for force in resultants.values()), default=0.0)
    return {
        name: unit(force * (1, 1, 0)) if np.linalg.norm(force[:2]) > least else UP
        for name, force in resultants.items()
        if np.linalg.norm(force) > least
    }


def _subsets(names: Sequence[str], *, largest: int) -> Iterator[tuple[str, ...]]:
    return (subset for size in range(1, largest + 1) for subset in combinations(names, size))


def _leading_in_turn(subsets: Iterable[Sequence[str]]) -> Iterator[Arrangement]:
    for names in subsets:
        for leader in names:
            yield from _in_every_sense(names, [1.0 if name == leader else ACCOMPANYING for name in names])


def _in_every_sense(names: Sequence[str], factors: Sequence[float]) -> Iterator[Arrangement]:
    for signs in product((1, -1), repeat=len(names)):
        yield {name: sign * factor for name, sign, factor in zip(names, signs, factors, strict=True)}
