"""A fitted network with one hidden layer, as plain arrays."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Perceptron:
    hidden: NDArray[np.float32]
    hidden_bias: NDArray[np.float32]
    output: NDArray[np.float32]
    output_bias: NDArray[np.float32]

    def __call__(self, inputs: NDArray[Any]) -> NDArray[np.float32]:
        """Log odds. The last axis of the inputs is that of the measurements."""
        rows = inputs.reshape(-1, inputs.shape[-1]).astype(np.float32, copy=False)
        odds = np.maximum(rows @ self.hidden + self.hidden_bias, 0) @ self.output + self.output_bias
        return odds.reshape(*inputs.shape[:-1], len(self.output_bias))


def sigmoid(log_odds: Any) -> NDArray[np.float32]:
    return np.asarray(0.5 + 0.5 * np.tanh(np.asarray(log_odds) / 2), np.float32)


def log_odds(chance: Any) -> NDArray[np.float64]:
    bounded = np.clip(np.asarray(chance, np.float64), 1e-4, 1 - 1e-4)
    return np.asarray(np.log(bounded / (1 - bounded)))
