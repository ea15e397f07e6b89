import pytest
import sympy

from leonard.intervals import Interval, IntervalSet
from leonard.intervals.laws import check_intervals, check_spans


@pytest.mark.parametrize(
    "law",
    [
        lambda a, b, c: (a.has("d", b) & b.has("< m", c)) >> a.has("<", c),
        lambda a: sympy.Eq(a.low, a.high) >> (a.low_closed & a.high_closed),
        lambda a, b: sympy.Equivalent(a.has("s", b), b.has("si", a)),
        lambda a, b: (a.has("<", b) & (a.low > 3)) >> (sympy.Max(b.low, 0) > 3),
    ],
)
def test_true_laws_of_intervals_are_proved(law):
    assert check_intervals(law)


def test_a_law_that_fails_only_at_an_instant_is_refuted():
    verdict = check_intervals(lambda a, b: a.has("m", b) >> (a.low < b.low))
    a, b = map(Interval.parse, verdict.counterexample.values())
    assert a.relation_to(b) == "m"
    assert a.kind == "instant"


@pytest.mark.parametrize(
    "sides",
    [
        lambda p, q: (p.then(q), q.then(p)),
        lambda p, q: (p - q, ~q),
        lambda p: (~p.sometime(), ~p),
        lambda p, x: (p.join(x), p.join(x, "<", ">", "m", "mi")),
        # This one holds of every bounded set.
        lambda p: (p, p & (~p).sometime(">")),
    ],
)
def test_a_counterexample_can_be_replayed_on_real_sets(sides):
    def law(*sets):
        left, right = sides(*sets)
        return left == right

    law.__wrapped__ = sides
    verdict = check_spans(law)
    *sets, interval = verdict.counterexample.values()
    left, right = sides(*map(IntervalSet.parse, sets))
    assert (interval in left) != (interval in right)
    assert ("left side" in verdict.remark) == (interval in left)


def test_what_is_no_law_is_refused():
    with pytest.raises(TypeError, match="with == or <="):
        check_spans(lambda p, q: p | q)
    with pytest.raises(TypeError, match="single comparison"):
        check_spans(lambda p, q: p <= q <= p)
    with pytest.raises(TypeError, match="sympy formula"):
        check_intervals(lambda a, b: a.low == b.low)
    with pytest.raises(ValueError, match="only be compared"):
        check_intervals(lambda a, b: a.low + 1 < b.low)
    with pytest.raises(ValueError, match="'meets' is not one of"):
        check_intervals(lambda a, b: a.has("meets", b))
