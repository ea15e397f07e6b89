"""The head that says where a seed is in another key frame.

Labels give a thing's place at rest. In a carry it is taken from the best path that agrees with
them, by the last round's head.
"""

from collections import Counter
from collections.abc import Iterator
from functools import partial

import numpy as np

from leonard_vision.features.heads import Floats, Heads
from leonard_vision.features.patch_maps import PatchMaps
from leonard_vision.objects.seeds import Seed
from leonard_vision.tracking.by_features import Matcher, best_path
from training.examples import Example
from training.folds import Folds, Sample
from training.labels import Array, History
from training.models import fit_perceptron

ROUNDS = 2
AT_HOME = 8.0  # working pixels within which a known place counts as found


def fit_match_head(folds: Folds) -> None:
    for _ in range(ROUNDS):
        folds.fit(_sample, partial(fit_perceptron, hidden=32, decay=0.05, epochs=10))


def _sample(example: Example, heads: Heads) -> Iterator[Sample]:
    if not example.events:
        return
    maps, (seeds, seed_odds) = example.maps(heads), example.load("seeds")
    matcher, used = Matcher(maps, seed_odds), Counter[History | None]()
    for seed in seeds:
        history = next((one for one in example.histories if _is_of(one, seed, maps)), None)
        enough = round((3 if history else 2) * example.recording.weight)
        if used[history] < enough and (history or _never_moves(seed, maps, example)):
            used[history] += 1
            measures = matcher.measure(seed)
            odds = heads("match", measures) if "match.hidden" in heads.arrays else _guess(measures)
            yield from _sample_seed(seed, history, matcher, measures, odds)


def _guess(measures: Floats) -> Floats:
    """For the first round: by likeness, colour, and nearness to a grip."""
    return np.asarray(6 * measures[..., 1] + 3 * measures[..., 2] + 0.4 * measures[..., 19] - 6)


def _mean_over(seed: Seed, maps: PatchMaps, values: Array) -> Array:
    weights = maps.coverage(seed.patch)
    return np.asarray((values * weights).sum(axis=(-1, -2)) / weights.sum())


def _is_of(history: History, seed: Seed, maps: PatchMaps) -> bool:
    centre, sides = (values[seed.key] for values in history.places(maps.seconds))
    return bool(
        (np.abs(seed.patch.centre - centre) < sides / 2 + 2).all()
        and 0.1 < seed.patch.area / sides.prod() < 1.5
        and min(seed.odds, float(_mean_over(seed, maps, maps.odds["object"][seed.key]))) > -1
    )


def _never_moves(seed: Seed, maps: PatchMaps, example: Example) -> bool:
    same = _mean_over(seed, maps, maps.sameness[seed.key])
    return bool(
        min(same[:3].max(), same[-3:].max()) > 0.6
        and _mean_over(seed, maps, maps.odds["agent"][seed.key]) < 0
        and not any(event.holds(seed.patch.centre) for event in example.events)
    )


def _known_places(seed: Seed, history: History | None, maps: PatchMaps) -> tuple[Array, ...]:
    """For each key: the centre or NaN, the sides, whether it is at home, and how telling it is."""
    if history is None:
        centres = np.tile(seed.patch.centre, (len(maps), 1))
        covered = _mean_over(seed, maps, maps.sameness[seed.key]) < 0.5
        sides = np.full(centres.shape, seed.patch.size)
        return centres, sides, np.ones(len(maps), bool), np.where(covered, 0.7, 0.1)
    centres, sides = history.places(maps.seconds)
    home = np.abs(centres - centres[seed.key]).max(axis=1) < 1
    centres[home], telling = seed.patch.centre, np.where(home, 0.25, 0.5)
    for event in history.events:
        key = np.abs(maps.seconds - event.second).argmin()
        telling[max(key - 1, 0) : key + 2] = 2
        if np.isnan(centres[key, 0]) and abs(maps.seconds[key] - event.second) < 0.12:
            centres[key] = event.centre
    return centres, sides, home, telling


def _sample_seed(
    seed: Seed, history: History | None, matcher: Matcher, measures: Floats, odds: Floats
) -> Iterator[Sample]:
    random, maps = np.random.default_rng(0), matcher.maps
    centres, sides, home, telling = _known_places(seed, history, maps)
    points = matcher.centre_of(np.indices(matcher.grid).transpose(1, 2, 0))
    from_home = np.abs(points - seed.patch.centre).max(axis=-1)
    slack = np.where(home[:, None], AT_HOME, 0.4 * sides + 4)

    def radii() -> Array:
        return np.asarray((np.abs(points - centres[:, None, None]) / slack[:, None, None]).max(-1))

    if history:
        for lift, landing in (carry.events for carry in history.carries if carry.events[1:]):
            if np.abs(lift.centre - landing.centre).max() > lift.sides.max():
                share = (maps.seconds - lift.second) / (landing.second - lift.second + 1e-6)
                odds[np.abs(share - 0.5) < 0.15] -= 4 * (from_home < 10)
        allowed = np.where(radii() > 1, np.float32(-12), odds)
        path = best_path(allowed, seed.key, matcher.cell_at(seed.patch.centre))
        found = np.isnan(centres[:, 0]) & (path[:, 0] >= 0)
        found &= odds[np.arange(len(maps)), *path.T] > -4
        centres[found], slack[found] = matcher.centre_of(path[found]), AT_HOME

    known, off = np.flatnonzero(~np.isnan(centres[:, 0])), radii()
    count = min(len(known), int(np.clip(telling[known].sum(), 3, 20)))
    for key in random.choice(known, count, False, telling[known] / telling[known].sum()):
        order = np.argsort(-odds[key], axis=None)
        rows, radius = measures[key].reshape(len(order), -1), off[key].ravel()
        hits = np.flatnonzero(radius <= 1)
        hits = hits[np.argsort(2 * radius[hits] - odds[key].flat[hits])[:2]]
        wrong = (np.abs(points - centres[key]) > np.maximum(0.55 * sides[key], 13)).any(axis=-1)
        misses = order[wrong.flat[order]]
        # Without these the head would never let a thing leave the place where it was seen.
        vacated = order[((from_home.ravel() < seed.patch.size / 2) & (radius > 1.8))[order]][:4]
        yield Sample("match", rows[hits], 1, 0.5 if home[key] else 1.3)
        yield Sample("match", rows[vacated], 0, 6)
        for band, number, weight in (
            (misses[:24], 12, 1),
            (misses[24:200], 8, 8),
            (misses[200:], 8, 20),
        ):
            yield Sample("match", rows[random.permutation(band)[:number]], 0, weight)
