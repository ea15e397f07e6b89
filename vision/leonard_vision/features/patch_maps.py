"""What the heads say of each patch of each key frame, and how patches compare over time."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard_vision import colour
from leonard_vision.features.heads import Floats, Heads, sigmoid
from leonard_vision.patch import Patch, Window
from leonard_vision.video.chunks import Chunk

PATCH_HEADS = ("agent", "object", "grip", "support", "container")


def resized(maps: NDArray[Any], rows: int, columns: int) -> Floats:
    """Each of a stack of maps or images, averaged or interpolated to another grid."""
    method = cv2.INTER_AREA if rows < maps.shape[1] else cv2.INTER_LINEAR
    return np.array(
        [cv2.resize(one.astype(np.float32), (columns, rows), interpolation=method) for one in maps]
    )


def blurred(maps: Floats, columns: int, rows: int) -> Floats:
    """The mean over a box around each place, in each of a stack of maps."""
    return np.array([cv2.blur(one, (columns, rows)) for one in maps], np.float32)


def stacked(measures: Sequence[Any]) -> Floats:
    """Broadcast against each other, along a last axis. Each stays whole in memory, for speed."""
    return np.moveaxis(np.stack(np.broadcast_arrays(*measures), dtype=np.float32), 0, -1)


@dataclass(frozen=True, eq=False)
class PatchMaps:
    """Arrays are by key frame, row and column. A key is an index into the key frames."""

    steps: NDArray[np.int64]
    seconds: NDArray[np.float64]
    images: colour.Image
    descriptors: Floats
    """Of unit length, so that a dot product is a likeness."""
    odds: dict[str, Floats]
    """The log odds of each patch head."""

    @classmethod
    def of(
        cls,
        chunk: Chunk,
        steps: NDArray[np.int64],
        projected: Floats,
        heads: Heads,
    ) -> "PatchMaps":
        odds = {head: heads(head, projected) for head in PATCH_HEADS}
        unit = projected / np.linalg.norm(projected, axis=-1, keepdims=True)
        return cls(steps, chunk.seconds[steps], np.asarray(chunk.images[steps]), unit, odds)

    def __len__(self) -> int:
        return len(self.steps)

    @property
    def grid(self) -> tuple[int, int]:
        return self.descriptors.shape[1], self.descriptors.shape[2]

    @property
    def shape(self) -> tuple[int, int]:
        """Of a frame, in working pixels."""
        return self.images.shape[1], self.images.shape[2]

    @property
    def window(self) -> Window:
        return slice(0, self.shape[0]), slice(0, self.shape[1])

    @cached_property
    def patch_centres(self) -> NDArray[np.float64]:
        """The (x, y) of each, by row and column."""
        places = (np.indices(self.grid).transpose(1, 2, 0) + 0.5) * self.shape / self.grid
        return np.asarray(places[..., ::-1])

    @cached_property
    def without_agent(self) -> Floats:
        """The mean descriptor of each place, over the keys in which no agent is there."""
        clear = 1.01 - sigmoid(self.odds["agent"])
        return np.asarray(np.einsum("krc,krcd->rcd", clear / clear.sum(axis=0), self.descriptors))

    @cached_property
    def sameness(self) -> Floats:
        """The likeness of each place between two keys: by key, other key, row and column."""
        by_place = self.descriptors.transpose(1, 2, 0, 3)
        return np.ascontiguousarray((by_place @ by_place.swapaxes(2, 3)).transpose(2, 3, 0, 1))

    @cached_property
    def usualness(self) -> Floats:
        """How much a patch is like its place in most key frames."""
        return np.asarray(np.median(self.sameness, axis=1), np.float32)

    @cached_property
    def stillness(self) -> tuple[Floats, Floats]:
        """The less and the greater of its likenesses to the keys before and after."""
        keys = np.arange(len(self))
        before = self.sameness[keys, np.abs(keys - 1)]
        after = self.sameness[keys, keys[-1] - np.abs(keys[-1] - keys - 1)]
        return np.minimum(before, after), np.maximum(before, after)

    @cached_property
    def colours(self) -> Floats:
        """The mean colour of each quarter of a patch."""
        return resized(self.images, 2 * self.grid[0], 2 * self.grid[1])

    def coverage(self, patch: Patch) -> Floats:
        """The share of each cell of the grid that a region covers."""
        whole = patch.within(self.window)
        return np.asarray(resized(whole[None], *self.grid)[0], np.float32)

    def cell_at(self, points: NDArray[Any]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The row and the column of each (x, y)."""
        cells = (points[..., ::-1] * self.grid / self.shape).astype(np.intp)
        cells = np.clip(cells, 0, np.subtract(self.grid, 1))
        return cells[..., 0], cells[..., 1]
