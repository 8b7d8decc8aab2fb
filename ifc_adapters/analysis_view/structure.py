"""The connected analysis view, before its loads: what the frame is built from and what a load can be put on."""

from collections import defaultdict
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from ifc_adapters.analysis_view.joints import block_around_faults, link_as_stated, member_relations
from ifc_adapters.analysis_view.line_supports import read_curve_connections, support_along
from ifc_adapters.analysis_view.lines import Axes, line_between
from ifc_adapters.analysis_view.members import CurveMembers, Track
from ifc_adapters.analysis_view.models import AnalysisModel
from ifc_adapters.analysis_view.nodes import Nodes
from ifc_adapters.analysis_view.surfaces import read_surfaces
from ifc_adapters.analysis_view.touching import link_loose_ends, link_nodes_on_the_way, points_near, rest_what_is_adrift
from ifc_adapters.analysis_view.view import View
from ifc_adapters.entities import MALFORMED, Entity
from services.model.frame import FREE, Surface
from services.model.vectors import Vector


class LoadTarget(NamedTuple):
    """What takes the loads that the file puts on one item."""

    model: AnalysisModel
    item: Entity = None
    node: int | None = None
    track: Track | None = None
    panel: int | None = None


class Structure:
    def __init__(self, view: View) -> None:
        self._view = view
        self.curve_members = CurveMembers(view)
        self.panels = read_surfaces(view)
        self._relations = member_relations(view.file)
        self.nodes = Nodes(
            view, {each.connection_id for each in self._relations if each.member_id in self.curve_members.tracks}
        )
        self._curve_connections = read_curve_connections(view, self.curve_members, self._relations)
        self._connect()
        # Nodes that only surfaces use, or nothing, are no part of the frame.
        linked = sorted({link.node for member in self.curve_members.analysed for link in member.links})
        self.kept_nodes = {node: index for index, node in enumerate(linked)}
        self._panel_indices = {panel.entity.id(): index for index, panel in enumerate(self.panels)}
        self._targets: dict[int, LoadTarget] = {}

    def target(self, item: Entity, action: Entity) -> LoadTarget:
        if item is None:
            return self._target_under(action)
        number = item.id()
        if number not in self._targets:
            self._targets[number] = self._target_on(item)
        return self._targets[number]

    def local_axes(self, target: LoadTarget) -> Axes:
        if target.node is None and target.track:
            return target.track.line.axes
        if target.node is None and target.panel is not None:
            return self.panels[target.panel].axes
        if target.item is None:
            return target.model.axes
        return self._view.topology.condition_axes(target.item, target.model)

    def ids_near(self, target: LoadTarget, item: Entity, action: Entity) -> list[str]:
        """Of the members that lose a load on this target, else of what the file names."""
        members = list(target.track.members) if target.track else []
        members += [] if target.node is None else self._members_at_node[target.node]
        named = self._view.catalogue.global_id(action if item is None else item)
        return [self.curve_members.analysed[index].global_id for index in members] or [named]

    def surfaces(self) -> tuple[Surface, ...]:
        held: dict[int, list[tuple[Vector, Vector]]] = defaultdict(list)
        for relation in self._relations if self.panels else ():
            if (index := self._panel_indices.get(relation.member_id)) is not None:
                held[index] += self._supported_edges(relation.connection_id)
        return tuple(
            replace(panel.surface, supported_edges=tuple(held[index])) for index, panel in enumerate(self.panels)
        )

    def _supported_edges(self, connection: int) -> list[tuple[Vector, Vector]]:
        if (curve := self._curve_connections.get(connection)) and any(curve.stiffness[:3]):
            return [(curve.track.line.start, curve.track.line.end)]
        node = self.nodes.all[self.nodes.of_connection[connection]] if connection in self.nodes.of_connection else None
        return [(node.position, node.position)] if node and any(node.support[:3]) else []

    def _connect(self) -> None:
        view, members = self._view, self.curve_members.analysed
        link_as_stated(view, self.curve_members, self.nodes, self._relations)
        link_loose_ends(members, self.nodes, view.notes)
        link_nodes_on_the_way(members, self.nodes, view.notes)
        for connection in self._curve_connections.values():
            if connection.stiffness != FREE:
                support_along(view, connection, members, self.nodes)
        rest_what_is_adrift(members, self.nodes, view.notes)
        block_around_faults(view, self.curve_members, self.nodes, self._relations)

    def _target_on(self, item: Entity) -> LoadTarget:
        number, model = item.id(), self._view.models.of(item)
        if number in self.nodes.of_connection:
            node = self.nodes.of_connection[number]
            track, panel = self._tracks_under_nodes.get(node), self._panels_at_nodes.get(node)
            return LoadTarget(model, item, node=node, track=track, panel=panel)
        if connection := self._curve_connections.get(number):
            panel = next(
                (self._panel_indices[each] for each in connection.related if each in self._panel_indices), None
            )
            return LoadTarget(model, item, track=connection.track, panel=panel)
        if number in self.curve_members.tracks or number in self._panel_indices:
            return LoadTarget(
                model, item, track=self.curve_members.tracks.get(number), panel=self._panel_indices.get(number)
            )
        return self._targets_of_elements.get(number, LoadTarget(model, item))

    def _target_under(self, action: Entity) -> LoadTarget:
        """An action that names no item may still stand on a node."""
        model = self._view.models.main
        try:
            point = self._view.topology.vertex(action, self._view.topology.system(action, model))
        except MALFORMED:
            point = None
        return LoadTarget(model, node=self._nodes_by_point.get(tuple(map(round, point or ()))))

    @cached_property
    def _nodes_by_point(self) -> dict[tuple[int, ...], int]:
        return {tuple(map(round, self.nodes.all[node].position)): node for node in self.kept_nodes}

    @cached_property
    def _members_at_node(self) -> dict[int, list[int]]:
        at_node = defaultdict(list)
        for index, member in enumerate(self.curve_members.analysed):
            for link in member.links:
                at_node[link.node].append(index)
        return at_node

    @cached_property
    def _tracks_under_nodes(self) -> dict[int, Track]:
        """For nodes that are only there to be loaded."""
        members = self.curve_members.analysed
        loose = [node for node in range(len(self.nodes.all)) if node not in self.kept_nodes]
        near = points_near(members, [self.nodes.all[node] for node in loose])
        return {loose[place]: Track(members[index].line, (index,)) for index, place, _ in near}

    @cached_property
    def _panels_at_nodes(self) -> dict[int, int]:
        nodes, panels = self.nodes.of_connection, self._panel_indices
        related = (each for each in self._relations if each.connection_id in nodes and each.member_id in panels)
        return {nodes[each.connection_id]: panels[each.member_id] for each in related}

    @cached_property
    def _targets_of_elements(self) -> dict[int, LoadTarget]:
        """A load may name the building element in place of the items that stand for it."""
        members, panels = defaultdict(list), defaultdict(list)
        for index, member in enumerate(self.curve_members.analysed):
            for element in self._view.counterparts.of(member.entity):
                members[element.id()].append(index)
        for index, panel in enumerate(self.panels):
            for element in self._view.counterparts.of(panel.entity):
                panels[element.id()].append(index)
        sole_panels = {number: indices[0] for number, indices in panels.items() if len(indices) == 1}
        targets = {number: LoadTarget(self.panels[index].model, panel=index) for number, index in sole_panels.items()}
        return targets | {number: self._target_along(indices) for number, indices in members.items()}

    def _target_along(self, indices: list[int]) -> LoadTarget:
        first = self.curve_members.analysed[indices[0]]
        lines = [self.curve_members.analysed[index].line for index in indices]
        ends = sorted((end for line in lines for end in (line.start, line.end)), key=first.line.distance_along)
        line = line_between(ends[0], ends[-1], first.model.axes, first.line.axes[2])
        return LoadTarget(first.model, track=Track(line, tuple(indices)))
