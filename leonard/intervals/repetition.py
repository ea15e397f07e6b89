"""Runs of intervals that follow one another at once."""

from collections.abc import Iterator

import numpy as np

from leonard.intervals import operations, sweep
from leonard.intervals.pairing import ENDS, STARTS, ranges, shared_groups
from leonard.intervals.table import Table
from leonard.intervals.timeline import Column

_GROUP = "#group"


def repetitions(first: Table, step: Table, least: int, most: int | None) -> Iterator[Table]:
    """The runs of one interval of `first`, then those with one of `step` more, and so on.

    Beyond `least` intervals, a round leaves out the runs of the two rounds before it. That ends the
    search: between two changes of the facts, a run's end can only be open or closed, so a run that
    is new for three rounds has passed a change.
    """
    first_group, step_group = shared_groups(first, step)
    steps = _Steps(step, step_group)
    runs, count = first.with_key(_GROUP, first_group >> sweep.BOUND_BITS), 1
    earlier: list[Table] = []
    while runs:
        yield runs.keyed_by(first.names)
        if count == most:
            return
        if count >= least:
            earlier = [*earlier[-1:], runs]
        runs, count = operations.joined(runs, ("m",), steps.after(runs)), count + 1
        for known in earlier:
            runs = runs and operations.difference(runs, known)


class _Steps:
    """Sorted once, so that a round costs as much as its runs and not as much as all the steps."""

    def __init__(self, step: Table, group: Column) -> None:
        low, high = ranges(step, group, STARTS)
        order = low.argsort(kind="stable")
        self._step, self._low = step.take(order), low.take(order)
        self._high = np.maximum.accumulate(high.take(order))

    def after(self, runs: Table) -> Table:
        """All those that can start where a run ends, and few others."""
        low, high = ranges(runs, runs.key(_GROUP) << sweep.BOUND_BITS, ENDS)
        first, beyond = self._high.searchsorted(low, side="right"), self._low.searchsorted(high)
        return self._step.take(np.unique(sweep.runs(first, np.maximum(beyond - first, 0))[1]))
