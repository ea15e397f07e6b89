"""Cut a path into stops, straight moves and plunges, and describe each for the path model."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from leonard.physics.bodies import Floats
from leonard.reconstruction.measure import thresholds
from leonard.reconstruction.measure.outlines import TABLE, length
from leonard.reconstruction.measure.paths import Path, Stop
from leonard.reconstruction.measure.placement import orientation
from leonard.reconstruction.runs import Flags, Run, runs

_WIDTHS = {"stop": 7, "move": 12}
"""How many measurements are made of one kind of segment alone."""


@dataclass(frozen=True)
class Segment:
    frames: Run
    core: Run
    """Of a stop, its still frames. Those on either side are for a grasp or a release."""
    stop: Stop | None = None
    plunge: float = 0
    """How far it plunges, in sizes."""


@dataclass(frozen=True)
class Surroundings:
    """What is measured of a thing beside the other objects."""

    holds: Callable[..., Flags]
    """The frames in which some fact has this predicate, and begins with these arguments."""
    in_container: Flags
    table_level: float | None


def segments_of(path: Path, plunges: list[tuple[Run, float]]) -> list[list[Segment]]:
    """For each time that the thing is in view, the segments that fill it."""
    kinds: list[tuple[Run, Stop | None, float]] = [(path.extents[s], s, 0) for s in path.stops]
    kinds += [(frames, None, way) for frames, way in plunges]
    owners = np.full(len(path.still), -1)
    for number, (frames, _, _) in enumerate(kinds):
        owners[slice(*frames)] = number

    def within(view: Run) -> Iterator[Segment]:
        edges = view[0] + 1 + np.flatnonzero(np.diff(owners[slice(*view)]))
        for start, end in pairwise([view[0], *edges.tolist(), view[1]]):
            if owners[start] < 0:
                corners = [start, *_corners(path.positions, start, end - 1), end]
                yield from (Segment(piece, piece) for piece in pairwise(corners))
                continue
            _, stop, way = kinds[owners[start]]
            first, last = (runs(path.still[start:end]) or [(0, end - start)])[0]
            core = (start + first, start + last) if stop else (start, end)
            yield Segment((start, end), core, stop, way)

    return [list(within(view)) for view in runs(path.thing.present)]


def _corners(points: Floats, first: int, last: int) -> list[int]:
    """The frames at which a path bends, by the method of Douglas and Peucker."""
    corners, waiting = [], [(first, last)]
    while waiting:
        first, last = waiting.pop()
        gaps = length(_off_chord(points[first : last + 1]))
        if gaps.max() > thresholds.BEND:
            corners.append(corner := first + int(gaps.argmax()))
            waiting += [(first, corner), (corner, last)]
    return sorted(corners)


def _off_chord(points: Floats) -> Floats:
    """The way to each point from the straight line between the first and the last."""
    offsets, chord = points - points[0], points[-1] - points[0]
    shares = (offsets @ chord / max(chord @ chord, 1e-9)).clip(0, 1)
    return np.asarray(offsets - shares[:, None] * chord)


def describe(path: Path, segments: list[Segment], around: Surroundings, fps: float) -> Floats:
    """A row for each segment of one view. No measurement tells left from right."""
    thing, name = path.thing, path.thing.name
    view = segments[0].frames[0], segments[-1].frames[1]
    on_table = around.holds("above", name, TABLE)
    footless = around.holds("object", TABLE) & ~around.holds("above", name)
    squarely = around.holds("squarely_above", name)
    flags = np.column_stack(
        [
            around.holds("side_on"),
            footless,
            on_table,
            around.holds("above", name) & ~on_table,
            squarely,
            around.holds("overhead", name),
            around.in_container,
            thing.hidden,
        ]
    )
    gaps = np.fmin.reduce([np.full(len(flags), np.nan), *(one.gaps for one in path.proximities)])
    heights = path.positions[slice(*view), 1]
    rows = []
    for segment in segments:
        (start, end), core = segment.frames, slice(*segment.core)
        seen = gaps[core][~np.isnan(gaps[core])].clip(-1, thresholds.FAR)
        height = path.positions[core, 1].mean()
        stop = segment.stop
        rows.append(
            [
                *(stop is not None, segment.plunge > 0, segment.plunge, max(segment.plunge - 1, 0)),
                *(np.log((end - start) / fps), start == view[0], end == view[1]),
                *(start == 0, end == len(flags)),
                *flags[core].mean(axis=0),
                *(squarely[core.start], squarely[core.stop - 1]),
                path.altitude(thing.boxes[core], around.table_level),
                *(height - heights.min(), heights.max() - height),
                len(seen) / (core.stop - core.start),
                *((seen[0], seen[-1], np.median(seen), seen.max()) if len(seen) else [0] * 4),
                *(_of_stop(path, stop) if stop else [0] * _WIDTHS["stop"]),
                *([0] * _WIDTHS["move"] if stop else _of_move(path, segments, segment, fps)),
                *_of_agent(path, segment),
            ]
        )
    # Small lengths matter finely, and large ones only roughly.
    return np.asarray(np.arcsinh(3 * np.nan_to_num(np.array(rows, float)).clip(-20, 20)) / 2)


def _of_stop(path: Path, stop: Stop) -> list[float]:
    """How far the agent withdraws, how the path leads to and from it, and how the thing turns."""
    if not (stop.arrival or stop.departure):
        return [path.clearances[stop]] + [0] * (_WIDTHS["stop"] - 1)
    climbs, place = path.climbs(stop), path.stops.index(stop)
    before = path.stops[max(place - 1, 0)].rest.typical
    turn = orientation(path.thing, before) - orientation(path.thing, stop.rest.typical)
    return [
        path.clearances[stop],
        climbs[0] if stop.arrival else 0,
        climbs[-1] if stop.departure else 0,
        min(climbs),
        *path.steepness(stop),
        abs(np.sin(np.radians(turn))),
    ]


def _of_move(path: Path, segments: list[Segment], segment: Segment, fps: float) -> list[float]:
    """Its own way, and that of the whole leg from one stop to the next."""
    stops = [one.core for one in segments if one.stop]
    start, end = segment.frames
    first = max([segments[0].frames[0], *(core[1] - 1 for core in stops if core[1] <= start)])
    last = min([segments[-1].frames[1] - 1, *(core[0] for core in stops if core[0] >= end)])
    own = path.positions[min(end, last)] - path.positions[max(start - 1, first)]
    leg = path.positions[first : last + 1]
    whole, arc = leg[-1] - leg[0], _off_chord(leg)[:, 1]
    return [
        *(abs(own[0]), own[1], *(np.array([abs(own[0]), own[1]]) / max(length(own), 1e-9))),
        float(length(own)) * fps / (end - start) / thresholds.TUMBLE,
        *(abs(whole[0]), whole[1], arc.max(), arc.min()),
        *(leg[:, 1].max() - leg[[0, -1], 1]),
        arc[start - first : end - first].max(),
    ]


def _of_agent(path: Path, segment: Segment) -> list[float]:
    """Whether the likeliest agent goes along, and whether it is above the thing or behind it."""
    if not path.proximities:
        return [0] * 6
    thing, frames = path.thing, slice(*segment.frames)
    best = max(
        path.proximities, key=lambda one: (one.way_along[frames].sum(), one.near[frames].sum())
    )
    way = max(length(thing.steps[frames]).sum(), thresholds.PLACE)
    offsets = (best.agent.centres[frames] - thing.centres[frames])[best.near[frames]]
    side = np.nansum(offsets, axis=0)
    side = side / max(length(side), 1e-9)
    heading = thing.steps[frames].sum(axis=0) / way
    shares = (
        ways[frames].sum() / way for ways in (best.way_near, best.way_along, best.way_prodded)
    )
    return [*shares, best.near[frames].mean(), side[1], side @ heading]
