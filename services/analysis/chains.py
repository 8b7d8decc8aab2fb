"""Which member ends continue each other, and the chains of members that follow.

An end is numbered 2·member at the member's start and 2·member + 1 at its end.
"""

from collections.abc import Container
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from services.analysis.mesh import Mesh
from services.model.arrays import Floats, Ints, Mask

Chain: TypeAlias = list[tuple[int, int]]  # members in order, each with +1 if it runs the chain's way and −1 if not

_COLLINEAR = np.cos(np.radians(1.5))
_ALIGNED = 0.99  # cosine
_UPRIGHT = np.cos(np.radians(15))


@dataclass(frozen=True, kw_only=True)
class Meetings:
    """Every pair of member ends that share a node."""

    links: Ints  # [pairs, 2]
    ends: Ints  # [pairs, 2]
    straightness: Floats  # cosine of the angle by which the second turns away from the first
    aligned: Mask  # [pairs, 2]: their y axes, and their z axes, are parallel

    @property
    def collinear(self) -> Mask:
        collinear: Mask = (self.straightness > _COLLINEAR) & self.aligned[:, 1]
        return collinear

    def continuations(self, chosen: Mask, taken: Container[int] = ()) -> dict[int, int]:
        """Each end's partner among the chosen pairs. The straightest pair comes first."""
        pairs = np.flatnonzero(chosen)
        following: dict[int, int] = {}
        for one, other in self.ends[pairs[np.argsort(-self.straightness[pairs].round(6), kind="stable")]].tolist():
            if not (one in following or other in following or one in taken or other in taken):
                following[one], following[other] = other, one
        return following


def meetings_of(mesh: Mesh) -> Meetings:
    member, node = mesh.link_member, mesh.link_node
    is_last = mesh.link_point == mesh.first_point[member + 1] - 1
    at_ends = np.flatnonzero(is_last | (mesh.link_point == mesh.first_point[member]))
    at_ends = at_ends[np.argsort(node[at_ends], kind="stable")]
    by_gap = [np.zeros((0, 2), int)]
    for gap in range(1, int(np.bincount(node[at_ends]).max(initial=0))):
        pairs = np.c_[at_ends[:-gap], at_ends[gap:]]
        by_gap.append(pairs[node[pairs[:, 0]] == node[pairs[:, 1]]])
    links = np.concatenate(by_gap)
    cosines = (mesh.axes[member[links[:, 0]]] * mesh.axes[member[links[:, 1]]]).sum(axis=2)
    return Meetings(
        links=links,
        ends=2 * member[links] + is_last[links],
        straightness=np.where(is_last[links[:, 0]] == is_last[links[:, 1]], -1, 1) * cosines[:, 0],
        aligned=np.abs(cosines[:, 1:]) > _ALIGNED,
    )


def upright_members(mesh: Mesh) -> Mask:
    upright: Mask = np.abs(mesh.axes[:, 0, 2]) > _UPRIGHT
    return upright


def chains_of(following: dict[int, int], member_count: int) -> list[Chain]:
    chains, seen = [], set()
    ends = [end for end in range(2 * member_count) if end not in following]
    for end in [*ends, *range(0, 2 * member_count, 2)]:  # a ring of many members has no end of its own
        chain = []
        while end // 2 not in seen:
            seen.add(end // 2)
            chain.append((end // 2, -1 if end % 2 else 1))
            end = following.get(end ^ 1, end)
        if chain:
            chains.append(chain)
    return chains


def placed_on(chains: list[Chain], length: Floats) -> tuple[Ints, Ints, Floats]:
    """By member: its chain, its sense, and the position of its start along that chain."""
    member, sense = np.array([entry for chain in chains for entry in chain]).T
    sizes = [len(chain) for chain in chains]
    chain = np.repeat(np.arange(len(chains)), sizes)
    before = np.cumsum(length[member]) - length[member]
    offset = before - before[np.cumsum(sizes) - sizes][chain] + length[member] * (sense < 0)
    order = np.argsort(member)
    return chain[order], sense[order], offset[order]
