"""Brings each piece to the length between its joints, and makes a member of it."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from services.framing.bars import bars_between
from services.framing.joints import SAME_PLACE
from services.framing.nodes import Attachment
from services.model.arrays import as_vector, unit
from services.model.frame import Link, Member, Node
from services.model.physical import Piece
from services.model.vectors import between, minus


def extent_of(piece: Piece, attachments: Sequence[Attachment], gap: float) -> tuple[float, float]:
    """An end within the body of its outermost joint moves to that joint. An overhang keeps its end."""
    length = piece.length
    if not attachments:
        return 0.0, length
    first, last = min(attachments), max(attachments)
    start = first.at if first.at <= first.footprint + gap else 0.0
    end = last.at if length - last.at <= last.footprint + gap else length
    if end - start < length / 3:  # a block that is shorter than its joint
        return min(first.at, 0.0), max(last.at, length)
    return start, end


def member_of(piece: Piece, attachments: Sequence[Attachment], start: float, end: float) -> Member:
    member = Member(
        **piece.identity(),
        start=between(piece.start, piece.end, start / piece.length),
        end=between(piece.start, piece.end, end / piece.length),
        z_axis=piece.z_axis,
        section=piece.section,
        reinforcement=piece.reinforcement and bars_between(piece.reinforcement, piece.length, start, end),
    )
    return with_links(member, [joint._replace(at=joint.at - start) for joint in attachments] if start else attachments)


def between_nodes(member: Member, nodes: Sequence[Node]) -> Member:
    """A strap lies on top of what it braces, but is taken from node to node so that it twists nothing."""
    if len(member.links) != 2 or member.links[0].position or member.links[1].position < member.length:
        return member
    first, last = member.links
    start, end = nodes[first.node].position, nodes[last.node].position
    along = unit(np.array(minus(end, start)))
    z_axis = as_vector(unit(member.z_axis - (member.z_axis @ along) * along))
    links = (first, replace(last, position=math.dist(start, end)))
    return replace(member, start=start, end=end, z_axis=z_axis, links=links)


def with_links(member: Member, attachments: Sequence[Attachment]) -> Member:
    """A link all but at an end or at another link goes there, since a tiny element would spoil the analysis."""
    if not attachments:
        return member
    length, links = member.length, list(member.links)
    taken = [0.0, length, *(link.position for link in links)]
    previous = -length
    for attachment in sorted(attachments):
        at = min(max(attachment.at, 0.0), length)
        nearest = min((*taken, previous), key=lambda position: abs(position - at))
        previous = nearest if abs(nearest - at) <= SAME_PLACE else at
        links.append(Link(node=attachment.node, position=previous, stiffness=attachment.stiffness, inferred=True))
    return replace(member, links=tuple(sorted(links, key=lambda link: link.position)))
