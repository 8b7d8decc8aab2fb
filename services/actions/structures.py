"""What is joined to what in a frame."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from services.model.frame import Frame, Member
from services.model.graphs import connected_parts


def structure_numbers(frame: Frame) -> list[int]:
    """The connected structure of each member, then of each node."""
    count = len(frame.members)
    ties = [(index, count + link.node) for index, member in enumerate(frame.members) for link in member.links]
    return list(connected_parts(count + len(frame.nodes), np.array(ties, dtype=int)).tolist())


def members_by_node(members: Sequence[Member]) -> defaultdict[int, list[int]]:
    linked = defaultdict[int, list[int]](list)
    for number, member in enumerate(members):
        for link in member.links:
            linked[link.node].append(number)
    return linked
