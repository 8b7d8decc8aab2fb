"""The cells of a force table, from CSV or XLSX."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeAlias

from services.brief.decoding import cleaned, decoded, quoted
from services.model.errors import InputError
from services.model.limits import Limits

Cell: TypeAlias = str | float
Row: TypeAlias = tuple[int, Sequence[Cell]]  # with its number, as an editor shows it

TITLE_ROWS = 50  # the header is looked for among this many rows that are not empty
DELIMITERS = ";\t,|"

_COLUMNS = 64
_SHEET_ROWS = 1_048_576
_PLAUSIBLE_COMPRESSION = 100
_ALWAYS_UNPACKED = 20_000_000  # bytes
_LINE_WITH_DIGIT = re.compile(r"[0-9].*")


@dataclass(frozen=True, kw_only=True)
class Sheet:
    """The rows that are not empty."""

    title: str  # what an error calls it
    rows: list[Row]
    delimiter: str = ""

    def problem(self, line: int, clause: str) -> InputError:
        return InputError(f"{'Line' if self.delimiter else 'Row'} {line} of {self.title}: {clause}.", line=line)


def read_sheets(data: bytes, name: str, limits: Limits, is_header: Callable[[Sequence[Cell]], bool]) -> list[Sheet]:
    """The content decides the format, not the name; a CSV's delimiter is the one that reveals a header."""
    subject = f"force table {quoted(name)}" if name else "force table"
    if len(data) > limits.model_bytes:
        raise InputError(f"The {subject} is larger than the limit of {limits.model_bytes:,} bytes; send fewer rows.")
    if data.startswith(b"PK\x03\x04"):
        return _workbook_sheets(data, subject, limits)
    text = decoded(data, subject=subject, wanted="CSV or XLSX")
    if next(islice(_LINE_WITH_DIGIT.finditer(text), limits.force_rows + TITLE_ROWS, None), None):
        raise too_many_rows(limits)
    for delimiter in DELIMITERS:
        if any(is_header(cells) for _, cells in islice(_csv_rows(text, delimiter, subject), TITLE_ROWS)):
            rows = list(_csv_rows(text, delimiter, subject, strict=True))
            return [Sheet(title=f"the {subject}", rows=rows, delimiter=delimiter)]
    return []


def too_many_rows(limits: Limits) -> InputError:
    return InputError(f"The force table has more than {limits.force_rows:,} rows; keep the governing combinations.")


def _csv_rows(text: str, delimiter: str, subject: str, *, strict: bool = False) -> Iterator[Row]:
    lines = (line[0].rstrip(" \n") + "\n" for line in re.finditer(r".+\n?|\n", text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)
    line = 1
    try:
        for record in reader:
            if any(cells := [cell.strip() for cell in record]):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            message = f"Line {line} of the {subject} has a stray quote or an overlong cell; export the table again."
            raise InputError(message, line=line) from error


def _workbook_sheets(data: bytes, subject: str, limits: Limits) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of the styles and extensions that it drops
            _check_unpacked_size(archive, len(data), subject, limits)
            return _visible_sheets(data, archive, subject, limits)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged file causes in zipfile, zlib or the parser
        raise InputError(f"The {subject} is damaged or is not an XLSX workbook; save it as XLSX or CSV.") from error


def _check_unpacked_size(archive: zipfile.ZipFile, packed: int, subject: str, limits: Limits) -> None:
    allowed = min(limits.unzipped_bytes, max(_ALWAYS_UNPACKED, _PLAUSIBLE_COMPRESSION * packed))
    if sum(part.file_size for part in archive.infolist()) > allowed:
        raise InputError(f"The {subject} unpacks to more than {allowed:,} bytes; save the forces alone, as CSV.")


def _visible_sheets(data: bytes, archive: zipfile.ZipFile, subject: str, limits: Limits) -> list[Sheet]:
    import openpyxl  # slow to import, and it brings in NumPy

    results = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
    # Programs that write formulas without computing them store nothing or 0, and ask for a calculation on opening.
    uncomputed = (None, 0) if b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml") else (None,)
    sheets, room = [], limits.force_rows
    for worksheet in results.worksheets:
        if worksheet.sheet_state != "visible":
            continue
        records = _records(formulas[worksheet.title], _cells(worksheet), uncomputed)
        rows = list(islice(_filled_rows(records), room + TITLE_ROWS + 1))
        room -= max(len(rows) - TITLE_ROWS, 0)
        if room < 0:
            raise too_many_rows(limits)
        sheets.append(Sheet(title=f"sheet {quoted(worksheet.title)} in the {subject}", rows=rows))
    return sheets


def _cells(worksheet: Any) -> Iterator[Sequence[Any]]:
    worksheet.reset_dimensions()  # some programs declare a smaller range than they fill
    for number, record in enumerate(worksheet.iter_rows(max_col=_COLUMNS, values_only=True)):
        if number == _SHEET_ROWS:
            raise ValueError("more rows than a worksheet can have")
        yield record


def _records(formulas: Any, results: Iterator[Sequence[Any]], uncomputed: tuple[Any, ...]) -> Iterator[Sequence[Any]]:
    """Each formula gives its stored result, or stays as text where it has none, which is then no number."""
    computed = enumerate(results)  # parsed only as far as there are formulas
    for index, record in enumerate(_cells(formulas)):
        if any(map(_is_formula, record)):
            stored = next(values for number, values in computed if number == index)
            yield [own if value in uncomputed else value for own, value in zip(record, stored, strict=True)]
        else:
            yield record


def _is_formula(value: object) -> bool:
    return value.startswith("=") if isinstance(value, str) else value is not None and hasattr(value, "ref")


def _filled_rows(records: Iterable[Sequence[Any]]) -> Iterator[Row]:
    for number, record in enumerate(records, 1):
        if record.count(None) < len(record):
            cells = ["" if value is None else _cell(value) for value in record]
            while cells and cells[-1] == "":
                cells.pop()
            if cells:
                yield number, cells


def _cell(value: object) -> Cell:
    return (
        float(value) if isinstance(value, int | float) and not isinstance(value, bool) else cleaned(str(value)).strip()
    )
