"""Run the backbone on a picture, for a feature vector of each patch."""

from collections.abc import Mapping
from functools import lru_cache

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard_vision.colour import Image

PATCH, WIDTH = 14, 384

Weights = Mapping[str, NDArray[np.float32]]

# Those of ImageNet, with which the backbone was trained; red, green and blue.
_MEAN = np.array([123.675, 116.28, 103.53], np.float32)
_SPREAD = np.array([58.395, 57.12, 57.375], np.float32)


class Backbone:
    def __init__(self, weights: Weights) -> None:
        # These are slow to import, and a run by colour alone needs neither.
        import onnxruntime

        from leonard_vision.features.network import build_graph

        options = onnxruntime.SessionOptions()
        # Frames run side by side, which scales better than threads within one frame.
        options.intra_op_num_threads = 1
        options.log_severity_level = 3
        self._session = onnxruntime.InferenceSession(
            build_graph(weights), options, providers=["CPUExecutionProvider"]
        )
        positions = weights["embeddings.position_embeddings"][0]
        self._class_token = weights["embeddings.cls_token"][0] + positions[:1]
        self._positions = positions[1:] + weights["embeddings.patch_embeddings.projection.bias"]
        self._offsets = lru_cache(4)(self._offsets_for)

    def describe(self, bgr: Image) -> NDArray[np.float16]:
        """Rows and columns of patches, each with its features."""
        rows, columns = (max(round(side / PATCH), 1) for side in bgr.shape[:2])
        resized = cv2.resize(bgr, (columns * PATCH, rows * PATCH), interpolation=cv2.INTER_CUBIC)
        values = (resized[..., ::-1].astype(np.float32) - _MEAN) / _SPREAD
        patches = values.reshape(rows, PATCH, columns, PATCH, 3).transpose(0, 2, 4, 1, 3)
        # The first row is for the class token, which has no pixels.
        pixels = np.pad(patches.reshape(rows * columns, -1), [(1, 0), (0, 0)])
        inputs = {"pixels": pixels[None], "offsets": self._offsets(rows, columns)[None]}
        features = self._session.run(None, inputs)[0]
        return np.asarray(features[0, 1:].reshape(rows, columns, -1), np.float16)

    def _offsets_for(self, rows: int, columns: int) -> NDArray[np.float32]:
        side = round(len(self._positions) ** 0.5)
        planes = self._positions.T.reshape(WIDTH, side, side)
        resized = [
            cv2.resize(one, (columns, rows), interpolation=cv2.INTER_CUBIC) for one in planes
        ]
        return np.vstack([self._class_token, np.reshape(resized, (WIDTH, -1)).T], dtype=np.float32)
