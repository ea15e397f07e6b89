"""Say the same sets with fewer rows, and find their connected parts."""

import numpy as np
from numpy.typing import NDArray

from leonard.common.limits import MAX_ROWS
from leonard.intervals import rules
from leonard.intervals.kinds import ANY, INSTANT
from leonard.intervals.pairing import EXTENT, STARTS, crossings, ranges
from leonard.intervals.sweep import Clusters, components, groups
from leonard.intervals.table import (
    END_HIGH,
    END_LOW,
    KINDS,
    START_HIGH,
    START_LOW,
    Table,
    applied,
)
from leonard.intervals.timeline import COLUMNS, Column

_COMPARISONS_PER_ROW = 64
"""How hard to look for rows that lie inside others. Leaving one in is slow, never wrong."""


def tidied(table: Table) -> Table:
    if len(table) < 2 or _starts_apart(table):
        return table
    table = _merged(_merged(table, END_LOW, END_HIGH), START_LOW, START_HIGH)
    table = _without_followers(table)
    crossing = crossings(table, table)
    if crossing.count > min(_COMPARISONS_PER_ROW * len(table), MAX_ROWS):
        return table
    outer, inner = crossing.pairs()
    # Merging left no two rows equal, so none can remove the row that removes it.
    kept = np.ones(len(table), dtype=bool)
    kept[inner[(outer != inner) & _contains(table.take(outer), table.take(inner))]] = False
    return table.where(kept)


def connected(table: Table) -> Column:
    """A label for each row, shared by the rows of one set that hang together.

    Draw each interval as the point (start, end). Two boxes hang together if one has a point in
    the closure of the other, so the parts depend on the set alone and not on its rows.
    """
    columns = table.columns.copy()
    for low, high in ((START_LOW, START_HIGH), (END_LOW, END_HIGH)):
        columns[low] = COLUMNS.moved(columns[low], rules.PREVIOUS_MOMENT)
        columns[high] = COLUMNS.moved(columns[high], rules.NEXT_MOMENT)
    columns[KINDS, columns[KINDS] != INSTANT] = ANY
    closure = Table(table.names, columns)
    if _starts_apart(closure):
        return np.arange(len(table))
    left, right = crossings(closure, table).pairs()
    other = left != right
    left, right = left[other], right[other]
    touching = applied(
        lambda first, second: rules.intersection(COLUMNS, first, second),
        closure.keyed_by(()).take(left).with_key("left", left),
        table.keyed_by(()).take(right).with_key("right", right),
    )
    return components(len(table), touching.key("left"), touching.key("right"))


def _starts_apart(table: Table) -> bool:
    return len(Clusters(*ranges(table, groups(table.keys()), STARTS)).first) == len(table)


def _merged(table: Table, low: int, high: int) -> Table:
    """Join the rows that differ only in one range, where those ranges touch."""
    group = groups(np.delete(table.columns, (low, high), axis=0))
    clusters = Clusters(*ranges(table, group, (low, high)))
    merged = table.take(clusters.first)
    merged.columns[high] = clusters.high
    return merged


def _without_followers(table: Table) -> Table:
    """Drop each row that lies inside the furthest-reaching of those that begin no later."""
    low, high = ranges(table, groups(table.columns[KINDS:]), EXTENT)
    order = np.lexsort((-high, low))
    table, high = table.take(order), high.take(order)
    leads = np.append(True, high[1:] > np.maximum.accumulate(high)[:-1])
    leader = np.maximum.accumulate(np.where(leads, np.arange(len(table)), 0))
    return table.where(leads | ~_contains(table.take(leader), table))


def _contains(outer: Table, inner: Table) -> NDArray[np.bool_]:
    around, inside = outer.columns, inner.columns
    contains: NDArray[np.bool_] = (
        (around[START_LOW] <= inside[START_LOW])
        & (inside[START_HIGH] <= around[START_HIGH])
        & (around[END_LOW] <= inside[END_LOW])
        & (inside[END_HIGH] <= around[END_HIGH])
        & (inside[KINDS] & ~around[KINDS] == 0)
    )
    return contains
