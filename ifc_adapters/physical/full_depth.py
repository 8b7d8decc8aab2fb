"""Restores the depth of a beam whose top an exporter gave to the slab, where its stirrups show it."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ifc_adapters.physical.bar_paths import BarPath
from ifc_adapters.physical.prisms import axes_of_piece
from services.model.arrays import Floats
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
    axes = axes_of_piece(piece)
    loops = [(path.points - piece.start) @ axes for path in near if path.is_small_loop]
    heights = [(loop[:, 2].min(), loop[:, 2].max()) for loop in loops if _is_stirrup_of(piece, loop)]
    if len(heights) < _FEWEST_STIRRUPS:
        return piece
    low, high = np.median(heights, axis=0).tolist()
    if high <= section.h / 2:
        return piece
    rise = round((low + high) / 2, 1)
    text = Text("The stirrups of these beams reach up into the slab, so their depth includes it.")
    notes.assume(text, [piece.global_id])
    start, end = (np.array([piece.start, piece.end]) + rise * axes[:, 2]).tolist()
    return replace(piece, start=tuple(start), end=tuple(end), section=rectangle(section.b, section.h + 2 * rise))


def _is_stirrup_of(piece: Piece, loop: Floats) -> bool:
    """It stands across the piece, within its width, with its foot in the lower half."""
    x, y, z = loop.T
    half_width, half_depth = piece.section.b / 2, piece.section.h / 2
    stands_across = 0 <= x[0] <= piece.length and np.ptp(x) < half_width
    return bool(stands_across and np.abs(y).max() <= half_width and -half_depth <= z.min() < 0)
