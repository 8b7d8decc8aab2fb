"""From a sheet's cells to rows of forces. A number that might be a force is read or refused, never passed over."""

import re
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from pydantic import ValidationError

from services.brief.decoding import quoted
from services.brief.expectation import either
from services.brief.force_table.delimited import DELIMITERS, csv_sheets
from services.brief.force_table.headers import (
    CHOICES,
    FORCE_KEYS,
    Heading,
    bare,
    headings_of,
    is_force_unit,
    is_header,
    is_units_row,
    names_a_force,
)
from services.brief.force_table.number_format import NumberFormat, is_number
from services.brief.force_table.sheets import TITLE_ROWS, Cell, Row, Sheet, too_many_rows
from services.brief.force_table.workbook import is_workbook, workbook_sheets
from services.brief.forces import ForceRow
from services.model.errors import InputError
from services.model.limits import Limits

_BLANKS = ("", "-", "–", "—")
_UNSPLIT_ROW = re.compile(rf"[{DELIMITERS}] ?[-+]?[0-9][0-9.,]*+ ?(?:[{DELIMITERS}]|$)")
_NUMBER_AND_WORD = re.compile(r"[-+−]?[0-9][0-9., ]*+(.+)")
_TOTALS = ("total", "totals", "totale", "totali", "sum", "somma")
_ROW_KEYS = frozenset(ForceRow.model_fields)
_NO_HEADING = Heading(text="", key=None)


def read_force_table(data: bytes, name: str = "", limits: Limits = Limits()) -> tuple[ForceRow, ...]:
    """The rows of every sheet that has a header, in order. The content decides the format; `name` labels errors."""
    subject = f"force table {quoted(name)}" if name else "force table"
    read_sheets = workbook_sheets if is_workbook(data) else csv_sheets
    tables = [table for sheet in read_sheets(data, subject, limits) if (table := _table_in(sheet))]
    if not tables:
        raise InputError(
            "The force table has no header; give it a row that names the member and at least one force, "
            "such as member, position_m, combination, N_kN, Vz_kN, My_kNm."
        )
    if sum(len(table.rows) for table in tables) > limits.force_rows:
        raise too_many_rows(limits)
    rows = tuple(row for table in tables for row in table.force_rows())
    if not rows:
        raise InputError("The force table has a header but no rows; add one for each member, position and combination.")
    return rows


class _Table:
    """What stands under one header."""

    def __init__(self, sheet: Sheet, headings: list[Heading], rows: list[Row]) -> None:
        self._sheet, self._headings, self.rows = sheet, headings, rows
        numeric = [index for index, heading in enumerate(headings) if heading.scale]
        self._least_cells = numeric[-1] + 1
        self._is_ragged = len({len(row.cells) for row in rows}) > 1
        numbers = {cells[index] for _, cells in rows for index in numeric if index < len(cells)}
        self._format = NumberFormat(
            (text for text in numbers if isinstance(text, str)), usual_mark="." if sheet.delimiter == "," else ""
        )

    def force_rows(self) -> Iterator[ForceRow]:
        for row in self.rows:
            try:
                self._check_cell_count(row.cells)
                yield _force_row(self._values(row.cells))
            except ValueError as error:
                raise self._sheet.problem(row.number, str(error)) from error

    def _check_cell_count(self, cells: Sequence[Cell]) -> None:
        if self._sheet.delimiter and len(cells) < self._least_cells:
            raise ValueError("it has fewer cells than the header; check its separators, and that the file is whole")
        if self._sheet.delimiter == "," and len(cells) > len(self._headings) and self._may_be_split(cells):
            raise ValueError("it has more cells than the header; with decimal commas, separate columns with semicolons")

    def _may_be_split(self, cells: Sequence[Cell]) -> bool:
        """Whether a decimal comma can have pushed the cells along. If all rows are as long, they just end in commas."""
        return self._is_ragged or any(str(cell).isdecimal() for cell in cells[self._least_cells :])

    def _values(self, cells: Sequence[Cell]) -> dict[str, Cell]:
        """By the keys of ForceRow."""
        values = {}
        for index, (heading, cell) in enumerate(zip_longest(self._headings, cells)):
            if cell is None or cell in _BLANKS:
                continue
            if heading is None or heading.key is None:
                _check_holds_no_force(heading or _NO_HEADING, cell, index)
            elif heading.key in _ROW_KEYS:
                try:
                    values[heading.key] = self._value(heading, cell)
                except ValueError as error:
                    raise ValueError(f"under {quoted(heading.text)}, {error}") from error
        return values

    def _value(self, heading: Heading, cell: Cell) -> Cell:
        if heading.scale:
            return heading.scale * (self._format.read(cell) if isinstance(cell, str) else cell)
        if choices := CHOICES.get(heading.key or ""):
            if choice := choices.get(bare(cell)):
                return choice
            raise ValueError(f"{quoted(cell)} is unknown; write {either(list(choices.values()))}")
        return cell if isinstance(cell, str) else f"{cell:.15g}"


