"""The modal response of the members, joined with the gravity loads."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from services.analysis.seismic.arrangements import EACH_LEADING
from services.analysis.seismic.inertia import peak
from services.analysis.solution import Solution
from services.model.arrays import Floats, Ints
from services.model.text import Text

DIRECTION_TITLES = (Text("Earthquake X"), Text("Earthquake Y"))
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
        of_patterns, of_torsion = effects[:, :, :-2], np.abs(effects[:, :, -2:])
        along_x, along_y = (
            peak(of_patterns, self.factors[structure, direction], self.correlation[structure])
            + of_torsion[:, :, direction]
            for direction in range(2)
        )
        gravity_sign = np.where(gravity < 0, -1.0, 1.0)
        values: list[Floats] = []
        terms: list[tuple[tuple[float, Text], ...]] = []
        for x, y in EACH_LEADING:
            adding = (x * along_x + y * along_y)[:, :, None] * gravity_sign
            values += [gravity + sense[:, None, None, None] * adding for sense in _SENSES]
            terms += [tuple(zip((x, y), DIRECTION_TITLES, strict=True))] * len(_SENSES)
        return np.concatenate(values, axis=2), terms
