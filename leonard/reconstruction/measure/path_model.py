"""Estimate a thing's cues from its path and the agent's, for tracks that come with none.

The model is a small residual network of convolutions over the segments of a path.
`python -m training.path_model` fits it.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from leonard.physics.bodies import Floats
from leonard.reconstruction.measure.segments import Segment
from leonard_vision.perceptron import sigmoid

WEIGHTS = Path(__file__).with_suffix(".npz")

CUES = ("carried", "lifting", "landing", "falling", "pushed", "on_thing", "gripped")
"""The outputs. `lifting` and `landing` are of the moment at which a segment begins."""

DILATIONS = (1, 1, 2, 4, 1)
"""For each layer, how many segments away it looks, either way."""


@dataclass(frozen=True)
class Estimate:
    segments: list[Segment]
    """Those of one time in view."""
    grades: dict[str, Floats]
    """By cue, a chance for each segment."""


def estimate(segments: list[Segment], rows: Floats) -> Estimate:
    chances = sigmoid(log_odds_of(rows, _shipped())).astype(float)
    grades = dict(zip(CUES, chances.T, strict=True))
    grades["falling"] *= [one.plunge > 0 for one in segments]
    grades["pushed"] *= [not one.plunge for one in segments]
    grades["gripped"] *= [one.stop is not None for one in segments]
    return Estimate(segments, grades)


def log_odds_of(rows: Floats, weights: Mapping[str, Floats]) -> Floats:
    """The mean over the members of the ensemble, which lie along the first axis of the weights."""
    state = rows @ weights["input"] + weights["input_bias"]
    for layer, reach in enumerate(DILATIONS):
        padded = np.pad(state, ((0, 0), (reach, reach), (0, 0)))
        near = np.concatenate([padded[:, : len(rows)], state, padded[:, 2 * reach :]], axis=-1)
        state = state + np.maximum(near @ weights[f"layer{layer}"] + weights[f"bias{layer}"], 0)
    return np.asarray((state @ weights["output"] + weights["output_bias"]).mean(axis=0))


@cache
def _shipped() -> dict[str, Floats]:
    with np.load(WEIGHTS) as arrays:
        return {name: array.astype(float) for name, array in arrays.items()}
