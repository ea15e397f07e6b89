"""How well some events agree with the examples."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from leonard.learning.examples import Example, Recording
from leonard.logic import Lexicon, infer


class Found(NamedTuple):
    """An event, with its core in seconds."""

    recording: Recording
    args: tuple[str, ...]
    first: float
    last: float


@dataclass(frozen=True)
class Fit:
    found: tuple[Example, ...]
    missed: tuple[Example, ...]
    false: tuple[Found, ...]
    mistimed: int
    """How many starts and ends are far from those labelled."""

    @property
    def f1(self) -> float:
        right = 2 * len(self.found)
        return right / max(right + len(self.missed) + len(self.false), 1)


def compare(recordings: Sequence[Recording], events: Iterable[Found]) -> Fit:
    """Each example in turn takes the nearest event that is left. The rest are false."""
    left: dict[Recording, list[Found]] = {recording: [] for recording in recordings}
    for event in events:
        left[event.recording].append(event)
    found, missed, mistimed = [], [], 0
    for recording, unmatched in left.items():
        for example in sorted(recording.examples, key=lambda one: one.label.optional):
            near = [event for event in unmatched if _agrees(event, example)]
            if near:
                event = min(near, key=lambda event: sum(_offsets(event, example)))
                unmatched.remove(event)
            if example.label.optional:
                continue
            if not near:
                missed.append(example)
                continue
            found.append(example)
            slack = max(example.tolerance, (example.last - example.first) / 2)
            mistimed += example.label.has_extent * sum(o > slack for o in _offsets(event, example))
    false = tuple(event for unmatched in left.values() for event in unmatched)
    return Fit(tuple(found), tuple(missed), false, mistimed)


def fit_of(lexicon: Lexicon, verb: str, recordings: Sequence[Recording]) -> Fit:
    """By the same inference as any run."""
    events = (
        Found(recording, event.args, *map(recording.facts.seconds, event.core))
        for recording in recordings
        for event in infer(lexicon, recording.facts)
        if event.verb == verb
    )
    return compare(recordings, events)


def _agrees(event: Found, example: Example) -> bool:
    apart = max(event.first - example.last, example.first - event.last)
    return apart <= example.tolerance and example.allows(event.args)


def _offsets(event: Found, example: Example) -> tuple[float, float]:
    return abs(event.first - example.first), abs(event.last - example.last)
