"""The first stage, for an input that is in memory."""

from pathlib import Path
from typing import Any

from leonard.facts import Facts
from leonard.formats.readers.clock import naming_the_movie, read_clock
from leonard.memory.arguments import argument, described
from leonard.memory.frames import read_frames
from leonard.observation import Guidance, Progress, name_facts, name_tracks, set_clock
from leonard.warning_log import warn
from leonard_vision.tracks import Tracks

_ARGUMENT = Path("source")


def source_name(source: object) -> str:
    """What stands for it where a file's name would."""
    return f"<{type(source).__name__.lower() if isinstance(source, Tracks | Facts) else 'frames'}>"


def observe_in_memory(source: Any, guidance: Guidance, progress: Progress | None) -> Tracks | Facts:
    if not isinstance(source, Tracks | Facts):
        return name_tracks(_track(source, guidance, progress), guidance, _ARGUMENT)
    clock = read_clock(guidance.movie) if guidance.movie else None
    if isinstance(source, Facts):
        return set_clock(name_facts(source, guidance, _ARGUMENT), clock, guidance.fps)
    warn(*source.warnings)
    if clock and clock.frames != source.frames:
        warn(f"the tracks have {source.frames} frames, but the movie has {clock.frames}")
        clock = None
    return set_clock(
        name_tracks(source, guidance, _ARGUMENT, marks_apply=True), clock, guidance.fps
    )


def _track(source: Any, guidance: Guidance, progress: Progress | None) -> Tracks:
    if hasattr(source, "columns") or not hasattr(source, "__iter__"):
        wanted = "a path, Tracks, Facts, or frames as arrays"
        advice = "; see Facts.from_table and Tracks.from_boxes" * hasattr(source, "columns")
        raise argument("source", source).error(
            f"expected {wanted}, found {described(source)}{advice}"
        )
    frames = read_frames(source)
    if guidance.fps is None:
        raise argument("fps", None).error("frames in memory have no rate; give it, as in fps=30")

    from leonard_vision.pipeline import track_movie
    from leonard_vision.video.arrays import ArrayMovie

    with naming_the_movie(_ARGUMENT):
        tracks = track_movie(ArrayMovie(frames, guidance.fps), guidance.settings.hints, progress)
    warn(*tracks.warnings)
    return tracks
