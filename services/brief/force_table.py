"""Design forces from a CSV or XLSX table, as people and spreadsheets save it."""

import re
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from pydantic import ValidationError

from services.brief.decoding import quoted
from services.brief.expectation import either
from services.brief.force_headers import (
    FORCE_KEYS,
    WORDS,
    Column,
    bare,
    columns_of,
    is_header,
    is_units_row,
    names_a_force,
)
from services.brief.forces import ForceRow
from services.brief.number_format import NumberFormat, is_number
from services.brief.sheets import DELIMITERS, TITLE_ROWS, Cell, Row, Sheet, read_sheets, too_many_rows
from services.model.errors import InputError
from services.model.limits import Limits

_NOTHING = ("", "-", "–", "—")
_UNSPLIT_ROW = re.compile(rf"[{DELIMITERS}] ?[-+]?[0-9][0-9.,]*+ ?(?:[{DELIMITERS}]|$)")
_TOTALS = ("total", "totals", "totale", "totali", "sum", "somma")
_ROW_KEYS = frozenset(ForceRow.model_fields)
_UNHEADED = Column(header="", key=None)


def read_force_table(data: bytes, name: str = "", limits: Limits = Limits()) -> tuple[ForceRow, ...]:
    """The rows of every sheet that has a header, in order. `name` only labels errors."""
    tables = [table for sheet in read_sheets(data, name, limits, is_header) if (table := _table_in(sheet))]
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

    def __init__(self, sheet: Sheet, columns: list[Column], rows: list[Row]) -> None:
        self._sheet, self._columns, self.rows = sheet, columns, rows
        numeric = [index for index, column in enumerate(columns) if column.scale]
        self._width = numeric[-1] + 1
        self._uneven = len({len(cells) for _, cells in rows}) > 1
        texts = {cells[index] for _, cells in rows for index in numeric if index < len(cells)}
        self._format = NumberFormat(
            (text for text in texts if isinstance(text, str)), usual_mark="." if sheet.delimiter == "," else ""
        )

    def force_rows(self) -> Iterator[ForceRow]:
        for line, cells in self.rows:
            try:
                yield self._force_row(cells)
            except ValueError as error:
                raise self._sheet.problem(line, str(error)) from error

    def _force_row(self, cells: Sequence[Cell]) -> ForceRow:
        if self._sheet.delimiter and len(cells) < self._width:
            raise ValueError("it has fewer cells than the header; check its separators, and that the file is whole")
        if self._sheet.delimiter == "," and len(cells) > len(self._columns) and self._may_be_split(cells):
            raise ValueError("it has more cells than the header; with decimal commas, separate columns with semicolons")
        values: dict[str, Cell] = {}
        for index, (column, cell) in enumerate(zip_longest(self._columns, cells)):
            if cell is None or cell in _NOTHING:
                continue
            if column is None or column.key is None:
                _check_holds_no_force(column or _UNHEADED, cell, index)
            elif column.key in _ROW_KEYS:
                values[column.key] = self._value(column, cell)
        if "member" not in values:
            raise ValueError("it names no member; fill in the member on every row")
        if FORCE_KEYS.isdisjoint(values):
            raise ValueError("it gives no force; write 0 where a force is zero")
        return _validated(values)

    def _may_be_split(self, cells: Sequence[Cell]) -> bool:
        """Whether a decimal comma can have pushed the cells along. If all rows are as long, they just end in commas."""
        return self._uneven or any(str(cell).isdecimal() for cell in cells[self._width :])

    def _value(self, column: Column, cell: Cell) -> Cell:
        if column.scale:
            try:
                return column.scale * (self._format.read(cell) if isinstance(cell, str) else cell)
            except ValueError as error:
                raise ValueError(f"under {quoted(column.header)}, {error}") from error
        if words := WORDS.get(column.key or ""):
            if meaning := words.get(bare(cell)):
                return meaning
            choices = either(list(words.values()))
            raise ValueError(f"under {quoted(column.header)}, {quoted(cell)} is unknown; write {choices}")
        return cell if isinstance(cell, str) else f"{cell:.15g}"


def _table_in(sheet: Sheet) -> _Table | None:
    start = next((index for index, (_, cells) in enumerate(sheet.rows[:TITLE_ROWS]) if is_header(cells)), None)
    if start is None:
        for line, cells in sheet.rows[:TITLE_ROWS]:
            if names_a_force(cells):
                raise sheet.problem(line, "it heads forces but no member; name that column member, or hide the sheet")
        return None
    (line, headers), *rows = sheet.rows[start:]
    units = rows[0][1] if rows and is_units_row(rows[0][1]) else ()
    try:
        columns = columns_of(headers, units)
    except ValueError as error:
        raise sheet.problem(line, str(error)) from error
    # A printout repeats its header on every page.
    rows = [row for row in rows if row[1] not in (headers, units) and not _is_caption(row[1], columns)]
    if rows and bare(rows[-1][1][0]) in _TOTALS:
        rows.pop()
    return _Table(sheet, columns, rows)


def _is_caption(cells: Sequence[Cell], columns: list[Column]) -> bool:
    """A subtitle or a footnote: one text alone in its row."""
    if len(cells) - cells.count("") != 1:
        return False
    index, cell = next((index, cell) for index, cell in enumerate(cells) if cell != "")
    in_force_column = index < len(columns) and columns[index].key in FORCE_KEYS
    return isinstance(cell, str) and not in_force_column and not _UNSPLIT_ROW.search(cell)


def _check_holds_no_force(column: Column, cell: Cell, index: int) -> None:
    """A force in a column that is passed over would be lost in silence. An unheaded first column numbers the rows."""
    if (isinstance(cell, str) and not is_number(cell)) or (index == 0 and not column.header):
        return
    if not column.header:
        raise ValueError(
            f"{quoted(cell)} stands under no header; with decimal commas, separate the columns with semicolons"
        )
    raise ValueError(
        f"the column {quoted(column.header)} holds numbers but is unknown; remove it, "
        "or name it position_m, N_kN, Vy_kN, Vz_kN, T_kNm, My_kNm or Mz_kNm"
    )


def _validated(values: dict[str, Cell]) -> ForceRow:
    try:
        return ForceRow.model_validate(values)
    except ValidationError as error:
        key = str(error.errors()[0]["loc"][0])
        raise ValueError(f"{key} comes to {values[key]:g}, which is out of range; check the column's unit") from error
