import random
from itertools import pairwise

import pytest

from leonard.logic import infer, load_lexicon, nest, parse_lexicon
from tests.logic.helpers import events_of, facts_of, figure

AB = "primitive a. primitive b. "


def test_an_event_has_bounds_a_core_and_exact_spans():
    (event,) = events_of(AB + 'verb v "done" := a ; b.', {"a": [(0, 4)], "b": [(4, 9.5)]})
    assert (event.start, event.end, event.core, event.sentence) == (
        (0, 4),
        (4, 9.5),
        (4, 4),
        "done",
    )
    assert event.to_json()["spans"] == [
        {"start": "[0,4)", "end": "[4,9.5)", "kinds": ["[]", "(]"]},
        {"start": "[0,4)", "end": "(4,9.5]", "kinds": ["[)", "()"]},
    ]


def test_an_unbounded_end_is_none():
    before, after = events_of(AB + "verb v := never a.", {"a": [(3, 5)]})
    assert (before.start, before.end, before.core) == ((None, 3), (None, 3), (0, 3))
    assert (after.start, after.end, after.core) == ((5, None), (5, None), (5, 100))


@pytest.mark.parametrize(
    ("formula", "b", "count"),
    [("a or b", (2, 6), 1), ("a or b", (4, 6), 1), ("a or b", (5, 6), 2), ("not a", (5, 6), 1)],
)
def test_intervals_that_hang_together_are_one_event(formula, b, count):
    assert len(events_of(f"{AB}verb v := {formula}.", {"a": [(0, 4)], "b": [b]})) == count


def test_a_symmetric_primitive_joins_both_directions():
    text = 'primitive near(x, y) symmetric. verb v(x) := near("a", x).'
    (event,) = events_of(text, {"near a b": [(0, 2)], "near b a": [(2, 5)]})
    assert (event.args, event.core) == (("b",), (0, 5))


def test_parameters_range_over_objects_that_no_fact_mentions():
    events = events_of("primitive p(x). verb v(x) := not sometime{<,>} p(x).", {}, ["a", "b"])
    assert [event.args for event in events] == [("a",), ("b",)]


def test_long_series_agree_with_reading_them_frame_by_frame():
    """Tables this long take the sweeps that the short ones of the other tests do not."""
    chance, frames = random.Random(0), 1500
    truth = {name: [False, *(chance.random() < 0.6 for _ in range(frames)), False] for name in "ab"}
    listing = {
        name: [t for t, (was, now) in enumerate(pairwise(series), 1) if was != now]
        for name, series in truth.items()
    }
    text = AB + "verb v := (a and never b) ; (a and b and not not b) ; (b and never a)."
    states = list(zip(truth["a"], truth["b"], strict=True))
    changes = [t for t in range(1, len(states)) if states[t] != states[t - 1]]
    expected = [
        (t, u)
        for t, u in pairwise(changes)
        if (states[t - 1], states[t], states[u]) == ((True, False), (True, True), (False, True))
    ]
    assert len(expected) > 20
    assert [event.core for event in events_of(text, listing)] == expected


@pytest.mark.parametrize(
    ("inside", "verbs"), [(False, {"stack", "unstack"}), (True, {"put_into", "take_out"})]
)
def test_what_goes_into_a_container_is_not_stacked(inside, verbs):
    listing = {
        "supports table bowl": [(0, 100)],
        "attached hand apple": [(0, 35), (55, 100)],
        "supports hand apple": [(0, 30), (60, 100)],
        "supports bowl apple": [(30, 60)],
        "inside apple bowl": [(30, 60)] * inside,
    }
    events = infer(load_lexicon("default"), facts_of(listing))
    assert {event.verb for event in events} == {"put_down", "pick_up", *verbs}


def outline(nests):
    return [(one.event.verb, outline(one.parts)) if one.parts else one.event.verb for one in nests]


def test_parts_are_nested_under_the_compound_that_they_form():
    lexicon = load_lexicon("paper")
    events = infer(lexicon, figure("figure_24.json"))
    assert outline(nest(lexicon, events)) == [("assemble", ["put_down", ("stack", ["put_down"])])]


def test_only_what_a_compound_is_made_of_is_nested():
    lexicon = parse_lexicon(
        AB + "verb first := a. verb second := b. let helper := first ; second."
        "verb both := helper. verb alone := first and never sometime{mi} second."
    )
    events = infer(lexicon, facts_of({"a": [(0, 2), (20, 22)], "b": [(2, 4), (10, 12)]}))
    assert outline(nest(lexicon, events))[:2] == [("both", ["first", "second"]), "second"]


def test_a_grasp_lasts_until_the_thing_is_off_its_support_even_if_the_hand_steadies_it():
    listing = {
        "rests_on cup table": [(0, 30)],
        "attached hand cup": [(20, 60)],
        "supports hand cup": [(20, 60)],
    }
    (event,) = infer(load_lexicon("default"), facts_of(listing))
    assert (event.verb, event.core) == ("pick_up", (20, 30))
