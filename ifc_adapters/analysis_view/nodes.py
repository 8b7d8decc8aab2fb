"""Point connections as nodes, with their supports. Connections at one point become one node."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ifc_adapters.analysis_view.lines import TOUCHING, Axes
from ifc_adapters.analysis_view.restraints import as_stiffness, in_outer_axes
from ifc_adapters.analysis_view.view import View
from ifc_adapters.entities import MALFORMED, Entity, Unreadable, label, reason_of, rows
from services.model.frame import FREE, Node, Stiffness
from services.model.graphs import connected_parts
from services.model.grouping import grouped_by
from services.model.text import Text
from services.model.vectors import Vector

UNSET_IS_FREE = Text("Directions that a support leaves unset are taken as free.")


class Spot(NamedTuple):
    """A point of one analysis model. Points of different models never meet."""

    position: Vector
    model: int


class _Connection(NamedTuple):
    step_id: int
    node: Node
    model: int


class Nodes:
    def __init__(self, view: View, with_members: Collection[int]) -> None:
        """`with_members` holds the STEP ids of the connections to which a curve member is related."""
        self._view = view
        self.all: list[Node] = []
        self.models: list[int] = []
        self.of_connection: dict[int, int] = {}
        self.faults: dict[int, Text] = {}  # by connection: why the analysis around it cannot be trusted
        connections = []
        for entity, name, condition in rows(view.file, "IfcStructuralPointConnection", "Name", "AppliedCondition"):
            try:
                node = self._read(entity, label(name), condition)
                connections.append(_Connection(entity.id(), node, view.models.of(entity).number))
            except MALFORMED as error:
                self.faults[entity.id()] = reason_of(error)
        for group in coincident([Spot(node.position, model) for _, node, model in connections]):
            self._merge([connections[index] for index in group], with_members)

    def add(self, node: Node, model: int) -> int:
        self.all.append(node)
        self.models.append(model)
        return len(self.all) - 1

    def spots(self) -> list[Spot]:
        return [Spot(node.position, model) for node, model in zip(self.all, self.models, strict=True)]

    def _read(self, entity: Entity, name: str, condition: Entity) -> Node:
        view, model = self._view, self._view.models.of(entity)
        system, global_id = view.topology.system(entity, model), view.catalogue.global_id(entity)
        position = view.topology.vertex(entity, system)
        if position is None and entity.ObjectPlacement in (None, model.placement):
            raise Unreadable(Text("It has no vertex, so its position is unknown: export the model again."))
        node = Node(position=position or system.origin, name=name, global_id=global_id)
        if condition is None:
            return node
        restraint = view.restraints.of(condition, unset=0.0)
        if restraint.has_gaps:
            view.notes.warn(UNSET_IS_FREE, [global_id])
        if restraint.fault:
            self.faults[entity.id()] = restraint.fault
        return with_support(node, restraint.stiffness, view.topology.condition_axes(entity, model))

    def _merge(self, group: list[_Connection], with_members: Collection[int]) -> None:
        """AxisVM repeats each support on a connection without members, so springs at one point do not add."""
        used = [each for each in group if each.step_id in with_members]
        ids = [node.global_id for _, node, _ in used]
        if len(used) > 1 and all(node.support != FREE for _, node, _ in used):
            text = Text("Connections at one point that each have a support and members of their own are kept apart.")
            self._view.notes.assume(text, ids)
            for number, node, model in used[1:]:
                self.of_connection[number] = self.add(node, model)
            group = [used[0], *(each for each in group if each.step_id not in with_members)]
        elif len(used) > 1:
            self._view.notes.assume(Text("Connections that lie at one point are joined into one node."), ids)
        _, merged, model = (used or group)[0]
        for number, node, _ in group:
            self.of_connection[number] = len(self.all)
            if merged.support == FREE and node.support != FREE:
                merged = replace(merged, support=node.support, support_axes=node.support_axes)
            elif node.support != merged.support and node.support_axes == merged.support_axes:
                merged = replace(merged, support=as_stiffness(map(max, merged.support, node.support)))
            elif node.support != FREE and node.support_axes != merged.support_axes:
                self.faults[number] = Text("Two supports with different axes lie at one point: keep one of them.")
        self.add(merged, model)


def with_support(node: Node, stiffness: Stiffness, axes: Axes) -> Node:
    """The node with this support, in world axes if it can be stated in them."""
    in_world = in_outer_axes(stiffness, axes)
    return replace(node, support=in_world or stiffness, support_axes=None if in_world else axes)


def coincident(spots: Sequence[Spot]) -> list[list[int]]:
    """The indices of `spots`, grouped by point, in the order of their first appearance."""
    first = {spot: index for index, spot in enumerate(dict.fromkeys(spots))}  # so that a heap makes no n² pairs
    if not first:
        return []
    points = np.array([(*spot.position, spot.model * 10 * TOUCHING) for spot in first])  # models lie apart
    pairs = KDTree(points).query_pairs(TOUCHING, output_type="ndarray")
    labels = connected_parts(len(first), pairs).tolist()
    return list(grouped_by(range(len(spots)), lambda index: labels[first[spots[index]]]).values())
