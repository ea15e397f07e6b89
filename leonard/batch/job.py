"""The work to be done on each input, as plain values that can travel to another process."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from leonard.common.errors import InputError, LeonardError
from leonard.common.warning_log import warn, warning_log
from leonard.inputs.fingerprints import is_about_missing_model
from leonard.inputs.lerobot.episode import Episode
from leonard.inputs.nouns import with_chosen_nouns
from leonard.inputs.options import InputOptions
from leonard.inputs.source import Progress
from leonard.inputs.sources import read_input
from leonard.labels.corrections import Correction, corrected
from leonard.logic import Lexicon, nest
from leonard.outputs.formats import REVIEW, write_events
from leonard.outputs.questions import Questions
from leonard.outputs.writers.facts_json import write_facts
from leonard.pipeline import interpret, recognize
from leonard.result import Result
from leonard.values.confidence import MOSTLY_DOUBTFUL, sure_enough
from leonard.values.facts import Facts
from leonard_vision.tracks import Tracks

if TYPE_CHECKING:
    from leonard.reconstruction import Theory


Input = str | Episode
"""A path as it was given, or an episode of a data set. Its text is its name."""


@dataclass(frozen=True)
class Outcome:
    """Either a document or an error."""

    document: str = ""
    warnings: tuple[str, ...] = ()
    error: str | None = None


@dataclass(frozen=True)
class Job:
    format: str
    lexicon: Lexicon
    theory: Theory | None
    friction: float | None
    input_options: InputOptions
    questions: Questions
    warnings: tuple[str, ...] = ()
    """Those that came of reading the lexicon, theory and settings."""
    short: bool = False
    min_confidence: float = 0
    corrections: Mapping[str, Correction] = field(default_factory=dict)
    """By the name of their input."""

    def only_for(self, source: Input) -> Job:
        """Without the corrections of other inputs."""
        own = self.corrections.get(str(source))
        return replace(self, corrections={str(source): own} if own else {})

    def cropped(self, crop: tuple[int, int, int, int] | None) -> Job:
        return (
            replace(self, input_options=self.input_options.with_hints(crop=crop)) if crop else self
        )

    def at_rate(self, fps: float | None) -> Job:
        return replace(self, input_options=replace(self.input_options, fps=fps))

    def imported_files(self) -> list[Path]:
        return [Path(file) for file in self.lexicon.imported]

    def recognize(
        self, source: Input, progress: Progress | None = None, folder: str = ""
    ) -> Result:
        """`folder` is where a relative `source` starts from, for a worker that runs elsewhere."""
        correction = self.corrections.get(str(source))
        result = recognize(
            _found_from(folder, source),
            self.lexicon,
            self.theory or "default",
            friction=self.friction,
            settings=self.input_options.settings,
            agents=self.input_options.agents,
            movie=self.input_options.movie,
            fps=self.input_options.fps,
            cache=self.input_options.cache,
            nouns=self.input_options.nouns,
            words=self.input_options.words,
            min_confidence=0 if correction else self.min_confidence,
            progress=progress,
        )
        warnings = _as_given((*self.warnings, *result.warnings), folder, source)
        result = replace(result, source=str(source), warnings=warnings)
        if correction is None:
            return result
        with warning_log() as left:
            warn(*(one for one in warnings if not one.startswith(MOSTLY_DOUBTFUL)))
            result = corrected(result, correction)
            events = sure_enough(result.events, self.min_confidence)
        withheld = tuple(one for one in result.events if one.confidence < self.min_confidence)
        return replace(result, events=events, withheld=withheld, warnings=tuple(left))

    def run(self, source: Input, progress: Progress | None = None, folder: str = "") -> Outcome:
        if self.format not in ("tracks", "facts"):
            return self.write(self.recognize(source, progress, folder))
        with warning_log() as warnings:
            warn(*self.warnings)
            content, _ = read_input(_found_from(folder, source), self.input_options, progress)
            if self.format == "facts":
                facts, _ = interpret(content, self.theory, self.friction)
                episode = source if isinstance(source, Episode) else None
                content = with_chosen_nouns(facts, content, episode, self.input_options)
        return self._write_stage(content, str(source), _as_given(warnings, folder, source))

    def attempt(self, source: Input, folder: str = "") -> Outcome:
        return guarded(lambda: self.run(source, folder=folder), str(source), folder)

    def write(self, result: Result) -> Outcome:
        if self.format in ("tracks", "facts"):
            stage = result.tracks if self.format == "tracks" and result.tracks else result.facts
            return self._write_stage(stage, result.source, result.warnings)
        if self.short:
            outermost = tuple(one.event for one in nest(result.lexicon, result.events))
            result = replace(result, events=outermost)
        with warning_log() as more:
            if self.format == REVIEW:
                from leonard.review.rows import write_report_with_row

                document = write_report_with_row(result)
            else:
                document = write_events(self.format, result, self.questions)
        return Outcome(document, (*result.warnings, *more))

    def _write_stage(
        self, stage: Tracks | Facts, source: str, warnings: tuple[str, ...]
    ) -> Outcome:
        if isinstance(stage, Tracks):
            from leonard.values.tracks_json import write_tracks

            return Outcome(write_tracks(stage, warnings), warnings)
        if self.format == "tracks":
            raise InputError("facts come after tracks, and cannot be turned back into them", source)
        return Outcome(write_facts(stage, warnings), warnings)


def _found_from(folder: str, source: Input) -> Input:
    return source if isinstance(source, Episode) else os.path.join(folder, source)


def _as_given(messages: Iterable[str], folder: str, source: Input) -> tuple[str, ...]:
    path = str(_found_from(folder, source))
    return tuple(message.replace(path, str(source)) for message in messages)


def guarded(run: Callable[[], Outcome], source: str, folder: str = "") -> Outcome:
    """Whatever goes wrong with one input of many must not cost the others their results."""
    try:
        return run()
    except LeonardError as error:
        message = str(error).replace(os.path.join(folder, source), source)
        return Outcome(error=about(source, message))
    except Exception as error:
        cause = f"{type(error).__name__}: {error}; run it alone for a traceback"
        return Outcome(error=f"{source}: unexpected {cause}")


def new_warnings(warnings: Iterable[str], source: str, said: set[str]) -> Iterator[str]:
    """The warnings of one input among many, less those about the whole run that were `said`."""
    for warning in warnings:
        if warning in said:
            continue
        if is_about_missing_model(warning):
            said.add(warning)
        yield warning if warning in said else about(source, warning)


def about(source: str, message: str) -> str:
    """The message, saying which input it is about if it does not already."""
    named = message.startswith((f"{source}:", f"{os.path.normpath(source)}:"))
    return message if named else f"{source}: {message}"
