"""Bars and stirrups as engineers write them: `5d18`, `2φ20+5φ18`, `Ø8/150`, `4 fi 8 @ 100`."""

import re
from functools import lru_cache
from typing import NamedTuple

_SIGN = r"(?:[dφϕø⌀∅ф]|fi|phi)"
_NUMBER = r"([0-9]{1,4}(?:[.,][0-9]{1,2})?)"
_BARS = re.compile(rf"([0-9]{{1,3}}) ?{_SIGN} ?{_NUMBER}")
_STIRRUPS = re.compile(rf"(?:([0-9]{{1,2}}) ?)?{_SIGN} ?{_NUMBER} ?[/@] ?{_NUMBER} ?(mm|cm)?")

_DIAMETERS = (4.0, 50.0)
_SPACINGS = (40.0, 1000.0)
_MOST_BARS = 100
MOST_LEGS = 12
_SHOWN_CHARACTERS = 40


class Stirrups(NamedTuple):
    diameter: float
    spacing: float
    legs: int = 2


@lru_cache(maxsize=4096)
def parse_bars(text: str) -> tuple[tuple[float, ...], ...]:
    """The diameter of every bar, term by term. Raises ValueError with the cure."""
    terms = []
    for term in _tidy(text).split("+"):
        found = _BARS.fullmatch(term.strip())
        if not found:
            raise ValueError(f"{_quoted(text)} is not a set of bars; write count and diameter, as in 5d18 or 2d20+5d18")
        terms.append((_diameter(found[2], text),) * int(found[1]))
    if not all(terms) or sum(map(len, terms)) > _MOST_BARS:
        raise ValueError(f"{_quoted(text)} must count between 1 and {_MOST_BARS} bars")
    return tuple(terms)


@lru_cache(maxsize=4096)
def parse_stirrups(text: str) -> Stirrups:
    """A number before the diameter counts the legs. Raises ValueError with the cure."""
    found = _STIRRUPS.fullmatch(_tidy(text))
    if not found:
        raise ValueError(f"{_quoted(text)} is not a stirrup; write diameter and spacing in mm, as in d8/150")
    legs, spacing = int(found[1] or 2), _number(found[3]) * (10 if found[4] == "cm" else 1)
    if not 2 <= legs <= MOST_LEGS:
        raise ValueError(f"the number before the diameter in {_quoted(text)} counts legs, from 2 to {MOST_LEGS}")
    if not _SPACINGS[0] <= spacing <= _SPACINGS[1]:
        raise ValueError(
            f"the spacing in {_quoted(text)} must be {_SPACINGS[0]:g} to {_SPACINGS[1]:g} mm; write d8/150 or d8/15cm"
        )
    return Stirrups(_diameter(found[2], text), spacing, legs)


def _tidy(text: str) -> str:
    return " ".join(text.lower().split())


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _diameter(number: str, text: str) -> float:
    diameter = _number(number)
    if not _DIAMETERS[0] <= diameter <= _DIAMETERS[1]:
        raise ValueError(f"the diameter in {_quoted(text)} must be {_DIAMETERS[0]:g} to {_DIAMETERS[1]:g} mm")
    return diameter


def _quoted(text: str) -> str:
    return repr(text[:_SHOWN_CHARACTERS])
