"""Combines any quantity that is linear in the loads, for a limit state."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

import numpy as np

from services.analysis.forces import Forces
from services.analysis.imported import ImportedForces
from services.analysis.limit_states import Solutions
from services.analysis.merging import concatenated, stacked
from services.analysis.naming import KINDS
from services.analysis.neighbours import neighbours
from services.analysis.parts import Part
from services.analysis.regimes import Regime
from services.analysis.screening import Probes, screened, without_repeats
from services.analysis.seismic.earthquake import Earthquake
from services.analysis.slack import Slack
from services.analysis.solution import Solution
from services.model.arrays import Floats, Ints
from services.model.checks import CombinationName
from services.model.errors import InputError
from services.model.grouping import grouped_by
from services.model.loads import Action, Combination, Duration, LimitState

# From a solution to the quantity, as [components, rows, columns, stations], for some of the caller's rows.
Measure: TypeAlias = Callable[[Solution | ImportedForces, Ints], Floats]

_ALWAYS_ALL = 24  # so few combinations are quicker to try than to screen
_ALWAYS_ALL_IF_THOROUGH = 600
_MOST_TRIED = 4096
_TYPICAL_SCREENED, _TYPICAL_MODAL = 48, 32  # combinations that a member is left with
_MOST_ENTRIES = 200_000  # rows × combinations × stations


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
    # By member and limit state, the combinations whose neighbours a second look tries too.
    starts: Mapping[tuple[int, LimitState], Floats] = field(default_factory=dict)
    screened_members: set[int] = field(default_factory=set)  # those so far that have not seen every combination

    @cached_property
    def breadth(self) -> int:
        """About how many combinations a member gets, to size the batches."""
        counts = (regime.combinations(LimitState.ULTIMATE).count for regime in self.regimes if not regime.is_linear)
        shaking = 2 * len(self.earthquake.arrangements) + (_TYPICAL_MODAL if self.earthquake.modal else 0)
        return (
            max(2 * len(self.parts), _ALWAYS_ALL_IF_THOROUGH if self.thorough else _TYPICAL_SCREENED, *counts)
            + len(self.listed)
            + shaking
            + len(self.imported.combinations)
        )

    @cached_property
    def lasting(self) -> Solution:
        """One column: the quasi-permanent loads."""

        def factor(part: Part) -> float:
            if part.case.action.is_permanent:
                return 1.0
            return 0.0 if part.roves or part.case.action is Action.SEISMIC else part.case.psi[2]

        return self.solutions.service.combined(self.by_part(factor))

    def regime(self, member: int) -> Regime:
        regime: Regime = self.regimes[self.regime_of[member]]
        return regime

    def combine(self, members: Ints, measure: Measure, limit_state: LimitState, probes: Probes, x: Floats) -> Forces:
        """`members` has the member that each row belongs to, and `x` [rows, stations] its positions."""
        states = [limit_state, LimitState.SEISMIC] if limit_state is LimitState.ULTIMATE else [limit_state]
        regimes = self.regime_of[members].tolist()
        # A row has its imported columns, or else the number of its regime.
        sources = [self.imported.columns(member, states) or regimes[row] for row, member in enumerate(members.tolist())]
        rows_by_source = grouped_by(range(len(members)), sources.__getitem__)
        groups, by_group = [np.array(rows) for rows in rows_by_source.values()], []
        for source, rows in zip(rows_by_source, groups, strict=True):
            if isinstance(source, tuple):
                by_group.append(self._imported(measure(self.imported, rows)[:, :, source], source, x[rows]))
                continue
            regime = self.regimes[source]
            situations = [self._static(regime, members[rows], rows, measure, limit_state, probes, x[rows])]
            if limit_state is LimitState.ULTIMATE:
                situations += self._seismic(regime, members[rows], rows, measure, x[rows])
            by_group.append(concatenated(situations))
        return stacked(by_group, groups)

    def _static(
        self,
        regime: Regime,
        members: Ints,
        rows: Ints,
        measure: Measure,
        limit_state: LimitState,
        probes: Probes,
        x: Floats,
    ) -> Forces:
        """The persistent design situation, from the model's own loads."""
        ultimate = limit_state is LimitState.ULTIMATE
        solution = self.solutions.ultimate if ultimate else self.solutions.service
        per_part = measure(solution, rows)
        factors, titles = self.factors(regime, per_part, limit_state, probes.of_rows(rows))
        if not self._tries_all(regime, limit_state, x.size):
            self.screened_members.update(members.tolist())
            factors = self._with_neighbours(factors, regime, members, limit_state)
        factors = self.completed(regime, factors, solution)
        values = factors @ per_part
        if ultimate and (crept := self.solutions.ultimate_permanent):
            permanent = self.completed(regime, factors, crept) @ measure(crept, rows)
            values = np.where(self._durations(factors) == Duration.PERMANENT, permanent, values)
        return self._superposed(values, x, factors, regime, limit_state, titles)

    def factors(
        self, regime: Regime, per_part: Floats, limit_state: LimitState, probes: Probes
    ) -> tuple[Floats, dict[int, str]]:
        """Factors [rows or 1, combinations, parts], and the names of those that the file lists."""
        combinations = regime.combinations(limit_state)
        _, rows, _, stations = per_part.shape
        if not regime.is_linear and combinations.count > self.most_combinations:
            raise InputError(
                f"A structure with tension-only members has about {combinations.count:,} combinations, and at most "
                f"{self.most_combinations:,} can be solved one by one; set pattern_loading: false or merge load cases."
            )
        if self._tries_all(regime, limit_state, rows * stations):
            factors = combinations.every[None]
        else:
            factors = screened(combinations, per_part, probes.blended() if self.thorough else probes)
        names, listed = regime.among(self.listed, limit_state)
        titles = dict(enumerate(names, start=factors.shape[1]))
        return np.concatenate([factors, np.broadcast_to(listed, (len(factors), *listed.shape))], axis=1), titles

    def _with_neighbours(self, factors: Floats, regime: Regime, members: Ints, limit_state: LimitState) -> Floats:
        starts = [self.starts.get((member, limit_state), np.zeros(0)) for member in members.tolist()]
        if not any(map(len, starts)):
            return factors
        around = neighbours(regime.combinations(limit_state), starts, regime.active)
        return np.concatenate([factors, without_repeats(around)], axis=1)

    def _tries_all(self, regime: Regime, limit_state: LimitState, places: int) -> bool:
        affordable = max(_MOST_ENTRIES // places, _ALWAYS_ALL_IF_THOROUGH if self.thorough else _ALWAYS_ALL)
        return not regime.is_linear or regime.combinations(limit_state).count <= min(affordable, _MOST_TRIED)

    def factors_named(self, names: Mapping[int, Iterable[CombinationName]]) -> dict[tuple[int, LimitState], Floats]:
        """By member and limit state, the factors of those that are the code's own combinations."""
        known = {regime: regime.namer.known() for regime in set(map(self.regime, names))}
        by_key: dict[tuple[int, LimitState], list[Floats]] = {}
        for member, of_member in names.items():
            for limit_state, factors in filter(None, map(known[self.regime(member)].get, of_member)):
                by_key.setdefault((member, limit_state), []).append(factors)
        return {key: np.array(factors) for key, factors in by_key.items()}

    def screens(self, member: int) -> bool:
        """Whether the member has so many ultimate combinations that it may not have seen them all."""
        regime = self.regime(member)
        return regime.is_linear and regime.combinations(LimitState.ULTIMATE).count > _ALWAYS_ALL

    def completed(self, regime: Regime, factors: Floats, solution: Solution) -> Floats:
        """The factors with those that let tension-only members go slack."""
        if regime.slack_structure is None:
            return factors
        return self.slack.completed(factors, regime.slack_structure, solution)

    def by_part(self, value: Callable[[Part], float]) -> Floats:
        """One value per column of the solutions."""
        return np.array(
            [*map(value, self.parts), *[0.0] * (self.solutions.service.loading.columns - len(self.parts))], float
        )

    def _seismic(self, regime: Regime, members: Ints, rows: Ints, measure: Measure, x: Floats) -> list[Forces]:
        state, solution = LimitState.SEISMIC, self.solutions.seismic
        loaded = {part.case.name for index, part in enumerate(self.parts) if regime.active[index]}
        names, factors = regime.among([*self.earthquake.combinations(loaded), *self.listed], state)
        situations = []
        if names:
            completed = self.completed(regime, factors[None], solution)
            titles = {index: name for index, name in enumerate(names) if name}
            values: Floats = completed @ measure(solution, rows)
            situations.append(self._superposed(values, x, completed, regime, state, titles))
        if (modal := self.earthquake.modal) and modal.shakes(members):
            listed = regime.among(self.earthquake.gravity, state)[1]
            gravity: Floats = listed if len(listed) else np.zeros((1, len(regime.active)))
            values, terms = modal.combined(gravity @ measure(solution, rows), measure(modal.solution, rows), members)
            labels = [
                CombinationName(KINDS[state], regime.namer.name(state, row).terms + extra)
                for extra in terms
                for row in gravity
            ]
            situations.append(
                self._not_superposed(values, x, labels, [Duration.INSTANTANEOUS] * len(labels), [True] * len(labels))
            )
        return situations

    def _durations(self, factors: Floats) -> Ints:
        shortness = self.by_part(
            lambda part: Duration.INSTANTANEOUS if part.case.action is Action.SEISMIC else part.case.duration
        )
        durations: Ints = ((factors != 0) * shortness.astype(np.int8)).max(axis=2, keepdims=True).astype(int)
        return durations

    def _superposed(
        self,
        values: Floats,
        x: Floats,
        factors: Floats,
        regime: Regime,
        limit_state: LimitState,
        titles: dict[int, str],
    ) -> Forces:
        shape = (*values.shape[1:3], 1)
        shaking = self.by_part(lambda part: part.case.action is Action.SEISMIC) > 0
        duration = self._durations(factors)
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
        return self._not_superposed(values, x, labels, durations, [state is LimitState.SEISMIC for state in states])

    def _not_superposed(
        self, values: Floats, x: Floats, labels: list[CombinationName], durations: Sequence[int], seismic: list[bool]
    ) -> Forces:
        shape = (*values.shape[1:3], 1)
        return Forces(
            values=values,
            x=x[:, None, :],
            duration=np.broadcast_to(np.array(durations)[:, None], shape),
            seismic=np.broadcast_to(np.array(seismic)[:, None], shape),
            factors=np.broadcast_to(np.nan, (*shape[:2], self.solutions.service.loading.columns)),
            names=lambda _, combinations: [labels[index] for index in combinations.tolist()],
        )
