"""Takes members and surfaces out of a frame, and renumbers what refers to the rest."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from services.framing.bodies import Bodies
from services.model.frame import Frame, Member
from services.model.loads import GroundedLoad, LineLoad, Load, LoadCase, NodeLoad, PointLoad, SurfaceLoad
from services.model.notes import Notes
from services.model.text import Text


class _Numbers(NamedTuple):
    """New by old."""

    nodes: dict[int, int]
    members: dict[int, int]
    surfaces: dict[int, int]


def without(
    frame: Frame, members: Collection[int], surfaces: Collection[int], notes: Notes, *, grounded: bool = False
) -> Frame:
    """Nodes go with their last member. Loads on what is removed reach the ground if `grounded`, or else are lost."""
    if not members and not surfaces:
        return frame
    kept = [member for index, member in enumerate(frame.members) if index not in members]
    orphans = _nodes_of([frame.members[index] for index in members]) - _nodes_of(kept)
    nodes = _renumbered(len(frame.nodes), orphans)
    numbers = _Numbers(nodes, _renumbered(len(frame.members), members), _renumbered(len(frame.surfaces), surfaces))
    return replace(
        frame,
        nodes=tuple(frame.nodes[index] for index in nodes),
        members=tuple(replace(m, links=tuple(replace(k, node=nodes[k.node]) for k in m.links)) for m in kept),
        surfaces=tuple(frame.surfaces[index] for index in numbers.surfaces),
        cases=tuple(replace(c, loads=tuple(_loads(frame, c, numbers, grounded, notes))) for c in frame.cases),
        diaphragms=tuple(tuple(nodes[node] for node in each if node in nodes) for each in frame.diaphragms),
    )


def _nodes_of(members: Sequence[Member]) -> set[int]:
    return {link.node for member in members for link in member.links}


def _renumbered(count: int, removed: Collection[int]) -> dict[int, int]:
    return {old: new for new, old in enumerate(index for index in range(count) if index not in removed)}


def _loads(frame: Frame, case: LoadCase, numbers: _Numbers, grounded: bool, notes: Notes) -> Iterator[Load]:
    for load in case.loads:
        if kept := _moved(load, numbers):
            yield kept
        elif grounded:
            yield from _resultants(frame, load)
        else:
            notes.warn(Text("Loads of case {case} that act on excluded elements are left out.", case=case.name))


def _moved(load: Load, numbers: _Numbers) -> Load | None:
    """None if what it acts on is gone."""
    nodes, members, surfaces = numbers
    if isinstance(load, GroundedLoad):
        return load
    if isinstance(load, NodeLoad):
        return replace(load, node=nodes[load.node]) if load.node in nodes else None
    if isinstance(load, SurfaceLoad):
        return replace(load, surface=surfaces[load.surface]) if load.surface in surfaces else None
    return replace(load, member=members[load.member]) if load.member in members else None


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
