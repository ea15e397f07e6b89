"""Tracks that may be of real things, from both trackers, before any is judged."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from leonard_vision.features.heads import Floats, Heads
from leonard_vision.objects.seeds import Seed
from leonard_vision.objects.things import Thing
from leonard_vision.patch import Patch
from leonard_vision.tracking.by_features import Matcher, best_path

LEAST_TRAVEL = 0.25  # sizes; what goes less far is not worth judging


@dataclass(frozen=True, eq=False)
class Proposal:
    seed: Seed
    centres: NDArray[np.float64]
    """At each step; NaN where it is out of sight."""
    matches: Floats
    """At each key: the odds that the thing is there, and the measures that gave them."""
    thing: Thing | None = None
    """The track, if it was followed by colour."""

    @property
    def patch(self) -> Patch:
        return self.seed.patch

    @property
    def likeness(self) -> Floats:
        """To the seed, at each key."""
        return self.matches[:, 2]

    @property
    def object_odds(self) -> Floats:
        return self.matches[:, 17]


def propose(
    seeds: list[Seed],
    things: list[Thing],
    matcher: Matcher,
    seconds: NDArray[np.float64],
    heads: Heads,
) -> list[Proposal]:
    """A path for each seed and each thing that moves, and those things' own paths."""
    maps = matcher.maps
    proposals = []
    moved = [(_seed_of(thing, matcher), thing) for thing in things if thing.moves()]
    for seed, thing in [*((seed, None) for seed in seeds), *moved]:
        measures = matcher.measure(seed)
        odds = heads("match", measures)
        home = matcher.cell_at(seed.patch.centre)
        cells = best_path(odds, seed.key, home)
        found = matcher.centre_of(cells) - matcher.centre_of(home) + seed.patch.centre
        found[cells[:, 0] < 0] = np.nan
        paths: list[tuple[NDArray[np.float64], Thing | None]] = []
        if np.hypot(*np.ptp(found[cells[:, 0] >= 0], axis=0)) > LEAST_TRAVEL * seed.patch.size:
            paths.append((_between_keys(found, maps.seconds, seconds), None))
        if thing:
            paths.append((thing.centres(), thing))
        for centres, by_colour in paths:
            along = np.arange(len(maps)), *matcher.cell_at(bridged(centres)[maps.steps]).T
            matches = np.column_stack([odds[along], measures[along]])
            proposals.append(Proposal(seed, centres, matches, by_colour))
        del measures  # large, so freed before the next seed is measured
    return proposals


def bridged(centres: NDArray[np.float64]) -> NDArray[np.float64]:
    """With a straight line, or the nearest known place, for the steps out of sight."""
    known = np.flatnonzero(~np.isnan(centres[:, 0]))
    return np.column_stack([np.interp(range(len(centres)), known, c[known]) for c in centres.T])


def _between_keys(
    found: NDArray[np.float64], keys: NDArray[np.float64], seconds: NDArray[np.float64]
) -> NDArray[np.float64]:
    centres = np.column_stack([np.interp(seconds, keys, axis) for axis in bridged(found).T])
    centres[np.interp(seconds, keys, np.isnan(found[:, 0])) > 0.5] = np.nan
    return centres


def _seed_of(thing: Thing, matcher: Matcher) -> Seed:
    """At the key frame in which most of it shows, at rest if possible."""
    maps = matcher.maps
    placed = [thing.places[step] is not None for step in maps.steps]
    resting = [thing.best_view.covers(step) for step in maps.steps]
    key = int(np.argmax(placed * (1 + thing.shown[maps.steps] + resting)))
    patch = thing.places[maps.steps[key]] or thing.best_view.patch
    odds = float(matcher.seed_odds[key][maps.cell_at(patch.centre)])
    return Seed(key, int(maps.steps[key]), patch, odds)
