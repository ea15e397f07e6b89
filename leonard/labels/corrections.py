"""What a person says happened in an input, in place of what was found there."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from leonard.common.errors import InputError
from leonard.common.fields import suggestion
from leonard.common.warning_log import warn
from leonard.inputs.lerobot.episode import Episode
from leonard.intervals.timeline import plain
from leonard.intervals.values import Interval, SpanningInterval
from leonard.labels.clips import Clip, Label, read_labels
from leonard.logic import Lexicon
from leonard.logic.lexicon import wrong_arity
from leonard.result import Result
from leonard.values.events import Event


@dataclass(frozen=True)
class Statement:
    """One event, as the person left it."""

    verb: str
    args: tuple[str, ...]
    core: tuple[float, float]
    confidence: float
    sentence: str | None
    step: str | None


@dataclass(frozen=True)
class Correction:
    statements: tuple[Statement, ...]
    verbs: tuple[str, ...] | None
    """Those whose events it replaces; None for all."""
    frames: int | None
    """The length of the input that the person saw."""


class CorrectedEvent(Event):
    """`found` is the inferred event with the same verb, objects and time, if there is one."""

    __slots__ = ("found", "step")

    def __init__(self, said: Statement, found: Event | None, lexicon: Lexicon) -> None:
        first, last = said.core
        sentence = said.sentence or lexicon.definitions[said.verb].sentence(said.args)
        if found:
            start, end, spans = found.start, found.end, found.spans
        else:
            start, end = (first, first), (last, last)
            instants = (Interval(frame, frame, True, True) for frame in said.core)
            kind = "instant" if first == last else "[)"
            spans = (SpanningInterval(next(instants), next(instants), (kind,)),)
        super().__init__(said.verb, said.args, start, end, said.core, _Given(sentence, spans), 0)
        self.confidence, self.step, self.found = said.confidence, said.step, found


@dataclass(frozen=True)
class _Given:
    words: str
    intervals: tuple[SpanningInterval, ...]

    def sentence(self, args: tuple[str, ...]) -> str:
        return self.words

    def spans(self, index: int) -> tuple[SpanningInterval, ...]:
        return self.intervals


def corrected(result: Result, correction: Correction) -> Result:
    if correction.frames not in (None, result.facts.frames):
        lengths = f"{correction.frames} frames, but it has {result.facts.frames}"
        raise InputError(f"the corrections are for an input of {lengths}", result.source)
    found = {(event.verb, event.args, event.core): event for event in result.events}
    verbs = correction.verbs
    events = [event for event in result.events if verbs is not None and event.verb not in verbs]
    events += [
        CorrectedEvent(said, found.get((said.verb, said.args, said.core)), result.lexicon)
        for said in correction.statements
    ]
    events.sort(key=lambda event: (*event.core, result.lexicon.verbs.index(event.verb)))
    return replace(result, events=tuple(events), corrected=True)


def read_corrections(
    path: Path, inputs: Iterable[str | Episode], lexicon: Lexicon
) -> dict[str, Correction]:
    """By the name of their input.

    An entry's `file` is found from the labels file. A browser may have saved that elsewhere, so
    failing that the entry's `source`, the input as it was given for review, is tried from here.
    """
    by_file: dict[tuple[str, int | None], Correction] = {}
    by_source: dict[tuple[str, int | None], Correction] = {}
    for clip in read_labels(path):
        key, correction = (os.path.realpath(clip.file), clip.episode), _correction(clip, lexicon)
        if by_file.setdefault(key, correction) is not correction:
            raise clip.place.error(f"{clip} is corrected twice")
        if source := clip.place.get("source"):
            by_source[os.path.realpath(source.name()), clip.episode] = correction
    matched = {}
    for one in inputs:
        file, episode = (one.dataset, one.index) if isinstance(one, Episode) else (one, None)
        key = os.path.realpath(file), episode
        if match := by_file.get(key) or by_source.get(key):
            matched[str(one)] = match
    if unused := len(by_file) - len(set(map(id, matched.values()))):
        warn(f"{path}: {unused} of its {len(by_file)} entries match no input, and are not used")
    return matched


def _correction(clip: Clip, lexicon: Lexicon) -> Correction:
    statements = tuple(_statement(label, lexicon) for label in clip.labels)
    verbs = clip.verbs and (*clip.verbs, *(said.verb for said in statements))
    frames = clip.place.get("frames")
    return Correction(statements, verbs, frames.whole() if frames else None)


def _statement(label: Label, lexicon: Lexicon) -> Statement:
    place = label.place
    if label.verb not in lexicon.verbs:
        hint = suggestion(label.verb, lexicon.verbs)
        raise place.error(f"{label.verb!r} is not a verb of the lexicon{hint}")
    definition = lexicon.definitions[label.verb]
    if len(label.args) != len(definition.parameters):
        raise place.error(wrong_arity(definition, len(label.args)))
    confidence = place.get("confidence")
    if confidence and confidence.number(0) > 1:
        raise confidence.expected("a number from 0 to 1")
    sentence, step = (
        words.text() if words else None for words in map(place.get, ("sentence", "step"))
    )
    core = plain(label.first), plain(label.last)
    sureness = confidence.number() if confidence else 1.0
    return Statement(label.verb, label.args, core, sureness, sentence, step)
