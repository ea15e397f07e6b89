"""The key frames of one shot, as arrays whose first axis is time."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from leonard_vision import colour
from leonard_vision.colour import Image
from leonard_vision.features.incremental import CELLS, cells_of
from leonard_vision.video.sampling import FLOW_CELLS, Sample

Floats = NDArray[np.float32]

COMPARED_FEATURES = 96  # the leading principal components, by which patches are compared


@dataclass(frozen=True, eq=False)
class KeyFrames:
    seconds: NDArray[np.float64]
    features: NDArray[np.float16]
    """By key frame, row and column of patches."""
    cells: Image
    """A small BGR picture, with CELLS pixels along the side of a patch."""
    flow: NDArray[np.float16]
    """Since the key frame before."""

    @classmethod
    def of(cls, run: Sequence[Sample], features: NDArray[np.float16]) -> "KeyFrames":
        """The one key frame that ends a run of samples."""
        flow = np.sum([sample.flow for sample in run], axis=0).astype(np.float16)
        key = run[-1]
        return cls(np.array([key.seconds]), features[None], cells_of(key.image)[None], flow[None])

    @classmethod
    def joined(cls, parts: Sequence["KeyFrames"]) -> "KeyFrames":
        return cls(
            *(np.concatenate([getattr(part, f.name) for part in parts]) for f in fields(cls))
        )

    def __getitem__(self, keys: slice) -> "KeyFrames":
        return KeyFrames(*(getattr(self, field.name)[keys] for field in fields(self)))

    def __len__(self) -> int:
        return len(self.seconds)

    @property
    def grid(self) -> tuple[int, int]:
        return self.features.shape[1], self.features.shape[2]

    @cached_property
    def directions(self) -> Floats:
        """Features of unit length, whose products say how alike two patches are."""
        return unit(self.features[..., :COMPARED_FEATURES].astype(np.float32))

    @cached_property
    def colours(self) -> Floats:
        """For each patch, the colours of its cells, with changes of exposure undone."""
        keys, height, width, _ = self.cells.shape
        cells = colour.from_bgr(np.ascontiguousarray(self.cells).reshape(-1, width, 3))
        values = cells.reshape(keys, height, width, 3).astype(np.float32)
        some = values[:, ::CELLS, ::CELLS]
        values -= np.median(some - np.median(some, axis=0), axis=(1, 2), keepdims=True)
        return _by_patch(values * np.array([0.5, 1, 1], np.float32), CELLS)

    @cached_property
    def patch_flow(self) -> Floats:
        """For each patch: its motion right and down, and the speed of its fastest part."""
        cells = _by_patch(self.flow.astype(np.float32), FLOW_CELLS)
        x, y = cells[..., 0::2], cells[..., 1::2]
        return np.stack([x.mean(-1), y.mean(-1), np.hypot(x, y).max(-1)], axis=-1)


def unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.sqrt(dot(vectors, vectors) + 1e-9)[..., None])


def dot(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.einsum("...d,...d->...", first, second))


def _by_patch(values: NDArray[Any], cells: int) -> Floats:
    keys, height, width, depth = values.shape
    split = values.reshape(keys, height // cells, cells, width // cells, cells * depth)
    return split.transpose(0, 1, 3, 2, 4).reshape(keys, height // cells, width // cells, -1)
