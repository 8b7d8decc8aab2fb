"""Design forces at joints, in the joints' axes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from services.analysis.forces import V_Z, Forces, N
from services.model.arrays import Floats, Ints, Mask
from services.model.checks import CombinationName
from services.model.loads import Duration
from services.verification.joints.detail import Detail

_ROUND_OFF = np.array([0.01] * 3 + [10.0] * 3)[:, None, None, None]  # N and Nmm


@dataclass(frozen=True, kw_only=True)
class JointForces:
    """Arrays are [rows, combinations, places], after the three components of a force or moment."""

    force: Floats
    moment: Floats
    k_mod: Floats
    lasting: Mask  # no action in the combination is shorter than medium-term
    seismic: Mask
    x: Floats  # along the selected member
    names: Callable[[Ints, Ints], Sequence[CombinationName]]

    def towards(self, direction: Floats) -> Floats:
        """The force's component in a direction."""
        component: Floats = np.tensordot(direction, self.force, axes=1)
        return np.where(np.abs(component) < _ROUND_OFF[0], 0.0, component)


def joint_forces(forces: Forces, rows: Ints, detail: Detail, *, x: Floats, signs: Floats | float = 1.0) -> JointForces:
    """Some rows of `forces`, each with the k_mod of its combination."""
    values = forces.values[:, rows] * signs
    values[np.abs(values) < _ROUND_OFF] = 0.0
    k_mod = np.array(detail.code.modification_factors(detail.service_class))[forces.duration[rows]]
    names = forces.names
    return JointForces(
        force=values[:3],
        moment=values[3:],
        k_mod=k_mod,
        lasting=forces.duration[rows] <= Duration.MEDIUM,
        seismic=forces.seismic[rows],
        x=x[:, None, None],
        names=lambda chosen, combinations: names(rows[chosen], combinations),
    )


def around_the_plane(count: int) -> Floats:
    """[count, 6]: unit forces at even angles in the plane x–z."""
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    directions = np.zeros((count, 6))
    directions[:, N], directions[:, V_Z] = np.cos(angles), np.sin(angles)
    return directions
