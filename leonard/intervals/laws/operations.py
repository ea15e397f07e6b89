"""That each of the engine's rules computes what the paper defines, for all boxes."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import product

from leonard.intervals import rules
from leonard.intervals.allen import RELATIONS
from leonard.intervals.kinds import ANY, FAMILIES
from leonard.intervals.laws import definitions
from leonard.intervals.laws.bounds import (
    EVERYTHING,
    SYMBOLS,
    Bound,
    any_bound,
    any_box,
    in_box,
    in_boxes,
    in_stretch,
    is_kept,
    precedes,
)
from leonard.intervals.laws.claims import Claim, Subject, agreement, assuming
from leonard.intervals.laws.definitions import Interval, for_some, holds_moment, is_within
from leonard.intervals.laws.elimination import exists
from leonard.intervals.laws.syntax import Formula, every, exactly_if, implies, negation, some
from leonard.intervals.pairing import MUST_OVERLAP
from leonard.intervals.rules import Box

_X, _Y = Interval.named("x"), Interval.named("y")
_MOMENT = Interval.named("moment").low
_LOW, _HIGH = any_bound("low"), any_bound("high")
_STRETCH: dict[str, Subject] = {"low": _LOW, "high": _HIGH}
# A stretch of moments begins and ends outside the two cuts of a moment, never between them.
_IS_STRETCH = every(exactly_if(end.past_first, end.past_second) for end in (_LOW, _HIGH))


def keeps_the_extension() -> Iterator[Claim]:
    for p in _boxes("p"):
        yield from _gives(rules.normalised(SYMBOLS, p), in_box(p, _X), p=p)


def drops_what_is_empty() -> Iterator[Claim]:
    for p in _boxes("p"):
        for tight in rules.normalised(SYMBOLS, p):
            inhabited = for_some([_X], in_box(tight, _X))
            yield Claim(implies(is_kept(tight), inhabited), {"p": p}, "it is empty, but is kept")


def normalising_is_idempotent() -> Iterator[Claim]:
    for p in _boxes("p"):
        for tight in rules.normalised(SYMBOLS, p):
            again = some(
                every([_encloses(tight, other), _encloses(other, tight)])
                for other in rules.normalised(SYMBOLS, tight)
            )
            yield Claim(implies(is_kept(tight), again), {"p": p}, "its bounds move a second time")


def normalising_is_canonical() -> Iterator[Claim]:
    """A subset gets bounds within those of the whole, so equal sets get equal bounds."""
    for p, q in zip(_boxes("p"), _boxes("q"), strict=True):
        subset = negation(for_some([_X], every([in_box(p, _X), negation(in_box(q, _X))])))
        for inner in rules.normalised(SYMBOLS, p):
            enclosed = some(_encloses(outer, inner) for outer in rules.normalised(SYMBOLS, q))
            claim = implies(every([is_kept(inner), subset]), enclosed)
            yield Claim(claim, {"p": p, "q": q}, "p is within q, but its bounds are not")


def intersection() -> Iterator[Claim]:
    for p, q in _pairs():
        both = every([in_box(p, _X), in_box(q, _X)])
        yield from _gives(rules.intersection(SYMBOLS, p, q), both, p=p, q=q)


def complement() -> Iterator[Claim]:
    for p in _boxes("p"):
        yield from _gives(rules.difference(SYMBOLS, EVERYTHING, p), negation(in_box(p, _X)), p=p)


def difference() -> Iterator[Claim]:
    for p, q in _pairs():
        first_only = every([in_box(p, _X), negation(in_box(q, _X))])
        yield from _gives(rules.difference(SYMBOLS, p, q), first_only, p=p, q=q)


def span() -> Iterator[Claim]:
    """The engine's span is I for each relation in turn, and one of those always holds."""
    yield Claim(_X.has(" ".join(RELATIONS), _Y), {"x": _X, "y": _Y}, "no relation holds")
    for relation in RELATIONS:
        yield from joined(relation)


