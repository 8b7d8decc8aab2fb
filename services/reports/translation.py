"""Sentences and numbers in the reader's language."""

import math
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any

from babel.messages.pofile import read_po

from services.model.checks import Check, CombinationName, Status
from services.model.text import Text
from services.reports.printing import decimals_to_tell_apart, printable, utilisation_decimals

LOCALE_FOLDER = Path(__file__).with_name("locale")

_DECIMAL_MARKS = {"en": ".", "it": ","}
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@cache
def catalogue(lang: str) -> dict[str, str]:
    """The translation of each English template."""
    if lang == "en":
        return {}
    with (LOCALE_FOLDER / f"{lang}.po").open("rb") as file:
        return {str(entry.id): str(entry.string) for entry in read_po(file) if entry.id and entry.string}


class Translator(Formatter):
    """Call it on a `Text`. A template without a translation stays in English."""

    def __init__(self, lang: str) -> None:
        self.lang = lang
        self._templates = catalogue(lang)
        self.decimal_mark = _DECIMAL_MARKS[lang]

    def __call__(self, text: Text | str) -> str:
        if isinstance(text, str):
            return printable(text)
        return self.vformat(self.template(text), (), dict(text.values))

    def template(self, text: Text) -> str:
        return self._templates.get(text.template, text.template)

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Text | str):
            return format(self(value), format_spec)
        return self._localised(format(value, format_spec))

    def _localised(self, number: str) -> str:
        """A number written the English way, in this language. Thousands are not marked: 1.200 is ambiguous."""
        return number.replace(",", "").replace(".", self.decimal_mark)

    def number(self, value: float | None, decimals: int | None = None) -> str:
        """To so many decimals, or else to four significant digits."""
        if value is None or math.isnan(value):
            return "–"
        if math.isinf(value):
            return "∞" if value > 0 else "−∞"
        digits = _significant(abs(value)) if decimals is None else f"{abs(value):.{decimals}f}"
        sign = "−" if value < 0 and digits.strip("0.") else ""
        return sign + self._localised(digits)

    def utilisation(self, value: float | None) -> str:
        return self.number(value, utilisation_decimals(value))

    def demand_and_resistance(self, check: Check) -> tuple[str, str]:
        """To four significant digits, and to more where a failure would else read as two equal numbers."""
        demand, resistance = self.number(check.demand), self.number(check.resistance)
        if demand != resistance or check.status is not Status.FAIL:
            return demand, resistance
        decimals = decimals_to_tell_apart(check.demand, check.resistance, least=0)
        return self.number(check.demand, decimals), self.number(check.resistance, decimals)

    def combination(self, name: CombinationName) -> str:
        terms = (
            self(case) if factor is None else f"{self._localised(f'{factor:g}')}·{self(case)}"
            for factor, case in name.terms
        )
        total = " + ".join(terms).replace("+ -", "− ")
        return ": ".join(part for part in (self(name.kind or ""), total) if part)


def _significant(size: float) -> str:
    if size < 1e-12:  # round-off of a zero
        return "0"
    if 1e-4 <= size < 1e6:
        return f"{size:.4g}" if size < 1e3 else f"{size:.0f}"
    mantissa, exponent = f"{size:.3e}".split("e")
    return f"{mantissa.rstrip('0').rstrip('.')}×10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
