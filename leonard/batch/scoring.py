"""Run labelled clips, and add up their scores."""

import json
from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass

from leonard.batch.input_files import input_of
from leonard.batch.job import Job, Outcome, guarded
from leonard.batch.runner import Batch
from leonard.batch.workers import run_locally
from leonard.common.warning_log import warning_log
from leonard.inputs.overrides import UNUSED_CROP
from leonard.labels.checks import states_another_rate, warn_of_misfits, warn_of_rate
from leonard.labels.clips import Clip
from leonard.labels.scoring import LEVELS, Score, score_clip
from leonard.result import Result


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
            job, source = self.job.cropped(clip.crop), input_of(clip)
            result = job.recognize(source)
            # A movie keeps its own timestamps; tracks and facts often state no rate.
            filmed = result.episode or (result.movie and result.movie.is_file())
            if states_another_rate(clip, result.facts.fps) and not filmed:
                result = job.at_rate(clip.fps).recognize(source)
            with warning_log() as misfits:
                warn_of_rate(clip, result.facts.fps)
                warn_of_misfits(clip, result.facts)
            scores = [asdict(score) for score in self.scores(clip, result)]
            # Tracks that were saved from a cropped movie keep that movie's labels, crop and all.
            warnings = tuple(one for one in result.warnings if one != UNUSED_CROP)
            return Outcome(json.dumps(scores), (*warnings, *misfits))

        return guarded(run, str(clip.file))


def score_clips(
    batch: Batch, clips: Sequence[Clip], verbs: Collection[str], table: bool
) -> tuple[list[Score], int]:
    """The total at each of the LEVELS, and how many runs failed. Their labels count as missed."""
    scorer, sources = _Scorer(batch.job, verbs, table), dict(enumerate(clips))
    scores = {}

    def keep(index: int, outcome: Outcome) -> Outcome:
        if outcome.error is None:
            scores[index] = [Score(**one) for one in json.loads(outcome.document)]
        else:
            scores[index] = scorer.scores(clips[index], None)
        return outcome

    errors = batch.collect(run_locally(scorer, sources, batch.jobs, batch.listener), sources, keep)
    levels = zip(*map(scores.__getitem__, sources), strict=True)
    return [sum(level, Score()) for level in levels], len(errors)
