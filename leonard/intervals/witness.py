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
from leonard.intervals.timeline import INTEGERS, LATEST, Timeline, plain

_PLAINEST_FIRST = (CLOSED_OPEN, CLOSED, OPEN, OPEN_CLOSED, INSTANT)
_ROWS_TRIED = 8


def widest(table: Table, timeline: Timeline) -> Table:
    """A witness that is as long as can be, short of running on beyond the facts."""
    moments = timeline.moments(table.columns[[START_LOW, END_HIGH]])
    longest = table.take(np.argsort(moments[0] - moments[1], kind="stable")[:_ROWS_TRIED])
    choices = [
        chosen
        for box in longest.boxes()
        for kind in _PLAINEST_FIRST
        if kind & box.kinds and (chosen := _pinned(box._replace(kinds=kind), timeline))
    ]

    def length(box: Box[int]) -> float:
        start, end = _frames(box, timeline)
        return end - start

    best = max(choices, key=length)
    return Table((), np.array([best[:5]]).T)


def frames_of(witness: Table, timeline: Timeline) -> tuple[float, float]:
    return _frames(next(witness.boxes()), timeline)


def _pinned(box: Box[int], timeline: Timeline) -> Box[int] | None:
    """The earliest start of a box of one kind, and then its latest end."""
    (box,) = rules.normalised(INTEGERS, box)
    if any(low >= high for low, high in box.provided):
        return None
    start_side, end_side = SIDES[box.kinds]

    # A bound in place 2 is followed by the moments between its own and the next on the timeline.
    low = box.start_low
    first = low if low & 3 < 2 else low + 2 + start_side
    if first < box.start_high and timeline.is_finite(first):
        box = box._replace(start_low=first, start_high=first + 1)
    (box,) = rules.normalised(INTEGERS, box)

    high = box.end_high
    previous = timeline.last_before(high)
    if high & 3:
        box = box._replace(end_low=high - 1)
    elif high == LATEST and previous + end_side >= box.end_low:
        box = box._replace(end_low=previous + end_side, end_high=previous + end_side + 1)
    else:
        box = box._replace(end_low=max(box.end_low, previous + 2))
    return rules.normalised(INTEGERS, box)[0]


def _frames(box: Box[int], timeline: Timeline) -> tuple[float, float]:
    together = box.kinds != INSTANT and box.start_low == box.end_low
    return (
        _moment(box.start_low, box.start_high, 2 if together else 1, timeline),
        _moment(box.end_low, box.end_high, 1, timeline),
    )


def _moment(low: int, high: int, steps: int, timeline: Timeline) -> float:
    """A moment in a range: its cut's, or some steps from its end, of a frame if there is room."""
    first, last = timeline.moment(low), timeline.moment(high)
    if math.isinf(last):
        last = 2 if math.isinf(first) else first + 3
    return plain(last - steps * (1 if last - first > 2 else (last - first) / 4))
