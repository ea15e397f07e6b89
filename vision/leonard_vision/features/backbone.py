"""Run the backbone on a picture, for a feature vector of each patch."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard_vision.colour import Image
from leonard_vision.threads import begin

PATCH, WIDTH = 14, 384
TAPPED_BLOCKS = (8, 12)  # the middle knows colour and texture; the end knows what things are

PROVIDERS = ("CPUExecutionProvider",)  # ONNX Runtime has no CUDA kernel for the 8-bit products

Weights = Mapping[str, NDArray[np.float32]]

# Those of ImageNet, with which the backbone was trained; red, green and blue.
_MEAN = np.array([123.675, 116.28, 103.53], np.float32)
_SPREAD = np.array([58.395, 57.12, 57.375], np.float32)


def grid_of(image: Image) -> tuple[int, int]:
    """Its rows and columns of patches."""
    return max(round(image.shape[0] / PATCH), 1), max(round(image.shape[1] / PATCH), 1)


@dataclass(frozen=True)
class Tokens:
    """What the backbone made of some patches."""

    features: NDArray[np.float16]
    """A row for each patch."""
    states: NDArray[np.float32]
    """The keys and then the values of each block, with a row for each patch."""

    @classmethod
    def none(cls) -> "Tokens":
        features = np.zeros((0, WIDTH * len(TAPPED_BLOCKS)), np.float16)
        return cls(features, np.zeros((2 * max(TAPPED_BLOCKS), 0, WIDTH), np.float32))

    def joined(self, other: "Tokens") -> "Tokens":
        features = np.concatenate([self.features, other.features])
        return Tokens(features, np.concatenate([self.states, other.states], axis=1))


def _start_session(weights: Weights) -> Any:
    from leonard_vision.features.network import build_graph  # which is slow to import

    return start_session(build_graph(weights))


def start_session(graph: bytes) -> Any:
    import onnxruntime

    options = onnxruntime.SessionOptions()
    # Decoding runs beside it, which scales better than threads within one frame.
    options.intra_op_num_threads = 1
    options.log_severity_level = 3
    # Otherwise a plan of memory is made, and kept, for each number of patches.
    options.enable_mem_pattern = False
    providers = [one for one in PROVIDERS if one in onnxruntime.get_available_providers()]
    return onnxruntime.InferenceSession(graph, options, providers)


class Backbone:
    def __init__(self, weights: Weights) -> None:
        self._session = begin(lambda: _start_session(weights))  # while the movie is decoded
        positions = weights["embeddings.position_embeddings"][0]
        self._class_token = weights["embeddings.cls_token"][0] + positions[:1]
        self._positions = positions[1:] + weights["embeddings.patch_embeddings.projection.bias"]
        self._offsets = lru_cache(4)(self._offsets_for)

    def attend(self, bgr: Image, chosen: NDArray[np.bool_], others: NDArray[np.float32]) -> Tokens:
        """Run on the chosen patches of a picture. `others` are the states of all the rest."""
        if not chosen.any():
            return Tokens.none()
        rows, columns = grid_of(bgr)
        resized = cv2.resize(bgr, (columns * PATCH, rows * PATCH), interpolation=cv2.INTER_CUBIC)
        values = (resized[..., ::-1].astype(np.float32) - _MEAN) / _SPREAD
        patches = values.reshape(rows, PATCH, columns, PATCH, 3).transpose(0, 2, 4, 1, 3)
        # The first row is for the class token, which has no pixels.
        pixels = np.pad(patches.reshape(rows * columns, -1)[chosen], [(1, 0), (0, 0)])
        offsets = self._offsets(rows, columns)[np.append(True, chosen)]
        inputs = {"pixels": pixels[None], "offsets": offsets[None], "others": others}
        features, states = self._session.result().run(None, inputs)
        return Tokens(features[0, 1:].astype(np.float16), states[:, 1:])

    def _offsets_for(self, rows: int, columns: int) -> NDArray[np.float32]:
        side = round(len(self._positions) ** 0.5)
        planes = self._positions.T.reshape(WIDTH, side, side)
        resized = [
            cv2.resize(one, (columns, rows), interpolation=cv2.INTER_CUBIC) for one in planes
        ]
        return np.vstack([self._class_token, np.reshape(resized, (WIDTH, -1)).T], dtype=np.float32)
