"""Many inputs: one progress bar, results in input order, and no failure that costs another."""

from collections.abc import Generator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from leonard.cli import console
from leonard.cli.arguments import Options
from leonard.cli.job import Input, Job, Outcome, news
from leonard.cli.output_folder import OutputFolder
from leonard.cli.sources import files_read
from leonard.cli.workers import run_locally
from leonard.errors import OutputError
from leonard.formats.writers.events_csv import with_row_for_no_events
from leonard.formats.writers.text import one_line
from leonard.outputs import Outputs


@dataclass(frozen=True)
class Filled:
    """By the place of each input: the file of its result, or else why it has none."""

    files: dict[int, Path]
    errors: dict[int, str]
    summary: str


def fill_folder(path: Path, job: Job, inputs: Sequence[Input], options: Options) -> Filled:
    """Run the inputs whose results are not there already."""
    with OutputFolder(path, job, files_read(options, job)) as folder:
        pending = folder.unfinished(dict(enumerate(inputs)))
        errors = _collect(job, pending, options, folder)
    summary = (
        f"{len(pending) - len(errors)} written, "
        f"{len(inputs) - len(pending)} skipped as finished and unchanged, {len(errors)} failed"
    )
    # An input that is given twice is run once, and fails in both places.
    causes = {folder.files[index]: error for index, error in errors.items()}
    errors = {index: causes[file] for index, file in folder.files.items() if file in causes}
    files = {index: file for index, file in folder.files.items() if index not in errors}
    return Filled(files, errors, summary)


def run_batch(job: Job, inputs: Sequence[Input], options: Options) -> int:
    """The exit status: 1 if any input failed."""
    if options.output_dir:
        filled = fill_folder(options.output_dir, job, inputs, options)
        console.note(f"{options.output_dir}: {filled.summary}")
        return int(bool(filled.errors))
    with Outputs(files_read(options, job) if options.output else ()) as outputs:
        if options.output:
            outputs.draft(options.output)
        failed = len(
            _collect(job, dict(enumerate(inputs)), options, _Stream(inputs, options, outputs))
        )
        if options.output and failed == len(inputs):
            outputs.discard(options.output)
    return int(failed > 0)


class _Stream:
    """All results in one file or on standard output, each as soon as those before it are there."""

    def __init__(self, inputs: Sequence[Input], options: Options, outputs: Outputs) -> None:
        self._inputs = inputs
        self._options = options
        self._outputs = outputs
        self._waiting: dict[int, Outcome] = {}
        self._next = 0
        self._begun = False

    def accept(self, index: int, outcome: Outcome) -> None:
        self._waiting[index] = outcome
        while ready := self._waiting.pop(self._next, None):
            if ready.error is None:
                self._write(self._framed(ready.document, str(self._inputs[self._next])))
            self._next += 1

    def _framed(self, document: str, source: str) -> str:
        several = max(len(self._inputs), len(self._options.inputs)) > 1
        if self._options.format == "csv" and several:
            document = with_row_for_no_events(document, source)
        if self._options.format in ("csv", "steps") and self._begun:
            return document.partition("\n")[2]
        if self._options.format in ("text", "paper") and several:
            return "\n" * self._begun + f"==> {one_line(source)} <==\n{document}"
        return document

    def _write(self, text: str) -> None:
        self._begun = True
        if self._options.output:
            self._outputs.write(self._options.output, text)
        else:
            console.output(text, for_people=self._options.format == "text")


def _collect(
    job: Job, sources: Mapping[int, Input], options: Options, sink: _Stream | OutputFolder
) -> dict[int, str]:
    """The error of each input that failed."""
    errors, said = {}, set(job.warnings)
    for warning in job.warnings:
        console.warning(warning)
    with (
        console.progress_bar("inputs") as progress,
        closing(_run(job, sources, options)) as finished,
    ):
        progress(0, len(sources))
        for done, (index, outcome) in enumerate(finished, 1):
            for warning in news(outcome.warnings, str(sources[index]), said):
                console.warning(warning)
            error = outcome.error
            try:
                sink.accept(index, outcome)
            except OutputError as failure:
                if isinstance(sink, _Stream):
                    raise
                error = str(failure)
            if error is not None:
                console.error(error)
                errors[index] = error
            progress(done, len(sources))
    return errors


def _run(
    job: Job, sources: Mapping[int, Input], options: Options
) -> Generator[tuple[int, Outcome], None, None]:
    if sources and options.scheduler:
        from leonard.cli.cluster import run_on_cluster

        return run_on_cluster(job, sources, options.scheduler)
    return run_locally(job, sources, options.jobs)
