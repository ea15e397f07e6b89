"""Keep one proposal for each thing, and pass it on with its cues, however doubtful."""

from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from leonard_vision.features.heads import Floats, Heads, sigmoid
from leonard_vision.features.patch_maps import PatchMaps
from leonard_vision.objects.rests import Rest, rest_of
from leonard_vision.objects.sightings import Sighting
from leonard_vision.objects.things import MOVED, Thing
from leonard_vision.patch import Patch
from leonard_vision.tracking.colour_shots import ColourShot
from leonard_vision.tracking.context import Glance, measure_track_again, reconsider
from leonard_vision.tracking.cues import Course, Cues
from leonard_vision.tracking.proposals import Proposal
from leonard_vision.video.chunks import Chunk

LEAST_ODDS = -1.0  # of a track that is passed on, and of its likeliest carry and lift or landing
SHARP_BONUS = 1.5  # log odds, since a track by colour has a better outline and exact times
SAME_SPOT = 0.6  # of the sum of two sizes, between two tracks of one thing
ONE_HAND = 1.2  # the same, between two that are carried at once
NEARLY_ALWAYS, SAME_SIZE = 0.9, 1.6  # the share of the time, and the ratio of sizes, for the same
SAME_CARRY = 0.4  # of a track's carrying that is another's, for them to be one
UNSEEN = -2.0  # log odds of a match, below which a place does not show the thing
AT_EDGE = 1.5  # sizes from the edge of the picture
FAR_LEAP = 2.5  # sizes; what sinks into a container does not go so far unseen
SHORTEST_REST = 0.5  # seconds


@dataclass(frozen=True, eq=False)
class Judged:
    proposal: Proposal
    course: Course
    cues: Cues
    odds: float
    """That it follows one thing that is carried."""


def judge(proposals: list[Proposal], glances: list[Glance], heads: Heads) -> list[Judged]:
    judged = []
    for index, (proposal, glance) in enumerate(zip(proposals, glances, strict=True)):
        cues = reconsider(glances, index, heads)
        odds = float(heads("track in context", measure_track_again(glance, cues)))
        # Each look goes wrong in other places, so their mean is better than either.
        cues, odds = cues.blended(glance.cues), (odds + glance.odds) / 2
        judged.append(Judged(proposal, glance.course, cues, odds))
    return judged


def select(candidates: list[Judged]) -> list[Judged]:
    """The best first. What is only pushed has low odds, but stays if colour followed it."""

    def rank(one: Judged) -> tuple[bool, float]:
        thing = one.proposal.thing
        return bool(thing and thing.marked), one.odds + SHARP_BONUS * bool(thing)

    kept: list[Judged] = []
    for one in sorted((_sharpened(one, candidates) for one in candidates), key=rank, reverse=True):
        taken = np.zeros(len(one.cues.carried), np.float32)
        for other in kept:
            in_one_hand = _within(one.course, other.course, ONE_HAND)
            taken = np.maximum(taken, in_one_hand * _carrying(other.cues))
        own = replace(one, cues=_without(one.cues, taken))
        carried = _carrying(one.cues)
        # Colour tells its own things apart, even those that touch.
        twin = any(
            _within(one.course, other.course, SAME_SPOT).mean() > NEARLY_ALWAYS
            or _starts_on(one.proposal, other.proposal)
            for other in kept
            if not (one.proposal.thing and other.proposal.thing)
        )
        pushed = one.proposal.thing and one.cues.carried.max() < 0
        distinct = not twin and (pushed or carried @ taken < SAME_CARRY * carried.sum())
        if rank(one)[0] or (distinct and _is_plausible(own)):
            kept.append(own)
    return kept


def _sharpened(one: Judged, candidates: list[Judged]) -> Judged:
    """A track by colour, with its cues shared with the best by features that goes the same way."""
    twins = [
        other
        for other in candidates
        if one.proposal.thing and not other.proposal.thing
        if _within(one.course, other.course, SAME_SPOT).mean() > NEARLY_ALWAYS
        if 1 / SAME_SIZE < one.course.size / other.course.size < SAME_SIZE
    ]
    best = max([one, *twins], key=lambda twin: twin.odds)
    return replace(one, cues=one.cues.blended(best.cues), odds=(one.odds + best.odds) / 2)


