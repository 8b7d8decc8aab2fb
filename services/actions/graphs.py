"""What is connected to what."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from services.model.arrays import Ints
from services.model.frame import Frame


def connected_parts(size: int, pairs: Ints) -> Ints:
    """For each of `size` items, the number of the part to which the pairs tie it."""
    rows, columns = pairs.reshape(-1, 2).T
    labels: Ints = connected_components(coo_array((np.ones(len(rows)), (rows, columns)), (size, size)), False)[1]
    return labels


def structure_numbers(frame: Frame) -> list[int]:
    """The connected structure of each member, then of each node."""
    count = len(frame.members)
    ties = [(index, count + link.node) for index, member in enumerate(frame.members) for link in member.links]
    return list(connected_parts(count + len(frame.nodes), np.array(ties, dtype=int)).tolist())
