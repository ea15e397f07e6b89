"""Where and when a thing keeps still."""

import heapq
from dataclasses import dataclass

import numpy as np

from leonard.physics.bodies import Floats
from leonard.reconstruction.measure import thresholds
from leonard.reconstruction.measure.outlines import Outlines, displacement, length, shift
from leonard.reconstruction.runs import Flags, Frames, frames_in, majority, runs, shifted


@dataclass(frozen=True, eq=False)
class Rest:
    """The thing is in its place in frames [start, stop), and exactly there in [arrives, leaves)."""

    start: int
    arrives: int
    leaves: int
    stop: int
    box: Floats
    typical: int
    """The frame whose outline is most like the others."""

    @property
    def centre(self) -> Floats:
        return (self.box[:2] + self.box[2:]) / 2


def find_rests(thing: Outlines, fps: float) -> list[Rest]:
    """In order of time. The longest stillness claims its place first, so time has no direction."""
    boxes = thing.boxes
    half = frames_in(thresholds.CALM_WINDOW, fps, len(boxes))
    before, after = shifted(boxes, -half), shifted(boxes, half)
    wander = np.fmax(shift(before, after), np.fmax(shift(before, boxes), shift(boxes, after)))
    calm = thing.present & ~(wander > thresholds.CALM * thing.size)
    free = thing.present.copy()
    waiting = [(start - stop, start, stop) for start, stop in runs(calm)]
    heapq.heapify(waiting)
    rests = []
    while waiting:
        _, start, stop = heapq.heappop(waiting)
        if free[start:stop].all():
            rests.append(_rest_around(thing, start, stop, free, fps))
            free[rests[-1].start : rests[-1].stop] = False
        for first, last in runs(free[start:stop]):
            if last - first >= half:
                heapq.heappush(waiting, (first - last, start + first, start + last))
    stops = (rest for rest in rests if not _is_passed_through(thing, rest, fps))
    return sorted(stops, key=lambda rest: rest.start)


def _is_passed_through(thing: Outlines, rest: Rest, fps: float) -> bool:
    """A slow robot seems to rest for moments all along its way."""
    if rest.leaves - rest.arrives > thresholds.MOMENT * fps:
        return False
    if rest.start == 0 or rest.stop == len(thing.boxes):
        return False
    coming = displacement(thing.boxes[rest.start - 1], rest.box)
    going = displacement(rest.box, thing.boxes[rest.stop])
    return bool(coming @ going > length(coming) * length(going) / 2)


def steady_poses(thing: Outlines, rests: list[Rest], fps: float) -> None:
    """Give a thing one outline for each rest, unless it creeps or turns: the rest is noise."""
    for rest in rests:
        path = thing.pose_boxes[thing.poses[rest.arrives : rest.leaves]]
        way = np.abs(np.diff(path, axis=0)).sum()
        rigid = np.ptp(path[:, 2:] - path[:, :2], axis=0).max() < thresholds.SETTLED * thing.size
        if not rigid or way > thresholds.STRAIGHT * np.abs(path[-1] - path[0]).sum():
            poses, usual = thing.poses[rest.arrives : rest.leaves], thing.poses[rest.typical]
            poses[~_turned(thing, poses, usual, fps)] = usual


def _turned(thing: Outlines, poses: Frames, usual: int, fps: float) -> Flags:
    """What swings on a hinge keeps one edge of its box in place, as if it were being covered.

    But it keeps its area too.
    """
    swing = length(thing.pose_centres[poses] - thing.pose_centres[usual]) / thing.size
    growth = thing.pose_areas[poses] / max(thing.pose_areas[usual], 1e-9) - 1
    turned = (swing > thresholds.VERGE) & (np.abs(growth) < thresholds.SAME_AREA)
    return majority(turned, thresholds.SETTLED_FOR * fps)


def _rest_around(thing: Outlines, start: int, stop: int, free: Flags, fps: float) -> Rest:
    still = thing.boxes[start:stop]
    # Fingers only ever take away from an outline, so the fuller ones are believed.
    extents = length(still[:, 2:] - still[:, :2])
    usual = np.median(still[extents >= np.median(extents)], axis=0)
    typical = start + int(np.abs(thing.pose_boxes[thing.poses[start:stop]] - usual).sum(1).argmin())
    box = thing.boxes[typical]

    def extent(step: int) -> int:
        """How many frames in a row, from the typical one, are in the place."""
        span = stop - start + 16
        while True:
            offs = shift(box, thing.boxes[typical::step][:span])
            inside = (offs <= thresholds.PLACE * thing.size) & free[typical::step][:span]
            if not inside.all():
                return int(inside.argmin())
            if len(inside) < span:
                return len(inside)
            span *= 2

    first, last = typical + 1 - extent(-1), typical + extent(1)
    # Being grasped or pressed home may shift a thing a little, after which it is settled again.
    boxes = thing.boxes[first:last]
    settled = shift(box, boxes) <= thresholds.SETTLED * thing.size
    pause = frames_in(thresholds.SETTLED_FOR, fps, len(boxes))
    unmoved = shift(boxes[:-pause], boxes[pause:]) <= thresholds.SETTLED * thing.size / 2
    settled[:-pause] |= unmoved
    settled[pause:] |= unmoved
    arrives, leaves = np.flatnonzero(settled)[[0, -1]].tolist()
    return Rest(first, first + arrives, first + leaves + 1, last, box, typical)
