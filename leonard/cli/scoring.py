"""`leonard-asp score FOLDER`."""

import json
from collections.abc import Collection
from contextlib import closing
from dataclasses import asdict, dataclass

from leonard.cli import console
from leonard.cli.arguments import ScoringOptions
from leonard.cli.job import Job, Outcome, guarded, load_job, news
from leonard.cli.sources import input_of
from leonard.cli.workers import run_locally
from leonard.errors import InputError
from leonard.formats.writers.text import one_line
from leonard.labels import Clip, read_labels
from leonard.observation import UNUSED_CROP
from leonard.result import Result
from leonard.scoring import LEVELS, Score, score_clip, verbs_labelled


@dataclass(frozen=True)
class _Scorer:
    job: Job
    verbs: Collection[str]
    table: bool

    def scores(self, clip: Clip, result: Result | None) -> list[Score]:
        return [
            score_clip(clip, result, depth=depth, table=self.table, verbs=self.verbs)
            for depth in LEVELS.values()
        ]

    def attempt(self, clip: Clip) -> Outcome:
        def run() -> Outcome:
            result = self.job.cropped(clip.crop).recognize(input_of(clip))
            scores = [asdict(score) for score in self.scores(clip, result)]
            # Tracks that were saved from a cropped movie keep that movie's labels, crop and all.
            warnings = tuple(one for one in result.warnings if one != UNUSED_CROP)
            return Outcome(json.dumps(scores), warnings)

        return guarded(run, str(clip.file))


def score_folder(options: ScoringOptions) -> int:
    """The exit status: 1 if any run failed. A wrong event is a result, not a failure."""
    path = options.folder / "labels.json" if options.folder.is_dir() else options.folder
    labelled = read_labels(path)
    chosen = set(options.only.split(",")) if options.only else None
    clips = dict(enumerate(c for c in labelled if chosen is None or chosen.intersection(c.tags)))
    if not clips:
        raise InputError(f"no clip matches --only {options.only}" if chosen else "no clips", path)
    scorer = _Scorer(load_job(options), verbs_labelled(labelled), not options.no_table)
    for warning in scorer.job.warnings:
        console.warning(warning)

    scores, failed, said = {}, 0, set(scorer.job.warnings)
    with (
        console.progress_bar("inputs") as progress,
        closing(run_locally(scorer, clips, options.jobs)) as finished,
    ):
        for done, (index, outcome) in enumerate(finished, 1):
            for warning in news(outcome.warnings, str(clips[index]), said):
                console.warning(warning)
            if outcome.error is None:
                scores[index] = [Score(**one) for one in json.loads(outcome.document)]
            else:
                console.error(outcome.error)
                scores[index] = scorer.scores(clips[index], None)
                failed += 1
            progress(done, len(clips))
    totals = [sum(level, Score()) for level in zip(*map(scores.__getitem__, clips), strict=True)]
    lines = [f"{level}: {total}" for level, total in zip(LEVELS, totals, strict=True)]
    console.output("".join(one_line(line) + "\n" for line in (*totals[-1].errors, *lines)))
    return int(failed > 0)
