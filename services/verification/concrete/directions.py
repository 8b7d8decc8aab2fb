"""The design forces of a group, from the combinations that are worst for its checks."""

from itertools import product

import numpy as np

from services.analysis.forces import Forces
from services.model.arrays import Floats
from services.model.loads import LimitState
from services.verification.concrete.group import MemberGroup

_FEW_MEMBERS = 500  # up to here, every station gets its own worst combinations

# Directions in force space (N, V_y, V_z, T, M_y, M_z) in which the checks get worse, for a section of unit size.
_COLUMN_DIRECTIONS = np.array(
    [(n / 6, 0, 0, 0, y, z) for n, y, z in product((1, -1), repeat=3)]
    + [(0.4 * n, 0, 0, 0, y * m, (1 - y) * m) for n, m, y in product((1, -1), (1, -1), (0, 1))]
)
_BEAM_DIRECTIONS = np.array(
    [(0.4, 0, 0, 0, y, z) for y, z in product((1, -1), repeat=2)]
    + [(0, 0, v, 2 * t, 0, 0) for v, t in product((1, -1), repeat=2)]
)


def design_forces(group: MemberGroup, state: LimitState) -> Forces:
    few, varies = len(group.effects.analysed) <= _FEW_MEMBERS, group.kind.curtailed or group.kind.zoned
    directions = _directions(group) if state is LimitState.ULTIMATE and (few or not varies) else None
    return group.effects.forces(group.batch, state, directions=directions, every_station=few or varies)


def _directions(group: MemberGroup) -> Floats:
    b, h = group.size
    weights = np.array([np.ones_like(b), np.ones_like(b), np.ones_like(b), 1 / np.minimum(b, h), 1 / h, 1 / b]).T
    return np.asarray(weights[:, None] * (_COLUMN_DIRECTIONS if group.kind.role == "column" else _BEAM_DIRECTIONS))
