import pickle
import random

import numpy as np
import pytest

from leonard.intervals import RELATIONS, Interval, IntervalSet, SpanningInterval
from tests.logic import dense_time
from tests.logic.dense_time import MOMENTS, TYPE, TYPES

KINDS = ("[]", "[)", "(]", "()", "instant")


def random_range(chance):
    low, high = sorted(chance.choices((-np.inf, *MOMENTS, *MOMENTS, np.inf), k=2))
    if low == high:
        return Interval(low, high, True, True) if np.isfinite(low) else random_range(chance)
    return Interval(low, high, *(np.isfinite(end) and chance.random() < 0.5 for end in (low, high)))


def random_spans(chance):
    return [
        SpanningInterval(
            random_range(chance),
            random_range(chance),
            tuple(chance.sample(KINDS, chance.choice((1, 2, 4, 5)))),
        )
        for _ in range(chance.randint(1, 4))
    ]


def truth(spans):
    """For each type of interval, whether it is in the spans."""
    types = np.zeros(TYPES, dtype=bool)
    types[TYPE[dense_time.in_spans([span.to_json() for span in spans])]] = True
    return types


@pytest.mark.parametrize("seed", range(2 * len(RELATIONS)))
def test_every_operator_agrees_with_brute_force(seed):
    chance, relation = random.Random(seed), RELATIONS[seed // 2]
    first, second = random_spans(chance), random_spans(chance)
    p, q, in_p, in_q = IntervalSet(first), IntervalSet(second), truth(first), truth(second)
    for result, expected in [
        (p & q, in_p & in_q),
        (p | q, in_p | in_q),
        (p - q, in_p & ~in_q),
        (~p, ~in_p),
        (p.join(q, relation), dense_time.joined(in_p, [relation], in_q)),
        (p.sometime(relation), dense_time.sometime([relation], in_p)),
        (IntervalSet.parse(str(p)), in_p),
    ]:
        assert (truth(result)[TYPE] == expected[TYPE]).all()
    same = (p - q) | (p & q)
    assert same == p
    assert hash(same) == hash(p)
    assert (p <= q) == (not (in_p & ~in_q).any())


def test_equality_is_by_extension():
    whole = IntervalSet.parse("[[0,2],[3,4])")
    assert whole == IntervalSet.parse("{[[0,1),[3,4]), [[1,2],[3,4])}")
    assert whole != IntervalSet.parse("{[[0,1),[3,4]), [(1,2],[3,4])}")
    assert whole != "[[0,2],[3,4])"


def test_membership_tells_open_ends_and_instants_apart():
    liquid = IntervalSet.throughout("[0,1)", "[1,2)")
    assert all(one in liquid for one in ("[0,2)", "(0,2)", "[1,1]", "[0.25,1.75]"))
    assert all(one not in liquid for one in ("[0,2]", "[2,2]", "(-1,1)"))
    assert "(-inf,0)" not in IntervalSet.everything()


def test_a_set_survives_repr_and_pickle():
    original = ~IntervalSet.of("[1,1]", "(0.5,2]")
    assert eval(repr(original)) == pickle.loads(pickle.dumps(original)) == original


def test_the_empty_set():
    assert not IntervalSet()
    assert str(IntervalSet()) == "{}"
    assert ~IntervalSet() == IntervalSet.everything()
    assert not IntervalSet().then(IntervalSet.everything())


@pytest.mark.parametrize("text", ["[2,1]", "(1,1]", "[0,inf]", "[nan,1)", "0,1", "[a,b)"])
def test_what_is_no_interval_is_refused(text):
    with pytest.raises(ValueError, match=r"empty|infinite|not an interval"):
        Interval.parse(text)


def test_other_mistakes_are_refused():
    with pytest.raises(ValueError, match="not a set of spanning intervals"):
        IntervalSet.parse("[0,2)")
    with pytest.raises(ValueError, match="'meets' is not one of"):
        IntervalSet().sometime("meets")
    with pytest.raises(TypeError):
        IntervalSet() | {1}
