"""Sharpen a region of patches into an outline, by the colours in and around it."""

import cv2
import numpy as np

from leonard_vision import colour
from leonard_vision.colour import Image, Map, Mask
from leonard_vision.patch import Patch, grown

ROUNDS = 2  # of learning the colours from the last outline
CHANGED = 6.0  # colour steps, above noise, by which a thing differs from what is behind it


def outline(belongs: Map, image: Image, without: Image | None = None) -> Patch:
    """`belongs` is a chance for each patch. `without` shows the place when the thing is gone."""
    height, width = image.shape[:2]
    chances = cv2.resize(belongs, (width, height), interpolation=cv2.INTER_LINEAR)
    rough = chances > chances.max() / 2
    window = Patch.cut_from(rough).surroundings(width // belongs.shape[1] + 4, image.shape)
    rough, bins = rough[window], colour.bins(image[window])
    prior = 5 * (chances[window] / chances.max() - 0.45)
    if without is not None:
        change = colour.distance(image[window], without[window])
        prior += np.clip(2.5 * (change / CHANGED - 1), -2.5, 0.5)
    mask = prior > 0
    for _ in range(ROUNDS):
        if not mask.any() or mask.all():
            break
        inside, outside = (colour.histogram(bins[part]) / part.sum() for part in (mask, ~mask))
        by_colour = np.log((inside.take(bins) + 1e-5) / (outside.take(bins) + 1e-5))
        mask = cv2.GaussianBlur(prior + by_colour.clip(-2.5, 2.5), (0, 0), 1) > 0
    count, labels = cv2.connectedComponents(grown(mask, 1).view(np.uint8))
    shared = np.bincount(labels[rough & mask], minlength=count)
    mask &= labels == shared.argmax()
    return Patch.cut_from(mask if mask.sum() > rough.sum() / 6 else rough, window)


def connected(cells: Mask, row: int | np.intp, column: int | np.intp) -> Mask:
    """The piece of a mask that a cell is in."""
    _, labels = cv2.connectedComponents(cells.view(np.uint8), connectivity=4)
    return np.asarray(labels == labels[row, column])
