"""The conditions that a definition may be made of, and when each holds."""

from collections import defaultdict
from itertools import permutations
from typing import NamedTuple

import numpy as np

from leonard.common.limits import MAX_VERB_SIZE, check_limit
from leonard.intervals.operations import coverage
from leonard.intervals.table import END_HIGH, START_LOW
from leonard.logic import Lexicon
from leonard.logic.evaluator import Evaluator
from leonard.logic.formulas import And, Atom, Core, Formula, Lasting, Never, Or, Some
from leonard.logic.world import World
from leonard.values.facts import Facts
from leonard.values.occurrences import Stretches


class Condition(NamedTuple):
    """A word of the lexicon, applied to some of the verb's parameters."""

    word: str
    parameters: tuple[int | None, ...]
    """The number of each; None is `_`."""


class Literal(NamedTuple):
    condition: int
    """Its place in the list of conditions."""
    holds: bool
    """If not, it is written with `never`."""


def conditions_of(lexicon: Lexicon, verb: str, arity: int) -> list[Condition]:
    """Each word that describes a state, with the parameters in each order and at most one `_`."""
    words = {name: (one.arity, one.symmetric) for name, one in lexicon.primitives.items()}
    for name, definition in lexicon.definitions.items():
        if all(_is_state(lexicon.definitions[used].body) for used in _defined(name, lexicon)):
            words[name] = len(definition.parameters), False
    conditions = []
    for word, (count, symmetric) in words.items():
        if verb in lexicon.used_by(word):
            continue
        for chosen in permutations(range(arity + 1), count):
            if not (symmetric and chosen[0] > chosen[1]):
                conditions.append(Condition(word, tuple(n if n < arity else None for n in chosen)))
            check_limit(len(conditions), MAX_VERB_SIZE, "conditions to choose from", lexicon.file)
    return conditions


def stretches_of(
    lexicon: Lexicon, words: set[str], facts: Facts
) -> dict[str, dict[tuple[str, ...], Stretches]]:
    """For each word and its arguments, the seconds in which it holds."""
    evaluator = Evaluator(lexicon, world := World(lexicon, facts))
    found = {}
    for word in words:
        table = coverage(evaluator.named(word))
        seconds = facts.all_seconds(world.timeline.moments(table.columns[[START_LOW, END_HIGH]]))
        rows = defaultdict(list)
        for key, stretch in zip(table.keys().T.tolist(), seconds.T.tolist(), strict=True):
            rows[tuple(world.objects[number] for number in key)].append(stretch)
        found[word] = {args: np.array(stretches) for args, stretches in rows.items()}
    return found


def _defined(name: str, lexicon: Lexicon) -> set[str]:
    return lexicon.used_by(name) & lexicon.definitions.keys()


def _is_state(formula: Formula) -> bool:
    """Whether it holds through stretches of time, rather than having a beginning and an end."""
    kinds = Atom | And | Or | Never | Some | Lasting
    return all(isinstance(part, kinds) and not isinstance(part, Core) for part, _ in formula.walk())
