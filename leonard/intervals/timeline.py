"""Bounds as integers.

Moments are only ever compared, so each is replaced by its rank, and a bound is 4 * rank + place.
That keeps fractions exact, and makes comparing bounds comparing integers.
"""

import math
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from leonard.intervals.rules import Move

Column = NDArray[np.int64]

EARLIEST = 2
"""The bound just after minus infinity, whose rank is 0."""
LATEST = 1 << 31
"""The bound just before infinity."""

_EXACT_INTEGERS = 2**53


class Timeline:
    """The finite moments that bounds can refer to."""

    def __init__(self, moments: ArrayLike) -> None:
        ordered = np.sort(np.append(moments, (-math.inf, math.inf)))
        self._moments = ordered[np.append(True, ordered[1:] != ordered[:-1])]

    def bounds(self, moments: ArrayLike, places: ArrayLike = 0) -> Column:
        times = np.asarray(moments, dtype=np.float64)
        bounds: Column = 4 * self._moments.searchsorted(times) + np.asarray(places, dtype=np.int64)
        bounds[times == math.inf] = LATEST
        return np.maximum(bounds, EARLIEST)

    def moments(self, bounds: Column) -> NDArray[np.float64]:
        moments: NDArray[np.float64] = self._moments.take(bounds >> 2, mode="clip")
        return moments

    def all_moments(self) -> NDArray[np.float64]:
        """In order of rank, from minus infinity to infinity."""
        moments: NDArray[np.float64] = self._moments
        return moments

    def moment(self, bound: int) -> float:
        return plain(self._moments.item(min(bound >> 2, len(self._moments) - 1)))


def plain(number: float) -> float:
    """A whole number as an int, so that it prints without a point."""
    return int(number) if abs(number) < _EXACT_INTEGERS and number == int(number) else number


@cache
def _steps(move: Move) -> Column:
    return np.array([place - was for was, place in enumerate(move)])


class _Columns:
    def later(self, first: Column, second: Column) -> Column:
        return np.maximum(first, second)

    def earlier(self, first: Column, second: Column) -> Column:
        return np.minimum(first, second)

    def moved(self, bound: Column, move: Move) -> Column:
        return bound + _steps(move).take(bound & 3)


class _Integers:
    def later(self, first: int, second: int) -> int:
        return first if first > second else second

    def earlier(self, first: int, second: int) -> int:
        return first if first < second else second

    def moved(self, bound: int, move: Move) -> int:
        return (bound & ~3) + move[bound & 3]


COLUMNS = _Columns()
"""The order of many bounds at once."""
INTEGERS = _Integers()
"""The order of single bounds."""
