"""Describe the key frames of a chunk, running the backbone only on the patches that have changed.

A few frames are anchors. Where another frame looks as an anchor does, it takes the anchor's
features, and its changed patches attend to the anchor's keys and values.
"""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard_vision import colour
from leonard_vision.colour import Image
from leonard_vision.features.backbone import Backbone, Tokens, grid_of
from leonard_vision.threads import at_each

ANCHORS = (0, 1, 0.5, 0.25, 0.75)  # shares of the way through the key frames
CELLS = 4  # along the side of a patch, each of which is compared
CHANGE_LEVEL = 14  # grey levels, above codec noise; at 25 a grey block on a grey wall is lost


@dataclass(frozen=True)
class _Anchor:
    cells: Image
    rows: NDArray[np.intp]
    """For each patch, its row in the memory."""


def describe_frames(backbone: Backbone, images: Image) -> NDArray[np.float16]:
    """Features by image, row and column. The images are in vision's own colour space."""
    grid = grid_of(images[0])
    anchors: list[_Anchor] = []
    memory = Tokens.none()
    features = np.empty((len(images), grid[0] * grid[1], memory.features.shape[1]), np.float16)

    def describe(index: int) -> tuple[_Anchor, Tokens]:
        """Rows beyond the end of the memory are those of the new tokens."""
        bgr = colour.to_bgr(images[index])
        cells = cv2.resize(bgr, (CELLS * grid[1], CELLS * grid[0]), interpolation=cv2.INTER_AREA)
        rows = np.full(grid[0] * grid[1], -1)
        for anchor in anchors:
            rows = np.where((rows < 0) & _unchanged(cells, anchor.cells), anchor.rows, rows)
        changed = rows < 0
        new = backbone.attend(bgr, changed, memory.states.take(rows[~changed], axis=1))
        rows[changed] = len(memory.features) + np.arange(changed.sum())
        return _Anchor(np.asarray(cells, np.uint8), rows), new

    def fill(index: int) -> None:
        frame, new = describe(index)
        features[index] = np.concatenate([memory.features, new.features])[frame.rows]

    for share in ANCHORS:
        anchor, new = describe(round(share * (len(images) - 1)))
        anchors.append(anchor)
        memory = memory.joined(new)
    at_each(range(len(images)), fill)
    return features.reshape(len(images), *grid, -1)


def _unchanged(cells: NDArray[np.generic], others: Image) -> NDArray[np.bool_]:
    """For each patch. A change next to one alters its features too."""
    changed = cv2.absdiff(np.asarray(cells, np.uint8), others).max(axis=2) > CHANGE_LEVEL
    near = cv2.dilate(changed.view(np.uint8), np.ones((CELLS + 1, CELLS + 1), np.uint8))
    by_patch = near.reshape(-1, CELLS, near.shape[1] // CELLS, CELLS)
    return np.asarray(~by_patch.any(axis=(1, 3)).ravel())
