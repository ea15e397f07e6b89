"""From a movie to tracks."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from leonard_vision.errors import VisionError
from leonard_vision.features.backbone import Backbone
from leonard_vision.features.download import REPOSITORY, UnavailableError, load_backbone
from leonard_vision.hints import Hints
from leonard_vision.objects.marks import Marks
from leonard_vision.objects.naming import Naming
from leonard_vision.shots import analyse
from leonard_vision.tracks import Tracks
from leonard_vision.video.chunks import Footage, View
from leonard_vision.video.decoding import Movie
from leonard_vision.video.steadying import Steadiness, takes

TOLERANCE = 3.0  # working pixels by which outlines may miss each other and still touch
EVEN_PACE = 0.1  # frames by which a time may be off, for the frame rate to count as constant
NO_HINTS = Hints()


def track_movie(
    path: Path | Movie,
    hints: Hints = NO_HINTS,
    progress: Callable[[int, int | None], None] | None = None,
) -> Tracks:
    movie = path if isinstance(path, Movie) else Movie(path)
    view = View.of(movie, hints.crop)
    footage = Footage(movie, view, progress)
    marks = Marks(hints.marks, view)
    naming = Naming(view, list(dict.fromkeys(mark.name for mark in hints.marks if mark.agent)))
    backbone, warnings = _backbone(hints)
    unsteady: dict[Steadiness, list[str]] = {steadiness: [] for steadiness in Steadiness}
    for chunk, steadiness in takes(footage):
        unsteady[steadiness].append(f"{chunk.numbers[0]}-{chunk.stop - 1}")
        if steadiness is Steadiness.LOST:
            naming.cut(int(chunk.numbers[0]))
            continue
        for shot in analyse(chunk, marks, backbone):
            naming.add(shot, chunk, footage.times)

    frames = len(footage.times)
    for mark in hints.marks:
        if mark.point and not 0 <= mark.frame < frames:
            raise VisionError(f"{mark.name!r} is marked in frame {mark.frame}, of {frames} frames")
    tracks = tracks_of(naming, (movie.width, movie.height), movie.fps, footage.times)
    warnings += movie.warnings
    if lost := ", ".join(unsteady[Steadiness.LOST]):
        warnings.append(
            f"the camera moves in frames {lost}, so nothing is reported there; "
            "film from a fixed camera"
        )
    elif not any(track.agent for track in tracks.objects):
        warnings.append("no hand or gripper was found; a settings file can mark it")
    if changed := ", ".join(unsteady[Steadiness.CHANGED]):
        warnings.append(
            f"the camera moves or the light changes in frames {changed}, so events there may be "
            "missed or wrong; film from a fixed camera in steady light"
        )
    warnings += [
        f"nothing was found for {name!r}, which the settings name"
        for name in dict.fromkeys(mark.name for mark in hints.marks)
        if name not in naming.roles
    ]
    return replace(tracks, warnings=tuple(warnings))


def tracks_of(naming: Naming, size: tuple[int, int], fps: float, times: list[float]) -> Tracks:
    even = np.allclose(np.multiply(times, fps), np.arange(len(times)), 0, EVEN_PACE)
    return Tracks(
        fps=fps,
        width=size[0],
        height=size[1],
        frames=len(times),
        objects=naming.tracks(len(times)),
        tolerance=round(TOLERANCE / naming.view.scale_x, 2),
        times=None if even else tuple(times),
        cuts=tuple(naming.cuts),
    )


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
