"""The HTML report in Chromium, opened from disk under its own content security policy."""

import io
import shutil
from contextlib import contextmanager
from dataclasses import replace

import pytest
from PIL import Image
from playwright.sync_api import sync_playwright

from services.model.checks import Check, Status, Topic
from services.model.text import Text
from services.reports.html import render_html
from services.reports.printing import printable
from tests.reports.results import HOSTILE_NAMES, beams, hostile


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium")):
        pytest.skip("install chromium")
    with sync_playwright() as playwright:
        flags = ["--disable-background-networking", "--disable-component-update", "--enable-unsafe-swiftshader"]
        yield playwright.chromium.launch(executable_path=chromium, args=flags)


@pytest.fixture
def opened(browser, tmp_path):
    @contextmanager
    def open_report(result, *, before=""):
        report = tmp_path / "report.html"
        report.write_text(render_html(result, "en"), encoding="utf-8")
        page, complaints = browser.new_page(viewport={"width": 1280, "height": 1400}), []
        page.on("console", lambda message: message.type == "error" and complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(error))
        page.on("dialog", lambda dialog: complaints.append(dialog.message))
        page.on("request", lambda request: request.url == report.as_uri() or complaints.append(request.url))
        page.add_init_script(before)
        page.goto(report.as_uri())
        yield page
        page.close()
        assert complaints == []

    return open_report


def names(page):
    return page.locator("#member-rows td:first-child").all_text_contents()


def red_pixels(page):
    colours = Image.open(io.BytesIO(page.locator("#scene").screenshot())).convert("RGB").getcolors(1 << 20)
    return sum(count for count, (red, green, blue) in colours if red > 2 * max(green, blue))


def test_a_click_in_the_3d_view_shows_the_members_checks(opened):
    with opened(beams(["Front", "Middle", "Back"], load=[1, 40, 2].__getitem__)) as page:
        drawn = red_pixels(page)
        assert drawn > 1000  # the failing beam
        page.locator("#scene").click()
        assert page.inner_text("#detail h3") == "Middle"
        assert "✗ Fail" in page.inner_text("#detail")
        assert page.locator("#detail details[open] .frac").count() > 0
        assert page.inner_text("#member-rows [aria-current] td") == "Middle"

        page.mouse.wheel(0, -100)
        page.wait_for_timeout(200)
        page.keyboard.press("ArrowUp")
        assert red_pixels(page) != drawn
        page.select_option("#status", "pass")
        assert red_pixels(page) < drawn / 5  # what is left is the legend


def test_a_failing_detailing_rule_is_named_and_comes_before_the_checks_that_pass(opened):
    result = beams(["B"])
    (member,) = result.members
    cover = Check(Topic("cover", Text("Cover"), "", "mm", detailing=True), demand=30.0, resistance=20.0)
    member = replace(member, status=Status.FAIL, checks=(*member.checks, cover))
    with opened(replace(result, status=Status.FAIL, members=(member,))) as page:
        page.locator("#member-rows tr", has_text="Cover").click()
        assert page.inner_text("#detail details[open] .outcome") == "30 mm > 20 mm"


def test_the_table_sorts_filters_and_pages(opened):
    with opened(beams([f"B{number}" for number in range(120)], load=lambda number: 1 + number / 10)) as page:
        assert (names(page)[0], page.inner_text("#range")) == ("B119", "1–100 / 120")
        page.click("[data-sort=name]")
        assert names(page)[:3] == ["B0", "B1", "B2"]
        page.click("#next")
        assert names(page) == [f"B{number}" for number in range(100, 120)]
        page.fill("#search", "b11 120x240")
        assert names(page) == ["B11", *(f"B{number}" for number in range(110, 120))]
        page.locator("#member-rows tr").first.press("Enter")
        assert page.inner_text("#detail h3") == "B11"


def test_without_webgl_the_figure_stands_in_and_users_text_stays_text(opened):
    with opened(hostile(), before="HTMLCanvasElement.prototype.getContext = () => null") as page:
        assert page.is_visible("#still svg") and not page.is_visible("#scene")
        assert sorted(names(page)) == sorted(map(printable, HOSTILE_NAMES))
        for row, name in zip(page.locator("#member-rows tr").all(), names(page), strict=True):
            row.click()
            assert page.text_content("#detail h3") == name
            assert HOSTILE_NAMES[2] in page.text_content("#detail")  # the load case, in a combination
        assert page.locator("img").count() == 0
