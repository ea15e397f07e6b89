"""The facts of one input, as tables: objects become numbers, and moments ranks."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from leonard.common.errors import LexiconError
from leonard.intervals.durations import Ruler
from leonard.intervals.operations import coverage
from leonard.intervals.sweep import runs
from leonard.intervals.table import Table
from leonard.intervals.timeline import Timeline
from leonard.logic.bounds import FRAMES
from leonard.logic.definitions import AGENT, Lexicon, Primitive
from leonard.values.facts import Facts
from leonard.values.occurrences import Stretches

_Listing = list[tuple[tuple[str, ...], Stretches]]

_SLACK_FRAMES = 1e-6
"""Times that differ by less are the same but for rounding."""


class World:
    def __init__(
        self,
        lexicon: Lexicon,
        facts: Facts,
        timeline_of: Callable[[ArrayLike], Timeline] = Timeline,
    ) -> None:
        names = {one.name for one in facts.objects}
        names.update(name for _, args in facts.occurrences for name in args)
        self.objects = sorted(names)
        self._numbers = {name: number for number, name in enumerate(self.objects)}
        listings = _listings(lexicon, facts)
        stretches = [rows.ravel() for listing in listings.values() for _, rows in listing]
        # The core of an endless event stops at an end of the input.
        self.timeline = timeline_of(np.concatenate([(0, facts.frames), *stretches]))
        self.primitives = {
            name: self._table(primitive, listings[name])
            for name, primitive in lexicon.primitives.items()
        }
        """Where each primitive holds, keyed by its parameters."""
        self.agents = sorted({one.name for one in facts.objects if one.agent})
        if lexicon.is_built_in(AGENT):
            keys = np.array([[self._numbers[name] for name in self.agents]], np.int64)
            self.primitives[AGENT] = Table.always(("x",), keys)
        # Not the facts themselves: those are the weak key under which a world is remembered.
        self.clock = Facts(facts.fps, facts.frames, (), {}, facts.times)
        self._rulers: dict[str, Ruler] = {}

    def ruler(self, unit: str) -> Ruler:
        if unit not in self._rulers:
            times, slack = self.timeline.all_moments(), _SLACK_FRAMES
            if unit != FRAMES:
                times, slack = self.clock.all_seconds(times), slack / self.clock.fps
            self._rulers[unit] = Ruler(times, slack)
        return self._rulers[unit]

    def number(self, name: str) -> int:
        """An object's number. A name that the input lacks gets one that no variable takes."""
        return self._numbers.get(name, -1)

    def rank(self, name: str) -> float:
        """An object's number. A name that the input lacks falls between its neighbours."""
        return self._numbers.get(name, bisect_left(self.objects, name) - 0.5)

    def extended(self, table: Table, variables: tuple[str, ...]) -> Table:
        """The same sets, for every value of those variables that the table lacks."""
        for name in variables:
            if name not in table.names:
                counts = np.full(len(table), len(self.objects))
                rows, values = runs(np.zeros_like(counts), counts)
                table = table.take(rows).with_key(name, values)
        return table

    def _table(self, primitive: Primitive, listing: _Listing) -> Table:
        if not listing:
            return Table.nothing(primitive.parameters)
        if primitive.symmetric:
            listing = listing + [(args[::-1], rows) for args, rows in listing]
        numbers = np.array(
            [[self._numbers[name] for name in args] for args, _ in listing], np.int64
        )
        keys = numbers.T.repeat([len(rows) for _, rows in listing], axis=1)
        low, high = self.timeline.bounds(np.concatenate([rows for _, rows in listing]).T)
        table = Table.liquid(primitive.parameters, keys, low, high)
        # The two directions of a symmetric fact may be listed for stretches that touch.
        return coverage(table) if primitive.symmetric else table


def _listings(lexicon: Lexicon, facts: Facts) -> dict[str, _Listing]:
    listings: dict[str, _Listing] = defaultdict(list)
    other_arity: dict[str, int] = {}
    for (name, args), stretches in facts.occurrences.items():
        if name not in lexicon.primitives or not len(stretches):
            continue
        if len(args) == lexicon.primitives[name].arity:
            listings[name].append((args, stretches))
        else:
            other_arity[name] = len(args)
    for name, given in other_arity.items():
        if name not in listings:
            primitive = lexicon.primitives[name]
            cause = f"{name} has {primitive.arity} parameters here, but {given} in the facts"
            raise LexiconError(cause, primitive.file, primitive.line)
    return listings
