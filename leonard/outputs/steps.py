"""An input cut into consecutive steps, each with an imperative sentence."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from leonard.labels.corrections import CorrectedEvent
from leonard.logic import Nest, nest
from leonard.logic.definitions import PLACEHOLDER
from leonard.result import Result
from leonard.result.outcomes import ends_in_hand
from leonard.values.events import Event
from leonard.values.wording import COLOUR, without_number, without_unknown

SURE_NOUN = 0.9


@dataclass(frozen=True)
class Step:
    """The frames [start, stop): the approach to some events, and the events themselves."""

    start: int
    stop: int
    events: tuple[Event, ...]
    """More than one if they end in the same frame; none if it is wordless."""
    sentences: tuple[str, ...]

    @property
    def sentence(self) -> str:
        return " and ".join(self.sentences)


def cut_into_steps(result: Result) -> list[Step]:
    """Each step ends with its event, but the last runs on to the end of the input.

    Frames in which something else happened, that was withheld or not seen, have a wordless step.
    """
    frames, withheld = result.facts.frames, set(map(id, result.withheld))
    events = sorted((*result.events, *result.withheld), key=lambda event: event.core)
    whole = replace(result, events=tuple(events)) if withheld else result
    ending: dict[int, list[Event]] = {}
    for event in step_events(whole):
        ending.setdefault(min(max(math.ceil(event.core[1]), 1), frames), []).append(event)
    # A lexicon without these steps leaves grasps out on purpose, and so may a person.
    verbs = (result.lexicon.definitions.get(verb) for verb in ("pick_up", "put_down"))
    leaves_gaps = not result.corrected and all(verb and verb.step for verb in verbs)
    unseen = list(_unexplained_changes(whole)) if leaves_gaps else []
    steps: list[Step] = []
    topic, start = None, 0
    for end, group in sorted(ending.items()):
        begun = min(event.core[0] for event in group)
        if (since := _last_change(unseen, start, begun)) is not None:
            steps.append(Step(start, since, (), ()))
            topic, start = None, since
        kept, sentences = tuple(event for event in group if id(event) not in withheld), []
        for event in kept:
            sentence, topic = _worded(event, result, topic)
            sentences.append(sentence)
        steps.append(Step(start, end, kept, tuple(sentences)))
        topic, start = topic if kept else None, end
    if steps and (not leaves_gaps or _lasts(steps[-1], unseen, result)):
        steps[-1] = replace(steps[-1], stop=frames)
    elif start < frames or not steps:
        steps.append(Step(start, frames, (), ()))
    return steps


def _unexplained_changes(result: Result) -> Iterator[tuple[float, int]]:
    """The frames at which an agent takes hold of a thing (1) or loses it (-1) in no event."""
    agents = {item.name for item in result.facts.objects if item.agent}
    cores = np.reshape([event.core for event in result.events], (-1, 2))
    for (predicate, args), rows in result.facts.occurrences.items():
        if predicate == "attached" and args and args[0] in agents:
            for (_, side), frame in np.ndenumerate(rows):
                explained = ((cores[:, 0] - 1 <= frame) & (frame <= cores[:, 1] + 1)).any()
                if 0 < frame < result.facts.frames and not explained:
                    yield float(frame), -1 if side else 1


def _last_change(changes: list[tuple[float, int]], start: float, stop: float) -> int | None:
    """None if they cancel out, as when a thing is touched, or is lost from view for a moment."""
    within = [(frame, change) for frame, change in changes if start < frame < stop]
    return math.floor(max(within)[0]) if sum(change for _, change in within) else None


def _lasts(step: Step, unseen: list[tuple[float, int]], result: Result) -> bool:
    """Whether things stay as a step leaves them, until the end of the input."""
    for event in step.events:
        lifts = event.verb in ("pick_up", "take_out")
        if lifts and not ends_in_hand(event, result.facts, result.tracks):
            return False
    return _last_change(unseen, step.stop, result.facts.frames) is None


def step_events(result: Result) -> list[Event]:
    """The outermost events that are worded as steps; the innermost, if no verb is so worded."""
    definitions = result.lexicon.definitions
    some_are_worded = any(definition.step for definition in definitions.values())
    if any(isinstance(event, CorrectedEvent) and event.is_listed for event in result.events):
        # The corrections say of each event whether it is a step.
        return [
            event
            for event in result.events
            if not (isinstance(event, CorrectedEvent) and event.step is False)
            and (_given_step(event) or definitions[event.verb].step or not some_are_worded)
        ]

    def chosen(nests: Iterable[Nest]) -> Iterator[Nest]:
        for one in nests:
            # A person's words for a part come before the lexicon's for the whole.
            overruled = any(_given_step(part.event) for part in one.parts)
            worded = _given_step(one.event) or (definitions[one.event.verb].step and not overruled)
            denied = isinstance(one.event, CorrectedEvent) and one.event.step is False
            if not denied and (worded or not (some_are_worded or one.parts)):
                yield one
            else:
                yield from chosen(one.parts)

    def within(whole: Nest) -> Iterator[int]:
        for part in whole.parts:
            yield id(part.event)
            yield from within(part)

    # A part of two compounds is under both, and one of those may be a step that covers it.
    found = {id(one.event): one for one in chosen(nest(result.lexicon, result.events))}
    covered = {part for one in found.values() for part in within(one)}
    return [one.event for key, one in found.items() if key not in covered]


def _given_step(event: Event) -> str | None:
    return (event.step or None) if isinstance(event, CorrectedEvent) else None


def _worded(event: Event, result: Result, topic: str | None) -> tuple[str, str | None]:
    """The sentence, and the first object in it, which the next step may call `it`."""
    definition = result.lexicon.definitions[event.verb]
    args = dict(zip(definition.parameters, event.args, strict=True))
    template = definition.step
    if template is None:
        agents = {item.name for item in result.facts.objects if item.agent}
        things = [f"{{{parameter}}}" for parameter, name in args.items() if name not in agents]
        template = " ".join([event.verb.replace("_", " "), *things[:1]])
    template = without_unknown(template, args)
    named = [args[slot.partition("|")[0]] for slot in PLACEHOLDER.findall(template)]

    def phrase(slot: re.Match[str]) -> str:
        parameter, _, pronoun = slot[1].partition("|")
        name = args[parameter]
        return pronoun if pronoun and name == topic else noun_phrase(name, result)

    return _given_step(event) or PLACEHOLDER.sub(phrase, template), next(iter(named), None)


def noun_phrase(name: str, result: Result) -> str:
    """With no noun, `cup` is the cup, and `red_2` the red object, or by a cue the red block."""
    if phrase := result.wording.phrases.get(name):
        return phrase
    words = without_number(name).replace("_", " ")
    if not COLOUR.fullmatch(words) and not words.isdigit():
        return f"the {words}"
    nouns = [
        (float(np.mean(known)), cue.removeprefix("noun:"))
        for track in (result.tracks.objects if result.tracks else ())
        if track.name == name
        for cue, value in track.evidence.items()
        if cue.startswith("noun:") and (known := np.extract(np.isfinite(value), value)).size
    ]
    sureness, noun = max(nouns, default=(0, ""))
    noun = noun.replace("_", " ") if sureness >= SURE_NOUN - 1e-9 else "object"
    return f"{noun} {words}" if words.isdigit() else f"the {words} {noun}"
