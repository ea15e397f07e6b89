"""What people read: the events, or why there are none, and warnings of slips."""

import pytest

import leonard
from leonard.outputs.questions import Questions
from leonard.outputs.writers.text import write_text
from tests.inputs import scene

HEADER = "predicate,start,end,arg1,arg2\n"
VERBS = """
primitive at(x, y).
verb go(x, y, z) "{x} went from {y} to {z}" := y != z and (at(x, y) ; at(x, z)).
verb tour(x, a, b, c) "{x} toured" := go(x, a, b) ; go(x, b, c).
"""
TOUR = "at,0,30,cat,a\nat,30,60,cat,b\nat,60,300,cat,c\nat,300,330,cat,d\n"


def recognize(rows, folder):
    verbs = scene.save(folder / "a.el", VERBS)
    return leonard.recognize(scene.save(folder / "a.csv", HEADER + rows), verbs)


def test_parts_are_nested_and_one_that_is_shared_says_so(tmp_path):
    result = recognize(TOUR, tmp_path)
    assert write_text(result, Questions()).splitlines() == [
        "cat toured               1.00-2.00 s  frames 30-60",
        "  cat went from a to b        1.00 s  frame 30",
        "  cat went from b to c        2.00 s  frame 60",
        "cat toured              2.00-10.00 s  frames 60-300",
        "  cat went from b to c        2.00 s  frame 60  (as above)",
        "  cat went from c to d       10.00 s  frame 300",
    ]
    assert "(as above)\n  cat went" in write_text(result, Questions(explain=True))


@pytest.mark.parametrize(
    ("kept", "said"),
    [
        (["green", "blue"], "Objects seen: green, blue. No agent was seen. --overlay"),
        (["hand", "blue"], "Objects seen: blue. Agent: hand. To see what was missing"),
        ([], "No object was seen. No agent was seen."),
    ],
)
def test_when_nothing_is_found(kept, said, tmp_path):
    document = scene.tracks_document()
    document["objects"] = [item for item in document["objects"] if item["name"] in kept]
    result = leonard.recognize(scene.save(tmp_path / "a.json", document))
    assert write_text(result, Questions()).startswith(f"No events found. {said}")


@pytest.mark.parametrize(
    ("rows", "warning"),
    [
        (TOUR + "AT,0,1,cat,e", "the lexicon has no primitive 'AT'; did you mean 'at'?"),
        (
            TOUR + "\uff41t.,0,1,cat,e",
            "the lexicon has no primitive '\uff41t.'; did you mean 'at'?",
        ),
        (TOUR + "at,0,1,Cat,e", "'Cat' and 'cat' are taken as two objects"),
        (TOUR + "at,0,1,cat", "facts of 'at' with 1 arguments are left out; it takes 2"),
        ("att,0,1,cat,a", "the lexicon has no primitive 'att'; did you mean 'at'?"),
        ("lit,0,1", "no predicate of these facts is a primitive of the lexicon; see --lexicon"),
    ],
)
def test_slips_in_facts_are_pointed_out(rows, warning, tmp_path):
    assert recognize(rows, tmp_path).warnings == (warning,)


def test_facts_for_another_lexicon_are_no_slip(tmp_path):
    assert recognize(TOUR + "ate,0,1,cat,b", tmp_path).warnings == ()


def test_an_accent_is_the_same_however_it_is_stored(tmp_path):
    (event,) = recognize("at,0,5,caf\xe9,a\nat,5,9,cafe\u0301,b\n", tmp_path).events
    assert event.args == ("caf\xe9", "a", "b")
