"""Tell a thing in a frame from the hole that a thing in the background leaves when it goes."""

from collections.abc import Iterator

import cv2
import numpy as np

from leonard_vision import colour
from leonard_vision.colour import Image, Mask
from leonard_vision.patch import Patch, grown

SMALLEST_GHOST = 60  # working pixels
GHOSTLY = 0.75  # share of an outline that is sharper in the background than in the frame
BLEND = (11, 11)  # pixels over which the colours just outside an outline are averaged


def ghosts(foreground: Mask, image: Image, backdrop: Image) -> Iterator[Patch]:
    """The parts of the foreground where it is the background that is wrong."""
    solid = grown(grown(foreground, -1), 1).view(np.uint8)
    count, labels, stats, _ = cv2.connectedComponentsWithStats(solid, ltype=cv2.CV_16U)
    for label in range(1, count):
        left, top, wide, high, area = stats[label].tolist()
        if area >= SMALLEST_GHOST:
            part = Patch(left, top, labels[top : top + high, left : left + wide] == label)
            if ghostliness(part, image, backdrop) >= GHOSTLY:
                yield part


def ghostliness(patch: Patch, image: Image, backdrop: Image) -> float:
    """The share of its rim along which the frame, not the background, matches what is outside."""
    window = patch.surroundings(5, image.shape)
    inside = patch.within(window)
    outside = (~grown(inside, 2)).astype(np.float32)
    weight = cv2.blur(outside, BLEND)
    rim = inside & ~grown(inside, -2) & (weight > 0.05)
    if not rim.any():
        return 0.0

    def step_across(picture: Image) -> colour.Map:
        around = cv2.blur(picture[window] * outside[..., None], BLEND)[rim] / weight[rim, None]
        return colour.distance(picture[window][rim], around)

    return float(np.mean(step_across(image) < step_across(backdrop)))
