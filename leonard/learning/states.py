"""What holds of each choice of objects, moment by moment, in all the inputs.

A choice of objects for the verb's parameters is a binding. Its history is a run of columns, one for
each stretch in which no condition changes. All histories lie end to end in one table, so that a
conjunction is tried on all of them in one step.
"""

import math
import random
from collections.abc import Iterator, Sequence
from itertools import combinations, islice, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from leonard.learning.examples import Example, Recording
from leonard.learning.vocabulary import Condition, Literal, stretches_of
from leonard.logic import Lexicon
from leonard.values.occurrences import Stretches

State = frozenset[Literal]
Times = NDArray[np.float64]
Numbers = NDArray[np.intp]
Truths = NDArray[np.bool_]

_MOST_CELLS = 200_000_000
"""Bindings times stretches times conditions, over all inputs. Beyond it, bindings are sampled."""
_STATES_KEPT = 200
"""Conjunctions whose stretches are remembered; pruning changes one phase at a time."""
_MOST_CHOICES = 200
"""Bindings that are tried for one label that leaves its objects open."""


class Runs(NamedTuple):
    """Stretches of time in seconds, in order of binding and then of time."""

    binding: Numbers
    start: Times
    stop: Times


class Binding(NamedTuple):
    recording: Recording
    args: tuple[str, ...]


