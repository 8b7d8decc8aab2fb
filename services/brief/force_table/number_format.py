"""Numbers in a table whose decimal mark is not declared."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from services.brief.decoding import quoted

_AMBIGUOUS = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_UNGROUPED = re.compile(r"[-+]?(?=[.,]?[0-9])[0-9]*+([.,]?)[0-9]*+(?:[eE][-+]?[0-9]++)?")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}([., '’])[0-9]{3}(?:\1[0-9]{3})*+(?:(?!\1)([.,])[0-9]++)?")


class _Marks(NamedTuple):
    """Each is empty in a number that has none."""

    thousands: str = ""
    decimal: str = ""


class NumberFormat:
    """1.234 is about one or about a thousand. It is read only where the table's other numbers settle which."""

    def __init__(self, texts: Iterable[str], *, usual_mark: str = "") -> None:
        unambiguous = (text for text in map(_with_plain_minus, texts) if not _AMBIGUOUS.fullmatch(text))
        in_use = set(filter(None, map(_marks_of, unambiguous)))
        self._thousands_marks = {marks.thousands for marks in in_use}
        self._decimal_marks = {marks.decimal for marks in in_use if marks.decimal} or {usual_mark}

    def read(self, cell: str) -> float:
        """Raises ValueError with what is wrong and its cure."""
        text = _with_plain_minus(cell)
        ambiguous = _AMBIGUOUS.fullmatch(text)
        marks = self._marks_by_other_numbers(text, ambiguous[1]) if ambiguous else _marks_of(text)
        if marks is None:
            is_formula = text.startswith("=")
            cure = "open and save the workbook, or paste its values" if is_formula else "write the number alone"
            raise ValueError(f"{quoted(cell)} is not a number; {cure}")
        return float(text.replace(marks.thousands, "").replace(",", "."))

    def _marks_by_other_numbers(self, text: str, mark: str) -> _Marks:
        if self._decimal_marks == {mark} and mark not in self._thousands_marks:
            return _Marks(decimal=mark)
        if mark in self._thousands_marks and mark not in self._decimal_marks:
            return _Marks(thousands=mark)
        raise ValueError(f"{quoted(text)} is ambiguous; write {text.replace(mark, '')} or {text}0, whichever is meant")


def is_number(text: str) -> bool:
    return _marks_of(_with_plain_minus(text)) is not None


def _marks_of(text: str) -> _Marks | None:
    """None if the text is no number."""
    if ungrouped := _UNGROUPED.fullmatch(text):
        return _Marks(decimal=ungrouped[1])
    grouped = _GROUPED.fullmatch(text)
    return _Marks(thousands=grouped[1], decimal=grouped[2] or "") if grouped else None


def _with_plain_minus(text: str) -> str:
    """In place of a typeset one, or of an accountant's brackets."""
    if text.startswith("(") and text.endswith(")"):
        return "-" + text[1:-1]
    return "-" + text[1:] if text.startswith(("−", "–")) else text
