"""Curve connections. One with a condition supports the members along it, at closely spaced points."""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ifc_adapters.analysis_view.joints import MemberRelation, block_joint
from ifc_adapters.analysis_view.lines import TOUCHING, Line, line_between, to_world
from ifc_adapters.analysis_view.members import CurveMember, CurveMembers, Track
from ifc_adapters.analysis_view.nodes import UNSET_IS_FREE, Nodes, with_support
from ifc_adapters.analysis_view.restraints import as_stiffness
from ifc_adapters.analysis_view.topology import NO_EDGE
from ifc_adapters.analysis_view.view import View
from ifc_adapters.entities import MALFORMED, Entity, Unreadable, instances, optional, reason_of
from ifc_adapters.placements import direction
from services.model.frame import FREE, Link, Node, Stiffness
from services.model.text import Text

_SPACING = 250.0  # mm
_FEWEST_GAPS, _MOST_GAPS = 8, 100


class CurveConnection(NamedTuple):
    track: Track
    related: tuple[int, ...]  # STEP ids of its curve and surface members
    stiffness: Stiffness  # per length


def read_curve_connections(
    view: View, curve_members: CurveMembers, relations: list[MemberRelation]
) -> dict[int, CurveConnection]:
    entities = instances(view.file, "IfcStructuralCurveConnection")
    related = defaultdict(list)
    for relation in relations if entities else ():
        related[relation.connection_id].append(relation.member_id)
    connections = {}
    for entity in entities:
        member_ids = tuple(related[entity.id()])
        members = curve_members.standing_for(member_ids)
        try:
            track = Track(_line_of(view, entity), members)
            connections[entity.id()] = CurveConnection(track, member_ids, _stiffness_of(view, entity))
        except MALFORMED as error:
            if members:
                block_joint(view, reason_of(error), curve_members.global_ids(members))
    return connections


def support_along(view: View, connection: CurveConnection, members: list[CurveMember], nodes: Nodes) -> None:
    line = connection.track.line
    for index in connection.track.members:
        member = members[index]
        low, high = sorted(member.line.nearest(end)[0] for end in (line.start, line.end))
        if high - low <= TOUCHING:
            text = Text("A line support does not run along its member: use a point support.")
            block_joint(view, text, [member.global_id])
            continue
        stations = _stations(member, low, high)
        tributary_ends = [low, *((before + after) / 2 for before, after in pairwise(stations)), high]
        for position, (start, end) in zip(stations, pairwise(tributary_ends), strict=True):
            springs = as_stiffness(per_length * (end - start) for per_length in connection.stiffness)
            support = with_support(Node(position=member.line.at(position)), springs, line.axes)
            _add_support(member, position, support, nodes)
        view.notes.assume(Text("A line support is modelled as a row of point supports."), [member.global_id])


def _line_of(view: View, entity: Entity) -> Line:
    model = view.models.of(entity)
    system = view.topology.system(entity, model)
    ends = view.topology.edge(entity, system)
    if ends is None:
        raise Unreadable(NO_EDGE)
    stated = optional(entity, "Axis") or optional(entity, "AxisDirection")
    return line_between(*ends, model.axes, stated and to_world(system.axes, direction(stated, (0.0, 0.0, 1.0))))


def _stiffness_of(view: View, entity: Entity) -> Stiffness:
    if entity.AppliedCondition is None:
        return FREE
    restraint = view.restraints.of(entity.AppliedCondition, unset=0.0)
    if restraint.has_gaps:
        view.notes.warn(UNSET_IS_FREE, [view.catalogue.global_id(entity)])
    if restraint.fault:
        raise Unreadable(restraint.fault)
    return restraint.stiffness


def _stations(member: CurveMember, low: float, high: float) -> list[float]:
    """Evenly spaced, and at each link, so that what stands on the member stands on a support."""
    gaps = min(max(math.ceil((high - low) / _SPACING), _FEWEST_GAPS), _MOST_GAPS)
    at_links = {link.position for link in member.links if low - TOUCHING < link.position < high + TOUCHING}
    clearance = max((high - low) / gaps / 4, TOUCHING)
    even = np.linspace(low, high, gaps + 1).tolist()
    return sorted([*at_links, *(each for each in even if all(abs(each - link) > clearance for link in at_links))])


def _add_support(member: CurveMember, position: float, support: Node, nodes: Nodes) -> None:
    index = next((link.node for link in member.links if link.position == position), None)
    if index is None:
        member.links.append(Link(node=nodes.add(support, member.model.number), position=position))
        return
    node = nodes.all[index]
    if node.support == FREE or node.support_axes == support.support_axes:
        total = as_stiffness(held + added for held, added in zip(node.support, support.support, strict=True))
        nodes.all[index] = replace(node, support=total, support_axes=support.support_axes)
