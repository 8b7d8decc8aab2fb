"""Names for the array types in signatures, and the small array tools that every stage needs."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from services.model.vectors import Vector, cross

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Mask: TypeAlias = NDArray[np.bool_]
Values: TypeAlias = Floats | float

UP: Floats = np.array([0.0, 0.0, 1.0])


def as_vector(values: Floats) -> Vector:
    x, y, z = values.tolist()
    return x, y, z


def unit(vector: Floats) -> Floats:
    return vector / math.hypot(*vector.tolist())


def normal_to(a: Floats, b: Floats) -> Floats:
    """The cross product of two single vectors; many times quicker than NumPy's."""
    return np.array(cross(a.tolist(), b.tolist()))


def dots(a: Floats, b: Floats) -> Floats:
    """The dot products along the last axis."""
    products: Floats = np.einsum("...i,...i->...", a, b)
    return products


def indices_by_label(labels: Ints, count: int) -> list[Ints]:
    """For each label below `count`, the indices that carry it. Negative labels are left out."""
    order = np.argsort(labels, kind="stable")
    return [*np.split(order, np.searchsorted(labels[order], np.arange(count + 1)))[1:-1]]
