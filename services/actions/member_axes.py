"""The members of a frame as arrays, for finding what loads them."""

from collections.abc import Sequence

import numpy as np

from services.actions.tolerances import STEEP
from services.model.arrays import Floats, Ints, Mask
from services.model.boxes import BoxIndex, box_around
from services.model.frame import Member
from services.model.physical import Piece


class MemberAxes:
    """Each member's axis and local directions, with its section taken as a rectangle about that axis."""

    def __init__(self, members: Sequence[Member | Piece]) -> None:
        self.ends = np.array([(member.start, member.end) for member in members], dtype=float).reshape(-1, 2, 3)
        chords = self.ends[:, 1] - self.ends[:, 0]
        self.length: Floats = np.linalg.norm(chords, axis=1)
        self.x: Floats = chords / np.maximum(self.length, 1e-9)[:, None]
        self.z = np.array([member.z_axis for member in members], dtype=float).reshape(-1, 3)
        self.y = np.cross(self.z, self.x)
        self.width = np.array([member.section.b * member.section.pieces for member in members])
        self.depth = np.array([member.section.h for member in members])
        self.upright: Mask = np.hypot(self.x[:, 0], self.x[:, 1]) < STEEP
        self.radius: Floats = np.maximum(self.width, self.depth) / 2

    def half_size(self, members: Ints, direction: Floats) -> Floats:
        """How far each section reaches from its axis in that direction."""
        deep, wide = np.abs(self.z[members] @ direction), np.abs(self.y[members] @ direction)
        reach: Floats = (deep * self.depth[members] + wide * self.width[members]) / 2
        return reach

    def box_index(self) -> BoxIndex:
        return BoxIndex(box_around(self.ends, self.radius[:, None]))
