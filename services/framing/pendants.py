"""Pieces that hang from a single pin."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from services.framing.bodies import Bodies
from services.model.frame import HINGE, RIGID, Frame, Member, Stiffness
from services.model.notes import Notes
from services.model.text import Text

_LONGEST_OFFCUT = 1000.0  # mm

_ONE_PIN = Text(
    "It is unsupported but for one pin, and is analysed as if clamped there: give it a second support "
    "under `supports`, or say under `joints` that the joint is rigid."
)
_HOLDS_CLAMPED = Text(
    "A piece that the model shows with no other support is clamped to these members, and bends or twists them: "
    "support that piece, or exclude it."
)


class Pendant(NamedTuple):
    member: int
    node: int  # the one joint that holds it
    holders: list[int]  # the other members there
    is_clamped: bool  # a post or an offcut


def pendants_of(frame: Frame, bodies: Bodies) -> Iterator[Pendant]:
    """From the loose ends inwards."""
    members_at = defaultdict[int, set[int]](set)
    for index, member in enumerate(frame.members):
        for link in member.links:
            members_at[link.node].add(index)
    waiting = [index for index, member in enumerate(frame.members) if len(member.links) == 1]
    for index in waiting:
        links = frame.members[index].links
        held = [link for link in links if members_at[link.node] - {index} or any(frame.nodes[link.node].support)]
        if len(held) == 1 and held[0].inferred and index in (here := members_at[held[0].node]):
            here.remove(index)
            waiting += sorted(here)
            is_clamped = bool(here) and bool(bodies.plumb[index] or bodies.length[index] <= _LONGEST_OFFCUT)
            yield Pendant(index, held[0].node, sorted(here), is_clamped)


def with_pendants_settled(frame: Frame, pendants: list[Pendant], notes: Notes) -> Frame:
    """An offcut is clamped, so that it makes no mechanism of all that it touches, and its load still reaches that.

    A longer piece is left to be the mechanism that it is: a clamp would make up for its support with absurd forces.
    """
    members = list(frame.members)
    for index, node, holders, is_clamped in pendants:
        rigid = [member for member in (index, *holders) if _is_rigid_at(members[member], node)]
        is_fixed = all(frame.nodes[node].support[3:5])
        if index in rigid and (len(rigid) > 1 or is_fixed):
            continue
        if is_clamped:
            holder = next((member for member in holders if member in rigid), holders[0])
            for member in (index, holder):
                members[member] = _relinked(members[member], node, RIGID)
            notes.block_members(_ONE_PIN, [members[index].global_id])
            notes.suspect(_HOLDS_CLAMPED, [members[holder].global_id])
        elif holders and index in rigid:
            # The node turned with the piece, which must not hang by twisting the members that are pinned there.
            members[index] = _relinked(members[index], node, HINGE)
            members[holders[0]] = _relinked(members[holders[0]], node, RIGID)
    return replace(frame, members=tuple(members))


def _is_rigid_at(member: Member, node: int) -> bool:
    return any(link.node == node and link.stiffness == RIGID for link in member.links)


def _relinked(member: Member, node: int, stiffness: Stiffness) -> Member:
    links = (replace(link, stiffness=stiffness) if link.node == node else link for link in member.links)
    return replace(member, links=tuple(links))
