"""From a reel's pixels to the things and hands of each of its shots."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np

from leonard_vision import colour
from leonard_vision.agents import Hand, find_hands
from leonard_vision.background import Background, Samples, alike
from leonard_vision.colour import Mask
from leonard_vision.discovery import discover
from leonard_vision.following import Chase, signature
from leonard_vision.footage import Reel
from leonard_vision.hiding import Hiding
from leonard_vision.jumps import jump_cuts, rests_within
from leonard_vision.kin import find_kin
from leonard_vision.marks import Marks
from leonard_vision.pedestals import faint_supports
from leonard_vision.scenery import taking_part
from leonard_vision.sightings import find_sightings
from leonard_vision.things import Thing
from leonard_vision.viewpoint import Overhead, overhead
from leonard_vision.wholes import join_parts

LIMB_COLOURED = 0.5  # share of the changed pixels of a colour that are no shadow


@dataclass(frozen=True)
class Shot:
    """Steps of a reel with no cut among them."""

    steps: range
    things: list[Thing]
    hands: list[Hand]
    overhead: Overhead


def analyse(reel: Reel, marks: Marks) -> Iterator[Shot]:
    samples = Samples(reel)
    background = samples.background()
    sightings = marks.revise(find_sightings(reel, background), reel)
    found = discover(sightings, reel, background, samples.moving_colours(background))

    # Now that the objects' colours are known, those that lay still for long can leave the plate.
    changing = samples.changing_colours(background)
    known = {rest: signature(rest, found.movers, changing) for rest in found.movers}
    background = samples.without(known.values(), background)
    sightings += find_kin(known, found.scenery, reel, background)
    moving, changing = samples.moving_colours(background), samples.changing_colours(background)
    found = discover(sightings, reel, background, moving, known)

    # Fingers may pass for shadow on wood, but their colour shows elsewhere as foreground.
    limb_coloured = moving > LIMB_COLOURED * changing

    def foreground(background: Background, step: int) -> Mask:
        image = reel.images[step]
        mask = background.foreground(image)
        shaded = np.flatnonzero(~(mask | alike(image, background.plate)))
        pixels = image.reshape(-1, 3).take(shaded, axis=0)
        mask.flat[shaded[limb_coloured.take(colour.bins(pixels)) | marks.agent(pixels)]] = True
        return mask

    for start, stop in pairwise([0, *jump_cuts(found.movers, reel), len(reel)]):
        steps = range(start, stop)
        rests = rests_within(found.movers, steps)
        signatures = {rest: signature(rest, found.movers, changing) for rest in rests}
        things = Chase(reel, background, signatures, found.scenery, steps).follow(rests)
        things = join_parts([thing.settled(steps) for thing in things])
        for thing in things:
            Hiding(reel, background, steps, things).fill(thing)
        things += [Thing.resting(rest) for rest in rests_within(found.scenery, steps)]
        things = taking_part(things, background.plate)
        things += list(faint_supports(things, reel, background))
        views = [partial(foreground, keener) for keener in background.ever_keener()]
        hands = find_hands(things, steps, views)
        yield Shot(steps, things, hands, overhead(things, hands, background.plate))
