"""Immutable sets of intervals."""

import math
import re
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from leonard.intervals import operations, rules
from leonard.intervals.allen import OVERLAPPING, RELATIONS, checked
from leonard.intervals.kinds import NAMES, families
from leonard.intervals.table import EVERYTHING, Table, applied
from leonard.intervals.tidy import tidied
from leonard.intervals.timeline import COLUMNS, Timeline
from leonard.intervals.values import Interval, SpanningInterval, spanning_intervals

_RANGE = r"[\[(][^][(),]+,[^][(),]+[\])]"
_SPANNING = re.compile(rf"([\[(])({_RANGE}),({_RANGE})(\)|\](?:[=>]0)?)(?:,|$)")
_ALL_MOMENTS = Interval(-math.inf, math.inf, False, False)


class IntervalSet:
    """A set of intervals, usually infinite, held as finitely many spanning intervals.

    >>> rests, held = IntervalSet.throughout("[0,5)"), IntervalSet.throughout("[5,9)")
    >>> "[2,7]" in rests.then(held), "[6,7]" in rests.then(held)
    (True, False)
    >>> ~(rests | held) == ~rests & ~held
    True
    """

    __slots__ = ("_table", "_timeline")

    def __init__(self, spans: Iterable[SpanningInterval] = ()) -> None:
        spans = tuple(spans)
        self._timeline = Timeline(
            [(one.start.low, one.start.high, one.end.low, one.end.high) for one in spans]
        )
        self._table = table_of(spans, self._timeline)

    @classmethod
    def everything(cls) -> "IntervalSet":
        return cls([SpanningInterval(_ALL_MOMENTS, _ALL_MOMENTS)])

    @classmethod
    def of(cls, *intervals: Interval | str) -> "IntervalSet":
        """Just these intervals."""
        return cls(
            SpanningInterval(
                Interval(one.low, one.low, True, True),
                Interval(one.high, one.high, True, True),
                (one.kind,),
            )
            for one in map(_interval, intervals)
        )

    @classmethod
    def throughout(cls, *stretches: Interval | str) -> "IntervalSet":
        """Every interval inside the union of these: where a liquid event holds."""
        instants = cls(
            SpanningInterval(one, one, ("instant",)) for one in map(_interval, stretches)
        )
        return instants._combined(operations.coverage)

    @classmethod
    def parse(cls, text: str) -> "IntervalSet":
        """Read the paper's notation, as `str` writes it: `{[[0,2),[3,4]), ([0,1],[3,4]]}`."""
        bare = "".join(text.split()).removeprefix("{").removesuffix("}")
        if _SPANNING.sub("", bare):
            raise ValueError(f"{text!r} is not a set of spanning intervals such as [[0,2),[3,4])")
        # In the paper's notation the closed intervals include the instants.
        kinds = {"[]": ("[]", "instant"), "[]=0": ("instant",), "[]>0": ("[]",)}
        return cls(
            SpanningInterval(
                Interval.parse(start), Interval.parse(end), kinds.get(left + right, (left + right,))
            )
            for left, start, end, right in _SPANNING.findall(bare)
        )

    def __and__(self, other: "IntervalSet") -> "IntervalSet":
        return self._combined(operations.intersection, other)

    def __or__(self, other: "IntervalSet") -> "IntervalSet":
        return self._combined(lambda *both: operations.union((), both), other)

    def __sub__(self, other: "IntervalSet") -> "IntervalSet":
        return self._combined(operations.difference, other)

    def __invert__(self) -> "IntervalSet":
        return self._combined(lambda table: operations.difference(EVERYTHING, table))

    def join(self, other: "IntervalSet", *relations: str) -> "IntervalSet":
        """The paper's I: the spans of an i here and a j in `other` with `i relation j`.

        With no relation given, any will do: the paper's SPAN.
        """
        chosen = checked(relations) or RELATIONS
        return self._combined(lambda left, right: operations.joined(left, chosen, right), other)

    def then(self, other: "IntervalSet") -> "IntervalSet":
        """The paper's `;`."""
        return self.join(other, "m")

    def sometime(self, *relations: str) -> "IntervalSet":
        """The paper's D: the j for which some i here has `i relation j`; by default, overlaps j."""
        chosen = checked(relations) or OVERLAPPING
        return self._combined(lambda table: operations.related(table, chosen))

    def __contains__(self, interval: Interval | str) -> bool:
        one = _interval(interval)
        return math.isfinite(one.high - one.low) and bool(self & IntervalSet.of(one))

    def __bool__(self) -> bool:
        return bool(self._table)

    def __le__(self, other: "IntervalSet") -> bool:
        return not self - other

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, IntervalSet):
            return NotImplemented
        return self <= other <= self

    def __hash__(self) -> int:
        # Equal sets may be cut up differently, but they reach equally far.
        moments = self._timeline.moments(self._table.columns[:4])
        return hash((moments.min(initial=math.inf), moments.max(initial=-math.inf)))

    def __iter__(self) -> Iterator[SpanningInterval]:
        return iter(spanning_intervals(self._table.boxes(), self._timeline))

    def __str__(self) -> str:
        return "{" + ", ".join(map(str, self)) + "}"

    def __repr__(self) -> str:
        return f"IntervalSet.parse({str(self)!r})"

    def _combined(self, operation: Callable[..., Table], *others: "IntervalSet") -> "IntervalSet":
        """Apply an operation, once the operands' bounds are ranked on one timeline."""
        if not all(isinstance(other, IntervalSet) for other in others):
            raise TypeError("an IntervalSet combines only with another")
        tables = [operand._table for operand in (self, *others)]
        moments = [one._timeline.moments(one._table.columns[:4]) for one in (self, *others)]
        result = object.__new__(IntervalSet)
        result._timeline = timeline = Timeline(np.hstack(moments))
        result._table = operation(
            *(
                Table((), np.vstack((timeline.bounds(at, old.columns[:4] & 3), old.columns[4:])))
                for at, old in zip(moments, tables, strict=True)
            )
        )
        return result


def table_of(spans: Iterable[SpanningInterval], timeline: Timeline) -> Table:
    """Spanning intervals as boxes of cuts, on a timeline that has their moments."""
    moments, places, kinds = [], [], []
    for span in spans:
        start, end = span.start, span.end
        for family in families(sum(kind for kind in NAMES if NAMES[kind] in span.kinds)):
            moments += [start.low, start.high, end.low, end.high]
            places += [not start.low_closed, start.high_closed, not end.low_closed, end.high_closed]
            kinds.append(family)
    bounds = timeline.bounds(moments, 2 * np.array(places)).reshape(-1, 4)
    loose = Table((), np.vstack((bounds.T, np.array(kinds, dtype=np.int64))))
    return tidied(applied(lambda box, _: rules.normalised(COLUMNS, box), loose, loose))


def _interval(interval: Interval | str) -> Interval:
    return Interval.parse(interval) if isinstance(interval, str) else interval
