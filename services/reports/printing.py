"""Users' text and utilisations, made safe to print in any language and on any medium."""

import re

from services.model.checks import HIGHEST_PASS

_MOST_DECIMALS = 12
# What XML forbids, terminals obey, or turns the direction of the text around it.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Users' text with each control character made visible, and white space as a blank."""
    return _UNPRINTABLE.sub(lambda match: " " if match[0] in "\t\n\r" else "\ufffd", text)


def utilisation_decimals(value: float | None) -> int:
    """Two, and more where two would make a failure read as 1.00."""
    return decimals_to_tell_apart(value, 1.0, least=2) if value is not None and value > HIGHEST_PASS else 2


def decimals_to_tell_apart(a: float, b: float, *, least: int) -> int:
    """Enough that both print differently, and that the last digit does not magnify their difference."""
    for decimals in range(least, _MOST_DECIMALS):
        if abs(a - b) >= 0.5 * 10**-decimals and round(a, decimals) != round(b, decimals):
            return decimals
    return _MOST_DECIMALS
