"""The report, used as a person would use it, in headless Chromium."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

import leonard
from leonard.report import page_data
from tests.report import scenes

GREY_ON_SHOW = """async ([y, x]) => {
  const video = document.querySelector("video");
  while (video.seeking || video.readyState < 2) await new Promise((go) => setTimeout(go, 10));
  const canvas = new OffscreenCanvas(video.videoWidth, video.videoHeight).getContext("2d");
  canvas.drawImage(video, 0, 0);
  return canvas.getImageData(x, y, 1, 1).data[1];
}"""
CONTRAST = """(element) => {
  const brightness = (colour) => {
    const [r, g, b] = colour.match(/[\\d.]+/g).map((part) => (part / 255) ** 2.2);
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  };
  const ink = brightness(getComputedStyle(element).color);
  return ink / brightness(getComputedStyle(element.closest("section")).backgroundColor);
}"""


def event_of(result, verb):
    return next(event for event in result.events if event.verb == verb)


def expect_frame(page, frame):
    expect(page.locator("#position")).to_have_text(re.compile(f"frame {frame}$"))


def expect_picture(page, frame):
    expect_frame(page, frame)
    wanted = pytest.approx(scenes.grey_of(frame), abs=8)
    for _ in range(40):  # a seek may end a moment before its picture is presented
        if (grey := page.evaluate(GREY_ON_SHOW, scenes.COUNTER)) == wanted:
            break
        page.wait_for_timeout(50)
    assert grey == wanted


def test_a_click_on_an_event_seeks_explains_and_plots(show, filmed):
    page, event = show(filmed), event_of(filmed, "put_down")
    page.locator(".event", has_text=event.sentence).first.click()
    expect_picture(page, event.core[0])
    expect(page.locator("#why-title")).to_have_text("put_down(hand, red, blue)")
    expect(page.locator("#explanation")).to_contain_text("without hand, red would fall")
    expect(page.locator("#caption")).to_contain_text(event.sentence)
    expect(page.locator("#plot .span")).to_have_count(len(event.spans))
    expect(page.locator("#span-table td").first).to_have_text("[{}, {})".format(*event.start))
    region, dot = (page.locator(f"#plot {part}").first for part in (".span polygon", ".core"))
    corner = ",".join(dot.get_attribute(axis) for axis in ("cx", "cy"))
    assert corner in region.get_attribute("points").split()

    link = page.locator("#explanation .link:visible").last
    link.click()
    expect_picture(page, int(re.search(r"\d+", link.inner_text())[0]))

    page.locator(".row.verb", has_text="pick_up").locator(".bar").click()
    expect_picture(page, event_of(filmed, "pick_up").core[0])
    expect(page.locator("#why-title")).to_have_text("pick_up(hand, red, green)")


def test_keys_and_the_timeline_reach_every_frame_at_a_variable_rate(show, filmed):
    page, last = show(filmed), scenes.FRAMES - 1
    presses = [
        ("ArrowLeft", 0),
        ("ArrowRight", 1),
        ("ArrowRight", 2),
        ("End", last),
        ("ArrowRight", last),
        ("ArrowLeft", last - 1),
    ]
    for key, frame in presses:
        page.keyboard.press(key)
        expect_picture(page, frame)

    axis = page.locator("#axis").bounding_box()
    page.mouse.click(axis["x"] + axis["width"] * 55.5 / scenes.FRAMES, axis["y"] + 10)
    expect_picture(page, 55)
    expect(page.locator("#position")).to_contain_text("2.33 s")
    playhead = page.locator("#playhead").bounding_box()["x"] - axis["x"]
    assert playhead == pytest.approx(axis["width"] * 55 / scenes.FRAMES, abs=2)

    page.get_by_label("Frame", exact=True).fill("63")
    page.keyboard.press("ArrowRight")  # once, though the slider has the focus
    expect_picture(page, 64)


@pytest.mark.parametrize("kind", ["filmed", "drawn"])
def test_it_plays_to_the_end(show, request, kind):
    page = show(request.getfixturevalue(kind))
    page.get_by_label("Frame", exact=True).fill(str(scenes.FRAMES - 8))
    page.keyboard.press("Space")
    expect_frame(page, scenes.FRAMES - 1)
    expect(page.locator("#play")).to_have_attribute("aria-pressed", "false")


def test_the_marks_model_and_facts_are_those_of_the_frame(show, drawn):
    page = show(drawn)
    expect(page.locator("#drawing polygon")).to_have_count(4)
    expect(page.locator("#overlay .label")).to_have_text(["hand", *scenes.NAMES])
    expect(page.locator("#overlay .joint")).to_have_count(0)
    expect(page.locator("#model")).to_contain_text("green holds up red")

    page.get_by_label("Frame", exact=True).fill("55")
    (model,) = (model for model in drawn.models if model.start <= 55 < model.stop)
    expect(page.locator("#overlay .joint.rigid")).to_have_count(1)
    expect(page.locator("#overlay .agent .ground")).to_have_count(1)
    expect(page.locator("#model")).to_contain_text("hand holds up red")
    expect(page.locator("#holding")).to_contain_text("attached(hand, red)")
    assert page.locator("#given").text_content().splitlines() == list(model.given)
    assert page.locator("#chosen").text_content().splitlines() == list(model.chosen)

    page.get_by_label("Overlay").uncheck()
    expect(page.locator("#overlay")).to_be_hidden()
    expect(page.locator("#drawing")).to_be_visible()
    page.keyboard.press("o")
    expect(page.locator("#overlay")).to_be_visible()
    page.keyboard.press("f")
    expect(page.locator("#viewer:fullscreen #overlay")).to_be_visible()


def test_it_is_legible_in_light_and_dark_and_fits_a_narrow_window(show, drawn):
    page = show(drawn)
    texts = [page.locator(kind).first for kind in (".sentence", ".when", ".name", ".link", "dt")]
    page.emulate_media(color_scheme="light")
    assert max(text.evaluate(CONTRAST) for text in texts) < 1 / 4.5
    page.emulate_media(color_scheme="dark")
    assert min(text.evaluate(CONTRAST) for text in texts) > 4.5
    page.get_by_role("button", name="Light / dark").click()
    assert texts[0].evaluate(CONTRAST) < 1 / 4.5

    page.set_viewport_size({"width": 340, "height": 700})
    page.locator(".event").last.click()
    assert page.evaluate("document.documentElement.scrollWidth") <= 340


def test_names_stay_text(show, tmp_path):
    path = scenes.write_tracks(tmp_path / "<i>$title.json", scenes.HOSTILE, warnings=["<i>!"])
    result = leonard.recognize(path)
    page = show(result)
    page.locator(".event", has_text=" moved ").click()
    expect(page.locator("h1")).to_have_text(path.name)
    expect(page.locator("#warnings")).to_contain_text("<i>!")
    expect(page.locator("#why-title")).to_have_text(str(event_of(result, "move")))
    assert page.locator("#overlay title").all_text_contents() == ["hand", *scenes.HOSTILE]
    for name in scenes.HOSTILE:
        for part in ("#event-list", "#rows", "#model"):
            expect(page.locator(part)).to_contain_text(name)
    expect(page.locator("img, i")).to_have_count(0)
    assert str(tmp_path) not in page.content()


def test_ten_minutes_of_facts(show, tmp_path, monkeypatch):
    monkeypatch.setattr(page_data, "MOST_EXPLAINED", 3)
    result = leonard.recognize(scenes.write_facts(tmp_path / "facts.json", rounds=300))
    with pytest.warns(UserWarning, match="explains the first 3 events"):
        page = show(result)
    expect(page.locator("#summary")).to_contain_text("900 events")
    expect(page.locator("#stage")).to_be_hidden()
    expect(page.locator("#explanation")).to_contain_text("phase 1")
    expect(page.locator(".bar.many")).to_have_count(0)

    page.get_by_role("button", name="All", exact=True).click()
    expect(page.locator(".bar")).to_have_count(3)
    page.get_by_label("Filter rows").fill("put_down")
    bar = page.get_by_role("button", name="300 events")
    bar.click(position={"x": bar.bounding_box()["width"] - 5, "y": 8})
    assert int(page.locator("#scrubber").input_value()) > 17_500
    expect(page.locator(".event[aria-current=true]")).to_contain_text("put red down")
    expect(page.locator("#explanation")).to_contain_text("--explain")
    assert page.evaluate("document.querySelectorAll('*').length") < 2_000


def test_facts_are_shown_with_a_movie_named_beside_them(show, filmed):
    page = show(replace(filmed, tracks=None, models=()))
    page.keyboard.press("n")
    expect_picture(page, event_of(filmed, "pick_up").core[0])
    expect(page.locator("#caption")).to_contain_text("picked red up")


def test_shapes_stand_in_for_a_movie_that_cannot_be_played(show, filmed):
    page = show(filmed)
    expect(page.locator("#drawing polygon")).to_have_count(0)
    page.locator("video").dispatch_event("error")
    expect(page.locator("#warnings")).to_contain_text("cannot play")
    expect(page.locator("#drawing polygon")).to_have_count(4)


def test_with_no_events_it_says_what_was_seen(show, tmp_path):
    page = show(leonard.recognize(scenes.write_facts(tmp_path / "facts.json", rounds=0)))
    for words in "Objects: red, green, blue. Agents: hand.", "never hold: supported", "--why-not":
        expect(page.locator("#event-list")).to_contain_text(words)
    for key in ("n", "ArrowRight", "Space", "+"):
        page.keyboard.press(key)
    expect_frame(page, 0)
