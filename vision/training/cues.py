"""The heads that judge proposed tracks: each moment of one, each whole, and what it rests on."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from leonard_vision.features.heads import Heads
from leonard_vision.objects.surfaces import measure_surface
from leonard_vision.tracking.by_features import Matcher
from leonard_vision.tracking.context import Glance, measure_context, measure_track_again, reconsider
from leonard_vision.tracking.cues import (
    LAGS,
    Course,
    course_of,
    measure_moments,
    measure_track,
)
from leonard_vision.tracking.motion import Motion
from leonard_vision.tracking.proposals import bridged, propose
from leonard_vision.tracking.sequence import measure_sequence, read_cues
from training.examples import Example
from training.folds import Folds, Sample
from training.labels import Array
from training.models import Arrays, fit_perceptron, fit_trees
from training.network import LabelledRows, fit_network
from training.truth import Truth, truth_of
from training.workers import for_each

SURELY_NOW, SURELY_NOT_NOW = 0.2, 0.45  # seconds from a labelled lift or landing
ENDS_AFTER = {True: (0.3, 1.2), False: (0.05, 0.8)}  # seconds from a lift, or a landing, to a cut
ENDING, ENDING_WEIGHT = 15, 0.4  # the moments before a cut that are fitted on, and their weight
IDLE_RATE = 0.4  # the network draws a track with no event this much as often as one with events


def follow_seeds(folds: Folds) -> None:
    def follow(example: Example) -> None:
        heads, chunk = folds.heads_for(example), example.chunk
        maps, (seeds, odds) = example.maps(heads), example.load("seeds")
        things, motion = example.load("colours").things, Motion(chunk, example.steps)
        proposals = propose(seeds, things, Matcher(maps, odds), chunk.seconds, heads)
        courses = [course_of(proposal, maps, motion) for proposal in proposals]
        example.save("paths", (motion.seconds, list(zip(proposals, courses, strict=True))))

    for_each(follow, folds.examples)


def fit_cue_heads(folds: Folds) -> None:
    folds.fit(_sample_moments, _fit_moments)


def fit_sequence_head(folds: Folds) -> None:
    examples = [one for one in folds.examples if one.recording.is_among(folds.share)]
    sampled = list(zip(examples, for_each(lambda one: [*_sequences(one)], examples), strict=True))

    def without(fold: int) -> Arrays:
        kept = (sequences for example, sequences in sampled if example.recording.fold != fold)
        return fit_network([one for sequences in kept for one in sequences])

    folds.fit_each(without)


def fit_track_heads(folds: Folds) -> None:
    folds.fit(_sample_tracks, _fit_tracks)
    folds.fit(_sample_footings, _fit_footings)


def fit_context_heads(folds: Folds) -> None:
    folds.fit(_sample_contexts, _fit_moments)
    folds.fit(_sample_tracks_again, _fit_tracks)


_fit_tracks = partial(fit_trees, trees=200, depth=4, rate=0.04, leaf_rows=10)


def _fit_footings(head: str, rows: Array, labels: Array, weights: Array) -> Arrays:
    boosted = fit_trees(head, rows, labels, weights, trees=200, depth=4, rate=0.04, leaf_rows=15)
    return boosted | fit_perceptron(
        head, rows, labels, weights, hidden=8, decay=8, epochs=150, copies=3
    )


def _fit_moments(head: str, rows: Array, labels: Array, weights: Array) -> Arrays:
    """Trees and a perceptron go wrong in different places, so both are fitted."""
    boosted = fit_trees(
        head, rows, labels, weights, trees=200, depth=5, rate=0.08, leaf_rows=40, column_share=0.25
    )
    drawn = np.random.default_rng(0).random(len(labels)) < labels
    return boosted | fit_perceptron(
        head, rows, drawn, weights, hidden=64, decay=1, epochs=6, copies=3
    )


def _sample_moments(example: Example, _: Heads) -> Iterator[Sample]:
    _seconds, tracks = example.load("tracks")
    yield from _sample_in_time(example, "", lambda at, way: measure_moments(tracks[at][1], way))
    yield from _sample_endings(example)


def _sample_endings(example: Example) -> Iterator[Sample]:
    """A robot's episode often stops as its task is done, and few labelled clips end so."""
    random, (seconds, tracks) = np.random.default_rng(0), example.load("tracks")
    truths = [(course, truth_of(example, seconds, one, course)) for one, course in tracks]
    good = [(course, truth) for course, truth in truths if truth.is_good]
    for course, truth in good:
        weight = example.recording.weight * ENDING_WEIGHT * min(1, 2 / len(good))
        for event in truth.events:
            stop = np.searchsorted(seconds, event.second + random.uniform(*ENDS_AFTER[event.lifts]))
            if not ENDING < stop < len(seconds):
                continue
            short, last = _cut_short(course, int(stop)), slice(stop - ENDING, stop)
            for forwards in (True, False):
                rows = measure_moments(short, forwards)[last]
                yield Sample("lift", rows, _nearness(truth, seconds, forwards)[1][last], weight)
                known = ~np.isnan(truth.carried[last])
                yield Sample("carried", rows[known], truth.carried[last][known], weight / 2)


