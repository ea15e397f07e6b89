from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import leonard
from leonard.logic import parse_lexicon
from leonard.outputs.steps import cut_into_steps, noun_phrase
from tests.cli.running import write_pick_up
from tests.report import scenes

WORDS = """
primitive a(x). primitive b(x, y). primitive c(y).
verb take(x) step "take {x}" := a(x).
verb leave(x, y) "{x} was left" step "leave {x|it} on {y}" := b(x, y).
verb hide(x, y) step "hide {x|it} in {y}" := leave(x, y) and c(y).
verb shift(x, y) := take(x) ;{9f} leave(x, y).
"""


def steps_of(*rows, words=WORDS):
    columns = zip(
        ("predicate", "start", "end", "arg1", "arg2"), zip(*rows, strict=True), strict=True
    )
    facts = replace(leonard.Facts.from_table(dict(columns)), frames=100)
    result = leonard.recognize(facts, parse_lexicon(words))
    return [(step.start, step.stop, step.sentence) for step in cut_into_steps(result)]


def test_steps_cover_the_input_and_each_ends_with_its_event():
    assert steps_of(
        ("a", 10, 20, "red_2", None),
        ("b", 25, 40, "red_2", "table"),
        ("b", 50, 60, "cup", "white"),
        ("c", 0, 100, "white", None),
    ) == [
        (0, 20, "take the red object"),
        (20, 40, "leave it on the table"),
        (40, 100, "hide the cup in the white object"),
    ]


def test_events_that_end_together_share_a_step():
    both = steps_of(("a", 10, 20, "cup", None), ("a", 12, 20, "lid", None))
    assert both == [(0, 100, "take the cup and take the lid")]


def test_no_events_are_one_wordless_step():
    assert steps_of(("c", 0, 9, "cup", None)) == [(0, 100, "")]


def test_a_lexicon_with_no_steps_gives_its_innermost_verbs():
    words = "primitive b(x, y). verb lift_up(x, y) := b(x, y). verb all(x, y) := lift_up(x, y)."
    assert steps_of(("b", 5, 9, "hand", "cup"), words=words) == [(0, 100, "lift up the cup")]


def test_step_is_not_a_reserved_word_and_its_names_are_checked():
    lexicon = parse_lexicon('primitive p. verb step "s" step "go" := p. verb v(step) := step.')
    assert (lexicon.verbs, lexicon.definitions["step"].step) == (("step", "v"), "go")
    with pytest.raises(leonard.LexiconError, match=r"uses \{y\}"):
        parse_lexicon('primitive p(x). verb v(x) step "{y|it}" := p(x).')


@pytest.mark.parametrize(
    ("cue", "noun"),
    [(0.9, "block"), (0.89, "object"), (np.array([np.nan, 1]), "block"), (np.nan, "object")],
)
def test_a_noun_is_used_only_if_it_is_sure(tmp_path, cue, noun):
    result = leonard.recognize(scenes.write_tracks(tmp_path / "tracks.json"))
    cues = {"noun:cup": 0.05, "noun:block": cue}
    objects = tuple(replace(track, evidence=cues) for track in result.tracks.objects)
    result = replace(result, tracks=replace(result.tracks, objects=objects))
    assert noun_phrase("red", result) == f"the red {noun}"


def test_a_table_accounts_for_an_input_with_no_events(leonard_asp):
    Path("=still.csv").write_text("predicate,start,end,arg1,arg2\nsupports,0,9,green,red\n")
    inputs = "=still.csv", write_pick_up("a.csv"), "-j", 1
    header, still, _ = leonard_asp(*inputs, "--format", "csv").out.splitlines()
    assert still == "'=still.csv" + "," * header.count(",")
    _, still, _ = leonard_asp(*inputs, "--format", "steps").out.splitlines()
    assert still == "'=still.csv,,0,0.0,0.3,0,9,,,"


def test_the_default_lexicon_puts_a_thing_in_a_container_in_one_step():
    assert steps_of(
        ("rests_on", 0, 20, "red", "table"),
        ("attached", 10, 60, "hand", "red"),
        ("supports", 20, 50, "hand", "red"),
        ("rests_on", 50, 100, "red", "bowl"),
        ("inside", 50, 100, "red", "bowl"),
        words='import "default".',
    ) == [(0, 20, "pick up the red object"), (20, 100, "put it in the bowl")]
