"""Symbols and sentences as HTML. Only our own templates get subscripts: users' text is escaped and left alone."""

import re
from functools import cache

from markupsafe import Markup, escape

from services.model.text import Text
from services.reports.printing import printable
from services.reports.translation import Translator

SUBSCRIPT = re.compile(r"_([^\s+\-−·×/()\[\]^²³⁴=;:|≤≥<>{}]*[^\s+\-−·×/()\[\]^²³⁴=;:|≤≥<>{},.])")
# In a sentence a symbol is one letter with a subscript, which tells k_mod from a key of the brief such as span_m.
_IN_SENTENCE = re.compile(r"`([^`]*)`|\{[^}]*\}|(?<![\w.])(?![bh]_mm)([^\W\d_])_([^\W_]+(?:,[^\W_]+)*)(?![\w])")
# Letters outside tags and subscripts, except the names of functions and of units: two small Latin letters in a row.
_VARIABLE = re.compile(r"(?<![\w<&#/])(?!\w*[a-z]{2}|MPa|kN)[^\W\d_²³⁴]+(?![^<>]*(?:>|</sub>))")


@cache
def symbol(text: str) -> Markup:
    """`σ_m,d` with its subscript."""
    pieces = SUBSCRIPT.split(text)
    return Markup("").join(Markup("<sub>%s</sub>") % part if at % 2 else part for at, part in enumerate(pieces))


@cache
def variable(text: str) -> Markup:
    """A symbol in a formula, slanted as in print, which tells a mass m from metres."""
    return Markup(_VARIABLE.sub(r"<i>\g<0></i>", str(symbol(text))))


class HtmlTranslator(Translator):
    """Translates into markup."""

    def __call__(self, text: Text | str) -> Markup:
        if isinstance(text, str):
            return escape(printable(text))
        return Markup(self.vformat(_marked_up(self.template(text)), (), dict(text.values)))


@cache
def _marked_up(template: str) -> str:
    def replace(match: re.Match[str]) -> str:
        if match[1] is not None:
            return f"<code>{match[1]}</code>"
        return f"{match[2]}<sub>{match[3]}</sub>" if match[2] else match[0]

    return _IN_SENTENCE.sub(replace, str(escape(template)))
