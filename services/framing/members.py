"""Brings each piece to the length between its joints, and makes a member of it."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from services.framing.bars import shifted
from services.framing.joints import SAME_PLACE
from services.framing.nodes import Tie
from services.model.frame import Link, Member, Node
from services.model.physical import Piece
from services.model.vectors import Vector


def extent_of(piece: Piece, ties: Sequence[Tie], gap: float) -> tuple[float, float]:
    """An end within the body of its outermost joint moves to that joint. An overhang keeps its end."""
    length = piece.length
    if not ties:
        return 0.0, length
    first, last = min(ties), max(ties)
    start = first.at if first.at <= first.footprint + gap else 0.0
    end = last.at if length - last.at <= last.footprint + gap else length
    if end - start < length / 3:  # a block that is shorter than its joint
        return min(first.at, 0.0), max(last.at, length)
    return start, end


def member_of(piece: Piece, ties: Sequence[Tie], start: float, end: float) -> Member:
    member = Member(
        **piece.identity(),
        start=_point(piece, start),
        end=_point(piece, end),
        z_axis=piece.z_axis,
        section=piece.section,
        reinforcement=piece.reinforcement and shifted(piece.reinforcement, piece.length, start, end),
    )
    return with_ties(member, [tie._replace(at=tie.at - start) for tie in ties] if start else ties)


def between_nodes(member: Member, nodes: Sequence[Node]) -> Member:
    """A strap lies on top of what it braces, but is taken from node to node so that it twists nothing."""
    if len(member.links) != 2 or member.links[0].position or member.links[1].position < member.length:
        return member
    first, last = member.links
    start, end = nodes[first.node].position, nodes[last.node].position
    along = np.subtract(end, start) / math.dist(start, end)
    z = member.z_axis - (member.z_axis @ along) * along
    links = (first, replace(last, position=math.dist(start, end)))
    return replace(member, start=start, end=end, z_axis=tuple((z / np.linalg.norm(z)).tolist()), links=links)


def with_ties(member: Member, ties: Sequence[Tie]) -> Member:
    """A link all but at an end or at another link goes there, since a tiny element would spoil the analysis."""
    if not ties:
        return member
    length, links = member.length, list(member.links)
    taken = [0.0, length, *(link.position for link in links)]
    previous = -length
    for tie in sorted(ties):
        at = min(max(tie.at, 0.0), length)
        nearest = min((*taken, previous), key=lambda position: abs(position - at))
        previous = nearest if abs(nearest - at) <= SAME_PLACE else at
        links.append(Link(node=tie.node, position=previous, stiffness=tie.stiffness, inferred=True))
    return replace(member, links=tuple(sorted(links, key=lambda link: link.position)))


def _point(piece: Piece, at: float) -> Vector:
    share = at / piece.length
    x, y, z = (start + share * (end - start) for start, end in zip(piece.start, piece.end, strict=True))
    return x, y, z
