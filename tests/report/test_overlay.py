from dataclasses import replace

import av
import numpy as np
import pytest

import leonard
from leonard.cli import main
from leonard.logic import nest
from leonard.report import write_overlay, write_report
from leonard.report.captions import caption_changes
from leonard.report.marks import marks_by_frame
from leonard.report.painter import Painter
from leonard.values.models import Joint
from leonard_vision.video.decoding import Movie
from tests.report import scenes

SIZE = (2 * scenes.WIDTH, 2 * scenes.HEIGHT)
CARRYING = 55


def frames_of(path):
    return zip(*Movie(path).frames(SIZE), strict=True)


def differs(one, other):
    return abs(one.astype(int) - other).max(axis=2) > 60


def test_the_overlay_is_the_movie_with_marks_in_a_form_that_browsers_play(filmed, tmp_path):
    path = tmp_path / "overlay.mp4"
    write_overlay(filmed, path)
    with av.open(path) as container:
        codec = container.streams.video[0].codec_context
        assert (codec.name, codec.pix_fmt, codec.width, codec.height) == ("h264", "yuv420p", *SIZE)
    assert path.read_bytes().index(b"moov") < path.read_bytes().index(b"mdat")

    (times, pictures), (movie_times, originals) = frames_of(path), frames_of(filmed.movie)
    assert times == pytest.approx(movie_times, abs=1e-4)
    marked = differs(pictures[CARRYING], originals[CARRYING])
    assert marked.mean() < 0.1
    for (x, y), *_ in scenes.outlines(CARRYING):
        assert marked[2 * y + 10 : 2 * y + 70, 2 * x - 3 : 2 * x + 4].any(axis=1).all()
    caption = np.s_[10:30, 220:420]
    assert marked[caption].mean() > 0.5
    assert not differs(pictures[20], originals[20])[caption].any()


def test_a_browser_plays_the_overlay_of_tracks_alone(browser, tmp_path):
    tracks = scenes.write_tracks(tmp_path / "a.json", scenes.HOSTILE, width=321, height=241)
    path = tmp_path / "100% é.mp4"
    assert main([str(tracks), "--overlay", str(path)]) == 0
    page = browser.new_page()
    page.goto(path.as_uri())
    page.wait_for_function("document.querySelector('video').currentTime > 0")
    assert page.evaluate("document.querySelector('video').duration") == pytest.approx(4, abs=0.01)
    page.close()


@pytest.mark.parametrize(("rigid", "centre"), [(True, 255), (False, 128)])
def test_a_rigid_joint_is_solid_and_a_revolute_one_hollow(drawn, rigid, centre):
    joints = (Joint("hand", "red", rigid, point=(20, 30)),)
    model = replace(drawn.models[0], joints=joints)
    picture = np.full((SIZE[1], SIZE[0], 3), 128, np.uint8)
    Painter(drawn.tracks, SIZE).mark(picture, next(marks_by_frame(drawn.tracks, [model], SIZE)))
    assert picture[60, 40].tolist() == [centre] * 3
    assert picture[60, 44:48].max() == 255


def test_a_carried_block_changes_its_layer_and_the_bases_keep_theirs(drawn):
    marks = list(marks_by_frame(drawn.tracks, drawn.models, SIZE))
    red, green, blue = ([now.figures[name].layer for now in marks] for name in scenes.NAMES)
    assert len(set(green)) == len(set(blue)) == 1
    assert red[0] == green[0] != blue[0] == red[-1]
    assert red[CARRYING] not in (green[0], blue[0])


def test_a_brief_event_stays_in_the_caption_for_a_second(drawn):
    changes = caption_changes(nest(drawn.lexicon, drawn.events), scenes.FPS)
    event = next(event for event in drawn.events if event.verb == "pick_up")
    first, gone, *_ = changes
    assert (first, gone) == (event.core[0], event.core[0] + scenes.FPS + 1)
    assert event.sentence in changes[first]
    assert changes[gone] == ("hand moved red from green to blue",)
    assert changes[max(changes)] == ()


def test_facts_alone_have_no_overlay(tmp_path):
    result = leonard.recognize(scenes.write_facts(tmp_path / "facts.json", rounds=1))
    with pytest.raises(leonard.OutputError, match="facts have no outlines"):
        write_overlay(result, tmp_path / "overlay.mp4")
    assert [path.name for path in tmp_path.iterdir()] == ["facts.json"]


@pytest.mark.parametrize("write", [write_overlay, write_report])
def test_a_failure_or_a_slip_costs_no_file(filmed, tmp_path, write):
    for path in (filmed.source, filmed.movie):
        with pytest.raises(leonard.OutputError, match="never overwritten"):
            write(filmed, path)
    with pytest.raises(leonard.OutputError, match="nowhere"):
        write(filmed, tmp_path / "nowhere" / "out")

    frames, out = tmp_path / "frames", tmp_path / "out"
    frames.mkdir()
    (frames / "1.ppm").write_bytes(b"P6 1 1 255 abc")
    (frames / "2.ppm").write_bytes(b"damaged")
    out.write_text("earlier")
    with pytest.raises(leonard.InputError, match=r"2\.ppm"):
        write(replace(filmed, movie=frames), out)
    assert out.read_text() == "earlier"
    assert sorted(tmp_path.iterdir()) == [frames, out]
