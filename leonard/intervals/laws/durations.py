"""Why `lasting`, `;{3s}`, `repeated` and `_` may be decided a spanning interval at a time.

The checker cannot subtract moments. These laws show that the moments which the engine subtracts
are the right ones, whatever the bound.
"""

from collections.abc import Iterator

from sympy import false

from leonard.intervals import rules
from leonard.intervals.allen import OVERLAPPING
from leonard.intervals.kinds import FAMILIES, INSTANT
from leonard.intervals.laws import definitions
from leonard.intervals.laws.bounds import (
    SYMBOLS,
    Bound,
    Place,
    any_box,
    coincide,
    in_box,
    is_kept,
    precedes,
)
from leonard.intervals.laws.claims import Claim, Subject
from leonard.intervals.laws.definitions import Interval, Property, for_some
from leonard.intervals.laws.paper import Spanning
from leonard.intervals.laws.sets import about_sets
from leonard.intervals.laws.syntax import (
    Formula,
    Moment,
    below,
    equal,
    every,
    exactly_if,
    implies,
    negation,
    some,
)
from leonard.intervals.rules import Box

_X, _Y = Interval.named("x"), Interval.named("y")
_LASTING = [family for family in FAMILIES if not family & INSTANT]


def bounds_are_the_extent() -> Iterator[Claim]:
    """Some interval starts before a moment just if the lowest bound is at an earlier one."""
    moment = _X.low
    for p, tight in _normalised(list(FAMILIES)):
        for defined, computed in (
            (below(_Y.low, moment), precedes(_moment_of(tight.start_low), _before(moment))),
            (below(moment, _Y.high), precedes(_before(moment), _moment_of(tight.end_high))),
        ):
            agree = exactly_if(for_some([_Y], every([in_box(p, _Y), defined])), computed)
            yield Claim(implies(is_kept(tight), agree), {"p": p, "x": _X})


def parts_stretch_to_the_gap() -> Iterator[Claim]:
    """Any start of a box goes with its later ends, and any end with its earlier starts."""
    longer = _X._replace(high=_Y.high, high_closed=_Y.high_closed)
    for family in _LASTING:
        p = any_box("p", family)
        ordered = some([negation(below(_Y.high, _X.high)), negation(below(_Y.low, _X.low))])
        given = every([in_box(p, _X), in_box(p, _Y), ordered])
        yield Claim(implies(given, in_box(p, longer)), {"p": p, "x": _X, "y": _Y})


def bounds_are_attained() -> Iterator[Claim]:
    """Whether a gap can be exactly as short as the bounds suggest."""
    for p, tight in _normalised(_LASTING):
        first, last = _moment_of(tight.start_low), _moment_of(tight.end_high)
        starts = precedes(tight.start_low, SYMBOLS.moved(first, rules.NEXT_MOMENT))
        ends = precedes(*rules.last_ends(SYMBOLS, tight))
        for bound, end, computed in ((first, _Y.low, starts), (last, _Y.high, ends)):
            defined = for_some([_Y], every([in_box(p, _Y), equal(end, _X.low)]))
            given = every([is_kept(tight), coincide(bound, _before(_X.low))])
            yield Claim(implies(given, exactly_if(defined, computed)), {"p": p, "x": _X})


def repeating_one_adds_nothing() -> Iterator[Claim]:
    return about_sets(lambda p: p.then(p) <= p)


def runs_start_with_their_first() -> Iterator[Claim]:
    return about_sets(lambda p, q: p.then(q) <= p.sometime("s"))


def never_some_is_never_each() -> Iterator[Claim]:
    """Of two objects, and so of any number."""
    p, q = map(Spanning.named, "pq")

    def never(holds: Property, relation: str) -> Formula:
        return negation(definitions.related(holds, relation, _X))

    for relation in OVERLAPPING:
        of_some = never(lambda interval: some([p.holds(interval), q.holds(interval)]), relation)
        of_each = every([never(p.holds, relation), never(q.holds, relation)])
        subjects: dict[str, Subject] = {"p": p, "q": q, "x": _X}
        yield Claim(exactly_if(of_some, of_each), subjects)


def _normalised(families: list[int]) -> Iterator[tuple[Box[Bound], Box[Bound]]]:
    boxes = (any_box("p", family) for family in families)
    return ((p, tight) for p in boxes for tight in rules.normalised(SYMBOLS, p))


def _moment_of(bound: Bound) -> Bound:
    return SYMBOLS.moved(bound, rules.PREVIOUS_MOMENT)


def _before(moment: Moment) -> Place:
    return Place(moment, false, false)
