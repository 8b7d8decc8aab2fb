"""results.xlsx."""

from pathlib import Path

import xlsxwriter

from services.model.results import Result


def write_xlsx(result: Result, lang: str, path: Path) -> None:
    with xlsxwriter.Workbook(path, {"strings_to_formulas": False}) as book:
        sheet = book.add_worksheet()
        for row, member in enumerate(result.members):
            sheet.write_row(row, 0, [member.member.name, str(member.status)])
