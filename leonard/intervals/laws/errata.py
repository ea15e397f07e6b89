"""What the paper claims of its formulas in Section 4, at the points where that is false."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from sympy import Integer, false, true

from leonard.intervals import rules
from leonard.intervals.laws import definitions, paper
from leonard.intervals.laws.bounds import SYMBOLS, Place, in_boxes
from leonard.intervals.laws.claims import Claim, Subject, agreement, assuming
from leonard.intervals.laws.definitions import Interval
from leonard.intervals.laws.paper import Spanning
from leonard.intervals.laws.syntax import Formula, below, every, implies, some

_X = Interval.named("x")
_P, _Q = Spanning.named("p"), Spanning.named("q")

_OPERANDS_OF_I = {
    "<": ("[[1,1],[2,4])", "[[0,3),(1,3])"),
    ">": ("[[0,2],(1,4])", "[[0,0],[1,3])"),
    "m": ("[[0,2),(0,2])", "[[2,3),[3,3])"),
    "mi": ("[[3,3],(3,4])", "[[2,2],(2,4])"),
    "o": ("[[1,2],[3,4])", "[[2,2],[3,4])"),
    "oi": ("[[1,1],[4,4])", "[[0,1),(3,4])"),
    "s": ("[[0,2],[1,4])", "[[0,1),(0,2])"),
    "si": ("[[1,2),(3,4])", "[[0,3),[3,3])"),
    "f": ("[[1,1],(2,4])", "[[0,3],(1,4])"),
    "fi": ("[[1,3),(2,4])", "[[1,2],(3,4])"),
    "d": ("[[0,1],(1,2])", "[[0,4),[1,4])"),
    "di": ("[[0,0],[2,4])", "[[2,2],[3,3])"),
}
"""On symbols the formula for I has hundreds of branches, so it gets numbers, and x is sought."""


def normalisation(p: Spanning = _P) -> Iterator[Claim]:
    when, tight = paper.normalisation(p)
    ranges = every(map(definitions.is_proper, p[:2]))
    return assuming(ranges, _agreement(every([when, tight.holds(_X)]), p.holds(_X), p=p))


def span(p: Spanning = _P, q: Spanning = _Q) -> Iterator[Claim]:
    defined = definitions.joined(p.holds, None, q.holds, _X)
    return _on_normalised(paper.span(p, q), defined, p=p, q=q)


def related(relation: str, p: Spanning = _P) -> Iterator[Claim]:
    defined = definitions.related(p.holds, relation, _X)
    return _on_normalised(paper.related(relation, p), defined, p=p)


def joined(relation: str, p: Spanning, q: Spanning) -> Iterator[Claim]:
    defined = definitions.joined(p.holds, relation, q.holds, _X)
    return _on_normalised(paper.joined(p, relation, q), defined, p=p, q=q)


def closure() -> Iterator[Claim]:
    """Where p and q hold throughout [0,2], `p ; q` holds of every closed interval inside it.

    Infinitely many of those are disjoint. If finitely many of the paper's spanning intervals made
    up `p ; q`, one would hold two disjoint ones, and by `instant_between` an instant too.
    """
    low, high = Place(Integer(0), false, false), Place(Integer(2), true, true)
    stretch = rules.throughout(SYMBOLS, low, high)
    both = rules.joined(SYMBOLS, stretch, stretch, "m")
    return _instant_between(
        partial(in_boxes, both), {}, "p ; q holds of a and b, but of no instant"
    )


def instant_between() -> Iterator[Claim]:
    return _instant_between(_P.holds, {"p": _P}, "")


def _instant_between(
    holds: definitions.Property, subjects: dict[str, Subject], otherwise: str
) -> Iterator[Claim]:
    a, b = (Interval.named(name)._replace(low_closed=true, high_closed=true) for name in "ab")
    apart = every([holds(a), holds(b), below(a.high, b.low)])
    instant = holds(a._replace(low=a.high))
    yield Claim(implies(apart, instant), {**subjects, "a": a, "b": b}, otherwise)


def _on_normalised(
    result: Iterable[Spanning], defined: Formula, **operands: Spanning
) -> Iterator[Claim]:
    given = every(map(paper.is_normalised, operands.values()))
    return assuming(given, _agreement(some(one.holds(_X) for one in result), defined, **operands))


def _agreement(computed: Formula, defined: Formula, **operands: Spanning) -> Iterator[Claim]:
    return agreement(computed, defined, {**operands, "x": _X}, by="the formula")


ERRATA: dict[str, Callable[[], Iterable[Claim]]] = {
    "4.1 the 64 kinds of spanning interval can represent p ; q": closure,
    "4.2 normalisation keeps the extension": normalisation,
    "4.5 span is sound and complete": span,
    **{
        f"4.6 D is sound and complete for {relation}": partial(related, relation)
        for relation in ("o", "oi", "s", "f", "d")
    },
    **{
        f"4.7 I is sound and complete for {relation}": partial(
            joined, relation, *map(Spanning.parse, operands)
        )
        for relation, operands in _OPERANDS_OF_I.items()
    },
}
