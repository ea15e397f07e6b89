"""The heads of `leonard_vision.tracking.looks`, which judge a track in one key frame."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from leonard_vision.features.heads import Heads
from leonard_vision.tracking.looks import READINGS, measure_looks, read_looks
from training.examples import Example
from training.folds import Folds, Sample
from training.models import fit_perceptron
from training.truth import truth_of
from training.workers import for_each

UNSURE, NEAR, NOT_NEAR, HARD = 0.1, 0.4, 0.6, 1.5  # seconds from a lift or a landing
EASY_WEIGHT = 0.3  # of a key that is more than HARD from any lift or landing
IDLE_SHARE = 0.25  # of the keys of tracks with no event that are fitted on


def fit_look_heads(folds: Folds) -> None:
    fitter = partial(fit_perceptron, hidden=32, decay=8, epochs=10, standardise=False)
    folds.fit(_sample, fitter)

    def add_looks(example: Example) -> None:
        heads, (seconds, paths) = folds.heads_for(example), example.load("paths")
        tracks = [
            (proposal, course.with_looks(read_looks(looks, heads)))
            for (proposal, course), looks in zip(paths, example.load("looks"), strict=True)
        ]
        example.save("tracks", (seconds, tracks))

    for_each(add_looks, folds.examples)


def _sample(example: Example, heads: Heads) -> Iterator[Sample]:
    random, maps = np.random.default_rng(0), example.maps(heads)
    seconds, paths = example.load("paths")
    all_looks = [measure_looks(proposal, maps) for proposal, _ in paths]
    example.save("looks", all_looks)
    truths = [truth_of(example, seconds, *path) for path in paths]
    good = sum(truth.is_good for truth in truths)
    for (_, course), looks, truth in zip(paths, all_looks, truths, strict=True):
        moments = np.rint(course.key_moments).astype(int)
        times = [event.second for event in truth.events]
        off = np.abs(seconds[moments, None] - times).min(axis=1, initial=np.inf)
        carried = truth.carried[moments]
        known = ~np.isnan(carried) & (off > UNSURE)
        weights = np.where(off < HARD, 1, EASY_WEIGHT) * example.recording.weight
        if truth.is_good:
            weights /= good**0.5
            lessons = dict.fromkeys(READINGS, (carried, known))
            lessons["changing"] = off < NEAR, (off < NEAR) | (off > NOT_NEAR)
        elif not truth.events:
            # Only a head that sees the look itself can learn what is never carried.
            lessons = {"held": (carried, known & (random.random(len(off)) < IDLE_SHARE))}
        else:
            continue
        for head, (labels, kept) in lessons.items():
            yield Sample(head, READINGS[head].rows(looks)[kept], labels[kept], weights[kept])
