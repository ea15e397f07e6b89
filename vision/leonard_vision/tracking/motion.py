"""How the pixels move, at evenly spaced moments. It gives times that key frames are too few for."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard_vision import colour
from leonard_vision.features.heads import Floats
from leonard_vision.video.chunks import Chunk

MOMENT = 0.1  # seconds
MOST_MOMENTS = 1500  # bounds memory in a chunk in which little happens for long
SHRINK = 4  # working pixels to a cell


class Motion:
    """Arrays are by moment, and then by row and column of cells."""

    def __init__(self, chunk: Chunk, steps: range) -> None:
        seconds = chunk.seconds[steps.start : steps.stop]
        count = min(round((seconds[-1] - seconds[0]) / MOMENT), MOST_MOMENTS) + 1
        self.seconds = np.linspace(seconds[0], seconds[-1], max(count, 2))
        nearest = np.rint(np.interp(self.seconds, seconds, steps))
        self.steps = nearest.astype(np.int64)
        self._size = chunk.images.shape[2] // SHRINK, chunk.images.shape[1] // SHRINK
        self.colours = np.array([self._shrunk(chunk.images[step]) for step in self.steps])
        self.flow = self._measure_flow(chunk)
        """In working pixels a second, rightwards and downwards."""

    def _measure_flow(self, chunk: Chunk) -> NDArray[np.float16]:
        finder = cv2.DISOpticalFlow.create(cv2.DISOPTICAL_FLOW_PRESET_ULTRAFAST)
        finder.setFinestScale(1)
        flow = np.zeros((len(self.steps), *self._size[::-1], 2), np.float16)
        images, seconds = chunk.images, chunk.seconds
        for moment in range(len(self.steps)):
            first = self.steps[max(moment - 1, 0)]
            last = self.steps[min(moment + 1, len(self.steps) - 1)]
            if first < last:
                pair = (np.ascontiguousarray(images[step, ..., 0]) for step in (first, last))
                shift = self._shrunk(finder.calc(*pair, None))  # type: ignore[call-overload]
                flow[moment] = shift / max(seconds[last] - seconds[first], MOMENT)
        return flow

    def cells_around(
        self, centres: NDArray[np.float64], offsets: NDArray[np.float64]
    ) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The rows and columns at some offsets from a point in each moment."""
        cells = ((centres[:, None] + offsets) / SHRINK).astype(np.intp)
        cells = np.clip(cells, 0, np.subtract(self._size, 1))
        return cells[..., 1], cells[..., 0]

    def change(
        self, cells: tuple[NDArray[np.intp], NDArray[np.intp]], others: NDArray[np.intp]
    ) -> Floats:
        """How unlike each moment's cells are to the same cells in another moment."""
        now = self.colours[np.arange(len(others))[:, None], *cells]
        distances = colour.distance(now, self.colours[others[:, None], *cells])
        return np.asarray(np.log1p(distances).mean(axis=1), np.float32)

    def _shrunk(self, image: NDArray[Any]) -> NDArray[Any]:
        return cv2.resize(image, self._size, interpolation=cv2.INTER_AREA)
