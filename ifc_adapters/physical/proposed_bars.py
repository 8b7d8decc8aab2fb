"""The bars that an earlier design wrote. Unlike a file's own, they say whose they are."""

import math
from collections.abc import Sequence

import numpy as np

from ifc_adapters.physical.bar_paths import BarPath
from services.model.frame import Member
from services.model.notes import Notes
from services.model.physical import Piece
from services.model.text import Text

_IN_LINE = math.cos(math.radians(8))


def bars_that_count(piece: Piece, paths: Sequence[BarPath], near: list[int], notes: Notes) -> list[int]:
    """Of the bars near a piece. A proposal stands in for the model's own bars, and does not add to them."""
    proposed = [number for number in near if paths[number].mark]
    if not any(paths[number].host_id in piece.element_ids for number in proposed):
        return [number for number in near if not paths[number].mark]
    notes.assume(
        Text("The bars that Portante proposed are verified, in place of any others in these members."),
        [piece.global_id],
    )
    return [number for number in proposed if _belongs(paths[number], piece)]


def bodiless_hosts(members: Sequence[Member], paths: Sequence[BarPath]) -> list[Piece]:
    """A curve member stands in for the building element that its proposed bars lack."""
    hosts = {path.host_id for path in paths}
    return [
        Piece(
            global_id=member.global_id,
            element_ids=(member.global_id,),
            start=member.start,
            end=member.end,
            z_axis=member.z_axis,
            section=member.section,
        )
        for member in members
        if member.global_id in hosts
    ]


def _belongs(path: BarPath, piece: Piece) -> bool:
    """A beam's main bar also serves the other beams of its line, but its bent leg is no bar of the column."""
    assert path.mark
    if path.host_id in piece.element_ids:
        return True
    steps = np.diff(path.points, axis=0)
    longest = steps[np.linalg.norm(steps, axis=1).argmax()]
    along = abs(longest @ np.subtract(piece.end, piece.start)) >= _IN_LINE * np.linalg.norm(longest) * piece.length
    return bool(along) and not (path.mark.is_stirrup or path.mark.open_ends)
