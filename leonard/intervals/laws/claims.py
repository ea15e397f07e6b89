"""Claims about any intervals and boxes, and the verdicts on them."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from leonard.intervals import values
from leonard.intervals.kinds import NAMES, SIDES
from leonard.intervals.laws.bounds import Bound, Place, is_bound
from leonard.intervals.laws.decision import example
from leonard.intervals.laws.definitions import Interval, is_proper
from leonard.intervals.laws.paper import Spanning
from leonard.intervals.laws.syntax import Formula, every, implies, negation, symbols_in
from leonard.intervals.rules import Box

Subject = Interval | Box[Bound] | Place | Spanning | str
Values = Mapping[Formula, Formula]


class Claim(NamedTuple):
    """A statement that is to hold for all values of its subjects."""

    statement: Formula
    subjects: Mapping[str, Subject]
    otherwise: str = ""
    """What a counterexample shows."""


@dataclass(frozen=True)
class Verdict:
    """True if the law is proved."""

    proved: bool
    counterexample: Mapping[str, str] = field(default_factory=dict)
    """The value of each variable, as `Interval.parse` and `IntervalSet.parse` read it."""
    remark: str = ""
    """What is wrong with those values."""

    def __bool__(self) -> bool:
        return self.proved

    def __str__(self) -> str:
        return "proved" if self.proved else f"refuted: {self.evidence}"

    @property
    def evidence(self) -> str:
        given = ", ".join(f"{name} = {value}" for name, value in self.counterexample.items())
        return ": ".join(filter(None, (given, self.remark)))


def decide(claims: Iterable[Claim]) -> Verdict:
    """Prove all the claims, or refute the first that is false."""
    for statement, subjects, otherwise in claims:
        possible = every(map(_is_well_formed, subjects.values()))
        if (found := example(every([possible, negation(statement)]))) is not None:
            shown = {name: _shown(subject, found) for name, subject in subjects.items()}
            return Verdict(False, shown, otherwise)
    return Verdict(True)


def agreement(
    computed: Formula, defined: Formula, subjects: Mapping[str, Subject], by: str = "the rule"
) -> Iterator[Claim]:
    """Soundness and completeness: the interval x is in a result just if it ought to be."""
    yield Claim(implies(computed, defined), subjects, f"{by} gives x, the definition does not")
    yield Claim(implies(defined, computed), subjects, f"the definition gives x, {by} does not")


def assuming(premise: Formula, claims: Iterable[Claim]) -> Iterator[Claim]:
    return (claim._replace(statement=implies(premise, claim.statement)) for claim in claims)


def _is_well_formed(subject: Subject) -> Formula:
    match subject:
        case Interval():
            return is_proper(subject)
        case Place():
            return is_bound(subject)
        case Box():
            return every(map(is_bound, subject[:4]))
    return every([])


def _shown(subject: Subject, found: Values) -> str:
    def value(term: Formula) -> Formula:
        # A symbol that the claim does not mention may have any value.
        return term.subs({symbol: found.get(symbol, False) for symbol in symbols_in(term)})

    def place(bound: Bound) -> tuple[float, int]:
        assert isinstance(bound, Place)
        moment, *passed = map(value, bound)
        return float(moment), sum(map(bool, passed))

    match subject:
        case Interval():
            low, high, low_closed, high_closed = map(value, subject)
            return str(
                values.Interval(float(low), float(high), bool(low_closed), bool(high_closed))
            )
        case Spanning(start, end, low_closed, high_closed):
            left, right = "(["[bool(value(low_closed))], ")]"[bool(value(high_closed))]
            return f"{left}{_shown(start, found)},{_shown(end, found)}{right}"
        case Place():
            moment, passed = place(subject)
            return f"{('before', 'at', 'after')[passed]} {moment:g}"
        case Box():
            spans = _spans([place(bound) for bound in subject[:4]], subject.kinds)
            return "{" + ", ".join(map(str, spans)) + "}"
    return subject


def _spans(bounds: list[tuple[float, int]], family: int) -> list[values.SpanningInterval]:
    """A box in the paper's notation. This must not use the rules, which may be what is wrong."""
    found: dict[tuple[values.Interval, values.Interval], list[str]] = {}
    for kind, sides in SIDES.items():
        start, end = (_range(bounds[2 * end], bounds[2 * end + 1], sides[end]) for end in (0, 1))
        if kind & family and start and end:
            found.setdefault((start, end), []).append(NAMES[kind])
    return [values.SpanningInterval(*ranges, tuple(kinds)) for ranges, kinds in found.items()]


def _range(low: tuple[float, int], high: tuple[float, int], side: int) -> values.Interval | None:
    """The moments whose cut on one side is between two bounds."""
    closed = low[1] <= side, side < high[1]
    if low[0] < high[0] or (low[0] == high[0] and all(closed)):
        return values.Interval(low[0], high[0], *closed)
    return None
