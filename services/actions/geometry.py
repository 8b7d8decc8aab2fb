"""Small vector tools, and the members of a frame as arrays."""

from collections.abc import Sequence

import numpy as np

from services.model.arrays import Floats
from services.model.elements import Vector
from services.model.frame import Member

UP = np.array([0.0, 0.0, 1.0])


def as_vector(values: Floats) -> Vector:
    x, y, z = values.tolist()
    return x, y, z


def unit(vector: Floats) -> Floats:
    return vector / float(np.linalg.norm(vector))


class Axes:
    """Position and size of every member."""

    def __init__(self, members: Sequence[Member]) -> None:
        self.ends = np.array([(member.start, member.end) for member in members], dtype=float).reshape(-1, 2, 3)
        chords = self.ends[:, 1] - self.ends[:, 0]
        self.length: Floats = np.linalg.norm(chords, axis=1)
        self.x: Floats = chords / np.maximum(self.length, 1e-9)[:, None]
        self.z = np.array([member.z_axis for member in members], dtype=float).reshape(-1, 3)
        self.y = np.cross(self.z, self.x)
        self.width = np.array([member.section.b * member.section.pieces for member in members])
        self.depth = np.array([member.section.h for member in members])
