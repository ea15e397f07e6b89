"""The pictures under the marks: the movie's own, or a drawing where there is no movie."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from PIL import ImageColor

from leonard.errors import InputError
from leonard.report.h264 import Picture
from leonard.report.lettering import Colour
from leonard.report.tags import Size
from leonard_vision.errors import VisionError
from leonard_vision.tracks import Track
from leonard_vision.video import Movie

SMALLEST_SIDE = 640  # pixels along the longer side; on less, the lettering cannot be read
PAPER = (238, 236, 230)  # RGB, as are the fills
AGENT_FILL = (205, 185, 170)
TABLE_FILL = (165, 160, 150)
OTHER_FILLS = ((86, 150, 200), (225, 160, 60), (70, 165, 135), (200, 120, 165), (140, 130, 200))


def picture_size(width: int, height: int, largest_side: int) -> Size:
    """The same shape in even numbers, scaled only if it is too small or too large."""
    side = max(width, height)
    scale = min(max(side, SMALLEST_SIDE), largest_side) / side
    return max(2, round(width * scale / 2) * 2), max(2, round(height * scale / 2) * 2)


def movie_size(path: Path, largest_side: int) -> Size:
    try:
        movie = Movie(path)
    except VisionError as error:
        raise InputError(str(error), path) from error
    return picture_size(movie.width, movie.height, largest_side)


def movie_pictures(path: Path, size: Size) -> Iterator[tuple[float, Picture]]:
    try:
        yield from Movie(path).frames(size)
    except VisionError as error:
        raise InputError(str(error), path) from error


def fills(objects: Sequence[Track]) -> dict[str, Colour]:
    """An object that is named after a colour is drawn in it."""
    chosen = {}
    for index, track in enumerate(objects):
        named = [word for word in re.findall("[a-z]+", track.name) if word in ImageColor.colormap]
        if track.agent or track.name == "table":
            chosen[track.name] = AGENT_FILL if track.agent else TABLE_FILL
        elif named:
            # Towards grey, since the pure colours glare and swallow the marks.
            red, green, blue = (round(0.75 * part + 35) for part in ImageColor.getrgb(named[0])[:3])
            chosen[track.name] = red, green, blue
        else:
            chosen[track.name] = OTHER_FILLS[index % len(OTHER_FILLS)]
    return chosen
