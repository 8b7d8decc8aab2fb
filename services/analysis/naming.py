"""Names a combination by its factors."""

from collections.abc import Callable, Sequence
from itertools import starmap

import numpy as np

from services.analysis.parts import Part
from services.model.arrays import Floats, Ints, Mask
from services.model.checks import CombinationName
from services.model.loads import LimitState
from services.model.text import Text

KINDS = {
    LimitState.ULTIMATE: Text("ULS"),
    LimitState.SEISMIC: Text("Seismic"),
    LimitState.CHARACTERISTIC: Text("SLS characteristic"),
    LimitState.FREQUENT: Text("SLS frequent"),
    LimitState.QUASI_PERMANENT: Text("SLS quasi-permanent"),
}


_Terms = tuple[tuple[float, str | Text], ...]


class Namer:
    """A case whose spans take different factors shows their pattern numbers in brackets, as in 1.5·Q [1, 3]."""

    def __init__(self, parts: Sequence[Part], active: Mask) -> None:
        self._parts = parts
        self._columns_of_cases: dict[str, list[int]] = {}
        for column, part in enumerate(parts):
            if active[column]:
                self._columns_of_cases.setdefault(part.case.name, []).append(column)
        self._names: dict[tuple[LimitState, bytes], CombinationName] = {}
        self._terms: dict[tuple[str, tuple[float, ...]], _Terms] = {}

    def name(self, limit_state: LimitState, factors: Floats) -> CombinationName:
        key = limit_state, factors.tobytes()
        if key not in self._names:
            values = factors.tolist()
            by_case = (
                (case, tuple([values[at] for at in columns])) for case, columns in self._columns_of_cases.items()
            )
            self._names[key] = CombinationName(KINDS[limit_state], sum(starmap(self._terms_of, by_case), ()))
        return self._names[key]

    def known(self) -> dict[CombinationName, tuple[LimitState, Floats]]:
        """The limit state and the factors of each name so far."""
        return {name: (limit_state, np.frombuffer(factors)) for (limit_state, factors), name in self._names.items()}

    def of_factors(
        self, limit_state: LimitState, factors: Floats, titles: dict[int, str]
    ) -> Callable[[Ints, Ints], list[CombinationName]]:
        """Names entries of `factors` [rows, combinations, parts]. `titles` has those that the file names itself."""

        def names(rows: Ints, combinations: Ints) -> list[CombinationName]:
            return [
                CombinationName(None, ((None, titles[index]),)) if index in titles else self.name(limit_state, row)
                for index, row in zip(combinations.tolist(), factors[rows, combinations], strict=True)
            ]

        return names

    def _terms_of(self, case: str, factors: tuple[float, ...]) -> _Terms:
        if (case, factors) not in self._terms:
            parts = [self._parts[column] for column in self._columns_of_cases[case]]
            patterns: dict[float, list[str]] = {}
            for part, factor in zip(parts, factors, strict=True):
                patterns.setdefault(round(factor, 4), []).append(str(part.pattern))
            title, whole = parts[0].case.title or case, len(patterns) == 1 or parts[0].roves
            self._terms[case, factors] = tuple(
                (factor, title if whole else Text("{case} [{spans}]", case=title, spans=", ".join(numbers)))
                for factor, numbers in sorted(patterns.items(), reverse=True)
                if factor
            )
        return self._terms[case, factors]
