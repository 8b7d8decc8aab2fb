"""Loads inside elements, and the exact forces and displacements that follow from them.

Every load is a sum of Macaulay terms c·⟨ξ − a⟩ⁿ/n!: a jump (n = 0), a uniform load (1) or a ramp (2) that begins at
`a` and runs to the element's end. The forces at an element's start are one more jump.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import factorial

import numpy as np

from services.analysis.forces import M_Y, M_Z, V_Y, V_Z, N, T
from services.analysis.indexing import ragged, summed
from services.analysis.mesh import Mesh
from services.model.arrays import Floats, Ints, Mask
from services.model.loads import LineLoad, Load, NodeLoad, PointLoad, ThermalLoad

# The jump in each internal force under a unit load along or about the member's axes.
JUMP = np.array([-1.0, 1.0, 1.0, -1.0, 1.0, -1.0])
_FACTORIALS = np.array([factorial(n) for n in range(7)], float)
_AT_POINT = 1e-3  # mm


@dataclass(frozen=True)
class Terms:
    """Sorted by element."""

    element: Ints
    column: Ints  # the load part
    begin: Floats
    order: Ints
    size: Floats  # [terms, 6]


@dataclass(frozen=True)
class Loading:
    """Several sets of loads side by side, one per column."""

    terms: Terms
    on_nodes: Floats  # [nodes, 6, columns] in world axes
    free_strain: Floats  # [members, 6, columns]: stretch and curvatures that come without force

    @property
    def columns(self) -> int:
        return int(self.on_nodes.shape[2])

    def resultants(self, mesh: Mesh) -> Floats:
        """[3, columns]: the total force in world axes."""
        terms = self.terms
        total = integrals(mesh.element_length[terms.element] - terms.begin, order=terms.order, count=1)[0]
        forces = ((JUMP * terms.size)[:, None, :3] @ mesh.axes[mesh.element_member[terms.element]])[:, 0]
        on_members = summed(forces * total[:, None], terms.column, self.columns).T
        totals: Floats = on_members + self.on_nodes[:, :3].sum(axis=0)
        return totals

    def reached(self, mesh: Mesh) -> Mask:
        """[structures, columns]: which columns load which structure."""
        loaded = np.zeros((mesh.structure_count + 1, self.columns), bool)
        loaded[mesh.member_structure[mesh.element_member[self.terms.element]], self.terms.column] = True
        for structure_of, values in ((mesh.node_structure, self.on_nodes), (mesh.member_structure, self.free_strain)):
            item, column = np.nonzero(values.any(axis=1))
            loaded[structure_of[item], column] = True
        return loaded[:-1]


def loading_of(mesh: Mesh, columns: Sequence[Sequence[Load]]) -> Loading:
    on_nodes = np.zeros((len(mesh.node_position), 6, len(columns)))
    free_strain = np.zeros((len(mesh.length), 6, len(columns)))
    lines, points = [], []
    for column, loads in enumerate(columns):
        for load in loads:
            if isinstance(load, LineLoad):
                lines.append((load.member, column, load.start, load.end, *load.at_start, *load.at_end, load.torque))
            elif isinstance(load, PointLoad):
                points.append((load.member, column, load.position, *load.force, *load.moment))
            elif isinstance(load, NodeLoad):
                on_nodes[load.node, :, column] += (*load.force, *load.moment)
            elif isinstance(load, ThermalLoad):
                member = mesh.frame.members[load.member]
                warming = (load.uniform, -load.across_z / member.section.h, -load.across_y / member.section.b)
                free_strain[load.member, [N, M_Y, M_Z], column] += np.multiply(
                    warming, member.material.thermal_expansion or 0.0
                )
    arrays = [_point_terms(mesh, np.array(points).reshape(-1, 9)), *_line_terms(mesh, np.array(lines).reshape(-1, 11))]
    element, column_of, begin, order, size = (np.concatenate(values) for values in zip(*arrays, strict=True))
    kept = np.flatnonzero(size.any(axis=1))
    kept = kept[np.argsort(element[kept], kind="stable")]
    return Loading(Terms(element[kept], column_of[kept], begin[kept], order[kept], size[kept]), on_nodes, free_strain)


_TermArrays = tuple[Ints, Ints, Floats, Ints, Floats]


def _point_terms(mesh: Mesh, rows: Floats) -> _TermArrays:
    """A row is member, column, position, force and moment."""
    member, column, position = rows[:, 0].astype(int), rows[:, 1].astype(int), rows[:, 2]
    element = mesh.element_at(member, position)
    begin = np.clip(position - mesh.element_start[element], 0, mesh.element_length[element])
    local = (rows[:, 3:].reshape(-1, 2, 3) @ mesh.axes[member].transpose(0, 2, 1)).reshape(-1, 6)
    return element, column, begin, np.zeros(len(rows), int), JUMP * local


def _line_terms(mesh: Mesh, rows: Floats) -> list[_TermArrays]:
    """A row is member, column, start, end, the two intensities and the torque.

    Each load is cut at the points that it passes; where it ends inside an element, opposite terms cancel it.
    """
    rows = rows[rows[:, 3] > rows[:, 2]]
    member, column = rows[:, :2].astype(int).T
    load_start, load_end = rows[:, 2], rows[:, 3]
    ends = rows[:, 4:10].reshape(-1, 2, 3) @ mesh.axes[member].transpose(0, 2, 1)
    at_start, slope = np.zeros((2, len(rows), 6))
    at_start[:, :3], at_start[:, T] = ends[:, 0], rows[:, 10]
    slope[:, :3] = (ends[:, 1] - ends[:, 0]) / (load_end - load_start)[:, None]

    first = mesh.element_at(member, load_start)
    load, step = ragged(mesh.element_at(member, load_end) - first + 1)
    element = first[load] + step
    origin, length = mesh.element_start[element], mesh.element_length[element]
    begin, end = (np.clip(at[load] - origin, 0, length) for at in (load_start, load_end))
    terms: list[_TermArrays] = []
    for place, sign in ((begin, 1.0 * (end > begin)), (end, -1.0 * ((end > begin) & (end < length - 1e-9)))):
        value = at_start[load] + slope[load] * (origin + place - load_start[load])[:, None]
        for order, size in ((1, value), (2, slope[load])):
            terms.append((element, column[load], place, np.full(len(load), order), JUMP * size * sign[:, None]))
    return terms


def integrals(reach: Floats, *, order: Ints | int, count: int, acting: Mask | bool = True) -> list[Floats]:
    """⟨reach⟩ⁿ/n! where `acting`, and its first `count` − 1 integrals."""
    reach = np.maximum(reach, 0.0)
    powers = [np.where(order == 0, 1.0, np.where(order == 1, reach, reach * reach)) * acting / _FACTORIALS[order]]
    for level in range(1, count):
        powers.append(powers[-1] * reach / (order + level))
    return powers


def reaches(distance: Floats, after: Mask | bool) -> Mask:
    """Whether a term that begins `distance` before a station acts there."""
    return distance > np.where(after, -_AT_POINT, _AT_POINT)


def forces_of(size: Floats, powers: list[Floats]) -> Floats:
    """Internal forces [6, ...] of terms with `size` [6, ...]."""
    forces = size * powers[0]
    forces[M_Y] += size[V_Z] * powers[1]
    forces[M_Z] += size[V_Y] * powers[1]
    return forces


def motion_of(size: Floats, powers: list[Floats], flexibility: Floats) -> Floats:
    """Displacements and rotations [6, ...] that those forces add to the rigid motion of the element's start."""
    turn_y = (size[M_Y] * powers[1] + size[V_Z] * powers[2]) * flexibility[M_Y]
    turn_z = (size[M_Z] * powers[1] + size[V_Y] * powers[2]) * flexibility[M_Z]
    along_y, along_z = (
        (size[moment] * powers[2] + size[shear] * powers[3]) * flexibility[moment]
        - size[shear] * powers[1] * flexibility[shear]
        for moment, shear in ((M_Z, V_Y), (M_Y, V_Z))
    )
    stretch, twist = (size[part] * powers[1] * flexibility[part] for part in (N, T))
    return np.stack([stretch, along_y, along_z, twist, -turn_y, turn_z])
