"""The movie with what was seen, what holds what up, and what was done drawn on it."""

from collections.abc import Iterator
from itertools import chain, repeat
from os import PathLike

from leonard.common.errors import OutputError
from leonard.logic import nest
from leonard.report.captions import Caption, caption_changes
from leonard.report.footage import View, view_of
from leonard.report.h264 import Picture, write_h264
from leonard.report.marks import NO_MARKS, Marks, marks_by_frame
from leonard.report.painter import Painter
from leonard.report.saving import whole_file
from leonard.result import Result

LARGEST_SIDE = 1920  # pixels; every browser decodes that


def write_overlay(result: Result, path: str | PathLike[str]) -> None:
    """Write an H.264 MP4. Tracks that have no movie are drawn as filled shapes."""
    view = view_of(result, LARGEST_SIDE)
    if view is None:
        cause = "facts have no outlines to draw; name a movie beside them, or ask for a report"
        raise OutputError("there are no frames to draw" if result.tracks else cause, result.source)
    with whole_file(path, result) as draft:
        write_h264(draft, _pictures(result, view), result.facts.fps)


def _pictures(result: Result, view: View) -> Iterator[tuple[float, Picture]]:
    painter = Painter(view.tracks, view.size)
    all_marks = marks_by_frame(view.tracks, result.models, view.size)
    frames: Iterator[tuple[tuple[float, Picture], Marks]]
    if view.movie:
        # A movie that was named beside the tracks may be longer than they are.
        padded = chain(all_marks, repeat(NO_MARKS))
        frames = zip(view.pictures(view.size), padded, strict=False)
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
