"""Combinations that differ little from given ones.

A check with a step or a kink can be worst under a combination that is the worst in no direction of force space. That
one is seldom far from the worst that screening finds.
"""

from collections.abc import Sequence

import numpy as np

from services.actions.combinations import Combinations
from services.model.arrays import Floats, Mask
from services.model.loads import Duration

_AT_RANDOM = 60  # for each given combination, besides those that change a single part
_CHANGED_PARTS = 2.5  # in the mean, of a random one
_SPREAD = 2.0  # of the logarithm of the random weights, which decide on the leading action and the alternatives


def neighbours(combinations: Combinations, starts: Sequence[Floats], active: Mask) -> Floats:
    """[rows, combinations, parts] around each row's `starts` [any number, parts]."""
    most, changes = max(map(len, starts)), _changes(active)
    padded = np.array([np.resize(of_row, (most, len(active))) for of_row in starts])
    effects = combinations.preferences(padded)[:, :, None] * changes
    factors = combinations.worst(effects.reshape(-1, len(active)).T, Duration.INSTANTANEOUS)
    return factors.T.reshape(len(starts), -1, len(active))


def _changes(active: Mask) -> Floats:
    """[changes, parts]: factors on the parts' effects. A negative one switches its part on or off."""
    random, shape = np.random.default_rng(0), (_AT_RANDOM, len(active))
    switched = random.random(shape) < _CHANGED_PARTS / max(active.sum(), 2 * _CHANGED_PARTS)
    several = np.where(switched, -1, 1) * np.exp(random.normal(0, _SPREAD, shape))
    return np.vstack([1 - 2 * np.eye(len(active))[active], several])
