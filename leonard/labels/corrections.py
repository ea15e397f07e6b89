"""What a person says happened in an input, in place of what was found there."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from leonard.common.errors import InputError
from leonard.common.fields import suggestion
from leonard.common.warning_log import warn
from leonard.inputs.lerobot.episode import Episode
from leonard.intervals.timeline import plain
from leonard.intervals.values import Interval, SpanningInterval
from leonard.labels.checks import (
    objects_called,
    warn_of_misfits,
    warn_of_rate,
    warn_of_unknown_verbs,
)
from leonard.labels.clips import Clip, Label, read_entries
from leonard.labels.scoring import TOLERANCE_SECONDS
from leonard.logic import Lexicon
from leonard.logic.compounds import Matcher, Occurrence, UnmatchableError, simple_verbs
from leonard.logic.lexicon import wrong_arity
from leonard.result import Result
from leonard.result.sentences import sentence_of
from leonard.values.events import Event


@dataclass(frozen=True)
class Statement:
    """One event, as the person left it."""

    verb: str
    args: tuple[str, ...]
    core: tuple[float, float]
    confidence: float = 1.0
    sentence: str | None = None
    step: str | Literal[False] | None = None
    """None for the lexicon's words, and False if the event is no step."""


@dataclass(frozen=True)
class Correction:
    statements: tuple[Statement, ...]
    verbs: tuple[str, ...] | None
    """Those whose events it replaces; None for all."""
    frames: int | None
    """The length of the input that the person saw."""
    derives: bool
    """Whether the statements are the simple events, from which the compounds follow."""
    clip: Clip = field(repr=False)
    """The entry that it was read from, which has a label for each statement."""
    text: str
    """That entry, for telling whether it has changed."""


class CorrectedEvent(Event):
    """`found` is the inferred event with the same verb, objects and time, if there is one."""

    __slots__ = ("found", "is_listed", "is_reworded", "step")

    def __init__(
        self, said: Statement, found: Event | None, result: Result, is_listed: bool
    ) -> None:
        self.is_listed = is_listed
        """Whether it comes from a list of simple events, none of which is folded into another."""
        first, last = said.core
        verb = result.lexicon.definitions[said.verb]
        usual = sentence_of(verb, said.args, result.wording)
        self.is_reworded = (said.sentence or usual) not in (usual, verb.sentence(said.args))
        """Whether its sentence is in a person's own words."""
        sentence = str(said.sentence) if self.is_reworded else usual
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
    warn_of_misfits(correction.clip, result.facts)
    warn_of_rate(correction.clip, result.facts.fps)
    labelled = zip(correction.statements, correction.clip.labels, strict=True)
    statements = [said for pair in labelled if (said := _resolved(*pair, result))]
    verbs = correction.verbs
    kept = [event for event in result.events if verbs is not None and event.verb not in verbs]
    if correction.derives:
        statements += _compounds(statements, kept, result)
        kept = [event for event in kept if event.verb in simple_verbs(result.lexicon)]
    found = {(event.verb, event.args, event.core): event for event in result.events}
    events = kept + [
        CorrectedEvent(
            said, found.get((said.verb, said.args, said.core)), result, correction.derives
        )
        for said in statements
    ]
    events.sort(key=lambda event: (*event.core, result.lexicon.verbs.index(event.verb)))
    return replace(result, events=tuple(events), corrected=True, checked=correction.clip.checked)


def _resolved(said: Statement, label: Label, result: Result) -> Statement | None:
    """With an object for each pattern. An optional label stands only if such an event was found."""
    choices = [objects_called(name, result.facts) or [name] for name in said.args]
    reach = TOLERANCE_SECONDS * result.facts.fps
    alike = {
        event.args
        for event in result.events
        if event.verb == said.verb
        and event.core[0] - reach <= said.core[1]
        and said.core[0] <= event.core[1] + reach
        and all(name in names for name, names in zip(event.args, choices, strict=True))
    }
    if len(alike) == 1:
        return replace(said, args=alike.pop())
    if label.optional:
        warn(str(label.place.error("this optional event was not found, and is left out")))
        return None
    sure = {names[0] for names in choices if len(names) == 1 and names[0] in said.args}
    known, args = {item.name for item in result.facts.objects}, []
    for wanted, names in zip(said.args, choices, strict=True):
        left = names if names == [wanted] else [name for name in names if name not in sure]
        if len(left) != 1 or (left[0] not in known and ("|" in left[0] or left[0] == "*")):
            options = f"may be any of {', '.join(left)}" if left[1:] else "fits no object"
            raise label.place.error(f"{wanted!r} {options}; a correction must name one")
        args.append(left[0])
    return replace(said, args=tuple(args))


