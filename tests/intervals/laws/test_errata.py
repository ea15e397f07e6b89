"""The paper's formulas fail where the library does not, and only where we say that they do."""

import pytest

from leonard.intervals import IntervalSet
from leonard.intervals.laws import errata
from leonard.intervals.laws.claims import decide
from leonard.intervals.laws.paper import Spanning


def by_the_library(name, found):
    section, relation = name.split()[0], name.split()[-1]
    p, q = (IntervalSet.parse(found.get(operand, "{}")) for operand in "pq")
    if section == "4.2":
        return p
    if section == "4.5":
        return p.join(q)
    return p.sometime(relation) if section == "4.6" else p.join(q, relation)


@pytest.mark.parametrize("name", list(errata.ERRATA)[1:])
def test_the_library_sides_with_the_definition_on_each_counterexample(name):
    verdict = decide(errata.ERRATA[name]())
    found = verdict.counterexample
    is_defined = verdict.remark.startswith("the definition gives x")
    assert (found["x"] in by_the_library(name, found)) == is_defined


def test_the_library_can_say_what_the_64_kinds_cannot():
    found = decide(errata.closure()).counterexample
    liquid = IntervalSet.throughout("[0,2]")
    assert found["a"] in liquid.then(liquid)
    assert found["b"] in liquid.then(liquid)
    assert "[1,1]" not in liquid.then(liquid)


@pytest.mark.parametrize(
    ("law", "operands", "interval"),
    [
        (errata.normalisation, ["[[0,3),[0,2]]"], "[2,2]"),
        (errata.span, ["[[0,2),[3,4])", "[[2,2],[3,4])"], "[2,"),
        (lambda p: errata.related("d", p), ["[[0,2),(0,2])"], "[1,1]"),
        (lambda p, q: errata.joined("m", p, q), ["[[0,2),(0,2])", "[[2,3),[3,3])"], "[2,3)"),
    ],
)
def test_the_checker_finds_the_stray_interval_of_given_operands(law, operands, interval):
    verdict = decide(law(*map(Spanning.parse, operands)))
    assert verdict.counterexample["x"].startswith(interval)


@pytest.mark.parametrize("relation", ["=", "<", ">", "m", "mi", "si", "fi", "di"])
def test_the_papers_d_is_right_for_the_other_relations(relation):
    assert decide(errata.related(relation))
