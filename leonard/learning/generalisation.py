"""The most specific pattern that the examples share."""

from collections.abc import Iterator, Sequence
from itertools import groupby, product

from leonard.learning.examples import Example
from leonard.learning.patterns import Judge, Pattern, pattern_of
from leonard.learning.states import State

_WINDOWS = ((0.5, 0.5), (1.5, 1.5), (4, 1.5), (15, 1.5))
"""Seconds before and after a label in which to look. A single frame may be late in a long event."""
_SEEDS = 3
"""Examples to start from in turn, in case the first is wrong."""
_MOST_STATES = 30
"""Around one example. More would be a history, not a verb."""


def shared_patterns(judge: Judge, examples: Sequence[Example]) -> Iterator[Pattern]:
    """For each window and seed, the generalisation of those examples that improve the score."""
    for window in _WINDOWS:
        sequences = {one: judge.histories.states(one, *window)[-_MOST_STATES:] for one in examples}
        usable = [one for one in examples if sequences[one]]
        for seed in usable[:_SEEDS]:
            shared = sequences[seed]
            missed = judge.fit(pattern_of(shared))[0].missed
            for example in usable:
                if example not in missed:
                    continue
                wider = generalised(shared, sequences[example])
                pattern = pattern_of(wider)
                if pattern and judge.score(pattern) <= judge.score(pattern_of(shared)):
                    shared, missed = wider, judge.fit(pattern)[0].missed
            yield pattern_of(shared)


def generalised(first: Sequence[State], second: Sequence[State]) -> list[State]:
    """A sequence that covers both.

    Any way of laying the two side by side in time gives one: what the facing states share. The
    paper keeps them all; this keeps the one that gives up the fewest literals.
    """
    Cell = tuple[int, int]
    best: dict[Cell, tuple[int, Cell]] = {(-1, -1): (0, (-1, -1))}
    for i, j in product(range(len(first)), range(len(second))):
        steps = ((i - 1, j - 1), (i - 1, j), (i, j - 1))
        lost, before = min((best[step][0], step) for step in steps if step in best)
        best[i, j] = lost + len(first[i] ^ second[j]), before
    states, (i, j) = [], (len(first) - 1, len(second) - 1)
    while i >= 0:
        states.append(first[i] & second[j])
        i, j = best[i, j][1]
    return [state for state, _ in groupby(reversed(states))]
