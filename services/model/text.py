"""Sentences for people, kept as template and values so that a report can translate them."""

from dataclasses import dataclass


@dataclass(frozen=True, init=False, slots=True)
class Text:
    """An English template in `str.format` style, and the values that fill it.

    The template is always a string literal, since it is the key of its translation. A value is a
    number, users' own text (never translated), or another `Text`.
    """

    template: str
    values: tuple[tuple[str, "str | float | Text"], ...]

    def __init__(self, template: str, /, **values: "str | float | Text") -> None:
        object.__setattr__(self, "template", template)
        object.__setattr__(self, "values", tuple(values.items()))

    def __str__(self) -> str:
        return self.template.format(**dict(self.values))
