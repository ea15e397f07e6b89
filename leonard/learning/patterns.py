"""A definition while it is being learned, and a quick way to find where it matches."""

import math
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from leonard.intervals.sweep import runs as ranges
from leonard.learning.fit import Fit, Found, compare
from leonard.learning.states import Histories, Numbers, Runs, State, Times


class Phase(NamedTuple):
    state: State
    gap: float = 0
    """The seconds that may pass before it."""
    least: float = 0
    """The seconds that it must last."""


Pattern = tuple[Phase, ...]


class Score(NamedTuple):
    """Less is better."""

    errors: int
    mistimed: int


def pattern_of(states: Iterable[State]) -> Pattern:
    """A state with no literals allows anything, and so is a gap."""
    return tidied(Phase(state) for state in states)


def tidied(phases: Iterable[Phase]) -> Pattern:
    """The same pattern, without phases that are empty or repeat the one before."""
    kept: list[Phase] = []
    gap = 0.0
    for phase, _ in groupby(phases):
        if phase.state:
            kept.append(phase._replace(gap=max(gap, phase.gap) if kept else 0))
        gap = 0 if phase.state else math.inf
    return tuple(kept)


class Judge:
    """Scores patterns against the examples, and against all else in their inputs."""

    def __init__(self, histories: Histories) -> None:
        self.histories = histories
        self._labelled = np.zeros(len(histories.bindings), dtype=bool)
        self._labelled[[n for numbers in histories.candidates.values() for n in numbers]] = True
        self._scores: dict[Pattern, Score] = {}

    def score(self, pattern: Pattern) -> Score:
        if pattern not in self._scores:
            fit, others = self.fit(pattern)
            self._scores[pattern] = Score(len(fit.missed) + len(fit.false) + others, fit.mistimed)
        return self._scores[pattern]

    def fit(self, pattern: Pattern) -> tuple[Fit, int]:
        """The fit on the examples' objects, and the number of matches on other objects."""
        matches, bindings = self._matches(pattern), self.histories.bindings
        labelled = self._labelled.take(matches.binding)
        rows = zip(*(column[labelled].tolist() for column in matches), strict=True)
        events = (Found(bindings[n].recording, bindings[n].args, *core) for n, *core in rows)
        return compare(self.histories.recordings, events), int(np.sum(~labelled))

    def _matches(self, pattern: Pattern) -> Runs:
        """The core of each match: one for each stretch that it can start in, and end in."""
        runs = self._runs(pattern[0])
        binding, earliest_end, latest_end = runs
        origin, latest_start = np.arange(len(binding)), latest_end
        for phase in pattern[1:]:
            runs = self._runs(phase)
            first = _keys(runs.binding, runs.stop).searchsorted(
                _keys(binding, earliest_end), "right"
            )
            reach = _keys(binding, latest_end + phase.gap)
            beyond = _keys(runs.binding, runs.start).searchsorted(reach, "right")
            match, run = ranges(first, np.maximum(beyond - first, 0))
            once = np.unique(origin[match] * len(runs.binding) + run, return_index=True)[1]
            match, run = match[once], run[once]
            origin, binding, latest_end = origin[match], binding[match], runs.stop[run]
            earliest_end = np.maximum(earliest_end[match], runs.start[run])
            latest_start = np.minimum(latest_start[match], latest_end)
        core = np.minimum(latest_start, earliest_end), np.maximum(latest_start, earliest_end)
        return Runs(binding, *core)

    def _runs(self, phase: Phase) -> Runs:
        runs = self.histories.runs(phase.state)
        if not phase.least:
            return runs
        long = runs.stop - runs.start >= phase.least
        return Runs(runs.binding[long], runs.start[long], runs.stop[long])


def _keys(binding: Numbers, times: Times) -> NDArray[np.complex128]:
    """NumPy orders complex numbers by one part and then the other."""
    keys = np.empty(len(binding), dtype=np.complex128)
    keys.real, keys.imag = binding, times
    return keys
