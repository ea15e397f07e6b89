"""What each patch shows: an agent, a thing, fingers on a thing, a support or a container."""

import numpy as np

from leonard_vision.features.key_frames import Floats, KeyFrames
from leonard_vision.perceptron import Perceptron

CLASSES = ("agent", "object", "grip", "support", "container")
AGENT, OBJECT, GRIP, SUPPORT, CONTAINER = range(len(CLASSES))

BRISK = 0.25  # patches between key frames, from which a patch plainly moves
RIDGE = 0.003  # added to the variance of each feature
FITTED_PATCHES = 12_000


def mobility(keys: KeyFrames) -> Floats:
    """How much each patch looks like what moves in these very key frames, from about 0 to 1.

    It is a ridge regression from features to motion, so it knows an arm of any kind or colour.
    """
    rows = keys.directions.reshape(-1, keys.directions.shape[-1])
    speed = keys.patch_flow[..., 2]
    moving = (np.minimum(speed, np.roll(speed, -1, axis=0)) / BRISK).clip(0, 1).ravel()
    step = len(rows) // FITTED_PATCHES | 1
    inputs = np.pad(rows[::step], [(0, 0), (0, 1)], constant_values=1)
    # Few patches move, so each counts for more.
    weighted = inputs * (1 + moving[::step, None] * 0.2 / (moving.mean() + 0.01))
    gram = weighted.T @ inputs / len(inputs) + RIDGE * np.eye(inputs.shape[1], dtype=np.float32)
    fitted = np.linalg.solve(gram, weighted.T @ moving[::step] / len(inputs))
    return np.asarray(rows @ fitted[:-1] + fitted[-1], np.float32).reshape(speed.shape)


def classify_patches(keys: KeyFrames, mobile: Floats, classifier: Perceptron) -> Floats:
    """Log odds of each class, by key frame, row and column."""
    return np.stack(
        [
            classifier(np.concatenate([features, moves[..., None]], axis=-1, dtype=np.float32))
            for features, moves in zip(keys.features, mobile, strict=True)
        ]
    )
