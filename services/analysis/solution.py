"""The response to a loading: exact forces and displacements at any place along the members."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from services.analysis.element_loads import Loading, forces_of, integrals, motion_of, reaches
from services.analysis.forces import M_Y, M_Z, Places
from services.analysis.indexing import ragged, summed
from services.analysis.mesh import Mesh
from services.model.arrays import Floats, Ints


@dataclass(frozen=True, kw_only=True)
class Solution:
    """The response to each column of a loading."""

    mesh: Mesh
    loading: Loading
    flexibility: Floats  # [members, 6]
    unknowns: Floats  # [unknowns, columns]
    start_forces: Floats  # [6, elements, columns]: internal forces just before each element's own loads
    link_forces: Floats  # [links, 6, columns]: on the member, in its axes
    support_forces: Floats  # [nodes, 6, columns] in world axes
    hold_forces: Floats  # [holds, columns]
    lost_forces: Floats  # [nodes, 6, columns]: on nodes that nothing carries

    def softened(self, factor: float) -> "Solution":
        """The same with all stiffness multiplied by `factor`."""
        return replace(self, flexibility=self.flexibility / factor, unknowns=self.unknowns / factor)

    def combined(self, factors: Floats) -> "Solution":
        """The sum of the columns, each times its factor, as a solution with one column."""
        terms, by = self.loading.terms, factors[:, None]
        loading = Loading(
            replace(terms, column=np.zeros_like(terms.column), size=terms.size * by[terms.column]),
            self.loading.on_nodes @ by,
            self.loading.free_strain @ by,
        )
        names = ("unknowns", "start_forces", "link_forces", "support_forces", "hold_forces", "lost_forces")
        return replace(self, loading=loading, **{name: getattr(self, name) @ by for name in names})

    @cached_property
    def point_translation(self) -> Floats:
        """[points, 3, columns] in world axes."""
        translation: Floats = self.mesh.point_translation @ self.unknowns
        return translation.reshape(len(self.mesh.point_member), 3, -1)

    @cached_property
    def _point_motion(self) -> Floats:
        motion: Floats = self.mesh.point_motion @ self.unknowns
        return motion.reshape(len(self.mesh.point_member), 6, -1).transpose(1, 0, 2)

    def forces(self, at: Places) -> Floats:
        """Internal forces [6, rows, columns, stations]."""
        reach = (at.x - self.mesh.element_start[at.element])[:, None, :]
        forces = forces_of(_by_station(self.start_forces, at.element), integrals(reach, order=0, count=2))
        row, term, powers = self._terms_at(at, 2)
        return self._with_terms(forces, row, term, forces_of(self.loading.terms.size[term].T[:, :, None], powers))

    def displacements(self, at: Places) -> Floats:
        """Translations [3, rows, columns, stations] in member axes."""
        reach = (at.x - self.mesh.element_start[at.element])[:, None, :]
        flexibility, powers = self.flexibility[at.members].T, integrals(reach, order=0, count=4)
        strain = _by_station(self.start_forces, at.element)
        motion = motion_of(strain, powers, flexibility[:, :, None, None])[:3]
        free = self.loading.free_strain[at.members].transpose(1, 0, 2)[..., None]
        if free.any():
            motion += motion_of(free, powers, np.ones(6))[:3]
        start = _by_station(self._point_motion, self.mesh.element_point[at.element])
        motion += start[:3]
        motion[1] += start[M_Z] * reach
        motion[2] -= start[M_Y] * reach
        row, term, powers = self._terms_at(at, 4)
        of_terms = motion_of(self.loading.terms.size[term].T[:, :, None], powers, flexibility[:, row, None])
        return self._with_terms(motion, row, term, of_terms[:3])

    def _terms_at(self, at: Places, count: int) -> tuple[Ints, Ints, list[Floats]]:
        """Each row paired with each load term on its elements, and the term's powers at the row's stations."""
        terms = self.loading.terms
        first = np.searchsorted(terms.element, at.element.min(axis=1))
        row, step = ragged(np.searchsorted(terms.element, at.element.max(axis=1), side="right") - first)
        term = first[row] + step
        element = terms.element[term, None]
        distance = at.x[row] - self.mesh.element_start[element] - terms.begin[term, None]
        acting = (at.element[row] == element) & reaches(distance, at.after[row])
        return row, term, integrals(distance, order=terms.order[term, None], count=count, acting=acting)

    def _with_terms(self, total: Floats, row: Ints, term: Ints, values: Floats) -> Floats:
        pairs, pair = np.unique(row * self.loading.columns + self.loading.terms.column[term], return_inverse=True)
        rows, columns = np.divmod(pairs, self.loading.columns)
        total[:, rows, columns] += summed(values.transpose(1, 0, 2), pair, len(pairs)).transpose(1, 0, 2)
        return total


def _by_station(values: Floats, index: Ints) -> Floats:
    """From [6, items, columns] to [6, rows, columns, stations], or to one station where each row has one item."""
    if (index == index[:, :1]).all():
        index = index[:, :1]
    return np.ascontiguousarray(values[:, index].transpose(0, 1, 3, 2))
