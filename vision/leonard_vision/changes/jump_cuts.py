"""Cuts that keep the camera where it is, and so show only in things that jump."""

from collections.abc import Iterator
from itertools import pairwise

import cv2
import numpy as np

from leonard_vision.changes.windows import Window
from leonard_vision.colour import Mask
from leonard_vision.features.key_frames import Floats, dot
from leonard_vision.features.patch_classes import AGENT, OBJECT

CHANGED, STEADY = 0.6, 0.9  # likeness of a patch to itself in the next key frame
AGENT_ODDS = 1.0
FEWEST_PATCHES = 4  # of things that vanish, and of things that appear
FAR = 9  # patches over which those are spread
NEW_ROOM = 0.3  # of all patches
STUTTER = 3  # key frames, each way, within which a film that repeats frames jumps again


def split_at_jumps(window: Window, classes: Floats) -> Iterator[tuple[Window, Floats]]:
    """The parts that have key frames of the window's own, each with the classes of its patches."""
    starts = {0: 0} | {key: _first_sample(window, key) for key in _jumps(window, classes)}
    for (key, sample), (stop, _) in pairwise([*starts.items(), (len(window.keys), 0)]):
        if max(key, window.own.start) < min(stop, window.own.stop):
            yield window.part(key, stop, sample), classes[key:stop]


def _jumps(window: Window, classes: Floats) -> list[int]:
    """Key frames in which still things have gone, and others have come, with no agent at them."""
    directions = window.keys.directions
    same = dot(directions[1:], directions[:-1])
    agent = np.ascontiguousarray(classes[..., AGENT])
    clear = np.array([cv2.dilate(one, np.ones((3, 3), np.uint8)) < AGENT_ODDS for one in agent])
    jumped = (same[1:-1] < CHANGED) & (same[:-2] > STEADY) & (same[2:] > STEADY)
    jumped &= clear[1:-2] & clear[2:-1]
    things = classes[..., OBJECT] > 0
    counts = np.array(list(map(_size_of_jump, jumped, things[1:-2], things[2:-1])))
    return [
        place + 2
        for place in np.flatnonzero(counts >= FEWEST_PATCHES).tolist()
        if counts[max(place - STUTTER, 0) : place + STUTTER + 1].sum() < 1.5 * counts[place]
    ]


def _size_of_jump(jumped: Mask, things_before: Mask, things_after: Mask) -> int:
    """In patches. A thing that is dropped or knocked changes only the patches around it."""
    if jumped.mean() > NEW_ROOM:
        return int(jumped.sum())
    gone, come = np.argwhere(jumped & things_before), np.argwhere(jumped & things_after)
    fewer = min(len(gone), len(come))
    return fewer if fewer and np.ptp(np.vstack([gone, come]), axis=0).max() >= FAR else 0


def _first_sample(window: Window, key: int) -> int:
    """Of those since the key frame before, the one in which most has changed."""
    halves, run = window.halves, range(window.key_samples[key - 1] + 1, window.key_samples[key] + 1)
    return max(run, key=lambda index: cv2.norm(halves[index], halves[index - 1]))
