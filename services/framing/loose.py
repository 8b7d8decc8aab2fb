"""Keeps a piece that hangs from a single pin from making a mechanism of all that it is joined to."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from services.model.frame import RIGID, Frame, Member
from services.model.notes import Notes
from services.model.text import Text


def with_pendants_clamped(frame: Frame, notes: Notes) -> Frame:
    """Such a piece cannot pass, but its load still reaches the member that it touches."""
    members = list(frame.members)
    for index, node, others in _pendants(frame):
        holder = max(others, key=lambda other: _is_clamped(members[other], node))
        if not (_is_clamped(members[index], node) and _is_clamped(members[holder], node)):
            members[index], members[holder] = _clamped(members[index], node), _clamped(members[holder], node)
            text = Text(
                "It is unsupported but for one pin, and is analysed as if clamped there: give it a second support "
                "under `supports`, or say under `joints` that the joint is rigid."
            )
            notes.block_members(text, [members[index].global_id])
    return replace(frame, members=tuple(members))


def _pendants(frame: Frame) -> Iterator[tuple[int, int, list[int]]]:
    """From the loose ends inwards: each piece that one joint holds, that joint's node, and the members there."""
    standing = defaultdict[int, set[int]](set)
    for index, member in enumerate(frame.members):
        for link in member.links:
            standing[link.node].add(index)
    waiting = [index for index, member in enumerate(frame.members) if len(member.links) == 1]
    for index in waiting:
        links = frame.members[index].links
        held = [link for link in links if len(standing[link.node] - {index}) or any(frame.nodes[link.node].support)]
        if len(held) == 1 and held[0].inferred and index in (here := standing[held[0].node]) and len(here) > 1:
            here.remove(index)
            waiting += sorted(here)
            yield index, held[0].node, sorted(here)


def _is_clamped(member: Member, node: int) -> bool:
    return any(link.node == node and link.stiffness == RIGID for link in member.links)


def _clamped(member: Member, node: int) -> Member:
    links = (replace(link, stiffness=RIGID) if link.node == node else link for link in member.links)
    return replace(member, links=tuple(links))
