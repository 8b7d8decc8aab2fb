"""The forces of inertia on one structure, as either method gives them."""

from dataclasses import dataclass, replace

import numpy as np

from services.model.arrays import Floats
from services.model.results import Derivation


@dataclass(frozen=True, kw_only=True)
class InertiaForces:
    """Patterns of horizontal force: one per mode, or one per direction. Their effects combine by `correlation`."""

    patterns: Floats  # [points, 2, patterns]
    design: Floats  # [2 directions, patterns]: the factor on each
    damage: Floats | None  # the same for the drift check
    correlation: Floats  # [patterns, patterns]
    periods: Floats  # [2 directions]; infinite where it is not known
    derivation: Derivation

    @property
    def pattern_count(self) -> int:
        return len(self.correlation)

    @property
    def base_shear(self) -> Floats:
        return shear_of(self.patterns, self.design, self.correlation)

    def shared(self, shares: Floats) -> "InertiaForces":
        """With the part along each direction that the model takes."""
        damage = None if self.damage is None else self.damage * shares[:, None]
        return replace(self, design=self.design * shares[:, None], damage=damage)

    def amplified(self, factors: Floats) -> "InertiaForces":
        """For second-order effects, by direction. They do not concern the drift check."""
        return replace(self, design=self.design * factors[:, None])


def peak(effects: Floats, factors: Floats, correlation: Floats) -> Floats:
    """√(ΣΣ ρ_ij·E_i·E_j) over the axis of patterns in `effects` [..., patterns, n]."""
    scaled = effects * factors[..., None]
    combined: Floats = np.sqrt(np.maximum(((correlation @ scaled) * scaled).sum(axis=-2), 0))
    return combined


def shear_of(patterns: Floats, factors: Floats, correlation: Floats) -> Floats:
    """[2 directions]: the peak of the total force on the points of `patterns`."""
    return peak(patterns.sum(axis=0)[:, :, None], factors, correlation)[:, 0]


def along_own_axis(values: Floats) -> Floats:
    """From [points, 2] to two patterns [points, 2, 2], one along X and one along Y."""
    return values[:, :, None] * np.eye(2)
