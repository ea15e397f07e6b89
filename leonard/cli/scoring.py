"""`leonard-asp score FOLDER`."""

from leonard.batch.runner import Batch
from leonard.batch.scoring import score_clips
from leonard.cli import console
from leonard.cli.arguments import ScoringOptions
from leonard.cli.loading import load_job
from leonard.common.errors import InputError
from leonard.common.warning_log import warning_log
from leonard.labels.checks import warn_of_unknown_verbs
from leonard.labels.clips import read_labels
from leonard.labels.scoring import LEVELS, verbs_labelled
from leonard.outputs.writers.text import one_line


def score_folder(options: ScoringOptions) -> int:
    """The exit status: 1 if any run failed. A wrong event is a result, not a failure."""
    path = options.folder / "labels.json" if options.folder.is_dir() else options.folder
    with warning_log() as warnings:
        labelled = read_labels(path)
    for warning in warnings:
        console.warning(warning)
    chosen = set(options.only.split(",")) if options.only else None
    clips = [clip for clip in labelled if chosen is None or chosen.intersection(clip.tags)]
    if not clips:
        raise InputError(f"no clip matches --only {options.only}" if chosen else "no clips", path)
    batch = Batch(load_job(options), console, options.jobs)
    with warning_log() as warnings:
        warn_of_unknown_verbs(clips, batch.job.lexicon)
    for warning in warnings:
        console.warning(warning)
    totals, failed = score_clips(batch, clips, verbs_labelled(labelled), not options.no_table)
    lines = [f"{level}: {total}" for level, total in zip(LEVELS, totals, strict=True)]
    console.output("".join(one_line(line) + "\n" for line in (*totals[-1].errors, *lines)))
    return int(failed > 0)
