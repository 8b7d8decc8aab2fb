"""Numbers in a table whose decimal mark is not declared."""

import re
from collections.abc import Iterable

from services.brief.decoding import quoted

_AMBIGUOUS = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_UNGROUPED = re.compile(r"[-+]?(?=[.,]?[0-9])[0-9]*+([.,]?)[0-9]*+(?:[eE][-+]?[0-9]++)?")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}([., '’])[0-9]{3}(?:\1[0-9]{3})*+(?:(?!\1)([.,])[0-9]++)?")


class NumberFormat:
    """1.234 is about one or about a thousand. It is read only where the table's other numbers settle which."""

    def __init__(self, texts: Iterable[str], *, usual_mark: str = "") -> None:
        self._decimal_marks: set[str] = set()
        self._group_marks: set[str] = set()
        for text in map(_signed, texts):
            if not _AMBIGUOUS.fullmatch(text) and (marks := _marks(text)):
                self._group_marks.add(marks[0])
                self._decimal_marks.add(marks[1])
        self._decimal_marks = self._decimal_marks - {""} or {usual_mark}

    def read(self, cell: str) -> float:
        """Raises ValueError with what is wrong and its cure."""
        text = _signed(cell)
        ambiguous = _AMBIGUOUS.fullmatch(text)
        marks = self._settled(text, ambiguous[1]) if ambiguous else _marks(text)
        if marks is None:
            cure = "open and save the workbook to compute it" if text.startswith("=") else "write the number alone"
            raise ValueError(f"{quoted(cell)} is not a number; {cure}")
        return float(text.replace(marks[0], "").replace(",", "."))

    def _settled(self, text: str, mark: str) -> tuple[str, str]:
        if self._decimal_marks == {mark} and mark not in self._group_marks:
            return "", mark
        if mark in self._group_marks and mark not in self._decimal_marks:
            return mark, ""
        raise ValueError(f"{quoted(text)} is ambiguous; write {text.replace(mark, '')} or {text}0, whichever is meant")


def is_number(text: str) -> bool:
    return _marks(_signed(text)) is not None


def _marks(text: str) -> tuple[str, str] | None:
    """The thousands separator and the decimal mark, each empty where there is none."""
    if ungrouped := _UNGROUPED.fullmatch(text):
        return "", ungrouped[1]
    grouped = _GROUPED.fullmatch(text)
    return (grouped[1], grouped[2] or "") if grouped else None


def _signed(text: str) -> str:
    """With a plain minus for a typeset one, or for an accountant's brackets."""
    if text.startswith("(") and text.endswith(")"):
        return "-" + text[1:-1]
    return "-" + text[1:] if text.startswith(("−", "–")) else text
