"""The path of a thing: its stops, the legs between them, and what can be measured of each."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from leonard.physics.bodies import Floats
from leonard.reconstruction.measure import thresholds
from leonard.reconstruction.measure.agent_proximity import Proximity, carriers
from leonard.reconstruction.measure.outlines import FOOT, Outlines, displacement, length, shift
from leonard.reconstruction.measure.rests import Rest
from leonard.reconstruction.runs import Run, frames_in, runs
from leonard.reconstruction.terms import MOST_PERCENT, Fact, percent

_OUTWARDS = np.array([[-1, 0], [-1, 1], [0, 1], [1, 1], [1, 0], [0, -1]])
"""The furthest points in these directions stand for a piece of path."""


@dataclass(frozen=True, eq=False)
class Stop:
    """A rest, with the legs to and from it. A leg is None if the thing is not seen to go it."""

    rest: Rest
    view: Run
    arrival: Run | None
    departure: Run | None


class Path:
    """One thing through a shot."""

    def __init__(
        self, thing: Outlines, rests: list[Rest], proximities: list[Proximity], fps: float
    ) -> None:
        self.thing = thing
        self.proximities = proximities
        self._fps = fps
        self.stops: list[Stop] = []
        self.legs: list[tuple[Run, Run]] = []
        """Each leg, and the frames around it in which the thing is in view."""
        for view in runs(thing.present):
            self._add_view(view, [rest for rest in rests if view[0] <= rest.start < view[1]])
        self.guessed = np.zeros_like(thing.present)
        """Frames deep in a time out of sight, whose inferred outlines say nothing of speed."""
        for first, last in runs(thing.hidden):
            self.guessed[first : last - 1] = last - first > thresholds.BLURRED * fps
        self.still = np.zeros_like(thing.present)
        self.verges = np.zeros_like(thing.present)
        self.extents: dict[Stop, Run] = {}
        """The still frames of each stop, with its verges."""
        centres = thing.centres.copy()
        for stop in self.stops:
            self._mark(stop, centres)
        self.positions = centres / (thing.size, -thing.height)
        """In its own width and height, with y upwards."""
        self._stated_positions = _within_range(self.positions)
        self._ways = length(thing.steps)
        self.clearances = {stop: self._clearance(stop) for stop in self.stops}
        self.unsettled = thing.present.copy()
        """Frames in which the thing is not plainly left alone."""
        for stop, clearance in self.clearances.items():
            self.unsettled[slice(*self.still_frames(stop))] = clearance < thresholds.FAR

    def _add_view(self, view: Run, rests: list[Rest]) -> None:
        edges = [
            view[0],
            *(edge for rest in rests for edge in (rest.arrives, rest.leaves)),
            view[1],
        ]
        legs: list[Run | None] = list(zip(edges[::2], edges[1::2], strict=True))
        if rests and rests[0].start == view[0]:
            legs[0] = None
        if rests and rests[-1].stop == view[1]:
            legs[-1] = None
        self.legs += [(leg, view) for leg in legs if leg]
        around = zip(rests, pairwise(legs), strict=True)
        self.stops += [Stop(rest, view, *pair) for rest, pair in around]

    def _mark(self, stop: Stop, centres: Floats) -> None:
        """Note where a stop is still, and its verges, and measure the path near it from there."""
        rest, boxes = stop.rest, self.thing.boxes
        first = (
            rest.arrives + self._lead(rest, boxes[rest.arrives :: -1])
            if stop.arrival
            else rest.start
        )
        last = (
            rest.leaves - self._lead(rest, boxes[rest.leaves - 1 :])
            if stop.departure
            else rest.stop
        )
        self.still[first:last] = True
        if first and self.still[first - 1]:  # a jump between two frames: they are still two stops
            self.still[first] = False

        start = sum(stop.arrival) // 2 if stop.arrival else rest.start
        end = sum(stop.departure) // 2 if stop.departure else rest.stop
        moved = displacement(rest.box, boxes[start:end])
        centres[start:end] = rest.centre + moved
        centres[first:last] = rest.centre
        close = length(moved) <= thresholds.VERGE * self.thing.size
        close[rest.arrives - start : rest.leaves - start] = True
        for begins, ends in runs(close):
            if begins <= rest.typical - start < ends:
                self.verges[start + begins : start + ends] = True
                self.extents[stop] = min(start + begins, first), max(start + ends, last)
        self.verges[first:last] = False

    def _lead(self, rest: Rest, outwards: Floats) -> int:
        """Frames by which a grasp comes before the lift, or a release after the touch."""
        window = frames_in(thresholds.DIP_WINDOW, self._fps, len(outwards))
        ways = np.fmax.accumulate(shift(rest.box, outwards[:window])) / self.thing.size
        way = min(thresholds.LEAD_WAY, ways[-1] - thresholds.VERGE)
        pace = (ways < way).sum() / self._fps / max(way, thresholds.PLACE)
        seconds = np.clip(thresholds.LEAD_SHARE * pace, thresholds.LEAD, thresholds.LONGEST_LEAD)
        return min(max(round(seconds * self._fps), 1), (rest.leaves - rest.arrives) // 3)

    def still_frames(self, stop: Stop) -> Run:
        frames = stop.rest.start + np.flatnonzero(self.still[stop.rest.start : stop.rest.stop])
        return (int(frames[0]), int(frames[-1]) + 1) if len(frames) else (0, 0)

    def _clearance(self, stop: Stop) -> float:
        """Sizes by which the agents that bring the thing or take it away withdraw meanwhile."""
        stay = stop.rest.start, stop.rest.stop
        widening = np.full(stay[1] - stay[0], thresholds.FAR)
        for start, end in filter(None, (stop.arrival, stop.departure)):
            leg = max(start - 1, stop.view[0]), min(end + 1, stop.view[1])
            for proximity in carriers(self.proximities, leg):
                widening = np.minimum(widening, proximity.widening(stay, leg))
        frames = frames_in(thresholds.WITHDRAWN_FOR, self._fps, len(widening))
        lasting = np.lib.stride_tricks.sliding_window_view(widening, frames).min(axis=1)
        return max(float(lasting.max()), 0.0)

    def climbs(self, stop: Stop) -> list[float]:
        """Heights by which the path climbs, on each side of a stop, before it goes any lower."""
        rest, heights = stop.rest, self.positions[:, 1]
        far = frames_in(thresholds.DIP_WINDOW, self._fps, len(heights))
        sides = []
        if stop.arrival:
            sides.append(heights[max(stop.view[0], rest.start - far) : rest.start][::-1])
        if stop.departure:
            sides.append(heights[rest.stop : min(stop.view[1], rest.stop + far)])
        climbs = []
        for side in sides:
            rises = side + rest.centre[1] / self.thing.height
            not_yet_lower = np.minimum.accumulate(rises) > -thresholds.PLACE
            climbs.append(float(rises[not_yet_lower].max(initial=0)))
        return climbs

    def steepness(self, stop: Stop) -> tuple[float, float]:
        """Heights by which a leg goes down from a stop further than it goes across, and up."""
        here = self.positions[stop.rest.typical]
        legs = filter(None, (stop.arrival, stop.departure))
        offsets = np.vstack([self.positions[max(a - 1, stop.view[0]) : b + 1] for a, b in legs])
        right, up = (offsets - here).T
        crest, trough = (np.nanmax(way - np.abs(right), initial=0) for way in (-up, up))
        return float(crest), float(trough)

    def whereabouts(self, start: int, stop: int, table_level: float | None) -> Iterator[Fact]:
        """Where the thing is in the frames of one scene."""
        thing, name, frames = self.thing, self.thing.name, slice(start, stop)
        if not thing.present[start]:
            return
        if self.still[frames].all():
            x, y = self._stated_positions[start].tolist()
            yield "position", (name, percent(x), percent(y))
            return
        points = self._stated_positions[frames]
        furthest = points[np.unique((points @ _OUTWARDS.T).argmax(axis=0))].tolist()
        yield from dict.fromkeys(("position", (name, percent(x), percent(y))) for x, y in furthest)
        yield "altitude", (name, percent(self.altitude(thing.boxes[frames], table_level)))

    def motion(self, start: int, stop: int) -> Iterator[Fact]:
        """How it goes in those frames, and which agents go along."""
        thing, name, frames = self.thing, self.thing.name, slice(start, stop)
        if not thing.present[start] or self.still[frames].all():
            return
        rise = np.maximum(-thing.steps[frames, 1], 0).sum()
        yield "goes", (name, percent(self._ways[frames].sum()), percent(rise))
        for proximity in self.proximities:
            pair = proximity.agent.name, name
            if near := percent(proximity.way_near[frames].sum()):
                yield "escorts", (*pair, near, percent(proximity.way_along[frames].sum()))
            if prodded := percent(proximity.way_prodded[frames].sum()):
                yield "prods", (*pair, prodded)

    def altitude(self, boxes: Floats, table_level: float | None) -> float:
        """Heights by which the highest box is above the furthest known part of the table."""
        if table_level is None:
            return 0.0
        return (table_level - float(boxes[..., FOOT].min())) / self.thing.height


def _within_range(positions: Floats) -> Floats:
    """A path that is too far out for clingo's integers is measured from its own middle.

    If it is too long even so, it is shrunk to fit, which keeps its shape.
    """
    furthest = MOST_PERCENT / 100
    seen = positions[~np.isnan(positions).any(axis=1)]
    if np.abs(seen).max(initial=0) <= furthest:
        return positions
    middle = np.round((seen.min(axis=0) + seen.max(axis=0)) / 2)
    centred: Floats = (positions - middle) * furthest / max(length(seen - middle).max(), furthest)
    return centred
