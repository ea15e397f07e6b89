import json

import pytest

from leonard.common.errors import LexiconError
from leonard.logic import explain, infer, load_lexicon, parse_lexicon, why_not
from leonard.values.models import Model, Support
from tests.logic.helpers import facts_of, figure, nodes

LEXICON = parse_lexicon("""
    primitive supports(x, y). primitive attached(x, y) symmetric.
    let rests(x, y, z) := supports(z, y) and never attached(x, y).
    let carries(x, y) := attached(x, y) and supports(x, y).
    verb lift(x, y, z) "{x} lifted {y}" :=
        x != z and ((rests(x, y, z) ; carries(x, y))
            or (rests(x, y, z) ; attached(x, y) ; carries(x, y))).
    verb lower(x, y, z) := carries(x, y) ; rests(x, y, z).
    verb shift(x, y, z, w) := lift(x, y, z) ; attached(x, y) ; lower(x, y, w).
""")
FACTS = facts_of(
    {
        "supports box cup": [(0, 12)],
        "attached hand cup": [(10, 40)],
        "supports hand cup": [(15, 40)],
        "supports tray cup": [(40, 60)],
    },
    frames=60,
)
EVENTS = {event.verb: event for event in infer(LEXICON, FACTS)}


def ask(query):
    return why_not(LEXICON, FACTS, query)


def test_an_explanation_gives_the_phases_their_frames_and_their_primitives():
    assert explain(LEXICON, FACTS, EVENTS["lift"]).lines() == [
        "lift(hand, cup, box), frames 0-40: hand lifted cup",
        "  hand != box",
        "  phase 1: rests(hand, cup, box), frames 0-10",
        "    supports(box, cup): true in frames 0-12",
        "    never attached(hand, cup)",
        "  phase 2: attached(hand, cup), frames 10-15: true in frames 10-40",
        "  phase 3: carries(hand, cup), frames 15-40",
        "    attached(hand, cup): true in frames 10-40",
        "    supports(hand, cup): true in frames 15-40",
    ]


def test_phases_meet_even_where_no_fact_changes():
    reason = explain(LEXICON, FACTS, EVENTS["shift"])
    assert [phase.frames for phase in reason.children] == [(0, 16), (16, 39), (39, 60)]


def test_an_event_inside_another_is_one_line_of_text_and_whole_in_json():
    reason = explain(LEXICON, FACTS, EVENTS["shift"])
    assert len(reason.lines()) == 4
    lift = json.loads(json.dumps(reason.to_json()))["children"][0]
    assert lift["verb"]
    assert lift["children"][-1]["children"][-1]["text"] == "supports(hand, cup)"


def test_a_support_says_what_would_fall_in_those_frames():
    def model(start, stop, *falling):
        return Model(start, stop, (), (), (), (Support("box", "cup", falling),), (), ())

    models = [model(0, 5, "cup"), model(5, 10, "cup", "spoon"), model(10, 12, "cup", "lid")]
    reason = explain(LEXICON, FACTS, EVENTS["lift"], models)
    (support,) = (node for node in nodes(reason) if node.would_fall)
    assert support.would_fall == ("cup", "spoon")
    assert support.note.endswith("without box, cup and spoon would fall")


def test_a_miss_gives_the_phases_that_held_and_the_first_condition_that_failed():
    assert ask("lower(hand, cup, box)").lines() == [
        "FAILS lower(hand, cup, box): the first condition to fail is supports(box, cup), "
        "in frames 40-60 (true only in frames 0-12)",
        "  phase 1: carries(hand, cup), frames 15-40",
        "    attached(hand, cup): true in frames 10-40",
        "    supports(hand, cup): true in frames 15-40",
        "  FAILS phase 2: rests(hand, cup, box), frames 40-60",
        "    never attached(hand, cup)",
        "    FAILS supports(box, cup): true only in frames 0-12",
    ]


@pytest.mark.parametrize(
    ("query", "note"),
    [
        ("shift(hand, cup, box, box)", "to fail is supports(box, cup), in frames 40"),
        ("lift(hand, cup, tray)", "after the input ends at frame 60"),
        ("lift(box, cup, box)", "first condition to fail is box != box"),
        ("lift(hand, cups, box)", "the input has no object cups; did you mean cup?"),
        (' lift ("hand",cup , box).', "this does occur"),
    ],
)
def test_the_summary_of_a_miss(query, note):
    assert note in ask(query).note


def test_a_condition_that_must_never_hold_is_shown_where_it_does():
    listing = {"supported red": [(0, 9)], "supports green red": [(0, 4)]}
    listing |= {"attached hand red": [(3, 9)], "supports hand red": [(5, 9)]}
    facts = facts_of(listing | {"attached hand green": [(4, 5)]})
    note = why_not(load_lexicon("paper"), facts, "pick_up(hand, red, green)").note
    assert "never attached(hand, green)" in note
    assert "holds in frames 4-5" in note


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("lifts(hand, cup, box)", "no verb lifts; did you mean lift"),
        ("lift(hand, cup)", "takes 3 arguments, not 2"),
        ("lift(hand, cup", "write an event as"),
    ],
)
def test_a_question_that_makes_no_sense_is_refused(query, cause):
    with pytest.raises(LexiconError, match=cause) as caught:
        ask(query)
    assert (caught.value.file, caught.value.place) == (None, None)
    assert query in caught.value.cause


def test_an_event_of_other_facts_is_refused():
    with pytest.raises(ValueError, match="was not inferred from"):
        explain(LEXICON, figure("figure_05a.json"), EVENTS["lift"])
