import csv
import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

import leonard
from tests.cli.running import write_pick_up
from tests.logic.helpers import FIGURES
from tests.report import scenes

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


@pytest.mark.parametrize(
    ("event", "more", "warning"),
    [
        (DROP | {"args": ["hand", "rde"]}, {}, "no such object as 'rde'; did you mean 'red'?"),
        (DROP | {"end": 47}, {}, "events[0]: frame 47 is outside a.csv, which has 46 frames"),
        (DROP | {"start": -6}, {}, "frame -6 is outside"),
        (DROP, {"verbs": ["pickup"]}, "verbs[0]: 'pickup' is not a verb of the lexicon; did you"),
    ],
)
def test_corrections_and_labels_that_do_not_fit_are_warned_of(leonard_asp, event, more, warning):
    for run in leonard_asp("a.csv", *correct(event, **more)), leonard_asp("score", "."):
        assert (run.status, warning in run.err) == (0, True)


def test_labels_are_scored_at_their_rate_and_corrections_warn_of_another(leonard_asp):
    options = correct({"verb": "hold", "args": ["hand", "red"], "frame": 20}, fps=10)
    Path("a.el").write_text(
        "primitive attached(x, y). verb hold(x, y) := lasting{3s,} attached(x, y)."
    )
    assert "and support: found 1/1" in leonard_asp("score", ".", "--lexicon", "a.el").out
    err = leonard_asp("a.csv", *options, "--lexicon", "a.el").err
    assert "fps: this says 10 frames a second, but a.csv is read at 30" in err


def test_patterns_become_objects_or_are_refused(leonard_asp):
    def run(*events):
        return leonard_asp("a.csv", *correct(*events), "--format", "json")

    optional = DROP | {"optional": True}
    resolved = run(FOUND | {"args": ["hand", "pink|red", "*"], "end": 12}, optional)
    assert resolved.events == [("pick_up", "hand", "red", "green")]
    assert "optional event was not found" in resolved.err
    assert "'*' may be any of green, red" in run(DROP | {"args": ["hand", "*"]}).err
    assert "'a|b' fits no object" in run(DROP | {"args": ["hand", "a|b"]}).err


def test_with_an_empty_list_of_verbs_an_event_is_not_given_twice(leonard_asp):
    assert len(leonard_asp("a.csv", *correct(FOUND, verbs=[]), "--format", "json").events) == 1


def test_any_character_of_a_sentence_stays_text(leonard_asp):
    words = "a\r=1+1 \ufffe\uffff\x0b"
    options = correct(DROP | {"sentence": words + "\ud800", "step": words})
    for kind in "csv", "steps":
        leonard_asp("a.csv", *options, "--format", kind, "-o", "out")
        with open("out", newline="", encoding="utf-8") as file:
            (row,) = csv.DictReader(file)
        assert row["sentence"].startswith(words)
    document = ElementTree.fromstring(leonard_asp("a.csv", *options, "--format", "eaf").out)
    assert document.findtext(".//ANNOTATION_VALUE") == r"a\r=1+1 \ufffe\uffff\x0b\ud800"


def derived(leonard_asp, source, events, *options):
    entry = {"file": str(source), "derive": True, "events": events}
    Path("labels.json").write_text(json.dumps([entry]))
    return leonard_asp(source, "--corrections", "labels.json", "--format", "json", *options)


def simple_events(result, shift=0):
    return [
        {"verb": one.verb, "args": one.args, "start": one.core[0] + shift, "end": one.core[1]}
        for one in result.events
        if one.verb in ("pick_up", "put_down")
    ]


@pytest.mark.parametrize("figure", sorted(FIGURES.glob("figure_*")), ids=lambda path: path.stem)
def test_retimed_simple_events_give_the_compounds_that_inference_does(leonard_asp, figure):
    result = leonard.recognize(figure)
    run = derived(leonard_asp, figure, simple_events(result, shift=-0.25))
    assert sorted(run.events) == sorted((one.verb, *one.args) for one in result.events)


def test_a_move_spans_two_deleted_events_and_does_not_span_a_drop(leonard_asp):
    source = scenes.write_facts(Path("a.json"), 2)
    first, *_, last = simple_events(leonard.recognize(source))
    last["args"] = ["hand", "red", "blue"]
    move = ("move", "hand", "red", "green", "blue")
    assert derived(leonard_asp, source, [first, last]).events.count(move) == 1
    assert move not in derived(leonard_asp, source, [first, DROP, last]).events


def test_a_compound_that_cannot_be_derived_is_warned_of(leonard_asp):
    Path("a.el").write_text(
        'import "default". verb slow(x, y, z) := lasting{5f,} pick_up(x, y, z).'
    )
    run = derived(leonard_asp, write_pick_up("a.csv"), [FOUND | {"end": 12}], "--lexicon", "a.el")
    assert ("slow cannot be derived" in run.err, len(run.events)) == (True, 1)
