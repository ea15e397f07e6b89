"""The review page, in Chromium."""

import csv
import io
import json
import shutil
from pathlib import Path

import pytest

import leonard
from leonard.review.index import index_page, usual_steps
from leonard.review.rows import row_of
from tests.cli.running import LIFT, ROOT, write_pick_up
from tests.inputs.lerobot.robots import CARRY, DROP, RETRY, write_signals
from tests.report import scenes
from tests.review.inputs import write_into_and_out, write_near_miss

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect

# On a busy machine, Chromium now and then gives a page from a file a store that stays empty.
pytestmark = pytest.mark.flaky(reruns=2)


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


def applied(leonard_asp, source="a.json"):
    run = leonard_asp(source, "--corrections", "review/labels.json", "--format", "json")
    assert run.err == ""
    return run.documents[0]["events"]


def shown_steps(page):
    cells = "rows => rows.map(row => [...row.children].map(cell => cell.textContent))"
    return page.locator("#steps li").evaluate_all(cells)


def written_steps(leonard_asp, *words):
    rows = csv.DictReader(io.StringIO(leonard_asp(*words, "--format", "steps").out))
    return [
        [row["sentence"], f"frames {row['start_frame']}–{row['end_frame']}"]
        for row in rows
        if row["sentence"]
    ]


def exported_steps(page, leonard_asp, source="a.json"):
    """The sentences, having checked that what is written is what is shown."""
    saved(page)
    steps = written_steps(leonard_asp, source, "--corrections", "review/labels.json")
    assert steps == shown_steps(page)
    return [sentence for sentence, _ in steps]


def fill(page, **fields):
    for label, value in fields.items():
        if label in ("start", "end"):
            page.fill(f"#form-{label}", str(value))
        else:
            select = (
                page.locator("#form-verb")
                if label == "verb"
                else page.get_by_label(label, exact=True)
            )
            select.select_option(value)
    page.get_by_role("button", name="Keep").click()


@pytest.fixture
def review(leonard_asp, show):
    def opened(source=None, *options):
        source = source or scenes.write_tracks(Path("a.json"))
        assert leonard_asp("review", source, "-o", "review", *options).status == 0
        return show("review/index.html")

    return opened


def test_what_went_wrong_comes_first_and_names_stay_text(leonard_asp, show):
    moves = [scenes.write_facts(Path(f"move{number}.json"), 1) for number in range(2)]
    odd = write_pick_up("odd #1 %41 &amp;.csv", scenes.HOSTILE[0])
    run = leonard_asp("review", *moves, odd, "gone.mp4", "-o", "review", "-j", 1)
    assert run.status == 1
    page = show("review/index.html")
    names = page.locator(".input a")
    expect(names).to_have_text(["gone.mp4", "move0.json", "move1.json", odd.name])
    expect(page.locator("#list")).not_to_contain_text("unlike")
    page.fill("#search", "odd")
    expect(names).to_have_text([odd.name])
    expect(page.locator("#events")).to_contain_text(scenes.HOSTILE[0])
    with page.expect_popup() as report:
        names.click()
    expect(report.value.locator("h1")).to_have_text(odd.name)
    page.fill("#search", "")
    page.select_option("#verb", "put_down")
    expect(names).to_have_text(["move0.json", "move1.json"])
    page.select_option("#verb", "")
    page.select_option("#only", "warned")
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
    press(page, "n d")
    expect(events).to_have_count(1)
    page.reload()
    expect(events).to_have_count(1)
    press(page, "u")
    expect(events).to_have_count(2)
    press(page, "n d Shift+ArrowRight i")
    page.keyboard.type("drop\t")
    page.get_by_role("button", name="Keep").press("Enter")
    expect(events).to_have_count(2)
    expect(page.locator("#summary")).to_have_text("1 input · 0 checked")
    press(page, "Enter")
    page.reload()
    expect(page.locator("#summary")).to_have_text("1 input · 1 checked")

    (entry,) = saved(page)
    assert entry["file"] == "../a.json"
    assert [(one["verb"], one["args"], one["start"]) for one in entry["events"]] == [
        ("pick_up", ["hand", "red", "green"], pick.core[0] - 2),
        ("drop", ["hand", "red"], pick.core[0] - 2 + scenes.FPS),
    ]
    steps = leonard_asp(tracks, "--format", "steps", "--corrections", "review/labels.json").out
    assert ("grab the brick" in steps, "put_down" in steps) == (True, False)
    assert "and support: found 1/2, false 1" in leonard_asp("score", "review").out

    press(page, "r Enter")
    assert [one["verb"] for one in saved(page)[0]["events"]] == ["pick_up", "put_down"]
    events = leonard_asp(tracks, "--format", "json").documents[0]["events"]
    assert applied(leonard_asp) == [event | {"confidence": 1} for event in events]  # as checked


