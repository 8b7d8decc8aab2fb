"""Applies the brief's supports and joints, which outrank those of the file and those inferred from it."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import get_args

from services.brief.framing import Freedom, JointRule, Springs, SupportRule
from services.brief.schema import Brief
from services.brief.selection import ElementIndex
from services.framing.bodies import Bodies
from services.framing.joints import SAME_PLACE
from services.framing.nodes import heading_axes
from services.framing.places import places_of, tolerance_of
from services.model.arrays import as_vector
from services.model.errors import InputError
from services.model.frame import BALL, FREE, HINGE, RIGID, Frame, Link, Node, Stiffness
from services.model.notes import Notes
from services.model.text import Text


def with_stated(frame: Frame, brief: Brief, notes: Notes) -> Frame:
    if not brief.joints and not any(rule.restrains for rule in brief.supports):
        return frame
    editor = _FrameEditor(frame, notes)
    for number, joint in enumerate(brief.joints):
        editor.join(joint, f"joints[{number}]")
    for number, support in enumerate(brief.supports):
        if support.restrains:
            editor.support(support, f"supports[{number}]")
    editor.warn_of_props()
    return editor.frame()


class _FrameEditor:
    def __init__(self, frame: Frame, notes: Notes) -> None:
        self._frame, self._notes = frame, notes
        self._catalogue, self._bodies = ElementIndex(frame.members), Bodies(frame.members)
        self._nodes = list(frame.nodes)
        self._links = [list(member.links) for member in frame.members]
        self._given_support: set[int] = set()  # members
        self._newly_held: set[int] = set()  # nodes
        self._members_at: dict[int, list[int]] = defaultdict(list)
        for index, member in enumerate(frame.members):
            for link in member.links:
                self._members_at[link.node].append(index)

    def frame(self) -> Frame:
        members = (
            member
            if list(member.links) == links
            else replace(member, links=tuple(sorted(links, key=attrgetter("position"))))
            for member, links in zip(self._frame.members, self._links, strict=True)
        )
        return replace(self._frame, nodes=tuple(self._nodes), members=tuple(members))

    def support(self, rule: SupportRule, where: str) -> None:
        selected = self._catalogue.matching(rule.select)
        places = places_of(rule, where, self._frame.members, selected)
        for index, positions in places.items():
            for node in self._support_nodes(rule, index, positions):
                if not self._nodes[node].support[2]:
                    self._newly_held.add(node)
                self._nodes[node] = self._supported_node(rule, index, node)
        self._given_support.update(places)
        self._note(Text("The brief sets the supports of these members."), places)

    def warn_of_props(self) -> None:
        """A support at the end of a joist is one in the span of the beam that carried it."""
        propped = [
            member.global_id
            for index, member in enumerate(self._frame.members)
            if index not in self._given_support
            for link in self._links[index]
            if link.node in self._newly_held and self._bears(link) and 0 < link.position < member.length
        ]
        if propped:
            text = Text("Supports that the brief gives to others also hold these members, and relieve them of load.")
            self._notes.warn(text, propped)

    def _support_nodes(self, rule: SupportRule, index: int, positions: list[float]) -> list[int]:
        member, links = self._frame.members[index], self._links[index]
        supported = [link for link in links if any(self._nodes[link.node].support)]
        if not rule.has_place:
            if bearing := [link.node for link in supported if rule.type == "none" or self._bears(link)]:
                return bearing
            if self._bodies.plumb[index]:
                positions = [0.0 if member.start[2] <= member.end[2] else member.length]
        nodes, tolerance = [], tolerance_of(rule, member)
        for at in positions:
            # A bare end is supported through the joint that is there, so that the whole joint rests on it.
            link = _nearest_link(supported, at, tolerance) or _nearest_link(_without_slip(links), at, SAME_PLACE)
            if link or rule.type != "none":
                nodes.append(link.node if link else self._new_node(index, at))
        return nodes

    def _bears(self, link: Link) -> bool:
        return self._nodes[link.node].support[2] > 0

    def _new_node(self, index: int, at: float) -> int:
        node = len(self._nodes)
        self._nodes.append(Node(position=as_vector(self._bodies.point(index, at))))
        self._links[index].append(Link(node=node, position=at))
        self._members_at[node].append(index)
        return node

    def _supported_node(self, rule: SupportRule, index: int, number: int) -> Node:
        node, bodies = self._nodes[number], self._bodies
        if rule.type == "none":
            return replace(node, support=FREE, support_axes=None, inferred=False)
        if rule.type == "fixed":
            self._pin_master(index, number)
            self._set_stiffness(index, number, RIGID)
        support, axes = list(RIGID if rule.type == "fixed" else BALL), None
        is_alone = len(self._members_at[number]) == 1  # then its twist is held too, as by a fork
        if rule.holds:
            support = [math.inf if freedom in rule.holds else 0.0 for freedom in get_args(Freedom)]
        elif bodies.plumb[index]:
            support[:2] = (0.0, 0.0) if rule.type == "roller" else support[:2]
            support[5] = math.inf if is_alone else support[5]
        elif rule.type == "roller" or not rule.springs.by_freedom():
            axes = heading_axes(bodies.heading[index])
            support[0] = 0.0 if rule.type == "roller" else support[0]
            support[3] = math.inf if is_alone else support[3]
        return replace(node, support=_with_springs(support, rule.springs), support_axes=axes, inferred=False)

    def _pin_master(self, index: int, node: int) -> None:
        """The node of a pinned joint turns with one piece, which must not be clamped together with another."""
        links = {other: link for other in self._members_at[node] for link in self._links[other] if link.node == node}
        masters = [other for other, link in links.items() if link.stiffness == RIGID]
        is_pinned = len(masters) == 1 and not links[index].stiffness[4]
        if is_pinned and links[masters[0]].inferred and not self._nodes[node].support[4]:
            self._set_stiffness(masters[0], node, HINGE)

    def join(self, rule: JointRule, where: str) -> None:
        selected = self._catalogue.matching(rule.select)
        partners = None if rule.to is None else set(self._catalogue.matching(rule.to))
        changed = []
        for index, positions in places_of(rule, where, self._frame.members, selected).items():
            links = [link for link in self._links[index] if self._others_at(index, link.node, partners)]
            if rule.has_place or partners is None:
                tolerance = tolerance_of(rule, self._frame.members[index])
                links = [link for at in positions if (link := _nearest_link(links, at, tolerance))]
            for link in dict.fromkeys(links):
                self._rejoin(rule, index, link.node, self._others_at(index, link.node, partners))
                changed.append(index)
        if selected and not changed:
            raise InputError(
                f"{where} in the brief finds no joint of the selected members; "
                "check its place and `to`, or raise framing.gap_mm if they stop short of each other."
            )
        self._note(Text("The brief sets the joints of these members."), changed)

    def _others_at(self, index: int, node: int, partners: set[int] | None) -> list[int]:
        return [other for other in self._members_at[node] if other != index and (partners is None or other in partners)]

    def _rejoin(self, rule: JointRule, index: int, node: int, others: list[int]) -> None:
        if rule.type == "none":
            self._links[index] = [link for link in self._links[index] if link.node != node]
            self._members_at[node] = [other for other in self._members_at[node] if other != index]
        else:
            self._set_stiffness(index, node, _with_springs(HINGE if rule.type == "pinned" else RIGID, rule.springs))
        # The node must turn with some member, or the stiffness just set would act against nothing.
        rest = self._others_at(index, node, None)
        has_master = any(link.stiffness == RIGID for other in rest for link in self._links[other] if link.node == node)
        if rule.type in ("rigid", "spring") and (rule.to is not None or not has_master):
            for other in others:
                self._set_stiffness(other, node, RIGID)
        elif not has_master and rest:
            self._set_stiffness(rest[0], node, RIGID)

    def _set_stiffness(self, index: int, node: int, stiffness: Stiffness) -> None:
        self._links[index] = [
            replace(link, stiffness=stiffness, slips=False, inferred=False) if link.node == node else link
            for link in self._links[index]
        ]

    def _note(self, text: Text, members: Iterable[int]) -> None:
        if ids := [self._frame.members[index].global_id for index in members]:
            self._notes.assume(text, ids)


def _without_slip(links: Sequence[Link]) -> list[Link]:
    return [link for link in links if all(map(math.isinf, link.stiffness[:3]))]


def _nearest_link(links: Sequence[Link], at: float, tolerance: float) -> Link | None:
    near = (link for link in links if abs(link.position - at) <= tolerance)
    return min(near, key=lambda link: abs(link.position - at), default=None)


def _with_springs(base: Sequence[float], springs: Springs) -> Stiffness:
    given = springs.by_freedom()
    x, y, z, rx, ry, rz = (given.get(freedom, value) for freedom, value in enumerate(base))
    return x, y, z, rx, ry, rz
