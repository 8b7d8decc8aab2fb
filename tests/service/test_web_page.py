"""The web page, in Chromium."""

from itertools import product

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.service.tools import BAD_MODELS, BRIEF_WITH_TYPO, HOSTILE_NAMES, KEYS, MODEL
from tests.support.loaded_beam import BRIEF, LoadedBeam
from tests.support.waiting import PATIENCE_S

OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
SOFTWARE_WEBGL = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]

expect.set_options(timeout=PATIENCE_S * 1000)


@pytest.fixture(scope="module")
def browser(chromium):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=OFFLINE + SOFTWARE_WEBGL)


@pytest.fixture
def visit(browser, service):
    """A blank tab. No console error may occur in it, and no request may leave the service."""
    context = browser.new_context(locale="en-GB", base_url=service.url)
    context.set_default_timeout(PATIENCE_S * 1000)
    errors, urls = [], []
    context.on("console", lambda message: message.type == "error" and errors.append(message.text))
    context.on("weberror", lambda error: errors.append(error.error))
    context.on("request", lambda request: urls.append(request.url))
    yield context.new_page()
    context.close()
    assert errors == []
    assert [url for url in urls if not url.startswith((f"{service.url}/", "data:", "blob:"))] == []


@pytest.fixture
def page(visit):
    visit.goto("/")
    visit.get_by_label("API key").fill(KEYS["page"])
    visit.keyboard.press("Enter")
    expect(visit.locator("main")).to_be_visible()
    return visit


def choose_model(page, name, content):
    page.locator("#model").set_input_files({"name": name, "mimeType": "application/x-step", "buffer": content})


def tab_to(page, target):
    for _ in range(60):
        page.keyboard.press("Tab")
        if target.evaluate("node => node === document.activeElement"):
            return
    pytest.fail(f"the keyboard does not reach {target}")


def click_a_member(report):
    scene = report.locator("canvas#scene")
    scene.scroll_into_view_if_needed()
    size = scene.bounding_box()
    for across, down in product((0.5, 0.4, 0.6), (0.5, 0.46, 0.54, 0.42, 0.58, 0.38, 0.62, 0.34, 0.66)):
        scene.click(position={"x": size["width"] * across, "y": size["height"] * down})
        if report.locator("#detail h3").count():
            return
    pytest.fail("no click met a member")


def test_from_upload_to_a_member_in_the_3d_view(page):
    name = HOSTILE_NAMES[0]
    choose_model(page, "<img src=x>.ifc", LoadedBeam(names=(name,)).ifc())
    editor = page.get_by_role("textbox", name="Brief")
    expect(page.locator("#brief-state")).to_contain_text("No error")
    assert "code:" in editor.input_value()

    editor.fill(BRIEF_WITH_TYPO.decode())
    expect(page.locator("#gutter mark")).to_have_text("2")
    page.locator("#brief-errors button").click()
    assert editor.evaluate("area => area.value.slice(area.selectionStart, area.selectionEnd)") == "service_clas: 1"

    editor.fill(BRIEF.decode())
    page.get_by_label("PDF").uncheck()
    page.get_by_role("button", name="Check").click()
    expect(page.locator("#job-badge")).to_have_text("✓ Pass")
    expect(page.locator("#job-title")).to_have_text("<img src=x>.ifc")
    with page.expect_download() as download:
        page.get_by_role("link", name="verified.ifc").click()
    assert b"Portante_Verification" in download.value.path().read_bytes()

    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Open the report").click()
    click_a_member(opened.value)
    expect(opened.value.locator("#detail h3")).to_contain_text(name)


def test_example_runs_in_italian_by_keyboard_on_a_narrow_screen(page):
    page.set_viewport_size({"width": 340, "height": 700})
    tab_to(page, page.get_by_role("button", name="timber mezzanine"))
    page.keyboard.press("Enter")
    expect(page.locator("#model-name")).to_have_text("timber-mezzanine.ifc")
    for control, key in ((page.get_by_label("English"), "ArrowRight"), (page.get_by_label("PDF"), "Space")):
        tab_to(page, control)
        page.keyboard.press(key)
    tab_to(page, page.get_by_role("button", name="Check"))
    page.keyboard.press("Enter")
    report = page.get_by_role("link", name="Open the report")
    expect(report).to_be_visible()
    tab_to(page, report)
    assert 'lang="it"' in page.request.get(report.get_attribute("href")).text()
    assert page.evaluate("document.documentElement.scrollWidth") <= 340


def test_earlier_jobs_are_there_to_open_compare_and_delete(page, service):
    client = service.client(KEYS["page"])
    models = {"old.ifc": MODEL, "new.ifc": LoadedBeam(30).ifc(), "cut.ifc": BAD_MODELS["cut"]}
    jobs = {name: client.ended(client.submit(model, BRIEF, name=name)) for name, model in models.items()}
    page.reload()
    page.get_by_role("link", name="new.ifc").click()
    page.get_by_label("Compare with").select_option(jobs["old.ifc"]["id"])
    expect(page.locator("#job-diff")).to_contain_text("newly failing")
    expect(page.locator("#job-diff")).to_contain_text("Verdict: ✓ Pass → ✗ Fail")

    page.get_by_role("link", name="cut.ifc").click()
    expect(page.locator("#job-body")).to_contain_text(jobs["cut.ifc"]["error"])
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Delete").click()
    expect(page.get_by_role("link", name="cut.ifc")).to_have_count(0)
    assert client.get(f"/v1/jobs/{jobs['cut.ifc']['id']}").status_code == 404


def test_dropped_revision_keeps_the_brief_that_was_opened(page):
    brief = "project: {name: Città}\n"
    saved_by_notepad = {"name": "brief.yaml", "mimeType": "text/plain", "buffer": brief.encode("utf-16")}
    page.locator("#brief-file").set_input_files(saved_by_notepad)
    expect(page.locator("#brief")).to_have_value(brief)
    carry = "text => { const data = new DataTransfer(); data.items.add(new File([text], 'next.ifc')); return data; }"
    page.locator("#drop").dispatch_event("drop", {"dataTransfer": page.evaluate_handle(carry, MODEL.decode())})
    expect(page.locator("#model-name")).to_have_text("next.ifc")
    expect(page.locator("#brief")).to_have_value(brief)


def test_signing_out_locks_the_page_and_a_wrong_key_does_not_open_it(page):
    page.get_by_role("button", name="Sign out").click()
    page.get_by_label("API key").fill("wrong")
    page.keyboard.press("Enter")
    expect(page.locator("#sign-in-alert")).to_contain_text("does not know this key")
    expect(page.locator("main")).to_be_hidden()
    assert page.request.get("/v1/jobs").status == 401


def test_a_failure_never_reads_as_one(visit):
    visit.goto("/")
    worded = "async values => values.map((await import('./static/labels.js')).utilisation)"
    assert visit.evaluate(worded, [0.996, 1.005, 1.00004, 1.47, None]) == ["1.00", "1.005", "1.00004", "1.47", "–"]


def test_openapi_pages_work_offline(visit):
    visit.goto("/docs")
    visit.get_by_text("Submit Job").click()
    expect(visit.get_by_text("Queues a job.")).to_be_visible()
