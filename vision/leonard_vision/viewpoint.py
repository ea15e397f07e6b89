"""Signs that the camera looks straight down, from where lifting cannot be seen."""

import numpy as np

from leonard_vision import colour
from leonard_vision.agents import Hand
from leonard_vision.colour import Image
from leonard_vision.things import MOVED, Thing

ONE_SURFACE = 7.0  # colour steps between the top, middle and bottom of the picture
RISE = 0.5  # sizes by which a lifted thing climbs in the picture


def seems_overhead(things: list[Thing], hands: list[Hand], plate: Image) -> bool:
    """One surface fills the picture, and arms come from below it or nothing ever rises."""
    movers = [thing for thing in things if thing.travel() >= MOVED]
    bands = np.array([colour.typical(band.reshape(-1, 3)) for band in np.array_split(plate, 6)])
    if not movers or colour.distance(bands, bands[len(bands) // 2]).max() > ONE_SURFACE:
        return False
    limbs = [limb for hand in hands for limb in hand.limbs.values() if limb.enters]
    from_below = sum("bottom" in limb.enters and "top" not in limb.enters for limb in limbs)
    return from_below > len(limbs) / 2 or not any(_rises(thing) for thing in movers)


def _rises(thing: Thing) -> bool:
    """Whether it is ever higher than wherever it rests."""
    highest_rest = min(rest.patch.centre[1] for rest in thing.rests)
    return bool(np.nanmin(thing.centres()[:, 1]) < highest_rest - RISE * thing.size)
