"""From joints to nodes with their supports, and to the links of each member."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from services.framing.arrangement import STATED_WALL, Arrangement, Seat
from services.framing.bodies import PARALLEL
from services.framing.contacts import ContactKind, Touch, spliced_members
from services.framing.joints import Joint
from services.framing.thrust import sliding_seats, stayed_posts
from services.model.arrays import Floats, as_vector
from services.model.frame import BALL, HINGE, RIGID, Node, Stiffness
from services.model.text import Text
from services.model.vectors import Vector

_INF = math.inf
_SLIDES_ACROSS: Stiffness = (_INF, 0.0, _INF, 0.0, 0.0, 0.0)
_SLIDES_ALONG: Stiffness = (0.0, _INF, _INF, _INF, 0.0, 0.0)
_PRESSES: Stiffness = (0.0, 0.0, _INF, 0.0, 0.0, 0.0)
_STAY = 1000.0  # N/mm, about the slip modulus of one nailed joint

_CAST = Text("These concrete members touch, and are joined rigidly; `joints` can say otherwise.")
_PINNED = Text("These members are pinned to those that they touch; `joints` can say otherwise.")
_SPLICED = Text("These pieces meet end to end away from any support, and are taken as one continuous member.")
_SPLICE_UNCHECKED = Text("Splices between supports, which must carry the bending moment.")
_ON_WALL = Text("These members are simply supported on walls, at the middle of each bearing.")
_ON_BASE = Text("These members are simply supported on a slab, a footing or the ground.")
_FIXED_FOOT = Text("These concrete columns are fixed at their lowest end; `supports` can say otherwise.")
_PINNED_FOOT = Text("These posts are pinned at their lowest end; `supports` can say otherwise.")
_HELD_BY_WALL = Text("These posts are held sideways where they meet a member that lies on a wall.")


class Attachment(NamedTuple):
    """A link, before its member is brought to length."""

    at: float
    footprint: float
    node: int
    stiffness: Stiffness


def heading_axes(heading: Floats) -> tuple[Vector, Vector, Vector] | None:
    """Support axes whose x runs level along a member."""
    x, y, _ = heading.tolist()
    return None if x > 1 - 1e-12 else ((x, y, 0.0), (-y, x, 0.0), (0.0, 0.0, 1.0))


def wall_support(*, slides: bool, bears: bool, holds_twist: bool) -> Stiffness:
    """Under a member that is no post, in its `heading_axes`."""
    return (0.0 if slides else _INF, _INF, _INF if bears else 0.0, _INF if holds_twist else 0.0, 0.0, 0.0)


class NodeBuilder:
    """Makes a node of each joint, numbered from `first_node`, and each member's attachments to those nodes."""

    def __init__(self, arrangement: Arrangement, joints: Sequence[Joint], *, first_node: int) -> None:
        self._arrangement = arrangement
        self._bodies, self._roles = arrangement.bodies, arrangement.roles
        self._plumb = self._bodies.plumb.tolist()
        self._carriers = {contact.carrier.member for contact in arrangement.contacts}
        self._bearings = arrangement.bearings_by_member()
        self._twist_held: set[int] = set()
        self._stacked: set[tuple[int, int]] = set()
        self._assumed: dict[Text, list[int]] = defaultdict(list)
        self.attachments: dict[int, list[Attachment]] = defaultdict(list)
        self.nodes: list[Node] = []
        stayed = stayed_posts(arrangement, joints)
        sliding = sliding_seats(arrangement, joints, stayed)
        # Seats go first, so that it is a wall that keeps a joist from turning over.
        for number in sorted(range(len(joints)), key=lambda number: not joints[number].seats):
            self._add(joints[number], first_node + len(self.nodes), stayed.get(number), slides=number in sliding)
        for text, members in self._assumed.items():
            arrangement.assume(text, members)

    def _add(self, joint: Joint, node: int, stayed_by: set[int] | None, *, slides: bool) -> None:
        anchor, touches = joint.anchor, joint.touches()
        point = self._bodies.point(anchor.member, anchor.at)
        rigid = self._rigid_members(joint, touches) or {anchor.member}
        spliced = spliced_members(joint.contacts)
        for member, touch in touches.items():
            at, footprint = touch.at, touch.footprint
            if member != anchor.member and (self._plumb[member] or member in spliced):
                at = float(self._bodies.position(member, point))
                footprint += abs(at - touch.at)
            stiffness = RIGID if member in rigid else self._pin(joint, member)
            self.attachments[member].append(Attachment(at, footprint, node, stiffness))
        position, seat = as_vector(point), joint.seat
        if seat and seat.carrier:
            # A post takes its hold from the beam. One from the ground would steady the whole frame at that floor.
            is_post = self._plumb[seat.touch.member]
            if seat.carrier.member not in touches:
                stiffness = BALL if is_post else _PRESSES
                self.attachments[seat.carrier.member].append(Attachment(seat.carrier.at, 0.0, node, stiffness))
            seat = None if is_post else seat
        if seat:
            turns_with_node = seat.touch.member in rigid
            self.nodes.append(self._supported_node(position, seat, slides=slides, turns_with_node=turns_with_node))
        elif stayed_by:
            self.nodes.append(self._stayed_node(position, self._bodies.heading[sorted(stayed_by)]))
        else:
            self.nodes.append(Node(position=position))

    def _stayed_node(self, position: Vector, headings: Floats) -> Node:
        across = _STAY if abs(headings @ headings[0]).min() < PARALLEL else 0.0
        support = (_STAY, across, 0.0, 0.0, 0.0, 0.0)
        return Node(position=position, support=support, support_axes=heading_axes(headings[0]), inferred=True)

    def _rigid_members(self, joint: Joint, touches: dict[int, Touch]) -> set[int]:
        """Those that are continuous with each other here: cast concrete, or the two pieces of a splice."""
        cast = {member for member in touches if self._roles[member].is_cast}
        if len(cast) > 1:
            self._assumed[_CAST] += cast
            return cast
        for contact in (contact for contact in joint.contacts if contact.kind is ContactKind.SPLICE):
            pair = {side.member for side in contact.sides}
            posts_meet_at_floor = self._plumb[contact.carrier.member] and len(touches) > 2
            if not (joint.seats or posts_meet_at_floor or self._is_propped(contact.sides)):
                self._assumed[_SPLICED] += pair
                self._arrangement.notes.not_verified(_SPLICE_UNCHECKED, self._arrangement.ids(pair))
                return pair
        return set()

    def _is_propped(self, sides: tuple[Touch, Touch]) -> bool:
        near = self._arrangement.are_near
        return any(near(contact.carried, side) for side in sides for contact in self._bearings.get(side.member, ()))

    def _pin(self, joint: Joint, member: int) -> Stiffness:
        if joint.slides:
            return _SLIDES_ACROSS
        self._assumed[_PINNED].append(member)
        rests = [contact for contact in joint.contacts if contact.carried.member == member]
        if rests and all(contact.kind is ContactKind.STACK for contact in rests):
            pair = (rests[0].carrier.member, member)
            if pair in self._stacked:  # tied once along the grain, so that the two do not act as one section
                return _SLIDES_ALONG
            self._stacked.add(pair)
        return HINGE if self._claims_twist_hold(member) else BALL

    def _claims_twist_hold(self, member: int) -> bool:
        """A member that carries no other is held against twisting once, and so is not wrung between its supports."""
        is_first = member not in self._twist_held
        self._twist_held.add(member)
        return is_first or member in self._carriers

    def _supported_node(self, position: Vector, seat: Seat, *, slides: bool, turns_with_node: bool) -> Node:
        member, panels = seat.touch.member, self._arrangement.panels
        bears = seat.bears and seat.carrier is None
        holds_twist = turns_with_node and seat.bears and self._claims_twist_hold(member)
        on_wall = panels.is_wall[seat.panel] if seat.is_on_panel else seat.panel == STATED_WALL
        if not self._plumb[member]:
            self._assumed[_ON_WALL if on_wall else _ON_BASE].append(member)
            support = wall_support(slides=slides, bears=bears, holds_twist=holds_twist)
            axes = heading_axes(self._bodies.heading[member])
            return Node(position=position, support=support, support_axes=axes, inferred=True)
        is_fixed = self._roles[member].is_cast and not on_wall and bears
        self._assumed[_FIXED_FOOT if is_fixed else _PINNED_FOOT if seat.bears else _HELD_BY_WALL].append(member)
        support = RIGID if is_fixed else (_INF, _INF, _INF if bears else 0.0, 0.0, 0.0, _INF if holds_twist else 0.0)
        return Node(position=position, support=support, inferred=True)
