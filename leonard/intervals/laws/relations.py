"""Laws of single intervals: Allen's relations as the engine lays them out, and the span."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, pairwise, product

from sympy import Integer, false, true

from leonard.intervals import rules
from leonard.intervals.allen import LAYOUTS, OVERLAPPING, RELATIONS, converse
from leonard.intervals.laws.bounds import SYMBOLS, alone, coincide, cuts, in_boxes, precedes
from leonard.intervals.laws.claims import Claim, Subject, decide
from leonard.intervals.laws.definitions import Interval, holds_moment, is_span
from leonard.intervals.laws.elimination import exists
from leonard.intervals.laws.syntax import Formula, every, exactly_if, implies, negation, some

Table = dict[tuple[str, str], tuple[str, ...]]

_A, _B, _C = map(Interval.named, "abc")
_PAIR: dict[str, Subject] = {"a": _A, "b": _B}
_TRIPLE: dict[str, Subject] = {**_PAIR, "c": _C}


def laid_out(first: Interval, relation: str, second: Interval) -> Formula:
    """The ends of the two come in the order that the engine has for this relation."""
    places = (*LAYOUTS[relation][0], *LAYOUTS[relation][1])
    ends = sorted(zip(places, (*cuts(first), *cuts(second)), strict=True), key=lambda end: end[0])
    return every(
        coincide(cut, later_cut) if place == later_place else precedes(cut, later_cut)
        for (place, cut), (later_place, later_cut) in pairwise(ends)
    )


def as_defined() -> Iterator[Claim]:
    for relation in RELATIONS:
        same = exactly_if(laid_out(_A, relation, _B), _A.has(relation, _B))
        yield Claim(same, _PAIR, f"the engine and the paper differ on a {relation} b")


def exactly_one() -> Iterator[Claim]:
    yield Claim(some(laid_out(_A, relation, _B) for relation in RELATIONS), _PAIR, "none holds")
    for both in combinations(RELATIONS, 2):
        together = every(laid_out(_A, relation, _B) for relation in both)
        yield Claim(negation(together), _PAIR, f"both {' and '.join(both)} hold")


def converses() -> Iterator[Claim]:
    for relation in RELATIONS:
        other = converse(relation)
        same = exactly_if(_A.has(relation, _B), _B.has(other, _A))
        yield Claim(same, _PAIR, f"a {relation} b differs from b {other} a")


def overlap() -> Iterator[Claim]:
    moment = _C.low
    share = exists((moment,), (), every([holds_moment(_A, moment), holds_moment(_B, moment)]))
    yield Claim(exactly_if(_A.has(" ".join(OVERLAPPING), _B), share), _PAIR)


def composition_table() -> Table:
    """For each r and s, the relations that a can have to c when `a r b` and `b s c`.

    Each entry has an example, and each omission a proof.
    """
    return {
        (first, second): tuple(
            third for third in RELATIONS if not decide([_excludes(first, second, third)])
        )
        for first, second in product(RELATIONS, repeat=2)
    }


def composition() -> Iterator[Claim]:
    """Open ends and instants might have changed Allen's table, which knows of neither."""
    allens = _table_of_whole_numbers()
    for (first, second), thirds in composition_table().items():
        for third in set(thirds) ^ allens[first, second]:
            if third in thirds:
                yield _excludes(first, second, third)
            else:
                yield Claim(some([]), {}, f"{first} then {second} never gives {third}")


def span_commutes() -> Iterator[Claim]:
    yield Claim(exactly_if(_spans(_A, _B, _C), _spans(_B, _A, _C)), _TRIPLE)


def span_associates() -> Iterator[Claim]:
    """Once the engine's span is shown to be the paper's, the shorter formula stands in for it."""
    yield Claim(exactly_if(_spans(_A, _B, _C), is_span(_A, _B, _C)), _TRIPLE)
    inner = {name: Interval.named(name) for name in ("ab", "bc", "whole")}
    ab, bc, whole = inner.values()
    given = every([is_span(_A, _B, ab), is_span(_B, _C, bc)])
    same = exactly_if(is_span(ab, _C, whole), is_span(_A, bc, whole))
    yield Claim(implies(given, same), {**_TRIPLE, **inner})


def span_is_idempotent() -> Iterator[Claim]:
    yield Claim(exactly_if(_spans(_A, _A, _B), _A.has("=", _B)), _PAIR)


def _spans(first: Interval, second: Interval, whole: Interval) -> Formula:
    """The engine finds `whole` to be their span."""
    results = (rules.joined(SYMBOLS, alone(first), alone(second), one) for one in RELATIONS)
    return some(in_boxes(boxes, whole) for boxes in results)


def _excludes(first: str, second: str, third: str) -> Claim:
    chain = every([laid_out(_A, first, _B), laid_out(_B, second, _C), laid_out(_A, third, _C)])
    return Claim(negation(chain), _TRIPLE, f"a {first} b, b {second} c and a {third} c")


def _table_of_whole_numbers() -> dict[tuple[str, str], set[str]]:
    """Allen's table, from every way to place the six ends of three intervals [q,r)."""
    whole = [Interval(q, r, true, false) for q, r in combinations(map(Integer, range(6)), 2)]
    relation = {
        (a, b): next(name for name in RELATIONS if a.has(name, b) is true)
        for a, b in product(whole, repeat=2)
    }
    table: dict[tuple[str, str], set[str]] = defaultdict(set)
    for a, b, c in product(whole, repeat=3):
        table[relation[a, b], relation[b, c]].add(relation[a, c])
    return table
