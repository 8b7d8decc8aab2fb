"""The connected analysis view, before its loads: what the frame is built from and what a load can be put on."""

from collections import defaultdict
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from ifc_adapters.analysis_view.joints import block_around_faults, link_as_stated, member_relations
from ifc_adapters.analysis_view.line_supports import read_curve_connections, support_along
from ifc_adapters.analysis_view.lines import Axes, axes_of, line_between
from ifc_adapters.analysis_view.members import CurveMembers, Track
from ifc_adapters.analysis_view.models import AnalysisModel
from ifc_adapters.analysis_view.nodes import Nodes
from ifc_adapters.analysis_view.surfaces import read_surfaces
from ifc_adapters.analysis_view.touching import link_loose_ends, link_nodes_on_the_way, points_near, rest_what_is_adrift
from ifc_adapters.analysis_view.view import View
from ifc_adapters.entities import MALFORMED, Entity, optional
from ifc_adapters.placements import axis_matrix
from services.model.frame import FREE, Surface
from services.model.vectors import Vector


class Target(NamedTuple):
    """What takes the loads that the file puts on one item."""

    model: AnalysisModel
    item: Entity = None
    node: int | None = None
    track: Track | None = None
    panel: int | None = None


class Structure:
    def __init__(self, view: View) -> None:
        self._view = view
        self.members = CurveMembers(view)
        self.panels = read_surfaces(view)
        self._relations = member_relations(view.file)
        self.nodes = Nodes(view, {each.connection for each in self._relations if each.member in self.members.tracks})
        self._curve_connections = read_curve_connections(view, self.members, self._relations)
        self._connect()
        # Nodes that only surfaces use, or nothing, are no part of the frame.
        linked = sorted({link.node for bar in self.members.bars for link in bar.links})
        self.kept_nodes = {node: index for index, node in enumerate(linked)}
        self._panels = {panel.entity.id(): index for index, panel in enumerate(self.panels)}
        self._targets: dict[int, Target] = {}

    def target(self, item: Entity, action: Entity) -> Target:
        if item is None:
            return self._target_under(action)
        number = item.id()
        if number not in self._targets:
            self._targets[number] = self._target(item)
        return self._targets[number]

    def local_axes(self, target: Target) -> Axes:
        if target.node is None and target.track:
            return target.track.line.axes
        if target.node is None and target.panel is not None:
            return self.panels[target.panel].axes
        system = target.item and optional(target.item, "ConditionCoordinateSystem")
        if system is None:
            return target.model.axes
        return axes_of(self._view.topology.place(target.item, target.model).matrix @ axis_matrix(system, 1.0))

    def ids_near(self, target: Target, item: Entity, action: Entity) -> list[str]:
        """Of the members that lose a load on this target, else of what the file names."""
        bars = list(target.track.bars) if target.track else []
        bars += [] if target.node is None else self._bars_at_node[target.node]
        named = self._view.catalogue.global_id(action if item is None else item)
        return [self.members.bars[index].global_id for index in bars] or [named]

    def surfaces(self) -> tuple[Surface, ...]:
        held: dict[int, list[tuple[Vector, Vector]]] = defaultdict(list)
        for relation in self._relations if self.panels else ():
            if (index := self._panels.get(relation.member)) is not None:
                held[index] += self._supported_edges(relation.connection)
        return tuple(
            replace(panel.surface, supported_edges=tuple(held[index])) for index, panel in enumerate(self.panels)
        )

    def _supported_edges(self, connection: int) -> list[tuple[Vector, Vector]]:
        if (curve := self._curve_connections.get(connection)) and any(curve.stiffness[:3]):
            return [(curve.track.line.start, curve.track.line.end)]
        node = self.nodes.all[self.nodes.of_connection[connection]] if connection in self.nodes.of_connection else None
        return [(node.position, node.position)] if node and any(node.support[:3]) else []

    def _connect(self) -> None:
        view, bars = self._view, self.members.bars
        link_as_stated(view, self.members, self.nodes, self._relations)
        link_loose_ends(bars, self.nodes, view.notes)
        link_nodes_on_the_way(bars, self.nodes, view.notes)
        for connection in self._curve_connections.values():
            if connection.stiffness != FREE:
                support_along(view, connection, bars, self.nodes)
        rest_what_is_adrift(bars, self.nodes, view.notes)
        block_around_faults(view, self.members, self.nodes, self._relations)

    def _target(self, item: Entity) -> Target:
        number, model = item.id(), self._view.models.of(item)
        if number in self.nodes.of_connection:
            node = self.nodes.of_connection[number]
            return Target(model, item, node, self._tracks_under_nodes.get(node), self._panels_at_nodes.get(node))
        if connection := self._curve_connections.get(number):
            panel = next((self._panels[each] for each in connection.related if each in self._panels), None)
            return Target(model, item, track=connection.track, panel=panel)
        if number in self.members.tracks or number in self._panels:
            return Target(model, item, track=self.members.tracks.get(number), panel=self._panels.get(number))
        return self._targets_of_elements.get(number, Target(model, item))

    def _target_under(self, action: Entity) -> Target:
        """An action that names no item may still stand on a node."""
        model = self._view.models.main
        try:
            point = self._view.topology.vertex(action, self._view.topology.place(action, model))
        except MALFORMED:
            point = None
        return Target(model, node=self._nodes_by_point.get(tuple(map(round, point or ()))))

    @cached_property
    def _nodes_by_point(self) -> dict[tuple[int, ...], int]:
        return {tuple(map(round, self.nodes.all[node].position)): node for node in self.kept_nodes}

    @cached_property
    def _bars_at_node(self) -> dict[int, list[int]]:
        found = defaultdict(list)
        for index, bar in enumerate(self.members.bars):
            for link in bar.links:
                found[link.node].append(index)
        return found

    @cached_property
    def _tracks_under_nodes(self) -> dict[int, Track]:
        """For nodes that are only there to be loaded."""
        bars = self.members.bars
        loose = [node for node in range(len(self.nodes.all)) if node not in self.kept_nodes]
        found = points_near(bars, [self.nodes.all[node] for node in loose])
        return {loose[place]: Track(bars[index].line, (index,)) for index, place, _ in found}

    @cached_property
    def _panels_at_nodes(self) -> dict[int, int]:
        nodes, panels = self.nodes.of_connection, self._panels
        related = (each for each in self._relations if each.connection in nodes and each.member in panels)
        return {nodes[each.connection]: panels[each.member] for each in related}

    @cached_property
    def _targets_of_elements(self) -> dict[int, Target]:
        """A load may name the building element in place of the items that stand for it."""
        bars, panels = defaultdict(list), defaultdict(list)
        for index, bar in enumerate(self.members.bars):
            for element in self._view.counterparts.of(bar.entity):
                bars[element.id()].append(index)
        for index, panel in enumerate(self.panels):
            for element in self._view.counterparts.of(panel.entity):
                panels[element.id()].append(index)
        found = {
            number: Target(self.panels[own[0]].model, panel=own[0]) for number, own in panels.items() if len(own) == 1
        }
        return found | {number: self._in_a_row(own) for number, own in bars.items()}

    def _in_a_row(self, indices: list[int]) -> Target:
        first = self.members.bars[indices[0]]
        lines = [self.members.bars[index].line for index in indices]
        ends = sorted((end for line in lines for end in (line.start, line.end)), key=first.line.distance_along)
        line = line_between(ends[0], ends[-1], first.model.axes, first.line.axes[2])
        return Target(first.model, track=Track(line, tuple(indices)))
