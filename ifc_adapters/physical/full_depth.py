"""Restores the depth of a beam whose top an exporter gave to the slab, where its stirrups show it."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ifc_adapters.physical.bar_paths import BarPath
from services.model.notes import Notes
from services.model.physical import Piece
from services.model.sections import Shape, rectangle
from services.model.text import Text

_FEWEST_STIRRUPS = 3
_UPRIGHT = 0.999


def at_full_depth(piece: Piece, near: Iterable[BarPath], notes: Notes) -> Piece:
    """The cover above the stirrups is taken to be that below them."""
    section = piece.section
    if section.shape is not Shape.RECTANGLE or piece.z_axis[2] < _UPRIGHT:
        return piece
    along = np.subtract(piece.end, piece.start) / piece.length
    axes = np.array([along, np.cross(piece.z_axis, along), piece.z_axis]).T
    loops = [(path.points - piece.start) @ axes for path in near if path.is_small_loop]
    own = [
        (loop[:, 2].min(), loop[:, 2].max())
        for loop in loops
        if 0 <= loop[0, 0] <= piece.length and np.ptp(loop[:, 0]) < section.b / 2
        if np.abs(loop[:, 1]).max() <= section.b / 2 and -section.h / 2 <= loop[:, 2].min() < 0
    ]
    if len(own) < _FEWEST_STIRRUPS:
        return piece
    low, high = np.median(own, axis=0).tolist()
    if high <= section.h / 2:
        return piece
    rise = round((low + high) / 2, 1)
    text = Text("The stirrups of these beams reach up into the slab, so their depth includes it.")
    notes.assume(text, [piece.global_id])
    start, end = (np.array([piece.start, piece.end]) + rise * axes[:, 2]).tolist()
    return replace(piece, start=tuple(start), end=tuple(end), section=rectangle(section.b, section.h + 2 * rise))
