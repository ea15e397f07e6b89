"""The prover itself, against trying every order of a few moments and every value of the flags."""

import random
from itertools import product

import pytest
import sympy
from sympy import Rational, false, oo, true

from leonard.intervals.laws.decision import example
from leonard.intervals.laws.elimination import exists
from leonard.intervals.laws.syntax import All, Below, Some, below, every, negation, some

A, B, T = sympy.symbols("a b t", real=True)
END = sympy.Symbol("end", extended_real=True)
F, G = sympy.symbols("f g")
TIES = (true, false, F, ~F, G, ~G, F & G, F | ~G)


def random_formula(chance, depth, moments):
    if depth == 0:
        if chance.random() < 0.15:
            return chance.choice(TIES[2:])
        return below(*chance.sample(moments, 2), chance.choice(TIES))
    gather = every if depth % 2 else some
    count = chance.randint(3, 5) if depth % 2 else chance.randint(1, 2)
    return gather(random_formula(chance, depth - 1, moments) for _ in range(count))


def is_true(formula, values):
    if isinstance(formula, Below):
        low, high = (values[m] if m in values else float(m) for m in formula.args[:2])
        return low < high or (low == high and is_true(formula.args[2], values))
    if isinstance(formula, All | sympy.And):
        return all(is_true(part, values) for part in formula.args)
    if isinstance(formula, Some | sympy.Or):
        return any(is_true(part, values) for part in formula.args)
    if isinstance(formula, sympy.Not):
        return not is_true(formula.args[0], values)
    return bool(values.get(formula, formula))


def assignments(ranges):
    return (dict(zip(ranges, values, strict=True)) for values in product(*ranges.values()))


def test_an_example_is_found_just_if_there_is_one():
    chance, outcomes = random.Random(0), set()
    numbers = range(-3, 4)
    ranges = {A: numbers, B: numbers, END: [-float(oo), *numbers, float(oo)], F: (0, 1), G: (0, 1)}
    for _ in range(60):
        formula = random_formula(chance, 3, [A, B, END, A, B, END, Rational(0), oo])
        found = example(formula)
        if found is None:
            assert not any(is_true(formula, values) for values in assignments(ranges))
        else:
            assert is_true(formula, found)
        outcomes.add(found is None)
    assert outcomes == {True, False}


@pytest.mark.parametrize("polarity", [lambda formula: formula, negation], ids=["some", "all"])
def test_eliminating_a_quantifier_keeps_the_meaning(polarity):
    chance, outcomes = random.Random(1), set()
    for _ in range(40):
        body = polarity(random_formula(chance, chance.randint(1, 3), [A, B, END, T, T]))
        without = exists((T,), (G,), body)
        assert not {T, G} & without.free_symbols
        free = {A: (0, 2, 4), B: (0, 2, 4), END: (-float(oo), 0, 2, 4, float(oo)), F: (0, 1)}
        for values in assignments(free):
            witnesses = assignments({T: range(-1, 6), G: (0, 1)})
            expected = any(is_true(body, values | witness) for witness in witnesses)
            assert is_true(without, values) == expected
            outcomes.add(expected)
    assert outcomes == {True, False}
