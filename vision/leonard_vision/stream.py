"""From a stream of frames to the tracks of its latest seconds, by the steps that read a movie."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from leonard_vision.changes.windows import LIVE, Window, Windows
from leonard_vision.hints import Hints
from leonard_vision.memory import release_freed
from leonard_vision.model import Model
from leonard_vision.names import keep_names
from leonard_vision.objects.marks import Marks
from leonard_vision.pipeline import load_models, shot_tracks
from leonard_vision.recent import Recent
from leonard_vision.shots import Shot, read_window, step_maker
from leonard_vision.tracking.assignment import assign
from leonard_vision.tracks import Track
from leonard_vision.video.decoding import Frame
from leonard_vision.video.sampling import SHORTEST_STEP, KeyFrameRuns, Sample, Steadier
from leonard_vision.video.view import View

CONTEXT = 10.0  # seconds before the tracks begin from which all changes are kept
REMEMBERED_THINGS = 8  # whose last carry is kept however old it is; each one slows the theory
ADRIFT = "the camera moves, so events may be missed or wrong; film from a fixed camera"


class Watcher:
    """`see` makes windows, and `read` turns them into tracks. Each may have its own thread."""

    def __init__(self, first: Frame, fps: float, hints: Hints) -> None:
        self._size, self._fps, self._hints = first.size, fps, hints
        self._view = View.of_frame(first, hints.crop)
        self._marks = Marks(hints.marks, self._view)
        self._model, new_describer, self.warnings = load_models(hints)
        self._steadier, self._runs, self._windows = Steadier(), KeyFrameRuns(), Windows(LIVE)
        self._step = step_maker(new_describer)
        self._sampled = -np.inf
        self._shots: list[Shot] = []
        self._last: Recent | None = None

    def see(self, number: int, frame: Frame, put_off: bool = False) -> list[Window]:
        """The windows that this frame completes."""
        if (seconds := number / self._fps) - self._sampled < SHORTEST_STEP:
            return []
        self._sampled = seconds
        sample = self._steadier.sample(number, seconds, self._view.image(frame))
        return self._gather(self._runs.add(sample), put_off)

    def rest(self) -> list[Window]:
        """The windows that the end of the stream completes."""
        return [*self._gather(self._runs.rest(), True), self._windows.rest()]

    def read(self, window: Window, first: int) -> Recent:
        """The tracks from the frame `first` on, in which the objects keep their names."""
        read_window(window, self._shots, self._model, self._marks)
        if self._shots[-1].frames_adrift() and ADRIFT not in self.warnings:
            self.warnings.append(ADRIFT)
        first = max(first, min(self._shots[0].poses))
        while self._shots[1:] and min(self._shots[1].poses) <= first:
            del self._shots[0]
        _forget(self._shots[0], first, first / self._fps, self._model)
        end, stop = (part[-1].number + 1 for part in (window.samples, window.own_samples))
        recent = self._recent(first, stop, end)
        if self._last:
            recent = keep_names(recent, self._last, {mark.name for mark in self._hints.marks})
        self._last = recent
        release_freed()
        return recent

    def _gather(self, runs: Iterator[list[Sample]], put_off: bool) -> list[Window]:
        return [window for run in runs if (window := self._windows.add(self._step(run), put_off))]

    def _recent(self, first: int, stop: int, end: int) -> Recent:
        """Each old change gets a few frames of its own before the others, which are then cut."""
        around = {
            seconds
            for change in self._shots[0].changes
            for seconds in (change.begins - 0.1, change.seconds, change.ends + 0.1)
        }
        old = sorted(seconds for seconds in around if seconds < first / self._fps)
        shift = len(old) - first
        shots = [
            replace(shot, poses={number + shift: pose for number, pose in shot.poses.items()})
            for shot in self._shots
        ]
        shots[0].poses = {0: next(iter(shots[0].poses.values()))} | shots[0].poses
        times = np.concatenate([old, np.arange(first, end) / self._fps])
        whole = shot_tracks(
            shots, times, self._view, self._size, self._fps, self._model, self._hints
        )
        objects = (_from_frame(track, len(old)) for track in whole.objects)
        tracks = replace(
            whole,
            frames=end - first,
            objects=tuple(one for one in objects if any(p is not None for p in one.polygons)),
            cuts=tuple(cut - len(old) for cut in whole.cuts),
        )
        return Recent(tracks, first, stop)


def _forget(shot: Shot, first: int, seconds: float, model: Model) -> None:
    """All that came before a frame, but for where the latest things were taken from and left."""
    pose = shot.poses[max(number for number in shot.poses if number <= first)]
    shot.poses = {first: pose} | {n: one for n, one in shot.poses.items() if n > first}
    shot.hands = [found for found in shot.hands if found[0] >= seconds] or shot.hands[-1:]
    shot.stills = [view for view in shot.stills if view.seconds >= seconds]
    if any(change.ends < seconds - CONTEXT for change in shot.changes):
        chains = sorted(assign(shot.changes, model)[0], key=lambda chain: chain[-1].change.ends)
        # The assignment revises copies of the changes, which share the view of their thing.
        kept = {one.change.thing for chain in chains[-REMEMBERED_THINGS:] for one in chain[-2:]}
        shot.changes = [
            change
            for change in shot.changes
            if change.ends >= seconds - CONTEXT or change.thing in kept
        ]


def _from_frame(track: Track, first: int) -> Track:
    return replace(
        track,
        polygons=track.polygons[first:],
        hidden=tuple((max(a - first, 0), b - first) for a, b in track.hidden if b > first),
        evidence={
            cue: grades[first:] if isinstance(grades, np.ndarray) else grades
            for cue, grades in track.evidence.items()
        },
    )
