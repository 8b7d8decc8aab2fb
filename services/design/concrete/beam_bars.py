"""The search for a beam's bars: the cheapest that meet the demand, which rises wherever a check is not met."""

from collections.abc import Mapping, Sequence
from itertools import product

from services.brief.concrete import ReinforcementSpec
from services.design.concrete.beam import STEP, Beam
from services.design.concrete.chords import Chord, Detailer
from services.design.concrete.demand import BOTTOM, TOP, Demand
from services.design.concrete.remedies import Remedies
from services.design.concrete.stirrups import stirrups_for
from services.model.checks import Check

_MOST_ROUNDS, _MOST_REPEATS = 14, 3
_INSIDE = 0.6 * STEP  # a check at the end of a member concerns its own side of the support
_SECOND_DIAMETER_PREMIUM = 0.03
_ROUNDS_BEFORE_PROTRUDING = 3


class BeamSearch:
    def __init__(self, beam: Beam, demand: Demand, *, stock_length: float) -> None:
        self.part, self._beam, self._demand, self._stock = beam.part, beam, demand, stock_length
        self._offered: list[ReinforcementSpec] = []
        self._lay_out()

    def next_bars(self) -> ReinforcementSpec | None:
        bars = self.part.spec(
            cover_mm=self._cover(max(chord.diameter for chord in self._chords)),
            schedule=[entry for chord in self._chords for entry in chord.schedule()],
            **(self._stirrups.keys() if self._stirrups else {}),
        )
        self._offered.append(bars)
        is_spent = len(self._offered) > _MOST_ROUNDS or self._offered.count(bars) > _MOST_REPEATS
        return None if is_spent else bars

    def learn(self, missed: Mapping[int, Sequence[Check]]) -> None:
        remedies = Remedies(self._beam, self._demand, self._chords, self._stirrups)
        lengths = {plan.index: plan.member.length for plan in self.part.plans}
        for member, checks in missed.items():
            for check in checks:
                inside = min(max(check.position or 0.0, _INSIDE), lengths[member] - _INSIDE)
                remedies.apply(check, self._beam.position(member, inside))
        self._lay_out()

    def _lay_out(self) -> None:
        """Bars leave the model's concrete only if they cannot be anchored inside it."""
        self._stirrups = None if self._beam.is_rib else stirrups_for(self._beam, self._demand)
        protrudes = self._demand.rounds_unanchored >= _ROUNDS_BEFORE_PROTRUDING
        options = [self._options(face, protrudes=protrudes) for face in (BOTTOM, TOP)]
        for face, own in enumerate(options):
            if min(chord.shortfall for chord in own) > 0:
                options[face] = self._options(face, protrudes=True)
        self._chords = min(product(*options), key=_rank)

    def _options(self, face: int, *, protrudes: bool) -> list[Chord]:
        """A face has the cover of the thickest bar of either, which is not known yet; a later round mends that."""
        stirrup = self._stirrups.diameter if self._stirrups else 0.0
        return [
            Detailer(
                self._beam,
                self._demand,
                face,
                diameter=diameter,
                clear=self._cover(diameter) + stirrup,
                stock=self._stock,
                protrudes=protrudes,
            ).chord()
            for diameter in self.part.diameters
        ]

    def _cover(self, diameter: float) -> float:
        return self.part.cover(bar=diameter, stirrup=self._stirrups.diameter if self._stirrups else 0.0)


def _rank(chords: Sequence[Chord]) -> tuple[float, float]:
    bottom, top = chords
    premium = _SECOND_DIAMETER_PREMIUM * (bottom.diameter != top.diameter)
    return bottom.shortfall + top.shortfall, (bottom.cost + top.cost) * (1 + premium)
