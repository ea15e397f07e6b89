"""Frames, tracks or facts in memory as a source."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from leonard.common.arguments import argument, described
from leonard.common.warning_log import warn
from leonard.inputs.arrays.frames import read_frames
from leonard.inputs.options import InputOptions
from leonard.inputs.overrides import name_facts, name_tracks, set_clock
from leonard.inputs.pictured_nouns import with_asked_nouns
from leonard.inputs.readers.clock import naming_the_movie, read_clock
from leonard.inputs.source import Observation, Progress
from leonard.values.facts import Facts
from leonard_vision.tracks import Tracks

_ARGUMENT = Path("source")


@dataclass(frozen=True, eq=False)
class ArraySource:
    value: object

    @property
    def name(self) -> str:
        kind = type(self.value).__name__ if isinstance(self.value, Tracks | Facts) else "frames"
        return f"<{kind.lower()}>"

    def read(self, options: InputOptions, progress: Progress | None) -> Observation:
        content = _read(self.value, options, progress)
        if isinstance(self.value, Tracks | Facts):
            content = with_asked_nouns(content, options.movie, options, self.name)
        return Observation(content, options.movie)


def _read(source: Any, options: InputOptions, progress: Progress | None) -> Tracks | Facts:
    if not isinstance(source, Tracks | Facts):
        return name_tracks(_track(source, options, progress), options, _ARGUMENT)
    clock = read_clock(options.movie) if options.movie else None
    if isinstance(source, Facts):
        return set_clock(name_facts(source, options, _ARGUMENT), clock, options.fps)
    warn(*source.warnings)
    if clock and clock.frames != source.frames:
        warn(f"the tracks have {source.frames} frames, but the movie has {clock.frames}")
        clock = None
    return set_clock(name_tracks(source, options, _ARGUMENT, marks_apply=True), clock, options.fps)


def _track(source: Any, options: InputOptions, progress: Progress | None) -> Tracks:
    if hasattr(source, "columns") or not hasattr(source, "__iter__"):
        wanted = "a path, Tracks, Facts, or frames as arrays"
        advice = "; see Facts.from_table and Tracks.from_boxes" * hasattr(source, "columns")
        raise argument("source", source).error(
            f"expected {wanted}, found {described(source)}{advice}"
        )
    frames = read_frames(source)
    if options.fps is None:
        raise argument("fps", None).error("frames in memory have no rate; give it, as in fps=30")

    from leonard_vision.pipeline import track_movie
    from leonard_vision.video.arrays import ArrayMovie

    with naming_the_movie(_ARGUMENT):
        movie = ArrayMovie(frames, options.fps)
        tracks = track_movie(movie, options.settings.hints, progress)
        tracks = with_asked_nouns(tracks, lambda: movie, options, "<frames>")
    warn(*tracks.warnings)
    return tracks
