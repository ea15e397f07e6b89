"""Which of the things that keep still for a while are objects, and not parts of an agent."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from leonard_vision import colour
from leonard_vision.background import FIXED_MOBILITY, Background, alike
from leonard_vision.colour import Map
from leonard_vision.footage import Reel
from leonard_vision.patch import Patch, grown, window_around
from leonard_vision.regions import compact
from leonard_vision.rests import CLEAR_SHARE, GONE_SHARE, SHIFTED_SHARE, Rest, rest_of
from leonard_vision.sightings import Sighting

SMALLEST_MOVER = 100  # working pixels
LARGEST_MOVER = 0.06  # of the picture
TRAVEL = 150  # pixels near an object that the agent covers or uncovers while the object is still
STRIKING = 24.0  # colour steps between an object and its surroundings, for colour to be enough
UNMISTAKABLE = 42.0  # the same, and its vividness, for a thing never seen apart from the hand
LEAST_MOBILITY = 0.08  # of its colour; below it the "object" is a gap that shows the room
ROOM_COLOURED = 6.0  # the plate's pixels of its colour, over its area, for the same
FAIRLY_SOLID = 0.75  # area over that of the hull
AGENT_COLOURED = 3.5  # moving pixels of an object's colour, over its area
ALONE = 1.35  # foreground joined to an object that stands free, over its own area
ROOM_SHARE = 0.75  # of the surroundings of an object that stands free
SETTLED = 0.3  # seconds for which it stands so
LASTING = 0.8  # seconds for which a faint thing must keep still, as a shadow seldom does
FAINTEST = 5.0  # colour steps between it and its surroundings
IN_A_GRIP = 3.0  # the same, for a view that fingers may hide part of
REGULAR = 0.8  # solidity that hands and grippers seldom reach
HALF = (0.3, 0.75)  # of the area of two things that touch, for each
DETAIL = 0.22  # of the area of another object, below which a thing must be unmistakable
POOR_VIEW = 0.6  # of the area of a view of a thing of its colour at another time
WHOLE_VIEW = 0.9  # of the area of another view in the same place
SAME_PLACE = 0.6  # share of the smaller of two patches that they have in common


@dataclass(frozen=True)
class Discoveries:
    movers: list[Rest]
    """Rests of things that arrive or leave, no two of a thing at one time."""
    scenery: list[Rest]
    """Things that never move."""


def discover(
    sightings: Iterable[Sighting], reel: Reel, background: Background, moving: Map
) -> Discoveries:
    """`moving` is the histogram of an average frame's foreground."""
    islands: dict[Rest, float] = {}
    for sighting in sorted(sightings, key=lambda seen: (seen.name is None, -seen.patch.area)):
        rest = next((rest for rest in islands if _repeats(sighting, rest)), None)
        rest = rest or rest_of(sighting, reel, background)
        islands[rest] = min(islands.get(rest, np.inf), sighting.island)

    for pair in list(islands):
        if other_half := _other_half(pair, list(islands)):
            islands[rest_of(other_half, reel, background)] = islands.pop(pair)

    fixed = [rest for rest in islands if rest.never_gone and (rest.throughout or rest.in_plate)]
    plausible = [
        rest
        for rest, island in islands.items()
        if rest not in fixed
        and (rest.sighting.name or _looks_like_an_object(rest, island, reel, background, moving))
    ]
    movers = [
        rest
        for rest in plausible
        if rest.sighting.name
        or (islands[rest] <= ALONE and _stands_in_the_room(rest, reel, background))
        or _agent_travels_meanwhile(rest, reel, background)
    ] or _held_throughout(plausible, reel)
    scenery = [replace(rest, first=0, last=len(reel) - 1) for rest in fixed]
    for rest, view in permutations(movers, 2):
        _prolong(rest, view)
    gripped = [r for r in movers if islands[r] > IN_A_GRIP]
    gripped = [r for r in gripped if not _stands_in_the_room(r, reel, background)]
    movers = [
        rest
        for rest in movers
        if rest.sighting.name or not _is_a_fragment(rest, islands[rest], rest in gripped, movers)
    ]
    kept = _without_overlaps(movers + scenery, scenery)
    return Discoveries([r for r in kept if r in movers], [r for r in kept if r in scenery])


def _held_throughout(rests: list[Rest], reel: Reel) -> list[Rest]:
    """Where nothing else is handled, the one unmistakable thing that never leaves the hand."""
    vivid = [
        rest
        for rest in rests
        if min(rest.contrast, float(colour.vividness(rest.colour))) >= UNMISTAKABLE
        and rest.patch.solidity >= REGULAR
        and not rest.never_gone
        and rest.patch.margin(reel.images.shape[1:]) > rest.patch.size / 2
    ]
    return sorted(vivid, key=lambda rest: rest.patch.area)[-1:]


def _seconds(rest: Rest, reel: Reel) -> float:
    return float(reel.seconds[rest.last] - reel.seconds[rest.first])


def _repeats(sighting: Sighting, rest: Rest) -> bool:
    return bool(
        rest.covers(sighting.step)
        and rest.shown[sighting.step] > CLEAR_SHARE
        and sighting.patch.shared(rest.patch) > 0.8 * max(rest.patch.area, sighting.patch.area)
    )