def _compounds(statements: list[Statement], kept: list[Event], result: Result) -> list[Statement]:
    """Where the simple events are as they were found, inference stands. Elsewhere they decide."""
    lexicon, simple = result.lexicon, simple_verbs(result.lexicon)
    events: list[Event | Statement] = [*kept, *statements]
    sureness = {_occurrence(one): one.confidence for one in events}
    stated = [one for one in sureness if one.verb in simple]
    changed = {_occurrence(one) for one in result.events if one.verb in simple} ^ set(stated)
    given = list(map(_occurrence, statements))
    derived: dict[Occurrence, float] = {}
    for verb in (verb for verb in lexicon.verbs if verb not in simple):
        for event in (event for event in result.events if event.verb == verb):
            if not _meets_any(whole := _occurrence(event), changed):
                within = (sureness[part] for part in stated if _meets_any(whole, [part]))
                derived[whole] = min(within, default=event.confidence)
        try:
            matched = Matcher(lexicon, result.facts, stated).compounds(verb) if changed else {}
        except UnmatchableError:
            matched = {}
            warn(f"{verb} cannot be derived from corrected events, so it is left out near them")
        for whole, parts in matched.items():
            same = (one for one in derived if one[:2] == whole[:2])
            if not _meets_any(whole, same) and _meets_any(whole, changed):
                derived[whole] = min(sureness[part] for part in parts)
    return [
        Statement(whole.verb, whole.args, (whole.first, whole.last), confidence, step=False)
        for whole, confidence in derived.items()
        if not _meets_any(whole, (one for one in given if one[:2] == whole[:2]))
    ]


def _occurrence(event: Event | Statement) -> Occurrence:
    return Occurrence(event.verb, event.args, *event.core)


def _meets_any(whole: Occurrence, others: Iterable[Occurrence]) -> bool:
    """Whether another event overlaps the whole, with an agent and an object that the whole has."""
    return any(
        one.first <= whole.last and whole.first <= one.last and set(one.args[:2]) <= set(whole.args)
        for one in others
    )


def read_corrections(
    path: Path, inputs: Iterable[str | Episode], lexicon: Lexicon
) -> dict[str, Correction]:
    """By the name of their input.

    An entry's `file` is found from the labels file. A browser may have saved that elsewhere, so
    failing that the entry's `source`, the input as it was given for review, is tried from here.
    """
    by_file: dict[tuple[str, int | None], Correction] = {}
    by_source: dict[tuple[str, int | None], Correction] = {}
    clips = read_entries(path)
    for clip in clips:
        key, correction = (os.path.realpath(clip.file), clip.episode), _correction(clip, lexicon)
        if by_file.setdefault(key, correction) is not correction:
            raise clip.place.error(f"{clip} is corrected twice")
        if source := clip.place.get("source"):
            by_source[os.path.realpath(source.name()), clip.episode] = correction
    warn_of_unknown_verbs(clips, lexicon)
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
    verbs = None if clip.verbs is None else (*clip.verbs, *(said.verb for said in statements))
    frames, derive = clip.place.get("frames"), clip.place.get("derive")
    length, derives = frames.whole() if frames else None, bool(derive and derive.flag())
    return Correction(statements, verbs, length, derives, clip, repr(clip.place.value))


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
    words, wording = place.get("sentence"), place.get("step")
    sentence = words.text() if words else None
    step = None if wording is None else wording.value is not False and wording.text()
    core = plain(label.first), plain(label.last)
    sureness = confidence.number() if confidence else 1.0
    return Statement(label.verb, label.args, core, sureness, sentence, step)
