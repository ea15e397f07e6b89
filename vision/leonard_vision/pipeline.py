"""From a movie to tracks."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from leonard_vision.errors import VisionError
from leonard_vision.hints import Hints
from leonard_vision.objects.marks import Marks
from leonard_vision.objects.naming import Naming
from leonard_vision.shots import analyse
from leonard_vision.tracks import Tracks
from leonard_vision.video import steadying
from leonard_vision.video.chunks import Footage, View
from leonard_vision.video.decoding import Movie
from leonard_vision.viewpoint import Overhead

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
    cuts: list[int] = []
    unsteady: list[str] = []
    overhead = Overhead.NO
    for chunk in footage.chunks():
        if not steadying.hold_still(chunk):
            unsteady.append(f"{chunk.numbers[0]}-{chunk.stop - 1}")
            cuts.append(int(chunk.numbers[0]))
            continue
        steadying.level_exposure(chunk)
        for shot in analyse(chunk, marks):
            after_cut = chunk.after_cut or shot.steps.start > 0
            cuts += [int(chunk.numbers[shot.steps.start])] * after_cut
            overhead = max(overhead, shot.overhead)
            # Without an agent no verb holds; a user who marks things gets our best guess.
            silent = shot.overhead is Overhead.SURELY and not hints.marks
            naming.add(replace(shot, hands=[]) if silent else shot, chunk, after_cut)

    frames = len(footage.times)
    for mark in hints.marks:
        if mark.point and not 0 <= mark.frame < frames:
            raise VisionError(f"{mark.name!r} is marked in frame {mark.frame}, of {frames} frames")
    objects = naming.tracks(frames)
    warnings = list(movie.warnings)
    if unsteady:
        warnings.append(
            f"the camera moves in frames {', '.join(unsteady)}, so nothing is reported there; "
            "film from a fixed camera"
        )
    elif not overhead and not any(track.agent for track in objects):
        warnings.append("no hand or gripper was found; a settings file can mark it")
    if overhead:
        warnings.append(
            "the camera seems to look straight down, from where lifting looks like sliding; "
            "film from the side or at an angle"
        )
    warnings += [
        f"nothing was found for {name!r}, which the settings name"
        for name in dict.fromkeys(mark.name for mark in hints.marks)
        if name not in naming.roles
    ]
    even = np.allclose(np.multiply(footage.times, movie.fps), np.arange(frames), 0, EVEN_PACE)
    return Tracks(
        fps=movie.fps,
        width=movie.width,
        height=movie.height,
        frames=frames,
        objects=objects,
        tolerance=round(TOLERANCE / view.scale_x, 2),
        times=None if even else tuple(footage.times),
        cuts=tuple(cut for cut in cuts if cut),
        warnings=tuple(warnings),
    )
