"""The movie with what was seen, what holds what up, and what was done drawn on it."""

from collections.abc import Iterator
from itertools import chain, repeat
from os import PathLike
from pathlib import Path

import av

from leonard.errors import OutputError
from leonard.logic import nest
from leonard.report.captions import Caption, caption_changes
from leonard.report.footage import movie_pictures, movie_size, picture_size
from leonard.report.h264 import Picture, write_h264
from leonard.report.marks import NO_MARKS, Marks, marks_by_frame
from leonard.report.painter import Painter
from leonard.result import Result
from leonard_vision.tracks import Tracks

LARGEST_SIDE = 1920  # pixels; every browser decodes that


def write_overlay(result: Result, path: str | PathLike[str]) -> None:
    """Write an H.264 MP4. Tracks that have no movie are drawn as filled shapes."""
    if result.tracks is None:
        raise OutputError("facts have no outlines to draw; a report can show them", result.source)
    if not result.tracks.frames:
        raise OutputError("there are no frames to draw", result.source)
    try:
        write_h264(Path(path), _pictures(result, result.tracks), result.facts.fps)
    except (OSError, av.FFmpegError) as error:
        raise OutputError(f"cannot be written: {error.strerror}", path) from error


def _pictures(result: Result, tracks: Tracks) -> Iterator[tuple[float, Picture]]:
    if result.movie:
        size = movie_size(result.movie, LARGEST_SIDE)
    else:
        size = picture_size(tracks.width, tracks.height, LARGEST_SIDE)
    painter = Painter(tracks.objects, size)
    all_marks = marks_by_frame(tracks, result.models, size)
    frames: Iterator[tuple[tuple[float, Picture], Marks]]
    if result.movie:
        # A movie that was named beside the tracks may be longer than they are.
        padded = chain(all_marks, repeat(NO_MARKS))
        frames = zip(movie_pictures(result.movie, size), padded, strict=False)
    else:
        frames = (
            ((result.facts.seconds(frame), painter.drawing(marks)), marks)
            for frame, marks in enumerate(all_marks)
        )
    changes = caption_changes(nest(result.lexicon, result.events), result.facts.fps)
    caption: Caption = ()
    for frame, ((seconds, picture), marks) in enumerate(frames):
        caption = changes.get(frame, caption)
        painter.mark(picture, marks)
        painter.caption(picture, caption)
        yield seconds, picture
