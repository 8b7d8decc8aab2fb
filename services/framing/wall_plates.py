"""Curve members that lie on a wall give way to supports at the nodes where others meet them."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from services.framing.bodies import Bodies
from services.framing.lying import skipped_as_support
from services.framing.nodes import heading_axes, wall_support
from services.framing.removal import without_elements
from services.framing.roles import MemberRole
from services.framing.thrust import NO_THRUST, plane_frames
from services.model.frame import BALL, Frame
from services.model.notes import Notes

_LENGTHWISE = math.cos(math.radians(60))  # a support that acts nearer than this to a member's heading holds it


def with_wall_plates_as_supports(frame: Frame, roles: Sequence[MemberRole], notes: Notes) -> Frame:
    """`roles` are those of the curve members, which come first in the frame."""
    plates = {index: frame.members[index] for index, role in enumerate(roles) if role.lies_on_wall}
    if not plates:
        return frame
    thrusting = {index for index, role in enumerate(roles) if role.thrusts}
    bodies, nodes = Bodies(frame.members), list(frame.nodes)
    members_at: list[list[int]] = [[] for _ in nodes]
    for index, member in enumerate(frame.members):
        for link in member.links if index not in plates else ():
            members_at[link.node].append(index)
    plate_at = {link.node: index for index, plate in plates.items() for link in plate.links if members_at[link.node]}
    plane = plane_frames(bodies, members_at)
    held = _held_elsewhere(frame, bodies, members_at, plane, plate_at)
    for node in sorted(plate_at, key=lambda node: round(nodes[node].position[2])):
        resting = max(members_at[node], key=lambda index: (bodies.sloping[index], bodies.level[index]))
        slides = plane[resting] in held and thrusting.isdisjoint([plate_at[node], *members_at[node]])
        held.add(plane[resting])
        if bodies.plumb[resting]:
            nodes[node] = replace(nodes[node], support=BALL, support_axes=None)
            continue
        support = wall_support(slides=slides, bears=True, holds_twist=len(members_at[node]) == 1)
        nodes[node] = replace(nodes[node], support=support, support_axes=heading_axes(bodies.heading[resting]))
        if slides and bodies.sloping[resting]:
            notes.assume(NO_THRUST, [frame.members[resting].global_id])
    frame = replace(frame, nodes=tuple(nodes), skipped=(*frame.skipped, *map(skipped_as_support, plates.values())))
    return without_elements(frame, notes, members=plates, loads_reach_ground=True)


def _held_elsewhere(
    frame: Frame, bodies: Bodies, members_at: list[list[int]], plane: list[int], on_wall: Collection[int]
) -> set[int]:
    """The plane frames that another support holds lengthwise, and untied rafters that lean on a ridge."""
    tied = {plane[index] for index in np.flatnonzero(bodies.level).tolist()}
    held = set()
    for number, (node, members) in enumerate(zip(frame.nodes, members_at, strict=True)):
        held_directions = np.array(node.support_axes or np.eye(3))[np.array(node.support[:3]) > 0]
        for member in members if number not in on_wall else ():
            leans = plane[member] not in tied and any(plane[other] != plane[member] for other in members)
            if leans or np.abs(held_directions @ bodies.heading[member]).max(initial=0) > _LENGTHWISE:
                held.add(plane[member])
    return held
