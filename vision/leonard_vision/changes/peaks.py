"""The moments and places at which the network's heat is highest."""

from collections.abc import Iterator
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard_vision.changes import maps as outputs
from leonard_vision.features.key_frames import Floats
from leonard_vision.perceptron import sigmoid
from leonard_vision.video.view import PATCH

WEAKEST = 0.1  # heat; a weaker peak is almost never an event
KEYS_APART, PATCHES_APART = 3, 2  # each way, within which only the highest peak of a kind counts


@dataclass(frozen=True, eq=False)
class Peak:
    kind: int
    """LEAVES, ARRIVES or PUSHED."""
    key: int
    seconds: float
    """The mean of the heat around it, which falls between key frames."""
    heat: Floats
    """Of each kind, about its place, in every key frame."""
    centre: NDArray[np.float64]
    sides: NDArray[np.float64]
    """Those of the thing's box, in working pixels."""
    outputs: Floats
    """The mean of the maps around it."""

    @property
    def strength(self) -> float:
        return float(self.heat[self.key, self.kind])


def find_peaks(maps: Floats, seconds: NDArray[np.float64]) -> Iterator[Peak]:
    heat = sigmoid(maps[..., outputs.HEAT])
    square = np.ones((2 * PATCHES_APART + 1,) * 2, np.uint8)
    nearby = np.stack([cv2.dilate(frame, square) for frame in heat])
    for key, row, column, kind in np.argwhere((heat == nearby) & (heat > WEAKEST)).tolist():
        if heat[key, row, column, kind] < nearby[_about(key, KEYS_APART), row, column, kind].max():
            continue
        rows, columns = _about(row, 1), _about(column, 1)
        block = _about(key, 2), rows, columns
        weights = heat[block][..., kind].astype(float) ** 3
        weights /= weights.sum()
        mean = np.einsum("tyx,tyxd->d", weights, maps[block])
        x, y = np.arange(maps.shape[2])[columns], np.arange(maps.shape[1])[rows]
        middle = np.array([weights.sum(axis=(0, 1)) @ x, weights.sum(axis=(0, 2)) @ y]) + 0.5
        yield Peak(
            kind=kind,
            key=key,
            seconds=float(weights.sum(axis=(1, 2)) @ seconds[block[0]]),
            heat=heat[:, rows, columns].max(axis=(1, 2)),
            centre=(middle + mean[outputs.OFFSET]) * PATCH,
            sides=np.exp(mean[outputs.LOG_SIDES]) * PATCH,
            outputs=mean,
        )


def _about(index: int, reach: int) -> slice:
    return slice(max(index - reach, 0), index + reach + 1)
