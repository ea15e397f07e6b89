"""Sorting and searching on columns of ranges, for many groups of them at once.

A group's number is put in the high bits of its bounds, so that one sweep serves all groups.
"""

import numpy as np
from numpy.typing import NDArray

from leonard.common.limits import MAX_ROWS, check_limit
from leonard.intervals.timeline import Column

BOUND_BITS = 32
_MAX_GROUPS = 1 << 30


def check_rows(count: int) -> None:
    check_limit(count, MAX_ROWS, "spanning intervals in one step")


def groups(columns: Column) -> Column:
    """A number for each row, equal just where all the columns are, ready to add bounds to."""
    code = np.zeros(columns.shape[1], dtype=np.int64)
    size = 1
    for column in columns:
        radix = int(column.max(initial=0)) + 1
        code = code * radix + column
        size *= radix
        if size > _MAX_GROUPS:
            distinct, code = np.unique(code, return_inverse=True)
            size = len(distinct)
    return code << BOUND_BITS


def runs(first: Column, counts: Column) -> tuple[Column, Column]:
    """For each i, the numbers first[i], first[i] + 1, ..., counts[i] of them, each beside its i."""
    ends = counts.cumsum()
    total = int(ends[-1]) if len(ends) else 0
    check_rows(total)
    owner = np.arange(len(counts)).repeat(counts)
    return owner, np.arange(total) + (first - ends + counts).take(owner)


class Overlaps:
    """The pairs of a left and a right range that overlap. Counting them costs no memory."""

    def __init__(self, left: tuple[Column, Column], right: tuple[Column, Column]) -> None:
        # In each pair, one range begins inside the other.
        self._left_order = left[0].argsort(kind="stable")
        self._right_order = right[0].argsort(kind="stable")
        left_low, right_low = left[0].take(self._left_order), right[0].take(self._right_order)
        self._first_right = right_low.searchsorted(left[0])
        self._rights = right_low.searchsorted(left[1]) - self._first_right
        self._first_left = left_low.searchsorted(right[0], side="right")
        self._lefts = left_low.searchsorted(right[1]) - self._first_left
        self.count = int(self._rights.sum() + self._lefts.sum())

    def pairs(self) -> tuple[Column, Column]:
        check_rows(self.count)
        outer_left, inner_right = runs(self._first_right, self._rights)
        outer_right, inner_left = runs(self._first_left, self._lefts)
        return (
            np.concatenate((outer_left, self._left_order.take(inner_left))),
            np.concatenate((self._right_order.take(inner_right), outer_right)),
        )


class Clusters:
    """Ranges gathered into the runs that overlap or touch."""

    def __init__(self, low: Column, high: Column) -> None:
        self._order = low.argsort(kind="stable")
        reach = np.maximum.accumulate(high.take(self._order))
        self._opens: NDArray[np.bool_] = np.ones(len(low), dtype=bool)
        self._opens[1:] = low.take(self._order[1:]) > reach[:-1]
        self._reach = reach
        self.first: Column = self._order[self._opens]
        """The row that begins each cluster, in order of group and time."""

    @property
    def high(self) -> Column:
        """Where each cluster ends, without its group."""
        closes = np.append(self._opens[1:], True)[: len(self._opens)]
        high: Column = self._reach[closes] & ((1 << BOUND_BITS) - 1)
        return high

    @property
    def groups(self) -> Column:
        """The cluster of each row, ready to add bounds to."""
        cluster = np.empty_like(self._order)
        cluster[self._order] = self._opens.cumsum() << BOUND_BITS
        return cluster


def components(count: int, left: Column, right: Column) -> Column:
    """For each node of a graph, the lowest node that its edges connect it to."""
    root = np.arange(count)
    while (apart := root[left] != root[right]).any():
        left, right = left[apart], right[apart]
        ends = root[left], root[right]
        np.minimum.at(root, np.maximum(*ends), np.minimum(*ends))
        while ((above := root[root]) != root).any():
            root = above
    return root
