"""Make a pattern short, as far as the negative examples allow.

Few inputs show few of the ways in which a verb can fail to occur. So whatever the negatives allow,
a pattern keeps its effects, something positive in each phase, and each parameter.
"""

import math
from collections.abc import Iterator, Sequence

from leonard.learning.patterns import Judge, Pattern, Phase, Score, tidied
from leonard.learning.vocabulary import Literal

Effect = tuple[frozenset[int], bool]
"""Some parameters, and whether a relation between them begins or ends."""

_ROUND_SECONDS = (0.1, 0.2, 0.3, 0.5, 1, 1.5, 2, 3, 5, 10, 20, 30, 60, 120, 300, 600, 3600, 86400)
"""The bounds that a definition may have."""


class Pruner:
    """Holds one pattern. Each step changes it only for one that is no worse."""

    def __init__(self, judge: Judge, pattern: Pattern) -> None:
        self._judge, self._conditions = judge, judge.histories.conditions
        self._shared_effects = self._effects(pattern)
        states = [phase.state for phase in pattern]
        changing = frozenset.union(*states) - frozenset.intersection(*states)
        calls = [self._conditions[one.condition].parameters for one in changing if one.holds]
        self._involved = {number for call in calls if None not in call for number in call}
        self.pattern = pattern

    @property
    def rank(self) -> tuple[Score, int, int, int]:
        """Less is better: fewer errors, more effects, more parameters that change, shorter."""
        size = sum(1 + len(one.state) + bool(one.gap) + bool(one.least) for one in self.pattern)
        return *self._merit(self.pattern), -len(self._involved), size

    @property
    def effects_kept(self) -> int:
        return -self._merit(self.pattern)[1]

    def drop_phases(self) -> None:
        """Drop an end or merge two neighbours, again and again. The best on the way is kept."""

        def related(pattern: Pattern) -> set[int]:
            return {number for kind, number in self._said(pattern) if kind == "related"}

        pattern, needed = self.pattern, related(self.pattern)
        while options := [
            one for one in _shortenings(pattern) if _has_extent(one) and related(one) == needed
        ]:
            pattern = min(options, key=lambda one: (self._merit(one), -_contrast(one)))
            self._accept(pattern)

    def drop_literals(self) -> None:
        """Try the pattern without each literal, the least telling first."""

        def worth(literal: Literal) -> tuple[int, ...]:
            changes = any(literal not in phase.state for phase in self.pattern)
            named = None not in self._conditions[literal.condition].parameters
            return literal.holds, named, changes, -literal.condition

        for literal in sorted({one for phase in self.pattern for one in phase.state}, key=worth):
            everywhere = range(len(self.pattern))
            if not self._drop(literal, everywhere):
                for index in reversed(everywhere):
                    self._drop(literal, [index])

    def bound_times(self) -> None:
        """Bound each gap, and have a phase last if that tells the examples from the rest."""
        score = self._judge.score
        for index in range(len(self.pattern)):
            if math.isinf((phase := self.pattern[index]).gap):
                best = self._best(index, [phase._replace(gap=time) for time in _ROUND_SECONDS])
                # The tightest bound that fits would fail the first slower occurrence.
                self.pattern = best[:2][-1]
        options = [
            self._best(index, [phase._replace(least=time) for time in _ROUND_SECONDS])
            for index, phase in enumerate(self.pattern)
        ]
        # Of the phases whose length would do, the one with the widest margin is the safest.
        best = min(options, key=lambda patterns: (score(patterns[0]), -len(patterns)))
        if score(best[0]).errors < score(self.pattern).errors:
            self.pattern = best[(len(best) - 1) // 2]

    def _accept(self, pattern: Pattern) -> bool:
        if accepted := self._merit(pattern) <= self._merit(self.pattern):
            self.pattern = pattern
        return accepted

    def _merit(self, pattern: Pattern) -> tuple[Score, int]:
        return self._judge.score(pattern), -len(self._effects(pattern) & self._shared_effects)

    def _drop(self, literal: Literal, phases: Sequence[int]) -> bool:
        loose = [
            phase._replace(state=phase.state - {literal}) if index in phases else phase
            for index, phase in enumerate(self.pattern)
        ]
        shorter = tidied(loose)
        whole = len(shorter) == len(self.pattern) or _has_extent(shorter)
        return whole and self._said(loose) >= self._said(self.pattern) and self._accept(shorter)

    def _effects(self, pattern: Pattern) -> set[Effect]:
        """What is the other way round in the last phase than in the first."""
        effects = set()
        for number, holds in pattern[-1].state:
            parameters = self._conditions[number].parameters
            related = frozenset(n for n in parameters if n is not None)
            if len(related) == len(parameters) > 1 and (number, not holds) in pattern[0].state:
                effects.add((related, holds))
        return effects

    def _said(self, phases: Sequence[Phase]) -> set[tuple[str, int]]:
        """The phases that say something positive, its parameters, and those that it relates."""
        said = set()
        for index, phase in enumerate(phases):
            for number in (literal.condition for literal in phase.state if literal.holds):
                parameters = self._conditions[number].parameters
                named = [n for n in parameters if n is not None]
                said |= {("phase", index), *(("parameter", n) for n in named)}
                said |= {("related", n) for n in named if len(named) > 1}
        return said

    def _best(self, index: int, phases: list[Phase]) -> list[Pattern]:
        """The patterns that score best with one of these in the place of a phase."""
        options = [(*self.pattern[:index], one, *self.pattern[index + 1 :]) for one in phases]
        least = min(map(self._judge.score, options))
        return [one for one in options if self._judge.score(one) == least]


def _shortenings(pattern: Pattern) -> Iterator[Pattern]:
    yield tidied(pattern[1:])
    yield tidied(pattern[:-1])
    for index in range(len(pattern) - 1):
        first, second = pattern[index : index + 2]
        if not second.gap:
            merged = Phase(first.state & second.state, first.gap, max(first.least, second.least))
            yield tidied((*pattern[:index], merged, *pattern[index + 2 :]))


def _has_extent(pattern: Pattern) -> bool:
    """A bare state would match all through its stretch, and so agree with almost any label."""
    return len(pattern) > 1 or any(phase.least for phase in pattern)


def _contrast(pattern: Pattern) -> int:
    """How much changes between neighbours, and from the last phase to the first."""
    states = [phase.state for phase in pattern]
    return sum(len(a ^ b) for a, b in zip(states, [*states[1:], states[0]], strict=True))