def _table_in(sheet: Sheet) -> _Table | None:
    start = next((index for index, row in enumerate(sheet.rows[:TITLE_ROWS]) if is_header(row.cells)), None)
    if start is None:
        _check_heads_no_force(sheet)
        return None
    header, *rows = sheet.rows[start:]
    units = _units_in(rows)
    try:
        headings = headings_of(header.cells, units)
    except ValueError as error:
        raise sheet.problem(header.number, str(error)) from error
    # A printout repeats its header on every page.
    rows = [row for row in rows if row.cells not in (header.cells, units) and not _is_caption(row.cells, headings)]
    if rows and _holds_totals(rows[-1].cells, headings):
        rows.pop()
    return _Table(sheet, headings, rows)


def _units_in(rows_below_header: Sequence[Row]) -> Sequence[Cell]:
    cells = rows_below_header[0].cells if rows_below_header else ()
    return cells if is_units_row(cells) else ()


def _check_heads_no_force(sheet: Sheet) -> None:
    for index, row in enumerate(sheet.rows[:TITLE_ROWS]):
        if names_a_force(row.cells, _units_in(sheet.rows[index + 1 : index + 2])):
            raise sheet.problem(row.number, "it heads forces but no member; name that column member, or hide the sheet")


def _is_caption(cells: Sequence[Cell], headings: list[Heading]) -> bool:
    """A subtitle or a footnote: one text alone in its row."""
    if len(cells) - cells.count("") != 1:
        return False
    index, cell = next((index, cell) for index, cell in enumerate(cells) if cell != "")
    in_force_column = index < len(headings) and headings[index].key in FORCE_KEYS
    return isinstance(cell, str) and not in_force_column and not _UNSPLIT_ROW.search(cell)


def _holds_totals(cells: Sequence[Cell], headings: list[Heading]) -> bool:
    """In a row that names a member, Total is the name of a combination."""
    member = next((bare(cell) for heading, cell in zip(headings, cells, strict=False) if heading.key == "member"), "")
    return (member or bare(cells[0])) in _TOTALS


def _check_holds_no_force(heading: Heading, cell: Cell, index: int) -> None:
    """A first column without a heading numbers the rows."""
    if not _may_be_force(cell) or (index == 0 and not heading.text):
        return
    if not heading.text:
        raise ValueError(
            f"{quoted(cell)} stands under no header; with decimal commas, separate the columns with semicolons"
        )
    raise ValueError(
        f"the column {quoted(heading.text)} holds numbers but is unknown; remove it, "
        "or name it position_m, N_kN, Vy_kN, Vz_kN, T_kNm, My_kNm or Mz_kNm"
    )


def _may_be_force(cell: Cell) -> bool:
    """A number, alone or with the unit of a force or a moment."""
    if not isinstance(cell, str) or is_number(cell):
        return True
    quantity = _NUMBER_AND_WORD.fullmatch(cell)
    return quantity is not None and is_force_unit(quantity[1])


def _force_row(values: dict[str, Cell]) -> ForceRow:
    if "member" not in values:
        raise ValueError("it names no member; fill in the member on every row")
    if FORCE_KEYS.isdisjoint(values):
        raise ValueError("it gives no force; write 0 where a force is zero")
    try:
        return ForceRow.model_validate(values)
    except ValidationError as error:
        key = str(error.errors()[0]["loc"][0])
        raise ValueError(f"{key} comes to {values[key]:g}, which is out of range; check the column's unit") from error
