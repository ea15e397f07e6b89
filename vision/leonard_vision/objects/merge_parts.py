"""Join the parts of an object of several colours, which go everywhere together."""

from dataclasses import replace

import numpy as np
import shapely

from leonard_vision.objects.things import MOVED, SEEN_SHARE, Thing
from leonard_vision.patch import Patch

SEAM = 0.7  # sizes of the smaller part between two parts; a plain band may part them
TOGETHER = 0.9  # of the steps in which both are seen
JOINT_TRAVEL = 1.0  # sizes that they must be seen to go together
STEPS_COMPARED = 60


def merge_parts(things: list[Thing]) -> list[Thing]:
    wholes: list[Thing] = []
    for part in sorted(things, key=lambda thing: (not thing.marked, -thing.size)):
        whole = next((whole for whole in wholes if _inseparable(whole, part)), None)
        if whole:
            _absorb(whole, part)
        else:
            wholes.append(part)
    return [thing for thing in things if thing in wholes]


def _inseparable(whole: Thing, part: Thing) -> bool:
    if part.marked:
        return False
    pairs = [
        (ours, theirs)
        for step in np.flatnonzero(np.minimum(whole.shown, part.shown) >= 3 * SEEN_SHARE).tolist()
        if (ours := whole.places[step]) and (theirs := part.places[step])
    ]
    if not pairs:
        return False
    travel = np.ptp([(ours.centre, theirs.centre) for ours, theirs in pairs], axis=0)
    goes_unseen = part.travel() < MOVED <= whole.travel() and part.best_view.vacated.any()
    if np.hypot(*travel.T).min() < JOINT_TRAVEL * whole.size and not goes_unseen:
        return False
    touching = [_touch(*pair) for pair in pairs[:: 1 + len(pairs) // STEPS_COMPARED]]
    return touching[0] and _touch(*pairs[-1]) and bool(np.mean(touching) >= TOGETHER)


def _touch(first: Patch, second: Patch) -> bool:
    gap = shapely.distance(*(shapely.MultiPoint(p.hull).convex_hull for p in (first, second)))
    return bool(gap <= 2 + SEAM * min(first.size, second.size))


def _absorb(whole: Thing, part: Thing) -> None:
    """Where only the larger part is seen, the other keeps its last place beside it."""
    beside = {
        step: (ours, theirs)
        for step, (ours, theirs) in enumerate(zip(whole.places, part.places, strict=True))
        if ours and theirs and (whole.places[step - 1] is not ours or not step)
        if _touch(ours, theirs)
    }
    if not beside:
        return
    pair = beside[min(beside)]
    joined: dict[Patch, Patch] = {}
    for step, place in enumerate(whole.places):
        pair = beside.get(step, pair)
        if place:
            if place not in joined:
                other = pair[1].moved_to(pair[1].centre + place.centre - pair[0].centre)
                joined[place] = place.joined(other).filled
            whole.places[step] = joined[place]
    whole.rests = [
        replace(rest, sighting=replace(rest.sighting, patch=whole.places[rest.first] or rest.patch))
        for rest in whole.rests
    ]
