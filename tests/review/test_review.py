"""The review page, in Chromium."""

import json
import shutil
from pathlib import Path

import pytest

import leonard
from leonard.review.index import index_page, usual_steps
from leonard.review.rows import row_of
from tests.cli.running import write_pick_up
from tests.report import scenes

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect


@pytest.fixture
def show(browser):
    """Opens a page. The test fails if it complains, or asks for anything but a local file."""
    context = browser.new_context(viewport={"width": 1440, "height": 900}, offline=True)
    trouble = []

    def opened(path):
        page = context.new_page()
        local = ("file:", "blob:", "data:")
        page.on("request", lambda asked: asked.url.startswith(local) or trouble.append(asked.url))
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", lambda error: trouble.append(str(error)))
        page.on("dialog", lambda dialog: (trouble.append("dialog"), dialog.dismiss()))
        page.goto(Path(path).absolute().as_uri())
        return page

    yield opened
    context.close()
    assert trouble == []


def press(page, keys):
    for key in keys.split():
        page.keyboard.press(key)


def saved(page):
    with page.expect_download() as download:
        press(page, "s")
    shutil.copy(download.value.path(), "review/labels.json")
    return json.loads(Path("review/labels.json").read_text("utf-8"))


def test_what_went_wrong_comes_first_and_names_stay_text(leonard_asp, show):
    moves = [scenes.write_facts(Path(f"move{number}.json"), 1) for number in range(2)]
    odd = write_pick_up("odd #1 %41 &amp;.csv", scenes.HOSTILE[0])
    run = leonard_asp("review", *moves, odd, "gone.mp4", "-o", "review", "-j", 1)
    assert run.status == 1
    page = show("review/index.html")
    names = page.locator(".input a")
    expect(names).to_have_text(["gone.mp4", odd.name, "move0.json", "move1.json"])
    page.check("#unlike")
    expect(names).to_have_text([odd.name])
    expect(page.locator("#events")).to_contain_text(scenes.HOSTILE[0])
    with page.expect_popup() as report:
        names.click()
    expect(report.value.locator("h1")).to_have_text(odd.name)
    page.uncheck("#unlike")
    page.select_option("#verb", "put_down")
    expect(names).to_have_text(["move0.json", "move1.json"])
    page.select_option("#verb", "")
    page.check("#warned")
    expect(names).to_have_text(["gone.mp4"])
    assert "0 written, 2 skipped" in leonard_asp("review", *moves, "-o", "review").err


def test_corrections_by_keyboard_survive_a_reload_and_reach_the_output(leonard_asp, show):
    tracks, movie = scenes.write_tracks(Path("a.json")), scenes.write_movie(Path("a.mp4"))
    assert leonard_asp("review", tracks, "--movie", movie, "-o", "review").status == 0
    found = leonard.recognize(tracks).events
    verbs, pick = [event.verb for event in found], found[0]
    assert verbs == ["pick_up", "unstack", "move", "put_down", "stack"]
    page = show("review/index.html")
    position, events = page.frame_locator("iframe").locator("#position"), page.locator(".event")
    expect(position).to_contain_text(f"frame {pick.core[0]}")
    assert saved(page) == []

    press(page, "ArrowLeft ArrowLeft [ e")
    expect(position).to_contain_text(f"frame {pick.core[0] - 2}")
    page.keyboard.type("grab the brick\n")
    press(page, "n n n d")  # the put_down, and with it the move and the stack
    expect(events).to_have_count(2)
    press(page, "u")
    expect(events).to_have_count(5)
    press(page, "n n d Shift+ArrowRight i")
    page.keyboard.type("drop\t")
    press(page, "Enter")
    expect(events).to_have_count(3)
    page.reload()
    expect(events).to_have_count(3)
    expect(page.locator("#summary")).to_have_text("1 input · 1 checked")

    (entry,) = saved(page)
    assert entry["file"] == "../a.json"
    assert [(one["verb"], one["args"], one["start"]) for one in entry["events"]] == [
        ("pick_up", ["hand", "red", "green"], pick.core[0] - 2),
        ("unstack", ["hand", "red", "green", "table"], pick.core[0] - 2),
        ("drop", ["hand", "red"], pick.core[0] - 2 + scenes.FPS),
    ]
    steps = leonard_asp(tracks, "--format", "steps", "--corrections", "review/labels.json").out
    assert ("grab the brick" in steps, "put_down" in steps) == (True, False)
    assert "and support: found 2/3, false 3" in leonard_asp("score", "review").out

    press(page, "r Enter")
    assert [one["verb"] for one in saved(page)[0]["events"]] == verbs


def test_the_newest_correction_wins_when_a_store_is_empty_or_behind(leonard_asp, show):
    assert leonard_asp("review", scenes.write_tracks(Path("a.json")), "-o", "review").status == 0
    page = show("review/index.html")
    events = page.locator(".event")
    press(page, "n n n d")
    expect(events).to_have_count(2)
    behind = page.evaluate("({...localStorage})")
    page.evaluate("localStorage.clear()")
    page.reload()
    expect(events).to_have_count(2)

    press(page, "r")
    expect(events).to_have_count(5)
    page.evaluate("behind => { Object.assign(localStorage, behind) }", behind)
    page.reload()
    expect(page.locator("#summary")).to_contain_text("0 checked")
    expect(events).to_have_count(5)


def test_a_thousand_rows_are_sorted_by_doubt_and_only_those_in_sight_are_laid_out(tmp_path, show):
    result = leonard.recognize(scenes.write_tracks(tmp_path / "a.json"))
    row = row_of(result) | {"task": ""}
    rows = [row | {"name": f"clip {n}", "title": f"clip {n}"} for n in range(1000)]
    for number, confidence in (700, 0.6), (800, 0.3):
        rows[number]["events"] = [event | {"confidence": confidence} for event in row["events"]]
    (tmp_path / "index.html").write_text(index_page(rows, result.lexicon), "utf-8")
    page = show(tmp_path / "index.html")
    names = page.locator(".input a")
    expect(names.first).to_be_visible()
    assert names.all_text_contents()[:3] == ["clip 800", "clip 700", "clip 0"]
    drawn = "all => all.filter(a => a.checkVisibility({contentVisibilityAuto: true})).length"
    assert (names.count(), names.evaluate_all(drawn) < 100) == (1000, True)


def test_an_episode_is_compared_only_with_its_own_task():
    def rows(task, *sequences):
        return [{"task": task, "steps": list(verbs)} for verbs in sequences]

    listed = (
        rows("a", "pq", "pq", "pd", "", "", "", "", "") + rows("b", "pd", "p") + [{"task": "a"}]
    )
    unlike = [usual and "".join(usual) for usual in usual_steps(listed)]
    assert unlike == [None, None, *["pq"] * 6, None, None, None]
