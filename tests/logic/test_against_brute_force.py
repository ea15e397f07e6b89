"""The whole engine, from lexicon text to JSON, against the definitions of Section 3."""

import json

import numpy as np
import pytest
from hypothesis import given, note

from leonard.logic import explain, infer, parse_lexicon, why_not
from tests.logic import dense_time
from tests.logic.dense_time import INTERVALS, MOMENTS, TYPE
from tests.logic.helpers import facts_of, nodes, seeded
from tests.logic.random_lexicons import AGENTS, OBJECTS, cases

pytestmark = pytest.mark.filterwarnings("ignore:.*this bound counts all of")


def facts_in(case):
    return facts_of(case.listing, OBJECTS, MOMENTS[-1], AGENTS)


def check_spans(case):
    events = infer(parse_lexicon(case.text), facts_in(case))
    output = json.loads(json.dumps([event.to_json() for event in events]))
    for verb, args in case.verbs():
        mine = [one for one in output if (one["verb"], tuple(one["args"])) == (verb, args)]
        members = [dense_time.in_spans(one["spans"]) for one in mine]
        assert all(member.any() for member in members)
        times_found = np.sum(members, axis=0)
        wrong = np.flatnonzero(times_found != case.truth(verb, args)[TYPE])
        assert not len(wrong), (verb, args, INTERVALS[wrong[0]])


def check_explanations(case):
    lexicon, facts = parse_lexicon(case.text), facts_in(case)
    for event in infer(lexicon, facts)[:2]:
        reason = explain(lexicon, facts, event)
        assert all(node.holds for node in nodes(reason))
        start, end = reason.frames
        assert any(start in span.start and end in span.end for span in event.spans)
        check_primitives(reason, case)
    for verb, args in case.verbs():
        reason = why_not(lexicon, facts, f"{verb}({', '.join(args)})")
        assert reason.holds == case.truth(verb, args)[TYPE].any()
        check_primitives(reason, case)


def check_primitives(reason, case):
    """A primitive that is said to hold in some frames is listed for them."""
    for node in nodes(reason):
        atom = node.text.replace("(", " ").replace(")", "").replace(",", "")
        if node.holds and atom in case.listing and atom[0] != "r":
            start, end = node.frames
            assert any(low <= start <= end <= high for low, high in case.listing[atom])


@pytest.mark.parametrize("parameters", [(), ("x", "y"), ("x", "y", "z")])
def test_spans_are_exactly_the_intervals_of_the_definitions(parameters):
    @seeded(80)
    @given(cases(parameters))
    def check(case):
        note(case.text)
        check_spans(case)

    check()


@seeded(25)
@given(cases(("x",)))
def test_any_formula_can_be_explained(case):
    note(case.text)
    check_explanations(case)


@seeded(50)
@given(cases(("x", "y"), timed=True))
def test_so_are_those_of_wildcards_and_the_operators_of_time(case):
    note(case.text)
    check_spans(case)


@seeded(15)
@given(cases(("x",), timed=True))
def test_wildcards_and_the_operators_of_time_can_be_explained(case):
    note(case.text)
    check_explanations(case)
