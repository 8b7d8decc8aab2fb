"""Finds every way in which a frame can move without straining, and holds each with one spring.

The holds are statically determinate: they change no force while the loads leave their mechanism alone, and
otherwise they carry exactly what drives it.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
from scipy import linalg, sparse

from services.analysis.factor import Factor
from services.analysis.indexing import block_matrix, rows_of, weighted_gram
from services.analysis.mesh import Mesh
from services.model.arrays import Floats, Ints, indices_by_label

NULL_SHIFT = 1e-12  # eigenvalues of a scaled kinematic matrix below this are zero
_NULL_COMPONENT = 1e-3  # of a random vector, below which it is round-off
_MOVES = 1e-4  # of a mode's largest motion
_MOST_MODES = 512  # that are sought at once
_PLANE_TOLERANCE = 1.0  # mm


class HoldKind(Enum):
    BRACED = auto()  # the brief says that bracing outside the model holds it
    MECHANISM = auto()
    OUT_OF_PLANE = auto()
    ROTATION = auto()  # no member's axis moves


@dataclass(frozen=True)
class Hold:
    kind: HoldKind
    structure: int
    place: int  # a node where it is braced, a point where it moves, an unknown where it turns
    direction: Floats  # in world axes
    moving: Ints  # members

    @property
    def is_vertical(self) -> bool:
        return bool(abs(self.direction[2]) > 0.5)


@dataclass(frozen=True)
class Holds:
    each: tuple[Hold, ...]
    rows: sparse.csr_array  # the motion that each one stops, on all unknowns

    def __add__(self, other: "Holds") -> "Holds":
        return Holds(self.each + other.each, sparse.vstack([self.rows, other.rows], format="csr"))


_NOWHERE = np.zeros(3)
_NO_MEMBERS = np.zeros(0, int)


def obvious_holds(mesh: Mesh) -> Holds:
    """Nodes that no member keeps from turning, and bars free to spin: a truss has thousands, so they go by rule."""
    kinematic = _kinematic_matrix(mesh)
    turning = rows_of(np.arange(len(mesh.node_position)))[:, 3:]
    is_free = np.isin(turning, mesh.free)
    blocks = np.tile(np.eye(3), (len(turning), 1, 1))
    if len(turning):
        entries = kinematic[np.repeat(turning, 3, axis=1).ravel(), np.tile(turning, 3).ravel()].reshape(-1, 3, 3)
        blocks = np.where(is_free[:, :, None] & is_free[:, None, :], entries, blocks)
    values, vectors = np.linalg.eigh(blocks)
    node, which = np.nonzero(values < NULL_SHIFT)
    about = vectors[node, :, which]
    of_nodes = block_matrix(about[:, None, :], np.arange(len(node))[:, None], turning[node], (len(node), mesh.size))

    spinning = np.setdiff1d(np.arange(len(mesh.length)), mesh.link_member[mesh.link_stiffness[:, 3] > 0])
    of_bars = mesh.point_motion[6 * mesh.first_point[spinning] + 3]
    unknowns = np.r_[turning[node, np.abs(about).argmax(axis=1)], of_bars.indices]
    structures = np.r_[mesh.node_structure[node], mesh.member_structure[spinning]]
    each = tuple(
        Hold(HoldKind.ROTATION, structure, unknown, _NOWHERE, _NO_MEMBERS)
        for structure, unknown in zip(structures.tolist(), unknowns.tolist(), strict=True)
    )
    return Holds(each, sparse.vstack([of_nodes, of_bars], format="csr"))


def all_holds(mesh: Mesh, holds: Holds, braced: Floats) -> Holds:
    """Adds holds until nothing can move. `braced` has one row per direction that outside bracing holds."""
    unknowns_of = indices_by_label(mesh.free_structure, mesh.structure_count)
    chooser = _Chooser(mesh, braced)
    random = np.random.default_rng(0)
    width = 8
    while True:
        kinematic = _kinematic_matrix(mesh) + _kinematic_holds(mesh, holds)
        factor = Factor(kinematic[mesh.free][:, mesh.free], mesh.unknown_position[mesh.free], NULL_SHIFT)
        while True:
            probes = null_components(factor, random.standard_normal((len(mesh.free), width)))
            bases = [_basis_of(probes[unknowns]) for unknowns in unknowns_of]
            complete = all(basis.shape[1] < width - 2 for basis in bases)
            if complete or width >= _MOST_MODES:
                break
            width *= 4
        each, rows = [], []
        for structure, (unknowns, basis) in enumerate(zip(unknowns_of, bases, strict=True)):
            for hold, row in chooser.holds(structure, mesh.free[unknowns], factor.scale[unknowns], basis):
                each.append(hold)
                rows.append(row)
        if each:
            holds += Holds(tuple(each), sparse.vstack(rows, format="csr"))
        if complete:
            return holds


def free_normals(mesh: Mesh, holds: Iterable[Hold]) -> Floats:
    """[structures + 1, 3]: the normal of each plane structure that is free to leave its plane, else zero."""
    normal = np.zeros((mesh.structure_count + 1, 3))
    for hold in holds:
        if hold.kind is HoldKind.OUT_OF_PLANE:
            normal[hold.structure] = hold.direction
    return normal


def null_components(factor: Factor, vectors: Floats) -> Floats:
    """What is left of `vectors` in the null space of a matrix that was factored with NULL_SHIFT, in its scaling."""
    for _ in range(3):
        vectors = NULL_SHIFT * factor.solve_scaled(vectors)
    return vectors


def _typical_length(mesh: Mesh) -> float:
    return float(np.median(mesh.length))


def _kinematic_matrix(mesh: Mesh) -> sparse.csr_array:
    """As the stiffness matrix, but with all strains equally stiff, so that a soft member never looks like a hinge."""
    return weighted_gram(mesh.strain, np.where(mesh.strain_component < 3, _typical_length(mesh) ** -2, 1.0))


def _kinematic_holds(mesh: Mesh, holds: Holds) -> sparse.csr_array:
    turns = np.array([hold.kind is HoldKind.ROTATION for hold in holds.each], bool)
    return weighted_gram(holds.rows, np.where(turns, 1.0, _typical_length(mesh) ** -2))


def _basis_of(vectors: Floats) -> Floats:
    """Orthonormal columns that span them, round-off aside."""
    if np.abs(vectors).max(initial=0) < _NULL_COMPONENT / 100:
        return vectors[:, :0]
    left, singular, _ = np.linalg.svd(vectors, full_matrices=False)
    basis: Floats = left[:, singular > _NULL_COMPONENT]
    return basis


class _Chooser:
    """Spends a structure's modes on holds: first where it is braced, then where it moves, last where it turns."""

    def __init__(self, mesh: Mesh, braced: Floats) -> None:
        self._mesh, self._braced = mesh, braced
        self._points = indices_by_label(mesh.member_structure[mesh.point_member], mesh.structure_count)
        self._nodes = indices_by_label(mesh.node_structure, mesh.structure_count)

    def holds(
        self, structure: int, unknowns: Ints, scale: Floats, basis: Floats
    ) -> Iterator[tuple[Hold, sparse.csr_array]]:
        if not basis.shape[1]:
            return
        mesh, points, nodes = self._mesh, self._points[structure], self._nodes[structure]
        of_points = mesh.point_translation[rows_of(points, 3).ravel()]
        in_plane, normal = _plane_of(mesh.point_world[points])
        stages = (
            (HoldKind.BRACED, nodes, mesh.node_motion[rows_of(nodes)[:, :3].ravel()], self._braced),
            (HoldKind.MECHANISM, points, of_points, in_plane),
            (HoldKind.OUT_OF_PLANE, points, of_points, normal),
        )
        for kind, places, translation, directions in stages:
            if not (len(places) and len(directions) and basis.shape[1]):
                continue
            rows = sparse.kron(sparse.eye_array(len(places)), directions, format="csr") @ translation
            motion = rows[:, unknowns] @ (scale[:, None] * basis) / _typical_length(mesh)
            picked, modes, rest = _pivots(motion)
            of_modes = of_points[:, unknowns] @ (scale[:, None] * basis @ modes) / _typical_length(mesh)
            moved = np.abs(of_modes) > 10 * _MOVES
            for row, moves in zip(picked.tolist(), moved.T, strict=True):
                moving = np.unique(mesh.point_member[points[np.flatnonzero(moves) // 3]])
                place, direction = divmod(row, len(directions))
                yield Hold(kind, structure, int(places[place]), directions[direction], moving), rows[[row]]
            basis = basis @ rest
        for unknown in unknowns[_pivots(basis)[0]].tolist() if basis.shape[1] else []:
            row = sparse.csr_array(([1.0], ([0], [unknown])), (1, mesh.size))
            yield Hold(HoldKind.ROTATION, structure, unknown, _NOWHERE, _NO_MEMBERS), row


def _pivots(motion: Floats) -> tuple[Ints, Floats, Floats]:
    """The rows that best stop the modes; the modes that move one of those rows each; and the modes that are left."""
    _, singular, right = np.linalg.svd(motion, full_matrices=motion.shape[0] < motion.shape[1])
    rank = int((singular > _MOVES).sum())
    if not rank:
        return np.zeros(0, int), right[:0].T, right.T
    # A slight lean towards early rows settles ties the same way on every machine.
    seen = motion @ right[:rank].T
    leaning = 1 - 1e-6 * np.arange(len(seen)) / len(seen)
    picked = linalg.qr(np.linalg.qr(seen)[0].T * leaning, mode="r", pivoting=True)[1][:rank]
    return picked, right[:rank].T @ np.linalg.inv(seen[picked]), right[rank:].T


def _plane_of(positions: Floats) -> tuple[Floats, Floats]:
    """Directions within a plane structure, and its normal. Other structures, and level ones, have no normal."""
    offsets = positions - positions.mean(axis=0)
    axes = np.linalg.eigh(offsets.T @ offsets)[1].T
    thin = np.abs(offsets @ axes.T).max(axis=0) < _PLANE_TOLERANCE
    normal = np.cross(axes[2], (0, 0, 1)) if thin[1] else axes[0]
    size = float(np.linalg.norm(normal))
    if not thin[0] or size < 0.01 or abs(normal[2]) > 0.99 * size:
        return np.eye(3), np.zeros((0, 3))
    normal = normal / size * np.sign(normal[np.abs(normal).argmax()])
    level = np.cross(normal, (0, 0, 1))
    level /= np.linalg.norm(level)
    return np.array([level, np.cross(level, normal)]), normal[None]
