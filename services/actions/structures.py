"""The connected structures of a frame."""

import numpy as np

from services.model.frame import Frame
from services.model.graphs import connected_parts


def structure_numbers(frame: Frame) -> list[int]:
    """The connected structure of each member, then of each node."""
    count = len(frame.members)
    ties = [(index, count + link.node) for index, member in enumerate(frame.members) for link in member.links]
    return list(connected_parts(count + len(frame.nodes), np.array(ties, dtype=int)).tolist())
