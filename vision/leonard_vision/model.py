"""Everything that is fitted, for one kind of features, and the files that hold it."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from leonard_vision.changes.network import Network
from leonard_vision.perceptron import Perceptron

SHIPPED = Path(__file__).with_name("weights")
ARRAYS_FILE, NETWORK_FILE = "arrays.npz", "network.onnx"


@dataclass(frozen=True, eq=False)
class Model:
    folder: Path

    @cached_property
    def arrays(self) -> Mapping[str, NDArray[Any]]:
        """Each is named `owner.part`."""
        with np.load(self.folder / ARRAYS_FILE, allow_pickle=False) as arrays:
            return {name: array.astype(np.float32) for name, array in arrays.items()}

    @cached_property
    def network(self) -> Network:
        return Network(self.folder / NETWORK_FILE)

    def perceptron(self, name: str) -> Perceptron:
        return Perceptron(*(self.arrays[f"{name}.{part.name}"] for part in fields(Perceptron)))

    def project(self, features: NDArray[np.float16]) -> NDArray[np.float16]:
        """Features along their principal axes, partly whitened."""
        centred = features.reshape(-1, features.shape[-1]) - self.arrays["axes.mean"]
        projected = (centred @ self.arrays["axes.matrix"]).astype(np.float16)
        return np.asarray(projected.reshape(*features.shape[:-1], -1))


@cache
def shipped_model(features: str) -> Model:
    return Model(SHIPPED / features)
