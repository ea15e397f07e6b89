"""Measure one shot: the facts of asp/observations.lp and its fellows, with the frames of each."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from leonard.physics.bodies import Floats
from leonard.reconstruction import thresholds
from leonard.reconstruction.company import Company
from leonard.reconstruction.outlines import FOOT, LEFT, RIGHT, TABLE, TOP, Outlines, shift
from leonard.reconstruction.rests import find_rests, steady_poses
from leonard.reconstruction.runs import Flags, Run, majority, runs
from leonard.reconstruction.trips import Itinerary, Trip

Fact = tuple[str, tuple[str | int, ...]]
"""A predicate and its arguments, less the scene. A string is the name of an object."""


@dataclass(frozen=True, eq=False)
class Shot:
    """What is seen between two cuts. Frames count from the start of the shot."""

    start: int
    frames: int
    objects: dict[str, Outlines]
    facts: dict[Fact, list[Run]]
    side_on: bool


class _Observer:
    def __init__(self, objects: list[Outlines], fps: float, tolerance: float) -> None:
        self.objects = objects
        self.fps = fps
        self.tolerance = tolerance
        self.things = [one for one in objects if one.thing]
        self.facts: dict[Fact, list[Run]] = defaultdict(list)
        self.side_on = False

    def note(self, flags: Flags, predicate: str, *args: str | int, start: int = 0) -> None:
        if flags.any():
            self.facts[predicate, args] += [(start + a, start + b) for a, b in runs(flags)]

    def steadily(self, flags: Flags) -> Flags:
        return majority(flags, thresholds.FLICKER * self.fps)

    def observe(self) -> None:
        for one in self.objects:
            self.note(one.present, "object", one.name)
            self.note(one.hidden, "hidden", one.name)
        rests = {thing: find_rests(thing, self.fps) for thing in self.things}
        for thing in self.things:
            steady_poses(thing, rests[thing])
            for rest in rests[thing]:
                self.facts["at_rest", (thing.name,)].append((rest.start, rest.stop))
        self._observe_table()
        for pair in combinations(self.objects, 2):
            self._observe_pair(*pair)

        agents = [one for one in self.objects if one.agent]
        companies = {one: [Company(a, one, self.fps) for a in agents] for one in self.things}
        itineraries = [
            Itinerary(thing, view, rests[thing], companies[thing], self.fps)
            for thing in self.things
            for view in runs(thing.present)
        ]
        for thing in self.things:
            for company in companies[thing]:
                self.note(company.near, "near", company.agent.name, thing.name)
        self._observe_trips(itineraries, companies)

    def _observe_table(self) -> None:
        """A table with an outline is an edge that things touch, or a region that they are in."""
        for table in (one for one in self.objects if one.name == TABLE):
            steady_poses(table, find_rests(table, self.fps))
            touched = covered = 0
            for thing in self.things:
                gaps = thing.gaps(table, self.tolerance)
                on_top = thing.centres[:, 1] < table.boxes[:, FOOT]
                touched += int((on_top & (np.abs(gaps) <= self.tolerance)).sum())
                covered += int((gaps < -max(self.tolerance, thresholds.PLACE * thing.size)).sum())
                self.note(
                    self.steadily(on_top & (gaps <= self.tolerance)), "above", thing.name, TABLE
                )
            self.side_on = touched > covered
            self.note(table.present & self.side_on, "side_on")

    def _observe_pair(self, first: Outlines, second: Outlines) -> None:
        reach = self.tolerance
        if first.thing and second.thing and not self.side_on:
            reach = max(reach, thresholds.REACH * min(first.size, second.size))
        gaps = first.gaps(second, reach)
        if not (gaps <= reach).any():
            return
        both = first.present & second.present
        meets = self.steadily(gaps <= self.tolerance) & both
        overlaps = self.steadily(gaps < -self.tolerance) & meets
        self.note(meets & ~overlaps, "touches", first.name, second.name)
        self.note(overlaps, "overlaps", first.name, second.name)
        if first.thing and second.thing:
            for upper, lower in ((first, second), (second, first)):
                boxes = upper.pose_boxes[upper.poses], lower.pose_boxes[lower.poses]
                above, squarely = _is_above(*boxes)
                above = self.steadily(above & (gaps <= reach)) & both
                self.note(above, "above", upper.name, lower.name)
                self.note(above & self.steadily(squarely), "squarely_above", upper.name, lower.name)

    def _observe_trips(
        self, itineraries: list[Itinerary], companies: dict[Outlines, list[Company]]
    ) -> None:
        stacked: dict[str | int, list[Run]] = defaultdict(list)
        for (predicate, args), frames in self.facts.items():
            if predicate == "squarely_above":
                stacked[args[0]] += frames
        feet = []
        for itinerary in itineraries:
            for rest in itinerary.rests:
                on_top = any(a <= rest.typical < b for a, b in stacked[itinerary.thing.name])
                if on_top and (rest.start == 0 or rest.stop == len(itinerary.thing.poses)):
                    itinerary.add_place(rest)
                elif not on_top and rest in itinerary.places:
                    feet.append(float(rest.box[FOOT]))
        table_level = min(feet, default=-np.inf)
        for itinerary in itineraries:
            thing = itinerary.thing
            itinerary.add_end_places(table_level)
            if itinerary.falls:
                self.facts["loose", (thing.name,)] += itinerary.falls
            for trip in itinerary.trips():
                heights = itinerary.heights(trip, table_level)
                self._observe_trip(thing, trip, heights, companies[thing])

    def _observe_trip(
        self, thing: Outlines, trip: Trip, heights: Floats, companies: list[Company]
    ) -> None:
        run, name = (trip.start, trip.stop), thing.name
        peak = max(float(heights.max()), 0.0)
        first = trip.origin.box if trip.origin else thing.boxes[trip.start]
        last = trip.destination.box if trip.destination else thing.boxes[trip.stop - 1]
        throughout: list[Fact] = [
            ("travels", (name,)),
            ("peak", (name, _percent(peak))),
            ("distance", (name, _percent(float(shift(first, last)) / thing.size))),
        ]
        for company in companies:
            agent = company.agent.name
            if near := _percent(company.near_share(run)):
                along = _percent(company.along_share(run))
                throughout.append(("accompanies", (agent, name, near, along)))
                if company.is_behind(run):
                    throughout.append(("behind", (agent, name)))
        for fact in throughout:
            self.facts[fact].append(run)
        high = heights >= min(thresholds.HIGH, thresholds.HIGH_SHARE * peak)
        if peak > thresholds.LOW:
            self.note(high, "high", name, start=trip.start)
        low = self.steadily(heights <= thresholds.LOW) & ~(high & (peak > thresholds.LOW))
        self.note(low, "low", name, start=trip.start)


def observe(objects: list[Outlines], run: Run, fps: float, tolerance: float) -> Shot:
    observer = _Observer(objects, fps, tolerance)
    observer.observe()
    by_name = {one.name: one for one in objects}
    return Shot(run[0], run[1] - run[0], by_name, dict(observer.facts), observer.side_on)


def _is_above(upper: Floats, lower: Floats) -> tuple[Flags, Flags]:
    """Whether one box is where it would be on top of the other, and whether squarely so."""
    widths = [box[:, RIGHT] - box[:, LEFT] for box in (upper, lower)]
    heights = [box[:, FOOT] - box[:, TOP] for box in (upper, lower)]
    shared = np.minimum(upper[:, RIGHT], lower[:, RIGHT]) - np.maximum(
        upper[:, LEFT], lower[:, LEFT]
    )
    right, down = ((upper - lower)[:, :2] + (upper - lower)[:, 2:]).T / 2
    above = (
        (shared >= thresholds.SHARED_WIDTH * np.minimum(*widths))
        & (lower[:, FOOT] - upper[:, FOOT] >= thresholds.FOOT_RISE * np.minimum(*heights))
        & (down < 0)
    )
    return above, np.abs(right) <= thresholds.SQUARELY * np.maximum(*widths)


def _percent(share: float) -> int:
    return round(100 * min(share, 1e4))
