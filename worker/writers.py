"""The reports that a job may ask for. Each imports its libraries when it is written, so no job waits for another's."""

from pathlib import Path

from services.model.results import Result
from worker.request import FORMATS, Request


def write_reports(result: Result, request: Request, folder: Path) -> tuple[str, ...]:
    """Returns why any of them could not be written."""
    notices: tuple[str, ...] = ()
    if "html" in request.formats:
        from services.reports.html import render_html

        (folder / FORMATS["html"]).write_text(render_html(result, request.lang), encoding="utf-8")
    if "pdf" in request.formats:
        from services.reports.pdf import PdfUnavailable, render_pdf

        try:
            (folder / FORMATS["pdf"]).write_bytes(render_pdf(result, request.lang))
        except PdfUnavailable as error:
            notices = (str(error),)
    if "xlsx" in request.formats:
        from services.reports.spreadsheet import write_xlsx

        write_xlsx(result, request.lang, folder / FORMATS["xlsx"])
    if "bcf" in request.formats:
        from ifc_adapters.bcf import write_bcf

        write_bcf(result, folder / FORMATS["bcf"], request.lang)
    return notices
