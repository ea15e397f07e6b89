"""From sightings to one rest for each stay of each thing."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np

from leonard_vision.colour import Map
from leonard_vision.objects.appearance import ALONE, REGULAR, STRIKING
from leonard_vision.objects.candidates import Candidate, objects_among
from leonard_vision.objects.regions import compact
from leonard_vision.objects.rests import CLEAR_SHARE, GONE_SHARE, SHIFTED_SHARE, Rest, rest_of
from leonard_vision.objects.sightings import Sighting
from leonard_vision.patch import Patch, grown
from leonard_vision.video.background import Background
from leonard_vision.video.chunks import Chunk

IN_A_GRIP = 3.0  # foreground joined to a thing, over its area, if fingers may hide part of it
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
    sightings: Iterable[Sighting],
    chunk: Chunk,
    background: Background,
    moving: Map,
    known: Iterable[Rest] = (),
) -> Discoveries:
    """`moving` is the histogram of an average frame's foreground. `known` rests are of objects."""
    islands: dict[Rest, float] = {}
    for sighting in sorted(sightings, key=lambda seen: (seen.name is None, -seen.patch.area)):
        rest = next((rest for rest in islands if _repeats(sighting, rest)), None)
        rest = rest or rest_of(sighting, chunk, background)
        islands[rest] = min(islands.get(rest, np.inf), sighting.island)

    for pair in list(islands):
        if other_half := _other_half(pair, list(islands)):
            islands[rest_of(other_half, chunk, background)] = islands.pop(pair)

    fixed = [
        rest for rest in islands if rest.never_gone and (rest.throughout or rest.in_background)
    ]
    candidates = [
        Candidate(rest, island, chunk, background, moving)
        for rest, island in islands.items()
        if rest not in fixed
    ]
    objects = objects_among(candidates, {rest.sighting for rest in known})
    movers = [found.rest for found in objects]
    # An arm or its shadow may pass for the room behind a thing that never went.
    fixed += [
        rest
        for rest in (candidate.rest for candidate in candidates)
        if rest not in movers and rest.in_background and (rest.throughout or not rest.vacated.any())
    ]
    scenery = [replace(rest, first=0, last=len(chunk) - 1) for rest in fixed]
    for rest, view in permutations(movers, 2):
        _prolong(rest, view)
    # Where a thing begins or ends says how it was taken or left, however poor the view.
    midway = [c for c in objects if c.rest.first > 0 and c.rest.last < len(chunk) - 1]
    gripped = [c.rest for c in midway if c.island > IN_A_GRIP and not c.stands_in_the_room]
    movers = [
        rest
        for rest in movers
        if rest.sighting.name or not _is_a_fragment(rest, islands[rest], rest in gripped, movers)
    ]
    kept = _without_overlaps(movers + scenery, scenery)
    return Discoveries([r for r in kept if r in movers], [r for r in kept if r in scenery])


def _repeats(sighting: Sighting, rest: Rest) -> bool:
    return bool(
        rest.covers(sighting.step)
        and rest.shown[sighting.step] > CLEAR_SHARE
        and sighting.patch.shared(rest.patch) > 0.8 * max(rest.patch.area, sighting.patch.area)
    )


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
