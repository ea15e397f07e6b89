"""The laws of the operators on sets."""

from collections.abc import Callable, Iterator
from functools import partial

from leonard.intervals.allen import RELATIONS
from leonard.intervals.laws import definitions
from leonard.intervals.laws.claims import Claim, Subject
from leonard.intervals.laws.definitions import Interval, Property
from leonard.intervals.laws.paper import Spanning
from leonard.intervals.laws.sets import about_sets
from leonard.intervals.laws.syntax import Formula, exactly_if, some

_X = Interval.named("x")
_P, _Q, _R = map(Spanning.named, "pqr")


def de_morgan() -> Iterator[Claim]:
    yield from about_sets(lambda p, q: ~(p | q) == ~p & ~q)
    yield from about_sets(lambda p, q: ~(p & q) == ~p | ~q)


def double_negation() -> Iterator[Claim]:
    return about_sets(lambda p: ~~p == p)


def then_associates() -> Iterator[Claim]:
    return about_sets(lambda p, q, r: p.then(q).then(r) == p.then(q.then(r)))


# The engine takes a union one box at a time, so on its rules both sides of the next two laws would
# be one computation. They are proved of the definitions, which is what allows it to do so.


def join_distributes() -> Iterator[Claim]:
    for relation in RELATIONS:
        yield _distributes(partial(definitions.joined, relation=relation, second=_R.holds, span=_X))
        yield _distributes(partial(definitions.joined, _R.holds, relation, span=_X))


def sometime_distributes() -> Iterator[Claim]:
    for relation in RELATIONS:
        yield _distributes(partial(definitions.related, relation=relation, j=_X))


def _distributes(result: Callable[[Property], Formula]) -> Claim:
    whole = result(lambda interval: some([_P.holds(interval), _Q.holds(interval)]))
    subjects: dict[str, Subject] = {"p": _P, "q": _Q, "r": _R, "x": _X}
    return Claim(exactly_if(whole, some([result(_P.holds), result(_Q.holds)])), subjects)
