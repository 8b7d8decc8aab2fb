"""What is connected to what."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from services.model.arrays import Ints


def connected_parts(size: int, pairs: Ints) -> Ints:
    """For each of `size` items, the number of the part to which the pairs tie it."""
    rows, columns = pairs.reshape(-1, 2).T
    labels: Ints = connected_components(coo_array((np.ones(len(rows)), (rows, columns)), (size, size)), False)[1]
    return labels
