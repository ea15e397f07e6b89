"""A thing's trips from one place where it is left alone to the next, and their heights."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from leonard.physics.bodies import Floats
from leonard.reconstruction import thresholds
from leonard.reconstruction.company import Company, carriers
from leonard.reconstruction.outlines import FOOT, Outlines, displacement, length
from leonard.reconstruction.rests import Rest
from leonard.reconstruction.runs import Run, frames_in, runs


@dataclass(frozen=True, eq=False)
class Trip:
    """Frames [start, stop). An end has no place if the thing is in hand or out of view there."""

    start: int
    stop: int
    origin: Rest | None
    destination: Rest | None


class Itinerary:
    """The rests of one thing while it is in view without a break."""

    def __init__(
        self, thing: Outlines, view: Run, rests: list[Rest], companies: list[Company], fps: float
    ) -> None:
        self.thing = thing
        self.view = view
        self.rests = [rest for rest in rests if view[0] <= rest.start < view[1]]
        self._companies = companies
        self._fps = fps
        # A leg leads up to each rest, and one leads away from the last. They may be empty.
        starts = [view[0], *(rest.leaves for rest in self.rests)]
        stops = [*(rest.arrives for rest in self.rests), view[1]]
        self._legs = list(zip(starts, stops, strict=True))
        falls = [self._fall(leg) for leg in self._legs]
        self.falls = [fall for fall in falls if fall]
        self.places = [
            rest for number, rest in enumerate(self.rests) if falls[number] or self._is_left(number)
        ]

    def add_end_places(self, table_level: float) -> None:
        """A shot may end before the agent withdraws, or begin after it has come. A rest there is
        a place too if it lies in a dip of the path, and no further up than the table is known."""
        tops = self.thing.centres[:, 1]
        for rest in self.rests[:1] + self.rests[1:][-1:]:
            if rest in self.places:
                continue
            if rest.start == self.view[0] == 0:
                later = [place.arrives for place in self.places if place.start > rest.start]
                path = tops[rest.leaves : min(later, default=self.view[1])]
            elif rest.stop == self.view[1] == len(tops):
                earlier = [place.leaves for place in self.places if place.start < rest.start]
                path = tops[max(earlier, default=self.view[0]) : rest.arrives]
            else:
                continue
            depth = (rest.centre[1] - path.min(initial=np.inf)) / self.thing.height
            on_table = rest.box[FOOT] >= table_level - thresholds.HIGH * self.thing.height
            if depth >= thresholds.DIP and (on_table or rest.start == 0):
                self.add_place(rest)

    def add_place(self, rest: Rest) -> None:
        self.places = sorted({*self.places, rest}, key=lambda place: place.start)

    def trips(self) -> list[Trip]:
        ends = [None, *self.places, None]
        found = []
        for origin, destination in pairwise(ends):
            start = origin.leaves if origin else self.view[0]
            stop = destination.arrives if destination else self.view[1]
            if origin and destination:
                # Even a jump between two frames needs a moment in which to happen.
                least = frames_in(thresholds.FLICKER, self._fps, stop)
                lack = max(least - (stop - start) + 1, 0) // 2
                start = min(max(start - lack, origin.typical + 1), start)
                stop = max(min(stop + lack, destination.typical), stop)
            elif any(rest.start <= start and stop <= rest.stop for rest in self.rests):
                continue
            if start < stop:
                found.append(Trip(start, stop, origin, destination))
        return found

    def heights(self, trip: Trip, table_level: float) -> Floats:
        """In the thing's own heights, above the straight line between the places of the trip."""
        boxes = self.thing.boxes[trip.start : trip.stop]
        places = [place for place in (trip.origin, trip.destination) if place]
        if not places:
            rises = max(boxes[:, FOOT].max(), table_level) - boxes[:, FOOT]
        elif len(places) == 1:
            rises = -displacement(places[0].box, boxes)[:, 1]
        else:
            first, last = places[0].box, places[1].box
            chord = places[1].centre - places[0].centre
            offsets = self.thing.centres[trip.start : trip.stop] - places[0].centre
            share = np.clip(offsets @ chord / max(chord @ chord, 1e-9), 0, 1)
            rises = -displacement(first + share[:, None] * (last - first), boxes)[:, 1]
        heights: Floats = rises / self.thing.height
        return heights

    def _is_left(self, number: int) -> bool:
        """Whether the agents that bring the thing to a rest, or take it away, ever withdraw."""
        rest = self.rests[number]
        away = np.ones(rest.stop - rest.start, dtype=bool)
        for start, stop in self._legs[number : number + 2]:
            if start == stop and start in self.view:
                continue
            leg = max(start - 1, self.view[0]), min(stop + 1, self.view[1])
            for company in carriers(self._companies, leg):
                widest = company.usual_gap(leg) + thresholds.WITHDRAWN
                away &= company.known_gaps((rest.start, rest.stop)) > widest
        least = frames_in(thresholds.WITHDRAWN_FOR, self._fps, len(away))
        return any(stop - start >= least for start, stop in runs(away))

    def _fall(self, leg: Run) -> Run | None:
        """The end of a leg, if the thing goes fast there and leaves every agent behind."""
        thing = self.thing
        last = min(leg[1], self.view[1] - 1)
        window = frames_in(thresholds.FALL_WINDOW, self._fps, last)
        first = max(leg[0] - 1, last - window, self.view[0])
        if first >= last:
            return None
        ways = displacement(thing.boxes[first:last], thing.boxes[last])
        distances = length(ways)
        alone = distances >= thresholds.FALL_DISTANCE * thing.size
        for company in self._companies:
            agent = company.agent
            if not company.near[max(first - window, 0) : last].any():
                continue
            followed = agent.centres[last] - agent.centres[first:last]
            progress = (followed * ways).sum(axis=1) / np.maximum(distances, 1e-9) ** 2
            parted = company.gaps[last] - company.gaps[first:last] > thresholds.WITHDRAWN
            idle = ~company.near[first:last] & ~np.isnan(progress)
            alone &= idle | ((progress < thresholds.LEFT_BEHIND) & parted)
        if not alone.any():
            return None
        start = first + int(alone.argmax())
        steps = length(displacement(thing.boxes[start:last], thing.boxes[start + 1 : last + 1]))
        if steps.max() * self._fps < thresholds.FALL_SPEED * thing.size:
            return None
        start += int((steps > steps.max() / 5).argmax())
        least = frames_in(thresholds.FLICKER, self._fps, last)
        return max(min(start + 1, leg[1] - least), self.view[0]), leg[1]
