"""From facts to events."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from leonard.common.errors import LimitError
from leonard.common.limits import MAX_EVENTS, check_limit
from leonard.intervals.rules import Box
from leonard.intervals.table import KEYS, KINDS, Table
from leonard.intervals.tidy import connected
from leonard.intervals.timeline import Column, Timeline, plain
from leonard.intervals.values import SpanningInterval, spanning_intervals
from leonard.logic.definitions import Definition, Lexicon
from leonard.logic.evaluator import Evaluator
from leonard.logic.world import World
from leonard.values.events import Event
from leonard.values.facts import Facts

Times = NDArray[np.float64]


def infer(lexicon: Lexicon, facts: Facts) -> tuple[Event, ...]:
    """Every occurrence of every verb, in order of time, then of the lexicon, then of arguments."""
    evaluator = Evaluator(lexicon, World(lexicon, facts))
    events: list[Event] = []
    cores = []
    for name in lexicon.verbs:
        verb = lexicon.definitions[name]
        evaluator.turn_to(name)
        with blaming(verb):
            found = Occurrences.of(verb, evaluator.named(name), evaluator.world.timeline)
            check_limit(len(events) + len(found), MAX_EVENTS, "events")
        bounds = found.bounds()
        cores.append(_core(bounds, facts.frames))
        events += found.events(evaluator.world.objects, bounds, cores[-1])
    order = np.lexsort(np.hstack(cores)[::-1])
    return tuple([events[index] for index in order.tolist()])


@contextmanager
def blaming(verb: Definition) -> Iterator[None]:
    """Say which verb went beyond a limit."""
    try:
        yield
    except LimitError as failure:
        cause = (
            f"{verb.name} asks too much of this input: {failure.cause}; "
            "tie its parameters and its parts together with positive conditions"
        )
        raise LimitError(cause, verb.file, verb.line) from None


@dataclass(frozen=True, eq=False)
class Occurrences:
    """The table of one verb, with the rows of each event together."""

    verb: Definition
    table: Table
    edges: Column
    """The first row of each event, and then the number of rows."""
    timeline: Timeline

    @classmethod
    def of(cls, verb: Definition, table: Table, timeline: Timeline) -> "Occurrences":
        part = connected(table)
        # Events are sorted by time later, and then keep this order of arguments.
        order = np.lexsort((part, *table.keys()[::-1]))
        edges = np.flatnonzero(np.diff(part.take(order), prepend=-1, append=-1))
        return cls(verb, table.take(order), edges, timeline)

    def __len__(self) -> int:
        return max(len(self.edges) - 1, 0)

    def sentence(self, args: tuple[str, ...]) -> str:
        return self.verb.sentence(args)

    def spans(self, index: int) -> tuple[SpanningInterval, ...]:
        rows = self.table.columns[:KEYS, self.edges[index] : self.edges[index + 1]]
        return spanning_intervals((Box(*row) for row in rows.T.tolist()), self.timeline)

    def bounds(self) -> Times:
        """The earliest and latest start, and the earliest and latest end, of each event."""
        bounds = self.table.columns[:KINDS]
        if len(self) < len(self.table):
            reductions = (np.minimum, np.maximum) * 2
            pairs = zip(reductions, bounds, strict=True)
            bounds = np.stack([extreme.reduceat(row, self.edges[:-1]) for extreme, row in pairs])
        return self.timeline.moments(bounds)

    def events(self, objects: list[str], bounds: Times, core: Times) -> Iterator[Event]:
        keys = self.table.keys()[:, self.edges[:-1]].tolist()
        args = zip(*(map(objects.__getitem__, key) for key in keys), strict=True) if keys else None
        frames = _frames(np.vstack((bounds, core)))
        start, end, cores = (zip(*frames[row : row + 2], strict=True) for row in (0, 2, 4))
        verb, indices = repeat(self.verb.name), range(len(self))
        return map(Event, verb, args or repeat(()), start, end, cores, repeat(self), indices)


def _core(bounds: Times, frames: int) -> Times:
    """Between the latest start and the earliest end; where that is endless, within the input."""
    low, high = np.minimum(bounds[1], bounds[2]), np.maximum(bounds[1], bounds[2])
    low = np.where(np.isinf(low), np.minimum(high, 0), low)
    return np.stack((low, np.where(np.isinf(high), np.maximum(low, frames), high)))


def _frames(times: Times) -> list[list[Any]]:
    """As Python's numbers: whole frames as ints, and None for infinity."""
    rows: list[list[Any]]
    if np.isfinite(times).all() and ((whole := times.astype(np.int64)) == times).all():
        rows = whole.tolist()
    else:
        rows = [[None if abs(t) == np.inf else plain(t) for t in row] for row in times.tolist()]
    return rows
