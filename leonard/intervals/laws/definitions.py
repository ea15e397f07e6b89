"""The specification: intervals, relations (1) to (13) and SPAN, as the paper defines them.

Nothing here comes from the engine.
"""

from collections.abc import Callable
from functools import cache
from itertools import product
from typing import NamedTuple

import sympy
from sympy import Equivalent, Xor

from leonard.intervals.laws.elimination import exists
from leonard.intervals.laws.syntax import Formula, Moment, below, equal, every, some


class Interval(NamedTuple):
    """Any interval: its moments are sympy's real symbols, and its brackets Boolean ones."""

    low: Moment
    high: Moment
    low_closed: Formula
    high_closed: Formula

    @classmethod
    @cache
    def named(cls, name: str) -> "Interval":
        return cls(
            *sympy.symbols([f"{name}.low", f"{name}.high"], real=True),
            *sympy.symbols([f"{name}.low_closed", f"{name}.high_closed"]),
        )

    def has(self, relations: str, other: "Interval") -> Formula:
        """That it is in one of these relations, such as `"< m"`, to the other."""
        return some(in_relation(self, relation, other) for relation in relations.split())


Property = Callable[[Interval], Formula]
"""A set of intervals, as the condition for being in it."""


@cache
def is_proper(i: Interval) -> Formula:
    """It is not empty."""
    return below(i.low, i.high, i.low_closed & i.high_closed)


@cache
def holds_moment(i: Interval, moment: Moment) -> Formula:
    return every([below(i.low, moment, i.low_closed), below(moment, i.high, i.high_closed)])


@cache
def is_within(inner: Interval, outer: Interval) -> Formula:
    return every(
        [
            below(outer.low, inner.low, outer.low_closed | ~inner.low_closed),
            below(inner.high, outer.high, outer.high_closed | ~inner.high_closed),
        ]
    )


@cache
def in_relation(i: Interval, relation: str, j: Interval) -> Formula:
    def same_start() -> Formula:
        return every([equal(i.low, j.low), Equivalent(i.low_closed, j.low_closed)])

    def same_end() -> Formula:
        return every([equal(i.high, j.high), Equivalent(i.high_closed, j.high_closed)])

    def starts_first(a: Interval, b: Interval) -> Formula:
        return below(a.low, b.low, a.low_closed & ~b.low_closed)

    def ends_first(a: Interval, b: Interval) -> Formula:
        return below(a.high, b.high, ~a.high_closed & b.high_closed)

    match relation:
        case "=":
            return every([same_start(), same_end()])
        case "<":
            return below(i.high, j.low, ~i.high_closed & ~j.low_closed)
        case "m":
            return every([equal(i.high, j.low), Xor(i.high_closed, j.low_closed)])
        case "o":
            share = below(j.low, i.high, i.high_closed & j.low_closed)
            return every([starts_first(i, j), share, ends_first(i, j)])
        case "s":
            return every([same_start(), ends_first(i, j)])
        case "f":
            return every([starts_first(j, i), same_end()])
        case "d":
            return every([starts_first(j, i), ends_first(i, j)])
        case ">":
            return in_relation(j, "<", i)
        case "mi" | "oi" | "si" | "fi" | "di":
            return in_relation(j, relation[0], i)
    raise ValueError(f"{relation!r} is not one of Allen's relations")


def is_span(i: Interval, j: Interval, span: Interval) -> Formula:
    """It is the smallest interval that holds both."""
    starts, ends = (some(one.has(sharing, span) for one in (i, j)) for sharing in ("= s", "= f"))
    return every([is_within(i, span), is_within(j, span), starts, ends])


def for_some(
    intervals: list[Interval], condition: Formula, given: tuple[Formula, ...] = ()
) -> Formula:
    """That some such intervals satisfy a condition. They may share ends with a given one."""
    ends = [end for one in intervals for end in (one.low, one.high) if end not in given]
    flags = [f for one in intervals for f in (one.low_closed, one.high_closed) if f not in given]
    return exists(tuple(ends), tuple(flags), every([*map(is_proper, intervals), condition]))


def related(source: Property, relation: str, j: Interval) -> Formula:
    """The paper's D: some i of the source has `i relation j`."""
    i = Interval.named("i'")
    return for_some([i], every([in_relation(i, relation, j), source(i)]), j)


def joined(first: Property, relation: str | None, second: Property, span: Interval) -> Formula:
    """The paper's I: it is the span of an i and a j with `i relation j`, or with any relation.

    The span holds both, and each of its ends is an end of one of them.
    """
    ways = []
    for starter, finisher in product(range(2), repeat=2):
        pair = [Interval.named("i'"), Interval.named("j'")]
        pair[starter] = pair[starter]._replace(low=span.low, low_closed=span.low_closed)
        pair[finisher] = pair[finisher]._replace(high=span.high, high_closed=span.high_closed)
        i, j = pair
        conditions = [in_relation(i, relation, j)] if relation else []
        conditions += [is_within(i, span), is_within(j, span), first(i), second(j)]
        ways.append(for_some(pair, every(conditions), span))
    return some(ways)
