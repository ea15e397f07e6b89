import json
from dataclasses import replace
from pathlib import Path

import pytest

import leonard
from leonard.common.fields import Field
from leonard.labels.clips import parse_clip
from leonard.labels.scoring import score_clip
from tests.cli.running import write_pick_up
from tests.report import scenes

ON_THE_BLOCK = [60 / 320, 120 / 240, 100 / 320, 160 / 240]


def entry(*labels, file="a.csv", **more):
    return {"file": file, "events": list(labels), **more}


def label(*args, verb="pick_up", frame=12, **more):
    return {"verb": verb, "args": list(args or ("hand", "red", "green")), "frame": frame, **more}


def counts(result, *labels, options=None, **more):
    clip = parse_clip(Field(entry(*labels, **more), Path("labels.json")))
    score = score_clip(clip, result, **options or {})
    return score.found, score.missed, score.false


@pytest.fixture
def picked(tmp_path):
    """Of a thing that is picked up off green in frames 9 to 17."""
    return lambda thing="red": leonard.recognize(write_pick_up(tmp_path / "a.csv", thing))


@pytest.mark.parametrize(
    ("wanted", "name", "matches"),
    [
        ("red", "red_2", True),
        ("red_2", "red_2", True),
        ("red_2", "red", False),
        ("red", "blue", False),
        ("orange|red", "red", True),
        ("*", "white", True),
        ("*", "table", False),
    ],
)
def test_names(picked, wanted, name, matches):
    found = counts(picked(name), label("hand", wanted, "green"))
    assert found == ((1, 0, 0) if matches else (0, 1, 1))


@pytest.mark.parametrize(
    ("frame", "tolerance", "matches"),
    [(-6, 0, 1), (-7, 0, 0), (32, 0, 1), (33, 0, 0), (42, 25, 1)],
)
def test_a_label_may_be_half_a_second_or_the_clips_tolerance_away(
    picked, frame, tolerance, matches
):
    assert counts(picked(), label(frame=frame), frame_tolerance=tolerance)[0] == matches


def test_a_second_report_of_one_event_is_false(picked):
    result = picked()
    assert counts(replace(result, events=result.events + picked().events), label()) == (1, 0, 1)


def test_an_optional_label_counts_neither_way_and_takes_its_turn_last(picked):
    assert counts(picked(), label(optional=True)) == (0, 0, 0)
    assert counts(picked(), label(optional=True), label()) == (1, 0, 0)


def test_unlabelled_verbs_and_on_request_the_table_are_ignored(picked):
    assert counts(picked(), label("hand", "red", verb="push"), verbs=["push"]) == (0, 1, 0)
    assert counts(picked("table"), options={"table": False}) == (0, 0, 0)


@pytest.mark.parametrize(
    ("box", "support", "found"),
    [(ON_THE_BLOCK, "pink", 1), (ON_THE_BLOCK, "table", 0), ([0.8, 0.1, 0.9, 0.2], "green", 0)],
)
def test_a_box_names_the_object_by_its_place(tmp_path, box, support, found):
    result = leonard.recognize(scenes.write_tracks(tmp_path / "tracks.json"))
    wanted = label("hand", "white", support, frame=30, box=box)
    assert counts(result, wanted, verbs=["pick_up"])[0] == found


def test_the_command_lists_errors_and_three_levels(leonard_asp):
    write_pick_up("a.csv")
    scenes.write_tracks(Path("tracks.json"))
    clips = [
        entry(label("hand", "red", "blue"), fold="some"),
        entry(label(frame=30), file="tracks.json", verbs=["pick_up"], fold="some"),
        entry(file="gone.mp4"),
    ]
    Path("labels.json").write_text(json.dumps(clips))
    run = leonard_asp("score", ".", "--only", "some", "-j", 2)
    assert run.status == 0
    assert run.out.splitlines() == [
        "a.csv: missed pick_up(hand, red, blue) at 12",
        "a.csv: false pick_up(hand, red, green) at 9-17",
        "verb and time: found 2/2, false 0, recall 1.00, precision 1.00, clips right 2/2",
        "and object: found 2/2, false 0, recall 1.00, precision 1.00, clips right 2/2",
        "and support: found 1/2, false 1, recall 0.50, precision 0.50, clips right 1/2",
    ]
    failed = leonard_asp("score", "labels.json", "--only", "gone.mp4")
    assert (failed.status, failed.err) == (1, "error: gone.mp4: no such file or folder\n")
    assert "clips right 0/1" in failed.out
