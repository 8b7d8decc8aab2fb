"""The cells of an XLSX workbook."""

import io
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeAlias

from services.brief.decoding import cleaned, quoted
from services.brief.force_table.sheets import TITLE_ROWS, Cell, Row, Sheet, too_many_rows
from services.model.errors import InputError
from services.model.limits import Limits

_Record: TypeAlias = Sequence[Any]  # a row as openpyxl gives it, with None for an empty cell

_MOST_COLUMNS = 64
_ROWS_OF_A_WORKSHEET = 1_048_576
_PLAUSIBLE_COMPRESSION = 100
_ALWAYS_UNPACKED_BYTES = 20_000_000


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def workbook_sheets(data: bytes, subject: str, limits: Limits) -> list[Sheet]:
    """The visible sheets."""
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
    allowed = min(limits.unzipped_bytes, max(_ALWAYS_UNPACKED_BYTES, _PLAUSIBLE_COMPRESSION * packed))
    if sum(part.file_size for part in archive.infolist()) > allowed:
        raise InputError(f"The {subject} unpacks to more than {allowed:,} bytes; save the forces alone, as CSV.")


def _visible_sheets(data: bytes, archive: zipfile.ZipFile, subject: str, limits: Limits) -> list[Sheet]:
    import openpyxl  # slow to import, and it brings in NumPy

    results = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
    # Programs that write formulas without computing them store nothing or 0, and ask for a calculation on opening.
    uncomputed = (None, 0) if b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml") else (None,)
    sheets, rows_left = [], limits.force_rows
    for worksheet in results.worksheets:
        if worksheet.sheet_state != "visible":
            continue
        title = f"sheet {quoted(worksheet.title)} in the {subject}"
        records = _with_stored_results(_records(formulas[worksheet.title]), _records(worksheet), uncomputed)
        rows = list(islice(_filled_rows(records, title), rows_left + TITLE_ROWS + 1))
        rows_left -= max(len(rows) - TITLE_ROWS, 0)
        if rows_left < 0:
            raise too_many_rows(limits)
        sheets.append(Sheet(title=title, rows=rows))
    return sheets


def _records(worksheet: Any) -> Iterator[_Record]:
    worksheet.reset_dimensions()  # some programs declare a smaller range than they fill
    for index, record in enumerate(worksheet.iter_rows(values_only=True)):
        if index == _ROWS_OF_A_WORKSHEET:
            raise ValueError("more rows than a worksheet can have")
        yield record


def _with_stored_results(
    formulas: Iterable[_Record], results: Iterable[_Record], uncomputed: tuple[Any, ...]
) -> Iterator[_Record]:
    """Each formula gives its stored result, or stays as text where it has none, which is then no number."""
    numbered_results = enumerate(results)  # parsed only as far as there are formulas
    for index, record in enumerate(formulas):
        if any(map(_is_formula, record[:_MOST_COLUMNS])):
            stored = next(values for number, values in numbered_results if number == index)
            yield [typed if result in uncomputed else result for typed, result in zip(record, stored, strict=True)]
        else:
            yield record


def _is_formula(value: object) -> bool:
    """An array formula is an object, with the range that it fills as `ref`."""
    return value.startswith("=") if isinstance(value, str) else hasattr(value, "ref")


def _filled_rows(records: Iterable[_Record], title: str) -> Iterator[Row]:
    for number, record in enumerate(records, 1):
        if _is_filled(record[_MOST_COLUMNS:]):
            raise InputError(
                f"Row {number} of {title} has more than {_MOST_COLUMNS} columns; remove some, or hide the sheet.",
                line=number,
            )
        cells = [_cell(value) for value in record[:_MOST_COLUMNS]]
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            yield Row(number, cells)


def _is_filled(record: _Record) -> bool:
    return record.count(None) < len(record)


def _cell(value: object) -> Cell:
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return cleaned(str(value)).strip()
