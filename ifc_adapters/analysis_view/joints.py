"""Links from members to nodes, as the file's relations state them: position, releases and springs."""

import math
from collections import defaultdict
from typing import NamedTuple

from ifc_adapters.analysis_view.lines import TOUCHING, WORLD, Axes, axes_of, rolled, to_local, to_world
from ifc_adapters.analysis_view.members import CurveMember, CurveMembers
from ifc_adapters.analysis_view.nodes import Nodes
from ifc_adapters.analysis_view.restraints import in_outer_axes
from ifc_adapters.analysis_view.view import View
from ifc_adapters.entities import MALFORMED, Entity, IfcFile, Unreadable, is_entity, optional, reason_of, rows
from ifc_adapters.placements import axis_matrix
from services.model.frame import RIGID, Link, Stiffness
from services.model.text import Text
from services.model.vectors import Vector, dot

_SAME_DIRECTION = 0.9999
_FARTHEST_STATED_POINT = 3  # times the node's offset; a point further off is measured in some other way
_SLOPPY = 10.0  # mm by which a node may miss its member before that is worth a warning


class MemberRelation(NamedTuple):
    entity: Entity
    member_id: int  # STEP ids
    connection_id: int
    condition: Entity


def member_relations(file: IfcFile) -> list[MemberRelation]:
    names = ("RelatingStructuralMember", "RelatedStructuralConnection", "AppliedCondition")
    return [
        MemberRelation(entity, member.id(), connection.id(), condition)
        for entity, member, connection, condition in rows(file, "IfcRelConnectsStructuralMember", *names)
        if is_entity(member) and is_entity(connection)
    ]


def link_as_stated(view: View, curve_members: CurveMembers, nodes: Nodes, relations: list[MemberRelation]) -> None:
    """A skipped twin adds its connections to the member that stands for it, but changes none of that member's."""
    twins = curve_members.twins
    for relation in sorted(relations, key=lambda relation: relation.member_id in twins):
        track, node = curve_members.tracks.get(relation.member_id), nodes.of_connection.get(relation.connection_id)
        if track is None or node is None or not track.members:
            continue
        point = nodes.all[node].position
        member = curve_members.analysed[track.nearest_to(point, curve_members.analysed)]
        is_linked = any(link.node == node for link in member.links)
        if is_linked and (relation.condition is None or relation.member_id in twins):
            continue
        try:
            stiffness = RIGID if relation.condition is None else _end_stiffness(view, member, relation)
            link = Link(node=node, position=_link_position(view, member, relation.entity, point), stiffness=stiffness)
        except MALFORMED as error:
            block_joint(view, reason_of(error), [member.global_id])
            continue
        member.links = [*(other for other in member.links if other.node != node), link]


def block_around_faults(view: View, curve_members: CurveMembers, nodes: Nodes, relations: list[MemberRelation]) -> None:
    """A structure that lost a member, a node or a support is not the one that the file describes."""
    if not (curve_members.lost or nodes.faults):
        return
    at_connection: dict[int, list[str]] = defaultdict(list)
    at_node, nodes_of_member = defaultdict(list), defaultdict(list)
    for member in curve_members.analysed:
        for link in member.links:
            at_node[link.node].append(member.global_id)
    for relation in relations:
        nodes_of_member[relation.member_id].append(nodes.of_connection.get(relation.connection_id, -1))
        if track := curve_members.tracks.get(relation.member_id):
            at_connection[relation.connection_id] += curve_members.global_ids(track.members)
    for connection, fault in nodes.faults.items():
        block_joint(view, fault, at_connection[connection] + at_node[nodes.of_connection.get(connection, -1)])
    for entity in curve_members.lost:
        neighbours = [global_id for node in nodes_of_member[entity.id()] for global_id in at_node[node]]
        if neighbours or not nodes_of_member[entity.id()]:
            text = Text(
                "A curve member could not be read, and its structure is analysed without it: see what is skipped."
            )
            view.notes.block_structure(text, [*neighbours, view.catalogue.global_id(entity)])


def block_joint(view: View, reason: Text, global_ids: list[str]) -> None:
    view.notes.block_structure(Text("A joint or support cannot be used. {reason}", reason=reason), global_ids)


def _link_position(view: View, member: CurveMember, relation: Entity, node: Vector) -> float:
    """Exporters disagree on the sign of an eccentricity, so it is left to follow from the coordinates."""
    length = member.line.length
    if math.dist(node, member.line.start) < TOUCHING:
        return 0.0
    if math.dist(node, member.line.end) < TOUCHING:
        return length
    position, offset = member.line.nearest(node)
    constraint = optional(relation, "ConnectionConstraint")
    if constraint is None and offset > _SLOPPY:
        text = Text("A node lies off its member although no eccentricity is stated: a rigid arm joins them.")
        view.notes.warn(text, [member.global_id])
    reach = max(offset, TOUCHING)
    if constraint is not None and 0 < position < length and (stated := _stated_point(view, member, constraint)):
        along, miss = member.line.nearest(stated)
        if miss < TOUCHING and math.dist(stated, node) < _FARTHEST_STATED_POINT * reach:
            position, reach = along, TOUCHING
    if min(position, length - position) > reach:
        return position
    return 0.0 if position < length / 2 else length


def _stated_point(view: View, member: CurveMember, constraint: Entity) -> Vector | None:
    point = optional(constraint, "PointOnRelatingElement")
    if point is None or point.is_a() not in ("IfcVertexPoint", "IfcCartesianPoint"):
        return None
    return view.topology.located(point, view.topology.system(member.entity, member.model))


def _end_stiffness(view: View, member: CurveMember, relation: MemberRelation) -> Stiffness:
    restraint = view.restraints.of(relation.condition, unset=math.inf)
    if restraint.has_gaps:
        view.notes.warn(
            Text("Directions that a member's end condition leaves unset are taken as rigid."), [member.global_id]
        )
    if restraint.fault:
        block_joint(view, restraint.fault, [member.global_id])
    system = optional(relation.entity, "ConditionCoordinateSystem")
    axes = WORLD if system is None else _in_member_axes(view, member, axes_of(axis_matrix(system, 1.0)))
    if member.profile.turn:
        of_section = rolled(WORLD, member.profile.turn)
        axes = (to_local(of_section, axes[0]), to_local(of_section, axes[1]), to_local(of_section, axes[2]))
    stiffness = restraint.stiffness if axes is WORLD else in_outer_axes(restraint.stiffness, axes)
    if stiffness is None:
        raise Unreadable(Text("Its release is skew to the axes of the member's section: state it in those axes."))
    return stiffness


def _in_member_axes(view: View, member: CurveMember, system: Axes) -> Axes:
    """The system is relative to the member, but IFC2CA repeats the member's own axes in global directions."""
    if system is WORLD or dot(to_world(member.model.axes, system[0]), member.line.axes[0]) < _SAME_DIRECTION:
        return system
    x, y, z = (to_local(member.line.axes, to_world(member.model.axes, axis)) for axis in system)
    # Along X either reading fits, so the standard's holds.
    if system[0][0] > _SAME_DIRECTION and z[2] < _SAME_DIRECTION:
        return system
    text = Text("The axes of a release run along its member when read as global directions, so they are read that way.")
    view.notes.assume(text, [member.global_id])
    return x, y, z