def _cut_short(course: Course, stop: int) -> Course:
    """What was measured against a moment after the end is taken from the last one before it."""
    changes, moments = course.changes[:stop].copy(), np.arange(stop)
    for column, lag in enumerate(LAGS, len(LAGS)):
        beyond = moments + lag >= stop
        changes[beyond, column] = changes[beyond, column - 1] * (column > len(LAGS))
    kept = {name: getattr(course, name)[:stop] for name in ("centres", "signals", "flow")}
    return replace(course, changes=changes, **kept)


def _nearness(truth: Truth, seconds: Array, lifts: bool) -> tuple[Array, Array]:
    """The seconds from each moment to a lift, or to a landing, and the label that this gives."""
    times = [event.second for event in truth.events if event.lifts == lifts]
    off = np.abs(seconds[:, None] - times).min(axis=1, initial=np.inf)
    return off, np.interp(off, [SURELY_NOW, SURELY_NOT_NOW], [1, 0])


def _sample_contexts(example: Example, heads: Heads) -> Iterator[Sample]:
    pairs = zip(example.load("tracks")[1], example.load("cues"), strict=True)
    glances = [Glance.of(course, cues, heads) for (_, course), cues in pairs]
    example.save("glances", glances)
    return _sample_in_time(example, " in context", partial(measure_context, glances))


def _sample_in_time(
    example: Example, suffix: str, measure: Callable[[int, bool], Array]
) -> Iterator[Sample]:
    """`measure` gives the rows of a proposal, forwards or backwards."""
    random, (seconds, tracks) = np.random.default_rng(0), example.load("tracks")
    truths = [truth_of(example, seconds, *track) for track in tracks]
    for index, (truth, weight) in enumerate(zip(truths, _weights(example, truths), strict=True)):
        for forwards in (True, False):
            off, labels = _nearness(truth, seconds, forwards)
            seldom = min(0.25, (25 if truth.events else 12) / len(seconds))
            chances = np.where(labels > 0, 1, np.where(off < 1.6, 0.5, seldom))
            drawn = random.random(len(seconds)) < chances
            weights = weight / chances
            rows = measure(index, forwards)
            yield Sample("lift" + suffix, rows[drawn], labels[drawn], weights[drawn])
            drawn &= ~np.isnan(truth.carried) & (random.random(len(seconds)) < 0.5)
            weights *= min(1, (100 / len(seconds)) ** 0.7)
            yield Sample("carried" + suffix, rows[drawn], truth.carried[drawn], weights[drawn])


def _weights(example: Example, truths: list[Truth]) -> list[float]:
    """A thing that has many proposals must not count for more than one that has few."""
    share = min(1, 2 * len(example.histories) / max(sum(bool(one.events) for one in truths), 1))
    return [example.recording.weight * (share if one.events else 0.6) for one in truths]


def _sequences(example: Example) -> Iterator[LabelledRows]:
    seconds, tracks = example.load("tracks")
    truths = [truth_of(example, seconds, *track) for track in tracks]
    for (_, course), truth, weight in zip(tracks, truths, _weights(example, truths), strict=True):
        rate = 1 if truth.events else IDLE_RATE
        for forwards in (True, False):
            ends = (_nearness(truth, seconds, lifts)[1] for lifts in (forwards, not forwards))
            labels = np.column_stack([truth.carried, *ends])[:: 1 if forwards else -1]
            yield LabelledRows(measure_sequence(course, forwards), labels, weight * rate, 1 / rate)


def _sample_tracks(example: Example, heads: Heads) -> Iterator[Sample]:
    seconds, tracks = example.load("tracks")
    cues = [read_cues(course, heads) for _, course in tracks]
    example.save("cues", cues)
    for (proposal, course), read in zip(tracks, cues, strict=True):
        agreement = truth_of(example, seconds, proposal, course).agreement
        yield Sample(
            "track", measure_track(course, read)[None], agreement, example.recording.weight
        )


def _sample_tracks_again(example: Example, heads: Heads) -> Iterator[Sample]:
    (seconds, tracks), glances = example.load("tracks"), example.load("glances")
    for index, track in enumerate(tracks):
        row = measure_track_again(glances[index], reconsider(glances, index, heads))
        agreement = truth_of(example, seconds, *track).agreement
        yield Sample("track in context", row[None], agreement, example.recording.weight)


def _sample_footings(example: Example, heads: Heads) -> Iterator[Sample]:
    maps, (seconds, tracks) = example.maps(heads), example.load("tracks")
    truths = [truth_of(example, seconds, *track) for track in tracks]
    best = sorted(range(len(tracks)), key=lambda index: -truths[index].agreement)
    for event in (event for event in example.events if event.on_thing is not None):
        for index in [index for index in best if event in truths[index].events][:2]:
            proposal = tracks[index][0]
            rows = measure_surface(maps, bridged(proposal.centres)[maps.steps], proposal.patch)
            resting = event.second + (-0.4 if event.lifts else 0.4)
            keys = np.argsort(np.abs(maps.seconds - resting))[:2]
            yield Sample(
                "footing", rows[keys], float(bool(event.on_thing)), example.recording.weight
            )
