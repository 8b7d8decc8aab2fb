"""The members, nodes and surfaces of the analysis view, connected."""

from collections import defaultdict
from dataclasses import replace

from ifc_adapters.analysis_view.joints import block_around_faults, link_as_stated, member_relations
from ifc_adapters.analysis_view.line_supports import read_curve_connections, support_along
from ifc_adapters.analysis_view.members import CurveMembers
from ifc_adapters.analysis_view.nodes import Nodes
from ifc_adapters.analysis_view.surfaces import read_surfaces
from ifc_adapters.analysis_view.touching import link_loose_ends, link_nodes_on_the_way, rest_what_is_adrift
from ifc_adapters.analysis_view.view import View
from services.model.frame import FREE, Surface
from services.model.vectors import Vector


class Structure:
    def __init__(self, view: View) -> None:
        self._view = view
        self.curve_members = CurveMembers(view)
        self.panels = read_surfaces(view)
        self.relations = member_relations(view.file)
        tracks = self.curve_members.tracks
        self.nodes = Nodes(view, {each.connection_id for each in self.relations if each.member_id in tracks})
        self.curve_connections = read_curve_connections(view, self.curve_members, self.relations)
        self._connect()
        # Nodes that only surfaces use, or nothing, are no part of the frame.
        linked = sorted({link.node for member in self.curve_members.analysed for link in member.links})
        self.kept_nodes = {node: index for index, node in enumerate(linked)}
        self.panel_indices = {panel.entity.id(): index for index, panel in enumerate(self.panels)}  # by STEP id

    def surfaces(self) -> tuple[Surface, ...]:
        held: dict[int, list[tuple[Vector, Vector]]] = defaultdict(list)
        for relation in self.relations if self.panels else ():
            if (index := self.panel_indices.get(relation.member_id)) is not None:
                held[index] += self._supported_edges(relation.connection_id)
        return tuple(
            replace(panel.surface, supported_edges=tuple(held[index])) for index, panel in enumerate(self.panels)
        )

    def _supported_edges(self, connection: int) -> list[tuple[Vector, Vector]]:
        if (curve := self.curve_connections.get(connection)) and any(curve.stiffness[:3]):
            return [(curve.track.line.start, curve.track.line.end)]
        node = self.nodes.all[self.nodes.of_connection[connection]] if connection in self.nodes.of_connection else None
        return [(node.position, node.position)] if node and any(node.support[:3]) else []

    def _connect(self) -> None:
        view, members = self._view, self.curve_members.analysed
        link_as_stated(view, self.curve_members, self.nodes, self.relations)
        link_loose_ends(members, self.nodes, view.notes)
        link_nodes_on_the_way(members, self.nodes, view.notes)
        for connection in self.curve_connections.values():
            if connection.stiffness != FREE:
                support_along(view, connection, members, self.nodes)
        rest_what_is_adrift(members, self.nodes, view.notes)
        block_around_faults(view, self.curve_members, self.nodes, self.relations)
