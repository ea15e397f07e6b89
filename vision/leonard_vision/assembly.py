"""Name the things and hands of each shot, and gather them into tracks in the movie's pixels."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from leonard_vision import colour
from leonard_vision.agents.hands import Hand, follow_hands
from leonard_vision.model import Model
from leonard_vision.names import free_name
from leonard_vision.objects.outlines import box_overlap
from leonard_vision.shots import Shot
from leonard_vision.tracking.assignment import assign
from leonard_vision.tracking.paths import Path, Seconds
from leonard_vision.tracking.scene import arrange
from leonard_vision.tracks import Cue, Polygon, Track
from leonard_vision.video.camera import transformed
from leonard_vision.video.view import View

SAME_OUTLINE = 0.5  # overlap of two boxes over their union


@dataclass
class _Draft:
    agent: bool
    polygons: list[Polygon | None]
    hidden: NDArray[np.bool_]
    cues: dict[str, list[tuple[slice, Cue]]] = field(default_factory=dict)


def assemble(
    shots: Sequence[Shot], times: Seconds, view: View, model: Model, agent_names: Sequence[str]
) -> tuple[Track, ...]:
    """Each shot names its things afresh, so a name that recurs after a cut shares a track."""
    drafts: dict[str, _Draft] = {}

    def draft(name: str, agent: bool) -> _Draft:
        return drafts.setdefault(
            name, _Draft(agent, [None] * len(times), np.zeros(len(times), bool))
        )

    starts = [min(shot.poses) for shot in shots]
    for shot, frames in zip(shots, map(slice, starts, [*starts[1:], len(times)]), strict=True):
        camera = _camera(shot, frames)
        paths = arrange(*assign(shot.changes, model), shot.stills, times[frames])
        taken = {*agent_names, *(path.name for path in paths if path.name)}
        for path in paths:
            taken.add(name := path.name or free_name(colour.name_of(path.best_view.pixels), taken))
            thing = draft(name, agent=False)
            thing.polygons[frames] = _in_movie(_outlines(path), camera, view)
            thing.hidden[frames] = path.hidden & (path.shown >= 0)
            for cue, grades in path.cues.items():
                thing.cues.setdefault(cue, []).append((frames, grades))
        seconds = np.array([seconds for seconds, _ in shot.hands])
        for index, hands in enumerate(follow_hands(_apart_from(paths, shot.hands))):
            given = agent_names[index : index + 1]
            taken.add(name := given[0] if given else free_name("hand", taken))
            outlines = _hand_outlines(hands, seconds, times[frames])
            draft(name, agent=True).polygons[frames] = _in_movie(outlines, camera, view)
    return tuple(_track(name, one) for name, one in drafts.items())


def _apart_from(
    things: list[Path], found: list[tuple[float, list[Hand]]]
) -> list[tuple[float, list[Hand]]]:
    """A thing that has been carried looks a little like an agent, since it moves.

    While it moves, it may well be the end of an arm, if any arm is ever seen without it.
    """

    def is_thing(hand: Hand, seconds: float) -> bool:
        box = np.array([hand.outline.min(axis=0), hand.outline.max(axis=0)])
        places = (thing.at(seconds) for thing in things)
        return any(box_overlap(box, place.box) > SAME_OUTLINE for place in places if place)

    def any_carried(seconds: float) -> bool:
        return any(thing.is_carried(seconds) for thing in things)

    apart = [(at, [hand for hand in hands if not is_thing(hand, at)]) for at, hands in found]
    if not any(hands for _, hands in apart):
        return apart
    return [seen if any_carried(seen[0]) else one for seen, one in zip(found, apart, strict=True)]


def _camera(shot: Shot, frames: slice) -> NDArray[np.float64]:
    """For each frame, the transform to it from the shot's first."""
    known = np.array([pose.to_frame @ np.linalg.inv(pose.to_scene) for pose in shot.poses.values()])
    numbers = np.arange(frames.start, frames.stop)
    entries = [np.interp(numbers, list(shot.poses), entry) for entry in known.reshape(-1, 9).T]
    return np.stack(entries, axis=-1).reshape(-1, 3, 3)


def _outlines(path: Path) -> Iterator[Polygon | None]:
    """Frames in which it keeps still share one array."""
    shapes = [shape.outline - shape.centre for shape in path.shapes]
    for (shape, centre), run in groupby(zip(path.shown, path.centres.tolist(), strict=True)):
        outline = None if shape < 0 else shapes[shape] + centre
        yield from (outline for _ in run)


def _hand_outlines(
    hands: list[Hand | None], seconds: Seconds, times: Seconds
) -> Iterator[Polygon | None]:
    """Between key frames, the nearer outline glides from one place to the other."""
    for place in np.interp(times, seconds, np.arange(len(hands))).tolist():
        near = round(place)
        hand, other = (
            hands[near],
            hands[min(near + (1 if place > near else -(place < near)), len(hands) - 1)],
        )
        if hand and other:
            way = other.outline.mean(axis=0) - hand.outline.mean(axis=0)
            yield hand.outline + abs(place - near) * way
        else:
            yield hand.outline if hand else None


def _in_movie(
    outlines: Iterator[Polygon | None], camera: NDArray[np.float64], view: View
) -> list[Polygon | None]:
    """Frames in which it keeps still share one array."""
    polygons: list[Polygon | None] = []
    before = last = None
    moves = np.abs(np.diff(camera, axis=0, prepend=camera[:1])).max(axis=(1, 2)) > 0
    for outline, transform, moved in zip(outlines, camera, moves, strict=True):
        if outline is None:
            last = None
        elif moved or outline is not before:
            polygon = view.to_movie(transformed(outline, transform))
            last = last if last is not None and np.array_equal(polygon, last) else polygon
        polygons.append(last)
        before = outline
    return polygons


def _track(name: str, draft: _Draft) -> Track:
    edges = np.flatnonzero(np.diff(draft.hidden, prepend=False, append=False)).tolist()
    evidence: dict[str, Cue] = {}
    for cue, parts in draft.cues.items():
        series = np.full(len(draft.polygons), np.nan)
        for frames, grades in parts:
            # Rounded here, so that saved tracks give the same events as their movie.
            series[frames] = np.round(grades, 3)
        evidence[cue] = float(series[0]) if (series == series[0]).all() else series
    hidden = tuple(zip(edges[::2], edges[1::2], strict=True))
    return Track(name, draft.agent, draft.polygons, hidden, evidence)
