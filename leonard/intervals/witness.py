"""Choose one interval from a set, to show to people.

A witness is a table of one row, whose ranges are each a single cut or lie between neighbouring
moments of the timeline. No formula can tell its intervals apart, so it stands for one of them.
"""

import math

import numpy as np

from leonard.intervals import rules
from leonard.intervals.kinds import CLOSED, CLOSED_OPEN, INSTANT, OPEN, OPEN_CLOSED, SIDES
from leonard.intervals.rules import Box
from leonard.intervals.table import END_HIGH, START_LOW, Table
from leonard.intervals.timeline import EARLIEST, INTEGERS, LATEST, Timeline, plain

_PLAINEST_FIRST = (CLOSED_OPEN, CLOSED, OPEN, OPEN_CLOSED, INSTANT)
_ROWS_TRIED = 8


def widest(table: Table, timeline: Timeline) -> Table:
    """A witness that is as long as can be, with ends where facts change if possible."""
    moments = timeline.moments(table.columns[[START_LOW, END_HIGH]])
    longest = table.take(np.argsort(moments[0] - moments[1], kind="stable")[:_ROWS_TRIED])
    choices = [
        chosen
        for box in longest.boxes()
        for kind in _PLAINEST_FIRST
        if kind & box.kinds and (chosen := _pinned(box._replace(kinds=kind), timeline))
    ]

    def merit(box: Box[int]) -> tuple[int, float]:
        start, end = _frames(box, timeline)
        return _is_cut(box.start_low) + _is_cut(box.end_low), end - start

    best = max(choices, key=merit)
    return Table((), np.array([best[:5]]).T)


def frames_of(witness: Table, timeline: Timeline) -> tuple[float, float]:
    return _frames(next(witness.boxes()), timeline)


def _pinned(box: Box[int], timeline: Timeline) -> Box[int] | None:
    """The earliest start of a box of one kind, and then its latest end."""
    (box,) = rules.normalised(INTEGERS, box)
    if any(low >= high for low, high in box.provided):
        return None
    start_side, end_side = SIDES[box.kinds]

    low = box.start_low
    first = low if _is_cut(low) else low + 2 + start_side
    if first < box.start_high and timeline.is_finite(first):
        box = box._replace(start_low=first, start_high=first + 1)
    (box,) = rules.normalised(INTEGERS, box)

    high = box.end_high
    last = high - 1 if high & 3 else timeline.last_before(high) + end_side
    if last >= box.end_low and timeline.is_finite(last):
        box = box._replace(end_low=last, end_high=last + 1)
    return rules.normalised(INTEGERS, box)[0]


def _is_cut(low: int) -> bool:
    """Whether a range from this bound begins at a moment of the timeline, not between two."""
    return low & 3 < 2


def _frames(box: Box[int], timeline: Timeline) -> tuple[float, float]:
    together = box.kinds != INSTANT and box.start_low == box.end_low
    return (
        _moment(box.start_low, box.start_high, 0.25 if together else 0.5, timeline),
        _moment(box.end_low, box.end_high, 0.75 if together else 0.5, timeline),
    )


def _moment(low: int, high: int, share: float, timeline: Timeline) -> float:
    """A moment in a range: its cut's, or one that lies `share` of the way through it."""
    first, last = timeline.moment(low), timeline.moment(high)
    if low == EARLIEST:
        first = -2 if high == LATEST else last - 2
    if math.isinf(last):
        last = first + 2
    return plain(first + (last - first) * share)
