"""Steps, as a table for people and as a list for a data set's copy."""

from leonard.common.json_values import to_json
from leonard.outputs.steps import cut_into_steps
from leonard.outputs.writers.events_csv import as_text, csv_line
from leonard.result import Result

_COLUMNS = (
    *("source", "episode", "step", "start_seconds", "end_seconds", "start_frame", "end_frame"),
    *("sentence", "verb", "confidence"),
)


def write_steps(result: Result) -> str:
    lines = [csv_line(_COLUMNS)]
    source = as_text(result.source), result.episode.index if result.episode else ""
    for number, step in enumerate(cut_into_steps(result)):
        frames = step.start, step.stop
        seconds = (round(result.facts.seconds(frame), 6) for frame in frames)
        verbs = " ".join(event.verb for event in step.events)
        confidence = min((round(event.confidence, 3) for event in step.events), default="")
        row = *source, number, *seconds, *frames, as_text(step.sentence), verbs, confidence
        lines.append(csv_line(row))
    return "".join(lines)


def write_subtasks(result: Result) -> str:
    """The first frame and the sentence of each step. A subtask lasts until the next one, so an
    empty one has to end it."""
    steps = cut_into_steps(result)
    return to_json(
        [
            (step.start, step.sentence)
            for before, step in zip([None, *steps], steps, strict=False)
            if step.events or (before and before.events)
        ]
    )
