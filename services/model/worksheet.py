"""The worksheet on which clauses record their steps while they compute on arrays."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple, Protocol, TypeVar

import numpy as np

from services.model.arrays import Floats, Ints, Mask, Values
from services.model.checks import Check, CombinationName, Step, Topic, Verdicts
from services.model.units import shown

_V = TypeVar("_V", bound=Values)


class Cases(Protocol):
    """Says which combination and which place each entry of an array [rows, combinations, stations] stands for."""

    @property
    def x(self) -> Floats: ...

    def names(self, rows: Ints, combinations: Ints) -> Sequence[CombinationName]: ...


class _Entry(NamedTuple):
    symbol: str
    formula: str
    values: Values
    unit: str
    when: Mask | bool


class Worksheet:
    """Records each value that a clause computes, then picks the governing case of every row.

    Values are scalars, or arrays that broadcast against each other and whose first axis is the rows (members or
    joints). They stay in N, mm and MPa; `unit` is the one in which the step is shown.
    """

    def __init__(self) -> None:
        self._entries: list[_Entry] = []
        self._condition: Mask | None = None

    def given(self, symbol: str, values: _V, unit: str = "", *, when: Mask | bool = True) -> _V:
        return self.step(symbol, "", values, unit, when=when)

    def step(self, symbol: str, formula: str, values: _V, unit: str = "", *, when: Mask | bool = True) -> _V:
        """Records `values` and returns them. The step is shown only for a case in which `when` holds."""
        when = when if self._condition is None else when & self._condition
        self._entries.append(_Entry(symbol, formula, values, unit, when))
        return values

    def branch(self) -> "Worksheet":
        """A new sheet that starts with this one's steps, for checks that share them."""
        sheet = Worksheet()
        sheet._entries = list(self._entries)
        return sheet

    def followed_by(self, other: "Worksheet") -> "Worksheet":
        """A new sheet with the steps of both, for a check that combines two others."""
        sheet = self.branch()
        sheet._entries += other._entries
        return sheet

    def only_when(self, condition: Mask) -> "Worksheet":
        """A sheet that writes onto this one, for steps that are shown only where the condition holds."""
        sheet = Worksheet()
        sheet._entries, sheet._condition = self._entries, condition
        return sheet

    def steps(self) -> tuple[Step, ...]:
        """The steps of a sheet that holds single values."""
        return tuple(
            Step(entry.symbol, entry.formula, shown(np.asarray(entry.values).item(), entry.unit), entry.unit)
            for entry in self._entries
            if entry.when
        )

    def govern(
        self,
        topic: Topic,
        *,
        demand: Values,
        resistance: Values = 1.0,
        cases: Cases | None = None,
        where: Mask | bool = True,
    ) -> Verdicts:
        """For each row its worst entry among those in `where`, or None if it has none. A NaN is the worst.

        With `cases` the arrays are [rows, combinations, stations] or [rows]. Without, any axes may follow the rows.
        """
        shapes = [np.shape(values) for values in (demand, resistance, where)]
        shape = np.broadcast_shapes((1,), *shapes, *([cases.x.shape] if cases else []))
        index, applies = _worst_places(demand, resistance, where, shape)

        def pick(values: Any, unit: str = "") -> Any:
            return shown(np.broadcast_to(values, shape)[index], unit)

        table = _StepTable(
            [(entry.symbol, entry.formula, entry.unit) for entry in self._entries],
            np.array([pick(entry.values, entry.unit) for entry in self._entries]),
            np.array([pick(entry.when) for entry in self._entries]),
        )
        count, combination = shape[0], index[1] if len(index) > 1 else np.zeros_like(index[0])
        columns = zip(
            pick(demand, topic.unit).tolist(),
            pick(resistance, topic.unit).tolist(),
            cases.names(index[0], combination) if cases else [CombinationName()] * count,
            pick(cases.x).tolist() if cases else [None] * count,
            strict=True,
        )
        return [
            Check(topic, acting, resisting, name, position, partial(table.steps_of, row)) if applies[row] else None
            for row, (acting, resisting, name, position) in enumerate(columns)
        ]


def _worst_places(
    demand: Values, resistance: Values, where: Mask | bool, shape: tuple[int, ...]
) -> tuple[tuple[Ints, ...], list[bool]]:
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = np.divide(demand, resistance)
    spent = np.less_equal(resistance, 0)
    if spent.any():
        ratio = np.where(spent & ~np.isnan(demand), np.where(np.greater(demand, resistance), np.inf, 0.0), ratio)
    if where is not True:
        ratio = np.where(where, ratio, -np.inf)
    flat = np.broadcast_to(ratio, shape).reshape(shape[0], -1)
    rows, worst = np.arange(shape[0]), flat.argmax(axis=1)  # argmax takes the first NaN
    inner = np.unravel_index(worst, shape[1:]) if len(shape) > 1 else ()
    return (rows, *inner), (flat[rows, worst] != -np.inf).tolist()


class _StepTable(NamedTuple):
    heads: list[tuple[str, str, str]]
    values: Floats  # [steps, rows]
    visible: Floats

    def steps_of(self, row: int) -> tuple[Step, ...]:
        """Built on demand, since a large model shows few of them."""
        heads, values, visible = self
        if not heads:
            return ()
        lines = zip(heads, values[:, row].tolist(), visible[:, row].tolist(), strict=True)
        steps = (Step(symbol, formula, value, unit) for (symbol, formula, unit), value, show in lines if show)
        return tuple(dict.fromkeys(steps))  # clauses that share an input each record it
