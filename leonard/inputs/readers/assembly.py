"""From another tool's annotations to Tracks: a frame size, and a place in time for each outline."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from leonard.common.fields import Field
from leonard.common.limits import MAX_FRAME_SIDE, MAX_INTERPOLATED
from leonard.common.warning_log import warn
from leonard.inputs.parsing.documents import DEFAULT_FPS
from leonard.inputs.parsing.folders import last_number
from leonard.inputs.parsing.outlines import blend
from leonard.inputs.parsing.sizes import check_size
from leonard.inputs.readers.annotations import Annotated, Annotations
from leonard.inputs.readers.clock import Clock
from leonard.inputs.readers.naming import Candidate
from leonard_vision.tracks import Polygon, Track, Tracks
from leonard_vision.video.frame_names import natural_order, seconds_in_names

UNKNOWN_FRAME_MARGIN = 1.1
"""A frame of unknown size is taken this much larger than its content, so that nothing seems to
be cut off by its right or lower edge."""

LEAST_SCORE_SHARE = 0.25
"""A track that never reaches this share of the best score in its file is a model's stray guess."""


def assemble(annotations: Annotations, clock: Clock | None) -> tuple[Tracks, list[Candidate]]:
    """The tracks, as yet without names, and what each one is known by."""
    found = _credible(annotations)
    annotations.omissions.report(anything_kept=bool(found))
    order = natural_order(track.identity or "" for track in found)
    found.sort(key=lambda track: order(track.identity or ""))
    seconds = None if clock else seconds_in_names(annotations.frame_names)
    places = None if seconds else _places_in_movie(annotations, clock)
    frames = places[-1] + 1 if places else annotations.frames
    file = Field(None, annotations.file)
    check_size(file, len(found), frames)
    drawn = annotations.frames // annotations.step
    file.limit((frames - drawn) * len(found), MAX_INTERPOLATED, "outlines to fill in")
    size = annotations.size or (clock.unstretched_size if clock else None)
    width, height = size or _enclosing_size(found, file)
    objects = tuple(
        Track("", False, _polygons(track, places or range(frames), annotations.step))
        for track in found
    )
    fps = annotations.fps or ((len(seconds) - 1) / seconds[-1] if seconds else DEFAULT_FPS)
    tracks = Tracks(fps, width, height, frames, objects, times=tuple(seconds) if seconds else None)
    return tracks, [Candidate(track.label, track.identity) for track in found]


def _credible(annotations: Annotations) -> list[Annotated]:
    """Models list their weak guesses too, and one mask again under each class that it may be."""
    found = [track for track in annotations.objects.values() if track.outlines]
    scored = [(track.best_score, track) for track in found if track.best_score]
    scored.sort(key=lambda pair: -pair[0].value)
    seen, doubtful = set(), set()
    for score, track in scored:
        course = hash(tuple((frame, shape.tobytes()) for frame, shape in track.outlines.items()))
        weak = score.value < LEAST_SCORE_SHARE * scored[0][0].value
        if weak or course in seen:
            kind = "track with a low score" if weak else "double of another track"
            annotations.omissions.add(kind, score.error(kind))
            doubtful.add(id(track))
        seen.add(course)
    return [track for track in found if id(track) not in doubtful]


def _places_in_movie(annotations: Annotations, clock: Clock | None) -> list[int] | None:
    """The movie's frame for each file, if only some frames have one."""
    names = annotations.frame_names
    if not names or (clock and clock.frames == len(names)):
        return None
    if clock and set(names) <= set(clock.frame_names):
        index = {name: frame for frame, name in enumerate(clock.frame_names)}
        numbers = [index[name] for name in names]
    else:
        numbers = [number for number in map(last_number, names) if number is not None]
    steps = {later - earlier for earlier, later in pairwise(numbers)}
    if len(numbers) < len(names) or min(steps, default=1) < 1:
        return None
    # Numbers that start at 1 are taken to count from 1, as FFmpeg's do.
    origin = int(numbers[0] == 1 and not (clock and clock.frame_names))
    if clock and numbers[-1] - origin < clock.frames:
        return [number - origin for number in numbers]
    if steps - {1}:
        warn(
            "the frames' numbers have gaps, but were taken as one frame after another; "
            "name the movie with --movie, or give their rate with --fps"
        )
    return None


def _polygons(track: Annotated, places: Sequence[int], step: int) -> list[Polygon | None]:
    """Over the frames that were passed by, an outline moves evenly to the next, or else stays."""
    polygons: list[Polygon | None] = [None] * (places[-1] + 1)
    for index, outline in track.outlines.items():
        first, following = places[index], track.outlines.get(index + step, outline)
        stop = places[index + step] if index + step < len(places) else len(polygons)
        polygons[first:stop] = [outline] * (stop - first)
        if stop > first + 1 and not np.array_equal(outline, following):
            for frame in range(first + 1, stop):
                polygons[frame] = blend(outline, following, (frame - first) / (stop - first))
    return polygons


def _enclosing_size(found: list[Annotated], file: Field) -> tuple[int, int]:
    corners = [outline.max(axis=0) for track in found for outline in track.outlines.values()]
    right, bottom = (max([1, *(corner[axis] for corner in corners)]) for axis in (0, 1))
    file.limit(max(right, bottom), MAX_FRAME_SIDE, "pixels along a side of the frame")
    width, height = (
        min(math.ceil(side * UNKNOWN_FRAME_MARGIN), MAX_FRAME_SIDE) for side in (right, bottom)
    )
    return width, height
