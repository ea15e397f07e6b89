"""Sets of intervals on symbols, with the operators of `IntervalSet`, computed by its rules."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial, reduce
from inspect import signature
from itertools import product
from typing import NamedTuple

from sympy import true

from leonard.intervals import rules
from leonard.intervals.allen import OVERLAPPING, RELATIONS, checked
from leonard.intervals.kinds import FAMILIES
from leonard.intervals.laws.bounds import EVERYTHING, SYMBOLS, Bound, any_box, in_box, is_kept
from leonard.intervals.laws.claims import Claim, Subject
from leonard.intervals.laws.definitions import Interval
from leonard.intervals.laws.syntax import Formula, every, implies, negation, some
from leonard.intervals.rules import Box

Rule = Callable[..., list[Box[Bound]]]


class Piece(NamedTuple):
    """A box, and the condition on which the engine has it."""

    box: Box[Bound]
    condition: Formula


Pieces = list[Piece]
_EVERYTHING = [Piece(EVERYTHING, true)]


@dataclass(frozen=True, eq=False)
class SymbolicSet:
    """An intersection of unions of boxes. Multiplying a complement out would make thousands."""

    unions: tuple[Pieces, ...]

    @cached_property
    def pieces(self) -> Pieces:
        return reduce(partial(_on_pairs, rules.intersection), self.unions or (_EVERYTHING,))

    def holds(self, interval: Interval) -> Formula:
        return every(
            some(every([in_box(box, interval), condition]) for box, condition in union)
            for union in self.unions
        )

    def __and__(self, other: "SymbolicSet") -> "SymbolicSet":
        unions = self.unions + other.unions
        single = SymbolicSet(tuple(union for union in unions if len(union) < 2))
        return SymbolicSet((single.pieces, *(union for union in unions if len(union) > 1)))

    def __or__(self, other: "SymbolicSet") -> "SymbolicSet":
        return SymbolicSet(tuple(a + b for a, b in product(self.unions, other.unions)))

    def __invert__(self) -> "SymbolicSet":
        return SymbolicSet(tuple(map(_outside, self.pieces)))

    def __sub__(self, other: "SymbolicSet") -> "SymbolicSet":
        return self & ~other

    def join(self, other: "SymbolicSet", *relations: str) -> "SymbolicSet":
        return _by_relation(rules.joined, self.pieces, other.pieces, relations or RELATIONS)

    def then(self, other: "SymbolicSet") -> "SymbolicSet":
        return self.join(other, "m")

    def sometime(self, *relations: str) -> "SymbolicSet":
        return _by_relation(rules.related, self.pieces, _EVERYTHING, relations or OVERLAPPING)

    def __le__(self, other: "SymbolicSet") -> "Inclusion":
        return Inclusion(self, other, both_ways=False)

    def __eq__(self, other: "SymbolicSet") -> "Inclusion":  # type: ignore[override]
        return Inclusion(self, other, both_ways=True)


@dataclass(frozen=True, eq=False)
class Inclusion:
    inner: SymbolicSet
    outer: SymbolicSet
    both_ways: bool

    def __bool__(self) -> bool:
        raise TypeError("a law about sets is a single comparison, with == or <=")


def about_sets(law: Callable[..., Inclusion]) -> Iterator[Claim]:
    """The claims of a law, when each of its parameters is any box of any family."""
    names = list(signature(law).parameters)
    interval = next(name for name in ("x", "interval", "_".join(names)) if name not in names)
    x = Interval.named(interval)
    for families in product(FAMILIES, repeat=len(names)):
        boxes = list(map(any_box, names, families))
        stated = law(*(SymbolicSet(([Piece(box, true)],)) for box in boxes))
        if not isinstance(stated, Inclusion):
            raise TypeError("a law about sets compares two of them, with == or <=")
        subjects: dict[str, Subject] = {**dict(zip(names, boxes, strict=True)), interval: x}
        left, right = stated.inner.holds(x), stated.outer.holds(x)
        yield Claim(implies(left, right), subjects, f"{interval} is in the left side only")
        if stated.both_ways:
            yield Claim(implies(right, left), subjects, f"{interval} is in the right side only")


def _outside(hole: Piece) -> Pieces:
    around = _on_pairs(rules.difference, _EVERYTHING, [hole._replace(condition=true)])
    return [*around, Piece(EVERYTHING, negation(hole.condition))]


def _on_pairs(rule: Rule, firsts: Pieces, seconds: Pieces) -> Pieces:
    return [
        Piece(box._replace(provided=()), every([first.condition, second.condition, is_kept(box)]))
        for first, second in product(firsts, seconds)
        for box in rule(SYMBOLS, first.box, second.box)
    ]


def _by_relation(
    rule: Rule, firsts: Pieces, seconds: Pieces, relations: Iterable[str]
) -> SymbolicSet:
    parts = (_on_pairs(partial(rule, relation=r), firsts, seconds) for r in checked(relations))
    return SymbolicSet(([piece for part in parts for piece in part],))
