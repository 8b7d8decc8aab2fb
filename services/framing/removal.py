"""Takes members and surfaces out of a frame, and renumbers what refers to the rest."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from services.model.frame import Frame, Member
from services.model.loads import GroundedLoad, LineLoad, Load, LoadCase, NodeLoad, PointLoad, SurfaceLoad
from services.model.notes import Notes
from services.model.text import Text
from services.model.vectors import Vector, between, scaled


class _NewNumbers(NamedTuple):
    """By old number."""

    nodes: dict[int, int]
    members: dict[int, int]
    surfaces: dict[int, int]


def without_elements(
    frame: Frame,
    notes: Notes,
    *,
    members: Collection[int],
    surfaces: Collection[int] = (),
    loads_reach_ground: bool = False,
) -> Frame:
    """Nodes go with their last member. Loads on what is removed are lost, with a warning, unless they reach ground."""
    if not members and not surfaces:
        return frame
    kept = [member for index, member in enumerate(frame.members) if index not in members]
    orphans = _nodes_of([frame.members[index] for index in members]) - _nodes_of(kept)
    numbers = _NewNumbers(
        nodes=_renumbered(len(frame.nodes), orphans),
        members=_renumbered(len(frame.members), members),
        surfaces=_renumbered(len(frame.surfaces), surfaces),
    )

    def relinked(member: Member) -> Member:
        return replace(member, links=tuple(replace(link, node=numbers.nodes[link.node]) for link in member.links))

    def loads_left(case: LoadCase) -> Iterator[Load]:
        for load in case.loads:
            if renumbered := _renumbered_load(load, numbers):
                yield renumbered
            elif loads_reach_ground:
                yield from _resultants(frame, load)
            else:
                notes.warn(Text("Loads of case {case} that act on excluded elements are left out.", case=case.name))

    return replace(
        frame,
        nodes=tuple(frame.nodes[index] for index in numbers.nodes),
        members=tuple(map(relinked, kept)),
        surfaces=tuple(frame.surfaces[index] for index in numbers.surfaces),
        cases=tuple(replace(case, loads=tuple(loads_left(case))) for case in frame.cases),
        diaphragms=tuple(
            tuple(numbers.nodes[node] for node in diaphragm if node not in orphans) for diaphragm in frame.diaphragms
        ),
    )


def _nodes_of(members: Sequence[Member]) -> set[int]:
    return {link.node for member in members for link in member.links}


def _renumbered(count: int, removed: Collection[int]) -> dict[int, int]:
    return {old: new for new, old in enumerate(index for index in range(count) if index not in removed)}


def _renumbered_load(load: Load, numbers: _NewNumbers) -> Load | None:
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
        yield _grounded(frame.members[load.member], load.position, load.force)
    elif isinstance(load, LineLoad):  # two triangles
        member, length = frame.members[load.member], load.end - load.start
        yield _grounded(member, load.start + length / 3, scaled(load.at_start, length / 2))
        yield _grounded(member, load.end - length / 3, scaled(load.at_end, length / 2))


def _grounded(member: Member, position: float, force: Vector) -> GroundedLoad:
    return GroundedLoad(position=between(member.start, member.end, position / member.length), force=force)
