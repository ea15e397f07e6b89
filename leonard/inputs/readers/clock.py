"""When each frame is shown, for inputs that have no timestamps of their own."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from leonard.common.errors import InputError
from leonard.inputs.parsing.file_kinds import is_folder, is_movie_file
from leonard_vision.errors import VisionError

_EVEN_ENOUGH = 0.001
"""Seconds; containers round their timestamps to this."""


@dataclass(frozen=True)
class Clock:
    """What a movie tells about the tracks or facts that were made from it."""

    name: str
    frames: int
    size: tuple[int, int]
    """As a player shows it."""
    unstretched_size: tuple[int, int]
    """In the stored pixels, which trackers count."""
    fps: float | None
    """None if the movie states no rate."""
    stamps: tuple[float, ...]
    frame_names: list[str]

    def times(self, frames: int) -> tuple[float, ...] | None:
        """For an input of this length; None where frame / fps says the same."""
        fps = self.fps
        if fps is None or frames > self.frames:
            return None
        even = all(abs(stamp - n / fps) <= _EVEN_ENOUGH for n, stamp in enumerate(self.stamps))
        return None if even else self.stamps[:frames]


@contextmanager
def naming_the_movie(path: Path) -> Iterator[None]:
    try:
        yield
    except VisionError as failure:
        raise InputError(str(failure), path) from None


def read_clock(path: Path) -> Clock:
    folder = is_folder(path)
    if not folder and not is_movie_file(path):
        raise InputError("this is not a movie", path)

    from leonard_vision.video.decoding import Movie

    with naming_the_movie(path):
        movie = Movie(path)
        if folder:
            frames, stamps = len(movie.images), tuple(movie.image_seconds or ())
        else:
            stamps = tuple(frame.seconds for frame in movie.decode())
            frames = len(stamps)
    return Clock(
        path.name,
        frames,
        (movie.width, movie.height),
        movie.unstretched_size,
        movie.fps if movie.states_rate else None,
        stamps,
        [image.stem for image in movie.images],
    )
