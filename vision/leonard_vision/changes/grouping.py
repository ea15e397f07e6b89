"""The patches of one key frame that look alike, which are mostly those of one thing or surface."""

import numpy as np

from leonard_vision.features.key_frames import Floats, dot

UNLIKE, ALIKE = 0.4, 0.85  # likenesses between which one patch comes to count as of another's group
REACH = 4.0  # patches; the standard deviation of the window in which a group is looked for
SHAPE = 8
"""How many channels describe the shape of a group. They come first."""


def measure_groups(directions: Floats, values: Floats) -> Floats:
    """For each patch: its group's shape, the way to its middle, and its mean of some values.

    A support that is the table is common throughout the picture, and a large thing has one middle,
    which a convolution over a few patches could not tell.
    """
    keys, rows, columns, _ = directions.shape
    places = np.indices((rows, columns), np.float32).reshape(2, -1).T
    near = np.exp(-np.square(places - places[:, None]).sum(axis=-1) / np.float32(2 * REACH**2))
    moments = np.column_stack([np.ones(len(places), np.float32), places, places**2])
    common = np.empty((keys, len(places), 1), np.float32)
    sums = np.empty((keys, len(places), 5 + values.shape[-1]), np.float32)
    for key, frame in enumerate(directions.reshape(keys, len(places), -1)):
        weights = (frame / (ALIKE - UNLIKE)) @ frame.T
        weights -= UNLIKE / (ALIKE - UNLIKE)
        np.square(weights.clip(0, 1, out=weights), out=weights)
        np.fill_diagonal(weights, 1)
        common[key, :, 0] = weights @ moments[:, 0] / len(places)
        weights *= near
        sums[key] = weights @ np.hstack([moments, values[key].reshape(len(places), -1)])
    mass = sums[..., :1]
    middle, squares, means = np.split(sums[..., 1:] / mass, [2, 4], axis=-1)
    spread = np.log((squares - middle**2).clip(0) + 0.2) / 2
    shape = [np.log(common) / 1.5 + 2, np.log(mass) - 2, spread, _edges(directions)]
    down, right = np.split(middle - places, 2, axis=-1)
    parts = [part.reshape(keys, rows, columns, -1) for part in (*shape, down, right, means)]
    return np.concatenate(parts, axis=-1)


def _edges(directions: Floats) -> Floats:
    """How unlike each patch is to those above and below it, and to the two beside it."""
    upright = np.pad(
        1 - dot(directions[:, 1:], directions[:, :-1]), [(0, 0), (1, 1), (0, 0)], "edge"
    )
    level = 1 - dot(directions[:, :, 1:], directions[:, :, :-1])
    level = np.pad(level, [(0, 0), (0, 0), (1, 1)], "edge")
    sides = level[..., 1:] + level[..., :-1]
    edges = np.stack([upright[:, 1:] * 2, upright[:, :-1] * 2, sides], axis=-1)
    return np.asarray(edges * 1.5 - 0.7, np.float32)
