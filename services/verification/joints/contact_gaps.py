"""How far it is from a contact to the next force across the same member."""

import math
from bisect import bisect
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from services.model.arrays import Floats
from services.model.frame import Frame
from services.model.loads import PointLoad
from services.verification.joints.meetings import JointSide

_SAME_PLACE_MM = 1.0


class ContactGaps:
    def __init__(self, frame: Frame) -> None:
        self._frame = frame

    def at(self, sides: Sequence[JointSide | None]) -> Floats:
        """[sides, 1, 1]"""
        return np.array([self._gap(side) for side in sides])[:, None, None]

    @cached_property
    def _places(self) -> list[list[float]]:
        """By member and in order, where its links and point loads are."""
        places = [{link.position for link in member.links} for member in self._frame.members]
        for load in (load for case in self._frame.cases for load in case.loads if isinstance(load, PointLoad)):
            places[load.member].add(load.position)
        return [[-math.inf, *sorted(positions), math.inf] for positions in places]

    def _gap(self, side: JointSide | None) -> float:
        gap = math.inf
        for member, link in side.ties if side else ():
            places, here = self._places[member], self._frame.members[member].links[link].position
            before, after = bisect(places, here - _SAME_PLACE_MM) - 1, bisect(places, here + _SAME_PLACE_MM)
            gap = min(gap, here - places[before], places[after] - here)
        return gap
