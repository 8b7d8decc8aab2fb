"""Bars and stirrups as engineers write them: `5d18`, `2φ20+5φ18`, `Ø8/150`, `4 fi 8 @ 100`."""

import re
from functools import lru_cache
from typing import NamedTuple

from services.brief.decoding import quoted

_SIGN = r"(?:[dφϕø⌀∅ф]|fi|phi)"
_NUMBER = r"([0-9]{1,4}(?:[.,][0-9]{1,2})?)"
_BARS = re.compile(rf"([0-9]{{1,3}}) ?{_SIGN} ?{_NUMBER}")
_STIRRUPS = re.compile(rf"(?:([0-9]{{1,2}}) ?)?{_SIGN} ?{_NUMBER} ?[/@] ?{_NUMBER} ?(mm|cm)?")

_LEAST_DIAMETER, _GREATEST_DIAMETER = 4, 50
_LEAST_SPACING, _GREATEST_SPACING = 40, 1000
_CENTIMETRE = 10
_MOST_BARS = 100
MOST_LEGS = 12


class Stirrups(NamedTuple):
    diameter: float
    spacing: float
    legs: int = 2


@lru_cache(maxsize=4096)
def parse_bars(text: str) -> tuple[tuple[float, ...], ...]:
    """The diameter of every bar, term by term. Raises ValueError with the cure."""
    terms = []
    for term in _normal_form(text).split("+"):
        match = _BARS.fullmatch(term.strip())
        if not match:
            raise ValueError(f"{quoted(text)} is not a set of bars; write count and diameter, as in 5d18 or 2d20+5d18")
        terms.append((_diameter(match[2], text),) * int(match[1]))
    if not all(terms) or sum(map(len, terms)) > _MOST_BARS:
        raise ValueError(f"{quoted(text)} must count between 1 and {_MOST_BARS} bars")
    return tuple(terms)


@lru_cache(maxsize=4096)
def parse_stirrups(text: str) -> Stirrups:
    """A number before the diameter counts the legs. Raises ValueError with the cure."""
    match = _STIRRUPS.fullmatch(_normal_form(text))
    if not match:
        raise ValueError(f"{quoted(text)} is not a stirrup; write diameter and spacing in mm, as in d8/150")
    legs, spacing = int(match[1] or 2), _number(match[3]) * (_CENTIMETRE if match[4] == "cm" else 1)
    if not 2 <= legs <= MOST_LEGS:
        raise ValueError(f"the number before the diameter in {quoted(text)} counts legs, from 2 to {MOST_LEGS}")
    if not _LEAST_SPACING <= spacing <= _GREATEST_SPACING:
        raise ValueError(
            f"the spacing in {quoted(text)} must be {_LEAST_SPACING} to {_GREATEST_SPACING} mm; write d8/150 or d8/15cm"
        )
    return Stirrups(_diameter(match[2], text), spacing, legs)


def _normal_form(text: str) -> str:
    return " ".join(text.lower().split())


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _diameter(number: str, text: str) -> float:
    diameter = _number(number)
    if not _LEAST_DIAMETER <= diameter <= _GREATEST_DIAMETER:
        raise ValueError(f"the diameter in {quoted(text)} must be {_LEAST_DIAMETER} to {_GREATEST_DIAMETER} mm")
    return diameter
