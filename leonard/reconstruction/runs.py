"""Series with a value for each frame, and their runs."""

import numpy as np
from numpy.typing import NDArray

from leonard.physics.bodies import Floats

Flags = NDArray[np.bool_]

Frames = NDArray[np.int64]

Run = tuple[int, int]
"""A first frame, and the frame after the last."""


def runs(flags: Flags) -> list[Run]:
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def frames_in(seconds: float, fps: float, most: int) -> int:
    """At least one, and no more than `most`."""
    return max(1, min(round(seconds * fps), most))


def majority(flags: Flags, window: float) -> Flags:
    """The vote over about `window` frames around each. The first and last frames vote on."""
    half = min(int(window / 2), len(flags))
    if half == 0:
        return flags
    votes = np.concatenate([[0], np.cumsum(np.pad(flags, half, mode="edge"))])
    carried: Flags = votes[2 * half + 1 :] - votes[: -2 * half - 1] > half
    return carried


def median_of_three(series: Floats) -> Floats:
    """Removes a spike of one frame, and keeps steps and ramps as they are."""
    before, after = shifted(series, -1), shifted(series, 1)
    median = np.maximum(np.minimum(before, after), np.minimum(np.maximum(before, after), series))
    return np.where(np.isnan(median), series, median)


def shifted(series: Floats, by: int) -> Floats:
    """The value `by` frames later, or the first or last value."""
    return series[np.clip(np.arange(len(series)) + by, 0, len(series) - 1)]
