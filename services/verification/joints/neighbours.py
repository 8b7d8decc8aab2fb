"""How far it is from a contact to the next force across the same member."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from services.model.frame import Frame
from services.model.loads import PointLoad
from services.verification.joints.contact import Neighbours
from services.verification.joints.joint import Joint
from services.verification.joints.meetings import Side

_SAME_PLACE_MM = 1.0


class ContactGaps:
    def __init__(self, frame: Frame) -> None:
        self._frame = frame

    def around(self, joints: Sequence[Joint]) -> Neighbours:
        own, other = np.array([(self._gap(joint.own), self._gap(joint.other)) for joint in joints]).T
        return Neighbours(own[:, None, None], other[:, None, None])

    @cached_property
    def _point_loads(self) -> dict[int, set[float]]:
        positions: dict[int, set[float]] = {}
        for load in (load for case in self._frame.cases for load in case.loads if isinstance(load, PointLoad)):
            positions.setdefault(load.member, set()).add(load.position)
        return positions

    def _gap(self, side: Side | None) -> float:
        gaps = [math.inf]
        for member, link in side.ties if side else ():
            links = self._frame.members[member].links
            places = [*(other.position for other in links), *self._point_loads.get(member, ())]
            gaps += [gap for place in places if (gap := abs(place - links[link].position)) > _SAME_PLACE_MM]
        return min(gaps)
