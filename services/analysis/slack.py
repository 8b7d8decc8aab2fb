"""Tension-only members. Superposition does not hold for them, so each combination is solved on its own.

A slack member is the same as a taut one that has been shortened until it carries nothing. Each gets a load part that
shortens it by a unit strain; the factors on those parts are then a small complementarity problem per combination.
"""

import numpy as np
from scipy import linalg

from services.analysis.element_loads import Loading
from services.analysis.forces import N, Places
from services.analysis.mesh import Mesh
from services.analysis.solution import Solution
from services.model.arrays import Floats, Ints, indices_by_label

_REGULARISATION = 1e-9
_UNRELIEVED = 1e-3  # share of the largest force that may remain as compression


class Slack:
    def __init__(self, mesh: Mesh, first_column: int) -> None:
        slackening = np.array([member.tension_only for member in mesh.frame.members])
        self._mesh, self._first = mesh, first_column
        self.members = indices_by_label(np.where(slackening, mesh.member_structure, -1), mesh.structure_count)
        self.columns = max(map(len, self.members))
        self.collapsing: set[int] = set()  # members whose going slack leaves a mechanism

    def shorten(self, loading: Loading) -> None:
        """Fills the columns that were left empty for it. Structures share them, since they do not interact."""
        for members in self.members:
            loading.free_strain[members, N, self._first + np.arange(len(members))] = -1.0

    def completed(self, factors: Floats, structure: int, solution: Solution) -> Floats:
        """`factors` [..., parts] with the shortenings that leave no tension-only member in compression."""
        from scipy.optimize import nnls  # slow to import, and few jobs need it

        members = self.members[structure]
        if not len(members):
            return factors
        own = slice(self._first, self._first + len(members))
        axial = self._axial_forces(members, solution)
        rigidity = 1 / solution.flexibility[members, N]
        # In these units the members' influence on each other is symmetric, with a diagonal of at most one.
        to_force = np.sqrt(self._mesh.length[members] / rigidity)
        to_strain = 1 / np.sqrt(self._mesh.length[members] * rigidity)
        influence = to_force[:, None] * axial[:, own] * to_strain
        root = linalg.cholesky((influence + influence.T) / 2 + _REGULARISATION * np.eye(len(members)))
        flat = factors.reshape(-1, factors.shape[-1]).copy()
        flat[:, self._first :] = 0.0
        taut = flat @ axial.T * to_force
        targets = -linalg.solve_triangular(root, taut.T, trans="T").T
        for row in np.flatnonzero((taut < 0).any(axis=1)):
            flat[row, own] = nnls(root, targets[row], maxiter=30 * len(members))[0] * to_strain
        left = flat @ axial.T * to_force
        self.collapsing.update(members[(left < -_UNRELIEVED * np.abs(taut).max() - 1e-9).any(axis=0)].tolist())
        return flat.reshape(factors.shape)

    def _axial_forces(self, members: Ints, solution: Solution) -> Floats:
        middle = self._mesh.length[members, None] / 2
        element = self._mesh.element_at(members[:, None], middle)
        places = Places(members=members, x=middle, element=element, after=np.ones(middle.shape, bool))
        return solution.forces(places)[N, :, :, 0]
