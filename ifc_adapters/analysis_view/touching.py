"""Links that the file does not state, but that follow from members and nodes touching."""

from itertools import chain

import numpy as np
from scipy.spatial import KDTree

from ifc_adapters.analysis_view.lines import TOUCHING
from ifc_adapters.analysis_view.members import Bar
from ifc_adapters.analysis_view.nodes import Nodes, Spot, coincident
from services.model.frame import FREE, Link, Node
from services.model.notes import Notes
from services.model.text import Text


def link_loose_ends(bars: list[Bar], nodes: Nodes, notes: Notes) -> None:
    """An end that no relation connects joins the node, or the other loose ends, at its point."""
    loose = [
        (bar, position, Spot(point, bar.model.number))
        for bar in bars
        for position, point in ((0.0, bar.line.start), (bar.line.length, bar.line.end))
        if all(link.position != position for link in bar.links)
    ]
    if not loose:
        return
    known = len(nodes.all)
    for group in coincident(nodes.spots() + [spot for _, _, spot in loose]):
        ends = [loose[place - known] for place in group if place >= known]
        if not ends:
            continue
        spot = ends[0][2]
        node = group[0] if group[0] < known else nodes.add(Node(position=spot.position), spot.model)
        if len(group) > 1:
            text = Text("Ends of members that the file does not connect are joined to what lies at the same point.")
            notes.assume(text, [bar.global_id for bar, _, _ in ends])
        for bar, position, _ in ends:
            if all(link.node != node for link in bar.links):
                bar.links.append(Link(node=node, position=position, inferred=len(group) > 1))


def link_nodes_on_the_way(bars: list[Bar], nodes: Nodes, notes: Notes) -> None:
    """A support, or the end of another member, that lies on a member's axis holds it there, as in analysis programs."""
    linked = {link.node for bar in bars for link in bar.links}
    used = [index for index, node in enumerate(nodes.all) if index in linked or node.support != FREE]
    for bar_index, place, position in points_inside(bars, [nodes.all[index] for index in used]):
        bar, node = bars[bar_index], used[place]
        taken = any(link.node == node or abs(link.position - position) < TOUCHING for link in bar.links)
        if not taken and not bar.tension_only and nodes.models[node] == bar.model.number:
            bar.links.append(Link(node=node, position=position, inferred=True))
            text = Text("A node that lies on a member's axis is joined to it, although the file does not connect them.")
            notes.assume(text, [bar.global_id])


def points_inside(bars: list[Bar], nodes: list[Node]) -> list[tuple[int, int, float]]:
    """Bar, node and position wherever a node lies on a bar's axis, away from its ends."""
    if not (bars and nodes):
        return []
    points = np.array([node.position for node in nodes])
    starts, along = np.array([bar.line.start for bar in bars]), np.array([bar.line.axes[0] for bar in bars])
    half = np.array([bar.line.length for bar in bars]) / 2
    near = KDTree(points).query_ball_point(starts + along * half[:, None], np.maximum(half - TOUCHING, 0))
    bar = np.repeat(np.arange(len(bars)), [len(found) for found in near])
    node = np.fromiter(chain.from_iterable(near), dtype=int, count=len(bar))
    offsets = points[node] - starts[bar]
    position = (offsets * along[bar]).sum(axis=1)
    on_axis = np.linalg.norm(offsets - position[:, None] * along[bar], axis=1) < TOUCHING
    return list(zip(bar[on_axis].tolist(), node[on_axis].tolist(), position[on_axis].tolist(), strict=True))
