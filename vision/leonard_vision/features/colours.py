"""Features of each patch from its colours alone, for a run without the backbone."""

from itertools import product

import numpy as np
from numpy.typing import NDArray

from leonard_vision import colour
from leonard_vision.colour import Image
from leonard_vision.features.incremental import CELLS, cells_of

PERIODS = (240, 110, 110)  # steps of each channel, a little more than colours span
_ORDERS = np.array(list(product((0, 1, 3), (-3, -1, 0, 1, 3), (-3, -1, 0, 1, 3))))
_WAVES = (2 * np.pi * _ORDERS / PERIODS).astype(np.float32).T


def describe_colours(bgr: Image) -> NDArray[np.float16]:
    """By row and column: Fourier coefficients of the histogram of a patch's cells."""
    return describe_cells(cells_of(bgr))


def describe_cells(cells: Image) -> NDArray[np.float16]:
    phases = colour.from_bgr(cells).astype(np.float32) @ _WAVES
    waves = np.concatenate([np.cos(phases), np.sin(phases)], axis=-1)
    by_patch = waves.reshape(len(cells) // CELLS, CELLS, -1, CELLS, waves.shape[-1])
    return np.asarray(by_patch.mean(axis=(1, 3)), np.float16)
