"""Many sets of intervals in one array: a set for each value of some named keys."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from leonard.intervals import rules
from leonard.intervals.kinds import ANY
from leonard.intervals.rules import Box
from leonard.intervals.sweep import check_rows, groups
from leonard.intervals.timeline import COLUMNS, EARLIEST, LATEST, Column

START_LOW, START_HIGH, END_LOW, END_HIGH, KINDS, KEYS = range(6)
"""The layout of a table's columns. There is one column from KEYS on for each name."""


@dataclass(frozen=True, eq=False, slots=True)
class Table:
    """Each row is a normalised box and the keys of the set that it belongs to."""

    names: tuple[str, ...]
    columns: Column

    @classmethod
    def nothing(cls, names: Iterable[str] = ()) -> "Table":
        names = tuple(names)
        return cls(names, np.empty((KEYS + len(names), 0), dtype=np.int64))

    @classmethod
    def always(cls, names: tuple[str, ...], keys: Column) -> "Table":
        """Every interval, for each of these keys."""
        box = np.array([[EARLIEST], [LATEST], [EARLIEST], [LATEST], [ANY]])
        return cls(names, np.concatenate((box.repeat(keys.shape[1], axis=1), keys)))

    @classmethod
    def liquid(cls, names: tuple[str, ...], keys: Column, low: Column, high: Column) -> "Table":
        """Every interval inside each stretch of moments."""
        box = rules.throughout(COLUMNS, low, high)
        first, last = np.maximum(box.start_low, EARLIEST), np.minimum(box.end_high, LATEST)
        finite = Box(first, last, first, last, box.kinds)
        return cls.of_boxes(names, keys, rules.normalised(COLUMNS, finite))

    @classmethod
    def of_boxes(
        cls, names: tuple[str, ...], keys: Column, boxes: Iterable[Box[Column]]
    ) -> "Table":
        """The results of a rule, less those to be dropped."""
        parts = []
        for box in boxes:
            kept = reduce(np.logical_and, (low < high for low, high in box.provided))
            if not kept.any():
                continue
            columns = np.empty((KEYS + len(names), len(kept)), dtype=np.int64)
            for index in range(KEYS):
                columns[index] = box[index]
            columns[KEYS:] = keys
            parts.append(cls(names, columns if kept.all() else columns.compress(kept, axis=1)))
        return cls.stacked(names, parts)

    @classmethod
    def stacked(cls, names: tuple[str, ...], tables: Iterable["Table"]) -> "Table":
        """The rows of all the tables, with just these keys."""
        parts = [table.keyed_by(names) for table in tables if table]
        if len(parts) < 2:
            return parts[0] if parts else cls.nothing(names)
        check_rows(sum(map(len, parts)))
        return cls(names, np.concatenate([part.columns for part in parts], axis=1))

    def __len__(self) -> int:
        return int(self.columns.shape[1])

    def take(self, rows: Column) -> "Table":
        return Table(self.names, self.columns.take(rows, axis=1))

    def where(self, kept: NDArray[np.bool_]) -> "Table":
        return self if kept.all() else Table(self.names, self.columns.compress(kept, axis=1))

    def key(self, name: str) -> Column:
        column: Column = self.columns[KEYS + self.names.index(name)]
        return column

    def keys(self, names: Sequence[str] | None = None) -> Column:
        if names is None:
            return self.columns[KEYS:]
        return self.columns[[KEYS + self.names.index(name) for name in names]]

    def keyed_by(self, names: tuple[str, ...]) -> "Table":
        """The same rows with these keys only, in this order."""
        if names == self.names:
            return self
        return Table(names, np.concatenate((self.columns[:KEYS], self.keys(names))))

    def with_key(self, name: str, values: Column) -> "Table":
        return Table((*self.names, name), np.concatenate((self.columns, values[np.newaxis])))

    def distinct_keys(self, names: tuple[str, ...]) -> "Table":
        """Every interval, for each value that these keys have here."""
        keys = self.keys(names)
        return Table.always(names, keys[:, np.unique(groups(keys), return_index=True)[1]])

    def box(self, kinds: int) -> Box[Column]:
        """All rows as one box of columns, given that these are their kinds."""
        start_low, start_high, end_low, end_high = self.columns[:KINDS]
        return Box(start_low, start_high, end_low, end_high, kinds)

    def boxes(self) -> Iterator[Box[int]]:
        return (Box(*row) for row in self.columns[:KEYS].T.tolist())


EVERYTHING = Table.always((), np.empty((0, 1), dtype=np.int64))

Rule = Callable[[Box[Column], Box[Column]], list[Box[Column]]]


def applied(rule: Rule, left: Table, right: Table) -> Table:
    """A rule's results for each row of one table and the same row of another."""
    extra = tuple(name for name in right.names if name not in left.names)
    names = left.names + extra
    pair_kinds = left.columns[KINDS] * (ANY + 1) + right.columns[KINDS]
    parts = []
    for both in np.bincount(pair_kinds).nonzero()[0].tolist():
        chosen = pair_kinds == both
        first, second = left.where(chosen), right.where(chosen)
        first_kinds, second_kinds = divmod(both, ANY + 1)
        keys = np.concatenate((first.keys(), second.keys(extra))) if extra else first.keys()
        boxes = rule(first.box(first_kinds), second.box(second_kinds))
        parts.append(Table.of_boxes(names, keys, boxes))
    return Table.stacked(names, parts)
