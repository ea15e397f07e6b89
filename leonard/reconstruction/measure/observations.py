"""Measure one shot: the facts of asp/observations.lp and its fellows, with the frames of each."""

from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np

from leonard.physics.bodies import Floats
from leonard.reconstruction.measure import thresholds
from leonard.reconstruction.measure.agent_proximity import Proximity
from leonard.reconstruction.measure.cues import Cues
from leonard.reconstruction.measure.falls import plunges
from leonard.reconstruction.measure.outlines import FOOT, LEFT, RIGHT, TABLE, TOP, Outlines
from leonard.reconstruction.measure.path_model import estimate
from leonard.reconstruction.measure.paths import Path, Stop
from leonard.reconstruction.measure.placement import placement
from leonard.reconstruction.measure.rests import find_rests, steady_poses
from leonard.reconstruction.measure.segments import Segment, Surroundings, describe, segments_of
from leonard.reconstruction.runs import Flags, Run, majority, runs
from leonard.reconstruction.terms import Fact, percent
from leonard_vision.tracks import Tracks

_WHEREABOUTS = {"position", "altitude"}
_PLACEMENT = {"pixel_centre", "pixel_size", "orientation"}


@dataclass(frozen=True, eq=False)
class Shot:
    """What is seen between two cuts. Frames count from the start of the shot."""

    start: int
    frames: int
    objects: dict[str, Outlines]
    facts: dict[Fact, list[Run]]
    side_on: bool
    paths: list[Path]
    table_level: float | None
    """How far up the picture a thing has been seen to stand by itself, in pixels."""
    cues: list[Cues]
    fps: float
    tolerance: float
    """The gap or overlap, in pixels, that counts as touching."""

    def measure(self, start: int, stop: int, used: Container[str]) -> Iterator[Fact]:
        """The slower measurements are made only if their predicates are `used`."""
        for path in self.paths:
            yield from path.motion(start, stop)
            if any(word in used for word in _WHEREABOUTS):
                yield from path.whereabouts(start, stop, self.table_level)
        if any(word in used for word in _PLACEMENT):
            for one in self.objects.values():
                yield from placement(one, (start + stop) // 2)
        for cues in self.cues:
            yield from cues.measure(start, stop)
        if self.cues:
            yield "lasts", (max(percent((stop - start) / self.fps), 1),)


class _Observer:
    def __init__(self, tracks: Tracks, run: Run) -> None:
        self.run = run
        self.objects = list(_outlines(tracks, run))
        self.fps = tracks.fps
        self.things = [one for one in self.objects if one.thing]
        self.exact = tracks.tolerance is not None
        """Whether the tracks state the tolerance, which is otherwise a guess."""
        self.tolerance = _tolerance(self.things) if tracks.tolerance is None else tracks.tolerance
        self.tolerance += 1e-6  # so that a gap of exactly the tolerance is not left to rounding
        self.facts: dict[Fact, list[Run]] = defaultdict(list)
        self.side_on = False
        self.on_things = {thing: np.zeros_like(thing.present) for thing in self.things}
        self.in_containers = {thing: np.zeros_like(thing.present) for thing in self.things}
        self.plunges: dict[Path, list[tuple[Run, float]]] = {}
        self.paths: list[Path] = []
        self.table_level: float | None = None
        self._observe_geometry()

    def holds(self, predicate: str, *first: str) -> Flags:
        flags = np.zeros(self.run[1] - self.run[0], bool)
        for (name, args), stretches in self.facts.items():
            if name == predicate and args[: len(first)] == first:
                for start, stop in stretches:
                    flags[start:stop] = True
        return flags

    def note(self, flags: Flags, predicate: str, *args: str) -> None:
        if flags.any():
            self.facts[predicate, args] += runs(flags)

    def steadily(self, flags: Flags) -> Flags:
        return majority(flags, thresholds.FLICKER * self.fps)

    def reach(self, *things: Outlines) -> float:
        """The widest gap between a thing and what it stands on."""
        if self.exact and self.side_on:
            return self.tolerance
        return max(self.tolerance, thresholds.REACH * min(thing.size for thing in things))

    def _observe_geometry(self) -> None:
        for one in self.objects:
            self.note(one.present, "object", one.name)
            self.note(one.hidden, "hidden", one.name)
        rests = {thing: find_rests(thing, self.fps) for thing in self.things}
        for thing in self.things:
            steady_poses(thing, rests[thing], self.fps)
        self._observe_table()
        for first, second in combinations(self.objects, 2):
            carried = first.may_be_carried or second.may_be_carried
            if carried or not (first.backdrop or second.backdrop):
                self._observe_pair(first, second)

        agents = [one for one in self.objects if one.agent]
        self.paths = [
            Path(thing, rests[thing], [Proximity(a, thing, self.fps) for a in agents], self.fps)
            for thing in self.things
        ]
        feet = [
            float(stop.rest.box[FOOT])
            for path in self.paths
            for stop in path.stops
            if not (
                path.unsettled[stop.rest.typical] or self.on_things[path.thing][stop.rest.typical]
            )
        ]
        self.table_level = min(feet, default=None)
        for path in self.paths:
            self._observe_path(path)

    def described(self, path: Path) -> Iterator[tuple[list[Segment], Floats]]:
        """The input of the path model, for each time that a thing is in view and moves."""
        around = Surroundings(self.holds, self.in_containers[path.thing], self.table_level)
        for segments in segments_of(path, self.plunges[path]):
            if segments[1:] or not segments[0].stop:
                yield segments, describe(path, segments, around, self.fps)

    def shot(self, estimating: bool) -> Shot:
        cues = list(self._observe_cues(estimating))
        return Shot(
            self.run[0],
            self.run[1] - self.run[0],
            {one.name: one for one in self.objects},
            dict(self.facts),
            self.side_on,
            self.paths,
            self.table_level,
            cues,
            self.fps,
            self.tolerance,
        )

    def _observe_cues(self, estimating: bool) -> Iterator[Cues]:
        for one in self.objects:
            cue = "open" if one.agent else "container"
            self.note(self.steadily(one.cue(cue) > 0.5), cue, one.name)
            if one.thing and one.evidence:
                self.note(one.present & ~(one.cue("sharp") < 0.5), "sharp", one.name)
        for path in self.paths:
            if path.thing.evidence and not path.legs:  # a still support is never in hand
                path.unsettled[:] = False
            cues = Cues(path.thing, self.fps)
            if estimating and cues.incomplete:
                for segments, rows in self.described(path):
                    cues.complete(estimate(segments, rows))
            if cues.known.any():
                path.unsettled[cues.known] = cues.busy[cues.known]
                self.facts.update(cues.lasting_facts(self.run[0]))
                yield cues

    def _observe_within(self, small: Outlines, large: Outlines) -> None:
        if small.backdrop:
            return
        feet = (small.centres + np.column_stack([small.centres[:, 0], small.boxes[:, FOOT]])) / 2
        within = self.steadily(large.covers(small.centres) | large.covers(feet))
        if large.size < thresholds.ROOMY * small.size:
            within &= large.cue("container") > 0.5
        self.in_containers[small] |= within & (large.cue("container") > 0.5)
        self.note(within & small.present & large.present, "within", small.name, large.name)

    def _observe_table(self) -> None:
        """A table with an outline is an edge that things touch, or a region that they are in."""
        for table in (one for one in self.objects if one.name == TABLE):
            steady_poses(table, find_rests(table, self.fps), self.fps)
            gaps = {thing: thing.gaps(table, self.tolerance + thing.size) for thing in self.things}
            on_top = {thing: thing.centres[:, 1] < table.boxes[:, FOOT] for thing in self.things}
            touched = covered = 0
            for thing, gap in gaps.items():
                touched += int((on_top[thing] & (np.abs(gap) <= self.reach(thing))).sum())
                covered += int((gap < -max(self.tolerance, thresholds.PLACE * thing.size)).sum())
            self.side_on = touched > covered
            self.note(table.present & self.side_on, "side_on")
            for thing, gap in gaps.items():
                above = self.steadily(on_top[thing] & (gap <= self.reach(thing)))
                self.note(above & thing.present & table.present, "above", thing.name, TABLE)

    def _observe_pair(self, first: Outlines, second: Outlines) -> None:
        reach = self.reach(first, second) if first.thing and second.thing else self.tolerance
        gaps = first.gaps(second, reach)
        if not (gaps <= reach).any():
            return
        both = first.present & second.present
        meets = self.steadily(gaps <= self.tolerance) & both
        overlaps = self.steadily(gaps < -self.tolerance) & meets
        self.note(meets & ~overlaps, "touches", first.name, second.name)
        self.note(overlaps, "overlaps", first.name, second.name)
        if first.thing and second.thing:
            if first.evidence or second.evidence or self.side_on:
                self._observe_within(*sorted((first, second), key=lambda one: one.size))
            for upper, lower in ((first, second), (second, first)):
                if upper.backdrop:
                    continue
                boxes = upper.pose_boxes[upper.poses], lower.pose_boxes[lower.poses]
                above, squarely = _is_above(*boxes, self.tolerance)
                if self.side_on:  # then what is sunk deep in a thing is in front of it
                    depth = thresholds.SUNK * min(first.height, second.height)
                    above &= gaps >= -max(depth, self.tolerance)
                above = self.steadily(above & (gaps <= reach)) & both
                self.on_things[upper] |= above
                self.note(above, "above", upper.name, lower.name)
                self.note(above & self.steadily(squarely), "squarely_above", upper.name, lower.name)

    def _observe_path(self, path: Path) -> None:
        name = path.thing.name
        self.note(path.still, "still", name)
        self.note(path.verges, "verge", name)
        for proximity in () if path.thing.backdrop else path.proximities:
            self.note(proximity.near, "near", proximity.agent.name, name)
        self.plunges[path] = plunges(path, self.fps)
        for frames, distance in self.plunges[path]:
            self.facts["plunges", (name, percent(distance))].append(frames)
        for stop in path.stops:
            start, end = path.still_frames(stop)
            for fact in self._stop_facts(path, stop) if start < end else ():
                self.facts[fact].append((start, end))

    def _stop_facts(self, path: Path, stop: Stop) -> Iterator[Fact]:
        name, rest = path.thing.name, stop.rest
        yield "clearance", (name, percent(path.clearances[stop]))
        if not (stop.arrival or stop.departure):
            return
        seconds = (rest.leaves - rest.arrives) / self.fps
        yield "dwell", (name, percent(seconds))
        climbs = path.climbs(stop)
        yield "dip", (name, percent(min(climbs)), percent(max(climbs)))
        crest, trough = path.steepness(stop)
        yield "crest", (name, percent(crest))
        yield "trough", (name, percent(trough))
        yield "altitude", (name, percent(path.altitude(rest.box, self.table_level)))
        # What slides out of the picture seems to stop, as only one of its edges moves.
        ends_shot = rest.start == 0 or rest.stop == len(path.still)
        if not (stop.arrival and stop.departure) and (ends_shot or seconds > thresholds.DROPOUT):
            yield "outermost", (name,)
        boxes = np.array([other.boxes[rest.typical] for other in self.things])
        above, squarely = _is_above(rest.box[None], boxes, self.tolerance)
        close = boxes[:, TOP] - rest.box[FOOT] < thresholds.FAR * path.thing.height
        if (above & squarely & close).any():
            yield "overhead", (name,)


def observe(tracks: Tracks, estimating: bool) -> Iterator[Shot]:
    """If `estimating`, the path model gives the cues that the tracks lack."""
    return (observer.shot(estimating) for observer in _observers(tracks))


def described_paths(tracks: Tracks) -> Iterator[tuple[str, int, list[Segment], Floats]]:
    """Each input of the path model, after the thing's name and the first frame of the shot."""
    for observer in _observers(tracks):
        for path in observer.paths:
            for segments, rows in observer.described(path):
                yield path.thing.name, observer.run[0], segments, rows


def _observers(tracks: Tracks) -> Iterator[_Observer]:
    cuts = {cut for cut in tracks.cuts if 0 < cut < tracks.frames}
    return (_Observer(tracks, run) for run in pairwise(sorted({0, tracks.frames, *cuts})))


def _outlines(tracks: Tracks, run: Run) -> Iterator[Outlines]:
    picture = tracks.width, tracks.height
    for track in tracks.objects:
        polygons = track.polygons[run[0] : run[1]]
        if any(polygon is not None for polygon in polygons):
            evidence = {
                cue: np.broadcast_to(grades, tracks.frames)[run[0] : run[1]]
                for cue, grades in track.evidence.items()
            }
            outlines = Outlines(track.name, track.agent, polygons, tracks.fps, picture, evidence)
            for start, stop in track.hidden:
                outlines.hidden[max(start - run[0], 0) : max(stop - run[0], 0)] = True
            yield outlines


def _tolerance(things: list[Outlines]) -> float:
    sizes = [one.size for one in things] or [0.0]
    return max(thresholds.TOLERANCE * float(np.median(sizes)), thresholds.LEAST_TOLERANCE)


def _is_above(upper: Floats, lower: Floats, tolerance: float) -> tuple[Flags, Flags]:
    """Whether one box is where it would be on top of the other, and whether squarely so."""
    widths = [box[:, RIGHT] - box[:, LEFT] for box in (upper, lower)]
    heights = [box[:, FOOT] - box[:, TOP] for box in (upper, lower)]
    shared = np.minimum(upper[:, RIGHT], lower[:, RIGHT]) - np.maximum(
        upper[:, LEFT], lower[:, LEFT]
    )
    shared = shared / np.maximum(np.minimum(*widths), 1e-9)
    rise = (lower[:, FOOT] - upper[:, FOOT]) / np.maximum(np.minimum(*heights), 1e-9)
    higher = upper[:, TOP] + upper[:, FOOT] < lower[:, TOP] + lower[:, FOOT]
    flush = np.abs(upper[:, FOOT] - lower[:, TOP]) <= tolerance
    squarely = (shared >= thresholds.SQUARELY) | flush
    least_rise = np.where(squarely, thresholds.SQUARE_FOOT_RISE, thresholds.FOOT_RISE)
    return higher & (shared >= thresholds.SHARED_WIDTH) & (rise >= least_rise), squarely
