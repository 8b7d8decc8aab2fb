"""Bars for all concrete members. Forces do not depend on bars, so one analysis serves every attempt."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, Protocol

from services.brief.concrete import ReinforcementSpec
from services.design.concrete.beam import Beam
from services.design.concrete.beam_bars import BeamSearch
from services.design.concrete.column_bars import ColumnSearch
from services.design.concrete.demand import actions_on, demand_of
from services.design.concrete.parts import Part
from services.design.goals import excess, target_of, unmet
from services.model.checks import Check
from services.model.notes import Notes
from services.verification.concrete.members import verify_concrete
from services.verification.context import Context


class Search(Protocol):
    """It offers a finite number of attempts."""

    part: Part

    def next_bars(self) -> ReinforcementSpec | None: ...

    def learn(self, missed: Mapping[int, Sequence[Check]]) -> None: ...


class Attempt(NamedTuple):
    bars: ReinforcementSpec
    missed: list[Check]
    distance: tuple[int, float]  # from passing: the kinds of check that it misses, and its worst excess


def best_bars(
    context: Context, beams: Sequence[Beam], columns: Sequence[Part], *, stock_length: float
) -> dict[Part, Attempt]:
    """The first attempt of each part that meets every check, or else the one that comes closest."""
    searches: list[Search] = [
        BeamSearch(beam, demand_of(beam, actions), stock_length=stock_length)
        for beam, actions in actions_on(context, beams).items()
    ]
    searches += map(ColumnSearch, columns)
    best: dict[Part, Attempt] = {}
    while offers := {search: bars for search in searches if (bars := search.next_bars())}:
        checks = _checks_with(context, {search.part: bars for search, bars in offers.items()})
        searches = []
        for search, bars in offers.items():
            part, target = search.part, target_of(search.part.goal)
            missed = {index: unmet(checks[index], target) for index in part.members}
            attempt = _attempt(bars, unmet((check for own in missed.values() for check in own), target), target)
            if part not in best or attempt.distance < best[part].distance:
                best[part] = attempt
            if attempt.missed:
                search.learn(missed)
                searches.append(search)
    return best


def _attempt(bars: ReinforcementSpec, missed: list[Check], target: float) -> Attempt:
    """More steel must gain a hundredth to count as closer."""
    worst = round(min(excess(missed[0], target), 1e6), 2) if missed else 0.0
    return Attempt(bars, missed, (len({check.topic for check in missed}), worst))


def _checks_with(context: Context, offers: Mapping[Part, ReinforcementSpec]) -> dict[int, tuple[Check, ...]]:
    settings = list(context.settings)
    for part, bars in offers.items():
        for index in part.members:
            options = settings[index].options.model_copy(update={"reinforcement": bars})
            settings[index] = replace(settings[index], options=options)
    members = [index for part in offers for index in part.members]
    findings = verify_concrete(replace(context, settings=tuple(settings), notes=Notes()), members)
    return {index: found.checks for index, found in findings.items()}
