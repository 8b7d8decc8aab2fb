"""Sums of the forces that pass through links and supports, as the joints need them."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from services.analysis.imported import ImportedForces
from services.analysis.mesh import Mesh
from services.analysis.solution import Solution
from services.model.arrays import Floats, Ints

# By row and column, what to add up: (member, number of its link, sign), or (node, −1, sign) for a reaction.
LinkTerms: TypeAlias = Sequence[Sequence[Sequence[tuple[int, int, float]]]]


class LinkSums:
    """Its arrays have one entry per term."""

    def __init__(self, mesh: Mesh, terms: LinkTerms, axes: Floats) -> None:
        self._mesh, self.shape = mesh, (len(terms), len(terms[0]))
        flat = [
            (row, column, *term)
            for row, sums in enumerate(terms)
            for column, added in enumerate(sums)
            for term in added
        ]
        self._row, self._column, item, number = np.array([term[:4] for term in flat], int).T
        self._sign, self._is_link = np.array([term[4] for term in flat]), number >= 0
        self._member, self._nodes = np.where(self._is_link, item, 0), item[~self._is_link]
        self._links = (mesh.first_link[self._member] + number)[self._is_link]
        to_world = np.where(self._is_link[:, None, None], mesh.axes[self._member].transpose(0, 2, 1), np.eye(3))
        self._turning = axes[self._row] @ to_world

    def measure(self, solution: Solution | ImportedForces, rows: Ints) -> Floats:
        """[6, rows, load parts, columns]"""
        forces = np.empty((len(self._row), *solution.link_forces.shape[1:]))
        forces[self._is_link] = solution.link_forces[self._links]
        forces[~self._is_link] = solution.support_forces[self._nodes]
        turned = (self._turning[:, None] @ forces.reshape(len(forces), 2, 3, -1)).reshape(forces.shape)
        total = np.zeros((*self.shape, *forces.shape[1:]))
        np.add.at(total, (self._row, self._column), self._sign[:, None, None] * turned)
        return total[rows].transpose(2, 0, 3, 1)

    def owners(self, with_given_forces: Sequence[int]) -> Ints:
        """By row, the member whose combinations it takes: one with given forces if there is any."""
        mesh, owner = self._mesh, np.zeros(self.shape[0], int)
        member_at = dict(zip(mesh.link_node.tolist(), mesh.link_member.tolist(), strict=True))
        owner[self._row[~self._is_link]] = [member_at[node] for node in self._nodes.tolist()]
        for terms in (self._is_link, self._is_link & np.isin(self._member, with_given_forces)):
            owner[self._row[terms]] = self._member[terms]
        return owner
