"""Remake review.png from rendered footage: python -m docs.make_review_picture [OPTIONS]."""

import io
import shutil
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from bench.footage.film import film
from leonard import cli
from leonard_vision.video.decoding import Movie
from tests.inputs.lerobot.making import write_dataset

PICTURE = Path(__file__).with_name("review.png").absolute()
EPISODES = ["table_move", "table_move", "grasp", "table_move", "drop", "table_move", "table_move"]


def pictures(seed: int, scenario: str) -> list[object]:
    film(Path("take.mp4"), scenario, "plain", seed, (320, 240))
    return [picture for _, picture in Movie(Path("take.mp4")).frames()]


def screenshot(index: Path) -> bytes:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1360, "height": 760}, color_scheme="light")
        page.goto(index.absolute().as_uri())
        page.locator(".input", has_text="drop").first.locator(".track").click()
        page.keyboard.press("n")
        page.wait_for_timeout(2000)
        return page.screenshot()


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        write_dataset("blocks", [pictures(*numbered) for numbered in enumerate(EPISODES)])
        cli.main(["review", "blocks", "-o", "review", *sys.argv[1:]])
        picture = Image.open(io.BytesIO(screenshot(Path("review", "index.html")))).convert("RGB")
    # A palette keeps the file small.
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=3).save(PICTURE, optimize=True)


if __name__ == "__main__":
    main()
