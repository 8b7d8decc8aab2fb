"""The PDF report."""

import contextlib
import io
from typing import Any

from services.model.results import Result
from services.reports.html import render_for_paper
from services.reports.paper.painter import FormulaPainter


class PdfUnavailable(Exception):
    """This machine lacks the libraries that lay out a PDF. The message says what to install."""


def render_pdf(result: Result, lang: str) -> bytes:
    weasyprint = _import_weasyprint()
    fetcher = weasyprint.urls.URLFetcher(allowed_protocols={"data"})
    fonts = weasyprint.text.fonts.FontConfiguration()

    def render(html: str) -> Any:
        return weasyprint.HTML(string=html, url_fetcher=fetcher).render(font_config=fonts)

    formulas = FormulaPainter(render_for_paper(result, lang), render)
    document = render(formulas.html)
    content: bytes = document.copy(formulas.pages(document)).write_pdf()
    return content


def _import_weasyprint() -> Any:
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # without Pango the import prints a banner
            import weasyprint
    except OSError as error:
        raise PdfUnavailable(
            "There is no PDF report because Pango is not installed: install libpango-1.0-0, libpangoft2-1.0-0, "
            "libharfbuzz-subset0 and fonts-dejavu-core (on macOS, brew install pango), or print the HTML report."
        ) from error
    return weasyprint