def related(relation: str) -> Iterator[Claim]:
    """The engine finds D of p within any q. The paper's is the case that q is everything."""
    for p, q in _pairs():
        defined = every([definitions.related(partial(in_box, p), relation, _X), in_box(q, _X)])
        yield from _gives(rules.related(SYMBOLS, p, q, relation), defined, p=p, q=q)


def joined(relation: str) -> Iterator[Claim]:
    for p, q in _pairs():
        defined = definitions.joined(partial(in_box, p), relation, partial(in_box, q), _X)
        yield from _gives(rules.joined(SYMBOLS, p, q, relation), defined, p=p, q=q)


def throughout() -> Iterator[Claim]:
    outside = every([holds_moment(_X, _MOMENT), negation(in_stretch(_LOW, _HIGH, _MOMENT))])
    computed = in_box(rules.throughout(SYMBOLS, _LOW, _HIGH), _X)
    defined = negation(exists((_MOMENT,), (), outside))
    return assuming(_IS_STRETCH, agreement(computed, defined, {**_STRETCH, "x": _X}))


def covered() -> Iterator[Claim]:
    instant = _X._replace(high=_X.low)
    for p in _boxes("p"):
        defined = for_some([_Y], every([in_box(p, _Y), holds_moment(_Y, instant.low)]))
        for tight in rules.normalised(SYMBOLS, p):
            low, high = rules.covered(SYMBOLS, tight)
            computed = every([is_kept(tight), in_stretch(low, high, instant.low)])
            yield from agreement(computed, defined, {"p": p, "x": instant})


def overlapping() -> Iterator[Claim]:
    shared = every([holds_moment(_X, _MOMENT), in_stretch(_LOW, _HIGH, _MOMENT)])
    for p in _boxes("p"):
        defined = every([in_box(p, _X), exists((_MOMENT,), (), shared)])
        claims = _gives(rules.overlapping(SYMBOLS, p, _LOW, _HIGH), defined, p=p, **_STRETCH)
        yield from assuming(every([_IS_STRETCH, precedes(_LOW, _HIGH)]), claims)


def sweep_misses_nothing() -> Iterator[Claim]:
    """Other families hold fewer intervals within the same bounds."""
    p, q = any_box("p", ANY), any_box("q", ANY)
    for relation, ranges in MUST_OVERLAP.items():
        (p_low, p_high), (q_low, q_high) = (
            (box[:4][low], EVERYTHING.end_high if high is None else box[:4][high])
            for box, (low, high) in zip((p, q), ranges, strict=True)
        )
        pair = every([in_box(p, _X), in_box(q, _Y), _X.has(relation, _Y)])
        paired = every([precedes(p_low, q_high), precedes(q_low, p_high)])
        subjects: dict[str, Subject] = {"p": p, "q": q, "x": _X, "y": _Y}
        yield Claim(implies(pair, paired), subjects, f"x {relation} y, but p and q are not paired")


def intersection_keeps_liquidity() -> Iterator[Claim]:
    """If p and q each hold of the part y of x where they hold of x, so does their intersection."""
    for p, q in _pairs():
        liquid = every(implies(in_box(one, _X), in_box(one, _Y)) for one in (p, q))
        both = rules.intersection(SYMBOLS, p, q)
        given = every([is_within(_Y, _X), liquid, in_boxes(both, _X)])
        yield Claim(implies(given, in_boxes(both, _Y)), {"p": p, "q": q, "x": _X, "y": _Y})


def _boxes(name: str) -> list[Box[Bound]]:
    return [any_box(name, family) for family in FAMILIES]


def _pairs() -> Iterator[tuple[Box[Bound], Box[Bound]]]:
    return product(_boxes("p"), _boxes("q"))


def _gives(boxes: Iterable[Box[Bound]], defined: Formula, **operands: Subject) -> Iterator[Claim]:
    return agreement(in_boxes(boxes, _X), defined, {**operands, "x": _X})


def _encloses(outer: Box[Bound], inner: Box[Bound]) -> Formula:
    lows = (precedes(inner[:4][at], outer[:4][at]) for at in (0, 2))
    highs = (precedes(outer[:4][at], inner[:4][at]) for at in (1, 3))
    return every([is_kept(outer), negation(some([*lows, *highs]))])
