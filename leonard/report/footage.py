"""The pictures under the marks: the movie's own, or a drawing where there is no movie."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from PIL import ImageColor

from leonard.inputs.lerobot.episode import Episode
from leonard.inputs.lerobot.pictures import open_episode
from leonard.inputs.lerobot.source import naming_the_episode
from leonard.inputs.readers.clock import naming_the_movie
from leonard.report.h264 import Picture
from leonard.report.lettering import Colour
from leonard.report.tags import Size
from leonard.result import Result
from leonard_vision.tracks import Track, Tracks
from leonard_vision.video.decoding import Movie

SMALLEST_SIDE = 640  # pixels along the longer side; on less, lettering cannot be read
PAPER = (238, 236, 230)  # RGB, as are the fills
AGENT_FILL = (205, 185, 170)
TABLE_FILL = (165, 160, 150)
OTHER_FILLS = ((86, 150, 200), (225, 160, 60), (70, 165, 135), (200, 120, 165), (140, 130, 200))


@dataclass(frozen=True)
class View:
    """What there is to show of a result."""

    tracks: Tracks
    movie: Path | Episode | None
    size: Size
    """Of the picture that the marks are placed on."""
    own_size: Size
    """The same, but never enlarged."""

    def pictures(self, size: Size) -> Iterator[tuple[float, Picture]]:
        """The movie's frames, with their times."""
        assert self.movie is not None
        with _opened(self.movie) as movie:
            yield from movie.frames(size)


@contextmanager
def _opened(source: Path | Episode) -> Iterator[Movie]:
    if isinstance(source, Episode):
        with naming_the_episode(source):
            yield open_episode(source)
    else:
        with naming_the_movie(source):
            yield Movie(source)


def view_of(result: Result, largest_side: int) -> View | None:
    """None for facts or signals with no movie beside them, and for an input of no frames."""
    facts, tracks = result.facts, result.tracks
    if result.episode and not result.episode.camera:
        return None
    if source := result.episode or result.movie:
        with _opened(source) as movie:
            shape = movie.width, movie.height
        if not tracks or (result.episode and not result.episode.watched):
            tracks = Tracks(facts.fps, *shape, facts.frames, objects=())
    elif tracks:
        shape = tracks.width, tracks.height
    if not tracks or not tracks.frames:
        return None
    side = min(max(shape), largest_side)
    return View(tracks, source, _scaled(shape, max(side, SMALLEST_SIDE)), _scaled(shape, side))


def _scaled(shape: Size, longer_side: int) -> Size:
    """In even numbers, as H.264 needs."""
    width, height = (max(2, round(side * longer_side / max(shape) / 2) * 2) for side in shape)
    return width, height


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
