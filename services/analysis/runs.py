"""Runs: lines that continue each other round a bend, as in an arch, or through the hinges of a truss chord."""

import numpy as np

from services.analysis.chains import Meetings, chains_of, placed_on, upright_members
from services.analysis.forces import M_Y, M_Z, V_Z
from services.analysis.indexing import summed
from services.analysis.mesh import Mesh
from services.model.arrays import Floats, Ints, Mask

_SHARPEST_BEND = np.cos(np.radians(75))
_ACROSS = 0.7  # cosine from which a member stands across another's plane
_GAP = 1000.0  # mm


class Runs:
    """All runs lie on one axis, a gap apart, so that one search serves them all."""

    def __init__(self, mesh: Mesh, meetings: Meetings, within_lines: dict[int, int]) -> None:
        self._mesh = mesh
        stiffness = mesh.link_stiffness[meetings.links].min(axis=1)
        in_shear = (stiffness[:, V_Z] > 0) & ~upright_members(mesh)[meetings.ends // 2].any(axis=1)
        bent = in_shear & (stiffness[:, M_Y] > 0) & meetings.aligned.any(axis=1)
        bends = meetings.continuations(bent & (meetings.straightness > _SHARPEST_BEND), within_lines)
        propped = _propped(mesh, meetings)
        hinges = meetings.continuations(in_shear & meetings.collinear & propped, within_lines | bends)

        run, self.sense, offset = placed_on(chains_of(within_lines | bends | hinges, len(mesh.length)), mesh.length)
        lengths = summed(mesh.length, run, run.max() + 1)
        self.length: Floats = lengths[run]  # by member
        self.offset = offset + (np.cumsum(lengths + _GAP) - lengths)[run]
        self.along = self.offset[mesh.point_member] + self.sense[mesh.point_member] * mesh.point_position
        self._run = run[mesh.point_member]

        partner = np.full(2 * len(mesh.length), -1)
        partner[list(bends)] = list(bends.values())
        is_bend = partner[meetings.ends[:, 0]] == meetings.ends[:, 1]
        free = is_bend & ~propped & (stiffness[:, M_Z] > 0)
        self.bends, self.free_bends = (self._at_points(meetings.links[chosen]) for chosen in (is_bend, free))

    def _at_points(self, links: Ints) -> Mask:
        return np.isin(np.arange(len(self.along)), self._mesh.link_point[links])

    def outermost(self, points: Mask) -> Mask:
        """The first and the last of the marked points on each run."""
        chosen = np.flatnonzero(points)
        chosen = chosen[np.argsort(self.along[chosen])]
        changes = np.diff(self._run[chosen], prepend=-1, append=-1) != 0
        return np.isin(np.arange(len(points)), chosen[changes[:-1] | changes[1:]])

    def around(self, cuts: Mask, pieces: Ints) -> Ints:
        """For `pieces` [n, 2], each between two points, the nearest cut on either side; else their own."""
        chosen = np.flatnonzero(cuts)
        if not len(chosen):
            return pieces
        chosen = chosen[np.argsort(self.along[chosen])]
        after = np.searchsorted(self.along[chosen], self.along[pieces].mean(axis=1))
        nearest = chosen[np.clip(after[:, None] - (1, 0), 0, len(chosen) - 1)]
        enclosed = (self._run[nearest] == self._run[pieces]).all(axis=1) & (nearest[:, 0] != nearest[:, 1])
        return np.where(enclosed[:, None], nearest, pieces)

    def distance(self, pieces: Ints) -> Floats:
        distance: Floats = np.abs(np.diff(self.along[pieces])[:, 0])
        return distance


def _propped(mesh: Mesh, meetings: Meetings) -> Mask:
    """By pair: a support, or a third member in their plane, may carry them at their node."""
    first = meetings.links[:, 0]
    node, member = mesh.link_node[first], mesh.link_member[first]
    order = np.argsort(mesh.link_node, kind="stable")
    counts = np.bincount(mesh.link_node, minlength=len(mesh.node_position))
    in_plane = np.zeros(len(first), int)
    for number in range(counts.max(initial=0)):
        pairs = np.flatnonzero(counts[node] > number)
        other = mesh.link_member[order[(np.cumsum(counts) - counts)[node[pairs]] + number]]
        in_plane[pairs] += np.abs((mesh.axes[other, 0] * mesh.axes[member[pairs], 1]).sum(axis=1)) < _ACROSS
    propped: Mask = (in_plane > 2) | upheld(mesh, mesh.support[:, :3] > 0)[node]
    return propped


def upheld(mesh: Mesh, restrained: Mask) -> Mask:
    """By node: one of the `restrained` [nodes, 3] axes of its support is about vertical."""
    return np.asarray((restrained & (np.abs(mesh.support_axes[:, :, 2]) > 0.5)).any(axis=1))
