"""Keep one proposal for each thing, and pass it on with its cues, however doubtful."""

from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from leonard_vision.features.heads import Heads, sigmoid
from leonard_vision.features.patch_maps import PatchMaps
from leonard_vision.objects.rests import Rest, rest_of
from leonard_vision.objects.sightings import Sighting
from leonard_vision.objects.things import MOVED, Thing
from leonard_vision.patch import Patch
from leonard_vision.tracking.colour_shots import ColourShot
from leonard_vision.tracking.cues import Course, Cues, measure_track
from leonard_vision.tracking.proposals import Proposal
from leonard_vision.video.chunks import Chunk

LEAST_ODDS = -1.0  # of a track that is passed on, and of its likeliest lift or landing
SHARP_BONUS = 1.0  # log odds, since a track by colour has a better outline and exact times
SAME_SPOT = 0.6  # of the sum of two sizes, between two tracks of one thing
SAME_CARRY = 0.4  # of a track's carrying that is another's, for them to be one
SHORTEST_REST = 0.5  # seconds


@dataclass(frozen=True, eq=False)
class Judged:
    proposal: Proposal
    course: Course
    cues: Cues
    odds: float
    """That it follows one thing that is carried."""


def judge(proposal: Proposal, course: Course, cues: Cues, heads: Heads) -> Judged:
    return Judged(proposal, course, cues, float(heads("track", measure_track(course, cues))))


def select(candidates: list[Judged]) -> list[Judged]:
    """The best first. What is only pushed has low odds, but stays if colour followed it."""

    def rank(one: Judged) -> tuple[bool, float]:
        thing = one.proposal.thing
        return bool(thing and thing.marked), one.odds + SHARP_BONUS * bool(thing)

    kept: list[Judged] = []
    for one in sorted(candidates, key=rank, reverse=True):
        # Colour tells its own things apart, even those that touch.
        rivals = [other for other in kept if not (one.proposal.thing and other.proposal.thing)]
        together = [_together(one.course, other.course) for other in rivals]
        taken = np.zeros(len(one.cues.carried), np.float32)
        for other, near in zip(rivals, together, strict=True):
            taken = np.maximum(taken, near * sigmoid(2 * other.cues.carried + 2))
        own = replace(one, cues=_without(one.cues, taken))
        carried = sigmoid(one.cues.carried)
        twin = any(near.mean() > 0.9 for near in together)
        distinct = not twin and carried @ taken < SAME_CARRY * carried.sum()
        if rank(one)[0] or (distinct and _is_plausible(own)):
            kept.append(own)
    return kept


def _is_plausible(one: Judged) -> bool:
    change = max(one.cues.lifting.max(), one.cues.landing.max())
    if one.proposal.thing:
        looks = min(float(np.median(one.proposal.object_odds)), one.proposal.seed.odds)
        return max(one.odds, looks) > LEAST_ODDS
    return bool(min(one.odds, change) > LEAST_ODDS and one.odds + change > LEAST_ODDS)


def _together(one: Course, other: Course) -> np.ndarray:
    gaps = np.hypot(*(one.centres - other.centres).T)
    return np.asarray(gaps < SAME_SPOT * (one.size + other.size))


def _without(cues: Cues, taken: np.ndarray) -> Cues:
    """Where a track has strayed onto a better one, what it shows is not its own."""
    near = np.lib.stride_tricks.sliding_window_view(np.pad(taken, 3), 7).max(axis=1)
    discount = np.log(1.01 - near)
    return Cues(cues.carried + discount, cues.lifting + discount, cues.landing + discount)


def thing_of(proposal: Proposal, chunk: Chunk, shot: ColourShot, maps: PatchMaps) -> Thing:
    """The seed's outline, moved along the path."""
    if proposal.thing:
        return proposal.thing
    shape = proposal.patch.filled
    shifts = np.rint(proposal.centres - proposal.patch.centre)
    places: list[Patch | None] = [None] * len(chunk)
    sighting = Sighting(int(maps.steps[proposal.seed.key]), proposal.patch, 1.0)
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
