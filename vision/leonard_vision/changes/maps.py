"""The network's outputs: a map of each for every key frame."""

import numpy as np

from leonard_vision.features.key_frames import Floats

OUTPUTS = 11
LEAVES, ARRIVES, PUSHED = HEAT = range(3)
"""Log odds that such a change is centred here and now. What is dropped counts as arriving."""
ON_THING, IN_CONTAINER, FALLS = range(3, 6)
"""Log odds, given a change."""
OFFSET, LOG_SIDES = slice(6, 8), slice(8, 10)
"""The thing's box in patches: from the middle of this patch to its middle, and its sides."""
PRESENT = 10
"""Log odds that the thing of a change nearby is at this place now."""


def reversed_maps(maps: Floats) -> Floats:
    order = np.arange(maps.shape[-1])
    order[[LEAVES, ARRIVES]] = ARRIVES, LEAVES
    return maps[::-1, ..., order]


def mirrored_maps(maps: Floats) -> Floats:
    flipped = maps[:, :, ::-1].copy()
    flipped[..., OFFSET.start] *= -1
    return flipped
