"""Choose one interval from a set, to show to people.

A witness is a table of one row, whose ranges are each a single cut or lie between neighbouring
moments of the timeline. No formula can tell its intervals apart, so it stands for one of them.
"""

from bisect import bisect_left

import numpy as np
from numpy.typing import ArrayLike

from leonard.intervals import rules
from leonard.intervals.kinds import CLOSED, CLOSED_OPEN, INSTANT, OPEN, OPEN_CLOSED, SIDES
from leonard.intervals.rules import Box
from leonard.intervals.table import END_HIGH, START_LOW, Table
from leonard.intervals.timeline import INTEGERS, Timeline, plain

_PLAINEST_FIRST = (CLOSED_OPEN, CLOSED, OPEN, OPEN_CLOSED, INSTANT)
_ROWS_TRIED = 8


class MarkedTimeline(Timeline):
    """The moments at which facts change, and a spare one a frame before and after each.

    A witness ends at a change where it can. Where it must end between two, it takes a spare moment,
    so that what comes next begins at the very same frame.
    """

    def __init__(self, moments: ArrayLike, frames: float) -> None:
        changes = np.unique(np.append(moments, (0, frames)))
        gaps = np.diff(changes, prepend=-np.inf, append=np.inf)
        steps = np.where(gaps > 2, 1, gaps / 4)
        super().__init__(np.concatenate((changes, changes - steps[:-1], changes + steps[1:])))
        self._changes: list[int] = (self.bounds(changes) >> 2).tolist()
        self._last = len(self._moments) - 2
        self._extent = changes[0], changes[-1]

    def widest(self, table: Table) -> Table:
        """A witness that covers as much of the input as any does."""
        start, end = self.moments(table.columns[[START_LOW, END_HIGH]]).clip(*self._extent)
        longest = table.take(np.argsort(start - end, kind="stable")[:_ROWS_TRIED])
        choices = [
            chosen
            for box in longest.boxes()
            for kind in _PLAINEST_FIRST
            if kind & box.kinds and (chosen := self._pinned(box._replace(kinds=kind)))
        ]
        return Table((), np.array([max(choices, key=self._length)[:5]]).T)

    def frames(self, witness: Table) -> tuple[float, float]:
        return self._frames(next(witness.boxes()))

    def _length(self, box: Box[int]) -> float:
        first, last = self._extent
        start, end = (min(max(frame, first), last) for frame in self._frames(box))
        return float(end - start)

    def _pinned(self, box: Box[int]) -> Box[int] | None:
        """The earliest start of a box of one kind, and then its latest end."""
        (box,) = rules.normalised(INTEGERS, box)
        if any(low >= high for low, high in box.provided):
            return None
        start_side, end_side = SIDES[box.kinds]

        ranks, changes = self._within(box.start_low, box.start_high, start_side)
        if ranks:
            # With no change to start at, it takes little of the gap if it goes on beyond that.
            spare = ranks[-1] if ranks[-1] < box.end_low >> 2 else ranks[0]
            cut = 4 * (self._changes[changes[0]] if changes else spare) + start_side
            (box,) = rules.normalised(INTEGERS, box._replace(start_low=cut, start_high=cut + 1))

        ranks, changes = self._within(box.end_low, box.end_high, end_side)
        if ranks:
            cut = 4 * (self._changes[changes[-1]] if changes else ranks[0]) + end_side
            (box,) = rules.normalised(INTEGERS, box._replace(end_low=cut, end_high=cut + 1))
        return box

    def _within(self, low: int, high: int, side: int) -> tuple[range, range]:
        """The ranks of the moments whose cut on one side is in a range, and which are changes."""
        ranks = range(max((low - side + 3) >> 2, 1), min((high - side - 1) >> 2, self._last) + 1)
        first, beyond = (bisect_left(self._changes, rank) for rank in (ranks.start, ranks.stop))
        return ranks, range(first, beyond)

    def _frames(self, box: Box[int]) -> tuple[float, float]:
        start, end = (box.start_low, box.start_high), (box.end_low, box.end_high)
        apart = 0.25 * (box.kinds != INSTANT and box.start_low >> 2 == box.end_low >> 2)
        return self._between(*start, 0.5 - apart), self._between(*end, 0.5 + apart)

    def _between(self, low: int, high: int, share: float) -> float:
        first = max(self.moment(low), self.moment(4) - 1)
        last = min(self.moment(high), self.moment(4 * self._last) + 1)
        return plain(first + (last - first) * share)