def test_the_newest_correction_wins_when_a_store_is_empty_or_behind(leonard_asp, show):
    assert leonard_asp("review", scenes.write_tracks(Path("a.json")), "-o", "review").status == 0
    page = show("review/index.html")
    events = page.locator(".event")
    press(page, "n d")
    expect(events).to_have_count(1)
    behind = page.evaluate("({...localStorage})")
    page.evaluate("localStorage.clear()")
    page.reload()
    expect(events).to_have_count(1)

    press(page, "r")
    expect(events).to_have_count(2)
    page.evaluate("behind => { Object.assign(localStorage, behind) }", behind)
    page.reload()
    expect(page.locator("#summary")).to_contain_text("0 checked")
    expect(events).to_have_count(2)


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
    page.select_option("#only", "doubtful")
    expect(names).to_have_text(["clip 800", "clip 700"])


def test_an_episode_is_compared_only_with_its_own_task():
    def rows(task, *sequences):
        return [{"task": task, "episode": 0, "steps": list(verbs)} for verbs in sequences]

    listed = (
        rows("a", "pq", "pq", "pd", "", "", "", "", "") + rows("b", "pd", "p") + [{"task": "a"}]
    )
    unlike = [usual and "".join(usual) for usual in usual_steps(listed)]
    assert unlike == [None, None, *["pq"] * 6, None, None, None]


@pytest.mark.parametrize("lexicon", ["default", "paper", "lift.el", "whole.el"])
def test_the_steps_shown_are_those_written_before_and_after_accepting(review, leonard_asp, lexicon):
    Path("lift.el").write_text(LIFT)
    whole = 'verb shift(w, x, y, z) step "shift {x} to {z}" := move(w, x, y, z).'
    Path("whole.el").write_text(f'import "default".\n{whole}')
    figure = ROOT / "tests/logic/figures/figure_24.json"
    source = figure if lexicon == "paper" else scenes.write_facts(Path("a.json"), 2)
    words = source, "--lexicon", lexicon
    page, before = review(*words), written_steps(leonard_asp, *words)
    assert before
    assert shown_steps(page) == before
    press(page, "Enter")
    saved(page)
    assert written_steps(leonard_asp, *words, "--corrections", "review/labels.json") == before


def test_a_put_into_replaces_the_put_down_under_it(review, leonard_asp):
    page = review()
    press(page, "n i")
    page.select_option("#form-verb", "put_into")
    expect(page.locator("#form-note")).to_have_text("This replaces: hand put red down on blue.")
    fill(page)
    assert exported_steps(page, leonard_asp) == [
        "pick up the red object",
        "put it in the blue object",
    ]
    assert {"put_into", "put_down", "move"} <= {one["verb"] for one in applied(leonard_asp)}


def test_a_deleted_take_out_leaves_no_pick_up(review, leonard_asp):
    page = review(write_into_and_out("a.csv"))
    assert shown_steps(page) == written_steps(leonard_asp, "a.csv")
    page.get_by_role("button", name="Delete").dblclick()
    assert exported_steps(page, leonard_asp, "a.csv") == ["put the ball in the cup"]
    assert [one["verb"] for one in applied(leonard_asp, "a.csv")] == ["put_down", "put_into"]


def test_a_move_follows_its_put_down(review, leonard_asp):
    def moves():
        exported_steps(page, leonard_asp)
        return [(e["args"], e["start"][1]) for e in applied(leonard_asp) if e["verb"] == "move"]

    page = review()
    pick, *_, put, _ = leonard.recognize("a.json").events
    press(page, "n e")
    fill(page, onto="table")
    assert moves() == [(["hand", "red", "green", "table"], pick.core[0])]
    for start in 2, put.core[0]:
        press(page, "e")
        fill(page, start=start, onto="blue")
    assert moves() == [(["hand", "red", "green", "blue"], pick.core[0])]


def test_the_form_takes_only_frames_and_objects_of_the_input(review, leonard_asp):
    page = review()
    press(page, "e")
    for wrong in {"start": -6}, {"start": 7.5}, {"start": 7, "end": 150}, {"end": 6}:
        fill(page, **wrong)
        expect(page.locator("#form")).to_be_visible()
    assert page.locator("#form-args span").all_text_contents() == ["agent", "object", "off"]
    stage = page.frame_locator("iframe").locator("#stage")
    box = stage.bounding_box()
    stage.click(position={"x": box["width"] * 240 / 320, "y": box["height"] * 185 / 240})
    expect(page.get_by_label("object", exact=True)).to_have_value("blue")
    fill(page, end=9, off="one that was not seen…")
    page.get_by_label("Name of the unseen off").fill("tray")
    fill(page)
    assert saved(page)[0]["objects"] == ["tray"]
    assert applied(leonard_asp)[0]["args"] == ["hand", "blue", "tray"]


def test_one_accepted_event_does_not_make_the_input_checked(review, leonard_asp):
    page = review()
    page.locator("#track i").last.click()
    expect(page.locator(".event[aria-current=true]")).to_contain_text("put red down")
    press(page, "a")
    expect(page.locator("#summary")).to_contain_text("0 checked")
    assert saved(page)[0]["checked"] is False
    assert "1 of its 1 entries are not checked" in leonard_asp("score", "review").err


