import re
from functools import cache
from xml.etree import ElementTree

import pytest

from services.reports.html import render_html
from services.reports.printing import printable
from services.reports.result_json import result_document
from tests.reports.results import EXAMPLE_NAMES, HOSTILE_NAMES, beams, example, hostile, parsed, text_of, with_proposal

NUMBER = r"−?\d+(?:,\d+)?(?:×10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)?"
ENGLISH = re.compile(r"\b(the|and|of|with|is|are|not|load|members?|checks?|pass|fail|shear|bending|weight)\b", re.I)


@cache
def italian(name):
    return parsed(render_html(example(name), "it"))


def value_of(number):
    return float(number.replace("×10", "e").translate(str.maketrans("−,⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-.-0123456789")))


def as_printed(value):
    return pytest.approx(value, rel=6e-4, abs=1e-11)


def rows_of(table):
    return [[text_of(cell).strip() for cell in row] for row in table.iterfind(".//tbody/tr")]


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_each_worked_check_shows_the_numbers_of_result_json(name):
    document = result_document(example(name))
    blocks = italian(name).findall(".//div[@data-check]")
    assert blocks
    for block in blocks:
        owner = text_of(block.find("p[@class='case']")).split("|")[0].strip()
        parts = (part for part in document["members"] + document["connections"] if part["name"] == owner)
        twins = [check for part in parts for check in part["checks"] if check["id"] == block.get("data-check")]
        check = max(twins, key=lambda twin: twin["utilisation"])
        sides = re.split("[≤>]", text_of(block.find(".//p[@class='comparison']")))
        shown = [value_of(re.match(NUMBER, side.split("=")[-1].strip())[0]) for side in sides]
        assert shown == [as_printed(check["demand"]), as_printed(check["resistance"])]
        results = [text_of(bold) for bold in block.iterfind("p[@class='step']/b")]
        inputs = [item.split("=")[1] for p in block.iterfind("p[@class='inputs']") for item in text_of(p).split(";")]
        steps = [as_printed(step["value"]) for step in check["steps"] if step["value"] is not None]
        for number in filter(None, (re.match(NUMBER, quantity.strip()) for quantity in results + inputs)):
            assert value_of(number[0]) in steps


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_the_tables_show_the_numbers_of_result_json(name):
    document, page = result_document(example(name)), italian(name)
    groups = rows_of(page.find(".//section[@id='summary']//table"))
    assert sum(int(row[1]) for row in groups) == document["summary"]["members"]
    for worst, *_, utilisation, _ in groups:
        named = [member["utilisation"] for member in document["members"] if member["name"] == worst]
        assert pytest.approx(value_of(utilisation), abs=0.0051) in named
    totals = rows_of(page.find(".//section[@id='evidence']//table"))
    for (_, *shown), case in zip(totals, document["load_cases"], strict=True):
        assert list(map(value_of, shown)) == pytest.approx(case["applied_kN"] + case["reactions_kN"], abs=0.0051)


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_no_english_is_left_in_the_italian_report(name):
    result, text = example(name), text_of(italian(name))
    names = [part.name for part in (*result.connections, *result.frame.members)]
    cases = [case.name for case in result.frame.cases if not case.title]
    for users_text in sorted([*result.project.values(), *names, *cases], key=len, reverse=True):
        text = text.replace(users_text, "")
    assert [text[max(found.start() - 30, 0) : found.end() + 30] for found in ENGLISH.finditer(text)] == []


def test_the_examples_have_each_kind_of_figure():
    pages = [italian(name) for name in EXAMPLE_NAMES]
    captions = " ".join(text_of(caption) for page in pages for caption in page.iter("figcaption"))
    for wanted in ("sfruttamento", "Caso di carico", "Inviluppo", "Deformata", "Dominio", "Spettro", "connettori"):
        assert wanted in captions


def test_users_text_stays_text():
    html = render_html(hostile(), "en")
    page = parsed(html)
    assert len(list(page.iter("script"))) == 2
    assert not list(page.iter("img"))
    assert not re.search("[\x00\x1b\u202e]", html)
    assert all(printable(name) in text_of(page) for name in HOSTILE_NAMES)
    for svg in re.findall("<svg.*?</svg>", html):
        assert not any(element.tag.endswith("script") for element in ElementTree.fromstring(svg).iter())


def test_the_report_is_the_same_every_time_and_asks_for_nothing():
    html = render_html(beams(["B"]), "en")
    assert html == render_html(beams(["B"]), "en")
    assert not re.search(r'(src|href)="(?!#|data:)', html)


def test_a_proposal_shows_before_and_after_and_its_bars():
    chapter = parsed(render_html(with_proposal(beams(["B"])), "en")).find(".//section[@id='design']")
    changes, bars = map(rows_of, chapter.iter("table"))
    assert changes[0][:5] == ["B", "120×160", "120×240", "0.077", "0.115"]
    assert changes[-1][3:5] == ["1.077", "1.115"]
    assert bars[0] == ["P7", "B", "Shape", "B450C", "16", "2", "4.25", "13.4"]
    assert "C: Shear" in text_of(chapter)
