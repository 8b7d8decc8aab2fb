"""Writes a `Table` as HTML, up to a number of rows."""

from collections.abc import Sequence
from itertools import groupby, islice

from markupsafe import Markup, escape

from services.model.checks import CombinationName, Status
from services.model.text import Text
from services.reports.labels import STATUS, STATUS_MARK
from services.reports.markup import HtmlTranslator, symbol
from services.reports.tables import Cell, Column, Table
from services.reports.translation import Translator

_LINES_PER_ROW = 12  # of merged rows, which a page break does not split


class TableWriter:
    def __init__(self, lang: str, most_rows: int) -> None:
        self._plain, self._tr, self._most_rows = Translator(lang), HtmlTranslator(lang), most_rows

    def __call__(self, table: Table, *, merged: bool = False, links: Sequence[str] = (), most_rows: int = 0) -> Markup:
        """`merged` sets rows with the same first cell as the lines of one row, at a third of the cost in a PDF.

        `links` are the targets of the first cells, and `most_rows` replaces the usual bound.
        """
        source = iter(table.rows)
        rows = [self._cells(table, row) for row in islice(source, most_rows or self._most_rows)]
        if not rows:
            return Markup()
        for row, target in zip(rows, links, strict=False):
            row[0] = f'<a href="#{target}">{row[0]}</a>'
        body = "".join(_row(table, cells) for cells in (_merge(rows) if merged else rows))
        if table.total:
            body += _row(table, self._cells(table, table.total), ' class="total"')
        html = f"<table><thead>{self._heading(table)}</thead><tbody>{body}</tbody></table>"
        left_out = sum(1 for _ in source)
        return Markup(f'<div class="table">{html}</div>') + self.left_out(left_out)

    def left_out(self, count: int) -> Markup:
        if count <= 0:
            return Markup()
        text = Text("{count} more are left out here: see the HTML report, results.xlsx or result.json.", count=count)
        return Markup('<p class="aside">%s</p>') % self._tr(text)

    def status(self, status: Status) -> Markup:
        return Markup('<span class="status %s">%s\u00a0%s</span>') % (
            status,
            STATUS_MARK[status],
            self._tr(STATUS[status]),
        )

    def _heading(self, table: Table) -> str:
        whole, cells = sum(column.width for column in table.columns), []
        for column in table.columns:
            title = self._tr(column.title) if isinstance(column.title, Text) else symbol(column.title)
            unit = f" [{column.unit}]" if column.unit else ""
            cells.append(f'<th class="{column.kind}" style="width:{column.width / whole:.1%}">{title}{unit}</th>')
        return f"<tr>{''.join(cells)}</tr>"

    def _cells(self, table: Table, row: Sequence[Cell]) -> list[str]:
        return [str(self._cell(column, cell)) for column, cell in zip(table.columns, row, strict=True)]

    def _cell(self, column: Column, cell: Cell) -> str:
        if isinstance(cell, Status):
            return self.status(cell)
        if isinstance(cell, Text | str):
            return self._tr(cell)
        if isinstance(cell, CombinationName):
            return escape(self._plain.combination(cell))
        return self._tr.utilisation(cell) if column.kind == "utilisation" else self._tr.number(cell, column.decimals)


def _row(table: Table, cells: Sequence[str], attributes: str = "") -> str:
    pairs = zip(table.columns, cells, strict=True)
    return f"<tr{attributes}>" + "".join(f'<td class="{column.kind}">{cell}</td>' for column, cell in pairs) + "</tr>"


def _merge(rows: list[list[str]]) -> list[list[str]]:
    merged = []
    for first_cell, run in groupby(rows, key=lambda row: row[0]):
        while lines := list(islice(run, _LINES_PER_ROW)):
            _, *columns = zip(*lines, strict=True)
            merged.append([first_cell, *map("\n".join, columns)])
    return merged
