"""Finds the places of the brief's joints, and puts their springs into the frame."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from services.brief.connections import ConnectionRule
from services.brief.members import MemberSettings
from services.brief.schema import Brief
from services.brief.selection import ElementIndex
from services.model.errors import InputError
from services.model.frame import Frame
from services.model.grouping import grouped_by
from services.model.notes import Notes
from services.model.text import Text
from services.verification.joints.describing import Describer, JointPlace
from services.verification.joints.fastener_group import edge_distance
from services.verification.joints.joint import Joint
from services.verification.joints.meetings import ROUND_OFF, JointSide, NodeSides
from services.verification.joints.slip import with_springs


def place_joints(
    frame: Frame, brief: Brief, settings: Sequence[MemberSettings], notes: Notes
) -> tuple[Frame, tuple[Joint, ...]]:
    if not brief.connections:
        return frame, ()
    meetings, catalogue = NodeSides(frame), ElementIndex(frame.members)
    places: dict[JointSide, JointPlace] = {}
    for number, rule in enumerate(brief.connections):
        matching = list(_places(meetings, catalogue, rule, brief, f"connections[{number}]"))
        if not matching:
            raise InputError(
                f"The members {rule.select} of connections[{number}] in the brief meet nothing "
                f"that its `to` and `at` allow; widen or drop those keys."
            )
        places |= {place.own: place for place in matching}
    describer = Describer(meetings, brief, settings)
    joints = tuple(describer.joint(place, _peers(meetings, place, places)) for place in _once_each(places, brief))
    joints = _with_fellow_laps(joints)
    for name in sorted(brief.connection_types.keys() - {joint.detail.type_name for joint in joints}):
        notes.warn(Text("The joint type {name} is not used anywhere.", name=name))
    return with_springs(frame, joints, notes), _with_distinct_names(joints)


def _places(
    meetings: NodeSides, catalogue: ElementIndex, rule: ConnectionRule, brief: Brief, where: str
) -> Iterator[JointPlace]:
    selected = set(catalogue.required(rule.select, where))
    targets = None if rule.to is None or rule.to == "support" else set(catalogue.required(rule.to, f"{where}.to"))
    is_lap = brief.connection_types[rule.type].is_lap

    def joined_to(own: JointSide) -> JointSide | None:
        others = [side for side in meetings.at(own.node) if side != own]
        if targets is not None:
            return _likeliest(meetings, [side for side in others if targets.intersection(side.members)])
        if rule.to == "support" or (meetings.is_support(own.node) and not is_lap):
            return None
        unselected = [side for side in others if side.member not in selected]
        return _likeliest(meetings, unselected or (others if is_lap else []))

    for member in sorted(selected):
        candidates = [side for side in meetings.along(member) if _qualifies(meetings, side, rule, targets)]
        for own in _narrowed_by_at(meetings, member, candidates, rule.at):
            other = joined_to(own)
            carries_node = meetings.is_post_under(other) if other else meetings.is_support(own.node)
            yield JointPlace(rule.type, own, other, carries_node=carries_node)


def _qualifies(meetings: NodeSides, side: JointSide, rule: ConnectionRule, targets: set[int] | None) -> bool:
    if targets is not None:
        return any(other != side and targets.intersection(other.members) for other in meetings.at(side.node))
    return meetings.is_support(side.node) or (rule.to is None and (side.outward != 0 or rule.at == "inner"))


def _narrowed_by_at(meetings: NodeSides, member: int, sides: list[JointSide], at: str) -> list[JointSide]:
    if at in ("upper", "lower"):
        return _level_extremes(meetings, member, sides, 1 if at == "upper" else -1)
    allowed = {"all": (-1, 0, 1), "ends": (-1, 1), "inner": (0,), "start": (-1,), "end": (1,)}[at]
    return [side for side in sides if side.outward in allowed]


def _level_extremes(meetings: NodeSides, member: int, sides: list[JointSide], sign: int) -> list[JointSide]:
    """The highest or lowest of the places, provided that it lies in that half of the member."""
    rise = meetings.directions[member, 2] * sign
    if abs(rise) < ROUND_OFF or not sides:
        return []
    positions = [(meetings.position(tie), side) for side in sides for tie in side.ties if tie.member == member]
    position, extreme = max(positions, key=lambda pair: pair[0] * rise)
    in_that_half = (position - meetings.frame.members[member].length / 2) * rise > 0
    return [extreme] if in_that_half else []


def _likeliest(meetings: NodeSides, sides: list[JointSide]) -> JointSide | None:
    """What a member most likely rests on: one that runs through the node, a level one before a post, the biggest."""

    def rank(side: JointSide) -> tuple[bool, bool, float]:
        member = meetings.frame.members[side.member]
        return side.outward == 0, not meetings.is_post_under(side), member.section.area

    return max(sides, key=rank, default=None)


def _peers(meetings: NodeSides, place: JointPlace, places: dict[JointSide, JointPlace]) -> tuple[JointSide, ...]:
    return tuple(
        side
        for side in meetings.at(place.own.node)
        if side != place.own and side in places and places[side].other == place.other
    )


def _once_each(places: dict[JointSide, JointPlace], brief: Brief) -> Iterator[JointPlace]:
    """Two members that both lap the other are one joint."""
    order = {side: number for number, side in enumerate(places)}
    for side, place in places.items():
        mirror = places.get(place.other) if place.other else None
        if mirror and mirror.other == side and order[mirror.own] > order[side]:
            types = (brief.connection_types[one.type_name] for one in (place, mirror))
            if all(spec.is_lap for spec in types):
                continue
        yield place


def _with_fellow_laps(joints: Sequence[Joint]) -> tuple[Joint, ...]:
    """Laps on one member at one node and in one plane split it as one group, up to their farthest fastener."""
    crossed = {joint: joint.group.other for joint in joints if joint.peers and joint.group and joint.group.other}

    def timber_beyond(joint: Joint) -> float:
        assert joint.group
        spec = joint.group.spec
        if spec.over_support:  # it has no check of splitting
            return math.inf
        return max(edge_distance(crossed[joint], spec, side) for side in (1, -1))

    fellows = {}
    for laps in grouped_by(crossed, lambda joint: (joint.other, crossed[joint].flat)).values():
        deepest = min(laps, key=timber_beyond)
        fellows[deepest] = tuple(joint.own for joint in laps if joint is not deepest)
    return tuple(replace(joint, fellow_laps=fellows[joint]) if joint in fellows else joint for joint in joints)


def _with_distinct_names(joints: Sequence[Joint]) -> tuple[Joint, ...]:
    """Joints that would share a name are numbered."""
    sharing = Counter(joint.name for joint in joints)
    numbers = {name: count(1) for name, joints_so_named in sharing.items() if joints_so_named > 1}
    return tuple(
        replace(joint, name=f"{joint.name} ({next(numbers[joint.name])})") if joint.name in numbers else joint
        for joint in joints
    )
