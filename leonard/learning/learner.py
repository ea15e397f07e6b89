"""From examples to a definition, and how well it fits them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from leonard.learning.examples import Recording
from leonard.learning.fit import Fit, fit_of
from leonard.learning.generalisation import shared_patterns
from leonard.learning.patterns import Judge, Pattern
from leonard.learning.pruning import Pruner
from leonard.learning.roles import roles_in, with_roles
from leonard.learning.states import Histories
from leonard.learning.vocabulary import conditions_of
from leonard.learning.writing import write_lexicon
from leonard.logic import Lexicon, load_lexicon, parse_lexicon

_PATTERNS_PRUNED = 4
"""Of those that score best before their literals are pruned, which takes most of the time."""
_ROLES_TRIED = 4
_MOST_ROLES = 2
"""Objects besides its arguments that a definition may speak of, with `some`."""
_MOST_VARIABLES = 6
"""Roles are added only up to this many, as each multiplies the choices of objects."""


@dataclass(frozen=True)
class Learned:
    text: str
    fit: Fit


@dataclass(frozen=True)
class _Draft:
    text: str
    effects: int
    """How many of the relations that begin or end in all the examples it speaks of."""


def default_words() -> Lexicon:
    return replace(load_lexicon("default"), definitions={})


def learn(verb: str, recordings: Sequence[Recording], words: Lexicon) -> Learned | None:
    """None if nothing that the words can say holds in the examples."""
    arity = next(len(one.choices) for each in recordings for one in each.examples)

    def judged(draft: _Draft) -> Learned:
        return Learned(
            draft.text, fit_of(parse_lexicon(draft.text, f"{verb}.el"), verb, recordings)
        )

    if not (draft := _draft(verb, arity, recordings, words)):
        return None
    plain = judged(draft)
    if not plain.fit.false:
        return plain
    # The arguments alone do not tell the examples from the rest, but other objects may.
    roles = roles_in(recordings, words, conditions_of(words, verb, arity))[:_ROLES_TRIED]
    counts = range(1, min(_MOST_ROLES, _MOST_VARIABLES - arity) + 1)
    choices = (chosen for count in counts for chosen in combinations(roles, count))
    drafts = (_draft(verb, arity, with_roles(recordings, chosen), words) for chosen in choices)
    richest_first = sorted(filter(None, drafts), key=lambda draft: -draft.effects)
    return max((plain, *map(judged, richest_first)), key=lambda learned: learned.fit.f1)


def _draft(verb: str, arity: int, recordings: Sequence[Recording], words: Lexicon) -> _Draft | None:
    """The arguments of the examples beyond the first `arity` go under a `some`."""
    examples = [one for each in recordings for one in each.examples if not one.label.optional]
    variables = len(examples[0].choices)
    if not (conditions := conditions_of(words, verb, variables)):
        return None
    judge = Judge(Histories(recordings, words, conditions))
    shared = dict.fromkeys(shared_patterns(judge, examples))
    pruners = [Pruner(judge, pattern) for pattern in shared if _says_something(pattern)]
    if not pruners:
        return None
    for pruner in pruners:
        pruner.drop_phases()
    promising = sorted(pruners, key=lambda pruner: pruner.rank)[:_PATTERNS_PRUNED]
    for pruner in promising:
        pruner.bound_times()
        pruner.drop_literals()
        pruner.drop_phases()
        pruner.drop_literals()
        pruner.bound_times()
    best = min(promising, key=lambda pruner: pruner.rank)
    distinct = judge.histories.distinct
    text = write_lexicon(verb, arity, variables - arity, best.pattern, conditions, distinct, words)
    return _Draft(text, best.effects_kept)


def _says_something(pattern: Pattern) -> bool:
    return any(literal.holds for phase in pattern for literal in phase.state)
