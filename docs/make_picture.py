"""Remake report.png from the bundled example: python docs/make_picture.py."""

import io
import shutil
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

import leonard
from leonard.report import write_report

DOCS = Path(__file__).parent


def screenshot(report: Path) -> bytes:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1440, "height": 870}, color_scheme="light")
        page.goto(report.as_uri())
        page.locator(".event", has_text=" put ").first.click()
        page.mouse.move(0, 0)
        page.wait_for_function("() => !movie.seeking && movie.readyState > 1")
        return page.screenshot()


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.html")
        write_report(leonard.recognize(DOCS.parent / "examples" / "bowl.mp4"), report)
        picture = Image.open(io.BytesIO(screenshot(report))).convert("RGB")
    # A palette keeps the file small.
    small = picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=3)
    small.save(DOCS / "report.png", optimize=True)


if __name__ == "__main__":
    main()
