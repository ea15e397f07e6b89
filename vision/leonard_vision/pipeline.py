"""From a movie to tracks."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from leonard_vision.assembly import assemble
from leonard_vision.changes.windows import OFFLINE, Pace, windows
from leonard_vision.errors import VisionError
from leonard_vision.features.backbone import Backbone
from leonard_vision.features.colours import describe_colours
from leonard_vision.features.download import REPOSITORY, UnavailableError, load_backbone
from leonard_vision.features.incremental import IncrementalBackbone
from leonard_vision.hints import Hints
from leonard_vision.model import Model, shipped_model
from leonard_vision.objects.marks import Marks
from leonard_vision.shots import Describer, Shot, describe, read_shots
from leonard_vision.tracking.paths import Seconds
from leonard_vision.tracks import Tracks
from leonard_vision.video.decoding import Movie, Size
from leonard_vision.video.sampling import Sampler
from leonard_vision.video.view import View

TOLERANCE = 3.0  # working pixels by which outlines may miss each other and still touch
EVEN_PACE = 0.1  # frames by which a time may be off, for the frame rate to count as constant
NO_HINTS = Hints()


def track_movie(
    path: Path | Movie,
    hints: Hints = NO_HINTS,
    progress: Callable[[int, int | None], None] | None = None,
) -> Tracks:
    movie = path if isinstance(path, Movie) else Movie(path)
    model, new_describer, warnings = load_models(hints)
    sampler = Sampler(movie, View.of(movie, hints.crop), progress)
    shots = watch(sampler, new_describer, model, hints)
    tracks = tracks_of(shots, sampler, model, hints)
    return replace(tracks, warnings=(*warnings, *movie.warnings, *_warnings(tracks, shots, hints)))


def load_models(hints: Hints) -> tuple[Model, Callable[[], Describer], list[str]]:
    """The fitted model, a maker of describers for it, and any warnings."""
    backbone, warnings = _backbone(hints)
    model = shipped_model("learned" if backbone else "colour")

    def new_describer() -> Describer:
        features_of = IncrementalBackbone(backbone) if backbone else describe_colours
        return lambda image: model.project(features_of(image))

    return model, new_describer, warnings


def watch(
    sampler: Sampler,
    new_describer: Callable[[], Describer],
    model: Model,
    hints: Hints = NO_HINTS,
    pace: Pace = OFFLINE,
) -> list[Shot]:
    marks = Marks(hints.marks, sampler.view)
    steps = describe(sampler, new_describer)
    return read_shots(windows(steps, pace), model, marks)


def tracks_of(shots: list[Shot], sampler: Sampler, model: Model, hints: Hints = NO_HINTS) -> Tracks:
    movie, times = sampler.movie, sampler.times
    for mark in hints.marks:
        if mark.point and not 0 <= mark.frame < len(times):
            cause = f"{mark.name!r} is marked in frame {mark.frame}, of {len(times)} frames"
            raise VisionError(cause)
    even = np.allclose(np.multiply(times, movie.fps), np.arange(len(times)), 0, EVEN_PACE)
    size = movie.width, movie.height
    tracks = shot_tracks(shots, np.array(times), sampler.view, size, movie.fps, model, hints)
    return replace(tracks, times=None if even else tuple(times))


def shot_tracks(
    shots: list[Shot],
    times: Seconds,
    view: View,
    size: Size,
    fps: float,
    model: Model,
    hints: Hints,
) -> Tracks:
    agents = list(dict.fromkeys(mark.name for mark in hints.marks if mark.agent))
    return Tracks(
        fps,
        *size,
        frames=len(times),
        objects=assemble(shots, times, view, model, agents),
        tolerance=round(TOLERANCE / view.scale_x, 2),
        cuts=tuple(min(shot.poses) for shot in shots[1:]),
    )


def _warnings(tracks: Tracks, shots: list[Shot], hints: Hints) -> Iterator[str]:
    if strays := [frames for shot in shots if (frames := shot.frames_adrift())]:
        listed = ", ".join(f"{frames[0]}-{frames[-1]}" for frames in strays)
        yield (
            f"the camera moves in frames {listed}, so events there may be missed or wrong; "
            "film from a fixed camera"
        )
    if not any(track.agent for track in tracks.objects):
        yield "no hand or gripper was found; a settings file can mark it"
    found = {track.name for track in tracks.objects}
    for name in dict.fromkeys(mark.name for mark in hints.marks if mark.name not in found):
        yield f"nothing was found for {name!r}, which the settings name"


def _backbone(hints: Hints) -> tuple[Backbone | None, list[str]]:
    """With a warning if it is wanted and cannot be had."""
    if hints.features == "colour":
        return None, []
    try:
        return load_backbone(hints.model), []
    except UnavailableError as error:
        return None, [
            f"the model {REPOSITORY} could not be downloaded ({error}), so only colour is used, "
            "which finds far less; give a copy with --model DIR, or choose --features colour"
        ]
