"""The heads that find a moved thing at rest, and say how far it extends."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from leonard_vision.features.heads import Heads
from leonard_vision.objects.seeds import find_seeds, measure_extent, measure_places
from training.examples import Example
from training.folds import Folds, Sample, some
from training.models import fit_perceptron
from training.workers import for_each


def fit_seed_heads(folds: Folds) -> None:
    folds.fit(_sample_places, partial(fit_perceptron, hidden=32, decay=0.05, epochs=6))
    folds.fit(_sample_extents, partial(fit_perceptron, hidden=24, decay=0.3, epochs=12))

    def keep_seeds(example: Example) -> None:
        heads = folds.heads_for(example)
        example.save("seeds", find_seeds(example.maps(heads), heads))

    for_each(keep_seeds, folds.examples)


def _sample_places(example: Example, heads: Heads) -> Iterator[Sample]:
    if not example.events:  # a push moves a thing that has no label
        return
    random, maps, kinds = np.random.default_rng(0), example.maps(heads), example.load("kinds")
    rows, odds, elsewhere = measure_places(maps), maps.odds, ~kinds["near"]
    changes = maps.sameness.min(axis=1) < 0.3
    for mask, count, label in (
        (kinds["object"], 100, 1),
        (elsewhere, 500, 0),
        (elsewhere & (odds["object"] > 0), 400, 0),
        (elsewhere & (odds["object"] > -2) & changes, 300, 0),
        (kinds["vacated"], 60, 0),
        (kinds["near"] & (odds["agent"] > 2) & (odds["object"] < -1), 60, 0),
    ):
        chosen = some(rows[mask], count * example.recording.weight, random)
        yield Sample("seed", chosen, label, 1 + label)


def _sample_extents(example: Example, heads: Heads) -> Iterator[Sample]:
    random, maps = np.random.default_rng(0), example.maps(heads)
    places = measure_places(maps)
    odds, objects = heads("seed", places), example.load("kinds")["object"]
    for event in (event for event in example.events if event.lifts):
        offsets = np.abs(maps.patch_centres - event.centre) / (event.sides / 2 + 1)
        radii = np.linalg.norm(offsets, 3, axis=-1)
        own = objects & (radii < 1) & (maps.seconds < event.second)[:, None, None]
        for _ in range(round(3 * example.recording.weight) * own.any()):
            jittered = np.where(own, odds + 0.7 * random.normal(size=odds.shape), -np.inf)
            key, row, column = (int(n) for n in np.unravel_index(jittered.argmax(), odds.shape))
            outside = (radii > 1.2) & ((radii < 2.5) | (random.random(radii.shape) < 0.05))
            inside = radii < 0.85
            rows = measure_extent(maps, places, odds, (key, row, column))[inside | outside]
            yield Sample("extent", rows, inside[inside | outside], 3 / max(inside.sum(), 3) ** 0.5)
