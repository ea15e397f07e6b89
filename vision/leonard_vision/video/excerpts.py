"""A stretch of a movie file that holds many recordings one after another."""

from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path

import av

from leonard_vision.errors import VisionError
from leonard_vision.video.decoding import Movie, pictures_and_damage


class Excerpt(Movie):
    """`frames` frames at the rate `fps`, from the one whose timestamp is `start` seconds."""

    def __init__(self, path: Path, start: float, frames: int, fps: float) -> None:
        super().__init__(path)
        self.fps, self.states_rate, self.start_seconds = fps, True, 0.0
        self.expected_frames = self._frames = frames
        # Half a frame early, since timestamps are rounded.
        self._from = start - 0.5 / fps
        self._to = self._from + frames / fps
        with closing(self.decode()) as decoded:
            first = next(decoded, None)
        if first is None:
            raise VisionError(f"the movie has no frame at {start:g} s")
        self.first_frame = first

    def _movie_pictures(self) -> Iterator[tuple[float | None, av.VideoFrame]]:
        count = 0
        with self._container() as container:
            stream = container.streams.video[0]
            stream.codec_context.thread_type = "AUTO"
            if self._from > 0 and stream.time_base:
                with suppress(av.FFmpegError):  # a file with no index is read from its start
                    container.seek(int(self._from / stream.time_base), stream=stream)
            for stamp, picture in filter(None, pictures_and_damage(container)):
                if stamp is None:
                    raise VisionError("the movie has no timestamps to find a part of it by")
                if stamp >= self._to or count == self._frames:
                    break
                if stamp >= self._from:
                    count += 1
                    yield stamp, picture
        if count < self._frames:
            self._warn(f"the movie has only {count} of these {self._frames} frames")
