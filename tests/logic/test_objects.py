"""`agent`, `some` and `<`, in cases that can be checked by eye."""

import pytest

from leonard.logic import explain, infer, load_lexicon, nest, parse_lexicon, why_not
from tests.cli.running import ROOT
from tests.logic.helpers import events_of, facts_of

HEADING = "primitive on(x, y). primitive holds(x, y).\n"
CARRY = {"holds hand cup": [(0, 10)], "on cup tray": [(10, 20)], "holds clip pen": [(0, 10)]}
PLACE = "verb place(y) := some h, z: (agent(h) and (holds(h, y) ; on(y, z)))."


def found(text, listing=CARRY, objects=()):
    return list(map(str, events_of(HEADING + text, listing, objects)))


def test_agent_needs_no_declaration():
    assert found("verb has(x, y) := agent(x) and holds(x, y).") == ["has(hand, cup)"]


def test_a_lexicon_keeps_its_own_agent_some_and_core():
    listing = {"agent cup": [(0, 5)], "some": [(0, 5)], "core hand": [(0, 5)]}
    text = """primitive agent(x). primitive some. primitive core(x).
        verb v(x, some) := agent(x) and some and core(some) or some = x and some or x = "-"."""
    assert found(text, listing) == ["v(cup, cup)", "v(cup, hand)", "v(hand, hand)"]
    text = 'verb core step "go" := agent. let agent := on("cup", "tray").'
    assert found(text) == ["core"]


def test_some_is_one_object_throughout_where_wildcards_are_not():
    listing = {"holds a cup": [(0, 5)], "holds b pen": [(5, 9)]}
    assert found('verb v := holds(_, "cup") ; holds(_, "pen").', listing) == ["v"]
    assert found('verb v := some h: (holds(h, "cup") ; holds(h, "pen")).', listing) == []


def test_the_variable_of_a_helper_is_not_its_callers():
    text = "let free(x) := never some h: (holds(h, x)). verb v(h) := free(h) and holds(h, _)."
    listing = {"holds a b": [(0, 5)], "holds b c": [(0, 5)]}
    assert found(text, listing) == ["v(a)"]


def test_some_object_needs_an_object():
    text = "primitive p. verb v := some x: (p)."
    assert (found(text, {"p": [(0, 1)]}), found(text, {"p": [(0, 1)]}, ["a"])) == ([], ["v"])


def test_order_reports_a_symmetric_verb_once():
    text = "primitive near(x, y) symmetric. verb meet(x, y) := x < y and near(x, y)."
    assert found(text, {"near bob ada": [(0, 5)]}) == ["meet(ada, bob)"]
    assert found('verb v(x) := "b" < x and x < "d".', {}, "ace") == ["v(c)"]


def test_a_reason_names_the_objects():
    lexicon, facts = parse_lexicon(HEADING + PLACE), facts_of(CARRY)
    (event,) = infer(lexicon, facts)
    assert explain(lexicon, facts, event).lines()[1:] == [
        "  some h, z: (agent(h) and (holds(h, cup) ; on(cup, z))): with h = hand, z = tray",
        "    agent(hand)",
        "    phase 1: holds(hand, cup), frames 0-10: true in frames 0-10",
        "    phase 2: on(cup, tray), frames 10-20: true in frames 10-20",
    ]


def test_a_miss_takes_the_objects_that_come_nearest_among_many():
    listing = {"holds hand cup": [(0, 10)], "on cup tray": [(12, 20)]}
    facts = facts_of(listing, [f"a{number}" for number in range(50)])
    reason = why_not(parse_lexicon(HEADING + PLACE), facts, "place(cup)")
    assert reason.children[0].note == "it comes nearest with h = hand, z = tray"
    assert reason.note.endswith("(true only in frames 12-20)")


@pytest.mark.parametrize(
    ("query", "failure"),
    [
        ("v(clip, pen)", "agent(clip) (agents: hand; --agent names others)"),
        ("v(hand, cup)", "hand < cup"),
    ],
)
def test_a_miss_names_a_condition_on_the_objects(query, failure):
    lexicon = parse_lexicon(HEADING + "verb v(x, y) := holds(x, y) and agent(x) and x < y.")
    note = why_not(lexicon, facts_of(CARRY), query).note
    assert note == f"the first condition to fail is {failure}"


def test_parts_are_nested_through_some():
    text = "verb has(x, y) := holds(x, y). verb v(y) := some h: (has(h, y) ; on(y, _))."
    lexicon = parse_lexicon(HEADING + text)
    nests = nest(lexicon, infer(lexicon, facts_of(CARRY)))
    assert [str(part.event) for whole in nests for part in whole.parts] == ["has(hand, cup)"]


def test_a_cup_hands_nothing_over():
    lexicon = load_lexicon(ROOT / "examples/hand_over/verbs.el")
    facts = facts_of({"attached hand cup": [(0, 105)], "attached hand plate": [(110, 180)]})
    assert infer(lexicon, facts) == ()
