"""Events for people: a sentence for each action, with the parts of a compound under it."""

import re
from collections.abc import Iterator

from leonard.common.json_values import plain
from leonard.outputs.questions import Alternatives, Questions
from leonard.outputs.reasons import appraisal_lines
from leonard.outputs.story import story
from leonard.result import Result
from leonard.values.confidence import doubt_mark
from leonard.values.events import Event
from leonard.values.facts import Facts

_INDENT = "  "
_MOST_NAMES = 20
_WIDEST_ALIGNED = 70


def write_text(result: Result, questions: Questions) -> str:
    sections = [_events(result, questions) if result.events else [_nothing_found(result)]]
    for query, answer in questions.near_misses(result).items():
        sections.append([f"Why not {query}?", *(_INDENT + line for line in answer.lines())])
    if alternatives := questions.alternatives(result):
        sections.append(list(_models(alternatives)))
    return "\n".join("".join(one_line(line) + "\n" for line in section) for section in sections)


def one_line(text: str) -> str:
    """With line breaks, and whatever a terminal would obey or XML cannot hold, spelt out."""
    unsafe = "[\x00-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]"
    return re.sub(unsafe, lambda found: repr(found[0])[1:-1], text)


def _events(result: Result, questions: Questions) -> list[str]:
    nested = list(story(result.lexicon, result.events, complete=questions.explain))
    sentences = [_INDENT * depth + one_line(event.sentence) for depth, event in nested]
    seconds = [_seconds(event, result.facts) for _, event in nested]
    sentence_width = min(max(map(len, sentences)), _WIDEST_ALIGNED)
    seconds_width = max(map(len, seconds))
    lines = []
    for (depth, event), sentence, when in zip(nested, sentences, seconds, strict=True):
        line = f"{sentence:{sentence_width}}  {when:>{seconds_width}}  {_frames(event)}"
        if doubt := doubt_mark(event):
            line += f"  ({doubt})"
        lines.append(line)
        if explanation := questions.explanation(result, event):
            reasons = explanation.lines()
            if appraisal := questions.appraisal(result, event):
                reasons.append(f"Why this model (confidence {appraisal.confidence:.2f}):")
                reasons += [_INDENT + reason for reason in appraisal_lines(appraisal)]
            lines += [f"{_INDENT * (depth + 1)}| {reason}" for reason in reasons]
    return lines


def _models(alternatives: Alternatives) -> Iterator[str]:
    count = len(alternatives.models)
    kind = "preferred model" if count == 1 else "equally preferred models"
    over = "" if alternatives.complete else "over "
    yield f"Frame {alternatives.frame} has {over}{count} {kind}."
    for number, atoms in enumerate(alternatives.models, 1):
        yield f"Model {number}:"
        yield from (_INDENT + atom for atom in atoms)


def _seconds(event: Event, facts: Facts) -> str:
    bounds = dict.fromkeys(f"{facts.seconds(frame):.2f}" for frame in event.core)
    return "-".join(bounds) + " s"


def _frames(event: Event) -> str:
    first, last = map(plain, event.core)
    return f"frame {first}" if first == last else f"frames {first}-{last}"


def _nothing_found(result: Result) -> str:
    things = [item.name for item in result.facts.objects if not item.agent]
    agents = [item.name for item in result.facts.objects if item.agent]
    if result.tracks is not None:
        tracked = {track.name for track in result.tracks.objects}
        things = [name for name in things if name in tracked]
    seen = f"Objects seen: {_some(things)}." if things else "No object was seen."
    if agents:
        advice = "To see what was missing, use --why-not 'VERB(OBJECT, ...)'."
        return f"No events found. {seen} Agent: {_some(agents)}. {advice}"
    if result.tracks is None:
        return f"No events found. {seen} None is an agent. See --why-not 'VERB(OBJECT, ...)'."
    advice = "--overlay shows what was tracked; --agent or --settings marks the agent."
    return f"No events found. {seen} No agent was seen. {advice}"


def _some(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_NAMES} more" if len(names) > _MOST_NAMES else ""
    return ", ".join(names[:_MOST_NAMES]) + more
