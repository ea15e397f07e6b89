"""How far the surface under a thing reaches. A table goes on, and a plate or a block soon ends."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from leonard_vision import colour
from leonard_vision.features.backbone import PATCH
from leonard_vision.features.heads import Floats, sigmoid
from leonard_vision.features.patch_maps import PatchMaps, resized, stacked
from leonard_vision.objects.supports import clear_views, foot_of, measure_footing
from leonard_vision.patch import Patch

RINGS = 1.5, 3, 5, 8  # patches from the thing's foot
LIKENESSES, COLOUR_STEPS = (0.15, 0.3, 0.5), (4, 9)  # within which a patch is of the same surface


def measure_surface(maps: PatchMaps, centres: NDArray[np.float64], patch: Patch) -> Floats:
    """A row for each key, most of it from the key that best shows the thing's place empty."""
    keys, empty = np.arange(len(maps)), clear_views(maps, centres, patch).argmax(axis=1)
    offsets = maps.patch_centres - foot_of(centres, patch)[:, None, None]
    offsets *= np.divide(maps.grid, maps.shape)[::-1]
    reach, nearer = np.linalg.norm(offsets, axis=-1), offsets[..., 1] > 0
    under = np.exp(-((reach / 0.9) ** 2)) + 1e-20
    under = (under / under.sum(axis=(1, 2), keepdims=True)).astype(np.float32)

    descriptors, colours = maps.descriptors[empty], resized(maps.images, *maps.grid)[empty]
    look, shade = (np.einsum("krc,krcd->kd", under, one) for one in (descriptors, colours))
    look /= np.linalg.norm(look, axis=1, keepdims=True)
    likeness = np.einsum("krcd,kd->krc", descriptors, look)
    recoloured = colour.distance(colours, shade[:, None, None])

    clear = 1.001 - sigmoid(maps.odds["agent"])
    rings = [np.exp(-((np.log((reach + 0.1) / ring) / 0.3) ** 2)) * clear[empty] for ring in RINGS]
    beside = np.exp(-((reach - patch.size / (2 * PATCH) - 1) ** 2)) * clear
    same = [likeness > least for least in LIKENESSES] + [recoloured < n for n in COLOUR_STEPS]
    measures = [
        *(_mean(likeness, ring) for ring in rings),
        *(np.log1p(_mean(recoloured, ring)) for ring in rings),
        *(np.log(one.mean(axis=(1, 2)) + 0.003) for one in same),
        *(_mean(likeness, ring * nearer) for ring in rings[1:3]),
        np.log(_mean(reach, same[1]) + 0.5),
        np.log(patch.size),
        likeness[keys, *maps.cell_at(foot_of(centres, patch))],
        *(_mean(maps.odds[head], beside) for head in ("support", "object", "container")),
        _mean(maps.sameness[keys, empty], under),
    ]
    return np.hstack([measure_footing(maps, centres, patch), stacked(measures)])


def _mean(values: NDArray[Any], weights: NDArray[Any]) -> NDArray[np.float64]:
    """Over each of a stack of maps."""
    total = np.sum(weights, axis=(1, 2), dtype=float)
    return np.asarray(np.einsum("krc,krc->k", values, weights) / (total + 1e-9))
