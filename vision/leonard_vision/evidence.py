"""From the chosen tracks to things with graded cues, and to the supports that they rest on."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from leonard_vision.features.heads import Floats, Heads, sigmoid
from leonard_vision.features.patch_maps import PatchMaps
from leonard_vision.objects import supports
from leonard_vision.objects.nouns import likeliest_noun, look_of
from leonard_vision.objects.rests import rest_of
from leonard_vision.objects.sightings import Sighting
from leonard_vision.objects.surfaces import measure_surface
from leonard_vision.objects.things import Thing
from leonard_vision.patch import Patch
from leonard_vision.tracking.colour_shots import ColourShot
from leonard_vision.tracking.proposals import bridged
from leonard_vision.tracking.selection import Judged, thing_of
from leonard_vision.video.chunks import Chunk

Evidence = dict[str, tuple[NDArray[np.float64], Floats]]
"""By cue: some times in seconds, and its grade at each."""

MAYBE = -1.0  # log odds of a lift, a landing or a support, from which a support is outlined
SETTLING = 4  # moments between a lift or a landing and the rest beside it
MOSTLY = 0.5  # of an outline that another covers, for them to be of one thing


@dataclass
class Inventory:
    """The things of one shot."""

    chunk: Chunk
    shot: ColourShot
    maps: PatchMaps
    heads: Heads
    moments: NDArray[np.float64]
    evidence: dict[Thing, Evidence] = field(default_factory=dict)
    looks: dict[Thing, Floats] = field(default_factory=dict)

    def take(self, chosen: list[Judged]) -> dict[Thing, Evidence]:
        chosen = [one for one in chosen if not _is_part(one, self.shot.things)]
        moved = {one: thing_of(one.proposal, self.chunk, self.shot, self.maps) for one in chosen}
        for one, thing in moved.items():
            self._add_moved(one, thing)
        learned = [thing for one, thing in moved.items() if not one.proposal.thing]
        for thing in self.shot.things:
            stands = not (thing.moves() or _is_one_of(thing, learned)) and self._is_solid(thing)
            if stands or (thing.marked and thing not in self.evidence):
                self._add(thing, self._key_at(thing.best_view.sighting.step), thing.best_view.patch)
        for one, thing in moved.items():
            self._add_supports(one, thing)
        return self.evidence

    def _is_solid(self, still: Thing) -> bool:
        """A patch of colour may be a stain, a print or a part of a robot."""
        view = still.best_view
        weights, key = self.maps.coverage(view.patch), self._key_at(view.sighting.step)
        odds = np.maximum(self.maps.odds["object"][key], self.maps.odds["support"][key] - 1)
        return bool(np.average(odds, weights=weights) > MAYBE)

    def _add(self, thing: Thing, key: int, patch: Patch, sharp: bool = True) -> None:
        hollow = supports.container_odds(self.maps, patch, key)
        self.evidence[thing] = {
            "container": self._throughout(hollow),
            "sharp": (self.moments[:1], np.array([sharp], np.float32)),
        }
        self.looks[thing] = look_of(self.maps, patch, key)
        if noun := likeliest_noun(self.looks[thing], self.heads):
            self.evidence[thing][noun[0]] = self._throughout(noun[1])

    def _add_moved(self, one: Judged, thing: Thing) -> None:
        proposal = one.proposal
        self._add(thing, proposal.seed.key, proposal.patch, sharp=bool(proposal.thing))
        footing = measure_surface(self.maps, self._centres(one), proposal.patch)
        self.evidence[thing] |= {
            "object": self._throughout(one.odds),
            "carried": (self.moments, sigmoid(one.cues.carried)),
            "lifting": (self.moments, sigmoid(one.cues.lifting)),
            "landing": (self.moments, sigmoid(one.cues.landing)),
            "on_thing": (self.maps.seconds, sigmoid(self.heads("footing", footing))),
        }

    def _add_supports(self, one: Judged, thing: Thing) -> None:
        on_thing = self.evidence[thing]["on_thing"][1]
        views = supports.clear_views(self.maps, self._centres(one), one.proposal.patch)
        for odds, way in ((one.cues.lifting, -1), (one.cues.landing, 1)):
            padded = np.pad(odds, 2 * SETTLING, constant_values=-np.inf)
            highest = np.lib.stride_tricks.sliding_window_view(padded, 4 * SETTLING + 1).max(axis=1)
            peaks = np.flatnonzero((odds == highest) & (odds > MAYBE))
            for peak in peaks[np.argsort(-odds[peaks])]:
                second = self.moments[np.clip(peak + way * SETTLING, 0, len(odds) - 1)]
                key = int(np.abs(self.maps.seconds - second).argmin())
                step = int(np.abs(self.chunk.seconds - second).argmin())
                load = thing.places[step]
                if load and on_thing[key] > sigmoid(np.array(MAYBE)):
                    self._add_support(thing, load, step, int(views[key].argmax()))

    def _add_support(self, thing: Thing, load: Patch, step: int, empty: int) -> None:
        others = (other.places[step] for other in self.evidence if other is not thing)
        if any(other and supports.is_under(other, load) for other in others):
            return
        patch = supports.outline_support(self.maps, empty, load)
        sighting = Sighting(int(self.maps.steps[empty]), patch, 1.0)
        rest = rest_of(sighting, self.chunk, self.shot.background)
        steps = self.shot.steps
        rest = replace(rest, first=steps.start, last=steps.stop - 1, in_background=True)
        self._add(Thing.resting(rest), empty, patch, sharp=False)

    def _centres(self, one: Judged) -> NDArray[np.float64]:
        return bridged(one.proposal.centres)[self.maps.steps]

    def _key_at(self, step: int) -> int:
        return int(np.abs(self.maps.steps - step).argmin())

    def _throughout(self, odds: float) -> tuple[NDArray[np.float64], Floats]:
        return self.moments[:1], sigmoid(np.array([odds]))


def _is_one_of(still: Thing, moved: list[Thing]) -> bool:
    """Colour may see a thing at one of its rests and miss that it comes or goes."""
    view = still.best_view
    covered = _is_covered(view.patch, view.sighting.step, moved)
    return covered and not (view.never_gone and view.throughout)


def _is_part(one: Judged, things: list[Thing]) -> bool:
    """A face of a still thing comes into view as its load goes, and can pass for a new thing."""
    seed, likeliest = one.proposal.seed, max(one.cues.lifting.max(), one.cues.landing.max())
    if one.proposal.thing or likeliest > 0:
        return False
    return _is_covered(seed.patch, seed.step, [thing for thing in things if not thing.moves()])


def _is_covered(patch: Patch, step: int, things: list[Thing]) -> bool:
    places = (thing.places[step] for thing in things)
    return any(place and place.shared(patch) > MOSTLY * patch.area for place in places)
