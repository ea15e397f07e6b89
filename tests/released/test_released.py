"""What users kept from version 0.1.0 still works. Never edit the other files of this folder.

asp/ and lexicon/ are that version's. It wrote tracks.json from examples/move.mp4, and facts.json
and events.json from those tracks.
"""

import json
from pathlib import Path

import pytest

import leonard
from tests.reconstruction.stage import Stage, box

HERE = Path(__file__).parent
TRACKS, FACTS = HERE / "tracks.json", HERE / "facts.json"
THEORY, LEXICON = HERE / "asp", HERE / "lexicon" / "default.el"
WRITTEN = json.loads((HERE / "events.json").read_text("utf-8"))


def words(result):
    assert result.warnings == ()
    return sorted((event.verb, *event.args) for event in result.events)


@pytest.mark.parametrize(
    "given",
    [
        [TRACKS, "--theory", THEORY, "--lexicon", LEXICON],
        [TRACKS, "--theory", THEORY],
        [FACTS, "--lexicon", LEXICON],
        [FACTS],
    ],
    ids=["own copies", "own theory", "facts and own lexicon", "facts"],
)
def test_every_field_of_the_events_is_as_it_was(leonard_asp, given):
    run = leonard_asp(*given, "--format", "json")
    assert (run.status, run.err) == (0, "")
    (document,) = run.documents
    pairs = zip(document["events"], WRITTEN["events"], strict=True)
    document["events"] = [{key: now[key] for key in then} for now, then in pairs]
    assert {key: document[key] for key in WRITTEN} == WRITTEN | {"source": str(given[0])}


@pytest.mark.parametrize("lexicon", ["default", LEXICON, LEXICON.with_name("paper.el")])
def test_the_tracks_give_the_same_events_with_the_default_theory(lexicon):
    written = sorted((event["verb"], *event["args"]) for event in WRITTEN["events"])
    assert words(leonard.recognize(TRACKS, lexicon)) == written


def test_a_copy_of_the_papers_theory_still_finds_a_pick_up():
    tracks = Stage(green=box(0, 0), red=box(0, 1)).lift("red").tracks()
    result = leonard.recognize(tracks, LEXICON.with_name("paper.el"), THEORY / "paper")
    assert words(result) == [("pick_up", "hand", "red", "green")]
