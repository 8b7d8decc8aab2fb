"""Combinations of actions (NTC 2.5.3, EN 1990 6.4.3 and 6.5.3), as factors on load parts.

A part is a load case, or its share on some spans. A permanent part is favourable or unfavourable. A variable action
leads, accompanies or is absent; one of its alternatives acts at a time, and each part of that may be left off.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from services.codes.actions import ActionParameters
from services.model.arrays import Floats, Ints
from services.model.loads import Action, LimitState, LoadCase
from services.model.results import CaseFactors

_OTHER_DIRECTION = 0.3  # of the earthquake: NTC 7.3.5, EN 1998-1 4.3.3.5

_LEADS = 30.0  # times the effect of the other parts, which keeps an action in the lead


def factors_of(case: LoadCase, limit_state: LimitState, parameters: ActionParameters) -> CaseFactors:
    favourable, accompanying, leading = 0.0, case.psi[2], case.psi[2]
    if case.action is Action.SEISMIC:
        accompanying, leading = (_OTHER_DIRECTION, 1.0) if limit_state is LimitState.SEISMIC else (0.0, 0.0)
    elif case.action.is_permanent:
        favourable = accompanying = leading = 1.0
        if limit_state is LimitState.ULTIMATE:
            structural = case.action is Action.PERMANENT
            favourable = parameters.gamma_g1_favourable if structural else parameters.gamma_g2_favourable
            accompanying = leading = parameters.gamma_g1 if structural else parameters.gamma_g2
    elif limit_state is LimitState.ULTIMATE:
        accompanying, leading = parameters.gamma_q * case.psi[0], parameters.gamma_q
    elif limit_state is LimitState.CHARACTERISTIC:
        accompanying, leading = case.psi[0], 1.0
    elif limit_state is LimitState.FREQUENT:
        leading = case.psi[1]
    return CaseFactors(
        case=case.name, limit_state=limit_state, favourable=favourable, accompanying=accompanying, leading=leading
    )


@dataclass(frozen=True)
class _VariableAction:
    alternatives: list[Ints]  # the parts of each
    kinds: frozenset[Action]  # several only in a group that the brief makes
    never_with: frozenset[Action]  # what all its cases exclude


class Combinations:
    """All combinations of one limit state. `cases` has the load case of each part, or None to leave it out."""

    def __init__(self, cases: Sequence[LoadCase | None], limit_state: LimitState, parameters: ActionParameters) -> None:
        table = np.zeros((3, len(cases)))
        self._duration = np.zeros(len(cases), int)
        groups: dict[str, dict[str, list[int]]] = {}
        cases_of_group: dict[str, list[LoadCase]] = {}
        for part, case in enumerate(cases):
            if case is None:
                continue
            row = factors_of(case, limit_state, parameters)
            table[:, part] = row.favourable, row.accompanying, row.leading
            self._duration[part] = case.duration
            if not case.action.is_permanent and (row.leading or row.accompanying):
                group = f"group {case.group}" if case.group else f"case {case.name}"
                groups.setdefault(group, {}).setdefault(case.alternative, []).append(part)
                cases_of_group.setdefault(group, []).append(case)
        self._favourable, self._accompanying, self._leading = table
        self._permanent = np.flatnonzero([case is not None and case.action.is_permanent for case in cases])
        self._actions = [
            _VariableAction(
                alternatives=_alternatives(groups[group]),
                kinds=frozenset(case.action for case in grouped),
                never_with=frozenset.intersection(*(case.never_with for case in grouped)),
            )
            for group, grouped in cases_of_group.items()
        ]
        self._factors_by_duration: dict[int, list[tuple[int, Floats]]] = {}
        self._together = np.array(
            [[_may_accompany(leader, other) for other in self._actions] for leader in self._actions], bool
        ).reshape(len(self._actions), len(self._actions))

    @cached_property
    def count(self) -> int:
        """At least as many as there are."""
        as_leader = [sum(2 ** len(parts) - 1 for parts in action.alternatives) for action in self._actions]
        as_companion = [
            1 + ways * self._accompanies(action) for ways, action in zip(as_leader, self._actions, strict=True)
        ]
        company = math.prod(as_companion)
        variable = 1 + sum(leads * company // follows for leads, follows in zip(as_leader, as_companion, strict=True))
        two_valued = int((self._favourable != self._accompanying)[self._permanent].sum())
        return int(variable * 2**two_valued)

    @cached_property
    def every(self) -> Floats:
        """[combinations, parts]"""
        choices = [sorted({self._favourable[part], self._accompanying[part]}, reverse=True) for part in self._permanent]
        permanent = np.zeros((math.prod(map(len, choices)), len(self._favourable)))
        permanent[:, self._permanent] = list(product(*choices))
        variable = np.unique(np.array([np.zeros(len(self._favourable)), *self._variable_rows()]), axis=0)
        variable = variable[np.argsort(np.count_nonzero(variable, axis=1), kind="stable")]
        every: Floats = (variable[:, None] + permanent[None]).reshape(len(variable) * len(permanent), -1)
        return every

    def _accompanies(self, action: _VariableAction) -> bool:
        return any(self._accompanying[parts].any() for parts in action.alternatives)

    def _variable_rows(self) -> Iterator[Floats]:
        for leader, together in zip(self._actions, self._together, strict=True):
            others = [
                [np.zeros(len(self._favourable)), *self._arrangements(other, self._accompanying)]
                for other, allowed in zip(self._actions, together, strict=True)
                if allowed and self._accompanies(other)
            ]
            for rows in product(self._arrangements(leader, self._leading), *others):
                yield np.sum(rows, axis=0)

    def _arrangements(self, action: _VariableAction, factors: Floats) -> Iterator[Floats]:
        for parts in action.alternatives:
            for present in product((1.0, 0.0), repeat=len(parts)):
                if any(present):
                    row = np.zeros(len(factors))
                    row[parts] = factors[parts] * present
                    yield row

    @cached_property
    def durations(self) -> list[int]:
        """The classes that the shortest action of a combination may have."""
        variable = [parts for action in self._actions for parts in action.alternatives]
        return sorted({0, *(duration for parts in variable for duration in self._duration[parts].tolist())})

    def greatest(self, effects: Floats, durations: Sequence[int]) -> Floats:
        """The greatest combined value of `effects` [parts, n] for each limit on the actions' shortness: [limits, n]."""
        adverse = np.maximum(effects, 0)
        least, most = np.zeros((2, len(effects)), effects.dtype)
        least[self._permanent], most[self._permanent] = self._permanent_range
        permanent = least @ effects + (most - least) @ adverse
        greatest: Floats = np.tile(permanent, (len(durations), 1))
        for row, duration in zip(greatest, durations, strict=True):
            row += self._led_by_each(adverse, duration)[0].max(axis=0, initial=0)
        return greatest

    def worst(self, effects: Floats, duration: int) -> Floats:
        """The factors [parts, n] that give that greatest value."""
        factors = np.zeros(effects.shape)
        least, most = self._permanent_range
        factors[self._permanent] = np.where(effects[self._permanent] < 0, least[:, None], most[:, None])
        totals, acting = self._led_by_each(np.maximum(effects, 0), duration)
        if not acting:
            return factors
        leader = np.array([index for index, _ in acting])[totals.argmax(axis=0)]
        for index, (as_leader, as_companion) in acting:
            leads = leader == index
            chosen = np.where(leads, as_leader, as_companion).argmax(axis=0)
            acts = leads | self._together[leader, index]
            for number, parts in enumerate(self._actions[index].alternatives):
                parts = parts[self._duration[parts] <= duration]
                size = np.where(leads, self._leading[parts, None], self._accompanying[parts, None])
                factors[parts] += size * (acts & (chosen == number) & (effects[parts] > 0))
        return factors

    def preferences(self, factors: Floats) -> Floats:
        """Effects [n, parts] for which these combinations [n, parts] are the worst: the inverse of `worst`."""
        present = np.where(self._favourable == self._accompanying, factors > 0, factors > self._favourable)
        leads = present & (factors == self._leading) & (self._leading > self._accompanying)
        return np.where(leads, _LEADS, np.where(present, 1.0, -1.0))

    @cached_property
    def _permanent_range(self) -> Floats:
        return np.sort([self._favourable[self._permanent], self._accompanying[self._permanent]], axis=0)

    def _led_by_each(self, adverse: Floats, duration: int) -> tuple[Floats, list[tuple[int, Floats]]]:
        """The variable total with each action leading, and for each the values [2, alternatives, n] as leader and
        as companion. Actions that are all too short are left out.
        """
        if duration not in self._factors_by_duration:
            by_action = enumerate(self._factors_within(action, duration) for action in self._actions)
            self._factors_by_duration[duration] = [(index, factors) for index, factors in by_action if factors.any()]
        acting: list[tuple[int, Floats]] = [
            (index, factors.astype(adverse.dtype) @ adverse) for index, factors in self._factors_by_duration[duration]
        ]
        best = np.zeros((2, len(acting), adverse.shape[1]), adverse.dtype)
        for number, (_, values) in enumerate(acting):
            best[:, number] = values.max(axis=1)
        indices = np.array([index for index, _ in acting], int)
        return best[0] + self._together[np.ix_(indices, indices)].astype(adverse.dtype) @ best[1], acting

    def _factors_within(self, action: _VariableAction, duration: int) -> Floats:
        """[as leader and as companion, alternatives, parts]; zero for the parts that are shorter than `duration`."""
        factors = np.zeros((2, len(action.alternatives), len(self._favourable)))
        for number, parts in enumerate(action.alternatives):
            factors[:, number, parts] = self._leading[parts], self._accompanying[parts]
        return factors * (self._duration <= duration)


def _alternatives(parts_by_label: dict[str, list[int]]) -> list[Ints]:
    """Parts without a label may join any alternative."""
    unlabelled = parts_by_label.get("", [])
    return [np.array(parts + unlabelled) for label, parts in parts_by_label.items() if label] or [np.array(unlabelled)]


def _may_accompany(leader: _VariableAction, other: _VariableAction) -> bool:
    return not (other is leader or other.kinds <= leader.never_with or leader.kinds <= other.never_with)
