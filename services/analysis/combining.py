"""Combines any quantity that is linear in the loads, for a limit state."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

import numpy as np

from services.actions.combinations import Combinations
from services.analysis.forces import Forces, joined, stacked
from services.analysis.imported import ImportedForces
from services.analysis.naming import KINDS, Namer
from services.analysis.patterns import Part
from services.analysis.screening import Probes, screened
from services.analysis.seismic.earthquake import Earthquake
from services.analysis.slack import Slack
from services.analysis.solver import Solution
from services.codes.actions import ActionParameters
from services.model.arrays import Floats, Ints, Mask
from services.model.checks import CombinationName
from services.model.errors import InputError
from services.model.grouping import indices_by_label
from services.model.loads import Action, Combination, Duration, LimitState

# From a solution to the quantity, as [components, rows, columns, stations], for some of the caller's rows.
Measure: TypeAlias = Callable[[Solution | ImportedForces, Ints], Floats]

_ALWAYS_ALL = 24  # so few combinations are quicker to try than to screen
_THOROUGH = 600
_MOST_TRIED = 4096
_MOST_ENTRIES = 200_000  # rows × combinations × stations


@dataclass(frozen=True)
class Solutions:
    """The same loads under the stiffness of each limit state."""

    service: Solution
    final: Solution
    ultimate: Solution
    ultimate_permanent: Solution | None  # where creep under permanent loads alone gives other forces
    seismic: Solution


@dataclass(eq=False)
class Regime:
    """Members that are combined alike."""

    active: Mask  # the parts that load them
    parameters: ActionParameters
    slack_structure: int  # −1 without tension-only members
    namer: Namer
    combinations: dict[LimitState, Combinations] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Combiner:
    parts: Sequence[Part]
    solutions: Solutions
    regimes: Sequence[Regime]
    regime_of: Ints  # by member
    listed: Sequence[Combination]  # the file's own
    earthquake: Earthquake
    slack: Slack
    imported: ImportedForces
    most_combinations: int
    thorough: bool = False  # a second look at a few members: more combinations, at more cost

    @cached_property
    def breadth(self) -> int:
        """About how many combinations a member gets, to size the batches."""
        counts = (self.combinations(own, LimitState.ULTIMATE).count for own in self.regimes if own.slack_structure >= 0)
        shaking = 2 * len(self.earthquake.arrangements) + (32 if self.earthquake.modal else 0)
        return (
            max(2 * len(self.parts), _THOROUGH if self.thorough else 48, *counts)
            + len(self.listed)
            + shaking
            + len(self.imported.combinations)
        )

    @cached_property
    def lasting(self) -> Solution:
        """One column: the quasi-permanent loads."""
        factors = self.by_part(
            lambda part: 1.0 if part.case.action.is_permanent else part.case.psi[2] * (part.only_for is None)
        )
        return self.solutions.service.combined(
            factors * self.by_part(lambda part: part.case.action is not Action.SEISMIC)
        )

    def combine(self, members: Ints, measure: Measure, limit_state: LimitState, probes: Probes, x: Floats) -> Forces:
        """`members` has the member that each row belongs to, and `x` [rows, stations] its positions."""
        states = [limit_state, LimitState.SEISMIC] if limit_state is LimitState.ULTIMATE else [limit_state]
        columns = [self.imported.columns(member, states) for member in members.tolist()]
        keys: dict[int | tuple[int, ...], int] = {}
        regimes = self.regime_of[members].tolist()
        labels = [keys.setdefault(own or regime, len(keys)) for own, regime in zip(columns, regimes, strict=True)]
        groups, found = indices_by_label(np.array(labels), len(keys)), []
        for key, rows in zip(keys, groups, strict=True):
            if isinstance(key, tuple):
                found.append(self._imported(measure(self.imported, rows)[:, :, key], key, x[rows]))
                continue
            regime = self.regimes[key]
            own = [self.static(regime, rows, measure, limit_state, probes, x[rows])]
            if limit_state is LimitState.ULTIMATE:
                own += self._seismic(regime, members[rows], rows, measure, x[rows])
            found.append(joined(own))
        return stacked(found, groups)

    def static(
        self, regime: Regime, rows: Ints, measure: Measure, limit_state: LimitState, probes: Probes, x: Floats
    ) -> Forces:
        """The persistent design situation, from the model's own loads."""
        ultimate = limit_state is LimitState.ULTIMATE
        solution = self.solutions.ultimate if ultimate else self.solutions.service
        per_part = measure(solution, rows)
        factors, titles = self.factors(regime, per_part, limit_state, probes.of_rows(rows))
        factors = self.completed(regime, factors, solution)
        values = factors @ per_part
        duration = self._durations(factors)
        if ultimate and (crept := self.solutions.ultimate_permanent):
            permanent = self.completed(regime, factors, crept) @ measure(crept, rows)
            values = np.where(duration == Duration.PERMANENT, permanent, values)
        return self._forces(values, x, factors, duration, regime, limit_state, titles)

    def factors(
        self, regime: Regime, per_part: Floats, limit_state: LimitState, probes: Probes
    ) -> tuple[Floats, dict[int, str]]:
        """Factors [rows or 1, combinations, parts], and the names of those that the file lists."""
        combinations = self.combinations(regime, limit_state)
        _, rows, _, stations = per_part.shape
        if regime.slack_structure >= 0 and combinations.count > self.most_combinations:
            raise InputError(
                f"A structure with tension-only members has about {combinations.count:,} combinations, and at most "
                f"{self.most_combinations:,} can be solved one by one; set pattern_loading: false or merge load cases."
            )
        affordable = max(_MOST_ENTRIES // (rows * stations), _THOROUGH if self.thorough else _ALWAYS_ALL)
        if regime.slack_structure >= 0 or combinations.count <= min(affordable, _MOST_TRIED):
            factors = combinations.every[None]
        else:
            factors = screened(combinations, per_part, probes.blended() if self.thorough else probes)
        names, listed = self._listed(regime, self.listed, limit_state)
        titles = dict(enumerate(names, start=factors.shape[1]))
        return np.concatenate([factors, np.broadcast_to(listed, (len(factors), *listed.shape))], axis=1), titles

    def screens(self, member: int) -> bool:
        """Whether the member has so many ultimate combinations that it may not have seen them all."""
        regime = self.regimes[self.regime_of[member]]
        return regime.slack_structure < 0 and self.combinations(regime, LimitState.ULTIMATE).count > _ALWAYS_ALL

    def combinations(self, regime: Regime, limit_state: LimitState) -> Combinations:
        if limit_state not in regime.combinations:
            cases = [part.case if regime.active[index] else None for index, part in enumerate(self.parts)]
            padding = [None] * (len(regime.active) - len(cases))
            regime.combinations[limit_state] = Combinations([*cases, *padding], limit_state, regime.parameters)
        return regime.combinations[limit_state]

    def completed(self, regime: Regime, factors: Floats, solution: Solution) -> Floats:
        if regime.slack_structure < 0:
            return factors
        return self.slack.completed(factors, regime.slack_structure, solution)

    def by_part(self, value: Callable[[Part], float]) -> Floats:
        """One value per column of the solutions."""
        return np.array([*map(value, self.parts), *[0.0] * (self.solutions.service.loading.columns - len(self.parts))])

    def _listed(
        self, regime: Regime, combinations: Sequence[Combination], limit_state: LimitState
    ) -> tuple[list[str], Floats]:
        """The distinct ones among those that load this regime."""
        found: dict[tuple[float, ...], str] = {}
        for combination in combinations:
            if combination.limit_state is limit_state:
                factors: dict[str, float] = {}
                for case, factor in combination.factors:
                    factors[case] = factors.get(case, 0.0) + factor
                row = np.zeros(len(regime.active))
                row[: len(self.parts)] = [
                    factors.get(part.case.name, 0.0) * (part.only_for is None) for part in self.parts
                ]
                row *= regime.active
                if row.any():
                    found.setdefault(tuple(row), combination.name)
        return list(found.values()), np.array(list(found)).reshape(len(found), len(regime.active))

    def _seismic(self, regime: Regime, members: Ints, rows: Ints, measure: Measure, x: Floats) -> list[Forces]:
        state, solution = LimitState.SEISMIC, self.solutions.seismic
        loaded = {part.case.name for index, part in enumerate(self.parts) if regime.active[index]}
        names, factors = self._listed(regime, [*self.earthquake.combinations(loaded), *self.listed], state)
        found = []
        if names:
            completed = self.completed(regime, factors[None], solution)
            titles = {index: name for index, name in enumerate(names) if name}
            values: Floats = completed @ measure(solution, rows)
            found.append(self._forces(values, x, completed, self._durations(completed), regime, state, titles))
        if (modal := self.earthquake.modal) and modal.shakes(members):
            listed = self._listed(regime, self.earthquake.gravity, state)[1]
            gravity: Floats = listed if len(listed) else np.zeros((1, len(regime.active)))
            values, terms = modal.combined(gravity @ measure(solution, rows), measure(modal.solution, rows), members)
            labels = [
                CombinationName(KINDS[state], regime.namer.name(state, row).terms + extra)
                for extra in terms
                for row in gravity
            ]
            found.append(self._given(values, x, labels, [Duration.INSTANTANEOUS] * len(labels), [True] * len(labels)))
        return found

    def _durations(self, factors: Floats) -> Ints:
        shortness = self.by_part(
            lambda part: Duration.INSTANTANEOUS if part.case.action is Action.SEISMIC else part.case.duration
        )
        durations: Ints = ((factors != 0) * shortness.astype(np.int8)).max(axis=2, keepdims=True).astype(int)
        return durations

    def _forces(
        self,
        values: Floats,
        x: Floats,
        factors: Floats,
        duration: Ints,
        regime: Regime,
        limit_state: LimitState,
        titles: dict[int, str],
    ) -> Forces:
        shape = (*values.shape[1:3], 1)
        shaking = self.by_part(lambda part: part.case.action is Action.SEISMIC) > 0
        factors = np.broadcast_to(factors, (*shape[:2], factors.shape[2]))
        return Forces(
            values=values,
            x=x[:, None, :],
            duration=np.broadcast_to(duration, shape),
            seismic=np.logical_or(factors[:, :, shaking].any(axis=2, keepdims=True), limit_state is LimitState.SEISMIC),
            factors=factors,
            names=regime.namer.of_factors(limit_state, factors, titles),
        )

    def _imported(self, values: Floats, columns: tuple[int, ...], x: Floats) -> Forces:
        names, states, durations = zip(*(self.imported.combinations[column] for column in columns), strict=True)
        labels = [
            CombinationName(KINDS[state], ((None, name),) if name else ())
            for name, state in zip(names, states, strict=True)
        ]
        return self._given(values, x, labels, durations, [state is LimitState.SEISMIC for state in states])

    def _given(
        self, values: Floats, x: Floats, labels: list[CombinationName], durations: Sequence[int], seismic: list[bool]
    ) -> Forces:
        """Forces that are no superposition of the parts."""
        shape = (*values.shape[1:3], 1)
        return Forces(
            values=values,
            x=x[:, None, :],
            duration=np.broadcast_to(np.array(durations)[:, None], shape),
            seismic=np.broadcast_to(np.array(seismic)[:, None], shape),
            factors=np.broadcast_to(np.nan, (*shape[:2], self.solutions.service.loading.columns)),
            names=lambda _, combinations: [labels[index] for index in combinations.tolist()],
        )
