"""The modal response of the members, joined with the gravity loads."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from services.analysis.seismic.shaking import peak
from services.analysis.solver import Solution
from services.model.arrays import Floats, Ints
from services.model.text import Text

OTHER_DIRECTION = 0.3  # NTC 7.3.5, EN 1998-1 4.3.3.5.1
TITLES = (Text("Earthquake X"), Text("Earthquake Y"))
# Whether each force adds to its gravity value or opposes it: N and T together, and each moment with its shear.
_SENSES = np.array([(n, z, y, n, y, z) for n, y, z in product((1.0, -1.0), repeat=3)])


@dataclass(frozen=True, kw_only=True)
class ModalResponse:
    solution: Solution  # one column per pattern, then the accidental torsion of each direction
    factors: Floats  # [structures, 2 directions, patterns]; zero for a structure that is not shaken this way
    correlation: Floats  # [structures, patterns, patterns]

    def shakes(self, members: Ints) -> bool:
        return bool(self.factors[self.solution.mesh.member_structure[members]].any())

    def combined(
        self, gravity: Floats, effects: Floats, members: Ints
    ) -> tuple[Floats, list[tuple[tuple[float, Text], ...]]]:
        """Peaks have no sign, so every sense is tried, with each direction leading.

        Returns [6, rows, senses × gravity combinations, stations] and the terms that name each sense.
        """
        structure = self.solution.mesh.member_structure[members]
        along = [
            peak(effects[:, :, :-2], self.factors[structure, direction], self.correlation[structure])
            + np.abs(effects[:, :, direction - 2])
            for direction in range(2)
        ]
        outward = np.where(gravity < 0, -1.0, 1.0)
        values, terms = [], []
        for x, y in ((1.0, OTHER_DIRECTION), (OTHER_DIRECTION, 1.0)):
            size = (x * along[0] + y * along[1])[:, :, None] * outward
            values += [gravity + sense[:, None, None, None] * size for sense in _SENSES]
            terms += [((x, TITLES[0]), (y, TITLES[1]))] * len(_SENSES)
        return np.concatenate(values, axis=2), [tuple(own) for own in terms]
