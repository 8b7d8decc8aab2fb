"""Curve connections. One with a condition supports the members along it, at closely spaced points."""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ifc_adapters.analysis_view.joints import Relation, block_joint
from ifc_adapters.analysis_view.lines import TOUCHING, Line, line_between, to_world
from ifc_adapters.analysis_view.members import Bar, CurveMembers, Track
from ifc_adapters.analysis_view.nodes import Nodes, fault_of, supported
from ifc_adapters.analysis_view.restraints import six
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


def read_curve_connections(view: View, members: CurveMembers, relations: list[Relation]) -> dict[int, CurveConnection]:
    entities = instances(view.file, "IfcStructuralCurveConnection")
    related = defaultdict(list)
    for relation in relations if entities else ():
        related[relation.connection].append(relation.member)
    found = {}
    for entity in entities:
        own = tuple(related[entity.id()])
        bars = tuple(
            dict.fromkeys(bar for member in own if member in members.tracks for bar in members.tracks[member].bars)
        )
        try:
            found[entity.id()] = CurveConnection(Track(_line(view, entity), bars), own, _stiffness(view, entity))
        except MALFORMED as error:
            if bars:
                block_joint(view, reason_of(error), [members.bars[index].global_id for index in bars])
    return found


def support_along(view: View, connection: CurveConnection, bars: list[Bar], nodes: Nodes) -> None:
    line = connection.track.line
    for index in connection.track.bars:
        bar = bars[index]
        low, high = sorted(bar.line.nearest(end)[0] for end in (line.start, line.end))
        stations = _stations(bar, low, high) if high - low > TOUCHING else []
        edges = [low, *((before + after) / 2 for before, after in pairwise(stations)), high]
        for position, (before, after) in zip(stations, pairwise(edges), strict=False):
            share = six([value * (after - before) for value in connection.stiffness])
            _hold(bar, position, supported(Node(position=bar.line.at(position)), share, line.axes), nodes)
        if stations:
            view.notes.assume(Text("A line support is modelled as a row of point supports."), [bar.global_id])
        else:
            block_joint(
                view, Text("A line support does not run along its member: use a point support."), [bar.global_id]
            )


def _line(view: View, entity: Entity) -> Line:
    model = view.models.of(entity)
    place = view.topology.place(entity, model)
    ends = view.topology.edge(entity, place)
    if ends is None:
        raise Unreadable(Text("It has no edge, so its position is unknown: export the model again."))
    stated = optional(entity, "Axis") or optional(entity, "AxisDirection")
    return line_between(*ends, model.axes, stated and to_world(place.axes, direction(stated, (0.0, 0.0, 1.0))))


def _stiffness(view: View, entity: Entity) -> Stiffness:
    if entity.AppliedCondition is None:
        return FREE
    restraint = view.restraints.of(entity.AppliedCondition, unset=0.0)
    if fault := fault_of(restraint):
        raise Unreadable(fault)
    return restraint.stiffness


def _stations(bar: Bar, low: float, high: float) -> list[float]:
    """Evenly spaced, and at each link, so that what stands on the member stands on a support."""
    gaps = min(max(math.ceil((high - low) / _SPACING), _FEWEST_GAPS), _MOST_GAPS)
    at_links = {link.position for link in bar.links if low - TOUCHING < link.position < high + TOUCHING}
    clearance = max((high - low) / gaps / 4, TOUCHING)
    even = np.linspace(low, high, gaps + 1).tolist()
    return sorted([*at_links, *(each for each in even if all(abs(each - link) > clearance for link in at_links))])


def _hold(bar: Bar, position: float, support: Node, nodes: Nodes) -> None:
    index = next((link.node for link in bar.links if link.position == position), None)
    if index is None:
        bar.links.append(Link(node=nodes.add(support, bar.model.number), position=position))
        return
    node = nodes.all[index]
    if node.support == FREE or node.support_axes == support.support_axes:
        total = six([own + added for own, added in zip(node.support, support.support, strict=True)])
        nodes.all[index] = replace(node, support=total, support_axes=support.support_axes)
