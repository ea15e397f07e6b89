"""The things of a chunk that colour alone can find and follow, shot by shot."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from leonard_vision.colour import Mask
from leonard_vision.objects.discovery import discover
from leonard_vision.objects.faint_supports import faint_supports
from leonard_vision.objects.marks import Marks
from leonard_vision.objects.merge_parts import merge_parts
from leonard_vision.objects.scenery import taking_part
from leonard_vision.objects.sightings import find_sightings
from leonard_vision.objects.similar_objects import find_similar
from leonard_vision.objects.things import Thing
from leonard_vision.tracking.by_colour import Chase, signature
from leonard_vision.tracking.jump_cuts import jump_cuts, rests_within
from leonard_vision.tracking.occlusion import Hiding
from leonard_vision.video.background import Background, Samples
from leonard_vision.video.chunks import Chunk

LIMB_COLOURED = 0.5  # share of the changed pixels of a colour that are no shadow


@dataclass(frozen=True)
class ColourShot:
    steps: range
    things: list[Thing]
    background: Background
    limb_colours: Mask
    """By bin. Fingers may pass for shadow on wood, but their colour shows elsewhere."""


def follow_colours(chunk: Chunk, marks: Marks) -> Iterator[ColourShot]:
    samples = Samples(chunk)
    background = samples.background()
    sightings = marks.revise(find_sightings(chunk, background), chunk)
    found = discover(sightings, chunk, background, samples.moving_colours(background))

    # Now that the objects' colours are known, take them out of the background.
    changing = samples.changing_colours(background)
    known = {rest: signature(rest, found.movers, changing) for rest in found.movers}
    background = samples.without(known.values(), background)
    sightings += find_similar(known, found.scenery, chunk, background)
    moving, changing = samples.moving_colours(background), samples.changing_colours(background)
    found = discover(sightings, chunk, background, moving, known)

    for start, stop in pairwise([0, *jump_cuts(found.movers, chunk), len(chunk)]):
        steps = range(start, stop)
        rests = rests_within(found.movers, steps)
        signatures = {rest: signature(rest, found.movers, changing) for rest in rests}
        things = Chase(chunk, background, signatures, found.scenery, steps).follow(rests)
        things = merge_parts([thing.settled(steps) for thing in things])
        for thing in things:
            Hiding(chunk, background, steps, things).fill(thing)
        things += [Thing.resting(rest) for rest in rests_within(found.scenery, steps)]
        things = taking_part(things, background.image)
        things += list(faint_supports(things, chunk, background))
        yield ColourShot(steps, things, background, moving > LIMB_COLOURED * changing)
