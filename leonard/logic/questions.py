"""Why did this happen? Why did that not?"""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from weakref import WeakKeyDictionary

from leonard.common.errors import LexiconError
from leonard.intervals.sets import table_of
from leonard.intervals.table import EVERYTHING
from leonard.intervals.witness import MarkedTimeline
from leonard.logic.definitions import Definition, Lexicon
from leonard.logic.evaluator import Evaluator
from leonard.logic.explanation import Explanation, frames_text
from leonard.logic.formulas import unquoted
from leonard.logic.inference import blaming
from leonard.logic.lexicon import suggestion, wrong_arity
from leonard.logic.misses import MissFinder, failures
from leonard.logic.world import World
from leonard.values.events import Event
from leonard.values.facts import Facts
from leonard.values.models import Model

_OBJECT = r'"(?:[^"\\]|\\.)*"|[^\s",()][^,()]*+'
_QUERY = re.compile(rf"(\w+)\s*(?:\(\s*((?:{_OBJECT})(?:\s*,\s*(?:{_OBJECT}))*)?\s*\))?\s*\.?")
_OBJECTS_LISTED = 12

# Explaining each event in turn must not evaluate the lexicon once for each.
_evaluators: WeakKeyDictionary[Facts, Evaluator] = WeakKeyDictionary()


def explain(
    lexicon: Lexicon, facts: Facts, event: Event, models: Sequence[Model] = ()
) -> Explanation:
    """The derivation of an event that `infer` found, over the longest of its intervals.

    With `models`, each support says what would fall without it.
    """
    verb = _definition(lexicon, event.verb, event.args, str(event))
    evaluator = _evaluator(lexicon, facts, verb)
    finder, call = MissFinder(evaluator, models), verb.call(event.args)
    with blaming(verb):
        found = evaluator.narrowed(table_of(event.spans, evaluator.world.timeline), call)
        if not found:
            raise ValueError(f"{event} was not inferred from this lexicon and these facts")
        return finder.derive(call, finder.witness(found))


def why_not(
    lexicon: Lexicon, facts: Facts, query: str, models: Sequence[Model] = ()
) -> Explanation:
    """The nearest miss of an event such as `pick_up(hand, red, green)`.

    If the event does occur, this is its derivation, and `holds` is true.
    """
    name, args = _parse_query(query)
    verb = _definition(lexicon, name, args, query)
    evaluator = _evaluator(lexicon, facts, verb)
    finder, call = MissFinder(evaluator, models), verb.call(args)
    objects = evaluator.world.objects
    if absent := [one for one in args if one not in objects]:
        listed = ", ".join(objects[:_OBJECTS_LISTED]) + ", ..." * (len(objects) > _OBJECTS_LISTED)
        advice = suggestion(absent[0], objects) or f"; it has {listed or 'none'}"
        return Explanation(str(call), False, note=f"the input has no object {absent[0]}{advice}")
    with blaming(verb):
        if found := evaluator.narrowed(EVERYTHING, call):
            return replace(finder.derive(call, finder.witness(found)), note="this does occur")
        reason = finder.miss(call, EVERYTHING).reason
    return replace(reason, note=_summary(next(failures(reason)), facts))


def _summary(failure: Explanation, facts: Facts) -> str:
    summary = f"the first condition to fail is {failure.text}"
    if failure.frames and failure.frames[0] >= facts.frames:
        summary += f", after the input ends at frame {facts.frames}"
    elif failure.frames:
        summary += f", in {frames_text(*failure.frames)}"
    return f"{summary} ({failure.note})" if failure.note else summary


def _evaluator(lexicon: Lexicon, facts: Facts, verb: Definition) -> Evaluator:
    evaluator = _evaluators.get(facts)
    if evaluator is None or evaluator.lexicon is not lexicon:
        world = World(lexicon, facts, partial(MarkedTimeline, frames=facts.frames))
        evaluator = _evaluators[facts] = Evaluator(lexicon, world)
    evaluator.work = 0
    evaluator.turn_to(verb.name)
    return evaluator


def _parse_query(query: str) -> tuple[str, tuple[str, ...]]:
    if not (match := _QUERY.fullmatch(query.strip())):
        raise LexiconError(f"cannot read {query!r}; write an event as verb(object, object, ...)")
    names = re.findall(_OBJECT, match[2] or "")
    return match[1], tuple(unquoted(one) if one[0] == '"' else one.strip() for one in names)


def _definition(lexicon: Lexicon, name: str, args: Sequence[str], question: str) -> Definition:
    """A slip here is the question's, so the error names no place in the lexicon."""
    if name not in lexicon.definitions:
        advice = suggestion(name, lexicon.definitions) or f"; it has {', '.join(lexicon.verbs)}"
        raise LexiconError(f"cannot ask about {question!r}: there is no verb {name}{advice}")
    definition = lexicon.definitions[name]
    if len(args) != len(definition.parameters):
        raise LexiconError(f"cannot ask about {question!r}: {wrong_arity(definition, len(args))}")
    return definition
