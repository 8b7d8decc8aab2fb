"""The stops of the lines: their ends, and the points at which they are tied to a node."""

import numpy as np

from services.analysis.chains import upright_members
from services.analysis.indexing import greatest
from services.analysis.mesh import Mesh
from services.model.arrays import Floats, Ints, Mask

_SAME_STOP = 1e-3  # mm
_STUB = 400.0  # mm, or the member's depth if that is more


class Stops:
    """Arrays by stop, in order along each line. Where two members of a line meet, their two points are one stop."""

    def __init__(self, mesh: Mesh, line_of: Ints, sense: Ints, offset: Floats) -> None:
        self._mesh, self._line_of = mesh, line_of
        line = line_of[mesh.point_member]
        along = offset[mesh.point_member] + sense[mesh.point_member] * mesh.point_position
        order = np.lexsort((along, line))
        is_new = np.r_[True, (np.diff(line[order]) > 0) | (np.diff(along[order]) > _SAME_STOP)]
        self.point = order[is_new]
        self.line, self.along = line[self.point], along[self.point]
        self.upright = upright_members(mesh)[mesh.point_member[self.point]]

        self.of_point = np.empty(len(order), int)
        self.of_point[order] = np.cumsum(is_new) - 1
        self.of_link = self.of_point[mesh.link_point]
        self.before_element = np.minimum(self.of_point[mesh.element_point], self.of_point[mesh.element_point + 1])

        # By line.
        self.first = np.flatnonzero(np.r_[True, np.diff(self.line) > 0])
        self.last = np.r_[self.first[1:], len(self)] - 1
        self.line_length = self.along[self.last]

        nodes = len(mesh.node_position)
        meetings = np.unique(mesh.link_node * len(self) + self.of_link)
        is_shared = np.bincount(meetings // len(self), minlength=nodes) > 1
        self.joined = self.with_links((is_shared | mesh.support.any(axis=1))[mesh.link_node])  # to a line or a support
        at_end = np.bincount(mesh.link_node, self.is_end[self.of_link], nodes) > 0
        self.joint_nodes = np.flatnonzero(is_shared | at_end)  # all nodes but those that only cut a line

    def __len__(self) -> int:
        return len(self.point)

    @property
    def is_end(self) -> Mask:
        return np.isin(np.arange(len(self)), np.r_[self.first, self.last])

    def with_points(self, marked: Mask) -> Mask:
        return np.bincount(self.of_point, marked, len(self)) > 0

    def with_links(self, marked: Mask) -> Mask:
        return np.bincount(self.of_link, marked, len(self)) > 0

    def at_nodes_of(self, links: Mask) -> Mask:
        """The stops that share a node with one of these links."""
        nodes = self._mesh.link_node
        return self.with_links(np.isin(nodes, nodes[links]))

    def count_by_line(self, marked: Mask) -> Ints:
        return np.bincount(self.line[marked], minlength=len(self.first))

    def bounds(self, cuts: Mask) -> Ints:
        """The ends of the lines, and the cuts between them."""
        stops = np.arange(len(self))
        inside = (stops > self.first[self.line]) & (stops < self.last[self.line])
        return np.flatnonzero((cuts & inside) | self.is_end)

    def trim_stubs(self, bearings: Mask) -> None:
        """A line that runs a little past its bearing ends there: the stub is no cantilever."""
        depth = np.array([member.section.h for member in self._mesh.frame.members])
        stub = np.maximum(greatest(depth, self._line_of, len(self.first)), _STUB)
        stops = np.flatnonzero(bearings)
        first, last = self.last.copy(), self.first.copy()
        np.minimum.at(first, self.line[stops], stops)
        np.maximum.at(last, self.line[stops], stops)
        first = np.where(self.along[first] <= stub, np.maximum(first, self.first), self.first)
        last = np.where(self.line_length - self.along[last] <= stub, np.minimum(last, self.last), self.last)
        remains = self.along[last] - self.along[first] > self.line_length / 2
        self.first, self.last = np.where(remains, first, self.first), np.where(remains, last, self.last)
        line = self.line[self.before_element]
        self.before_element = np.clip(self.before_element, self.first[line], self.last[line] - 1)
