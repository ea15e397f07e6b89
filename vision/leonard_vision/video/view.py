"""The crop and scale that lead from a movie's pixels to the working pixels that vision sees."""

from dataclasses import dataclass, replace
from typing import cast

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard_vision.errors import VisionError
from leonard_vision.video.bars import within_bars
from leonard_vision.video.decoding import Frame, Image, Movie

PATCH = 14  # working pixels along the side of a patch, as the backbone has it
WORKING_PIXELS = 110_000  # a block a fortieth of the picture wide is then 10 pixels wide
FEWEST_PATCHES = 3  # along a side, since optical flow needs some room
MOST_ENLARGEMENT = 4.0
DITHER_BLUR = 0.8  # working pixels


@dataclass(frozen=True)
class View:
    left: int
    top: int
    scale_x: float
    scale_y: float
    whole: tuple[int, int]
    """The width and height of the uncropped frame, in working pixels."""
    size: tuple[int, int]
    """Those of the crop, each a whole number of patches."""
    blur: float
    """In working pixels, to melt the dots by which a GIF mixes its few colours."""

    @classmethod
    def of(cls, movie: Movie, crop: tuple[int, int, int, int] | None) -> "View":
        return replace(cls.of_frame(movie.first_frame, crop), blur=DITHER_BLUR * movie.dithered)

    @classmethod
    def of_frame(cls, first: Frame, crop: tuple[int, int, int, int] | None) -> "View":
        across, down = first.size
        left, top, width, height = crop or within_bars(first)
        if min(left, top) < 0 or left + width > across or top + height > down:
            raise VisionError(f"the crop reaches outside its {across}x{down} frames")
        scale = min((WORKING_PIXELS / (width * height)) ** 0.5, MOST_ENLARGEMENT)
        wide, high = (
            max(round(side * scale / PATCH), FEWEST_PATCHES) * PATCH for side in (width, height)
        )
        whole = round(across * wide / width), round(down * high / height)
        scale_x, scale_y = whole[0] / across, whole[1] / down
        left = min(round(left * scale_x), whole[0] - wide)
        top = min(round(top * scale_y), whole[1] - high)
        return cls(left, top, scale_x, scale_y, whole, (wide, high), 0.0)

    def to_movie(self, points: NDArray[np.float64]) -> NDArray[np.float64]:
        corner = np.array([self.left, self.top])
        return np.asarray((points + corner) / (self.scale_x, self.scale_y)).round(2)

    def to_working(self, points: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.asarray(points * (self.scale_x, self.scale_y) - (self.left, self.top))

    def image(self, frame: Frame) -> Image:
        rows = slice(self.top, self.top + self.size[1])
        pixels = frame.image(self.whole)[rows, self.left : self.left + self.size[0]]
        if self.blur:
            return cast(Image, cv2.GaussianBlur(pixels, (0, 0), self.blur))
        return np.ascontiguousarray(pixels)
