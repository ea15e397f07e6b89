"""Keep things in being while they cannot be seen."""

from itertools import pairwise

import numpy as np

from leonard_vision.background import Background
from leonard_vision.footage import Reel
from leonard_vision.patch import Patch
from leonard_vision.things import Thing

EMPTY_SHARE = 0.6  # of a place that shows the background, for a thing not to be hidden there
EDGE_REACH = 0.6  # sizes from the picture's edge within which a thing may slip out unseen


def fill_hidden(thing: Thing, steps: range, reel: Reel, background: Background) -> None:
    """Give a place to each step between sightings, and before and after them where it can hide."""

    def hides_until(place: Patch, gap: range) -> int:
        """How many steps of a gap pass before the place is seen to be empty."""
        window = place.surroundings(0, reel.images.shape[1:])
        inside = place.within(window)
        for count, step in enumerate(gap):
            covered = background.foreground(reel.images[step], window)[inside]
            if not covered.size or covered.mean() < 1 - EMPTY_SHARE:
                return count
        return len(gap)

    known = [(step, place) for step in steps if (place := thing.places[step])]
    for (left, start), (arrived, end) in pairwise(known):
        gap = range(left + 1, arrived)
        if not gap:
            continue
        stayed = np.linalg.norm(end.centre - start.centre) < start.size / 2
        if (
            _at_the_edge(start, reel)
            and _at_the_edge(end, reel)
            and hides_until(start, gap) < len(gap)
        ):
            continue
        # It is carried at the latest when its place is empty, and is not there before the next is.
        waits, early = (0, 0) if stayed else (hides_until(start, gap), hides_until(end, gap[::-1]))
        if waits + early >= len(gap):
            waits, early = 0, 0
        begin, finish = left + waits // 2, arrived - early // 2
        for step in gap:
            share = float(np.interp(step, (begin, finish), (0, 1)))
            shape = start if share < 0.5 else end
            thing.places[step] = shape.moved_to(start.centre + share * (end.centre - start.centre))

    for (step, place), gap in (
        (known[0], range(known[0][0] - 1, steps.start - 1, -1)),
        (known[-1], range(known[-1][0] + 1, steps.stop)),
    ):
        resting = any(rest.patch.shared(place) > place.area / 2 for rest in thing.rests)
        if resting or not _at_the_edge(place, reel):
            for step in gap[: hides_until(place, gap)]:
                thing.places[step] = place


def _at_the_edge(place: Patch, reel: Reel) -> bool:
    height, width = reel.images.shape[1:3]
    rows, columns = place.window
    gap = min(rows.start, columns.start, height - rows.stop, width - columns.stop)
    return bool(gap < EDGE_REACH * place.size)
