"""Find the rows of two tables that a rule need look at, without trying every pair.

Rows pair only if they agree on the keys that both tables have.
"""

import numpy as np

from leonard.intervals.sweep import Clusters, Overlaps, groups
from leonard.intervals.table import END_HIGH, END_LOW, START_HIGH, START_LOW, Table
from leonard.intervals.timeline import LATEST, Column

Range = tuple[int, int | None]
"""The columns that hold a range's bounds. None leaves it open to the end of time."""

STARTS: Range = (START_LOW, START_HIGH)
ENDS: Range = (END_LOW, END_HIGH)
EXTENT: Range = (START_LOW, END_HIGH)
_LATER: Range = (END_LOW, None)

MUST_OVERLAP: dict[str, tuple[Range, Range]] = {
    "<": (_LATER, STARTS),
    ">": (STARTS, _LATER),
    "m": (ENDS, STARTS),
    "mi": (STARTS, ENDS),
    "o": (ENDS, EXTENT),
    "oi": (STARTS, EXTENT),
    "s": (STARTS, STARTS),
    "si": (STARTS, STARTS),
    "f": (ENDS, ENDS),
    "fi": (ENDS, ENDS),
    "d": (STARTS, EXTENT),
    "di": (EXTENT, STARTS),
}

_FEW_PAIRS_PER_ROW = 4
"""Below this, looking for a more selective sweep costs more than it saves."""


def shared_groups(left: Table, right: Table) -> tuple[Column, Column]:
    shared = [name for name in left.names if name in right.names]
    both = groups(np.concatenate((left.keys(shared), right.keys(shared)), axis=1))
    return both[: len(left)], both[len(left) :]


def ranges(table: Table, group: Column, which: Range) -> tuple[Column, Column]:
    low, high = which
    return group + table.columns[low], group + (LATEST if high is None else table.columns[high])


def overlaps(left: Table, left_range: Range, right: Table, right_range: Range) -> Overlaps:
    left_group, right_group = shared_groups(left, right)
    return Overlaps(ranges(left, left_group, left_range), ranges(right, right_group, right_range))


def candidates(left: Table, relation: str, right: Table) -> Overlaps:
    """All the pairs that hold intervals in this relation, and few others."""
    if relation == "=":
        return crossings(left, right)
    left_range, right_range = MUST_OVERLAP[relation]
    return overlaps(left, left_range, right, right_range)


def crossings(left: Table, right: Table) -> Overlaps:
    """All the pairs whose starts overlap and whose ends do too, and few others."""
    left_group, right_group = shared_groups(left, right)
    starts = ranges(left, left_group, STARTS), ranges(right, right_group, STARTS)
    by_start = Overlaps(*starts)
    if by_start.count <= _FEW_PAIRS_PER_ROW * (len(left) + len(right)):
        return by_start
    low, high = np.concatenate(starts, axis=1)
    cluster = Clusters(low, high).groups
    by_end = Overlaps(
        ranges(left, cluster[: len(left)], ENDS), ranges(right, cluster[len(left) :], ENDS)
    )
    return by_end if by_end.count < by_start.count else by_start
