"""Writes the README's pictures from the mezzanine example. Needs chromium and pdftoppm on the PATH."""

import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright
from pypdf import PdfReader

from worker.pipeline import run
from worker.request import Request

IMAGES = Path(__file__).with_name("images")
EXAMPLE = Path(__file__).parents[1] / "examples" / "timber-mezzanine"


def picture_of_view(report: Path, picture: Path) -> None:
    with sync_playwright() as playwright:
        flags = ["--disable-background-networking", "--disable-component-update", "--enable-unsafe-swiftshader"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)
        page = browser.new_page(viewport={"width": 1300, "height": 1400})
        page.goto(report.as_uri())
        page.locator("#member-rows tr", has_text="Beam").first.click()
        page.locator("#detail details[open] summary").click()
        page.locator("#detail summary").get_by_text("Bending", exact=True).click()
        view, panel = (page.locator(selector).bounding_box() for selector in (".view", "#detail"))
        assert view and panel
        page.screenshot(path=picture, clip={**view, "width": panel["x"] + panel["width"] - view["x"]})


def picture_of_page(report: Path, picture: Path) -> None:
    """The first page on which a member is worked out."""
    pages = enumerate(PdfReader(report).pages, start=1)
    number = str(next(number for number, page in pages if "ultimate envelopes" in page.extract_text()))
    options = ["-png", "-r", "96", "-singlefile", "-f", number, "-l", number]
    subprocess.run(["pdftoppm", *options, report, picture.with_suffix("")], check=True)


def main() -> None:
    with TemporaryDirectory() as folder:
        out = Path(folder)
        run(Request(model=EXAMPLE / "model.ifc", brief=EXAMPLE / "brief.yaml", out=out, formats=("html", "pdf")))
        picture_of_view(out / "report.html", IMAGES / "report-view.png")
        picture_of_page(out / "report.pdf", IMAGES / "report-page.png")


if __name__ == "__main__":
    main()
