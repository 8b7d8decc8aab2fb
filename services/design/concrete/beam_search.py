"""The search for a beam's bars: the cheapest that meet the demand, which rises wherever a check is not met."""

from collections.abc import Mapping, Sequence
from itertools import product

from services.brief.concrete import ReinforcementSpec
from services.design.concrete.bar_room import BarRoom
from services.design.concrete.beam import BOTTOM, STEP, TOP, Beam
from services.design.concrete.demand import SteelDemand
from services.design.concrete.face_bars import FaceBars, face_bars
from services.design.concrete.remedies import Remedies
from services.design.concrete.stirrups import stirrups_for
from services.model.checks import Check

_MOST_ROUNDS, _MOST_REPEATS = 14, 3
_INSIDE = 0.6 * STEP  # a check at the end of a member concerns its own side of the support
_SECOND_DIAMETER_PREMIUM = 0.03
_ROUNDS_BEFORE_PROTRUDING = 3


class BeamSearch:
    def __init__(self, beam: Beam, demand: SteelDemand, *, stock_length: float) -> None:
        self.group, self._beam, self._demand, self._stock_length = beam.group, beam, demand, stock_length
        self._offered: list[ReinforcementSpec] = []
        self._lay_out()

    def next_bars(self) -> ReinforcementSpec | None:
        bars = self.group.spec(
            cover_mm=self._cover(max(face.diameter for face in self._faces)),
            schedule=[entry for face in self._faces for entry in face.schedule()],
            **(self._stirrups.brief_keys() if self._stirrups else {}),
        )
        self._offered.append(bars)
        is_spent = len(self._offered) > _MOST_ROUNDS or self._offered.count(bars) > _MOST_REPEATS
        return None if is_spent else bars

    def learn(self, missed: Mapping[int, Sequence[Check]]) -> None:
        remedies = Remedies(self._beam, self._demand, self._faces, self._stirrups)
        for plan in self.group.plans:
            for check in missed[plan.index]:
                inside = min(max(check.position or 0.0, _INSIDE), plan.member.length - _INSIDE)
                remedies.apply(check, self._beam.position(plan.index, inside))
        self._lay_out()

    def _lay_out(self) -> None:
        self._stirrups = None if self._beam.is_rib else stirrups_for(self._beam, self._demand)
        self._faces = min(product(self._options(BOTTOM), self._options(TOP)), key=_shortfall_and_cost)

    def _options(self, face: int) -> list[FaceBars]:
        """One for each diameter. Bars leave the model's concrete only if they cannot be anchored inside it."""
        # A face has the cover of the thickest bar of either, which is not known yet; a later round mends that.
        rooms = [
            BarRoom(self._beam, face, diameter=diameter, clear=self._cover(diameter) + self._stirrup_diameter)
            for diameter in self.group.diameters
        ]
        if self._demand.rounds_unanchored < _ROUNDS_BEFORE_PROTRUDING:
            inside = [
                face_bars(room, self._demand, stock_length=self._stock_length, may_protrude=False) for room in rooms
            ]
            if not all(bars.shortfall > 0 for bars in inside):
                return inside
        return [face_bars(room, self._demand, stock_length=self._stock_length, may_protrude=True) for room in rooms]

    @property
    def _stirrup_diameter(self) -> float:
        return self._stirrups.diameter if self._stirrups else 0.0

    def _cover(self, diameter: float) -> float:
        return self.group.cover(bar=diameter, stirrup=self._stirrup_diameter)


def _shortfall_and_cost(faces: Sequence[FaceBars]) -> tuple[float, float]:
    bottom, top = faces
    premium = _SECOND_DIAMETER_PREMIUM * (bottom.diameter != top.diameter)
    return bottom.shortfall + top.shortfall, (bottom.cost + top.cost) * (1 + premium)
