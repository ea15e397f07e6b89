"""From another tool's annotations to Tracks: a frame size, and a place in time for each outline."""

import math
from itertools import pairwise

from leonard.formats.parsing.documents import DEFAULT_FPS
from leonard.formats.parsing.fields import Field
from leonard.formats.parsing.folders import last_number
from leonard.formats.parsing.outlines import blend
from leonard.formats.parsing.sizes import check_size
from leonard.formats.readers.annotations import Annotated, Annotations
from leonard.formats.readers.clock import Clock
from leonard.formats.readers.naming import Candidate
from leonard.limits import MAX_FRAME_SIDE, MAX_INTERPOLATED
from leonard.warning_log import warn
from leonard_vision.tracks import Polygon, Track, Tracks
from leonard_vision.video.frame_names import natural_order

UNKNOWN_FRAME_MARGIN = 1.1
"""A frame of unknown size is taken this much larger than its content, so that nothing seems to
be cut off by its right or lower edge."""


def assemble(annotations: Annotations, clock: Clock | None) -> tuple[Tracks, list[Candidate]]:
    """The tracks, as yet without names, and what each one is known by."""
    found = [track for track in annotations.objects.values() if track.outlines]
    order = natural_order(track.identity or "" for track in found)
    found.sort(key=lambda track: order(track.identity or ""))
    places = _places_in_movie(annotations, clock)
    frames = places[-1] + 1 if places else annotations.frames
    file = Field(None, annotations.file)
    check_size(file, len(found), frames)
    file.limit((frames - annotations.frames) * len(found), MAX_INTERPOLATED, "outlines to fill in")
    size = annotations.size or (clock.unstretched_size if clock else None)
    width, height = size or _enclosing_size(found, file)
    objects = tuple(Track("", False, _polygons(track, places, frames)) for track in found)
    tracks = Tracks(annotations.fps or DEFAULT_FPS, width, height, frames, objects)
    return tracks, [Candidate(track.label, track.identity) for track in found]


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


def _polygons(track: Annotated, places: list[int] | None, frames: int) -> list[Polygon | None]:
    polygons: list[Polygon | None] = [None] * frames
    for index, outline in track.outlines.items():
        first = places[index] if places else index
        polygons[first] = outline
        if places and index + 1 < len(places):
            following, steps = track.outlines.get(index + 1, outline), places[index + 1] - first
            for step in range(1, steps):
                still = following is outline
                polygons[first + step] = (
                    outline if still else blend(outline, following, step / steps)
                )
    return polygons


def _enclosing_size(found: list[Annotated], file: Field) -> tuple[int, int]:
    corners = [outline.max(axis=0) for track in found for outline in track.outlines.values()]
    right, bottom = (max([1, *(corner[axis] for corner in corners)]) for axis in (0, 1))
    file.limit(max(right, bottom), MAX_FRAME_SIDE, "pixels along a side of the frame")
    width, height = (
        min(math.ceil(side * UNKNOWN_FRAME_MARGIN), MAX_FRAME_SIDE) for side in (right, bottom)
    )
    return width, height
