"""The engine's bounds and boxes on symbols, so that `rules` can run on them."""

from bisect import bisect_left
from collections.abc import Iterable
from functools import cache
from itertools import chain
from typing import NamedTuple

import sympy
from sympy import false, oo, true

from leonard.intervals import kinds
from leonard.intervals.laws.definitions import Interval
from leonard.intervals.laws.syntax import (
    Formula,
    Moment,
    below,
    equal,
    every,
    negation,
    some,
)
from leonard.intervals.rules import Box, Move


class Place(NamedTuple):
    """A bound at a moment: before both of its cuts, between them, or past both."""

    moment: Moment
    past_first: Formula
    past_second: Formula


class Extreme(NamedTuple):
    """The latest or the earliest of some bounds."""

    latest: bool
    of: tuple["Bound", ...]


Bound = Place | Extreme


class _Symbols:
    def later(self, first: Bound, second: Bound) -> Bound:
        return _extreme(True, (first, second))

    def earlier(self, first: Bound, second: Bound) -> Bound:
        return _extreme(False, (first, second))

    def moved(self, bound: Bound, move: Move) -> Bound:
        return _moved(bound, move)


SYMBOLS = _Symbols()
"""The order of symbolic bounds."""

_EARLIEST, _LATEST = Place(-oo, true, true), Place(oo, false, false)
EVERYTHING: Box[Bound] = Box(_EARLIEST, _LATEST, _EARLIEST, _LATEST, kinds.ANY)


@cache
def any_bound(name: str) -> Place:
    moment = sympy.Symbol(name, extended_real=True)
    return Place(moment, *sympy.symbols([f"{name}.past_first", f"{name}.past_second"]))


@cache
def any_box(name: str, family: int) -> Box[Bound]:
    """It need not be normalised, and its bounds may be infinite."""
    start_low, start_high, end_low, end_high = (any_bound(f"{name}.{f}") for f in Box._fields[:4])
    return Box(start_low, start_high, end_low, end_high, family)


@cache
def is_bound(place: Place) -> Formula:
    """It is in one of the three places, and not outside the timeline."""
    inside = [negation(precedes(place, _EARLIEST)), negation(precedes(_LATEST, place))]
    return every([place.past_first | ~place.past_second, *inside])


@cache
def cuts(interval: Interval) -> tuple[Place, Place]:
    """The bounds just before its first cut and its last."""
    return (
        Place(interval.low, ~interval.low_closed, false),
        Place(interval.high, interval.high_closed, false),
    )


def alone(interval: Interval) -> Box[Bound]:
    """The box that holds just this interval."""
    start, end = cuts(interval)
    after_start, after_end = (Place(cut.moment, true, cut.past_first) for cut in (start, end))
    return Box(start, after_start, end, after_end, kinds.ANY)


@cache
def precedes(first: Bound, second: Bound) -> Formula:
    if isinstance(first, Extreme):
        return (every if first.latest else some)(precedes(one, second) for one in first.of)
    if isinstance(second, Extreme):
        return (some if second.latest else every)(precedes(first, one) for one in second.of)
    tie = (~first.past_first & second.past_first) | (~first.past_second & second.past_second)
    return below(first.moment, second.moment, tie)


def coincide(first: Bound, second: Bound) -> Formula:
    return negation(some([precedes(first, second), precedes(second, first)]))


def is_kept(box: Box[Bound]) -> Formula:
    """The engine does not drop it."""
    return every(precedes(low, high) for low, high in box.provided)


@cache
def in_box(box: Box[Bound], interval: Interval) -> Formula:
    start, end = cuts(interval)
    return every(
        [
            _is_of_family(interval, box.kinds),
            negation(precedes(start, box.start_low)),
            precedes(start, box.start_high),
            negation(precedes(end, box.end_low)),
            precedes(end, box.end_high),
            is_kept(box),
        ]
    )


def in_boxes(boxes: Iterable[Box[Bound]], interval: Interval) -> Formula:
    return some(in_box(box, interval) for box in boxes)


def in_stretch(low: Bound, high: Bound, moment: Moment) -> Formula:
    """Both cuts of the moment are between the bounds."""
    first, second = Place(moment, false, false), Place(moment, true, false)
    return every([negation(precedes(first, low)), precedes(second, high)])


@cache
def _is_of_family(interval: Interval, family: int) -> Formula:
    """Given that the interval is not empty."""
    if family == kinds.ANY:
        return true
    if family == kinds.INSTANT:
        return equal(interval.low, interval.high)
    lasts = below(interval.low, interval.high)
    if family == kinds.LASTING:
        return lasts
    left, right = tuple(kinds.NAMES[family])
    low, high = interval.low_closed, interval.high_closed
    return every([lasts, low if left == "[" else ~low, high if right == "]" else ~high])


def _extreme(latest: bool, bounds: Iterable[Bound]) -> Bound:
    alike = (b.of if isinstance(b, Extreme) and b.latest == latest else [b] for b in bounds)
    flat = dict.fromkeys(chain.from_iterable(alike))
    return Extreme(latest, tuple(flat)) if len(flat) > 1 else next(iter(flat))


@cache
def _moved(bound: Bound, move: Move) -> Bound:
    if list(move) != sorted(move):
        raise ValueError(f"the move {move} must keep bounds in their order")
    if isinstance(bound, Extreme):
        return _extreme(bound.latest, [_moved(one, move) for one in bound.of])
    # It gets to a place if it was in or past the first place that is sent there.
    had_reached = (true, bound.past_first, bound.past_second, false)
    first, second = (had_reached[bisect_left(move, place)] for place in (1, 2))
    return Place(bound.moment, first, second)
