"""Which points are really held, as opposed to free to sway.

A point is held in a direction if it could not move that way even with a hinge at every joint: by a rigid support, by
triangulation, by a diaphragm that is itself held, or by declared bracing.
"""

import numpy as np
from scipy import sparse

from services.analysis.factor import Factor
from services.analysis.indexing import block_matrix, rows_of, weighted_gram
from services.analysis.mechanisms import NULL_SHIFT, free_normals, null_components
from services.analysis.mesh import Mesh
from services.analysis.solver import Solver
from services.brief.schema import Brief
from services.model.arrays import Floats, Ints, Mask

_STILL = 1e-4  # of a node's largest motion in the hinged frame


def braced_directions(brief: Brief) -> Floats:
    """One unit vector per direction that bracing outside the model holds."""
    braced = brief.braced
    return np.eye(3)[[index for index, axis in enumerate("xy") if braced is True or axis in (braced or ())]]


def bracing_rows(solver: Solver, nodes: Ints, braced: Floats) -> sparse.csr_array:
    """Rows on the nodes' motion in world axes: what bracing outside the model holds, declared or relied on."""
    mesh = solver.mesh
    normal = free_normals(mesh, solver.holds.each)
    declared = np.tile(braced, (len(nodes), 1, 1))
    blocks = np.concatenate([declared, normal[mesh.node_structure[nodes], None]], axis=1)
    shape = (len(nodes) * blocks.shape[1], 6 * len(mesh.node_position))
    return block_matrix(blocks, rows_of(np.arange(len(nodes)), blocks.shape[1]), rows_of(nodes)[:, :3], shape)


def held_points(solver: Solver, joint_nodes: Ints, braced: Floats) -> Mask:
    """[points, 3] along the member's axes."""
    mesh = solver.mesh
    still = _still(mesh, mesh.axes[mesh.link_member], bracing_rows(solver, joint_nodes, braced))
    held = np.zeros((len(mesh.point_member), 3), bool)
    np.logical_or.at(held, mesh.link_point, still & (mesh.link_stiffness[:, :3] > 0))
    return held


def held_without_bracing(mesh: Mesh) -> Mask:
    """[points, 3] along the world axes."""
    held = np.zeros((len(mesh.point_member), 3), bool)
    np.logical_or.at(held, mesh.link_point, _still(mesh, np.eye(3)))
    return held


def _still(mesh: Mesh, directions: Floats, *further_ties: sparse.csr_array) -> Mask:
    """[links, 3]: whether the link's node keeps its place along each direction in the hinged frame."""
    if not len(mesh.link_node):
        return np.zeros((0, 3), bool)
    translations = rows_of(np.arange(len(mesh.node_position)))[:, :3].ravel()
    ties = sparse.vstack([_axial_ties(mesh), _rigid_supports(mesh), *further_ties], format="csr")
    motion = mesh.node_motion[translations]
    unknowns = np.unique(motion.indices)
    motion = motion[:, unknowns]
    truss = ties[:, translations] @ motion
    truss.data[np.abs(truss.data) < 1e-6] = 0.0  # rounding in the file must not brace a node
    factor = Factor(weighted_gram(truss, np.ones(truss.shape[0])), mesh.unknown_position[unknowns], NULL_SHIFT)
    probes = null_components(factor, np.random.default_rng(0).standard_normal((truss.shape[1], 3)))
    sway = (motion @ (factor.scale[:, None] * probes)).reshape(-1, 3, 3)[mesh.link_node]
    along = np.abs(directions @ sway).max(axis=2)
    still: Mask = along < _STILL * np.maximum(1.0, along.max(axis=1, keepdims=True))
    return still


def _axial_ties(mesh: Mesh) -> sparse.csr_array:
    """Each member keeps the distance, along its axis, between the nodes to which it is tied axially."""
    links = np.flatnonzero(mesh.link_stiffness[:, 0] > 0)
    links = links[np.argsort(mesh.link_point[links], kind="stable")]
    same = mesh.link_member[links[:-1]] == mesh.link_member[links[1:]]
    first, second = links[:-1][same], links[1:][same]
    axis = mesh.axes[mesh.link_member[first], 0]
    columns = np.hstack([rows_of(mesh.link_node[link])[:, :3] for link in (first, second)])
    shape = (len(first), 6 * len(mesh.node_position))
    return block_matrix(np.hstack([-axis, axis])[:, None], np.arange(len(first))[:, None], columns, shape)


def _rigid_supports(mesh: Mesh) -> sparse.csr_array:
    node, axis = np.nonzero(np.isinf(mesh.support[:, :3]))
    shape = (len(node), 6 * len(mesh.node_position))
    return block_matrix(mesh.support_axes[node, axis, None], np.arange(len(node))[:, None], rows_of(node)[:, :3], shape)
