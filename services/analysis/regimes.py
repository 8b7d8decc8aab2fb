"""Groups the members whose loads combine alike, so that their combinations are worked out once."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from services.actions.combinations import Combinations
from services.analysis.element_loads import Loading
from services.analysis.mesh import Mesh
from services.analysis.naming import Namer
from services.analysis.parts import Part
from services.analysis.slack import Slack
from services.brief.members import MemberSettings
from services.codes.actions import ActionParameters
from services.model.arrays import Floats, Ints, Mask
from services.model.loads import Combination, LimitState


@dataclass(eq=False, kw_only=True)
class Regime:
    parts: Sequence[Part]
    active: Mask  # by column of the solutions: it loads these members
    parameters: ActionParameters
    slack_structure: int | None  # their structure, if it has tension-only members
    _combinations: dict[LimitState, Combinations] = field(default_factory=dict)

    @property
    def is_linear(self) -> bool:
        return self.slack_structure is None

    @cached_property
    def namer(self) -> Namer:
        return Namer(self.parts, self.active)

    def combinations(self, limit_state: LimitState) -> Combinations:
        """The code's."""
        if limit_state not in self._combinations:
            cases = [part.case if self.active[column] else None for column, part in enumerate(self.parts)]
            padding = [None] * (len(self.active) - len(cases))
            self._combinations[limit_state] = Combinations([*cases, *padding], limit_state, self.parameters)
        return self._combinations[limit_state]

    def among(self, listed: Sequence[Combination], limit_state: LimitState) -> tuple[list[str], Floats]:
        """Names and factors [combinations, columns] of the distinct listed combinations that load these members."""
        names: dict[tuple[float, ...], str] = {}
        for combination in listed:
            if combination.limit_state is limit_state and (factors := self._factors_of(combination)).any():
                names.setdefault(tuple(factors), combination.name)
        return list(names.values()), np.array(list(names)).reshape(len(names), len(self.active))

    def _factors_of(self, combination: Combination) -> Floats:
        by_case: dict[str, float] = {}
        for case, factor in combination.factors:
            by_case[case] = by_case.get(case, 0.0) + factor
        factors = np.zeros(len(self.active))
        factors[: len(self.parts)] = [0.0 if part.roves else by_case.get(part.case.name, 0.0) for part in self.parts]
        return factors * self.active


def regimes_of(
    mesh: Mesh, loading: Loading, parts: Sequence[Part], settings: Sequence[MemberSettings], slack: Slack
) -> tuple[list[Regime], Ints]:
    """The regimes, and the number of each member's."""
    active = loading.reached(mesh)[mesh.member_structure]
    for column, part in enumerate(parts):
        if part.only_for is not None:
            active[:, column] &= np.isin(np.arange(len(active)), list(part.only_for))
    numbers: dict[tuple[bytes, ActionParameters, int | None], int] = {}
    regimes: list[Regime] = []
    regime_of = np.zeros(len(active), int)
    for member, structure in enumerate(mesh.member_structure.tolist()):
        parameters, slackens = settings[member].profile.actions, structure if len(slack.members[structure]) else None
        regime_of[member] = numbers.setdefault((active[member].tobytes(), parameters, slackens), len(numbers))
        if len(numbers) > len(regimes):
            regimes.append(Regime(parts=parts, active=active[member], parameters=parameters, slack_structure=slackens))
    return regimes, regime_of