class Histories:
    def __init__(
        self, recordings: Sequence[Recording], lexicon: Lexicon, conditions: Sequence[Condition]
    ) -> None:
        self.recordings, self.conditions = recordings, conditions
        examples = [example for one in recordings for example in one.examples]
        self.distinct = [
            (i, j)
            for i, j in combinations(range(len(examples[0].choices)), 2)
            if not any(len({*one.choices[i], *one.choices[j]}) == 1 for one in examples)
        ]
        """The pairs of parameters that are different objects in every example."""
        self._arity = len(examples[0].choices)
        self.bindings: list[Binding] = []
        self.candidates: dict[Example, list[int]] = {}
        """The bindings that each example may be."""
        parts = [self._history(recording, lexicon) for recording in recordings]
        self._truth: Truths = np.concatenate([truth for truth, _ in parts], axis=1)
        self._columns = Runs(*map(np.concatenate, zip(*(runs for _, runs in parts), strict=True)))
        self._first = np.append(True, np.diff(self._columns.binding) > 0)
        self._packed = np.packbits(self._truth, axis=1)
        self._runs: dict[State, Runs] = {}

    def runs(self, state: State) -> Runs:
        """The longest stretches in which all of some literals hold."""
        if state not in self._runs:
            wanted = [literal.condition for literal in state if literal.holds]
            denied = [literal.condition for literal in state if not literal.holds]
            bits = np.bitwise_and.reduce(self._packed[wanted])
            bits &= ~np.bitwise_or.reduce(self._packed[denied])
            true = np.flatnonzero(np.unpackbits(bits, count=len(self._first)).view(bool))
            opens = self._first.take(true) | (np.diff(true, prepend=-2) > 1)
            first, last = true[opens], true[np.roll(opens, -1)]
            binding, start, stop = self._columns
            if len(self._runs) > _STATES_KEPT:
                self._runs.clear()
            self._runs[state] = Runs(binding.take(first), start.take(first), stop.take(last))
        return self._runs[state]

    def states(self, example: Example, before: float, after: float) -> list[State]:
        """The states around an example, within its input. Of its bindings, the busiest is taken."""
        windows = [
            self._window(binding, example.first - before, example.last + after)
            for binding in self.candidates[example]
        ]
        named = np.array([None not in condition.parameters for condition in self.conditions])

        def activity(truth: Truths) -> tuple[int, int]:
            sometimes, always = truth[named].any(axis=1), truth[named].all(axis=1)
            return int(np.sum(sometimes & ~always)), int(sometimes.sum())

        columns = max(windows, key=activity).T.tolist() if windows else []
        return [frozenset(map(Literal._make, enumerate(column))) for column in columns]

    def _window(self, number: int, first: float, last: float) -> Truths:
        low, high = self._columns.binding.searchsorted([number, number + 1])
        facts = self.bindings[number].recording.facts
        start, stop = self._columns.start[low:high], self._columns.stop[low:high]
        inside = (stop > max(first, 0)) & (start < min(last, facts.seconds(facts.frames)))
        return self._truth[:, low:high][:, inside]

    def _history(self, recording: Recording, lexicon: Lexicon) -> tuple[Truths, Runs]:
        words = stretches_of(lexicon, {one.word for one in self.conditions}, recording.facts)
        changes = [rows.ravel() for listing in words.values() for rows in listing.values()]
        edges = np.unique(np.concatenate([[-np.inf, np.inf], *changes]))
        cells = len(self.recordings) * len(edges) * len(self.conditions)
        bindings = self._bindings(recording, _MOST_CELLS // max(cells, 1))
        truth = np.zeros((len(self.conditions), len(bindings), len(edges) - 1), dtype=bool)
        for row, condition in zip(truth, self.conditions, strict=True):
            row[:] = _truth(condition, words[condition.word], bindings, edges)
        kept = np.ones(truth.shape[1:], dtype=bool)
        kept[:, 1:] = (truth[:, :, 1:] != truth[:, :, :-1]).any(axis=0)
        binding, column = np.nonzero(kept)
        following = np.roll(column, -1)
        stop = np.where(following == 0, np.inf, edges[following])
        runs = Runs(binding + len(self.bindings), edges[column], stop)
        self.bindings += [Binding(recording, args) for args in bindings]
        return truth[:, kept], runs

    def _bindings(self, recording: Recording, most: int) -> list[tuple[str, ...]]:
        """Those of the examples, and then all others or a sample."""
        numbers: dict[tuple[str, ...], int] = {}
        for example in recording.examples:
            allowed = islice(filter(self._is_distinct, product(*example.choices)), _MOST_CHOICES)
            own = [numbers.setdefault(args, len(numbers)) for args in allowed]
            self.candidates[example] = [len(self.bindings) + number for number in own]
        objects = [one.name for one in recording.facts.objects]
        others: Iterator[tuple[str, ...]] = product(objects, repeat=self._arity)
        if math.pow(len(objects), self._arity) > most:
            others = islice(_sample(list(numbers), objects, self._arity), most)
        return list(dict.fromkeys([*numbers, *filter(self._is_distinct, others)]))

    def _is_distinct(self, args: tuple[str, ...]) -> bool:
        return all(args[i] != args[j] for i, j in self.distinct)


def _sample(
    labelled: list[tuple[str, ...]], objects: list[str], arity: int
) -> Iterator[tuple[str, ...]]:
    """Bindings that are one step away from an example teach the most, so they come first."""
    for args, (i, j) in product(labelled, combinations(range(arity), 2)):
        yield (*args[:i], args[j], *args[i + 1 : j], args[i], *args[j + 1 :])
    for name, args, place in product(objects, labelled, range(arity)):
        yield (*args[:place], name, *args[place + 1 :])
    chance = random.Random(0)
    while True:
        yield tuple(chance.choices(objects, k=arity))


def _truth(
    condition: Condition,
    listing: dict[tuple[str, ...], Stretches],
    bindings: list[tuple[str, ...]],
    edges: Times,
) -> Truths:
    """For each binding, whether the condition holds between each edge and the next."""
    given = {place: n for place, n in enumerate(condition.parameters) if n is not None}
    rows: dict[tuple[str, ...], int] = {}
    truth = np.zeros((len(listing) + 1, len(edges) - 1), dtype=bool)
    for args, stretches in listing.items():
        row = rows.setdefault(tuple(args[place] for place in given), len(rows))
        for first, beyond in edges.searchsorted(stretches).tolist():
            truth[row, first:beyond] = True
    if not rows:
        return truth
    numbers = list(given.values())
    return truth[[rows.get(tuple([args[n] for n in numbers]), -1) for args in bindings]]
