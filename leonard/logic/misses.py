"""Why a formula does not hold: the attempt that gets furthest, and where it fails."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from leonard.intervals import operations
from leonard.intervals.allen import OVERLAPPING
from leonard.intervals.kinds import LASTING
from leonard.intervals.table import END_HIGH, EVERYTHING, KINDS, START_LOW, Table
from leonard.logic.derivation import (
    Deriver,
    as_phase,
    conjuncts,
    for_some,
    has_phases,
    inner,
    is_sequence,
    reaching,
    sequence,
    times_text,
)
from leonard.logic.explanation import Explanation
from leonard.logic.formulas import (
    MEETS,
    And,
    Call,
    Comparison,
    Core,
    Formula,
    Gap,
    Join,
    Lasting,
    Never,
    Not,
    Or,
    Repeated,
    Some,
    Sometime,
    phases,
)

_MOST_CHOICES = 32
"""Choices of objects that are tried for a `some` and all those inside it, the likeliest first."""

_MOST_KEYS = 1_000
"""Choices that are kept in looking for the likeliest."""

_ALONE = "holds by itself, but nothing leads up to it"
_LASTING = Table((), np.vstack((EVERYTHING.columns[:KINDS], [LASTING])))


class Miss(NamedTuple):
    reason: Explanation
    attempt: Table
    """The candidate that came nearest."""


class MissFinder(Deriver):
    _choices_left = _MOST_CHOICES

    def miss(self, formula: Formula, candidates: Table) -> Miss:
        """The reason that a formula holds of none of the candidates, given that it does not."""
        attempt = self.witness(candidates)
        frames = None if candidates is EVERYTHING else self.frames(attempt)
        node = Explanation(str(formula), False, frames)
        match formula:
            case Comparison() | Not() if self.is_timeless(formula):
                node = replace(node, frames=None)
            case Call() if self.is_timeless(formula):
                agents = ", ".join(self._evaluator.world.agents) or "none"
                node = replace(node, frames=None, note=f"agents: {agents}; --agent names others")
            case Core() if self.narrowed(EVERYTHING, formula):
                node = replace(node, note=self._elsewhere(formula, attempt, "shown"))
            case Core():
                node = replace(node, children=(self.miss(formula.call, EVERYTHING).reason,))
            case Some(names=names) if names:
                return self._nearest_objects(formula, candidates, node)
            case Call(name=name, terms=terms) if name in self.lexicon.definitions:
                definition = self.lexicon.definitions[name]
                body = definition.applied_to(terms)
                reason, attempt = self.miss(body, candidates)
                children = inner(body, reason)
                node = replace(
                    node, frames=reason.frames, children=children, verb=definition.is_verb
                )
            case Call() | Some():
                node = replace(node, note=self._elsewhere(formula, attempt, "true"))
            case And(parts):
                return self._conjunction(parts, candidates, node)
            case Or(parts):
                return self._disjunction(parts, candidates, node)
            case Join():
                node = self._join(formula, candidates, node)
            case Not(operand):
                node = replace(node, children=(self.derive(operand, attempt),))
            case Never(operand):
                found = self.narrowed(reaching(attempt, OVERLAPPING), operand)
                node = replace(node, note=f"{operand} holds in {self.stretches(found, attempt)}")
            case Sometime(operand, relations):
                reason = self.miss(operand, reaching(candidates, relations)).reason
                node = replace(node, children=(reason,))
            case Lasting():
                return self._lasting(formula, candidates, node)
            case Gap() | Repeated():
                node = self._in_turn(formula, candidates, node)
        return Miss(node, attempt)

    def _nearest_objects(self, some: Some, candidates: Table, node: Explanation) -> Miss:
        choices = self._likely_objects(some)
        if not choices:
            return Miss(replace(node, note="the input has no objects"), self.witness(candidates))
        allowed = self._choices_left
        rows = range(min(len(choices), allowed))
        self._choices_left = allowed // len(rows)
        misses = []
        for objects in (self.objects_in(choices, row) for row in rows):
            body = some.operand.substituted(objects)
            misses.append((self.miss(body, candidates), objects, body))
        self._choices_left = allowed
        (reason, attempt), objects, body = min(misses, key=lambda one: _distance(one[0]))
        return Miss(for_some(some, objects, body, reason, node), attempt)

    def _likely_objects(self, some: Some) -> Table:
        """Those that occur in the facts of each condition in turn, as long as any do."""
        choices = EVERYTHING
        for condition in _required(some.operand):
            for keys in self._evaluator.possible_keys(condition):
                choices = _first(operations.intersection(choices, keys)) or choices
        for name in some.names:
            choices = _first(self._evaluator.world.extended(choices, (name,)))
        return choices

    def _lasting(self, lasting: Lasting, candidates: Table, node: Explanation) -> Miss:
        """The longest attempt at the operand, and how long that lasts."""
        if not (found := self.narrowed(candidates, lasting.operand)):
            reason, attempt = self.miss(lasting.operand, candidates)
            return Miss(replace(node, frames=reason.frames, children=(reason,)), attempt)
        attempt = self.witness(found)
        note, reason = self.occurrence(lasting, attempt), self.derive(lasting.operand, attempt)
        return Miss(replace(node, frames=reason.frames, note=note, children=(reason,)), attempt)

    def _in_turn(self, whole: Gap | Repeated, candidates: Table, node: Explanation) -> Explanation:
        around = candidates if candidates is EVERYTHING else operations.coverage(candidates)
        if self.narrowed(around, whole):
            return replace(node, note=self._elsewhere(whole, self.witness(candidates), "holds"))
        node = replace(node, frames=None)
        if not all(self.narrowed(around, part) for part in whole.operands):
            return replace(node, children=tuple(self._attempted(p, around) for p in whole.operands))
        if isinstance(whole, Gap):
            return self._shortest_gap(whole, around, node)
        return self._longest_run(whole, around, node)

    def _shortest_gap(self, gap: Gap, around: Table, node: Explanation) -> Explanation:
        firsts, seconds = (self.narrowed(around, part) for part in gap.parts)
        if not (followed := operations.related(seconds, [">"], firsts)):
            children = tuple(self._attempted(part, around) for part in gap.parts)
            return replace(node, note="the second never follows the first", children=children)
        ends = self._timeline.moments(followed.columns[END_HIGH])
        starts = np.sort(self._timeline.moments(seconds.columns[START_LOW]))
        following = starts.take(starts.searchsorted(ends), mode="clip")
        with np.errstate(invalid="ignore"):
            nearest = np.abs(following - ends).argsort()[:1]
        before = self.witness(followed.take(nearest))
        later = operations.related(before, ["<"], seconds)
        if not later:
            return replace(node, note="the second never follows the first soon enough")
        after = self.witness(later.take(later.columns[START_LOW].argsort()[:1]))
        note = f"the shortest gap is {self.gap_between(before, after, gap.most.unit)}"
        return replace(
            node, note=note, children=tuple(map(self.derive, gap.parts, (before, after)))
        )

    def _longest_run(self, repeated: Repeated, around: Table, node: Explanation) -> Explanation:
        rounds = self._evaluator.rounds(replace(repeated, most=repeated.least), around)
        within = (operations.intersection(around, runs) for runs in rounds)
        *_, (count, longest) = ((count, runs) for count, runs in enumerate(within, 1) if runs)
        run = Repeated(repeated.operand, count, count)
        children = self.derive(run, self.witness(longest)).children
        return replace(node, note=f"it holds only {times_text(count)} in a row", children=children)

    def _conjunction(self, parts: Sequence[Formula], candidates: Table, node: Explanation) -> Miss:
        """Keep to the conditions that can hold together, the main ones first."""
        held: list[Formula] = []
        failed: list[Formula] = []
        for part in sorted(parts, key=self._importance):
            if remaining := self.narrowed(candidates, part):
                candidates = candidates if self.is_timeless(part) else remaining
                held.append(part)
                continue
            failed.append(part)
            # The other conditions are about the whole event, and there is no whole to try them on.
            if self.is_timeless(part) or self.lexicon.has_parts_in_time(part):
                break
        held.sort(key=parts.index)
        first, attempt = self.miss(failed[0], candidates)
        if (
            held
            and isinstance(failed[0], Call)
            and not (first.children or self.is_timeless(failed[0]))
        ):
            first = replace(first, frames=self.frames(attempt))
        reasons = [self.derive(part, attempt) for part in held]
        reasons += [first, *(self.miss(part, attempt).reason for part in failed[1:])]
        children = conjuncts(held + failed, reasons)
        return Miss(replace(node, frames=first.frames, children=children), attempt)

    def _disjunction(self, parts: Sequence[Formula], candidates: Table, node: Explanation) -> Miss:
        """The alternative that comes nearest. Other sequences are only named."""
        misses = [(self.miss(part, candidates), part) for part in parts]
        ((nearest, attempt), first), *others = sorted(misses, key=lambda one: _distance(one[0]))
        children = inner(first, nearest) if has_phases(first) else (nearest,)
        for (reason, _), part in others:
            brief = Explanation(str(part), False, note="this alternative comes no nearer")
            children += (brief if has_phases(part) else reason,)
        return Miss(replace(node, frames=nearest.frames, children=children), attempt)

    def _join(self, join: Join, candidates: Table, node: Explanation) -> Explanation:
        around = candidates if candidates is EVERYTHING else operations.coverage(candidates)
        if self.narrowed(around, join):
            return replace(node, note=self._elsewhere(join, self.witness(candidates), "holds"))
        if is_sequence(join):
            return replace(node, frames=None, children=self._phases(phases(join), around))
        children = tuple(self._attempted(part, around) for part in join.parts)
        both = all(child.holds for child in children)
        note = f"both occur, but never in the relation {{{','.join(join.relations)}}}" * both
        return replace(node, frames=None, note=note, children=children)

    def _phases(self, parts: Sequence[Formula], around: Table) -> tuple[Explanation, ...]:
        """The phases that follow one another, the one that does not, and those beyond it."""
        count, reached = 0, around
        while longer := self.narrowed(around, sequence(parts[: count + 1])):
            count, reached = count + 1, longer
        if count:
            before, reason = self._next_phase(parts[:count], reached, parts[count], around)
        else:
            before, reason = (), self.miss(parts[0], around).reason
        beyond = [
            as_phase(
                index, part, Explanation(str(part), True, self.frames(self.witness(found)), _ALONE)
            )
            for index, part in enumerate(parts)
            if index > count and (found := self.narrowed(around, part))
        ]
        return (*before, as_phase(count, parts[count], reason), *beyond)

    def _next_phase(
        self, earlier: Sequence[Formula], reached: Table, phase: Formula, around: Table
    ) -> tuple[tuple[Explanation, ...], Explanation]:
        """The earlier phases, and the nearest that the next comes to following them."""
        # On a tie, the attempt after the longest run-up is the easier to follow.
        longest = self.witness(reached)
        run_ups = longest, operations.intersection(reached, _LASTING), reached
        after = (operations.related(run_up, MEETS, around) for run_up in run_ups)
        if misses := [self.miss(phase, candidates) for candidates in after if candidates]:
            reason, attempt = min(misses, key=_distance)
            longest = self.witness(operations.related(attempt, ("mi",), reached))
        else:
            reason = Explanation(str(phase), False, note="no time is left for it")
        return self.derive_phases(earlier, longest), reason

    def _attempted(self, formula: Formula, candidates: Table) -> Explanation:
        if found := self.narrowed(candidates, formula):
            return self.derive(formula, self.witness(found))
        return self.miss(formula, candidates).reason

    def _elsewhere(self, formula: Formula, near: Table, word: str) -> str:
        found = self.narrowed(EVERYTHING, formula)
        return f"{word} only in {self.stretches(found, near)}" if found else f"never {word}"

    def _importance(self, part: Formula) -> int:
        if self.is_timeless(part):
            return 0
        if isinstance(part, Not | Never | Sometime):
            return 3
        return 1 if self.lexicon.has_parts_in_time(part) else 2


def _required(formula: Formula) -> Iterator[Formula]:
    """The conditions that must each hold at some time for a formula to hold."""
    if isinstance(formula, Call | Some | Or):
        yield formula
    elif not isinstance(formula, Not | Never):
        for part in formula.operands:
            yield from _required(part)


def _first(table: Table) -> Table:
    return table.take(np.arange(min(len(table), _MOST_KEYS)))


def failures(reason: Explanation) -> Iterator[Explanation]:
    """The innermost conditions that fail, in the order that they were tried."""
    if not reason.holds:
        inside = [found for child in reason.children for found in failures(child)]
        yield from inside or [reason]


def _distance(miss: Miss) -> tuple[int, int]:
    """Less if more holds before the first failure, and then if less fails."""
    return -_progress(miss.reason), len(list(failures(miss.reason)))


def _progress(reason: Explanation) -> int:
    total = int(reason.holds)
    for child in reason.children:
        total += _progress(child)
        if not child.holds:
            break
    return total
