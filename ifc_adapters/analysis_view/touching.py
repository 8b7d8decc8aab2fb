"""Links that the file does not state, but that follow from members and nodes touching."""

import math
from itertools import chain

import numpy as np
from scipy.spatial import KDTree

from ifc_adapters.analysis_view.lines import TOUCHING, to_local
from ifc_adapters.analysis_view.members import CurveMember
from ifc_adapters.analysis_view.nodes import Nodes, Spot, coincident
from ifc_adapters.analysis_view.restraints import as_stiffness
from services.model.frame import BALL, FREE, Link, Node, Stiffness
from services.model.graphs import connected_parts
from services.model.notes import Notes
from services.model.text import Text
from services.model.vectors import minus

_CLEARANCE = 5.0  # mm between two members that still touch
_ABOVE = math.cos(math.radians(60))  # of the arm from the lower member's axis to the upper one


def link_loose_ends(members: list[CurveMember], nodes: Nodes, notes: Notes) -> None:
    """An end that no relation connects joins the node, or the other loose ends, at its point."""
    loose = [
        (member, position, Spot(point, member.model.number))
        for member in members
        for position, point in ((0.0, member.line.start), (member.line.length, member.line.end))
        if all(link.position != position for link in member.links)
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
            notes.assume(text, [member.global_id for member, _, _ in ends])
        for member, position, _ in ends:
            if all(link.node != node for link in member.links):
                member.links.append(Link(node=node, position=position, inferred=len(group) > 1))


def link_nodes_on_the_way(members: list[CurveMember], nodes: Nodes, notes: Notes) -> None:
    """A support, or the end of another member, that lies on a member's axis holds it there, as in analysis programs."""
    linked = {link.node for member in members for link in member.links}
    used = [index for index, node in enumerate(nodes.all) if index in linked or node.support != FREE]
    for member_index, place, position in points_near(members, [nodes.all[index] for index in used]):
        member, node = members[member_index], used[place]
        if not 0 < position < member.line.length:
            continue
        taken = any(link.node == node or abs(link.position - position) < TOUCHING for link in member.links)
        if not taken and not member.tension_only and nodes.models[node] == member.model.number:
            member.links.append(Link(node=node, position=position, inferred=True))
            text = Text("A node that lies on a member's axis is joined to it, although the file does not connect them.")
            notes.assume(text, [member.global_id])


def rest_what_is_adrift(members: list[CurveMember], nodes: Nodes, notes: Notes) -> None:
    """Members without any way to the ground rest on those that they touch from above.

    IFC has no link element, so an exporter drops the one that joins a purlin to the beam under it.
    """
    ties = [(index, link.node) for index, member in enumerate(members) for link in member.links]
    pairs = np.array([(index, len(members) + node) for index, node in ties], dtype=int)
    parts = connected_parts(len(members) + len(nodes.all), pairs).tolist()
    part_of_member, part_of_node = parts[: len(members)], parts[len(members) :]
    held = {part for part, node in zip(part_of_node, nodes.all, strict=True) if node.support != FREE}
    adrift = {node: members[index] for index, node in ties if part_of_node[node] not in held}
    if not adrift:
        return
    candidates = list(adrift)
    reach = max(member.profile.section.h for member in members) + _CLEARANCE
    for index, place, position in points_near(members, [nodes.all[node] for node in candidates], reach):
        node, lower = candidates[place], members[index]
        upper = adrift.get(node)
        are_apart = part_of_member[index] != part_of_node[node]
        if upper and are_apart and _carries(lower, position, upper, nodes.all[node]):
            lower.links.append(Link(node=node, position=position, stiffness=_fork(lower, upper), inferred=True))
            del adrift[node]
            text = Text("Members that the file leaves without support are pinned to those on which they lie.")
            notes.assume(text, [upper.global_id])


def _carries(lower: CurveMember, position: float, upper: CurveMember, node: Node) -> bool:
    arm = minus(node.position, lower.line.at(position))
    distance = math.hypot(*arm)
    touch = distance <= (lower.profile.section.h + upper.profile.section.h) / 2 + _CLEARANCE
    return touch and arm[2] > _ABOVE * distance and lower.model is upper.model and not lower.tension_only


def _fork(lower: CurveMember, upper: CurveMember) -> Stiffness:
    """A pin, in the axes of the lower member, that keeps the upper one from rolling over."""
    along = [abs(share) for share in to_local(lower.section_axes, upper.line.axes[0])]
    roll_axis = along.index(max(along))
    return as_stiffness([*BALL[:3], *(math.inf if axis == roll_axis else 0.0 for axis in range(3))])


def points_near(members: list[CurveMember], nodes: list[Node], reach: float = TOUCHING) -> list[tuple[int, int, float]]:
    """Member, node and position wherever a node is within reach of a member's axis, the nearest first."""
    if not (members and nodes):
        return []
    points = np.array([node.position for node in nodes])
    starts = np.array([member.line.start for member in members])
    along = np.array([member.line.axes[0] for member in members])
    length = np.array([member.line.length for member in members])
    near = KDTree(points).query_ball_point(starts + along * length[:, None] / 2, length / 2 + reach)
    member = np.repeat(np.arange(len(members)), [len(within) for within in near])
    node = np.fromiter(chain.from_iterable(near), dtype=int, count=len(member))
    offsets = points[node] - starts[member]
    position = (offsets * along[member]).sum(axis=1)
    position = np.where(
        position < TOUCHING, 0.0, np.where(position > length[member] - TOUCHING, length[member], position)
    )
    distance = np.linalg.norm(offsets - position[:, None] * along[member], axis=1)
    nearest = np.argsort(distance, kind="stable")[: np.count_nonzero(distance < reach)]
    return list(zip(member[nearest].tolist(), node[nearest].tolist(), position[nearest].tolist(), strict=True))
