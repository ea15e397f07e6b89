"""An episode's pictures: one for each row of its table, chosen from a video by `timestamp`."""

from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from pathlib import Path

import av
import numpy as np
from numpy.typing import NDArray

from leonard.common.errors import InputError
from leonard.inputs.lerobot.episode import Episode
from leonard.inputs.lerobot.tables import numbers, read_table
from leonard.inputs.parsing.file_kinds import is_folder, is_movie_file
from leonard_vision.errors import VisionError
from leonard_vision.video.decoding import Movie, pictures_and_damage
from leonard_vision.video.encoded_images import EncodedImages

_LATEST_START = 86_400  # seconds; a later first timestamp is a date, and no time in a video


def open_episode(episode: Episode, rows: Sequence[int] | None = None) -> Movie:
    """All its rows, or only some."""
    if episode.flaw:
        raise InputError(episode.flaw)
    if episode.video is None:
        images = _images(episode)
        chosen = [images[min(row, len(images) - 1)] for row in rows] if rows else images
        return EncodedImages(chosen, episode.fps)
    path = episode.root / episode.video
    if is_folder(path) or not is_movie_file(path):
        raise InputError("this is not a movie; if it is a Git LFS pointer, `git lfs pull`", path)
    seconds = _row_seconds(episode)
    return RowFrames(path, seconds[list(rows)] if rows else seconds, episode.fps)


def _images(episode: Episode) -> list[bytes]:
    path = episode.root / episode.table
    rows = read_table(path, lambda column: column == episode.camera, episode.rows).to_pylist()
    cells = [row.get(episode.camera) for row in rows]
    images = [cell["bytes"] for cell in cells if isinstance(cell, dict) and cell.get("bytes")]
    if not images or len(images) < len(cells):
        raise InputError(f"the table does not hold the pictures of {episode.camera}", path)
    return images


def _row_seconds(episode: Episode) -> NDArray[np.float64]:
    """The time in the video of each row. If the table cannot say, the rows follow at its rate."""
    with suppress(InputError):
        table = read_table(episode.root / episode.table, "timestamp".__eq__, episode.rows)
        stamps = numbers(table, "timestamp")
        if stamps is not None and len(stamps) == episode.frames:
            rising = np.isfinite(stamps).all() and (np.diff(stamps) > 0).all()
            if rising and 0 <= stamps[0] < _LATEST_START:
                return episode.start + stamps
    return episode.start + np.arange(episode.frames) / episode.fps


class RowFrames(Movie):
    """Each row gets the nearest picture, as in lerobot. The video may have another rate."""

    def __init__(self, path: Path, seconds: NDArray[np.float64], fps: float) -> None:
        self._rows = seconds.tolist()
        super().__init__(path)
        self.fps, self.states_rate, self.start_seconds = fps, True, 0.0
        self.expected_frames = len(self._rows)
        self._from = self._rows[0] - 0.5 / fps  # half a frame early, since timestamps are rounded
        with closing(self.decode()) as decoded:
            first = next(decoded, None)
        if first is None:
            raise VisionError(f"the movie has no frame at {self._rows[0]:g} s")
        self.first_frame = first

    def _movie_pictures(self) -> Iterator[tuple[float | None, av.VideoFrame]]:
        row, rows = 0, self._rows
        for until, picture in self._pictures_until():
            while row < len(rows) and rows[row] < until:
                yield row / self.fps, picture
                row += 1
            if row == len(rows):
                return
        self._warn(f"the movie has only {row} of these {len(rows)} frames")

    def _pictures_until(self) -> Iterator[tuple[float, av.VideoFrame]]:
        """Each picture, after the time at which the next becomes the nearer."""
        with self._container() as container:
            stream = container.streams.video[0]
            stream.codec_context.thread_type = "AUTO"
            if self._from > 0 and stream.time_base:
                with suppress(av.FFmpegError):  # a file with no index is read from its start
                    container.seek(int(self._from / stream.time_base), stream=stream)
            held, since, step = None, 0.0, 1 / self.fps
            for stamp, picture in filter(None, pictures_and_damage(container)):
                if stamp is None:
                    raise VisionError("the movie has no timestamps to find a part of it by")
                if held is not None:
                    step = stamp - since
                    yield since + step / 2, held
                held, since = picture, stamp
            if held is not None:
                yield since + max(step / 2, step - 0.5 / self.fps), held
