"""`leonard-asp review INPUT... -o DIR`: a report for each input, and one page over them all."""

import os
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote

from leonard.batch.job import Input
from leonard.batch.runner import Batch
from leonard.common.output_files import Outputs, naming_the_output
from leonard.common.windows import relative_path
from leonard.inputs.lerobot.episode import Episode
from leonard.review.index import index_page
from leonard.review.rows import Row, read_row

_REPORTS = "reports"


def write_review(
    batch: Batch, inputs: Sequence[Input], folder: Path, read: Sequence[Path], one_dataset: bool
) -> int:
    """The exit status: 1 if any input failed. Such an input still has a row."""
    index, inputs = folder / "index.html", list({str(one): one for one in inputs}.values())
    with Outputs(read) as outputs:
        outputs.folder(folder)
        outputs.draft(index)
        filled = batch.fill_folder(folder / _REPORTS, inputs, read)
        rows = []
        for number, source in enumerate(inputs):
            row = _identity(source, folder, one_dataset)
            if report := filled.files.get(number):
                with naming_the_output(report):
                    row |= read_row(report)
                row["report"] = f"{_REPORTS}/{quote(os.fsencode(report.name))}"
            else:
                row["error"] = filled.errors[number]
            rows.append(row)
        outputs.write(index, index_page(rows, batch.job.lexicon))
    batch.listener.note(f"{index}: {filled.summary}")
    return int(bool(filled.errors))


def _identity(source: Input, folder: Path, one_dataset: bool) -> Row:
    """What names an input on the page and in its labels."""
    given = source.dataset if isinstance(source, Episode) else source
    file = Path(relative_path(os.path.realpath(given), os.path.realpath(folder))).as_posix()
    row: Row = {"name": str(source), "file": file, "source": given, "task": ""}
    # The end of a long path is what tells it from the others.
    parts = Path(str(source)).parts[-1 if one_dataset else -2 :]
    row["title"] = "/".join(parts) or str(source)
    if isinstance(source, Episode):
        row |= {"episode": source.index, "camera": source.camera or "none", "task": source.task}
    return row
