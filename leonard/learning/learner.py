"""From examples to a definition, and how well it fits them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from leonard.learning.examples import Recording
from leonard.learning.fit import Fit, fit_of
from leonard.learning.generalisation import shared_patterns
from leonard.learning.patterns import Judge, Pattern
from leonard.learning.pruning import Pruner
from leonard.learning.states import Histories
from leonard.learning.vocabulary import conditions_of
from leonard.learning.writing import write_lexicon
from leonard.logic import Lexicon, load_lexicon, parse_lexicon

_PATTERNS_PRUNED = 4
"""Of those that score best before their literals are pruned, which takes most of the time."""


@dataclass(frozen=True)
class Learned:
    text: str
    fit: Fit


def default_words() -> Lexicon:
    return replace(load_lexicon("default"), definitions={})


def learn(verb: str, recordings: Sequence[Recording], words: Lexicon) -> Learned | None:
    """None if nothing that the words can say holds in the examples."""
    examples = [one for each in recordings for one in each.examples if not one.label.optional]
    arity = len(examples[0].choices)
    if not (conditions := conditions_of(words, verb, arity)):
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
    best = min(promising, key=lambda pruner: pruner.rank).pattern
    text = write_lexicon(verb, arity, best, conditions, judge.histories.distinct, words)
    return Learned(text, fit_of(parse_lexicon(text, f"{verb}.el"), verb, recordings))


def _says_something(pattern: Pattern) -> bool:
    return any(literal.holds for phase in pattern for literal in phase.state)
