"""An event is settled as soon as no later fact can undo it, and no sooner."""

from collections import Counter

import pytest
from hypothesis import given, note

from leonard.logic import infer, load_lexicon, parse_lexicon
from leonard.logic.settling import Settler
from tests.logic.dense_time import MOMENTS
from tests.logic.helpers import facts_of, figure, seeded
from tests.logic.random_lexicons import AGENTS, OBJECTS, cases

pytestmark = pytest.mark.filterwarnings("ignore:.*this bound counts all of")
DECLARATIONS = "primitive p. primitive q. primitive r. primitive s."


def outlines(events):
    return Counter((e.verb, e.args, e.start, e.end[0], e.core) for e in events)


def check_random_case(case):
    lexicon = parse_lexicon(case.text)
    facts = facts_of(case.listing, OBJECTS, MOMENTS[-1] + 2, AGENTS)
    settler, batch, before = Settler(lexicon), outlines(infer(lexicon, facts)), Counter()
    for now in (*MOMENTS[1::2], facts.frames):
        so_far = outlines(settler.settled(facts, now))
        assert before <= so_far <= batch, now
        before = so_far


@pytest.mark.parametrize(("parameters", "timed"), [((), False), (("x", "y"), False), ((), True)])
def test_what_is_settled_stays_so_and_is_an_event_of_the_batch_run(parameters, timed):
    @seeded(15)
    @given(cases(parameters, timed))
    def check(case):
        note(case.text)
        check_random_case(case)

    check()


@pytest.mark.parametrize(
    ("formula", "frame"),
    [
        ("p ; q", 11),
        ("p", 11),  # a state is one event, which is not over until it has ended
        ("p ; lasting{,15f} q", 21),
        ("p ; lasting{5f,} q", 15),
        ("q ;{15f} r", 31),
        ("core step ;{25f} r", 31),
        ("step and never (q ; s)", 21),
    ],
)
def test_an_event_is_settled_by_the_first_frame_that_decides_it(formula, frame):
    settler = Settler(parse_lexicon(f"{DECLARATIONS} let step := p ; q. verb v := {formula}."))
    facts = facts_of({"p": [(0, 10)], "q": [(10, 20)], "r": [(30, 40)]})
    assert [len(settler.settled(facts, now)) for now in (frame - 1, frame)] == [0, 1]


@pytest.mark.parametrize("name", ["default", "paper"])
def test_the_bundled_verbs_are_settled_one_frame_after_their_core(name):
    lexicon, facts = load_lexicon(name), figure("figure_24.json")
    settler, events = Settler(lexicon), infer(lexicon, facts)
    assert not settler.waiting
    assert len(events) > 2
    for end in {event.core[1] for event in events}:
        over = [event for event in events if event.core[1] <= end]
        assert outlines(settler.settled(facts, end + 1)) == outlines(over)


@pytest.mark.parametrize(
    ("formula", "waits"),
    [
        ("p and not sometime{>} q", True),
        ("p and never (p and{<} q)", True),
        ("sometime p", True),
        ("not p", True),
        ("p and{<} q", False),
        ("p and not sometime{<} q", False),
        ("never p", False),
    ],
)
def test_verbs_that_need_the_unbounded_future_are_known_from_their_definitions(formula, waits):
    lexicon = parse_lexicon(f"{DECLARATIONS} let a := {formula}. verb v := a.")
    assert Settler(lexicon).waiting == ("v",) * waits
