"""Run many inputs, with one progress bar and no failure that costs another its result."""

from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from leonard.batch.job import Input, Job, Outcome, new_warnings
from leonard.batch.listener import Listener
from leonard.batch.output_folder import OutputFolder
from leonard.batch.workers import run_locally

Finished = Generator[tuple[int, Outcome], None, None]
"""Each input's index and outcome, as they finish."""

Sink = Callable[[int, Outcome], Outcome]
"""Stores an outcome and gives it back, or gives a failure if it could not be stored."""


@dataclass(frozen=True)
class Filled:
    """By the place of each input: the file of its result, or else why it has none."""

    files: dict[int, Path]
    errors: dict[int, str]
    summary: str


@dataclass(frozen=True)
class Batch:
    job: Job
    listener: Listener
    jobs: int | None = None
    scheduler: str | None = None

    def run(self, sources: Mapping[int, Input], sink: Sink) -> dict[int, str]:
        """The error of each input that failed."""
        return self.collect(self._start(sources), sources, sink)

    def fill_folder(self, path: Path, inputs: Sequence[Input], read: Iterable[Path]) -> Filled:
        """Run the inputs whose results are not there already. No file in `read` is overwritten."""
        with OutputFolder(path, self.job, read) as folder:
            pending = folder.unfinished(dict(enumerate(inputs)))
            errors = self.run(pending, folder.accept)
        summary = (
            f"{len(pending) - len(errors)} written, "
            f"{len(inputs) - len(pending)} skipped as finished and unchanged, {len(errors)} failed"
        )
        # An input that is given twice is run once, and fails in both places.
        causes = {folder.files[index]: error for index, error in errors.items()}
        errors = {index: causes[file] for index, file in folder.files.items() if file in causes}
        files = {index: file for index, file in folder.files.items() if index not in errors}
        return Filled(files, errors, summary)

    def collect(
        self, finished: Finished, sources: Mapping[int, object], sink: Sink
    ) -> dict[int, str]:
        """Report each outcome and pass it on. Returns the error of each input that failed."""
        errors, said = {}, set(self.job.warnings)
        for warning in self.job.warnings:
            self.listener.warning(warning)
        with self.listener.progress_bar("inputs") as progress, closing(finished):
            progress(0, len(sources))
            for done, (index, outcome) in enumerate(finished, 1):
                for warning in new_warnings(outcome.warnings, str(sources[index]), said):
                    self.listener.warning(warning)
                if (error := sink(index, outcome).error) is not None:
                    self.listener.error(error)
                    errors[index] = error
                progress(done, len(sources))
        return errors

    def _start(self, sources: Mapping[int, Input]) -> Finished:
        if sources and self.scheduler:
            from leonard.batch.cluster import run_on_cluster

            return run_on_cluster(self.job, sources, self.scheduler, self.listener)
        return run_locally(self.job, sources, self.jobs, self.listener)
