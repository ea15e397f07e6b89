"""Keep things in being while they cannot be seen."""

from dataclasses import dataclass
from itertools import pairwise

import cv2
import numpy as np

from leonard_vision.objects.things import Thing
from leonard_vision.patch import Patch, Point, window_around
from leonard_vision.video.background import Background
from leonard_vision.video.chunks import Chunk

COVERED_SHARE = 0.4  # of a place that something must cover, for a thing to be hidden there
EDGE_REACH = 0.6  # sizes from the picture's edge within which a thing may slip out unseen
BRIEF_STEPS = 3  # a gap this short is bridged by a straight line
IN_PLACE = 0.5  # sizes from its rest within which a hidden thing is taken to be there
CARRIER_PROBES = 16  # points of whatever hides a thing, whose motion it shares
CARRIER_REACH = 70  # working pixels that a carrier may move in one step


def _rests_at(thing: Thing, place: Patch) -> bool:
    return any(rest.patch.shared(place) > place.area / 2 for rest in thing.rests)


@dataclass(frozen=True)
class Hiding:
    chunk: Chunk
    background: Background
    steps: range
    things: list[Thing]

    def fill(self, thing: Thing) -> None:
        """Give it a place between sightings, and before and after them while it can be hidden."""
        known = [(step, place) for step in self.steps if (place := thing.places[step])]
        for (left, start), (arrived, end) in pairwise(known):
            if arrived > left + 1:
                self._bridge(thing, range(left + 1, arrived), start, end)
        for (_, place), gap in (
            (known[0], range(known[0][0] - 1, self.steps.start - 1, -1)),
            (known[-1], range(known[-1][0] + 1, self.steps.stop)),
        ):
            if not _rests_at(thing, place) and self._at_the_edge(place):
                continue
            waits = self._hidden_for(place, gap)
            if waits == len(gap) or self._under_another(thing, place, gap):
                route = [place.centre] * waits
            else:
                route = self._carried(place, gap)
            for step, centre in zip(gap, route, strict=False):
                thing.places[step] = place.moved_to(centre)

    def _bridge(self, thing: Thing, gap: range, start: Patch, end: Patch) -> None:
        shares = np.linspace(0, 1, len(gap) + 2)[1:-1, None]
        route = start.centre + shares * (end.centre - start.centre)
        waits = self._hidden_for(start, gap)
        stayed = waits == len(gap) and np.linalg.norm(end.centre - start.centre) < start.size / 2
        if len(gap) > BRIEF_STEPS and not stayed:
            if self._at_the_edge(start) and self._at_the_edge(end):
                return
            if self._under_another(thing, start, gap):
                # Where a cup takes a ball is not seen; only that it starts and ends under one.
                early = self._hidden_for(end, gap[::-1])
                thing.places[gap.start : gap.start + waits] = [start] * waits
                thing.places[gap.stop - early : gap.stop] = [end] * early
                return
            route = self._carried_between(start, end, gap, route)
            # Fingers go on closing, or opening, after the thing has stopped.
            for place, way in ((start, route), (end, route[::-1])):
                if _rests_at(thing, place):
                    near = np.hypot(*(way - place.centre).T) < IN_PLACE * place.size
                    way[np.logical_and.accumulate(near)] = place.centre
        for step, centre, share in zip(gap, route, shares, strict=True):
            thing.places[step] = (start if share < 0.5 else end).moved_to(centre)

    def _carried_between(self, start: Patch, end: Patch, gap: range, straight: Point) -> Point:
        """The carrier's route, bent to arrive where the thing does, most where it moves most."""
        onward, back = self._carried(start, gap), self._carried(end, gap[::-1])[::-1]
        routes = [np.array(route) for route in (onward, back) if len(route) == len(gap)]
        if not routes:
            return straight
        route = np.mean(routes, axis=0)
        covered = np.cumsum(np.hypot(*np.diff(route, axis=0, prepend=route[:1]).T) + 0.01)
        shares = (covered / covered[-1])[:, None]
        bend = (1 - shares) * (start.centre - route[0]) + shares * (end.centre - route[-1])
        return np.asarray(route + bend)

    def _carried(self, place: Patch, gap: range) -> list[Point]:
        """Where it is at each step if it goes with what covers it, for as long as that does."""
        route: list[Point] = []
        centre = place.centre
        for step in gap:
            centre = centre + self._motion(place.moved_to(centre), step - gap.step, step)
            if not self._covered(place.moved_to(centre), step):
                break
            route.append(centre)
        return route

    def _motion(self, place: Patch, before: int, after: int) -> Point:
        """How the foreground at a place moves from one step to the next."""
        shape = self.chunk.images.shape[1:]
        window = window_around(place.centre, place.size + CARRIER_REACH, shape)
        carrier = self.background.foreground(self.chunk.images[before], window)
        carrier &= place.widened(int(place.size / 3), shape).within(window)
        if not carrier.any():
            return np.zeros(2)
        rows, columns = Patch(0, 0, carrier).spread(CARRIER_PROBES)
        points = np.column_stack([columns, rows]).astype(np.float32)
        old, new = (self.chunk.images[step][window][..., 0].copy() for step in (before, after))
        moved, found, _ = cv2.calcOpticalFlowPyrLK(old, new, points, points.copy(), maxLevel=2)
        shifts = (moved - points)[found.ravel() > 0]
        return np.median(shifts, axis=0).astype(float) if len(shifts) else np.zeros(2)

    def _covered(self, place: Patch, step: int) -> bool:
        window = place.surroundings(0, self.chunk.images.shape[1:])
        inside = place.within(window)
        if inside.sum() < place.area / 2:
            return False
        covering = self.background.foreground(self.chunk.images[step], window)
        return bool(covering[inside].mean() >= COVERED_SHARE)

    def _hidden_for(self, place: Patch, gap: range) -> int:
        """How many steps pass before the place is seen to be empty."""
        return next((i for i, step in enumerate(gap) if not self._covered(place, step)), len(gap))

    def _under_another(self, thing: Thing, place: Patch, gap: range) -> bool:
        covers = (
            other.places[gap[min(BRIEF_STEPS, len(gap) - 1)]]
            for other in self.things
            if other is not thing
        )
        return any(cover.shared(place) > 0.8 * place.area for cover in covers if cover)

    def _at_the_edge(self, place: Patch) -> bool:
        return place.margin(self.chunk.images.shape[1:]) < EDGE_REACH * place.size