def _looks_like_an_object(
    rest: Rest, island: float, reel: Reel, background: Background, moving: Map
) -> bool:
    """It stands out by its colour, or it stands free and differs from the background."""
    patch = rest.patch
    if not SMALLEST_MOVER <= patch.area <= LARGEST_MOVER * reel.images[0, ..., 0].size:
        return False
    lasting = rest.first == 0 or rest.last == len(reel) - 1 or _seconds(rest, reel) >= LASTING
    free = island <= ALONE and patch.solidity >= REGULAR
    free &= rest.contrast >= (FAINTEST if lasting else STRIKING)
    if rest.sighting.familiar or (free and not rest.in_plate):
        return True
    index = colour.bins(rest.pixels)
    own = colour.histogram(index) * (patch.area / len(rest.pixels))
    return bool(
        rest.contrast >= STRIKING
        and patch.solidity >= FAIRLY_SOLID
        and not _has_the_rooms_colour(index, own, background)
        and np.median(moving[index] / own[index]) < AGENT_COLOURED
    )


def _has_the_rooms_colour(index: NDArray[np.uint16], own: Map, background: Background) -> bool:
    """As a gap between two fingers has."""
    return bool(
        np.median(background.mobility[index]) < LEAST_MOBILITY
        and np.median(background.colours[index] / own[index]) > ROOM_COLOURED
    )


def _stands_in_the_room(rest: Rest, reel: Reel, background: Background) -> bool:
    """Around a part of a robot that the plate holds are the robot's colours, not the room's."""
    if rest.contrast < STRIKING or _seconds(rest, reel) < SETTLED:
        return False
    around = rest.patch.filled.ring(2, 6, reel.images.shape[1:])
    mobility = background.mobility[colour.bins(around.pixels(reel.images[rest.sighting.step]))]
    return bool(np.mean(mobility < 2 * FIXED_MOBILITY) >= ROOM_SHARE)


def _agent_travels_meanwhile(rest: Rest, reel: Reel, background: Background) -> bool:
    """A part of a hand or gripper keeps still only while what is around it does."""
    size = rest.patch.size
    window = window_around(rest.patch.centre, max(50, 3 * size), reel.images.shape[1:])
    seen = reel.images[rest.sighting.step]
    before = background.foreground(seen, window)
    for step in np.unique(np.linspace(rest.first, rest.last, 7).astype(int)):
        image = reel.images[step]
        changed = (before ^ background.foreground(image, window)) & ~alike(
            seen[window], image[window]
        )
        # Edges that shift by less than the thing could unnoticed leave only slivers.
        if np.count_nonzero(grown(changed, -min(max(2, round(size / 8)), 4))) >= TRAVEL:
            return True
    return False


def _other_half(pair: Rest, others: list[Rest]) -> Sighting | None:
    """Two red blocks that touch look like one, but one of them stays when the other is gone."""
    for half in others:
        earlier, later = sorted((half.sighting.step, pair.sighting.step))
        if (
            HALF[0] < half.patch.area / pair.patch.area < HALF[1]
            and pair.bare[half.sighting.step] > SHIFTED_SHARE
            and half.shown[pair.sighting.step] > CLEAR_SHARE
            and half.bare[earlier : later + 1].max() <= SHIFTED_SHARE
            and half.patch.solidity >= REGULAR
            and half.patch.shared(pair.patch) > 0.8 * half.patch.area
            and pair.sighting.name is None
        ):
            left = grown(grown(pair.patch.mask & ~half.patch.within(pair.patch.window), -2), 2)
            if left.any() and compact(patch := Patch.cut_from(left, pair.patch.window)):
                return replace(pair.sighting, patch=patch)
    return None


def _prolong(rest: Rest, view: Rest) -> None:
    """A thing is still in its place for as long as a good part of it is."""
    earlier, later = sorted((rest.sighting.step, view.sighting.step))
    if (
        POOR_VIEW * rest.patch.area < view.patch.area < rest.patch.area
        and view.patch.shared(rest.patch.filled) > WHOLE_VIEW * view.patch.area
        and rest.same_colour(view)
        and rest.bare[earlier : later + 1].max() < SHIFTED_SHARE
    ):
        rest.first, rest.last = min(rest.first, view.first), max(rest.last, view.last)


def _is_a_fragment(rest: Rest, island: float, gripped: bool, movers: list[Rest]) -> bool:
    """Whether it is a detail of something else, or a poor view of a thing seen better."""
    alone = island <= ALONE
    for other in movers:
        share = rest.patch.area / other.patch.area
        if share < DETAIL and not (alone and rest.contrast >= STRIKING and share > DETAIL / 8):
            return True
        if share > WHOLE_VIEW or not rest.same_colour(other):
            continue
        earlier, later = sorted((rest.sighting.step, other.sighting.step))
        if rest.patch.shared(other.patch.filled) > SAME_PLACE * rest.patch.area:
            if other.bare[earlier : later + 1].max() < GONE_SHARE:
                return True
        elif share < POOR_VIEW and gripped and not other.covers(rest.sighting.step):
            return True
    return False


def _without_overlaps(rests: list[Rest], scenery: list[Rest]) -> list[Rest]:
    """Keep the fuller view of a thing; of a nudged thing, cut the times that two views share."""
    kept: list[Rest] = []
    for rest in sorted(rests, key=lambda rest: (rest.sighting.name is None, -rest.patch.area)):
        step = rest.sighting.step
        for other in kept:
            if rest.last < other.first or other.last < rest.first or not _one_thing(rest, other):
                continue
            if other.covers(step) or rest in scenery:
                break
            if step < other.first:
                rest.last = other.first - 1
            else:
                rest.first = other.last + 1
        else:
            kept.append(rest)
    return kept


def _one_thing(rest: Rest, larger: Rest) -> bool:
    if not rest.patch.near(larger.patch.window):
        return False
    if rest.patch.shared(larger.patch.filled) < SAME_PLACE * rest.patch.area:
        return False
    both_show = (
        rest.shown[larger.sighting.step] > CLEAR_SHARE
        and rest.patch.shared(larger.patch) > SAME_PLACE * rest.patch.area
    )
    return bool(both_show or rest.same_colour(larger))
