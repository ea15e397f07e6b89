"""Choose the few frames that the backbone sees."""

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard_vision.video.chunks import Chunk

KEYS_PER_SECOND = 2.1  # 3.5 is no more accurate in cross-validation
FEWEST_KEYS, MOST_KEYS = 16, 64  # in a chunk; the most bounds memory
KEYS_TO_COMPARE = 4  # a shot with fewer shows no change, and is followed by colour alone


def choose_key_frames(chunk: Chunk) -> NDArray[np.int64]:
    """Steps, the first and last among them, that are closer together where more changes."""
    wanted = (chunk.seconds[-1] - chunk.seconds[0]) * KEYS_PER_SECOND
    count = round(np.clip(wanted, FEWEST_KEYS, MOST_KEYS))
    if len(chunk) <= count:
        return np.arange(len(chunk))
    small = [cv2.resize(image, (40, 30), interpolation=cv2.INTER_AREA) for image in chunk.images]
    # The root keeps a sweep of the whole arm from taking the frames of a slow grasp.
    change = np.sqrt(np.abs(np.diff(np.array(small, np.float32), axis=0)).mean(axis=(1, 2, 3)))
    waits = np.diff(chunk.seconds)
    progress = np.cumsum([0, *(change / (change.sum() + 1e-9) + waits / waits.sum())])
    places = np.interp(np.linspace(0, progress[-1], count), progress, np.arange(len(chunk)))
    return np.unique(np.rint(places).astype(np.int64))


def keys_within(keys: NDArray[np.int64], steps: range) -> slice | None:
    """Those of one shot; None if they are too few."""
    first, stop = np.searchsorted(keys, [steps.start, steps.stop]).tolist()
    return slice(first, stop) if stop - first >= KEYS_TO_COMPARE else None
