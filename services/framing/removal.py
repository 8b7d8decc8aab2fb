"""Takes members and surfaces out of a frame, and renumbers what refers to the rest."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np

from services.framing.bodies import Bodies
from services.framing.nodes import heading_axes
from services.framing.thrust import no_thrust_text, plane_frames
from services.model.frame import BALL, Frame, Member
from services.model.loads import GroundedLoad, LineLoad, Load, LoadCase, NodeLoad, PointLoad, SurfaceLoad
from services.model.notes import Notes
from services.model.text import Text


def without(
    frame: Frame, members: Collection[int], surfaces: Collection[int], notes: Notes, *, grounded: bool = False
) -> Frame:
    """Nodes go with their last member. Loads on what is removed reach the ground if `grounded`, or else are lost."""
    if not members and not surfaces:
        return frame
    kept = [member for index, member in enumerate(frame.members) if index not in members]
    orphans = _nodes_of([frame.members[index] for index in members]) - _nodes_of(kept)
    numbers = {
        "member": _renumbered(len(frame.members), members),
        "node": _renumbered(len(frame.nodes), orphans),
        "surface": _renumbered(len(frame.surfaces), surfaces),
    }
    nodes = numbers["node"]
    return replace(
        frame,
        nodes=tuple(frame.nodes[index] for index in nodes),
        members=tuple(replace(m, links=tuple(replace(k, node=nodes[k.node]) for k in m.links)) for m in kept),
        surfaces=tuple(frame.surfaces[index] for index in numbers["surface"]),
        cases=tuple(replace(c, loads=tuple(_loads(frame, c, numbers, grounded, notes))) for c in frame.cases),
        diaphragms=tuple(tuple(nodes[node] for node in each if node in nodes) for each in frame.diaphragms),
    )


def _nodes_of(members: Sequence[Member]) -> set[int]:
    return {link.node for member in members for link in member.links}


def _renumbered(count: int, removed: Collection[int]) -> dict[int, int]:
    return {old: new for new, old in enumerate(index for index in range(count) if index not in removed)}


def _loads(
    frame: Frame, case: LoadCase, numbers: dict[str, dict[int, int]], grounded: bool, notes: Notes
) -> Iterator[Load]:
    for load in case.loads:
        if isinstance(load, GroundedLoad):
            yield load
            continue
        target = "node" if isinstance(load, NodeLoad) else "surface" if isinstance(load, SurfaceLoad) else "member"
        old = getattr(load, target)
        if old in numbers[target]:
            yield replace(load, **{target: numbers[target][old]})
        elif grounded:
            yield from _resultants(frame, load)
        else:
            text = Text("Loads of case {case} that act on excluded elements are left out.", case=case.name)
            notes.warn(text, filter(None, [getattr(frame, target + "s")[old].global_id]))


def _resultants(frame: Frame, load: Load) -> Iterator[GroundedLoad]:
    if isinstance(load, NodeLoad):
        yield GroundedLoad(position=frame.nodes[load.node].position, force=load.force)
    elif isinstance(load, PointLoad):
        yield _at(frame.members[load.member], load.position, load.force)
    elif isinstance(load, LineLoad):  # two triangles
        third, member = (load.end - load.start) / 3, frame.members[load.member]
        yield _at(member, load.start + third, np.multiply(load.at_start, 1.5 * third).tolist())
        yield _at(member, load.end - third, np.multiply(load.at_end, 1.5 * third).tolist())


def _at(member: Member, position: float, force: Sequence[float]) -> GroundedLoad:
    x, y, z = Bodies([member]).point(0, position).tolist()
    return GroundedLoad(position=(x, y, z), force=(force[0], force[1], force[2]))


def laid_on_walls(frame: Frame, lying: Collection[int], thrusting: Collection[int], notes: Notes) -> Frame:
    """Curve members that lie on a wall give way to supports at the nodes where others meet them."""
    if not lying:
        return frame
    bodies = Bodies(frame.members)
    meeting: list[list[int]] = [[] for _ in frame.nodes]
    for index, member in enumerate(frame.members):
        for link in member.links if index not in lying else ():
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
