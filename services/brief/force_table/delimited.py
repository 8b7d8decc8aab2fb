"""The cells of a CSV file."""

import csv
import re
from collections.abc import Iterator
from itertools import islice

from services.brief.decoding import decoded
from services.brief.force_table.headers import is_header
from services.brief.force_table.sheets import TITLE_ROWS, Row, Sheet, too_many_rows
from services.model.errors import InputError
from services.model.limits import Limits

DELIMITERS = ";\t,|"

_LINE = re.compile(r".+\n?|\n")
_LINE_WITH_DIGIT = re.compile(r"[0-9].*")


def csv_sheets(data: bytes, subject: str, limits: Limits) -> list[Sheet]:
    """One sheet, split at the delimiter that reveals a header; none if no delimiter does."""
    text = decoded(data, subject=subject, wanted="CSV or XLSX")
    # Counting lines takes no memory, and splitting them does.
    if next(islice(_LINE_WITH_DIGIT.finditer(text), limits.force_rows + TITLE_ROWS, None), None):
        raise too_many_rows(limits)
    for delimiter in DELIMITERS:
        if any(is_header(row.cells) for row in islice(_filled_rows(text, delimiter, subject), TITLE_ROWS)):
            rows = list(_filled_rows(text, delimiter, subject, strict=True))
            return [Sheet(title=f"the {subject}", rows=rows, delimiter=delimiter)]
    return []


def _filled_rows(text: str, delimiter: str, subject: str, *, strict: bool = False) -> Iterator[Row]:
    """Unless `strict`, the rows just end where the text cannot be split, as happens with the wrong delimiter."""
    lines = (line[0].rstrip(" \n") + "\n" for line in _LINE.finditer(text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)
    number = 1
    try:
        for record in reader:
            if any(cells := [cell.strip() for cell in record]):
                yield Row(number, cells)
            number = reader.line_num + 1
    except csv.Error as error:
        if strict:
            message = f"Line {number} of the {subject} has a stray quote or an overlong cell; export the table again."
            raise InputError(message, line=number) from error
