"""What takes a load that the file puts on an item: a node, members along a line, or a surface."""

from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from ifc_adapters.analysis_view.lines import Axes, line_between
from ifc_adapters.analysis_view.members import Track
from ifc_adapters.analysis_view.models import AnalysisModel
from ifc_adapters.analysis_view.structure import Structure
from ifc_adapters.analysis_view.touching import points_near
from ifc_adapters.analysis_view.view import View
from ifc_adapters.entities import MALFORMED, Entity


class LoadTarget(NamedTuple):
    """A connection may offer more than one way. With none of the three, the load cannot be applied."""

    model: AnalysisModel
    item: Entity = None
    node: int | None = None
    track: Track | None = None
    panel: int | None = None


class LoadTargets:
    def __init__(self, view: View, structure: Structure) -> None:
        self._view = view
        self._structure = structure
        self._members, self._nodes = structure.curve_members.analysed, structure.nodes
        self._known: dict[int, LoadTarget] = {}

    def of(self, item: Entity, action: Entity) -> LoadTarget:
        if item is None:
            return self._under(action)
        number = item.id()
        if number not in self._known:
            self._known[number] = self._on(item)
        return self._known[number]

    def local_axes(self, target: LoadTarget) -> Axes:
        if target.node is None and target.track:
            return target.track.line.axes
        if target.node is None and target.panel is not None:
            return self._structure.panels[target.panel].axes
        if target.item is None:
            return target.model.axes
        return self._view.topology.condition_axes(target.item, target.model)

    def ids_near(self, target: LoadTarget, item: Entity, action: Entity) -> list[str]:
        """Of the members that lose a load on this target, else of what the file names."""
        indices = list(target.track.members) if target.track else []
        indices += [] if target.node is None else self._members_at_node[target.node]
        named = self._view.catalogue.global_id(action if item is None else item)
        return [self._members[index].global_id for index in indices] or [named]

    def _on(self, item: Entity) -> LoadTarget:
        number, model = item.id(), self._view.models.of(item)
        tracks, panels = self._structure.curve_members.tracks, self._structure.panel_indices
        if number in self._nodes.of_connection:
            node = self._nodes.of_connection[number]
            track, panel = self._tracks_under_nodes.get(node), self._panels_at_nodes.get(node)
            return LoadTarget(model, item, node=node, track=track, panel=panel)
        if connection := self._structure.curve_connections.get(number):
            panel = next((panels[related] for related in connection.related if related in panels), None)
            return LoadTarget(model, item, track=connection.track, panel=panel)
        if number in tracks or number in panels:
            return LoadTarget(model, item, track=tracks.get(number), panel=panels.get(number))
        return self._of_elements.get(number, LoadTarget(model, item))

    def _under(self, action: Entity) -> LoadTarget:
        """An action that names no item may still stand on a node."""
        model = self._view.models.main
        try:
            point = self._view.topology.vertex(action, self._view.topology.system(action, model))
        except MALFORMED:
            point = None
        return LoadTarget(model, node=self._nodes_by_point.get(tuple(map(round, point or ()))))

    @cached_property
    def _nodes_by_point(self) -> dict[tuple[int, ...], int]:
        return {tuple(map(round, self._nodes.all[node].position)): node for node in self._structure.kept_nodes}

    @cached_property
    def _members_at_node(self) -> dict[int, list[int]]:
        at_node = defaultdict(list)
        for index, member in enumerate(self._members):
            for link in member.links:
                at_node[link.node].append(index)
        return at_node

    @cached_property
    def _tracks_under_nodes(self) -> dict[int, Track]:
        """For nodes that are only there to be loaded."""
        loose = [node for node in range(len(self._nodes.all)) if node not in self._structure.kept_nodes]
        near = points_near(self._members, [self._nodes.all[node] for node in loose])
        return {loose[place]: Track(self._members[index].line, (index,)) for index, place, _ in near}

    @cached_property
    def _panels_at_nodes(self) -> dict[int, int]:
        nodes, panels = self._nodes.of_connection, self._structure.panel_indices
        return {
            nodes[relation.connection_id]: panels[relation.member_id]
            for relation in self._structure.relations
            if relation.connection_id in nodes and relation.member_id in panels
        }

    @cached_property
    def _of_elements(self) -> dict[int, LoadTarget]:
        """A load may name the building element in place of the items that stand for it."""
        panels = self._structure.panels
        of_panels = self._indices_by_element([panel.entity for panel in panels])
        of_members = self._indices_by_element([member.entity for member in self._members])
        sole_panels = {number: indices[0] for number, indices in of_panels.items() if len(indices) == 1}
        targets = {number: LoadTarget(panels[index].model, panel=index) for number, index in sole_panels.items()}
        return targets | {number: self._along(indices) for number, indices in of_members.items()}

    def _indices_by_element(self, items: list[Entity]) -> dict[int, list[int]]:
        indices = defaultdict(list)
        for index, item in enumerate(items):
            for element in self._view.counterparts.of(item):
                indices[element.id()].append(index)
        return indices

    def _along(self, indices: list[int]) -> LoadTarget:
        first = self._members[indices[0]]
        lines = [self._members[index].line for index in indices]
        ends = sorted((end for line in lines for end in (line.start, line.end)), key=first.line.distance_along)
        line = line_between(ends[0], ends[-1], first.model.axes, first.line.axes[2])
        return LoadTarget(first.model, track=Track(line, tuple(indices)))
