"""Links that the file does not state, but that follow from members and nodes touching."""

import math
from itertools import chain

import numpy as np
from scipy.spatial import KDTree

from ifc_adapters.analysis_view.lines import TOUCHING, to_local
from ifc_adapters.analysis_view.members import Bar
from ifc_adapters.analysis_view.nodes import Nodes, Spot, coincident
from ifc_adapters.analysis_view.restraints import six
from services.model.frame import BALL, FREE, Link, Node, Stiffness
from services.model.graphs import connected_parts
from services.model.notes import Notes
from services.model.text import Text
from services.model.vectors import minus

_PLAY = 5.0  # mm between two members that still touch
_ABOVE = math.cos(math.radians(60))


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
    for bar_index, place, position in points_near(bars, [nodes.all[index] for index in used]):
        bar, node = bars[bar_index], used[place]
        if not 0 < position < bar.line.length:
            continue
        taken = any(link.node == node or abs(link.position - position) < TOUCHING for link in bar.links)
        if not taken and not bar.tension_only and nodes.models[node] == bar.model.number:
            bar.links.append(Link(node=node, position=position, inferred=True))
            text = Text("A node that lies on a member's axis is joined to it, although the file does not connect them.")
            notes.assume(text, [bar.global_id])


def rest_what_is_adrift(bars: list[Bar], nodes: Nodes, notes: Notes) -> None:
    """Members without any way to the ground rest on those that they touch from above.

    IFC has no link element, so an exporter drops the one that joins a purlin to the beam under it.
    """
    ends = [(index, len(bars) + link.node) for index, bar in enumerate(bars) for link in bar.links]
    part = connected_parts(len(bars) + len(nodes.all), np.array(ends, dtype=int)).tolist()
    held = {part[len(bars) + index] for index, node in enumerate(nodes.all) if node.support != FREE}
    adrift = {node - len(bars): bars[index] for index, node in ends if part[node] not in held}
    if not adrift:
        return
    numbers = list(adrift)
    reach = max(bar.shape.section.h for bar in bars) + _PLAY
    for index, place, position in points_near(bars, [nodes.all[node] for node in numbers], reach):
        node, lower = numbers[place], bars[index]
        upper = adrift.get(node)
        if upper and part[index] != part[len(bars) + node] and _bears(lower, position, upper, nodes.all[node]):
            lower.links.append(Link(node=node, position=position, stiffness=_fork(lower, upper), inferred=True))
            del adrift[node]
            text = Text("Members that the file leaves without support are pinned to those on which they lie.")
            notes.assume(text, [upper.global_id])


def _bears(lower: Bar, position: float, upper: Bar, node: Node) -> bool:
    arm = minus(node.position, lower.line.at(position))
    distance = math.hypot(*arm)
    touch = distance <= (lower.shape.section.h + upper.shape.section.h) / 2 + _PLAY
    return touch and arm[2] > _ABOVE * distance and lower.model is upper.model and not lower.tension_only


def _fork(lower: Bar, upper: Bar) -> Stiffness:
    """A pin, in the axes of the lower member, that keeps the upper one from rolling over."""
    along = [abs(share) for share in to_local(lower.section_axes, upper.line.axes[0])]
    return six([*BALL[:3], *(math.inf if axis == along.index(max(along)) else 0.0 for axis in range(3))])


def points_near(bars: list[Bar], nodes: list[Node], reach: float = TOUCHING) -> list[tuple[int, int, float]]:
    """Bar, node and position wherever a node is within reach of a bar's axis, the nearest first."""
    if not (bars and nodes):
        return []
    points = np.array([node.position for node in nodes])
    starts, along = np.array([bar.line.start for bar in bars]), np.array([bar.line.axes[0] for bar in bars])
    length = np.array([bar.line.length for bar in bars])
    near = KDTree(points).query_ball_point(starts + along * length[:, None] / 2, length / 2 + reach)
    bar = np.repeat(np.arange(len(bars)), [len(found) for found in near])
    node = np.fromiter(chain.from_iterable(near), dtype=int, count=len(bar))
    offsets = points[node] - starts[bar]
    position = (offsets * along[bar]).sum(axis=1)
    position = np.where(position < TOUCHING, 0.0, np.where(position > length[bar] - TOUCHING, length[bar], position))
    distance = np.linalg.norm(offsets - position[:, None] * along[bar], axis=1)
    found = np.argsort(distance, kind="stable")[: np.count_nonzero(distance < reach)]
    return list(zip(bar[found].tolist(), node[found].tolist(), position[found].tolist(), strict=True))
