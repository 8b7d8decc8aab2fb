"""Links from bars to nodes, as the file's relations state them: position, releases and springs."""

import math
from collections import defaultdict
from typing import NamedTuple

from ifc_adapters.analysis_view.lines import TOUCHING, WORLD, Axes, axes_of, to_local, to_world
from ifc_adapters.analysis_view.members import Bar, CurveMembers
from ifc_adapters.analysis_view.nodes import Nodes, fault_of
from ifc_adapters.analysis_view.restraints import in_outer_axes
from ifc_adapters.analysis_view.view import View
from ifc_adapters.entities import MALFORMED, Entity, IfcFile, Unreadable, is_entity, optional, reason_of, rows
from ifc_adapters.placements import axis_matrix
from services.model.frame import RIGID, Link, Stiffness
from services.model.text import Text
from services.model.vectors import Vector, dot

_SAME_DIRECTION = 0.9999
_SLOPPY = 10.0  # mm by which a node may miss its member before that is worth a warning


class Relation(NamedTuple):
    entity: Entity
    member: int  # STEP ids
    connection: int
    condition: Entity


def member_relations(file: IfcFile) -> list[Relation]:
    names = ("RelatingStructuralMember", "RelatedStructuralConnection", "AppliedCondition")
    return [
        Relation(entity, member.id(), connection.id(), condition)
        for entity, member, connection, condition in rows(file, "IfcRelConnectsStructuralMember", *names)
        if is_entity(member) and is_entity(connection)
    ]


def link_as_stated(view: View, members: CurveMembers, nodes: Nodes, relations: list[Relation]) -> None:
    for relation in relations:
        track, node = members.tracks.get(relation.member), nodes.of_connection.get(relation.connection)
        if track is None or node is None or not track.bars:
            continue
        point, bar = nodes.all[node].position, members.bars[track.bars[0]]
        if len(track.bars) > 1:
            bar = min((members.bars[index] for index in track.bars), key=lambda bar: bar.line.nearest(point)[1])
        if any(link.node == node for link in bar.links) and (relation.condition is None or not track.is_own):
            continue
        try:
            stiffness = RIGID if relation.condition is None else _release(view, bar, relation)
            link = Link(node=node, position=_position(view, bar, relation.entity, point), stiffness=stiffness)
        except MALFORMED as error:
            block_joint(view, reason_of(error), [bar.global_id])
            continue
        bar.links = [*(other for other in bar.links if other.node != node), link]


def block_around_faults(view: View, members: CurveMembers, nodes: Nodes, relations: list[Relation]) -> None:
    """A structure that lost a member, a node or a support is not the one that the file describes."""
    if not (members.lost or nodes.faults):
        return
    at_connection: dict[int, list[str]] = defaultdict(list)
    at_node, nodes_of_member = defaultdict(list), defaultdict(list)
    for bar in members.bars:
        for link in bar.links:
            at_node[link.node].append(bar.global_id)
    for relation in relations:
        nodes_of_member[relation.member].append(nodes.of_connection.get(relation.connection, -1))
        if track := members.tracks.get(relation.member):
            at_connection[relation.connection] += [members.bars[index].global_id for index in track.bars]
    for connection, fault in nodes.faults.items():
        block_joint(view, fault, at_connection[connection] + at_node[nodes.of_connection.get(connection, -1)])
    for entity in members.lost:
        neighbours = [name for node in nodes_of_member[entity.id()] for name in at_node[node]]
        if neighbours or not nodes_of_member[entity.id()]:
            text = Text(
                "A curve member could not be read, and its structure is analysed without it: see what is skipped."
            )
            view.notes.block_structure(text, [*neighbours, view.catalogue.global_id(entity)])


def block_joint(view: View, reason: Text, global_ids: list[str]) -> None:
    view.notes.block_structure(Text("A joint or support cannot be used. {reason}", reason=reason), global_ids)


def _position(view: View, bar: Bar, relation: Entity, node: Vector) -> float:
    """Exporters disagree on the sign of an eccentricity, so it is left to follow from the coordinates."""
    length = bar.line.length
    if math.dist(node, bar.line.start) < TOUCHING:
        return 0.0
    if math.dist(node, bar.line.end) < TOUCHING:
        return length
    position, offset = bar.line.nearest(node)
    constraint = optional(relation, "ConnectionConstraint")
    if constraint is None and offset > _SLOPPY:
        text = Text("A node lies off its member although no eccentricity is stated: a rigid arm joins them.")
        view.notes.warn(text, [bar.global_id])
    reach = max(offset, TOUCHING)
    if constraint is not None and 0 < position < length and (stated := _stated_point(view, bar, constraint)):
        along, miss = bar.line.nearest(stated)
        if miss < TOUCHING and math.dist(stated, node) < 3 * reach:
            position, reach = along, TOUCHING
    if min(position, length - position) > reach:
        return position
    return 0.0 if position < length / 2 else length


def _stated_point(view: View, bar: Bar, constraint: Entity) -> Vector | None:
    point = optional(constraint, "PointOnRelatingElement")
    if point is None or point.is_a() not in ("IfcVertexPoint", "IfcCartesianPoint"):
        return None
    return view.topology.located(point, view.topology.place(bar.entity, bar.model))


def _release(view: View, bar: Bar, relation: Relation) -> Stiffness:
    restraint = view.restraints.of(relation.condition, unset=math.inf)
    if restraint.has_gaps:
        view.notes.warn(
            Text("Directions that a member's end condition leaves unset are taken as rigid."), [bar.global_id]
        )
    if fault := fault_of(restraint):
        block_joint(view, fault, [bar.global_id])
    system = optional(relation.entity, "ConditionCoordinateSystem")
    axes = WORLD if system is None else _in_member_axes(view, bar, axes_of(axis_matrix(system, 1.0)))
    if bar.shape.turn:
        cos, sin = math.cos(bar.shape.turn), math.sin(bar.shape.turn)
        of_section = ((1.0, 0.0, 0.0), (0.0, cos, sin), (0.0, -sin, cos))
        axes = (to_local(of_section, axes[0]), to_local(of_section, axes[1]), to_local(of_section, axes[2]))
    stiffness = restraint.stiffness if axes is WORLD else in_outer_axes(restraint.stiffness, axes)
    if stiffness is None:
        raise Unreadable(Text("Its release is skew to the axes of the member's section: state it in those axes."))
    return stiffness


def _in_member_axes(view: View, bar: Bar, system: Axes) -> Axes:
    """The system is relative to the member, but IFC2CA repeats the member's own axes in global directions."""
    if system is WORLD or dot(to_world(bar.model.axes, system[0]), bar.line.axes[0]) < _SAME_DIRECTION:
        return system
    x, y, z = (to_local(bar.line.axes, to_world(bar.model.axes, axis)) for axis in system)
    if (
        system[0][0] > _SAME_DIRECTION and z[2] < _SAME_DIRECTION
    ):  # along X either reading fits, so the standard's holds
        return system
    text = Text("The axes of a release run along its member when read as global directions, so they are read that way.")
    view.notes.assume(text, [bar.global_id])
    return x, y, z
