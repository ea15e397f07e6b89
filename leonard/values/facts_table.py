"""Facts from a data frame."""

import re
from collections import defaultdict
from itertools import takewhile
from typing import Any

import numpy as np

from leonard.common.arguments import argument, columns_of
from leonard.common.fields import Field
from leonard.common.limits import MAX_OBJECTS
from leonard.values.occurrences import (
    Atom,
    Stretches,
    check_intervals,
    merge_occurrences,
)

_REQUIRED = ("predicate", "start", "end")


def read_table(table: Any) -> tuple[list[str], dict[Atom, Stretches]]:
    """The names of the objects, and when each primitive holds."""
    columns, whole = columns_of("table", table), argument("table", table)
    count = sum(bool(re.fullmatch(r"arg\d+", heading)) for heading in columns)
    arguments = [f"arg{number}" for number in range(1, count + 1)]
    for heading in (*_REQUIRED, *arguments):
        if heading not in columns:
            cause = f"there is no column {heading!r}; it needs predicate, start, end, arg1, arg2..."
            raise whole.error(cause)

    def cell(heading: str, row: int) -> Field:
        return argument("table", columns[heading][row], f"row {row}, {heading}")

    rows_of: dict[Atom, list[int]] = defaultdict(list)
    bounds = np.empty((len(columns["predicate"]), 2))
    for row in range(len(bounds)):
        cells = [cell(heading, row) for heading in arguments]
        given = list(takewhile(_is_filled, cells))
        if any(map(_is_filled, cells[len(given) :])):
            raise cells[len(given)].error("this is empty, but a later argument is not")
        rows_of[cell("predicate", row).name(), tuple(one.identity() for one in given)].append(row)
        bounds[row] = cell("start", row).number(), cell("end", row).number()
    check_intervals(bounds, lambda row: argument("table", None, f"row {row}"))
    occurrences = merge_occurrences({atom: [bounds[rows]] for atom, rows in rows_of.items()})
    names = sorted({name for _, args in rows_of for name in args})
    whole.limit(len(names), MAX_OBJECTS, "objects")
    return names, occurrences


def _is_filled(cell: Field) -> bool:
    return cell.value not in (None, "")
