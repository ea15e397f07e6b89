"""The work to be done on each input, as plain values that can travel to another process."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from leonard.errors import InputError, LeonardError
from leonard.facts import Facts
from leonard.formats.writers.facts_json import write_facts
from leonard.formats.writers.outputs import write_events
from leonard.formats.writers.questions import Questions
from leonard.logic import Lexicon, load_lexicon, nest
from leonard.observation import Guidance, Progress, observe
from leonard.pipeline import as_path, custom_theory, interpret, make_guidance, recognize
from leonard.result import Result
from leonard.warning_log import warn, warning_log
from leonard_vision.tracks import Tracks

if TYPE_CHECKING:
    from leonard.cli.arguments import RunOptions
    from leonard.reconstruction import Theory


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
    guidance: Guidance
    questions: Questions
    warnings: tuple[str, ...] = ()
    """Those that came of reading the lexicon, theory and settings."""
    short: bool = False
    min_confidence: float = 0

    def cropped(self, crop: tuple[int, int, int, int] | None) -> Job:
        return replace(self, guidance=self.guidance.hinting(crop=crop)) if crop else self

    def imported_files(self) -> list[Path]:
        return [Path(file) for file in self.lexicon.imported]

    def recognize(self, source: str, progress: Progress | None = None) -> Result:
        result = recognize(
            source,
            self.lexicon,
            self.theory or "default",
            friction=self.friction,
            settings=self.guidance.settings,
            agents=self.guidance.agents,
            movie=self.guidance.movie,
            fps=self.guidance.fps,
            min_confidence=self.min_confidence,
            progress=progress,
        )
        return replace(result, warnings=(*self.warnings, *result.warnings))

    def run(self, source: str, progress: Progress | None = None, folder: str = "") -> Outcome:
        """`folder` is where a relative `source` starts from, for a worker that runs elsewhere."""
        path = os.path.join(folder, source)

        def as_given(messages: tuple[str, ...]) -> tuple[str, ...]:
            return tuple(message.replace(path, source) for message in messages)

        if self.format not in ("tracks", "facts"):
            result = self.recognize(path, progress)
            return self.write(replace(result, source=source, warnings=as_given(result.warnings)))
        with warning_log() as warnings:
            warn(*self.warnings)
            content, _ = observe(as_path(path), self.guidance, progress)
            if self.format == "facts":
                content, _ = interpret(content, self.theory, self.friction)
        return self._write_stage(content, source, as_given(tuple(warnings)))

    def attempt(self, source: str, folder: str = "") -> Outcome:
        return guarded(lambda: self.run(source, folder=folder), source, folder)

    def write(self, result: Result) -> Outcome:
        if self.format in ("tracks", "facts"):
            stage = result.tracks if self.format == "tracks" and result.tracks else result.facts
            return self._write_stage(stage, result.source, result.warnings)
        if self.short:
            outermost = tuple(one.event for one in nest(result.lexicon, result.events))
            result = replace(result, events=outermost)
        return Outcome(write_events(self.format, result, self.questions), result.warnings)

    def _write_stage(
        self, stage: Tracks | Facts, source: str, warnings: tuple[str, ...]
    ) -> Outcome:
        if isinstance(stage, Tracks):
            from leonard.formats.writers.tracks_json import write_tracks

            return Outcome(write_tracks(stage, warnings), warnings)
        if self.format == "tracks":
            raise InputError("facts come after tracks, and cannot be turned back into them", source)
        return Outcome(write_facts(stage, warnings), warnings)


def load_job(options: RunOptions, movie: Path | None = None, fps: float | None = None) -> Job:
    """Read the lexicon, theory and settings, which all inputs share."""
    with warning_log() as warnings:
        lexicon = load_lexicon(options.lexicon)
        theory = custom_theory(options.theory, options.rules)
        guidance = make_guidance(
            options.settings, options.agent, movie, fps, options.features, options.model
        )
    return Job(
        "text",
        lexicon,
        theory,
        options.friction,
        guidance,
        Questions(),
        tuple(warnings),
        min_confidence=options.min_confidence,
    )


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


def about(source: str, message: str) -> str:
    """The message, saying which input it is about if it does not already."""
    named = message.startswith((f"{source}:", f"{os.path.normpath(source)}:"))
    return message if named else f"{source}: {message}"
