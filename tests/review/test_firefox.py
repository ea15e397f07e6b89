"""Both pages in Firefox, whose rules for files, storage and video differ from Chromium's.

Playwright drives only its own build of Firefox, so these use Mozilla's Marionette.
"""

import json
import os
import shutil
import socket
from pathlib import Path

import pytest

import leonard
from tests.cli.running import wait_until
from tests.report import scenes
from tests.report.test_page import GREY_ON_SHOW
from tests.review.test_review import IS_UNCOVERED


@pytest.fixture(scope="module")
def downloads(tmp_path_factory):
    return tmp_path_factory.mktemp("downloads")


@pytest.fixture(scope="module")
def firefox(downloads, tmp_path_factory):
    path = shutil.which("firefox-esr") or shutil.which("firefox")
    if path is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("no Firefox on the PATH")
    from marionette_driver.marionette import Marionette

    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    preferences = {
        "browser.download.dir": str(downloads),
        "browser.download.folderList": 2,
        "browser.download.alwaysOpenPanel": False,
        "network.dns.disabled": True,
    }
    log = str(tmp_path_factory.mktemp("firefox") / "log")
    driver = Marionette(bin=path, port=port, headless=True, prefs=preferences, gecko_log=log)
    driver.start_session()
    driver.timeout.implicit = 20
    driver.set_window_rect(width=1280, height=720)
    yield driver
    driver.quit(in_app=False, clean=True)
    driver.cleanup()


def find(firefox, selector):
    return firefox.find_element("css selector", selector)


def expect_text(firefox, selector, words):
    script = "return document.querySelector(arguments[0])?.textContent ?? ''"
    wait_until(lambda: words in firefox.execute_script(script, [selector]), 20)


def press(firefox, keys):
    firefox.actions.sequence("key", "keyboard").send_keys(keys).perform()


def expect_picture(firefox, frame):
    expect_text(firefox, "#position", f"frame {frame}")
    script = f"({GREY_ON_SHOW})(arguments[0]).then(arguments[1])"
    wanted = pytest.approx(scenes.grey_of(frame), abs=8)
    wait_until(lambda: firefox.execute_async_script(script, [scenes.COUNTER]) == wanted, 20)


@pytest.fixture
def events(leonard_asp):
    tracks, movie = scenes.write_tracks(Path("a.json")), scenes.write_movie(Path("a.mp4"))
    assert leonard_asp("review", tracks, "--movie", movie, "-o", "review").status == 0
    return leonard.recognize(tracks).events


def test_the_report_shows_each_frame_and_plays(firefox, events):
    firefox.navigate(Path("review/reports/a.html").absolute().as_uri())
    find(firefox, ".event").click()
    expect_picture(firefox, events[0].core[0])
    expect_text(firefox, "#explanation", "red would fall")
    press(firefox, " ")
    expect_text(firefox, "#position", f"frame {scenes.FRAMES - 1}")
    assert find(firefox, "#warnings").text == ""


def test_corrections_are_made_on_the_movie_kept_and_saved(firefox, events, downloads, leonard_asp):
    address = Path("review/index.html").absolute().as_uri()
    firefox.navigate(address)
    press(firefox, "ne")
    for part in "iframe", "#form-step", "#cancel":
        assert firefox.execute_script(
            f"return ({IS_UNCOVERED})(arguments[0])", [find(firefox, part)]
        )
    find(firefox, "[aria-label=onto]").send_keys("t")
    firefox.switch_to_frame(find(firefox, "iframe"))
    expect_picture(firefox, events[3].core[0])
    stage = find(firefox, "#stage")
    mouse = firefox.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
    left, down = stage.rect["width"] * -80 / 320, stage.rect["height"] * 65 / 240
    mouse.pointer_move(int(left), int(down), origin=stage).click().perform()
    firefox.switch_to_frame()
    wait_until(lambda: find(firefox, "[aria-label=onto]").get_property("value") == "green", 20)
    find(firefox, "#form .toolbar button").click()
    expect_text(firefox, "#steps", "put it on the green object")

    # A new tab has only what localStorage kept.
    firefox.switch_to_window(firefox.open("tab", focus=True)["handle"])
    firefox.navigate(address)
    expect_text(firefox, "#steps", "put it on the green object")
    press(firefox, "s")
    labels = downloads / "labels.json"
    wait_until(lambda: labels.exists() and labels.stat().st_size, 20)
    assert json.loads(labels.read_text())[0]["source"] == "a.json"
    run = leonard_asp("a.json", "--corrections", labels, "--format", "steps")
    assert "put it on the green object" in run.out
    press(firefox, "u")
    expect_text(firefox, "#steps", "put it on the blue object")
