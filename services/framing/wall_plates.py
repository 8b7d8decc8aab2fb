"""Curve members that lie on a wall give way to supports at the nodes where others meet them."""

import math
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from services.framing.bodies import Bodies
from services.framing.nodes import heading_axes
from services.framing.removal import without
from services.framing.thrust import no_thrust_text, plane_frames
from services.model.frame import BALL, Frame
from services.model.notes import Notes


def laid_on_walls(frame: Frame, lying: Collection[int], thrusting: Collection[int], notes: Notes) -> Frame:
    if not lying:
        return frame
    bodies = Bodies(frame.members)
    meeting: list[list[int]] = [[] for _ in frame.nodes]
    for index, each in enumerate(frame.members):
        for link in each.links if index not in lying else ():
            meeting[link.node].append(index)
    plane = plane_frames(bodies, meeting)
    on_wall = {link.node: index for index in sorted(lying) for link in frame.members[index].links if meeting[link.node]}
    held, nodes = _held_elsewhere(frame, bodies, meeting, plane, on_wall), list(frame.nodes)
    for node in sorted(on_wall, key=lambda node: round(nodes[node].position[2])):
        member = max(meeting[node], key=lambda index: (bodies.sloping[index], bodies.level[index]))
        thrusts = on_wall[node] in thrusting or any(index in thrusting for index in meeting[node])
        slides = plane[member] in held and not bodies.plumb[member] and not thrusts
        held.add(plane[member])
        if bodies.plumb[member]:
            nodes[node] = replace(nodes[node], support=BALL, support_axes=None)
            continue
        twist = math.inf if len(meeting[node]) == 1 else 0.0
        support = (0.0 if slides else math.inf, math.inf, math.inf, twist, 0.0, 0.0)
        nodes[node] = replace(nodes[node], support=support, support_axes=heading_axes(bodies.heading[member]))
        if slides and bodies.sloping[member]:
            notes.assume(no_thrust_text(), [frame.members[member].global_id])
    return without(replace(frame, nodes=tuple(nodes)), lying, (), notes, grounded=True)


def _held_elsewhere(
    frame: Frame, bodies: Bodies, meeting: list[list[int]], plane: list[int], on_wall: Collection[int]
) -> set[int]:
    """The plane frames that another support holds lengthwise, and untied rafters that lean on a ridge."""
    tied = {plane[index] for index in np.flatnonzero(bodies.level).tolist()}
    held = set()
    for number, (node, members) in enumerate(zip(frame.nodes, meeting, strict=True)):
        axes = np.array(node.support_axes or np.eye(3))[np.array(node.support[:3]) > 0]
        for member in members if number not in on_wall else ():
            leans = plane[member] not in tied and any(plane[other] != plane[member] for other in members)
            if leans or np.abs(axes @ bodies.heading[member]).max(initial=0) > 0.5:
                held.add(plane[member])
    return held
