"""Put events under the compound events that they form."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from leonard.logic.definitions import Lexicon
from leonard.logic.formulas import (
    WILDCARD,
    Call,
    Connective,
    Constant,
    Formula,
    Lasting,
    Repeated,
    Some,
    Term,
    Wildcard,
)
from leonard.values.events import Event


@dataclass(frozen=True)
class Nest:
    """An event and, in order of time, the events that it is made of."""

    event: Event
    parts: tuple["Nest", ...]


def nest(lexicon: Lexicon, events: Sequence[Event]) -> tuple[Nest, ...]:
    """The events that are part of no other, in the order given, each with its parts.

    A part is an occurrence, within the compound, of a verb that the compound's definition is built
    from. One that belongs to two compounds is under both.
    """
    uses = {verb: set(_verbs_in(lexicon.definitions[verb].body, lexicon)) for verb in lexicon.verbs}
    of_verb: dict[str, list[int]] = defaultdict(list)
    for index in sorted(range(len(events)), key=lambda index: _latest_start(events[index])):
        of_verb[events[index].verb].append(index)

    @cache
    def alike(verb: str, places: tuple[int, ...]) -> dict[tuple[str, ...], list[int]]:
        """The events of a verb, by their arguments in some places."""
        groups = defaultdict(list)
        for index in of_verb[verb]:
            groups[tuple(events[index].args[place] for place in places)].append(index)
        return groups

    @cache
    def parts(index: int) -> list[int]:
        whole = events[index]
        parameters = lexicon.definitions[whole.verb].parameters
        begin = -math.inf if whole.start[0] is None else whole.start[0]
        finish = math.inf if whole.end[1] is None else whole.end[1]
        found: set[int] = set()
        for call in uses[whole.verb]:
            given = {
                at: term for at, term in enumerate(call.terms) if not isinstance(term, Wildcard)
            }
            args = tuple(
                term.name if isinstance(term, Constant) else whole.args[parameters.index(term)]
                for term in given.values()
            )
            same = alike(call.name, tuple(given)).get(args, [])
            first = bisect_left(same, begin, key=lambda one: _latest_start(events[one]))
            beyond = bisect_right(same, finish, key=lambda one: _latest_start(events[one]))
            # An event that can start late may also start early, so look at one more.
            found.update(
                one for one in same[first : beyond + 1] if _fits(events[one], begin, finish)
            )
        return sorted(found)

    @cache
    def nested(index: int) -> Nest:
        return Nest(events[index], tuple(map(nested, parts(index))))

    inner = {part for index in range(len(events)) for part in parts(index)}
    return tuple(nested(index) for index in range(len(events)) if index not in inner)


def verb_parts(verb: str, lexicon: Lexicon) -> list[Call]:
    """The uses of other verbs that a verb is made of."""
    return list(dict.fromkeys(_verbs_in(lexicon.definitions[verb].body, lexicon)))


def _verbs_in(formula: Formula, lexicon: Lexicon) -> Iterator[Call]:
    """The verbs that make up a formula: not those that it denies, or that only come near it."""
    if isinstance(formula, Some) and formula.names:
        terms: dict[str, Term] = {name: name for name in formula.variables}
        terms |= dict.fromkeys(formula.names, WILDCARD)
        yield from _verbs_in(formula.operand.substituted(terms), lexicon)
    elif isinstance(formula, Connective | Lasting | Repeated | Some):
        for part in formula.operands:
            yield from _verbs_in(part, lexicon)
    elif isinstance(formula, Call) and (definition := lexicon.definitions.get(formula.name)):
        if definition.is_verb:
            yield formula
        else:
            yield from _verbs_in(definition.applied_to(formula.terms), lexicon)


def _latest_start(event: Event) -> float:
    return math.inf if event.start[1] is None else event.start[1]


def _fits(event: Event, begin: float, finish: float) -> bool:
    """Whether it can start and end between these frames, for longer than an instant at an edge."""
    earliest_end = -math.inf if event.end[0] is None else event.end[0]
    earliest_start = -math.inf if event.start[0] is None else event.start[0]
    latest_end = math.inf if event.end[1] is None else event.end[1]
    return earliest_end <= finish and earliest_start < finish and latest_end > begin
