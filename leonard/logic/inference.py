"""From facts to events."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import repeat
from typing import Any

import numpy as np

from leonard.common.errors import LimitError
from leonard.common.limits import MAX_EVENTS, check_limit
from leonard.intervals.timeline import Timeline, plain
from leonard.intervals.values import SpanningInterval, spanning_intervals
from leonard.logic.definitions import Definition, Lexicon
from leonard.logic.evaluator import Evaluator
from leonard.logic.grouping import EventRows, Times, core_frames
from leonard.logic.world import World
from leonard.values.events import Event
from leonard.values.facts import Facts


def infer(lexicon: Lexicon, facts: Facts) -> tuple[Event, ...]:
    """Every occurrence of every verb, in order of time, then of the lexicon, then of arguments."""
    evaluator = Evaluator(lexicon, world := World(lexicon, facts))
    events: list[Event] = []
    cores = [np.empty((2, 0))]
    for name in lexicon.verbs:
        verb = lexicon.definitions[name]
        evaluator.turn_to(name)
        with blaming(verb):
            found = EventRows.of(evaluator.named(name))
            check_limit(len(events) + len(found), MAX_EVENTS, "events")
        bounds = world.timeline.moments(found.bounds())
        cores.append(core_frames(bounds, facts.frames))
        events += _Events(verb, found, world.timeline).listed(world.objects, bounds, cores[-1])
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
class _Events:
    """The events of one verb, and what they work out only when asked."""

    verb: Definition
    found: EventRows
    timeline: Timeline

    def sentence(self, args: tuple[str, ...]) -> str:
        return self.verb.sentence(args)

    def spans(self, index: int) -> tuple[SpanningInterval, ...]:
        return spanning_intervals(self.found.boxes(index), self.timeline)

    def listed(self, objects: list[str], bounds: Times, core: Times) -> Iterator[Event]:
        keys = self.found.keys().tolist()
        args = zip(*(map(objects.__getitem__, key) for key in keys), strict=True) if keys else None
        frames = _frames(np.vstack((bounds, core)))
        start, end, cores = (zip(*frames[row : row + 2], strict=True) for row in (0, 2, 4))
        verb, indices = repeat(self.verb.name), range(len(self.found))
        return map(Event, verb, args or repeat(()), start, end, cores, repeat(self), indices)


def _frames(times: Times) -> list[list[Any]]:
    """As Python's numbers: whole frames as ints, and None for infinity."""
    rows: list[list[Any]]
    if np.isfinite(times).all() and ((whole := times.astype(np.int64)) == times).all():
        rows = whole.tolist()
    else:
        rows = [[None if abs(t) == np.inf else plain(t) for t in row] for row in times.tolist()]
    return rows
