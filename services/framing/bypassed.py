"""Finds the physical elements that an analysis view's own supports relieve of their load."""

from collections import defaultdict

from services.framing.places import NEAR_END
from services.model.frame import Frame, Link, Member
from services.model.notes import Notes
from services.model.text import Text

_UPRIGHT = 0.9  # sine


def block_bypassed(frame: Frame, notes: Notes) -> None:
    """A curve member that is supported where a piece carries it would leave that piece unloaded."""
    pieces_at = defaultdict(list)
    for member in frame.members:
        for link in member.links if all(link.inferred for link in member.links) else ():
            pieces_at[link.node].append((member, link))
    text = Text(
        "It carries a curve member that has a support of its own there, so it gets none of that load: "
        "remove the support with `type: none` under `supports`."
    )
    for member in frame.members:
        held_at = [link.position for link in member.links if not link.inferred and frame.nodes[link.node].support[2]]
        for link in member.links:
            if link.inferred and any(abs(link.position - at) <= NEAR_END for at in held_at):
                level = _level(member, link) - member.section.h / 2
                under = (piece for piece, its_link in pieces_at[link.node] if _is_under(piece, its_link, level))
                notes.block_members(text, (piece.global_id for piece in under))


def _level(member: Member, link: Link) -> float:
    return member.start[2] + (member.end[2] - member.start[2]) * link.position / member.length


def _is_under(piece: Member, link: Link, level: float) -> bool:
    is_post = abs(piece.end[2] - piece.start[2]) > _UPRIGHT * piece.length
    return (piece.start[2] if is_post else _level(piece, link)) < level
