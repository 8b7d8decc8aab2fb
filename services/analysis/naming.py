"""Names a combination by its factors."""

from collections.abc import Callable, Sequence

from services.analysis.patterns import Part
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


class Namer:
    """A case whose spans take different factors shows their pattern numbers in brackets, as in 1.5·Q [1, 3]."""

    def __init__(self, parts: Sequence[Part], active: Mask) -> None:
        self._by_case: dict[str, list[tuple[int, Part]]] = {}
        for index, part in enumerate(parts):
            if active[index]:
                self._by_case.setdefault(part.case.name, []).append((index, part))
        self._known: dict[tuple[LimitState, bytes], CombinationName] = {}

    def name(self, limit_state: LimitState, factors: Floats) -> CombinationName:
        key = limit_state, factors.tobytes()
        if key not in self._known:
            self._known[key] = CombinationName(KINDS[limit_state], self._terms(factors.round(4).tolist()))
        return self._known[key]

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

    def _terms(self, factors: list[float]) -> tuple[tuple[float, str | Text], ...]:
        terms: list[tuple[float, str | Text]] = []
        for parts in self._by_case.values():
            case = parts[0][1].case
            title = case.title or case.name
            patterns: dict[float, list[str]] = {}
            for index, part in parts:
                patterns.setdefault(factors[index], []).append(str(part.pattern))
            whole = len(patterns) == 1 or parts[0][1].only_for is not None
            for factor, numbers in sorted(patterns.items(), reverse=True):
                if factor:
                    terms.append(
                        (factor, title if whole else Text("{case} [{spans}]", case=title, spans=", ".join(numbers)))
                    )
        return tuple(terms)
