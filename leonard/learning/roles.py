"""Objects that take part in every example without being its arguments, such as two places."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from leonard.learning.examples import Example, Recording
from leonard.learning.vocabulary import Condition, stretches_of
from leonard.logic import Lexicon

Role = tuple[tuple[str, ...], ...]
"""For each example in turn, the objects that may play it."""


def roles_in(
    recordings: Sequence[Recording], words: Lexicon, conditions: Sequence[Condition]
) -> list[Role]:
    """What stands for the `_` of a relation just before every example, or just after."""
    relations = [one for one in conditions if None in one.parameters and len(one.parameters) > 1]
    players = [row for one in recordings for row in _players(one, words, relations)]
    return list(dict.fromkeys(role for role in zip(*players, strict=True) if all(role)))


def with_roles(recordings: Sequence[Recording], roles: Sequence[Role]) -> list[Recording]:
    """The same examples, with one more argument for each role."""
    players = zip(*roles, strict=True)

    def extended(example: Example) -> Example:
        return replace(example, choices=example.choices + next(players))

    return [replace(one, examples=tuple(map(extended, one.examples))) for one in recordings]


def _players(
    recording: Recording, words: Lexicon, relations: Sequence[Condition]
) -> Iterator[list[tuple[str, ...]]]:
    """For each example, the objects for each relation before it, and then after it."""
    facts = recording.facts
    listings = stretches_of(words, {relation.word for relation in relations}, facts)

    def related(example: Example, relation: Condition, moment: float) -> tuple[str, ...]:
        if example.label.optional:
            return tuple(one.name for one in facts.objects)
        places = list(enumerate(relation.parameters))
        names = {
            args[relation.parameters.index(None)]
            for args, stretches in listings[relation.word].items()
            if all(number is None or args[at] in example.choices[number] for at, number in places)
            and ((stretches[:, 0] <= moment) & (moment < stretches[:, 1])).any()
        }
        return tuple(sorted(names - {one[0] for one in example.choices if len(one) == 1}))

    for example in recording.examples:
        before = max(example.first - example.tolerance, facts.seconds(0))
        after = min(example.last + example.tolerance, facts.seconds(facts.frames - 1))
        yield [related(example, one, moment) for moment, one in product((before, after), relations)]
