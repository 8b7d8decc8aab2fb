"""The frame cut into finite elements, with sparse maps from the unknowns to every motion and strain.

A member is cut at its links into elements between *points*. Where a link is rigid the point follows the node; in the
other directions it has unknowns of its own. Elements, link springs and support springs each contribute six *strain
rows*, so that any stiffness matrix of the frame is Bᵀ·diag(k)·B.
"""

from functools import cached_property

import numpy as np
from scipy import sparse

from services.analysis.indexing import block_matrix, ragged, rows_of
from services.model.arrays import Floats, Ints
from services.model.frame import Frame
from services.model.graphs import connected_parts

_SAME_POINT = 2.0  # mm along a member
_IN_PLAN = (0, 1, 5)  # the motions that a diaphragm ties: along X and Y, and about Z


class Mesh:
    def __init__(self, frame: Frame, divisions: int = 1) -> None:
        """`divisions` cuts each element further, which only the buckling modes need."""
        self.frame = frame
        self._read_members()
        self._read_links_and_nodes()
        self._place_points(divisions)
        self._find_structures()
        self._number_unknowns()
        self._find_free_unknowns()

    def _read_members(self) -> None:
        members = self.frame.members
        self.start = np.array([member.start for member in members], float)
        chord = np.array([member.end for member in members], float) - self.start
        self.length = np.linalg.norm(chord, axis=1)
        x = chord / self.length[:, None]
        y = np.cross(np.array([member.z_axis for member in members], float), x)
        y /= np.linalg.norm(y, axis=1)[:, None]
        self.axes = np.stack([x, y, np.cross(x, y)], axis=1)  # [members, local axis, world component]

    def _read_links_and_nodes(self) -> None:
        members, nodes = self.frame.members, self.frame.nodes
        links = [link for member in members for link in member.links]
        self.link_member = np.repeat(np.arange(len(members)), [len(member.links) for member in members])
        self.first_link = np.searchsorted(self.link_member, np.arange(len(members) + 1))
        self.link_node = np.array([link.node for link in links], int)
        self.link_stiffness = np.array([link.stiffness for link in links], float).reshape(-1, 6)
        self.link_slips = np.array([link.slips for link in links], bool)
        self._link_position = np.array([link.position for link in links], float)
        self.node_position = np.array([node.position for node in nodes], float).reshape(-1, 3)
        self.support = np.array([node.support for node in nodes], float).reshape(-1, 6)
        self.support_axes = np.tile(np.eye(3), (len(nodes), 1, 1))
        for index, node in enumerate(nodes):
            if node.support_axes:
                self.support_axes[index] = node.support_axes
        self.supported = np.flatnonzero(self.support.any(axis=1))

    def _place_points(self, divisions: int) -> None:
        """At the ends and the links of each member, in order along it. Links that are close share a point."""
        count = len(self.length)
        tolerance = np.minimum(_SAME_POINT, self.length / 4)
        near, length = tolerance[self.link_member], self.length[self.link_member]
        linked = np.where(self._link_position <= near, 0.0, self._link_position)
        linked = np.where(linked >= length - near, length, linked)
        member = np.concatenate([self.link_member, np.arange(count), np.arange(count)])
        position = np.concatenate([linked, np.zeros(count), self.length])
        order = np.lexsort((position, member))
        member, position = member[order], position[order]
        new = np.r_[True, (np.diff(member) > 0) | (np.diff(position) > tolerance[member[1:]])]
        coarse = np.empty(len(order), int)
        coarse[order] = np.cumsum(new) - 1
        member, position = member[new], position[new]

        inside = np.r_[np.diff(member) == 0, False]
        parent, step = ragged(np.where(inside, divisions, 1))
        self.point_member = member[parent]
        self.point_position = position[parent] + step / divisions * np.r_[np.diff(position), 0.0][parent]
        self.point_world = (
            self.start[self.point_member] + self.point_position[:, None] * self.axes[self.point_member, 0]
        )
        self.first_point = np.searchsorted(self.point_member, np.arange(count + 1))
        self.link_point = np.flatnonzero(step == 0)[coarse[: len(linked)]]

        self.element_point = np.flatnonzero(inside[parent])  # its start; the next point is its end
        self.element_member = self.point_member[self.element_point]
        self.element_start = self.point_position[self.element_point]
        self.element_length = self.point_position[self.element_point + 1] - self.element_start
        self.first_element = np.searchsorted(self.element_member, np.arange(count + 1))

    def _find_structures(self) -> None:
        count = len(self.length)
        tied = np.array([(nodes[0], node) for nodes in self.frame.diaphragms for node in nodes], int).reshape(-1, 2)
        pairs = np.vstack([np.c_[self.link_member, count + self.link_node], count + tied])
        label = connected_parts(count + len(self.node_position), pairs)
        with_members, self.member_structure = np.unique(label[:count], return_inverse=True)
        self.structure_count = len(with_members)
        renumbered = np.full(label.max() + 1, -1)
        renumbered[with_members] = np.arange(self.structure_count)
        self.node_structure = renumbered[label[count:]]  # −1 where no member reaches the node

    def _number_unknowns(self) -> None:
        """Six per node (in its support's axes), three per diaphragm, then the points' own."""
        leading = self._leading_links()
        follows = np.zeros((len(self.point_member), 6), bool)
        follows[self.link_point[leading]] = np.isinf(self.link_stiffness[leading])
        own = self._own_rows = np.flatnonzero(~follows)  # of the points' motions
        first_own = 6 * len(self.node_position) + 3 * len(self.frame.diaphragms)
        self.size = first_own + len(own)

        self.node_motion = self._node_motion()
        self._arm_motion = self._arms() @ self.node_motion
        ties = self.link_ties = np.zeros(self.link_stiffness.shape, bool)
        ties[leading] = follows[self.link_point[leading]]
        followed = np.flatnonzero(ties)
        to_point = rows_of(self.link_point).ravel()[followed]
        shape = (follows.size, self.size)
        picking = sparse.csr_array((np.ones(len(followed)), (to_point, followed)), (follows.size, ties.size))
        apart = sparse.csr_array((np.ones(len(own)), (own, first_own + np.arange(len(own)))), shape)
        self.point_motion = picking @ self._arm_motion + apart  # in member axes
        self.link_springs = np.flatnonzero((self.link_stiffness > 0) & ~ties)  # of [links, 6], flattened

    def _find_free_unknowns(self) -> None:
        """Those that neither a support nor a diaphragm determines; and each unknown's structure and place."""
        diaphragms, own_point = self.frame.diaphragms, self._own_rows // 6
        in_diaphragm = np.zeros(self.support.shape, bool)
        in_diaphragm[[node for group in diaphragms for node in group]] = True
        self.fixed = np.isinf(self.support) & ~in_diaphragm
        self.support_springs = np.flatnonzero((self.support > 0) & ~self.fixed & (self.node_structure >= 0)[:, None])
        idle = self.fixed | (self.node_structure < 0)[:, None] | (in_diaphragm & np.isin(np.arange(6), _IN_PLAN))
        of_diaphragms = np.repeat(self.node_structure[[group[0] for group in diaphragms]], 3)
        of_points = self.member_structure[self.point_member[own_point]]
        structure = np.r_[np.where(idle, -1, self.node_structure[:, None]).ravel(), of_diaphragms, of_points]
        self.free = np.flatnonzero(structure >= 0)
        self.free_structure = structure[self.free]
        centres = np.reshape([self.node_position[list(group)].mean(axis=0) for group in diaphragms], (-1, 3))
        places = np.repeat(self.node_position, 6, axis=0), np.repeat(centres, 3, axis=0), self.point_world[own_point]
        self.unknown_position = np.vstack(places)

    def _leading_links(self) -> Ints:
        """Of the links at one point, the most rigid leads it. The others act as stiff springs."""
        order = np.lexsort((-np.isinf(self.link_stiffness).sum(axis=1), self.link_point))
        leading: Ints = order[np.unique(self.link_point[order], return_index=True)[1]]
        return leading

    def _node_motion(self) -> sparse.csr_array:
        """The nodes' motion in world axes."""
        nodes = len(self.node_position)
        blocks = _for_six_motions(self.support_axes.transpose(0, 2, 1))
        motion = sparse.csr_array((6 * nodes, self.size))
        for index, group in enumerate(map(list, self.frame.diaphragms)):
            blocks[group] = np.diag([0.0, 0, 1, 1, 1, 0])
            arm = self.node_position[group] - self.node_position[group].mean(axis=0)
            rigid = np.tile(np.eye(3), (len(group), 1, 1))
            rigid[:, 0, 2], rigid[:, 1, 2] = -arm[:, 1], arm[:, 0]
            columns = np.tile(6 * nodes + 3 * index + np.arange(3), (len(group), 1))
            motion += block_matrix(rigid, rows_of(np.array(group))[:, _IN_PLAN], columns, motion.shape)
        every = rows_of(np.arange(nodes))
        return motion + block_matrix(blocks, every, every, motion.shape)

    def _arms(self) -> sparse.csr_array:
        """From the nodes' motion to that of the far ends of the links' arms, in member axes."""
        axes = self.axes[self.link_member]
        arm = self.point_world[self.link_point] - self.node_position[self.link_node]
        arm[np.abs(arm) < 1e-6] = 0.0
        blocks = _for_six_motions(axes)
        blocks[:, :3, 3:] = np.cross(arm[:, None, :], axes)
        shape = (6 * len(axes), 6 * len(self.node_position))
        return block_matrix(blocks, rows_of(np.arange(len(axes))), rows_of(self.link_node), shape)

    @cached_property
    def element_strain(self) -> Floats:
        """[elements, 6, 12]: stretch, shear along y and z, twist, and bends about y and z, from the end motions."""
        blocks = np.tile(np.hstack([-np.eye(6), np.eye(6)]), (len(self.element_length), 1, 1))
        half = self.element_length[:, None] / 2
        blocks[:, 1, [5, 11]] = -half
        blocks[:, 2, [4, 10]] = half
        return blocks

    def over_elements(self, blocks: Floats) -> sparse.csr_array:
        """Rows [elements, n, 12] on each element's end motions, as rows on the unknowns."""
        count, height, _ = blocks.shape
        columns = 6 * self.element_point[:, None] + np.arange(12)
        shape = (count * height, self.point_motion.shape[0])
        return block_matrix(blocks, rows_of(np.arange(count), height), columns, shape) @ self.point_motion

    @cached_property
    def strain(self) -> sparse.csr_array:
        """B: six rows per element, then the link springs, then the support springs."""
        at_links = rows_of(self.link_point).ravel()[self.link_springs]
        slip = self.point_motion[at_links] - self._arm_motion[self.link_springs]
        every = rows_of(np.arange(len(self.node_position)))
        turning = block_matrix(_for_six_motions(self.support_axes), every, every, (every.size, every.size))
        settlement = turning[self.support_springs] @ self.node_motion
        return sparse.vstack([self.over_elements(self.element_strain), slip, settlement], format="csr")

    @property
    def strain_rows(self) -> tuple[slice, slice, slice]:
        """Those of the elements, of the link springs and of the support springs."""
        elements = 6 * len(self.element_length)
        links = elements + len(self.link_springs)
        return slice(elements), slice(elements, links), slice(links, None)

    @cached_property
    def strain_component(self) -> Ints:
        """Which of the six components each row of `strain` measures."""
        components: Ints = np.r_[np.arange(6 * len(self.element_length)), self.link_springs, self.support_springs] % 6
        return components

    @cached_property
    def point_translation(self) -> sparse.csr_array:
        """Three rows per point: its translation in world axes."""
        points = np.arange(len(self.point_member))
        blocks = self.axes[self.point_member].transpose(0, 2, 1)
        shape = (3 * len(points), 6 * len(points))
        return block_matrix(blocks, rows_of(points, 3), rows_of(points)[:, :3], shape) @ self.point_motion

    def element_at(self, members: Ints, positions: Floats) -> Ints:
        """The element that holds each position; at a point between two, the later one."""
        scale = self.length.max() + 1
        keys = self.element_member * scale + self.element_start
        before = np.searchsorted(keys, members * scale + positions + 1e-4, side="right") - 1
        elements: Ints = np.clip(before, self.first_element[members], self.first_element[members + 1] - 1)
        return elements


def _for_six_motions(rotations: Floats) -> Floats:
    """[n, 6, 6] that turns translations and rotations alike."""
    blocks = np.zeros((len(rotations), 6, 6))
    blocks[:, :3, :3] = blocks[:, 3:, 3:] = np.where(np.abs(rotations) < 1e-14, 0.0, rotations)
    return blocks
