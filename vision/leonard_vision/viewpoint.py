"""Signs that the camera looks straight down, from where lifting cannot be seen."""

import numpy as np

from leonard_vision import colour
from leonard_vision.agents import Hand
from leonard_vision.colour import Image
from leonard_vision.things import MOVED, Thing

ONE_SURFACE = 7.0  # colour steps between the top, middle and bottom of the picture
ONE_FACE = 5  # lightness steps across an object that shows only its top


def seems_overhead(things: list[Thing], hands: list[Hand], plate: Image) -> bool:
    """One surface fills the picture, and arms come from below or objects show no sides."""
    movers = [thing for thing in things if thing.travel() >= MOVED]
    bands = np.array([colour.typical(band.reshape(-1, 3)) for band in np.array_split(plate, 6)])
    if not movers or colour.distance(bands, bands[len(bands) // 2]).max() > ONE_SURFACE:
        return False
    limbs = [limb for hand in hands for limb in hand.limbs.values() if limb.enters]
    from_below = sum("bottom" in limb.enters and "top" not in limb.enters for limb in limbs)
    shading = (np.ptp(np.percentile(t.best_view.pixels[:, 0], (15, 85))) for t in movers)
    return from_below > len(limbs) / 2 or bool(max(shading) <= ONE_FACE)
