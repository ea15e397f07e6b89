import json
from pathlib import Path

import pytest

from tests.cli.running import write_pick_up

FOUND = {"verb": "pick_up", "args": ["hand", "red", "green"], "start": 9, "end": 17}
DROP = {"verb": "drop", "args": ["hand", "red"], "start": 30, "end": 30}


def correct(*events, **more):
    write_pick_up("a.csv")
    Path("labels.json").write_text(json.dumps([{"file": "a.csv", "events": events, **more}]))
    return "--corrections", "labels.json"


@pytest.mark.parametrize("kind", ["text", "json", "csv", "vtt", "eaf", "steps", "paper"])
def test_every_format_shows_the_corrected_events(leonard_asp, kind):
    options = correct(DROP | {"sentence": "it slipped", "step": "say it slipped"})
    out = leonard_asp("a.csv", "--format", kind, *options).out
    assert ("(DROP HAND RED)@{[[30,30],[30,30]]}" if kind == "paper" else "it slipped") in out
    assert "picked" not in out


def test_a_confirmed_event_keeps_its_reasons(leonard_asp):
    options = *correct(FOUND, DROP), "--format", "json", "--explain"
    (found,) = leonard_asp("a.csv", *options[2:]).documents[0]["events"]
    confirmed, added = leonard_asp("a.csv", *options, "--report", "a.html").documents[0]["events"]
    assert confirmed == found
    assert added["explanation"]["note"] == "given in the corrections"


def test_doubt_is_marked_filtered_and_warned_of(leonard_asp):
    options = correct(FOUND | {"confidence": 0.699}, DROP | {"confidence": 0.7})
    run = leonard_asp("a.csv", *options, "--report", "a.html")
    assert ["(doubtful, 69%)" in line for line in run.out.splitlines()] == [True, False]
    assert ('"doubt":"doubtful, 69%"' in Path("a.html").read_text("utf-8"), run.err) == (True, "")
    sure = leonard_asp("a.csv", *options, "--min-confidence", 0.7, "--format", "json")
    assert sure.events == [("drop", "hand", "red")]
    assert (
        "most events are doubtful" in leonard_asp("a.csv", *correct(DROP | {"confidence": 0})).err
    )


def test_only_a_corrected_input_is_run_again(leonard_asp):
    batch = write_pick_up("a.csv"), write_pick_up("b.csv"), "--output-dir", "out", "-j", 1
    leonard_asp(*batch)
    assert "1 written, 1 skipped" in leonard_asp(*batch, *correct()).err


def test_a_file_that_was_saved_elsewhere_is_matched_by_source(leonard_asp):
    lost = leonard_asp("a.csv", *correct(file="../a.csv"))
    assert ("picked" in lost.out, "1 of its 1 entries match no input" in lost.err) == (True, True)
    assert "No events" in leonard_asp("a.csv", *correct(file="../a.csv", source="a.csv")).out


@pytest.mark.parametrize(
    ("event", "more", "cause"),
    [
        (DROP | {"verb": "dorp"}, {}, "labels.json:[0].events[0]: 'dorp' is not a verb"),
        (DROP | {"args": []}, {}, "takes 2 arguments, not 0"),
        (DROP | {"confidence": 50}, {}, "from 0 to 1"),
        (DROP, {"frames": 99}, "a.csv: the corrections are for an input of 99 frames"),
    ],
)
def test_wrong_corrections_are_refused(leonard_asp, event, more, cause):
    run = leonard_asp("a.csv", *correct(event, **more))
    assert (run.status, cause in run.err) == (1, True)
