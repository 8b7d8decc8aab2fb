"""results.xlsx: every table in full, with numbers as numbers and users' text never as a formula."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain, islice
from pathlib import Path
from typing import Any

import xlsxwriter

from services.model.checks import CombinationName, Status
from services.model.results import Result
from services.model.text import Text
from services.reports import tables
from services.reports.labels import CODE, STATUS
from services.reports.printing import utilisation_decimals
from services.reports.software import version
from services.reports.summary import caveats, highest_utilisation, tallies
from services.reports.tables import Cell, Column, Table
from services.reports.translation import Translator

_SHEET_ROWS = 1_048_574  # what a sheet holds between its heading and a total
_STATUS_FILL = {Status.PASS: "#dcf0e3", Status.FAIL: "#f8d7d9", Status.INCOMPLETE: "#fdf0cd"}


def write_xlsx(result: Result, lang: str, path: Path) -> None:
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        writer = _WorkbookWriter(book, Translator(lang))
        for title, table in _sheets(result):
            writer.add(title, table)


def _sheets(result: Result) -> Iterator[tuple[Text, Table]]:
    yield Text("Summary"), _summary(result)
    yield Text("Members"), _members(result)
    yield Text("Checks"), tables.checks(result)
    yield Text("Joints"), tables.connections(result.connections)
    yield Text("Internal forces"), tables.forces(result.members)
    yield Text("Load cases"), tables.load_cases(result.load_cases)
    yield Text("Equilibrium"), tables.equilibrium(result.load_cases)
    yield Text("Reactions"), tables.reactions(result.load_cases)
    if result.proposal:
        yield Text("Design proposal"), tables.changes(result.proposal)
        yield Text("Bar schedule"), tables.bar_schedule(result.proposal)
    yield Text("Skipped elements"), tables.skipped(result)
    yield Text("Notes"), _notes(result)
    yield Text("Replaced values"), tables.overrides(result)


def _summary(result: Result) -> Table:
    counts = Counter(row.status for row in result.members)
    rows: list[tuple[Cell, Cell]] = [
        (Text("Result"), result.status),
        (Text("Model file"), result.source.file_name),
        (Text("Code"), CODE[result.code]),
        (Text("Members"), len(result.members)),
        *((STATUS[status], counts[status]) for status in Status),
        (Text("Highest utilisation"), highest_utilisation([*result.members, *result.connections])),
        (Text("Software"), f"Portante {version()}"),
        ("SHA-256", result.source.sha256),
        *((Text("Notes"), sentence) for sentence in (*tallies(result), *caveats(result))),
        *((Text("Not verified"), note.text) for note in result.not_verified),
    ]
    return Table((Column(Text("Item"), 24), Column(Text("Value"), 110)), rows)


def _members(result: Result) -> Table:
    table = tables.members(result.members)
    more = Column(Text("Storey"), 16), Column(Text("GlobalId"), 25), Column(Text("Reason"), 90)
    rows = (
        (*cells, row.member.storey, row.member.global_id, _paragraph(row.reasons))
        for cells, row in zip(table.rows, result.members, strict=True)
    )
    return Table((*table.columns, *more), rows)


def _paragraph(sentences: tuple[Text, ...]) -> Text | None:
    if len(sentences) < 2:
        return sentences[0] if sentences else None
    return Text("{first} {rest}", first=sentences[0], rest=_paragraph(sentences[1:]) or "")


def _notes(result: Result) -> Table:
    kinds = (
        (Text("Not verified"), result.not_verified),
        (Text("Warnings"), result.warnings),
        (Text("Assumptions"), result.assumptions),
    )
    rows = ((kind, note.text, " ".join(note.global_ids)) for kind, notes in kinds for note in notes)
    return Table((Column(Text("Type"), 16), Column(Text("Notes"), 120), Column(Text("GlobalId"), 50)), rows)


class _WorkbookWriter:
    def __init__(self, book: Any, tr: Translator) -> None:
        self._book, self._tr = book, tr
        self._translated, self._combination = cache(tr), cache(tr.combination)
        self._style = cache(self._new_style)
        self._heading = book.add_format({"bold": True, "bottom": 1, "bg_color": "#e8edf2", "text_wrap": True})
        self._status = {status: book.add_format({"bg_color": fill}) for status, fill in _STATUS_FILL.items()}

    def add(self, title: Text, table: Table) -> None:
        """An empty table gets no sheet, and one that is too long goes on in another."""
        rows, part = iter(table.rows), 1
        while (first := next(rows, None)) is not None:
            sheet = self._new_sheet(self._tr(title) + (f" {part}" if part > 1 else ""), table)
            for number, cells in enumerate(chain([first], islice(rows, _SHEET_ROWS - 1)), start=1):
                self._write_row(sheet, number, table.columns, cells)
            sheet.autofilter(0, 0, number, len(table.columns) - 1)
            self._write_row(sheet, number + 1, table.columns, table.total)
            part += 1

    def _new_sheet(self, name: str, table: Table) -> Any:
        sheet = self._book.add_worksheet(name)
        sheet.freeze_panes(1, 1)
        for place, column in enumerate(table.columns):
            decimals = 2 if column.kind == "utilisation" else column.decimals
            sheet.set_column(place, place, column.width + 4, self._style(decimals))
            title = self._tr(column.title) + (f" [{column.unit}]" if column.unit else "")
            sheet.write_string(0, place, title, self._heading)
        return sheet

    def _new_style(self, decimals: int | None) -> Any:
        return self._book.add_format({"align": "left"} if decimals is None else {"num_format": f"{0:.{decimals}f}"})

    def _write_row(self, sheet: Any, row: int, columns: Sequence[Column], cells: Sequence[Cell]) -> None:
        for place, cell in enumerate(cells):
            if isinstance(cell, Status):
                sheet.write_string(row, place, self._translated(STATUS[cell]), self._status[cell])
            elif isinstance(cell, Text | str):
                sheet.write_string(row, place, self._translated(cell))
            elif isinstance(cell, CombinationName):
                sheet.write_string(row, place, self._combination(cell))
            elif cell is not None and math.isfinite(cell):
                style = self._style(utilisation_decimals(cell)) if columns[place].kind == "utilisation" else None
                sheet.write_number(row, place, cell, style)
