"""The small models that are fitted on the backbone's features, as plain arrays."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib import resources
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
WEIGHTS_FILE = "heads.npz"
# Rows that each kind of head takes at once, so that its work fits in the processor's cache.
PERCEPTRON_ROWS, TREE_ROWS = 1000, 100


def sigmoid(log_odds: NDArray[Any]) -> Floats:
    return np.asarray(0.5 + 0.5 * np.tanh(log_odds / 2), np.float32)


@dataclass(frozen=True)
class Heads:
    """Arrays named `head.part`. A head gives log odds, by a perceptron, trees or their mean."""

    arrays: Mapping[str, NDArray[Any]]

    def project(self, features: NDArray[np.float16]) -> Floats:
        """The backbone's features along their main axes, partly whitened."""
        mean, matrix = self.arrays["axes.mean"], self.arrays["axes.matrix"].astype(np.float32)
        projected = np.empty((*features.shape[:-1], matrix.shape[1]), np.float32)
        for key, frame in enumerate(features):  # all at once would take 350 MB more
            projected[key] = (frame.astype(np.float32) - mean) @ matrix
        return projected

    def __call__(self, head: str, inputs: NDArray[Any]) -> Floats:
        """The last axis of the inputs is that of the measurements."""
        rows = inputs.reshape(-1, inputs.shape[-1]).astype(np.float32, copy=False)
        kinds = (("split", self._trees), ("hidden", self._perceptron))
        odds = [model(head, rows) for part, model in kinds if f"{head}.{part}" in self.arrays]
        return np.asarray(sum(odds) / len(odds), np.float32).reshape(inputs.shape[:-1])

    def _perceptron(self, head: str, rows: Floats) -> Floats:
        outputs = []
        for part in np.array_split(rows, len(rows) // PERCEPTRON_ROWS + 1):
            hidden = part @ self.arrays[f"{head}.hidden"]
            hidden += self.arrays[f"{head}.hidden_bias"]
            outputs.append(np.maximum(hidden, 0, out=hidden) @ self.arrays[f"{head}.output"])
        return np.asarray(np.concatenate(outputs) + self.arrays[f"{head}.output_bias"], np.float32)

    def _trees(self, head: str, rows: Floats) -> Floats:
        """Each tree is complete, and stored level by level."""
        splits, limits, leaves = (self.arrays[f"{head}.{p}"] for p in ("split", "limit", "leaf"))
        trees, inner = splits.shape
        roots, totals = np.arange(trees) * inner, []
        for part in np.array_split(rows, len(rows) // TREE_ROWS + 1):
            starts = np.arange(len(part))[:, None] * part.shape[1]
            values, node = part.ravel(), np.zeros((len(part), trees), np.intp)
            for _ in range(inner.bit_length()):
                at = roots + node
                node = 2 * node + 1 + (values.take(starts + splits.take(at)) > limits.take(at))
            totals.append(leaves.take(roots + np.arange(trees) + node - inner).sum(axis=1))
        return np.concatenate(totals, dtype=np.float32)


@cache
def shipped_heads() -> Heads:
    file = resources.files("leonard_vision.features") / WEIGHTS_FILE
    with file.open("rb") as opened, np.load(opened, allow_pickle=False) as arrays:
        return Heads(dict(arrays))
