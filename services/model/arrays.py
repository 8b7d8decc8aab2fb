"""Names for the array types in signatures, and the world's vertical as an array."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Mask: TypeAlias = NDArray[np.bool_]
Values: TypeAlias = Floats | float

UP: Floats = np.array([0.0, 0.0, 1.0])
