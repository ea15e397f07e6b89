"""The algebra on whole tables: pair rows by a sweep, then apply a rule to the pairs.

Two tables are joined on the keys that they share, and the result has the keys of both.
"""

from collections.abc import Collection, Iterable
from functools import partial

import numpy as np

from leonard.intervals import rules
from leonard.intervals.allen import DISTANT
from leonard.intervals.kinds import ANY
from leonard.intervals.pairing import EXTENT, candidates, crossings, overlaps, shared_groups
from leonard.intervals.sweep import Clusters, Overlaps, groups, runs
from leonard.intervals.table import EVERYTHING, START_LOW, Rule, Table, applied
from leonard.intervals.tidy import tidied
from leonard.intervals.timeline import COLUMNS, EARLIEST, LATEST, Column

_intersect: Rule = partial(rules.intersection, COLUMNS)
_subtract: Rule = partial(rules.difference, COLUMNS)


def union(names: tuple[str, ...], tables: Iterable[Table]) -> Table:
    return tidied(Table.stacked(names, tables))


def intersection(left: Table, right: Table) -> Table:
    if left is EVERYTHING:
        return right
    return tidied(_on_pairs(_intersect, left, right, crossings(left, right)))


def pair_count(left: Table, right: Table) -> int:
    """At most how many rows their intersection has."""
    return crossings(left, right).count


def joined(left: Table, relations: Collection[str], right: Table) -> Table:
    """The spans of an i in `left` and a j in `right` with `i relation j`."""
    parts = (
        _on_pairs(
            partial(rules.joined, COLUMNS, relation=relation),
            left,
            right,
            candidates(left, relation, right),
        )
        for relation in relations
    )
    return union(_names(left, right), parts)


def related(source: Table, relations: Collection[str], among: Table = EVERYTHING) -> Table:
    """The j in `among` for which some i in `source` has `i relation j`."""
    parts = []
    for relation in relations:
        if relation in DISTANT and among is not EVERYTHING:
            # Only the first or the last i matters, and tidying finds it.
            parts.append(intersection(among, related(source, [relation])))
        else:
            rule = partial(rules.related, COLUMNS, relation=relation)
            parts.append(_on_pairs(rule, source, among, candidates(source, relation, among)))
    return union(_names(among, source), parts)


def overlapping(source: Table, among: Table) -> Table:
    """The intervals in `among` that share a moment with one in `source`."""
    stretches = coverage(source)
    return tidied(
        _on_pairs(
            lambda box, stretch: rules.overlapping(COLUMNS, box, *rules.covered(COLUMNS, stretch)),
            among,
            stretches,
            overlaps(among, EXTENT, stretches, EXTENT),
        )
    )


def avoiding(source: Table, among: Table) -> Table:
    """The intervals in `among` that share no moment with any in `source`, whose keys it has."""
    if not source:
        return among
    mine, theirs = shared_groups(among, source)
    affected = np.isin(mine, theirs)
    clear = intersection(among.where(affected), _gaps(source))
    return Table.stacked(among.names, (among.where(~affected), clear))


def coverage(table: Table) -> Table:
    """Every interval all of whose moments are covered by the table's."""
    return Table.liquid(table.names, *_stretches(table))


def difference(table: Table, holes: Table) -> Table:
    """The intervals of `table` that are not in `holes`, whose keys it has."""
    row, hole = crossings(table, holes).pairs()
    order = np.lexsort((holes.columns[START_LOW].take(hole), row))
    row, hole = row.take(order), hole.take(order)
    counts = np.bincount(row, minlength=len(table))
    turn = runs(np.zeros_like(counts), counts)[1]
    bare = table.keyed_by(()).take(row).with_key("row", row).with_key("turn", turn)
    rest = _common(applied(_subtract, bare, holes.keyed_by(()).take(hole)), counts)
    keys = table.keys().take(rest.key("row"), axis=1)
    cut = Table(table.names, np.concatenate((rest.keyed_by(()).columns, keys)))
    return union(table.names, (table.where(counts == 0), cut))


def _common(pieces: Table, turns: Column) -> Table:
    """For each row, the intersection of the sets of its turns.

    Neighbours are intersected in pairs, round by round, so that a row with many holes takes few
    rounds. The pieces of a turn are disjoint, and stay so.
    """
    finished = []
    while pieces:
        row, turn = pieces.key("row"), pieces.key("turn")
        count = turns.take(row)
        finished.append(pieces.where(count == 1))
        halved = pieces.keyed_by(("row",)).with_key("turn", turn >> 1)
        odd, paired = turn & 1 == 1, turn | 1 < count
        first, second = halved.where(paired & ~odd), halved.where(odd)
        both = _on_pairs(_intersect, first, second, crossings(first, second))
        pieces = Table.stacked(halved.names, (both, halved.where(~paired & (count > 1))))
        turns = (turns + 1) >> 1
    return Table.stacked(("row",), finished)


def _stretches(table: Table) -> tuple[Column, Column, Column]:
    """The keys and bounds of the longest stretches that are covered, in order of key and time."""
    low, high = rules.covered(COLUMNS, table.box(ANY))
    group = groups(table.keys())
    clusters = Clusters(group + low, group + high)
    return table.keys().take(clusters.first, axis=1), low.take(clusters.first), clusters.high


def _gaps(table: Table) -> Table:
    """Every interval between, before and after the stretches of each key that has any."""
    keys, low, high = _stretches(table)
    first = np.append(True, (keys[:, 1:] != keys[:, :-1]).any(axis=0))
    following = np.where(np.append(first[1:], True), LATEST, np.append(low[1:], LATEST))
    return Table.liquid(
        table.names,
        np.concatenate((keys[:, first], keys), axis=1),
        np.concatenate((np.full(np.count_nonzero(first), EARLIEST), high)),
        np.concatenate((low[first], following)),
    )


def _on_pairs(rule: Rule, left: Table, right: Table, found: Overlaps) -> Table:
    left_rows, right_rows = found.pairs()
    return applied(rule, left.take(left_rows), right.take(right_rows))


def _names(left: Table, right: Table) -> tuple[str, ...]:
    return tuple(dict.fromkeys(left.names + right.names))