def test_a_newer_file_wins_over_the_browser_and_a_moved_folder_loads_its_labels(review, show):
    page = review()
    press(page, "d")
    (entry,) = saved(page)
    entry["events"][0]["step"] = "from the file"
    Path("review/labels.json").write_text(json.dumps([entry]))
    page = review(None, "--corrections", "review/labels.json")
    expect(page.locator("#steps")).to_contain_text("from the file")
    page.get_by_role("button", name="Use the browser's").click()
    expect(page.locator("#steps")).to_contain_text("put the red object on")

    Path("review").rename("moved")
    page = show("moved/index.html")
    Path("wrong.json").write_text(json.dumps([entry | {"events": [{"verb": "dorp"}]}]))
    page.set_input_files("#load-file", "wrong.json")
    expect(page.locator("#warnings")).to_contain_text('[0].events[0]: "dorp" is not a verb')
    entry["events"][0]["step"] = "loaded"
    Path("moved/labels.json").write_text(
        json.dumps([entry | {"file": "../../a.json", "source": "x"}])
    )
    page.set_input_files("#load-file", "moved/labels.json")
    expect(page.locator("#steps .words")).to_have_text(["loaded"])


def test_what_the_first_review_page_stored_is_still_read(review):
    page = review()
    events = [
        {"verb": "pick_up", "args": ["hand", "red", "green"], "start": 3, "end": 9, "step": "grab"},
        {"verb": "unstack", "args": ["hand", "red", "green", "table"], "start": 3, "end": 9},
    ]
    store = "text => localStorage.setItem(`leonard-review/1 ${location.pathname} a.json`, text)"
    page.evaluate(store, json.dumps({"frames": scenes.FRAMES, "events": events, "revision": 1}))
    page.reload()
    expect(page.locator("#steps .words")).to_have_text(["grab"])
    expect(page.locator("#summary")).to_contain_text("1 checked")


def test_with_no_events_it_says_why_and_a_near_miss_can_be_added(review, leonard_asp, show):
    page = review(write_near_miss("a.json"))
    page.select_option("#only", "empty")
    report = show("review/reports/a.html")
    for one, part in (page, "#details"), (report, "#events"):
        for words in "Seen. Objects: red", "Not seen.", "Try next.", "red may have been lifted":
            expect(one.locator(part)).to_contain_text(words)
        expect(one.locator("body")).not_to_contain_text("--report")
    report.locator("#near-misses .link").first.click()
    frame = int(report.locator("#scrubber").input_value())
    page.get_by_role("button", name="Add as pick_up").click()
    fill(page)
    assert exported_steps(page, leonard_asp) == ["pick up the red object"]
    assert saved(page)[0]["events"][0]["start"] == frame > 0


IS_UNCOVERED = """(element) => {
  const { left, right, top, bottom } = element.getBoundingClientRect();
  const at = (y) => element.contains(document.elementFromPoint((left + right) / 2, y));
  return at(top + 2) && at(bottom - 2);
}"""


@pytest.mark.parametrize("size", [(1280, 633), (960, 720), (640, 720)])
def test_the_footage_and_the_buttons_stay_in_view(review, show, size):
    page = review(scenes.write_tracks(Path("a.json"), warnings=["It is dark. " * 20] * 2))
    report = show("review/reports/a.html")
    for one in page, report:
        one.set_viewport_size({"width": size[0], "height": size[1]})
    assert all(one.evaluate(IS_UNCOVERED) for one in page.locator("#actions button").all())
    press(page, "e")
    for part in "iframe", "#form-verb", "#form-step", "#cancel":
        assert page.locator(part).evaluate(IS_UNCOVERED), part
    assert page.locator("iframe").bounding_box()["height"] > 150
    report.locator("#explanation .link:visible").last.click()
    assert report.locator("#stage").evaluate(IS_UNCOVERED)


def test_speed_and_overlay_are_reached_by_keyboard(review):
    page = review()
    movie = page.frame_locator("iframe")
    expect(movie.locator("#overlay .label").first).to_be_visible()
    page.focus("#report")
    press(page, "Tab Tab Tab Tab Tab ArrowDown Tab Space")
    expect(movie.locator("#speed")).to_have_value("2")
    expect(movie.locator("#show-overlay")).not_to_be_checked()


def test_episodes_are_sorted_and_filtered_by_outcome(leonard_asp, review):
    page = review(write_signals("set", [CARRY, RETRY, DROP], task="lift the pear"), "-j", 1)
    page.select_option("#order", "outcome")
    expect(page.locator(".input .outcome")).to_have_text(["dropped", "retried", "done"])
    page.select_option("#outcome", "retried")
    expect(page.locator(".input a")).to_have_text(["episode_000001"])
    expect(page.locator("#notes")).to_contain_text("missed a grasp at 1.3 s")
    press(page, "Escape Enter")
    assert not any("sentence" in event for event in saved(page)[0]["events"])
    words = "set", "--episodes", 1, "--corrections", "review/labels.json"
    assert written_steps(leonard_asp, *words) == shown_steps(page)
    assert [words for words, _ in shown_steps(page)] == ["pick up the pear", "put it down"]
