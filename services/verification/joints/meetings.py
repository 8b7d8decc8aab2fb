"""Who meets at each node, however the lines are cut into members."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from services.model.arrays import Floats
from services.model.frame import RIGID, Frame
from services.model.vectors import Vector, dot

ROUND_OFF = 1e-6  # of a component of a unit vector

_STUB_DEPTHS, _STUB_MM = 1.5, 300.0  # a member that runs on for less than either past its last link ends there
_LONGEST_TAIL_MM = 2000.0  # no group of fasteners comes near an end that is further from its node
_IN_LINE = 0.9998  # cosine of about 1°
_AT_END_MM = 1.0
_LEVEL = 0.02  # vertical share below which a direction is level
_UPRIGHT = 0.7  # least vertical share of a post's direction


class Tie(NamedTuple):
    """One link of one member."""

    member: int
    link: int


@dataclass(frozen=True, kw_only=True, slots=True)
class JointSide:
    """One piece of timber at a node: a member, or two that continue each other."""

    node: int
    ties: tuple[Tie, ...]
    outward: int  # +1 where it ends at the first member's end, −1 at its start, 0 where it runs on
    overhang: float  # what is left of it past the node, where it ends
    tail: float = 0.0  # where it runs on to a free end: how far, with the sign of `outward`

    @property
    def member(self) -> int:
        return self.ties[0].member

    @property
    def members(self) -> list[int]:
        return [tie.member for tie in self.ties]


class NodeSides:
    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        chords = np.array([(*member.start, *member.end) for member in frame.members]).reshape(-1, 2, 3)
        runs = chords[:, 1] - chords[:, 0]
        self._lengths: list[float] = np.linalg.norm(runs, axis=1).tolist()
        self.directions: Floats = runs / np.array(self._lengths)[:, None]
        self._directions: list[Vector] = self.directions.tolist()
        self._ties: dict[int, list[Tie]] = {}
        self._sides: dict[int, list[JointSide]] = {}
        for index, member in enumerate(frame.members):
            for number, link in enumerate(member.links):
                self._ties.setdefault(link.node, []).append(Tie(index, number))

    def at(self, node: int) -> list[JointSide]:
        if node not in self._sides:
            self._sides[node] = list(self._sides_at(node))
        return self._sides[node]

    def along(self, member: int) -> list[JointSide]:
        """The member's own side at each node where it meets something or rests."""
        nodes = dict.fromkeys(link.node for link in self.frame.members[member].links)
        return [
            side
            for node in nodes
            if len(self.at(node)) > 1 or self.is_support(node)
            for side in self.at(node)
            if member in side.members
        ]

    def is_support(self, node: int) -> bool:
        """A restraint that only holds the node sideways is none."""
        held = self.frame.nodes[node]
        rises = [axis[2] for axis in held.support_axes] if held.support_axes else (0.0, 0.0, 1.0)
        return any(stiffness and abs(rise) > _LEVEL for stiffness, rise in zip(held.support[:3], rises, strict=True))

    def is_post_under(self, side: JointSide) -> bool:
        return side.outward * self._directions[side.member][2] > _UPRIGHT

    def position(self, tie: Tie) -> float:
        return self.frame.members[tie.member].links[tie.link].position

    def _sides_at(self, node: int) -> Iterator[JointSide]:
        waiting = list(self._ties[node])
        while waiting:
            tie = waiting.pop(0)
            outward, overhang = self._ending(tie)
            follower = next((other for other in waiting if self._continues(tie, other)), None) if outward else None
            if follower is None:
                yield JointSide(
                    node=node, ties=(tie,), outward=outward, overhang=overhang, tail=0.0 if outward else self._tail(tie)
                )
            else:
                waiting.remove(follower)
                yield JointSide(node=node, ties=(tie, follower), outward=0, overhang=0.0)

    def _ending(self, tie: Tie) -> tuple[int, float]:
        """`outward` and `overhang` of a side."""
        member, here = self.frame.members[tie.member], self.position(tie)
        beyond = self._lengths[tie.member] - here
        outward, overhang = (-1, here) if here < beyond else (1, beyond)
        if overhang > _AT_END_MM and (
            overhang > max(_STUB_DEPTHS * member.section.h, _STUB_MM)
            or any(outward * (link.position - here) > _AT_END_MM for link in member.links)
        ):
            return 0, 0.0
        return outward, overhang

    def _tail(self, tie: Tie) -> float:
        here, links = self.position(tie), self.frame.members[tie.member].links
        for tail in sorted((-here, self._lengths[tie.member] - here), key=abs):
            beyond = (link.node for link in links if np.sign(tail) * (link.position - here) > _AT_END_MM)
            if abs(tail) < _LONGEST_TAIL_MM and not any(len(self._ties[node]) > 1 for node in beyond):
                return tail
        return 0.0

    def _continues(self, first: Tie, second: Tie) -> bool:
        cosine = dot(self._directions[first.member], self._directions[second.member])
        if abs(cosine) < _IN_LINE or self._ending(first)[0] * self._ending(second)[0] * cosine >= 0:
            return False
        return all(self.frame.members[tie.member].links[tie.link].stiffness == RIGID for tie in (first, second))
