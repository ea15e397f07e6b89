"""Group the intervals of a verb into events, and find the time that is shown for each."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from leonard.intervals import rules
from leonard.intervals.kinds import ANY
from leonard.intervals.rules import Box
from leonard.intervals.table import KEYS, KINDS, Table
from leonard.intervals.tidy import connected
from leonard.intervals.timeline import COLUMNS, Column
from leonard.logic.world import World

Times = NDArray[np.float64]

_CUTS_AT_A_MOMENT = 2
"""One just before it, and one just after."""


@dataclass(frozen=True, eq=False)
class EventRows:
    """A table, with the rows of each event together."""

    table: Table
    edges: Column
    """The first row of each event, and then the number of rows."""

    @classmethod
    def of(cls, table: Table) -> "EventRows":
        part = connected(table)
        # Events are sorted by time later, and then keep this order of arguments.
        order = np.lexsort((part, *table.keys()[::-1]))
        edges = np.flatnonzero(np.diff(part.take(order), prepend=-1, append=-1))
        return cls(table.take(order), edges)

    def __len__(self) -> int:
        return max(len(self.edges) - 1, 0)

    def keys(self) -> Column:
        return self.table.keys()[:, self.edges[:-1]]

    def boxes(self, index: int) -> Iterator[Box[int]]:
        rows = self.table.columns[:KEYS, self.edges[index] : self.edges[index + 1]]
        return (Box(*row) for row in rows.T.tolist())

    def bounds(self) -> Column:
        """The earliest and latest start, and the earliest and latest end, of each event."""
        bounds = self.table.columns[:KINDS]
        if len(self) == len(self.table):
            return bounds
        pairs = zip((np.minimum, np.maximum) * 2, bounds, strict=True)
        return np.stack([extreme.reduceat(row, self.edges[:-1]) for extreme, row in pairs])


def core_frames(bounds: Times, frames: int) -> Times:
    """Between the latest start and the earliest end; where that is endless, within the input."""
    low, high = np.minimum(bounds[1], bounds[2]), np.maximum(bounds[1], bounds[2])
    low = np.where(np.isinf(low), np.minimum(high, 0), low)
    return np.stack((low, np.where(np.isinf(high), np.maximum(low, frames), high)))


def cores(table: Table, world: World) -> Table:
    """The core of each event. Its ends may be open or closed, so that cores can meet."""
    found, timeline = EventRows.of(table), world.timeline
    frames = core_frames(timeline.moments(found.bounds()), world.clock.frames)
    start, end = before = timeline.bounds(frames)
    past_start, past_end = before + _CUTS_AT_A_MOMENT
    box = Box(start, past_start, end, past_end, ANY)
    return Table.of_boxes(table.names, found.keys(), rules.normalised(COLUMNS, box))
