"""Many inputs: one progress bar, results in input order, and no failure that costs another."""

from collections.abc import Generator, Mapping
from contextlib import closing

from leonard.cli import console
from leonard.cli.arguments import Options
from leonard.cli.job import Job, Outcome, about
from leonard.cli.output_folder import OutputFolder
from leonard.cli.sources import files_read
from leonard.cli.workers import run_locally
from leonard.errors import OutputError
from leonard.formats.writers.text import one_line
from leonard.outputs import Outputs


def run_batch(job: Job, options: Options) -> int:
    """The exit status: 1 if any input failed."""
    sources = dict(enumerate(options.inputs))
    if options.output_dir:
        with OutputFolder(options.output_dir, job, files_read(options, job)) as folder:
            pending = folder.unfinished(sources)
            failed = _collect(job, pending, options, folder)
        skipped = len(sources) - len(pending)
        console.note(
            f"{options.output_dir}: {len(pending) - failed} written, "
            f"{skipped} skipped as finished and unchanged, {failed} failed"
        )
        return int(failed > 0)
    with Outputs(files_read(options, job) if options.output else ()) as outputs:
        if options.output:
            outputs.draft(options.output)
        failed = _collect(job, sources, options, _Stream(options, outputs))
        if options.output and failed == len(sources):
            outputs.discard(options.output)
    return int(failed > 0)


class _Stream:
    """All results in one file or on standard output, each as soon as those before it are there."""

    def __init__(self, options: Options, outputs: Outputs) -> None:
        self._options = options
        self._outputs = outputs
        self._waiting: dict[int, Outcome] = {}
        self._next = 0
        self._begun = False

    def accept(self, index: int, outcome: Outcome) -> None:
        self._waiting[index] = outcome
        while ready := self._waiting.pop(self._next, None):
            if ready.error is None:
                self._write(self._framed(ready.document, self._options.inputs[self._next]))
            self._next += 1

    def _framed(self, document: str, source: str) -> str:
        if self._options.format == "csv" and self._begun:
            return document.partition("\n")[2]
        if self._options.format in ("text", "paper") and len(self._options.inputs) > 1:
            return "\n" * self._begun + f"==> {one_line(source)} <==\n{document}"
        return document

    def _write(self, text: str) -> None:
        self._begun = True
        if self._options.output:
            self._outputs.write(self._options.output, text)
        else:
            console.output(text, for_people=self._options.format == "text")


def _collect(
    job: Job, sources: Mapping[int, str], options: Options, sink: _Stream | OutputFolder
) -> int:
    """How many inputs failed."""
    failed = 0
    for warning in job.warnings:
        console.warning(warning)
    with (
        console.progress_bar("inputs") as progress,
        closing(_run(job, sources, options)) as finished,
    ):
        progress(0, len(sources))
        for done, (index, outcome) in enumerate(finished, 1):
            for warning in outcome.warnings:
                if warning not in job.warnings:
                    console.warning(about(sources[index], warning))
            error = outcome.error
            try:
                sink.accept(index, outcome)
            except OutputError as failure:
                if isinstance(sink, _Stream):
                    raise
                error = str(failure)
            if error is not None:
                console.error(error)
                failed += 1
            progress(done, len(sources))
    return failed


def _run(
    job: Job, sources: Mapping[int, str], options: Options
) -> Generator[tuple[int, Outcome], None, None]:
    if sources and options.scheduler:
        from leonard.cli.cluster import run_on_cluster

        return run_on_cluster(job, sources, options.scheduler)
    return run_locally(job, sources, options.jobs)
