"""Image files that are already in memory, as a movie."""

from collections.abc import Iterator, Sequence
from typing import cast

import av
import cv2
import numpy as np

from leonard_vision.errors import VisionError
from leonard_vision.video.arrays import ArrayMovie
from leonard_vision.video.decoding import Image


class EncodedImages(ArrayMovie):
    """Each is the bytes of a PNG or JPEG file, and is decoded only when its turn comes."""

    def __init__(self, files: Sequence[bytes], fps: float) -> None:
        self._files = files
        super().__init__([self._pixels(0)], fps)
        self.expected_frames = len(files)

    def _movie_pictures(self) -> Iterator[tuple[float | None, av.VideoFrame]]:
        for number in range(len(self._files)):
            pixels = self._pixels(number)
            if pixels.shape[:2] != (self.height, self.width):
                raise VisionError(f"frame {number} is not of the first frame's size")
            yield number / self.fps, av.VideoFrame.from_ndarray(pixels, format="rgb24")

    def _pixels(self, number: int) -> Image:
        try:
            pixels = cv2.imdecode(np.frombuffer(self._files[number], np.uint8), cv2.IMREAD_COLOR)
        except cv2.error:
            pixels = None
        if pixels is None:
            raise VisionError(f"frame {number} is not an image that can be read")
        return cast(Image, cv2.cvtColor(pixels, cv2.COLOR_BGR2RGB))
