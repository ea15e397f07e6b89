"""Compound events from simple events that a person has stated.

The facts may contradict such events, and do not say how far their phases reach, so inference cannot
be run again. Instead each compound's definition is matched against the events. Conditions that
hold beside a part are still inferred from the facts; those that fill the time between two parts
are taken to hold, unless another event happens to the same object there.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from leonard.logic.definitions import Definition, Lexicon
from leonard.logic.formulas import And, Call, Constant, Formula, Or, Some, Term, phases
from leonard.logic.inference import infer
from leonard.values.events import Event
from leonard.values.facts import Facts

Binding = Mapping[str, str]


class Occurrence(NamedTuple):
    verb: str
    args: tuple[str, ...]
    first: float
    last: float


class Match(NamedTuple):
    binding: Binding
    parts: tuple[Occurrence, ...]
    """The stated events that it is made of, in order."""

    @property
    def extent(self) -> tuple[float, float]:
        return min(part.first for part in self.parts), max(part.last for part in self.parts)


class UnmatchableError(Exception):
    """The definition relates verbs by more than `and`, `or` and `;`."""


def is_compound(verb: str, lexicon: Lexicon) -> bool:
    return len(lexicon.used_by(verb).intersection(lexicon.verbs)) > 1


def simple_verbs(lexicon: Lexicon) -> list[str]:
    """Those that a person corrects: the verbs that are built from no other, or are steps."""
    definitions = lexicon.definitions
    return [v for v in lexicon.verbs if definitions[v].step or not is_compound(v, lexicon)]


@dataclass(frozen=True)
class Matcher:
    lexicon: Lexicon
    facts: Facts
    stated: Sequence[Occurrence]
    _conditions: dict[Formula, Sequence[Event]] = field(default_factory=dict)

    def compounds(self, verb: str) -> dict[Occurrence, tuple[Occurrence, ...]]:
        """Each occurrence of a verb, with its parts."""
        definition, found = self.lexicon.definitions[verb], {}
        for match in self._matches(definition.body, {}):
            if not match.binding.keys() >= set(definition.parameters):
                raise UnmatchableError
            args = tuple(match.binding[name] for name in definition.parameters)
            found[Occurrence(verb, args, *match.extent)] = match.parts
        return found

    def _matches(self, formula: Formula, binding: Binding) -> Iterator[Match]:
        if isinstance(formula, Some) and isinstance(formula.operand, Call):
            formula = formula.operand
        if type(formula) is Call:
            if formula.name not in simple_verbs(self.lexicon):
                body = self.lexicon.definitions[formula.name].applied_to(formula.terms)
                yield from self._matches(body, binding)
                return
            for event in (one for one in self.stated if one.verb == formula.name):
                if (bound := _unified(formula.terms, event.args, binding)) is not None:
                    yield Match(bound, (event,))
        elif isinstance(formula, Or) and all(map(self._has_verbs, formula.parts)):
            for part in formula.parts:
                yield from self._matches(part, binding)
        elif isinstance(formula, And):
            yield from self._conjunction(formula, binding)
        elif len(steps := phases(formula)) > 1:
            yield from self._sequence(list(filter(self._has_verbs, steps)), binding)
        else:
            raise UnmatchableError

    def _has_verbs(self, formula: Formula) -> bool:
        names = {part.name for part, _ in formula.walk() if isinstance(part, Call)}
        return any(self.lexicon.used_by(name).intersection(self.lexicon.verbs) for name in names)

    def _conjunction(self, formula: And, binding: Binding) -> Iterator[Match]:
        events, *others = filter(self._has_verbs, formula.parts)
        if others:
            raise UnmatchableError
        conditions = tuple(part for part in formula.parts if part is not events)
        condition = And(conditions) if len(conditions) > 1 else conditions[0]
        for match in self._matches(events, binding):
            yield from self._satisfying(condition, match)

    def _satisfying(self, condition: Formula, match: Match) -> Iterator[Match]:
        """The match, with each choice of further objects for which a condition holds throughout."""
        free = tuple(name for name in condition.variables if name not in match.binding)
        terms: dict[str, Term] = {name: name for name in free}
        terms |= {name: Constant(value) for name, value in match.binding.items()}
        first, last = match.extent
        for event in self._inferred(condition.substituted(terms), free):
            since, until = event.start[0], event.end[1]
            if (since is None or since <= first) and (until is None or last <= until):
                bound = {**match.binding, **dict(zip(free, event.args, strict=True))}
                yield Match(bound, match.parts)

    def _inferred(self, condition: Formula, free: tuple[str, ...]) -> Sequence[Event]:
        """When a condition holds, as the events of a lexicon in which it is the only verb."""
        if condition not in self._conditions:
            known = self.lexicon.definitions
            helpers = {name: replace(one, is_verb=False) for name, one in known.items()}
            query = {"?": Definition("?", free, 0, True, None, condition)}
            lexicon = replace(self.lexicon, definitions=helpers | query)
            self._conditions[condition] = infer(lexicon, self.facts)
        return self._conditions[condition]

    def _sequence(self, steps: Sequence[Formula], binding: Binding) -> Iterator[Match]:
        matches = list(self._matches(steps[0], binding))
        for step in steps[1:]:
            following = sorted(self._matches(step, binding), key=lambda match: match.extent)
            matches = [joined for match in matches for joined in self._continued(match, following)]
        return iter(matches)

    def _continued(self, before: Match, following: Sequence[Match]) -> Iterator[Match]:
        since = before.parts[-1]
        later = [one for one in self.stated if one.first > since.first]
        repeat = min((one.first for one in later if one[:2] == since[:2]), default=math.inf)
        for after in following:
            until, bound = after.parts[0], {**after.binding, **before.binding}
            if since.first < until.first <= repeat and after.binding.items() <= bound.items():
                between = (one for one in later if one.first < until.first)
                if not self._interrupts(between, since, until):
                    yield Match(bound, before.parts + after.parts)

    def _interrupts(
        self, events: Iterable[Occurrence], since: Occurrence, until: Occurrence
    ) -> bool:
        """Whether one of them repeats the later part, or happens to the object of both."""
        shared = self._object(since) if self._object(since) == self._object(until) else None
        return any(
            one[:2] == until[:2] or (shared and self._object(one) == shared) for one in events
        )

    def _object(self, event: Occurrence) -> str | None:
        agents = {item.name for item in self.facts.objects if item.agent}
        return next((name for name in event.args if name not in agents), None)


def _unified(terms: Sequence[Term], args: Sequence[str], binding: Binding) -> Binding | None:
    bound = dict(binding)
    for term, name in zip(terms, args, strict=True):
        if isinstance(term, str) and bound.setdefault(term, name) != name:
            return None
        if isinstance(term, Constant) and term.name != name:
            return None
    return bound
