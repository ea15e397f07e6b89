"""The results of many inputs, in a folder or one after another in input order."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from leonard.batch.job import Input, Outcome
from leonard.batch.runner import Batch
from leonard.cli import console
from leonard.cli.arguments import Options
from leonard.cli.loading import files_read
from leonard.common.output_files import Outputs
from leonard.common.text_files import read_text
from leonard.inputs.lerobot.episode import Episode
from leonard.outputs.writers.events_csv import with_row_for_no_events
from leonard.outputs.writers.outcomes import deletions, outcome_in
from leonard.outputs.writers.text import one_line


def run_batch(batch: Batch, inputs: Sequence[Input], options: Options) -> int:
    """The exit status: 1 if any input failed."""
    read = files_read(options, batch.job)
    if options.output_dir:
        filled = batch.fill_folder(options.output_dir, inputs, read)
        console.note(f"{options.output_dir}: {filled.summary}")
        if options.format == "outcomes":
            files = filled.files.items()
            _list_failures(inputs, {number: read_text(file) for number, file in files})
        return int(bool(filled.errors))
    with Outputs(read if options.output else ()) as outputs:
        if options.output:
            outputs.draft(options.output)
        stream = _Stream(inputs, options, outputs)
        failed = len(batch.run(dict(enumerate(inputs)), stream.accept))
        if options.output and failed == len(inputs):
            outputs.discard(options.output)
    _list_failures(inputs, stream.outcomes)
    return int(failed > 0)


def _list_failures(inputs: Sequence[Input], documents: Mapping[int, str]) -> None:
    """From the documents of `--format outcomes`, by the place of their input."""
    outcomes: dict[str, dict[int, str]] = defaultdict(dict)
    for number, document in documents.items():
        if isinstance(episode := inputs[number], Episode):
            outcomes[episode.dataset][episode.index] = outcome_in(document)
    for dataset, own in outcomes.items():
        for line in deletions(own):
            console.note(f"{dataset}: {line}")


class _Stream:
    """All results in one file or on standard output, each as soon as those before it are there."""

    def __init__(self, inputs: Sequence[Input], options: Options, outputs: Outputs) -> None:
        self._inputs = inputs
        self._options = options
        self._outputs = outputs
        self._waiting: dict[int, Outcome] = {}
        self._next = 0
        self._begun = False
        self.outcomes: dict[int, str] = {}
        """The documents so far, if they are of `--format outcomes`."""

    def accept(self, index: int, outcome: Outcome) -> Outcome:
        self._waiting[index] = outcome
        while ready := self._waiting.pop(self._next, None):
            if ready.error is None:
                if self._options.format == "outcomes":
                    self.outcomes[self._next] = ready.document
                self._write(self._framed(ready.document, str(self._inputs[self._next])))
            self._next += 1
        return outcome

    def _framed(self, document: str, source: str) -> str:
        several = max(len(self._inputs), len(self._options.inputs)) > 1
        if self._options.format == "csv" and several:
            document = with_row_for_no_events(document, source)
        if self._options.format in ("csv", "steps", "outcomes") and self._begun:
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
