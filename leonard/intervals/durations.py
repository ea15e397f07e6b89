"""The operations that measure time, and so need more of the moments than their order.

Keeping the intervals of some length would cut a box along its diagonal, which no spanning interval
can hold. These operations keep or pair whole boxes, so their results stay exact.
"""

import numpy as np
from numpy.typing import NDArray

from leonard.intervals import operations, rules
from leonard.intervals.kinds import ANY, INSTANT, LASTING
from leonard.intervals.pairing import STARTS, ranges, shared_groups
from leonard.intervals.sweep import Overlaps
from leonard.intervals.table import END_HIGH, END_LOW, KINDS, START_LOW, Table, applied
from leonard.intervals.tidy import connected, tidied
from leonard.intervals.timeline import COLUMNS, LATEST, Column

Times = NDArray[np.float64]


class Ruler:
    """Where each moment of a timeline lies, in one unit.

    Times that differ by less than `slack` are equal, so that rounding decides nothing.
    """

    def __init__(self, times: Times, slack: float) -> None:
        self._times = np.maximum.accumulate(times)
        self._slack = slack + 2 * np.spacing(np.abs(times[np.isfinite(times)]).max(initial=0))

    def lasting(self, table: Table, least: float, most: float) -> Table:
        """The rows of those occurrences that last from `least` to `most`."""
        lengths = self.lengths(table)
        return table.where((least - self._slack <= lengths) & (lengths <= most + self._slack))

    def lengths(self, table: Table) -> Times:
        """For each row, the time from the earliest start of its occurrence to the latest end."""
        part = connected(table)
        first, last = np.full(len(table), np.inf), np.full(len(table), -np.inf)
        np.minimum.at(first, part, self._at(table.columns[START_LOW]))
        np.maximum.at(last, part, self._at(table.columns[END_HIGH]))
        lengths: Times = (last - first).take(part)
        return lengths

    def across_gap(self, left: Table, right: Table, most: float) -> Table:
        """The spans of an i in `left` and a j in `right` that follows at once, or within `most`."""
        before, after = self.near_pairs(gap_sides(left), gap_sides(right), most)
        apart = applied(lambda i, j: rules.joined(COLUMNS, i, j, "<"), before, after)
        return operations.union(apart.names, (operations.joined(left, ("m",), right), apart))

    def near_pairs(self, left: Table, right: Table, most: float) -> tuple[Table, Table]:
        """The rows of two `gap_sides`, side by side, that can be at most `most` apart."""
        left_group, right_group = shared_groups(left, right)
        reach = left_group + left.columns[END_LOW], left_group + self._reach(left, most)
        left_rows, right_rows = Overlaps(reach, ranges(right, right_group, STARTS)).pairs()
        return left.take(left_rows), right.take(right_rows)

    def _reach(self, table: Table, most: float) -> Column:
        """The bound before which an interval must start, to be near enough to each row."""
        ends = table.columns[END_HIGH]
        limit = self._at(ends) + most
        first = self._times.searchsorted(limit - self._slack)
        beyond = self._times.searchsorted(limit + self._slack, side="right")
        # A gap of exactly `most` needs an end at the row's last moment and a start at the limit.
        low, high = rules.last_ends(COLUMNS, table.box(ANY))
        at_limit = COLUMNS.moved(4 * (beyond - 1), rules.NEXT_MOMENT)
        reach = np.where((low < high) & (first < beyond), at_limit, 4 * first)
        return np.where(np.isinf(limit), LATEST, np.maximum(reach, (ends | 3) + 1))

    def _at(self, bounds: Column) -> Times:
        times: Times = self._times.take(bounds >> 2, mode="clip")
        return times


def gap_sides(table: Table) -> Table:
    """The intervals that may border a gap: those that last, and instants that stand alone.

    From a run of instants the gap would depend on where the whole starts, which no box can say.
    """
    lasting, instants = (_of_kinds(table, kinds) for kinds in (LASTING, INSTANT))
    runs = operations.coverage(instants)
    alone = runs.where(runs.columns[START_LOW] >> 2 == runs.columns[END_HIGH] >> 2)
    return Table.stacked(table.names, (lasting, alone))


def _of_kinds(table: Table, kinds: int) -> Table:
    chosen = table.take(np.flatnonzero(table.columns[KINDS] & kinds))
    chosen.columns[KINDS] &= kinds
    return tidied(applied(lambda box, _: rules.normalised(COLUMNS, box), chosen, chosen))
