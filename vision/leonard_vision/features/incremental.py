"""Describe a stream of pictures, running the backbone only on the patches that have changed.

An unchanged patch keeps its features, and the changed ones attend to its keys and values.
"""

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard_vision.colour import Image
from leonard_vision.features.backbone import Backbone, Tokens, grid_of

CELLS = 4  # along the side of a patch, each of which is compared
CHANGE_LEVEL = 16  # grey levels, above codec noise; at 25 a grey block on a grey wall is lost


def cells_of(bgr: Image) -> Image:
    rows, columns = grid_of(bgr)
    size = CELLS * columns, CELLS * rows
    return np.asarray(cv2.resize(bgr, size, interpolation=cv2.INTER_AREA), np.uint8)


class IncrementalBackbone:
    """For the pictures of one shot, in order."""

    def __init__(self, backbone: Backbone) -> None:
        self._backbone = backbone
        self._tokens = Tokens.none()
        self._cells: Image | None = None
        """How each patch looked when its features were last computed."""

    def __call__(self, bgr: Image) -> NDArray[np.float16]:
        """Features by row and column."""
        cells, grid = cells_of(bgr), grid_of(bgr)
        if self._cells is None:
            self._cells = cells
            self._tokens = self._backbone.attend(
                bgr, np.ones(grid[0] * grid[1], bool), self._tokens.states
            )
        elif (changed := _changed(cells, self._cells)).any():
            chosen = changed.ravel()
            new = self._backbone.attend(bgr, chosen, self._tokens.states.compress(~chosen, axis=1))
            self._tokens.features[chosen], self._tokens.states[:, chosen] = new.features, new.states
            renewed = changed.repeat(CELLS, axis=0).repeat(CELLS, axis=1)
            self._cells[renewed] = cells[renewed]
        return self._tokens.features.reshape(*grid, -1).copy()


def _changed(cells: Image, others: Image) -> NDArray[np.bool_]:
    """For each patch. A change next to one alters its features too."""
    changed = cv2.absdiff(cells, others).max(axis=2) > CHANGE_LEVEL
    near = cv2.dilate(changed.view(np.uint8), np.ones((3, 3), np.uint8))
    return np.asarray(near.reshape(-1, CELLS, near.shape[1] // CELLS, CELLS).any(axis=(1, 3)))
