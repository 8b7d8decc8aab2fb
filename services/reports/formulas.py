"""Typesets a step's formula with HTML subscripts, powers and stacked fractions, which a browser and a PDF both show."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, TypeAlias

from markupsafe import escape

from services.reports.markup import SUBSCRIPT, variable

_TOKEN = re.compile(rf"\{{[^}}]*\}}|\d+(?:\.\d+)?|[^\W\d_²³⁴]+\d*(?:{SUBSCRIPT.pattern})?|\s+|.")
_CLOSING = {"(": ")", "[": "]", "|": "|", "⌈": "⌉", "⌊": "⌋"}
_PRINTED = {"-": "−"}
_FRACTION = '<span class="frac"><span>'
_TIMES_OR_OVER = frozenset("·×/")
_POWERS = frozenset("²³⁴^")
_SIGNS = frozenset("+−±")
_BETWEEN_TERMS = _SIGNS | frozenset(";,=≤≥<>≈→:")
_OPERATORS = _BETWEEN_TERMS | frozenset("·×/^√")


class Operand(NamedTuple):
    """The place of an earlier step's value."""

    symbol: str
    raised: bool  # it is the base of a power, so a unit needs brackets
    divides: bool  # it follows a slash on the line


@dataclass(frozen=True)
class Formula:
    """HTML, and between its pieces the operands, which stand for either their symbols or their values."""

    pieces: tuple[str | Operand, ...]

    @property
    def symbolic(self) -> str:
        return "".join(variable(piece.symbol) if isinstance(piece, Operand) else piece for piece in self.pieces)

    @property
    def needs_numbers(self) -> bool:
        """Substitution says nothing new in a formula without operands, or in one that only renames a value."""
        return len(self.pieces) > 1 and any(isinstance(piece, Operand) for piece in self.pieces)


class _Bracket(NamedTuple):
    opening: str
    inside: "list[_Item]"
    closing: str


_Item: TypeAlias = str | _Bracket
_Pieces: TypeAlias = Iterator[str | Operand]


@cache
def typeset(formula: str, decimal_mark: str = ".") -> Formula:
    tokens = (match[0] for match in _TOKEN.finditer(formula))
    marked = (
        token.replace(".", decimal_mark) if token[0].isdigit() else _PRINTED.get(token, token) for token in tokens
    )
    return Formula(tuple(_sum(_nest(marked, "").inside, stack=True)))


def _nest(tokens: Iterator[str], opening: str) -> _Bracket:
    """Reads up to the bracket that closes `opening`. A bar closes only where an operand has just ended."""
    inside: list[_Item] = []
    for token in tokens:
        if token == _CLOSING.get(opening) and (token != "|" or _ends_operand(inside)):
            return _Bracket(opening, inside, token)
        inside.append(_nest(tokens, token) if token in _CLOSING else token)
    return _Bracket(opening, inside, "")


def _is(item: _Item, tokens: frozenset[str]) -> bool:
    return isinstance(item, str) and item in tokens


def _is_blank(item: _Item) -> bool:
    return isinstance(item, str) and item.isspace()


def _stripped(items: Sequence[_Item]) -> list[_Item]:
    filled = [at for at, item in enumerate(items) if not _is_blank(item)]
    return list(items[filled[0] : filled[-1] + 1]) if filled else []


def _ends_operand(items: Sequence[_Item]) -> bool:
    filled = _stripped(items)
    return bool(filled) and not _is(filled[-1], _OPERATORS)


def _sum(items: Sequence[_Item], *, stack: bool) -> _Pieces:
    term: list[_Item] = []
    for item in items:
        if isinstance(item, str) and item in _BETWEEN_TERMS and _ends_operand(term):
            yield from _term(_stripped(term), stack=stack)
            yield f"{item} " if item in ";," else f" {escape(item)} "
            term = []
        else:
            term.append(item)
    yield from _term(_stripped(term), stack=stack)


def _term(items: list[_Item], *, stack: bool) -> _Pieces:
    """Stacks the first division of a product. Those inside a fraction stay on the line, to keep it legible."""
    slash = next((at for at, item in enumerate(items) if item == "/"), None)
    if not stack or not slash or _is_chain(items[slash + 1 :]):
        yield from _product(items, stack=stack)
        return
    after = _stripped(items[slash + 1 :])
    end = _factor_end(after)
    yield _FRACTION
    yield from _sum(_unbracketed(items[:slash]), stack=False)
    yield "</span><span>"
    yield from _sum(_unbracketed(after[:end]), stack=False)
    yield "</span></span>"
    rest = _stripped(after[end:])
    if rest:
        yield " · "
        yield from _term(_stripped(rest[1:]), stack=True)


def _is_chain(divisor: Sequence[_Item]) -> bool:
    """Such as a / b / c, which half stacked would read as if c divided something else."""
    end = _factor_end(divisor)
    return end < len(divisor) and divisor[end] == "/"


def _factor_end(items: Sequence[_Item]) -> int:
    return next((at for at, item in enumerate(items) if _is(item, _TIMES_OR_OVER)), len(items))


def _unbracketed(items: Sequence[_Item]) -> list[_Item]:
    items = _stripped(items)
    if len(items) == 1 and isinstance(items[0], _Bracket) and items[0].opening in "([":
        return items[0].inside
    return items


def _product(items: Sequence[_Item], *, stack: bool) -> _Pieces:
    items = [*items, ""]  # so that the last has a neighbour, and the first, at index -1, too
    at = 0
    while item := items[at]:
        before, after, taken = items[at - 1], items[at + 1], 1
        if isinstance(item, _Bracket):
            yield from _bracket(item, stack=stack)
        elif item in _POWERS:
            if item == "^":
                taken = 3 if _is(after, _SIGNS) else 2
            exponent = items[at + 1 : at + taken] if item == "^" else [str(unicodedata.digit(item))]
            yield from _power(exponent, high=_is_tall(before, stack=stack))
        elif item[0] == "{" and len(item) > 1:
            previous = _stripped(items[:at])[-1:]
            yield Operand(item[1:-1], raised=_is(after, _POWERS) or previous == ["√"], divides=previous == ["/"])
        elif item == "√" and _is_tall(after, stack=stack):
            yield '<span class="tall">√</span>'
        elif item in _TIMES_OR_OVER:
            yield " / " if item == "/" else " · "
        elif not (item.isspace() and (_is(before, _TIMES_OR_OVER) or _is(after, _TIMES_OR_OVER))):
            yield str(variable(item))
        at = min(at + taken, len(items) - 1)


def _power(exponent: Sequence[_Item], *, high: bool) -> _Pieces:
    yield '<sup class="high">' if high else "<sup>"
    yield from _sum(_unbracketed(exponent), stack=False)
    yield "</sup>"


def _bracket(bracket: _Bracket, *, stack: bool) -> _Pieces:
    wrap = '<span class="tall">{}</span>'.format if _is_tall(bracket, stack=stack) else str
    yield wrap(bracket.opening)
    yield from _sum(bracket.inside, stack=stack)
    yield wrap(bracket.closing)


def _is_tall(item: _Item, *, stack: bool) -> bool:
    """A bracket around a stacked fraction."""
    return isinstance(item, _Bracket) and stack and _FRACTION in _sum(item.inside, stack=True)
