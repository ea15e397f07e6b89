"""Frames that are already in memory, as a movie."""

from collections.abc import Iterator, Sequence

import av
import numpy as np

from leonard_vision.video.colour_matrices import Converter
from leonard_vision.video.decoding import Frame, Image, Movie
from leonard_vision.video.orientation import Orientation


class ArrayMovie(Movie):
    """The frames are RGB, (height, width, 3), and all of one size."""

    def __init__(self, frames: Sequence[Image], fps: float) -> None:
        self._frames = frames
        self._orientation, self._colours = Orientation(), ()
        self.images, self.image_seconds, self.warnings = [], None, []
        self.states_rate, self.start_seconds = True, 0.0
        self.fps, self.expected_frames, self.dithered = fps, len(frames), False
        self.first_frame = frame_of(frames[0])
        self.width, self.height = self.unstretched_size = self.first_frame.size

    def _movie_pictures(self) -> Iterator[tuple[float | None, av.VideoFrame]]:
        return ((number / self.fps, _picture(frame)) for number, frame in enumerate(self._frames))


def frame_of(rgb: Image) -> Frame:
    return Frame(0.0, _picture(rgb), Orientation(), Converter())


def _picture(pixels: Image) -> av.VideoFrame:
    return av.VideoFrame.from_ndarray(np.ascontiguousarray(pixels), format="rgb24")
