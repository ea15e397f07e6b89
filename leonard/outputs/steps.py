"""An input cut into consecutive steps, each with an imperative sentence."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from leonard.labels.corrections import CorrectedEvent
from leonard.logic import Nest, nest
from leonard.logic.definitions import PLACEHOLDER
from leonard.result import Result
from leonard.values.events import Event

SURE_NOUN = 0.9
_COLOUR = re.compile(
    "black|blue|brown|cyan|gr[ae]y|green|magenta|orange|pink|purple|red|violet|white|yellow"
)


@dataclass(frozen=True)
class Step:
    """The frames [start, stop): the approach to some events, and the events themselves."""

    start: int
    stop: int
    events: tuple[Event, ...]
    """More than one if they end in the same frame; none if the input has no events."""
    sentences: tuple[str, ...]

    @property
    def sentence(self) -> str:
        return " and ".join(self.sentences)


def cut_into_steps(result: Result) -> list[Step]:
    """Each step ends with its event, but the last runs on to the end of the input."""
    frames = result.facts.frames
    ending: dict[int, list[Event]] = {}
    for event in step_events(result):
        ending.setdefault(min(max(math.ceil(event.core[1]), 1), frames), []).append(event)
    steps: list[Step] = []
    topic = None
    for number, (end, events) in enumerate(sorted(ending.items()), 1):
        sentences = []
        for event in events:
            sentence, topic = _worded(event, result, topic)
            sentences.append(sentence)
        start, stop = steps[-1].stop if steps else 0, frames if number == len(ending) else end
        steps.append(Step(start, stop, tuple(events), tuple(sentences)))
    return steps or [Step(0, frames, (), ())]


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
    named = [args[slot.partition("|")[0]] for slot in PLACEHOLDER.findall(template)]

    def phrase(slot: re.Match[str]) -> str:
        parameter, _, pronoun = slot[1].partition("|")
        name = args[parameter]
        return pronoun if pronoun and name == topic else noun_phrase(name, result)

    return _given_step(event) or PLACEHOLDER.sub(phrase, template), next(iter(named), None)


def noun_phrase(name: str, result: Result) -> str:
    """`red_2` is the red object, or the red block if vision is sure of that; `cup` is the cup."""
    words = re.sub(r"_\d+$", "", name).replace("_", " ")
    if not _COLOUR.fullmatch(words) and not words.isdigit():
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
