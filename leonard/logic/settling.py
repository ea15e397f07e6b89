"""Which events no later fact can undo.

Each definition is read in two ways. It *surely* holds of an interval if it does whatever happens
from now on, and it *may* hold if it does in some future. For that, every primitive is taken to be
false from now on, or true, and a negation swaps the two. The events of the finished input lie
between the two readings, so an event is settled when both give it the same core.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from leonard.intervals.allen import DISTANT
from leonard.intervals.table import Table
from leonard.logic.definitions import AGENT, Definition, Lexicon, Primitive
from leonard.logic.evaluator import Evaluator
from leonard.logic.formulas import (
    MEETS,
    And,
    Call,
    Connective,
    Core,
    Formula,
    Join,
    Lasting,
    Never,
    Not,
    Or,
    Prefixed,
    Sometime,
)
from leonard.logic.grouping import EventRows
from leonard.logic.inference import blaming, infer
from leonard.logic.world import World
from leonard.values.events import Event
from leonard.values.facts import Facts

# No lexicon can have these names, or those that `_name` makes, since they are not words.
_FUTURE = Call((), 0, "?future")
_NO_LATER = ("<", "m", "o", "s", "fi", "=")  # in its start, and in its end


class Settler:
    """For one lexicon, and facts that go on growing."""

    def __init__(self, lexicon: Lexicon) -> None:
        self.waiting = tuple(verb for verb in lexicon.verbs if _waits(verb, lexicon))
        """The verbs that only the end of the input can settle."""
        definitions = {
            one.name: replace(one, is_verb=one.is_verb and one.name not in self.waiting)
            for one in _readings(lexicon)
        }
        primitives = {**lexicon.primitives, _FUTURE.name: Primitive(_FUTURE.name, (), 0, False)}
        self._lexicon = replace(lexicon, primitives=primitives, definitions=definitions)

    def settled(
        self, facts: Facts, now: int, wanted: Callable[[Sequence[Event]], list[Event]] = list
    ) -> list[Event]:
        """The events that the facts before the frame `now` settle, among those `wanted` picks.

        An event's latest end, and its spans, are as far as they are known.
        """
        past = {
            atom: np.minimum(rows[rows[:, 0] < now], now)
            for atom, rows in facts.occurrences.items()
        }
        past[_FUTURE.name, ()] = np.array([[now, math.inf]])
        # The core of an endless event stops where the input does, which must be in the future.
        known = replace(facts, frames=now + 1, occurrences=past)
        sure = [e for e in wanted(infer(self._lexicon, known)) if e.start[1] is not None]
        if not sure:
            return []
        evaluator = Evaluator(self._lexicon, World(self._lexicon, known))
        possible = {
            outline
            for verb in {event.verb for event in sure}
            for outline in _possible(verb, [e.args for e in sure if e.verb == verb], evaluator)
        }
        return [e for e in sure if (e.verb, e.args, *e.start, e.end[0]) in possible]


def _possible(
    verb: str, arguments: Sequence[tuple[str, ...]], evaluator: Evaluator
) -> Iterator[tuple[object, ...]]:
    """The verb, arguments, earliest and latest start, and earliest end of each possible event."""
    world, definition = evaluator.world, evaluator.lexicon.definitions[verb]
    names = definition.parameters
    keys = np.array([list(map(world.number, args)) for args in set(arguments)], np.int64).T
    with blaming(definition):
        table = evaluator.narrowed(Table.always(names, keys), Call(names, 0, _name(verb, False)))
    found = EventRows.of(table.keyed_by(names))
    bounds = world.timeline.moments(found.bounds()[:3])
    for key, frames in zip(found.keys().T.tolist(), bounds.T.tolist(), strict=True):
        args = tuple(world.objects[number] for number in key)
        yield verb, args, *(None if math.isinf(frame) else frame for frame in frames)


def _name(name: str, sure: bool, core: bool = False) -> str:
    return "core " * core + name + "?" * (not sure)


def _readings(lexicon: Lexicon) -> Iterator[Definition]:
    """Both readings of each primitive and definition, and of its core."""
    entries: dict[str, Primitive | Definition] = {AGENT: Primitive(AGENT, ("x",), 0, False)}
    entries.update(lexicon.primitives)
    entries.update(lexicon.definitions)
    for name, entry in entries.items():
        sure, maybe = (Call(entry.parameters, 0, _name(name, way)) for way in (True, False))
        possible: Formula = sure
        if isinstance(entry, Definition):
            yield replace(entry, body=_reading(entry.body, True))
            possible = _reading(entry.body, False)
        elif name in lexicon.primitives:
            possible = Or((sure, _FUTURE, Join((sure, _FUTURE), MEETS)))
        core, widest = (Core(call.terms, 0, call.name) for call in (sure, maybe))
        settled = And((core, widest, Never(_FUTURE)))
        # A core that is yet to come, or to move, is no sooner than something that is in doubt.
        doubtful = Or((And((core, Not(settled))), And((maybe, Not(sure)))))
        for helper, body in (
            (maybe.name, possible),
            (_name(name, True, core=True), settled),
            (_name(name, False, core=True), Or((core, Sometime(doubtful, _NO_LATER)))),
        ):
            yield Definition(helper, entry.parameters, entry.line, False, None, body, entry.file)


def _reading(formula: Formula, sure: bool) -> Formula:
    """Where it surely holds, or else where it may."""
    match formula:
        case Call(terms, line, name):
            return Call(terms, line, _name(name, sure, isinstance(formula, Core)))
        case Not(operand) | Never(operand):
            return replace(formula, operand=_reading(operand, not sure))
        case Lasting(operand, least, most) if most:
            # An occurrence can only grow, so it is the other reading that bounds it from above.
            other = _reading(operand, not sure)
            short: Formula = Lasting(other, None, most)
            short = short if sure else Not(And((other, Not(short))))
            return And((Lasting(_reading(operand, sure), least, None), short))
        case Prefixed(operand):
            return replace(formula, operand=_reading(operand, sure))
        case Connective(parts):
            return replace(formula, parts=tuple(_reading(part, sure) for part in parts))
    return formula


def _waits(verb: str, lexicon: Lexicon) -> bool:
    """Whether facts that come any time later may still undo its events, or change their cores."""

    def parts(formula: Formula) -> tuple[Formula, ...]:
        if isinstance(formula, Call) and formula.name in lexicon.definitions:
            return (lexicon.definitions[formula.name].body,)
        return formula.operands

    def looks_ahead(formula: Formula, beyond: bool) -> bool:
        """`beyond` if the formula's interval need not lie within the event's."""
        if isinstance(formula, Sometime) and ">" in formula.relations:
            return True
        if isinstance(formula, Join) and beyond and not DISTANT.isdisjoint(formula.relations):
            return True
        beyond = beyond or isinstance(formula, Sometime | Never)
        return any(looks_ahead(part, beyond) for part in parts(formula))

    def endless(formula: Formula) -> bool:
        """Whether it goes on holding of ever later intervals, whatever happens."""
        match formula:
            case Sometime(relations=relations):
                return "<" in relations or "d" in relations
            case Not(operand):
                return not endless(operand)
            case Never():
                return False
            case Or():
                return any(map(endless, formula.parts))
            case Call(name=name) if name in lexicon.primitives:
                return False
        return all(map(endless, parts(formula)))

    body = lexicon.definitions[verb].body
    return looks_ahead(body, False) or endless(body)
