"""The table of output formats. A writer is imported only when it is used."""

from __future__ import annotations

import pkgutil
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from leonard.outputs.questions import Questions
    from leonard.result import Result


class EventFormat(NamedTuple):
    suffix: str
    writer: str
    """A function of a Result, and of the Questions too if it `answers_questions`."""
    answers_questions: bool = False


REVIEW = "review"
"""What the command of that name writes for each input; `--format` does not offer it."""

EVENT_FORMATS = {
    "text": EventFormat(".txt", "text:write_text", answers_questions=True),
    "json": EventFormat(".json", "events_json:write_json", answers_questions=True),
    "csv": EventFormat(".csv", "events_csv:write_csv"),
    "paper": EventFormat(".paper.txt", "paper:write_paper"),
    "vtt": EventFormat(".vtt", "vtt:write_vtt"),
    "eaf": EventFormat(".eaf", "eaf:write_eaf"),
    "steps": EventFormat(".steps.csv", "steps:write_steps"),
    "outcomes": EventFormat(".outcomes.csv", "outcomes:write_outcome"),
    "lerobot": EventFormat(".subtasks.json", "steps:write_subtasks"),
}

SUFFIXES = {name: kind.suffix for name, kind in EVENT_FORMATS.items()} | {
    "tracks": ".tracks.json",
    "facts": ".facts.json",
    REVIEW: ".html",
}
"""Each format, and the ending of its files in an output folder."""


def write_events(name: str, result: Result, questions: Questions) -> str:
    kind = EVENT_FORMATS[name]
    write = pkgutil.resolve_name(f"{__package__}.writers.{kind.writer}")
    text: str = write(result, questions) if kind.answers_questions else write(result)
    return text
