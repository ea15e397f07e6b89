"""Check a law of one's own, written as a function of its variables."""

from collections.abc import Callable
from inspect import signature

from leonard.intervals.laws.claims import Claim, Verdict, decide
from leonard.intervals.laws.definitions import Interval
from leonard.intervals.laws.sets import Inclusion, about_sets
from leonard.intervals.laws.syntax import Formula


def check_intervals(law: Callable[..., Formula]) -> Verdict:
    """Prove or refute a sympy formula, for all intervals.

    >>> print(check_intervals(lambda a, b: a.has("m", b) >> (a.low < b.high)))
    proved
    """
    intervals = {name: Interval.named(name) for name in signature(law).parameters}
    statement = law(*intervals.values())
    if isinstance(statement, bool):
        raise TypeError('a law is a sympy formula: use &, |, ~, >>, Eq(x, y) and a.has("=", b)')
    return decide([Claim(statement, intervals)])


def check_spans(law: Callable[..., Inclusion]) -> Verdict:
    """Prove or refute an equation or inclusion, for all spanning intervals.

    Each variable is one spanning interval, not a union of them: for a union write `p | q`.

    >>> print(check_spans(lambda p, q: p & q <= p.sometime()))
    proved
    """
    return decide(about_sets(law))
