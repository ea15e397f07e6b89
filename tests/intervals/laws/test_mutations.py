"""Break the source of the engine's rules, a line at a time. The checker must notice each."""

import inspect

import pytest

from leonard.intervals import IntervalSet, allen, pairing, rules
from leonard.intervals.laws.catalogue import OURS
from leonard.intervals.laws.claims import decide

LAWS = {name: law for laws in OURS.values() for name, law in laws.items()}
EXACT = " is sound and complete"

# The law, a text in rules.py, and what replaces it.
MUTATIONS = [
    ("normalisation keeps the extension", "& INSTANT else NEXT_MOMENT", "& 0 else NEXT_MOMENT"),
    ("normalisation keeps the extension", "AFTER: (1, 1, 2)", "AFTER: (1, 2, 2)"),
    ("normalisation drops what is empty", "in range(len(sides)))", "in range(0))"),
    ("normalisation is canonical", "BEFORE: (0, 1, 1)", "BEFORE: (0, 1, 2)"),
    ("normalisation is canonical", "if link == INSTANT:", "if False:"),
    ("normalisation is idempotent", "AFTER: (1, 1, 2)", "AFTER: (1, 2, 2)"),
    ("intersection" + EXACT, "order.later(low[cut], lower)", "order.earlier(low[cut], lower)"),
    ("intersection" + EXACT, "links[start] &= kinds", "links[start] = kinds"),
    ("complement" + EXACT, "families(box.kinds & ~hole.kinds)", "()"),
    ("complement" + EXACT, "(box.end_low, hole.end_high)", "(box.end_low, hole.end_low)"),
    ("difference" + EXACT, "order.earlier(box.start_high, hole.start_low)", "hole.start_low"),
    ("span" + EXACT, "(0, max(*i, *j))", "(0, j[1])"),
    ("D" + EXACT + " for d", "elif kinds == INSTANT:", "elif False:"),
    ("D" + EXACT + " for <", "NEXT_CUT: Move = (1, 2, 2)", "NEXT_CUT: Move = (0, 1, 2)"),
    ("I" + EXACT + " for m", "PREVIOUS_CUT: Move = (0, 0, 1)", "PREVIOUS_CUT: Move = (0, 1, 2)"),
    ("I" + EXACT + " for m", "if end == start + 1 else LASTING", "if end == start + 1 else ANY"),
    ("I" + EXACT + " for s", "if sides[cut] not in (None, side):", "if False:"),
    *[
        (f"D{EXACT} for {relation}", "(second, j)], j)", "(second, j)], i)")
        for relation in allen.RELATIONS[1:]
    ],
    *[
        (f"I{EXACT} for {relation}", "(second, j)], (0,", "(first, j)], (0,")
        for relation in allen.RELATIONS
    ],
    ("a primitive holds of just the", "order.moved(high, NEXT_CUT)\n", "high\n"),
    (
        "the moments that a spanning",
        "order.moved(box.end_high, HIGH",
        "order.moved(box.end_low, HIGH",
    ),
    ("so are the intervals that share", "order.moved(low, NEXT_CUT)", "low"),
    ("span is commutative", "(0, max(*i, *j))", "(0, j[1])"),
    ("span is associative", "(0, max(*i, *j))", "(0, j[1])"),
    ("span is idempotent", "if end == start + 1 else LASTING", "if False else LASTING"),
    ("De Morgan", "order.earlier(high[cut], upper)", "order.later(high[cut], upper)"),
    ("double negation", "families(box.kinds & ~hole.kinds)", "()"),
    ("`;` is associative", "(second, j)], (0,", "(second, j)], (j[0],"),
    ("`;{3s}`: it is known", "(box.end_high, PREVIOUS_MOMENT)", "(box.end_high, NEXT_MOMENT)"),
    ("`lasting`", "for cut, link in enumerate(links):", "for cut, link in ():"),
    ("`repeated`: a run", "(0, max(*i, *j))", "j"),
    ("`and` keeps liquidity", "(second, (0, 1))], (0, 1))", "(second, (1, 2))], (0, 2))"),
]


def law_named(beginning):
    return LAWS.get(beginning) or next(LAWS[name] for name in LAWS if name.startswith(beginning))


def mutate(monkeypatch, old, new):
    source = inspect.getsource(rules)
    assert source.count(old) == 1
    mutant = {}
    exec(source.replace(old, new), mutant)
    for name, value in mutant.items():
        if inspect.isfunction(value):
            value.__globals__["Box"] = rules.Box
            monkeypatch.setattr(rules, name, value)


@pytest.mark.parametrize(("law", "old", "new"), MUTATIONS)
def test_a_broken_rule_is_refuted(monkeypatch, law, old, new):
    mutate(monkeypatch, old, new)
    verdict = decide(law_named(law)())
    assert not verdict
    assert verdict.counterexample


def test_a_counterexample_to_a_broken_rule_shows_in_the_engine(monkeypatch):
    def x_is_in_the_join():
        return found["x"] in IntervalSet.parse(found["p"]).then(IntervalSet.parse(found["q"]))

    with monkeypatch.context() as patch:
        mutate(patch, "(0, max(*i, *j))", "i")
        found = decide(LAWS[f"I{EXACT} for m"]()).counterexample
        broken = x_is_in_the_join()
    assert broken != x_is_in_the_join()


@pytest.mark.parametrize("law", ["the engine's relations", "exactly one", "the 13x13"])
def test_a_wrong_layout_is_refuted(monkeypatch, law):
    monkeypatch.setitem(allen.LAYOUTS, "o", allen.LAYOUTS["di"])
    assert not decide(law_named(law)())


def test_a_wrong_converse_is_refuted(monkeypatch):
    monkeypatch.setitem(allen.LAYOUTS, "si", allen.LAYOUTS["fi"])
    monkeypatch.setitem(allen.LAYOUTS, "fi", allen.LAYOUTS["s"][::-1])
    assert not decide(law_named("each relation has its converse")())


def test_a_sweep_that_misses_pairs_is_refuted(monkeypatch):
    monkeypatch.setitem(pairing.MUST_OVERLAP, "o", (pairing.ENDS, pairing.STARTS))
    assert not decide(law_named("the sweep")())
