"""The formulas of the paper's Section 4 as it prints them, for numbers or for symbols.

They are here to be checked. The engine does not use them.
"""

from collections.abc import Iterator
from dataclasses import astuple
from itertools import product
from typing import NamedTuple

import sympy
from sympy import Max, Min, false, oo, true

from leonard.intervals import values
from leonard.intervals.allen import converse
from leonard.intervals.laws.definitions import Interval, holds_moment, is_proper
from leonard.intervals.laws.syntax import (
    Formula,
    below,
    equal,
    every,
    implies,
    some,
)

_ANY_MOMENT = Interval(-oo, oo, true, true)


class Spanning(NamedTuple):
    """Set (14). The paper calls the ranges [i,j] and [k,l], and the flags alpha and beta."""

    start: Interval
    end: Interval
    low_closed: Formula
    high_closed: Formula

    @classmethod
    def named(cls, name: str) -> "Spanning":
        flags = sympy.symbols([f"{name}.low_closed", f"{name}.high_closed"])
        return cls(Interval.named(f"{name}.start"), Interval.named(f"{name}.end"), *flags)

    @classmethod
    def parse(cls, text: str) -> "Spanning":
        """Read `[[0,2),[3,4])`."""
        first, second, third, fourth = text[1:-1].split(",")
        ranges = map(values.Interval.parse, (f"{first},{second}", f"{third},{fourth}"))
        start, end = (Interval(*sympy.sympify(astuple(one))) for one in ranges)
        return cls(start, end, *sympy.sympify((text[0] == "[", text[-1] == "]")))

    def holds(self, interval: Interval) -> Formula:
        return every(
            [
                sympy.Equivalent(interval.low_closed, self.low_closed),
                sympy.Equivalent(interval.high_closed, self.high_closed),
                holds_moment(self.start, interval.low),
                holds_moment(self.end, interval.high),
            ]
        )


def normalisation(spanning: Spanning) -> tuple[Formula, Spanning]:
    """Section 4.2: when the result is not empty, and what it is then."""
    start, end, low_closed, high_closed = spanning
    closed = every([low_closed, high_closed])
    last_start, first_end = Min(start.high, end.high), Max(end.low, start.low)
    start_room = some([below(start.high, end.high), every([end.high_closed, closed])])
    end_room = some([below(start.low, end.low), every([start.low_closed, closed])])
    start = Interval(
        start.low,
        last_start,
        every([start.low_closed, below(-oo, start.low)]),
        every([start.high_closed, below(last_start, oo), start_room]),
    )
    end = Interval(
        first_end,
        end.high,
        every([end.low_closed, below(-oo, first_end), end_room]),
        every([end.high_closed, below(end.high, oo)]),
    )
    when = [is_proper(start), is_proper(end), implies(equal(start.low, end.high), closed)]
    return every(when), Spanning(start, end, low_closed, high_closed)


def is_normalised(spanning: Spanning) -> Formula:
    """Criteria (3) to (8) of Section 4.2. The first two are about infinite bounds."""
    start, end, low_closed, high_closed = spanning
    closed = every([low_closed, high_closed])
    return every(
        [
            is_proper(start),
            is_proper(end),
            below(start.low, end.high, closed),
            below(start.high, end.high, implies(start.high_closed, end.high_closed & closed)),
            below(start.low, end.low, implies(end.low_closed, start.low_closed & closed)),
        ]
    )


def intersection(first: Spanning, second: Spanning) -> Iterator[Spanning]:
    """Section 4.3, before normalisation, for operands whose two flags are known."""
    if first[2:] == second[2:]:
        yield Spanning(
            _common(first.start, second.start), _common(first.end, second.end), *first[2:]
        )


def span(first: Spanning, second: Spanning) -> Iterator[Spanning]:
    """Section 4.5, before normalisation."""
    a, b = first.start, second.start
    last_start = Min(a.high, b.high)
    last_start_closed = some(
        every([one.high_closed, below(one.high, other.high, true)])
        for one, other in ((a, b), (b, a))
    )
    a, b = first.end, second.end
    first_end = Max(a.low, b.low)
    first_end_closed = some(
        every([one.low_closed, below(other.low, one.low, true)]) for one, other in ((a, b), (b, a))
    )
    for starter, finisher in product((first, second), repeat=2):
        yield Spanning(
            starter.start._replace(high=last_start, high_closed=last_start_closed),
            finisher.end._replace(low=first_end, low_closed=first_end_closed),
            starter.low_closed,
            finisher.high_closed,
        )


def related(relation: str, source: Spanning) -> Iterator[Spanning]:
    """Section 4.6, before normalisation: D."""
    start, end, alpha, beta = source
    for low_closed, high_closed in product((true, false), repeat=2):
        after_start = _from(start, alpha & ~low_closed)
        before_start = _until(start, ~alpha & low_closed)
        after_end = _from(end, ~beta & high_closed)
        before_end = _until(end, beta & ~high_closed)
        straddles_end = _until(end, beta & low_closed)
        straddles_start = _from(start, alpha & high_closed)
        free = low_closed, high_closed
        yield {
            "=": source,
            "<": Spanning(_from(end, ~beta & ~low_closed), _ANY_MOMENT, *free),
            ">": Spanning(_ANY_MOMENT, _until(start, ~alpha & ~high_closed), *free),
            "m": Spanning(end, _ANY_MOMENT, ~beta, high_closed),
            "mi": Spanning(_ANY_MOMENT, start, low_closed, ~alpha),
            "o": Spanning(_between(after_start, straddles_end), after_end, *free),
            "oi": Spanning(before_start, _between(straddles_start, before_end), *free),
            "s": Spanning(start, after_end, alpha, high_closed),
            "si": Spanning(start, before_end, alpha, high_closed),
            "f": Spanning(before_start, end, low_closed, beta),
            "fi": Spanning(after_start, end, low_closed, beta),
            "d": Spanning(before_start, after_end, *free),
            "di": Spanning(after_start, before_end, *free),
        }[relation]


def joined(first: Spanning, relation: str, second: Spanning) -> list[Spanning]:
    """Section 4.7: I, for numbers only."""
    firsts, seconds = (
        _normalised(
            common for near in _normalised(related(r, other)) for common in intersection(near, own)
        )
        for own, r, other in ((first, converse(relation), second), (second, relation, first))
    )
    return _normalised(whole for i, j in product(firsts, seconds) for whole in span(i, j))


def _normalised(spannings: Iterator[Spanning]) -> list[Spanning]:
    return [tight for when, tight in map(normalisation, dict.fromkeys(spannings)) if when]


def _common(first: Interval, second: Interval) -> Interval:
    pairs = ((first, second), (second, first))
    return Interval(
        Max(first.low, second.low),
        Min(first.high, second.high),
        every(some([one.low_closed, below(one.low, other.low)]) for one, other in pairs),
        every(some([one.high_closed, below(other.high, one.high)]) for one, other in pairs),
    )


def _from(bounds: Interval, tie: Formula) -> Interval:
    return Interval(bounds.low, oo, tie & bounds.low_closed, true)


def _until(bounds: Interval, tie: Formula) -> Interval:
    return Interval(-oo, bounds.high, true, tie & bounds.high_closed)


def _between(lower: Interval, upper: Interval) -> Interval:
    return lower._replace(high=upper.high, high_closed=upper.high_closed)
