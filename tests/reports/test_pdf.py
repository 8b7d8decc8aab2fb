import io
import re
import sys
from dataclasses import replace

import pypdf
import pytest

from services.model.checks import Step
from services.reports import html
from services.reports.paper.boxes import Run, Typesetter
from services.reports.pdf import PdfUnavailable, render_pdf
from services.reports.printing import printable
from tests.reports.results import HOSTILE_NAMES, beams, hostile, pdf_pages, with_check
from tests.support.worked import EXAMPLES
from worker.pipeline import run
from worker.request import Request


def pdf_of(result, lang="en"):
    try:
        return render_pdf(result, lang)
    except PdfUnavailable as error:
        pytest.skip(str(error))


def squeezed(text):
    return re.sub(r"\s", "", text)


@pytest.fixture(scope="module")
def beam_pdf():
    return pdf_of(beams(["B"], project={"name": "Soppalco"}), "it")


def test_the_first_page_holds_project_verdict_and_scope(beam_pdf):
    cover = pdf_pages(beam_pdf)[0]
    assert all(words in cover for words in ("Soppalco", "Tutte le verifiche", "Resistenza al fuoco"))


def test_the_contents_give_the_page_of_each_chapter(beam_pdf):
    reader = pypdf.PdfReader(io.BytesIO(beam_pdf))
    chapters = [entry for entry in reader.outline[1] if not isinstance(entry, list)]
    contents = squeezed(reader.pages[1].extract_text(extraction_mode="layout"))
    assert len(chapters) > 10
    for chapter in chapters:
        assert f"{squeezed(chapter.title)}{reader.get_destination_page_number(chapter) + 1}" in contents
    assert f"{len(reader.pages)} / {len(reader.pages)}" in reader.pages[-1].extract_text()


def test_the_painted_formulas_are_text_with_their_numbers(beam_pdf):
    text = squeezed("".join(pdf_pages(beam_pdf)))
    # M = (1.3·2 + 1.5·1)·4²/8 and W = 120·240²/6
    assert "σm,y,d=My,dWy=8,2kNm1,152×10⁶mm³=7,118MPa" in text
    assert "formula-" not in str(list(pypdf.PdfReader(io.BytesIO(beam_pdf)).named_destinations))


def test_a_formula_with_a_letter_that_has_no_glyph_of_its_own_is_still_set():
    result = with_check(beams(["B"]), explain=lambda: (Step("x\u0304\u200b", "7·3", 21.25, "mm"),))
    assert "=7·3=21.25mm" in squeezed("".join(pdf_pages(pdf_of(result))))


def test_a_long_formula_breaks_before_an_equals_sign():
    widths = {(letter, False): 1.0 for letter in "ab= +"}
    lines = Typesetter(widths).lines("a = a + a = b + b + b", size=1, width=15, indent=2)
    texts = ["".join(mark.text for mark in line.marks if isinstance(mark, Run)) for line in lines]
    assert texts == ["a = a + a ", "= b + b + b"]


def test_users_text_stays_text():
    content = pdf_of(hostile())
    text = squeezed("".join(pdf_pages(content)))
    assert all(squeezed(printable(name)) in text for name in HOSTILE_NAMES)
    assert not pypdf.PdfReader(io.BytesIO(content)).attachments


def test_the_pdf_is_bounded_and_says_what_it_leaves_out(monkeypatch):
    monkeypatch.setattr(html, "PAPER", replace(html.PAPER, rows=10, formula_lines=300))
    result = beams([f"B{number}" for number in range(60)], depth=lambda number: 100 + 10 * number)
    pages = pdf_pages(pdf_of(result))
    text = " ".join(" ".join(pages).split())
    assert len(pages) < 14
    assert "50 more are left out here" in text
    assert "To bound this document" in text
    assert "B0 – GL24h, 120×100" in text  # the worst is never among them


def test_without_pango_the_other_artifacts_are_delivered(tmp_path, monkeypatch, capsys):
    """WeasyPrint's import prints a banner and raises OSError when it cannot load Pango."""
    (tmp_path / "weasyprint.py").write_text("print('banner')\nraise OSError('cannot load library libpango-1.0-0')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    folder = EXAMPLES / "concrete-column"
    outcome = run(Request(model=folder / "model.ifc", brief=folder / "brief.yaml", out=tmp_path / "out"))
    assert outcome.artifacts == ("result.json", "verified.ifc", "report.html")
    assert "install libpango-1.0-0" in outcome.notices[0]
    assert capsys.readouterr().out == ""
