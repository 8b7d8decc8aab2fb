"""The calculation report as HTML: one file for the screen, and the same chapters for paper."""

import base64
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from services.model.checks import Status
from services.model.results import Result
from services.model.text import Text
from services.model.units import METRE
from services.reports import labels, tables
from services.reports.contents import PAPER, SCREEN, ReportContents, SizeLimits
from services.reports.explorer import explorer_data
from services.reports.figures.canvas import HALF_WIDTH, Picture
from services.reports.figures.colours import BANDS
from services.reports.html_tables import TableWriter
from services.reports.markup import HtmlTranslator
from services.reports.policy import ASSETS, content_security_policy, report_script
from services.reports.software import version
from services.reports.summary import utilisation_of
from services.reports.translation import Translator, catalogue

TEMPLATES = Path(__file__).with_name("templates")


def render_html(result: Result, lang: str) -> str:
    return _render(
        "screen.html",
        result,
        lang,
        SCREEN,
        data=explorer_data(result, lang),
        script=Markup(report_script()),
        policy=content_security_policy(),
    )


def render_for_paper(result: Result, lang: str) -> str:
    return _render("paper.html", result, lang, PAPER)


def prepare() -> None:
    """Compiles the templates and reads the catalogue, for a process that forks one child per job."""
    for name in _environment().list_templates():
        _environment().get_template(name)
    catalogue("it")


def _render(template: str, result: Result, lang: str, limits: SizeLimits, **more: Any) -> str:
    plain, tr = Translator(lang), HtmlTranslator(lang)
    return (
        _environment()
        .get_template(template)
        .render(
            _=lambda template, /, **values: tr(Text(template, **values)),
            tr=tr,
            plain=plain,
            table=TableWriter(lang, limits.rows),
            result=result,
            report=ReportContents(result, plain, limits),
            on_paper=limits is PAPER,
            **more,
        )
    )


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(
        Status=Status,
        labels=labels,
        tables=tables,
        bands=BANDS.values(),
        half_width=HALF_WIDTH,
        utilisation_of=utilisation_of,
        METRE=METRE,
        version=version(),
        stylesheet=lambda name: Markup((ASSETS / name).read_text(encoding="utf-8")),
        data_url=_data_url,
        anchors=lambda kind, sheets: [f"{kind}-{number}" for number in range(1, len(sheets) + 1)],
    )
    environment.filters["element_name"] = labels.element_name
    return environment


def _data_url(picture: Picture) -> str:
    """On paper a figure is an image, which spares WeasyPrint styling each of its elements."""
    return "data:image/svg+xml;base64," + base64.b64encode(picture.svg.encode()).decode()
