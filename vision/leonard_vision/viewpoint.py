"""Signs that the camera looks straight down, from where lifting cannot be seen."""

from enum import IntEnum

import cv2
import numpy as np

from leonard_vision import colour
from leonard_vision.agents.hands import Hand
from leonard_vision.colour import Image
from leonard_vision.objects.rests import Rest
from leonard_vision.objects.things import MOVED, Thing

ONE_SURFACE = 7.0  # colour steps between the top, middle and bottom of the picture
HORIZON_STEP = 3  # lightness steps across the line where a table meets a wall
HORIZON_SHARE = 0.6  # of the picture's width that it crosses
LIFT_OFF = 0.5  # sizes over which the direction of leaving a place is measured
UPRIGHT = 0.85  # cosine between that direction and straight up
SIDE_FACE = 7.0  # lightness steps between the top of a thing and a side of it that shows


class Overhead(IntEnum):
    NO = 0
    PERHAPS = 1
    SURELY = 2


def overhead(things: list[Thing], hands: list[Hand], backdrop: Image) -> Overhead:
    """One surface fills the picture and things show no sides; arms may come from below."""
    movers = [thing for thing in things if thing.travel() >= MOVED]
    if not movers or not _one_surface(backdrop) or any(_shows_a_side(t.best_view) for t in movers):
        return Overhead.NO
    limbs = [limb for hand in hands for limb in hand.limbs.values() if limb.enters]
    if sum("bottom" in limb.enters and "top" not in limb.enters for limb in limbs) > len(limbs) / 2:
        return Overhead.SURELY
    return Overhead.NO if any(_lifts_off(thing) for thing in movers) else Overhead.PERHAPS


def _one_surface(backdrop: Image) -> bool:
    bands = np.array([colour.typical(band.reshape(-1, 3)) for band in np.array_split(backdrop, 6)])
    if colour.distance(bands, bands[len(bands) // 2]).max() > ONE_SURFACE:
        return False
    lightness = cv2.blur(backdrop[..., 0].astype(np.float32), (15, 5))
    steps = lightness[8:] - lightness[:-8]
    crossed = max((sign * steps > HORIZON_STEP).mean(axis=1).max() for sign in (-1, 1))
    return bool(crossed < HORIZON_SHARE)


def _shows_a_side(view: Rest) -> bool:
    """The pixels run from top to bottom."""
    parts = np.array_split(view.pixels[:, 0], 5)
    return bool(abs(np.median(parts[0]) - np.median(parts[-1])) > SIDE_FACE)


def _lifts_off(thing: Thing) -> bool:
    """Whether it leaves a place, or comes to one, by way of the space above it."""
    centres = thing.centres()
    for rest in thing.rests:
        for route in (centres[rest.last :], centres[rest.first :: -1]):
            offsets = route - rest.patch.centre
            away = offsets[np.hypot(*offsets.T) > LIFT_OFF * thing.size]
            if len(away) and -away[0, 1] > UPRIGHT * np.hypot(*away[0]):
                return True
    return False
