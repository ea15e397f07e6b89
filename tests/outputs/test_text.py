"""What people read: the events, or why there are none, and warnings of slips."""

import re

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


def sentences(result, **questions):
    lines = write_text(result, Questions(**questions)).splitlines()
    return [re.sub(r"  +[\d.-]+ s  .*", "", line) for line in lines if "|" not in line]


def carry(thing, source, goal, lift, hand="hand"):
    """The rows of a carry that takes 30 frames."""
    return (
        f"supports,0,{lift},{source},{thing}\nattached,{lift - 5},{lift + 35},{hand},{thing}\n"
        f"supports,{lift},{lift + 30},{hand},{thing}\nsupports,{lift + 30},300,{goal},{thing}\n"
    )


def with_default_verbs(rows, folder):
    return leonard.recognize(scene.save(folder / "a.csv", HEADER + rows))


INTO_BOWL = carry("apple", "table", "bowl", 20) + (
    "supports,0,300,table,bowl\ninside,50,300,apple,bowl\n"
)


def test_a_part_of_two_compounds_is_told_once(tmp_path):
    assert write_text(recognize(TOUR, tmp_path), Questions()).splitlines() == [
        "cat toured               1.00-2.00 s  frames 30-60",
        "  cat went from a to b        1.00 s  frame 30",
        "  cat went from b to c        2.00 s  frame 60",
        "cat toured              2.00-10.00 s  frames 60-300",
        "  cat went from c to d       10.00 s  frame 300",
    ]


def test_the_most_specific_verb_tells_an_action_and_reasons_cover_all(tmp_path):
    result = with_default_verbs(INTO_BOWL, tmp_path)
    told = [
        "hand moved apple from table to bowl",
        "  hand picked apple up off table",
        "  hand put apple into bowl",
    ]
    assert sentences(result) == told
    assert sentences(result, explain=True) == [*told, "    hand put apple down on bowl"]


def test_a_sure_event_is_not_replaced_by_a_doubtful_one(tmp_path):
    result = with_default_verbs(INTO_BOWL, tmp_path)
    next(event for event in result.events if event.verb == "put_into").confidence = 0.5
    assert sentences(result)[2:] == ["  hand put apple down on bowl", "hand put apple into bowl"]


def test_overlapping_compounds_are_told_in_order_of_time(tmp_path):
    rows = carry("a", "table", "mat", 20) + carry("b", "table", "a", 100)
    rows += carry("c", "table", "shelf", 110, hand="robot")
    assert sentences(with_default_verbs(rows, tmp_path)) == [
        "hand moved a from table to mat",
        "  hand picked a up off table",
        "  hand put a down on mat",
        "hand assembled a tower of b on a on mat",
        "hand moved b from table to a",
        "  hand picked b up off table",
        "robot moved c from table to shelf",
        "  robot picked c up off table",
        "hand stacked b on a, which stood on mat",
        "robot put c down on shelf",
    ]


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
