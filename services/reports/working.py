"""A calculation as a reader follows it: the data, then each formula in symbols, in numbers, and its result."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from markupsafe import Markup, escape

from services.model.checks import Step
from services.reports.formulas import Operand, typeset
from services.reports.markup import variable
from services.reports.translation import Translator

_NO_BREAK = "\u00a0"


class Head(NamedTuple):
    """A step without its value. Members that were checked alike share their heads."""

    symbol: str
    formula: str
    unit: str
    negative: bool


class Line(NamedTuple):
    """HTML in which `{3}` stands for the value of the step with that index."""

    html: str
    is_input: bool


@dataclass(frozen=True)
class Working:
    inputs: list[Markup]
    lines: list[Markup]


def heads_of(steps: Sequence[Step]) -> tuple[Head, ...]:
    return tuple(Head(step.symbol, step.formula, step.unit, bool(step.value < 0)) for step in steps)


@cache
def lines_of(heads: tuple[Head, ...], decimal_mark: str) -> tuple[Line, ...]:
    known: dict[str, int] = {}
    lines = []
    for index, head in enumerate(heads):
        sides = [_literal(variable(head.symbol))]
        if head.formula:
            formula = typeset(head.formula, decimal_mark)
            sides.append(_literal(formula.symbolic))
            if formula.needs_numbers:
                sides.append("".join(_substituted(piece, heads, known) for piece in formula.pieces))
            html = " = ".join([*sides, f"<b>{_quantity(index, head)}</b>"])
        else:
            html = f"{_NO_BREAK}={_NO_BREAK}".join([*sides, _quantity(index, head)])
        lines.append(Line(html, is_input=not head.formula))
        known[head.symbol] = index
    return tuple(lines)


class Calculation:
    """Writes the checks of one member in turn. A step is not repeated while its symbol keeps its value."""

    def __init__(self, tr: Translator) -> None:
        self._tr = tr
        self._latest: dict[str, Step] = {}

    def write(self, steps: Sequence[Step]) -> Working:
        numbers = [self._tr.number(step.value) for step in steps]
        working = Working([], [])
        for step, line in zip(steps, lines_of(heads_of(steps), self._tr.decimal_marks(".")), strict=True):
            if self._latest.get(step.symbol) != step:
                (working.inputs if line.is_input else working.lines).append(Markup(line.html.format(*numbers)))
            self._latest[step.symbol] = step
        return working


def _substituted(piece: str | Operand, heads: Sequence[Head], known: dict[str, int]) -> str:
    """Values keep their units, since a formula may mix kNm with mm³."""
    if isinstance(piece, str):
        return _literal(piece)
    if piece.symbol not in known:
        return _literal(variable(piece.symbol))
    index = known[piece.symbol]
    head = heads[index]
    bracketed = head.negative or (piece.raised and head.unit) or (piece.divides and "/" in head.unit)
    return f"({_quantity(index, head)})" if bracketed else _quantity(index, head)


def _quantity(index: int, head: Head) -> str:
    gap = _NO_BREAK if head.unit not in ("", "°") else ""
    return f"{{{index}}}{gap}{_literal(escape(head.unit))}"


def _literal(html: str) -> str:
    return str(html).replace("{", "").replace("}", "")
