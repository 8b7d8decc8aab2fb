"""A calculation as a reader follows it: the data, then each formula in symbols, in numbers, and its result."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, TypeAlias

from markupsafe import Markup, escape

from services.model.checks import Check, Status, Step
from services.reports.formulas import Operand, typeset
from services.reports.markup import variable
from services.reports.translation import Translator

# A step without its value: symbol, formula, unit, and whether the value is negative. Like members share them.
StepHead: TypeAlias = tuple[str, str, str, bool]

_NO_BREAK = "\u00a0"


class LineTemplate(NamedTuple):
    """HTML in which `{3}` stands for the value of the step with that index."""

    html: str
    is_input: bool


@dataclass(frozen=True)
class Working:
    inputs: list[Markup]
    lines: list[Markup]


def heads_of(steps: Sequence[Step]) -> tuple[StepHead, ...]:
    return tuple([(symbol, formula, unit, value < 0) for symbol, formula, value, unit in steps])


@cache
def lines_of(heads: tuple[StepHead, ...], decimal_mark: str) -> tuple[LineTemplate, ...]:
    known: dict[str, int] = {}  # the latest step of each symbol
    lines = []
    for index, (symbol, source, unit, _) in enumerate(heads):
        sides = [_literal(variable(symbol))]
        if source:
            formula = typeset(source, decimal_mark)
            sides.append(_literal(formula.symbolic))
            if formula.needs_numbers:
                sides.append("".join(_substituted(piece, heads, known) for piece in formula.pieces))
            html = f" ={_NO_BREAK}".join([*sides, f"<b>{_quantity(index, unit)}</b>"])
        else:
            html = f"{_NO_BREAK}={_NO_BREAK}".join([*sides, _quantity(index, unit)])
        lines.append(LineTemplate(html, is_input=not source))
        known[symbol] = index
    return tuple(lines)


class Calculation:
    """Writes the checks of one member in turn. A step is not repeated while its symbol keeps its value."""

    def __init__(self, tr: Translator) -> None:
        self._tr = tr
        self._latest: dict[str, Step] = {}

    def write(self, steps: Sequence[Step]) -> Working:
        numbers = [self._tr.number(step.value) for step in steps]
        working = Working([], [])
        for step, line in zip(steps, lines_of(heads_of(steps), self._tr.decimal_mark), strict=True):
            if self._latest.get(step.symbol) != step:
                (working.inputs if line.is_input else working.lines).append(Markup(line.html.format(*numbers)))
            self._latest[step.symbol] = step
        return working


def comparison_of(check: Check, steps: Sequence[Step], tr: Translator) -> Markup:
    """Demand against resistance, each under the symbol of the last step that came to it. A NaN is left out."""
    unit, sides = check.topic.unit, []
    for value, number in zip((check.demand, check.resistance), tr.demand_and_resistance(check), strict=True):
        if math.isnan(value):
            continue
        quantity = escape(f"{number}{_NO_BREAK}{unit}".rstrip())
        symbols = [step.symbol for step in steps if step.unit == unit and math.isclose(step.value, value)]
        may_match_by_chance = value in (0, 1) or math.isclose(check.demand, check.resistance)
        if symbols and not may_match_by_chance:
            quantity = variable(symbols[-1]) + f"{_NO_BREAK}={_NO_BREAK}" + quantity
        sides.append(quantity)
    return escape(" > " if check.status is Status.FAIL else " ≤ ").join(sides) or Markup("–")


def _substituted(piece: str | Operand, heads: Sequence[StepHead], known: dict[str, int]) -> str:
    """Values keep their units, since a formula may mix kNm with mm³."""
    if isinstance(piece, str):
        return _literal(piece)
    if piece.symbol not in known:
        return _literal(variable(piece.symbol))
    index = known[piece.symbol]
    _, _, unit, negative = heads[index]
    bracketed = negative or (piece.raised and unit) or (piece.divides and "/" in unit)
    return f"({_quantity(index, unit)})" if bracketed else _quantity(index, unit)


def _quantity(index: int, unit: str) -> str:
    gap = _NO_BREAK if unit not in ("", "°") else ""
    return f"{{{index}}}{gap}{_literal(escape(unit))}"


def _literal(html: str) -> str:
    return str(html).replace("{", "").replace("}", "")
