"""The four axes of the arrays in this package: members, senses of bending, combinations and stations.

All but the first may have length 1. The senses are those of a section that stands with its top up: sagging, hogging,
and the two lateral ones. Shear has the two planes on that axis instead. The indices below keep all four axes.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from services.model.arrays import Floats

SENSE_AXIS, COMBINATION_AXIS, STATION_AXIS = 1, 2, 3

SAGS, HOGS = 0, 1  # places on the axis of senses
SAG, HOG, RIGHT, LEFT = np.s_[:, 0:1], np.s_[:, 1:2], np.s_[:, 2:3], np.s_[:, 3:4]
VERTICAL, LATERAL = np.s_[:, :2], np.s_[:, 2:]  # both senses of one plane
FORWARD, REVERSE = np.s_[:, ::2], np.s_[:, 1::2]  # one sense of each plane
OPPOSITE = np.s_[:, [1, 0, 3, 2]]
VERTICAL_PLANE, LATERAL_PLANE = np.s_[:, :1], np.s_[:, 1:]  # where the axis holds the planes


def by_member(values: ArrayLike) -> NDArray[Any]:
    return np.asarray(values)[:, None, None, None]


def by_station(values: ArrayLike) -> NDArray[Any]:
    """From [members, stations]."""
    return np.asarray(values)[:, None, None, :]


def envelope(values: Floats) -> Floats:
    """The greatest of all combinations."""
    return np.asarray(values.max(axis=COMBINATION_AXIS, keepdims=True))


def worse_of_each_plane(values: Floats) -> tuple[Floats, Floats]:
    """The greater of its two senses, for the vertical and for the lateral plane."""
    return np.maximum(values[SAG], values[HOG]), np.maximum(values[RIGHT], values[LEFT])
