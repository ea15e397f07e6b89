"""When each primitive holds: intervals as users list them, checked and merged."""

from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import NDArray

from leonard.common.fields import Field
from leonard.common.limits import MAX_TIME
from leonard.common.warning_log import warn

Atom = tuple[str, tuple[str, ...]]
"""A predicate and the names of its arguments."""

Stretches = NDArray[np.float64]
"""Rows of [start, stop) in frames: sorted, not empty, neither touching nor overlapping."""


def check_intervals(rows: NDArray[np.float64], locate: Callable[[int], Field]) -> None:
    """Refuse bounds that are out of range or reversed. `locate` gives the place of a row."""
    wild = ~(np.abs(rows) <= MAX_TIME)
    if wild.any():
        row, column = np.argwhere(wild)[0].tolist()
        field = locate(row)
        if not np.isfinite(rows[row, column]):
            raise field.error(f"expected a finite number, found {rows[row, column]}")
        field.limit(abs(rows[row, column]), MAX_TIME, "frames from zero")
    lengths = rows[:, 1] - rows[:, 0]
    if (lengths > 0).all():
        return
    row = int(lengths.argmin())
    interval = f"[{rows[row, 0]:.15g}, {rows[row, 1]:.15g}]"
    if lengths[row] < 0:
        raise locate(row).error(f"the interval {interval} is reversed: it ends before it starts")
    warn(str(locate(row).error(f"{interval} is empty, since an interval excludes its end")))


def merge_occurrences(listed: Mapping[Atom, list[NDArray[np.float64]]]) -> dict[Atom, Stretches]:
    merged = {atom: _merge(np.concatenate(parts)) for atom, parts in listed.items()}
    return {atom: stretches for atom, stretches in merged.items() if len(stretches)}


def last_frame(occurrences: Mapping[Atom, Stretches]) -> int:
    """How many frames the facts cover, counting from zero."""
    return int(np.ceil(max([0, *(stretches[-1, 1] for stretches in occurrences.values())])))


def _merge(rows: NDArray[np.float64]) -> Stretches:
    bounds = rows.ravel()
    if (bounds[1:] > bounds[:-1]).all():
        return rows
    rows = rows[rows[:, 0] < rows[:, 1]]
    if not len(rows):
        return rows
    rows = rows[np.argsort(rows[:, 0])]
    reach = np.maximum.accumulate(rows[:, 1])
    gaps = rows[1:, 0] > reach[:-1]
    return np.column_stack((rows[np.r_[True, gaps], 0], reach[np.r_[gaps, True]]))
