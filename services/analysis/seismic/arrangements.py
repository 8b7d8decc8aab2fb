"""The factors with which seismic load cases act together, NTC 7.3.5 and EN 1998-1 4.3.3.5."""

from collections.abc import Sequence
from itertools import permutations, product

import numpy as np

from services.analysis.element_loads import loading_of
from services.analysis.mesh import Mesh
from services.analysis.seismic.response import OTHER_DIRECTION
from services.model.loads import LoadCase


def lateral_arrangements(names: list[str]) -> list[dict[str, float]]:
    """Each direction leads in turn, in both senses, with its torsion either way."""
    return [
        dict(zip(names, np.multiply(signs, leads * 2).tolist(), strict=True))
        for leads in ((1.0, OTHER_DIRECTION), (OTHER_DIRECTION, 1.0))
        for signs in product((1, -1), repeat=4)
        if names
    ]


def given_arrangements(mesh: Mesh, cases: Sequence[LoadCase]) -> list[dict[str, float]]:
    """Each of the file's seismic cases in both senses, with 30 % of each that pushes across it."""
    pushes = {case.name: loading_of(mesh, [case.loads]).resultants(mesh)[:2, 0] for case in cases}
    pairs = [
        (one, other)
        for one, other in permutations(pushes, 2)
        if abs(pushes[one] @ pushes[other]) <= 0.5 * np.linalg.norm(pushes[one]) * np.linalg.norm(pushes[other])
    ]
    alone = [{name: sign} for name in pushes for sign in (1.0, -1.0)]
    return alone + [
        {one: a, other: b * OTHER_DIRECTION} for one, other in pairs for a, b in product((1.0, -1.0), repeat=2)
    ]
