"""Things that are seen at rest in one key frame, and gone from that place in another."""

from dataclasses import dataclass

import cv2
import numpy as np

from leonard_vision import colour
from leonard_vision.features.heads import Floats, Heads, sigmoid
from leonard_vision.features.patch_maps import PatchMaps, blurred, resized, stacked
from leonard_vision.objects.outlining import connected, outline
from leonard_vision.patch import Patch

LEAST_ODDS = -2.0  # a doubtful seed is cheap, since its whole track is judged later
FEWEST_SEEDS, KEYS_PER_SEED = 5, 7
SAME_THING = 0.6  # likeness within which a place still shows the same thing


@dataclass(frozen=True, eq=False)
class Seed:
    key: int
    step: int
    patch: Patch
    odds: float
    """That it is a thing which is moved at some time."""


def measure_places(maps: PatchMaps) -> Floats:
    """For each patch, what bears on whether it shows a thing that will be, or was, moved."""
    same, odds = maps.sameness, maps.odds
    agent = sigmoid(odds["agent"])
    vacated = _vacated(maps)

    def when_vacated(values: Floats) -> Floats:
        return np.take_along_axis(values, vacated, axis=0)

    def recoloured(others: Floats) -> Floats:
        return resized(colour.distance(maps.colours, others), *maps.grid)

    quarters = vacated.repeat(2, axis=1).repeat(2, axis=2)[..., None]
    recolouring = recoloured(np.take_along_axis(maps.colours, quarters, axis=0))
    unlike = np.take_along_axis(same, vacated[:, None], axis=1)[:, 0]
    ends = recoloured(maps.colours[0]), recoloured(maps.colours[-1])
    times = np.linspace(-1, 1, len(maps), dtype=np.float32)[:, None, None]
    measures = [
        odds["object"],
        odds["agent"],
        odds["grip"],
        blurred(odds["object"], 3, 3),
        blurred(odds["agent"], 3, 3),
        *maps.stillness,
        maps.usualness,
        (same > SAME_THING).mean(axis=1),
        np.minimum(same[:, 0], same[:, -1]),
        np.maximum(same[:, 0], same[:, -1]),
        np.minimum(*ends),
        np.maximum(*ends),
        unlike,
        unlike - blurred(unlike, 5, 5),
        recolouring,
        recolouring - blurred(recolouring, 5, 5),
        when_vacated(odds["object"]),
        when_vacated(odds["agent"]),
        when_vacated(maps.usualness),
        when_vacated(maps.stillness[1]),
        odds["grip"].max(axis=0),
        agent.mean(axis=0),
        np.abs(times),
    ]
    return stacked(measures)


def _vacated(maps: PatchMaps) -> np.ndarray:
    """For each patch, the key at which its place is least like it, though calm and clear."""
    covered = sigmoid(maps.odds["agent"]) / 2 - maps.stillness[1] / 2
    return np.asarray((maps.sameness + covered).argmin(axis=1))


def find_seeds(maps: PatchMaps, heads: Heads) -> tuple[list[Seed], Floats]:
    """A seed for each place in which a thing rests, likeliest first, and each patch's odds."""
    places = measure_places(maps)
    odds = heads("seed", places)
    vacated, left = _vacated(maps), odds.copy()
    seeds: list[Seed] = []
    while len(seeds) < FEWEST_SEEDS + len(maps) // KEYS_PER_SEED and left.max() > LEAST_ODDS:
        key, row, column = (int(n) for n in np.unravel_index(left.argmax(), left.shape))
        belongs = sigmoid(heads("extent", measure_extent(maps, places, odds, (key, row, column))))
        belongs[row, column] = max(belongs[row, column], 0.9)
        cells = connected(belongs > 0.5, row, column)
        near = cv2.dilate(cells.view(np.uint8), np.ones((3, 3), np.uint8)) > 0
        patch = outline(belongs * near, maps.images[key], maps.images[vacated[key, row, column]])
        seeds.append(Seed(key, int(maps.steps[key]), patch, float(odds[key, row, column])))
        cells |= maps.coverage(patch) > 0.2
        left[(maps.sameness[key] > SAME_THING) & cells] = -np.inf
    return seeds, odds


def measure_extent(
    maps: PatchMaps, places: Floats, odds: Floats, peak: tuple[int, int, int]
) -> Floats:
    """For each patch of a key frame, what bears on whether it is of one thing with the peak."""
    key, row, column = peak
    likeness = maps.descriptors[key] @ maps.descriptors[peak]
    rows, columns = np.indices(maps.grid)
    # The parts of one thing come and go together.
    history = maps.sameness[key] - maps.sameness[key].mean(axis=0)
    history /= np.linalg.norm(history, axis=0) + 1e-6
    colours = resized(maps.images[key : key + 1], *maps.grid)[0]
    measures = [
        likeness,
        blurred(likeness[None], 3, 3)[0],
        np.log1p(np.hypot(rows - row, columns - column)),
        np.tensordot(history[:, row, column], history, 1),
        np.abs(maps.sameness[key] - maps.sameness[key, :, row, column, None, None]).mean(axis=0),
        np.log1p(colour.distance(colours, colours[row, column])),
        odds[key],
        odds[peak],
        np.log1p(np.sum((likeness > SAME_THING / 2) & (odds[key] > LEAST_ODDS))),
    ]
    return np.concatenate([stacked(measures), places[key]], axis=-1)
