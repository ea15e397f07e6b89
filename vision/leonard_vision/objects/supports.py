"""What is under a thing at rest: how surely it is no table, its outline, and if it is hollow."""

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard_vision.features.heads import Floats, sigmoid
from leonard_vision.features.patch_maps import PatchMaps, blurred, stacked
from leonard_vision.objects.outlining import connected, outline
from leonard_vision.patch import Patch

SAME_SURFACE = 0.45  # likeness between the parts of one support
FOOTHOLD = 0.12  # of the strip along a thing's foot; a bridge has little on each pier
FURTHEST = 7  # patches from the foot of a thing to the edge of its support


def foot_of(centres: NDArray[np.float64], patch: Patch) -> NDArray[np.float64]:
    return np.asarray(centres + np.array([0, 0.3 * patch.mask.shape[0]]))


def clear_views(maps: PatchMaps, centres: NDArray[np.float64], patch: Patch) -> Floats:
    """For the thing's place at each key, a weight on each key for showing that place empty."""
    rows, columns = maps.cell_at(foot_of(centres, patch))
    away = np.linalg.norm(centres[:, None] - centres, axis=2) / patch.size
    covered = blurred(maps.odds["agent"], 3, 3)[:, rows, columns].T
    calm = maps.stillness[1][:, rows, columns].T
    later = np.abs(maps.seconds[:, None] - maps.seconds)
    merit = 4 * np.minimum(away, 1.5) - 3 * sigmoid(covered) + 3 * calm - np.log1p(later) / 2
    weights = np.exp(2 * (merit - merit.max(axis=1, keepdims=True)))
    return np.asarray(weights / weights.sum(axis=1, keepdims=True), np.float32)


def measure_footing(maps: PatchMaps, centres: NDArray[np.float64], patch: Patch) -> Floats:
    """For each key, what bears on whether the thing would be on another if it rested there."""
    weights, keys = clear_views(maps, centres, patch), np.arange(len(maps))
    below = centres + np.array([0, 0.5 * patch.mask.shape[0] + 7])
    measures = []
    for points in (centres, foot_of(centres, patch), below):
        rows, columns = maps.cell_at(points)
        for head in ("support", "object"):
            measures.append((weights * maps.odds[head][:, rows, columns].T).sum(axis=1))
    support = maps.odds["support"]
    wide = blurred(support, 3, 3)
    measures += [
        support[keys, *maps.cell_at(below)],
        wide[keys, *maps.cell_at(centres)],
        (weights * wide[:, *maps.cell_at(centres)].T).sum(axis=1),
        support.mean(),
        # Things are more often taken from a table than put on one.
        np.linalg.norm(centres - centres[0], axis=1) < patch.size,
    ]
    return stacked(measures)


def is_under(other: Patch, load: Patch) -> bool:
    """Whether it lies across the foot of the load, and reaches lower."""
    height, width = load.mask.shape
    foot = Patch(load.left, load.top + height * 3 // 4, np.ones((height // 2 + 3, width), bool))
    lower = other.window[0].stop > load.window[0].stop or other.area > 2 * load.area
    return lower and other.filled.shared(foot) > FOOTHOLD * foot.area


def outline_support(maps: PatchMaps, key: int, load: Patch) -> Patch:
    """What is under a place, in a key frame that shows the place empty."""
    foot = foot_of(load.centre, load)
    row, column = (int(n) for n in maps.cell_at(foot))
    rows, columns = np.indices(maps.grid)
    reach = np.hypot(rows - row, columns - column)
    odds = maps.odds["support"][key] + np.maximum(maps.odds["object"][key], 0) / 2
    weights = np.exp(odds - odds.max() - reach**2)
    look = np.tensordot(weights, maps.descriptors[key], 2)
    likeness = maps.descriptors[key] @ (look / np.linalg.norm(look))
    belongs = sigmoid(10 * (likeness - SAME_SURFACE) + odds.clip(-3, 1) / 2) * (reach < FURTHEST)
    peak = np.unravel_index(weights.argmax(), weights.shape)
    belongs[peak] = 1
    cells = connected(belongs > 0.5, *peak).view(np.uint8)
    found = outline(belongs * cv2.dilate(cells, np.ones((3, 3), np.uint8)), maps.images[key])
    # The load hides the part that it stands on.
    height, width = load.mask.shape
    under = Patch(load.left, load.top + height * 3 // 4, np.ones((height // 4 + 3, width), bool))
    return Patch.cut_from(found.joined(under).filled.within(maps.window), maps.window)


def container_odds(maps: PatchMaps, patch: Patch, key: int) -> float:
    weights = maps.coverage(patch) * (1.01 - sigmoid(maps.odds["agent"][key])) + 1e-9
    return float(np.average(maps.odds["container"][key], weights=weights))
