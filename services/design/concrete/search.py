"""Bars for all concrete members. Forces do not depend on bars, so one analysis serves every attempt."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, Protocol

from services.brief.concrete import ReinforcementSpec
from services.design.concrete.beam import Beam
from services.design.concrete.beam_search import BeamSearch
from services.design.concrete.column_search import ColumnSearch
from services.design.concrete.demand import demand_of
from services.design.concrete.envelopes import envelopes_of
from services.design.concrete.groups import ConcreteGroup
from services.design.goals import excess, target_of, unmet
from services.model.checks import Check
from services.model.notes import Notes
from services.verification.concrete.members import verify_concrete
from services.verification.context import Context
from services.verification.second_look import with_second_look


class _BarSearch(Protocol):
    """It offers a finite number of attempts, and at least one."""

    group: ConcreteGroup

    def next_bars(self) -> ReinforcementSpec | None: ...

    def learn(self, missed: Mapping[int, Sequence[Check]]) -> None: ...


class BarAttempt(NamedTuple):
    bars: ReinforcementSpec
    missed: list[Check]  # the worst first


def best_bars(
    context: Context, beams: Sequence[Beam], columns: Sequence[ConcreteGroup], *, stock_length: float
) -> dict[ConcreteGroup, BarAttempt]:
    """The first attempt of each group that meets every check, or else the one that comes closest."""
    searches: list[_BarSearch] = [
        BeamSearch(beam, demand_of(beam, envelope), stock_length=stock_length)
        for beam, envelope in envelopes_of(context, beams).items()
    ]
    searches += map(ColumnSearch, columns)
    best: dict[ConcreteGroup, BarAttempt] = {}
    while offers := {search: bars for search in searches if (bars := search.next_bars())}:
        checks = _checks_with(context, {search.group: bars for search, bars in offers.items()})
        searches = []
        for search, bars in offers.items():
            group, target = search.group, target_of(search.group.goal)
            attempt = BarAttempt(bars, unmet((check for index in group.members for check in checks[index]), target))
            if group not in best or _distance(attempt, target) < _distance(best[group], target):
                best[group] = attempt
            if attempt.missed:
                search.learn({index: unmet(checks[index], target) for index in group.members})
                searches.append(search)
    return best


def _distance(attempt: BarAttempt, target: float) -> tuple[int, float]:
    """From passing: how many kinds of check it misses, then its worst excess. More steel must gain a hundredth."""
    worst = round(excess(attempt.missed[0], target), 2) if attempt.missed else 0.0
    return len({check.topic for check in attempt.missed}), worst


def _checks_with(context: Context, offers: Mapping[ConcreteGroup, ReinforcementSpec]) -> dict[int, tuple[Check, ...]]:
    settings = list(context.settings)
    for group, bars in offers.items():
        for index in group.members:
            options = settings[index].options.model_copy(update={"reinforcement": bars})
            settings[index] = replace(settings[index], options=options)
    members = [index for group in offers for index in group.members]
    findings = with_second_look(replace(context, settings=tuple(settings), notes=Notes()), members, verify_concrete)
    return {index: findings[index].checks for index in members}
