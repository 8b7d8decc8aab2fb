"""From joints to nodes with their supports, and to the links of each member."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from services.framing.arrangement import GROUND, Arrangement, Seat
from services.framing.bodies import PARALLEL
from services.framing.contacts import Kind, Touch
from services.framing.joints import Joint
from services.framing.thrust import sliding_seats, stayed_posts
from services.model.arrays import Floats
from services.model.frame import BALL, HINGE, RIGID, Node, Stiffness
from services.model.text import Text
from services.model.vectors import Vector

_INF = math.inf
_SLIDES_ACROSS: Stiffness = (_INF, 0.0, _INF, 0.0, 0.0, 0.0)
_SLIDES_ALONG: Stiffness = (0.0, _INF, _INF, _INF, 0.0, 0.0)
_PRESSES: Stiffness = (0.0, 0.0, _INF, 0.0, 0.0, 0.0)
_STAY = 1000.0  # N/mm, about the slip modulus of one nailed joint


class Tie(NamedTuple):
    """A link, before its member is brought to length."""

    at: float
    footprint: float
    node: int
    stiffness: Stiffness


def heading_axes(heading: Floats) -> tuple[Vector, Vector, Vector] | None:
    """Support axes whose x runs level along a member."""
    x, y, _ = heading.tolist()
    return None if x > 1 - 1e-12 else ((x, y, 0.0), (-y, x, 0.0), (0.0, 0.0, 1.0))


class Nodes:
    """Node numbers go on from `first`."""

    def __init__(self, arrangement: Arrangement, joints: Sequence[Joint], first: int) -> None:
        self._arrangement = arrangement
        self._bodies, self._roles = arrangement.bodies, arrangement.roles
        self._plumb = self._bodies.plumb.tolist()
        self._carriers = {contact.carrier.member for contact in arrangement.contacts}
        self._bearings = arrangement.bearings_by_member()
        self._twist_held: set[int] = set()
        self._stacked: set[tuple[int, int]] = set()
        self._assumed: dict[Text, list[int]] = defaultdict(list)
        self.ties: dict[int, list[Tie]] = defaultdict(list)
        self.nodes: list[Node] = []
        stayed = stayed_posts(arrangement, joints)
        sliding = sliding_seats(arrangement, joints, stayed)
        # Seats go first, so that it is a wall that keeps a joist from turning over.
        for number in sorted(range(len(joints)), key=lambda number: not joints[number].seats):
            self._add(joints[number], first + len(self.nodes), number in sliding, stayed.get(number))
        for text, members in self._assumed.items():
            arrangement.assume(text, members)

    def _add(self, joint: Joint, node: int, slides: bool, stayed_by: set[int] | None) -> None:
        anchor, touches = joint.anchor, joint.touches()
        point = self._bodies.point(anchor.member, anchor.at)
        rigid = self._rigid_members(joint, touches) or {anchor.member}
        spliced = {side.member for each in joint.contacts if each.kind is Kind.SPLICE for side in each.sides}
        for member, touch in touches.items():
            at, footprint = touch.at, touch.footprint
            if member != anchor.member and (self._plumb[member] or member in spliced):
                at = float(self._bodies.position(member, point))
                footprint += abs(at - touch.at)
            stiffness = RIGID if member in rigid else self._pin(joint, member)
            self.ties[member].append(Tie(at, footprint, node, stiffness))
        position = (float(point[0]), float(point[1]), float(point[2]))
        if seat := joint.seat:
            if seat.carrier and seat.carrier.member not in touches:
                self.ties[seat.carrier.member].append(Tie(seat.carrier.at, 0.0, node, _PRESSES))
            self.nodes.append(self._supported(position, seat, slides, seat.touch.member in rigid))
        elif stayed_by:
            self.nodes.append(self._stayed(position, self._bodies.heading[sorted(stayed_by)]))
        else:
            self.nodes.append(Node(position=position))

    def _stayed(self, position: Vector, headings: Floats) -> Node:
        across = _STAY if abs(headings @ headings[0]).min() < PARALLEL else 0.0
        support = (_STAY, across, 0.0, 0.0, 0.0, 0.0)
        return Node(position=position, support=support, support_axes=heading_axes(headings[0]), inferred=True)

    def _rigid_members(self, joint: Joint, touches: dict[int, Touch]) -> set[int]:
        cast = {member for member in touches if self._roles[member].is_cast}
        if len(cast) > 1:
            self._assumed[_CAST] += cast
            return cast
        for contact in joint.contacts:
            pair = {side.member for side in contact.sides}
            is_stack_at_floor = self._plumb[contact.carrier.member] and len(touches) > 2
            if contact.kind is Kind.SPLICE and not (
                joint.seats or is_stack_at_floor or self._is_propped(contact.sides)
            ):
                self._assumed[_SPLICED] += pair
                self._arrangement.notes.not_verified(
                    _SPLICE_UNCHECKED, (self._roles[m].global_id for m in sorted(pair))
                )
                return pair
        return set()

    def _is_propped(self, sides: tuple[Touch, Touch]) -> bool:
        near = self._arrangement.are_near
        return any(near(each.carried, side) for side in sides for each in self._bearings.get(side.member, ()))

    def _pin(self, joint: Joint, member: int) -> Stiffness:
        if joint.slides:
            return _SLIDES_ACROSS
        self._assumed[_PINNED].append(member)
        own = [each for each in joint.contacts if each.carried.member == member]
        if own and all(each.kind is Kind.STACK for each in own):
            pair = (own[0].carrier.member, member)
            if pair in self._stacked:  # tied once along the grain, so that the two do not act as one section
                return _SLIDES_ALONG
            self._stacked.add(pair)
        return HINGE if self._holds_twist(member) else BALL

    def _holds_twist(self, member: int) -> bool:
        """A member that carries no other is held against twisting once, and so is not wrung between its supports."""
        is_first = member not in self._twist_held
        self._twist_held.add(member)
        return is_first or member in self._carriers

    def _supported(self, position: Vector, seat: Seat, slides: bool, turns_with_node: bool) -> Node:
        member, panels = seat.touch.member, self._arrangement.panels
        vertical = _INF if seat.bears and seat.carrier is None else 0.0
        twist = _INF if turns_with_node and seat.bears and self._holds_twist(member) else 0.0
        on_wall = seat.panel != GROUND and (seat.panel < 0 or panels.is_wall[seat.panel])
        if not self._plumb[member]:
            self._assumed[_ON_WALL if on_wall else _ON_BASE].append(member)
            support = (0.0 if slides else _INF, _INF, vertical, twist, 0.0, 0.0)
            axes = heading_axes(self._bodies.heading[member])
            return Node(position=position, support=support, support_axes=axes, inferred=True)
        is_fixed = self._roles[member].is_cast and not on_wall and vertical > 0
        self._assumed[_FIXED_FOOT if is_fixed else _PINNED_FOOT if seat.bears else _HELD_BY_WALL].append(member)
        support = RIGID if is_fixed else (_INF, _INF, vertical, 0.0, 0.0, twist)
        return Node(position=position, support=support, inferred=True)


_CAST = Text("These concrete members touch, and are joined rigidly; `joints` can say otherwise.")
_PINNED = Text("These members are pinned to those that they touch; `joints` can say otherwise.")
_SPLICED = Text("These pieces meet end to end away from any support, and are taken as one continuous member.")
_SPLICE_UNCHECKED = Text("Splices between supports, which must carry the bending moment.")
_ON_WALL = Text("These members are simply supported on walls, at the middle of each bearing.")
_ON_BASE = Text("These members are simply supported on a slab, a footing or the ground.")
_FIXED_FOOT = Text("These concrete columns are fixed at their lowest end; `supports` can say otherwise.")
_PINNED_FOOT = Text("These posts are pinned at their lowest end; `supports` can say otherwise.")
_HELD_BY_WALL = Text("These posts are held sideways where they meet a member that lies on a wall.")