def _starts_on(one: Proposal, other: Proposal) -> bool:
    """Whether its seed is mostly the other's thing, as that lay then."""
    centre = other.centres[one.seed.step]
    if np.isnan(centre[0]):
        return False
    shared = one.patch.filled.shared(other.patch.filled.moved_to(centre))
    return shared > SAME_CARRY * max(one.patch.filled.area, other.patch.filled.area)


def _is_plausible(one: Judged) -> bool:
    change = max(one.cues.lifting.max(), one.cues.landing.max())
    if one.proposal.thing:
        looks = min(float(np.median(one.proposal.object_odds)), one.proposal.seed.odds)
        return max(one.odds, looks) > LEAST_ODDS
    return bool(min(one.odds, change, one.odds + change, one.cues.carried.max()) > LEAST_ODDS)


def _carrying(cues: Cues) -> Floats:
    """When a track is carried, if it is at all, from 0 to 1."""
    return sigmoid(2 * (cues.carried - np.clip(cues.carried.max() - 2, -2.5, -0.5)))


def _within(one: Course, other: Course, share: float) -> NDArray[np.bool_]:
    gaps = np.hypot(*(one.centres - other.centres).T)
    return np.asarray(gaps < share * (one.size + other.size))


def _without(cues: Cues, taken: Floats) -> Cues:
    """Where a track has strayed onto a better one, what it shows is not its own."""
    near = np.lib.stride_tricks.sliding_window_view(np.pad(taken, 3), 7).max(axis=1)
    discount = np.log(1.01 - near)
    return Cues(cues.carried + discount, cues.lifting + discount, cues.landing + discount)


def _in_picture(proposal: Proposal, maps: PatchMaps) -> NDArray[np.float64]:
    """Its centres, less a first or last stretch that does not show it and cannot be it.

    A thing that is carried out of the picture leaves its path stranded on the background.
    """
    centres = proposal.centres.copy()
    shown = [proposal.seed.key, *np.flatnonzero(proposal.matches[:, 0] > UNSEEN)]
    for key, end, beyond in ((min(shown), 0, -1), (max(shown), len(maps) - 1, 1)):
        step = maps.steps[key]
        margin = np.minimum(centres[step], maps.shape[::-1] - centres[step]).min()
        leap = np.hypot(*(centres[maps.steps[end]] - centres[step]))
        size = proposal.patch.size
        if abs(key - end) > 1 and (margin < AT_EDGE * size or leap > FAR_LEAP * size):
            centres[np.sign(np.arange(len(centres)) - step) == beyond] = np.nan
    return centres


def thing_of(proposal: Proposal, chunk: Chunk, shot: ColourShot, maps: PatchMaps) -> Thing:
    """The seed's outline, moved along the path."""
    if proposal.thing:
        return proposal.thing
    shape = proposal.patch.filled
    shifts = np.rint(_in_picture(proposal, maps) - proposal.patch.centre)
    places: list[Patch | None] = [None] * len(chunk)
    sighting = Sighting(proposal.seed.step, proposal.patch, 1.0)
    seen = rest_of(sighting, chunk, shot.background)
    rests: list[Rest] = []
    in_sight = (step for step in shot.steps if not np.isnan(shifts[step, 0]))
    for shift, run in groupby(in_sight, lambda step: tuple(shifts[step].astype(int))):
        steps, place = list(run), shape.shifted(*shift)
        for step in steps:
            places[step] = place
        lasts = chunk.seconds[steps[-1]] - chunk.seconds[steps[0]]
        if rests and np.hypot(*(rests[-1].patch.centre - place.centre)) < MOVED * place.size:
            rests[-1].last = steps[-1]
        elif lasts >= SHORTEST_REST or sighting.step in steps:
            there = replace(sighting, patch=proposal.patch.shifted(*shift))
            rests.append(replace(seen, sighting=there, first=steps[0], last=steps[-1]))
    shown = np.interp(chunk.seconds, maps.seconds, proposal.likeness.clip(0, 1))
    return Thing(rests or [seen], places, shown.astype(np.float32))
