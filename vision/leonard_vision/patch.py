"""A region of the picture, held as a small mask and its place."""

from dataclasses import dataclass
from functools import cached_property
from typing import cast

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard_vision.colour import Image, Mask

Window = tuple[slice, slice]
Point = NDArray[np.float64]


def grown(mask: Mask, pixels: int) -> Mask:
    """The mask dilated, or eroded if `pixels` is negative."""
    disc = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (2 * abs(pixels) + 1,) * 2)
    change = cv2.dilate if pixels > 0 else cv2.erode
    changed = change(mask.view(np.uint8), disc, borderType=cv2.BORDER_CONSTANT, borderValue=(0,))
    return cast(Mask, changed.view(bool))


def hull_of(mask: Mask) -> NDArray[np.int32]:
    """The (x, y) corners of the convex hull of a mask that is not empty."""
    contours, _ = cv2.findContours(mask.view(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    return cast(NDArray[np.int32], cv2.convexHull(np.concatenate(contours)).reshape(-1, 2))


def window_around(centre: Point, reach: float | Point, shape: tuple[int, ...]) -> Window:
    """The box about a point, as far as it is in the picture."""
    (left, top), (right, bottom) = (centre - reach).astype(int), (centre + reach).astype(int) + 1
    return np.s_[_clipped(top, bottom, shape[0]), _clipped(left, right, shape[1])]


def _clipped(start: int, stop: int, length: int) -> slice:
    """Never empty, so that OpenCV takes it."""
    start = min(max(start, 0), length - 1)
    return slice(start, min(max(stop, start + 1), length))


@dataclass(frozen=True, eq=False)
class Patch:
    left: int
    top: int
    mask: Mask

    @classmethod
    def cut_from(cls, mask: Mask, window: Window = np.s_[0:, 0:]) -> "Patch":
        """The tight patch of a mask that covers `window`."""
        left, top, width, height = cv2.boundingRect(mask.view(np.uint8))
        tight = mask[top : top + height, left : left + width].copy()
        return cls(window[1].start + left, window[0].start + top, tight)

    @cached_property
    def window(self) -> Window:
        height, width = self.mask.shape
        return np.s_[self.top : self.top + height, self.left : self.left + width]

    @cached_property
    def box(self) -> Point:
        """Its top left and bottom right corners."""
        return np.add([(0, 0), self.mask.shape[::-1]], (self.left, self.top), dtype=np.float64)

    @cached_property
    def area(self) -> int:
        return int(np.count_nonzero(self.mask))

    @cached_property
    def size(self) -> float:
        """The side of a square of the same area."""
        return float(self.area**0.5)

    @cached_property
    def centre(self) -> Point:
        rows, columns = np.nonzero(self.mask)
        return np.array([columns.mean() + self.left, rows.mean() + self.top])

    @cached_property
    def hull(self) -> NDArray[np.float64]:
        return np.add(hull_of(self.mask), (self.left, self.top), dtype=np.float64)

    @cached_property
    def filled(self) -> "Patch":
        """The convex hull."""
        canvas = np.zeros(self.mask.shape, np.uint8)
        cv2.fillConvexPoly(canvas, hull_of(self.mask), (1,))
        return Patch(self.left, self.top, canvas.view(bool))

    @property
    def solidity(self) -> float:
        return self.area / self.filled.area

    @cached_property
    def core(self) -> "Patch":
        """Without the rim, whose colours are mixed with those behind."""
        inner = grown(self.mask, -1)
        return Patch(self.left, self.top, inner) if inner.sum() > self.area / 3 else self

    def pixels(self, image: Image) -> Image:
        """The values under the patch, in an image or a stack of images."""
        return image[(..., *self.window, slice(None))][..., self.mask, :]

    def within(self, window: Window) -> Mask:
        """The patch as a mask that covers another window."""
        rows, columns = window
        canvas = np.zeros((rows.stop - rows.start, columns.stop - columns.start), bool)
        top, left = max(rows.start, self.top), max(columns.start, self.left)
        bottom = min(rows.stop, self.window[0].stop)
        right = min(columns.stop, self.window[1].stop)
        if top < bottom and left < right:
            canvas[
                top - rows.start : bottom - rows.start, left - columns.start : right - columns.start
            ] = self.mask[top - self.top : bottom - self.top, left - self.left : right - self.left]
        return canvas

    def shared(self, other: "Patch") -> int:
        """How many pixels two patches have in common."""
        if not self.near(other.window):
            return 0
        return int(np.count_nonzero(other.within(self.window) & self.mask))

    def near(self, window: Window) -> bool:
        rows, columns = self.window
        return bool(
            rows.start < window[0].stop
            and window[0].start < rows.stop
            and columns.start < window[1].stop
            and window[1].start < columns.stop
        )

    def margin(self, shape: tuple[int, ...]) -> int:
        """Pixels between it and the nearest edge of the picture."""
        rows, columns = self.window
        return int(min(rows.start, columns.start, shape[0] - rows.stop, shape[1] - columns.stop))

    def surroundings(self, pixels: int, shape: tuple[int, ...]) -> Window:
        """The window with a margin, as far as it is in the picture."""
        rows, columns = self.window
        return np.s_[
            _clipped(rows.start - pixels, rows.stop + pixels, shape[0]),
            _clipped(columns.start - pixels, columns.stop + pixels, shape[1]),
        ]

    def widened(self, pixels: int, shape: tuple[int, ...]) -> "Patch":
        window = self.surroundings(pixels, shape)
        return Patch(window[1].start, window[0].start, grown(self.within(window), pixels))

    def ring(self, inner: int, outer: int, shape: tuple[int, ...]) -> "Patch":
        """The band between two distances from the patch."""
        wide = self.widened(outer, shape)
        return Patch(wide.left, wide.top, wide.mask & ~grown(self.within(wide.window), inner))

    def joined(self, other: "Patch") -> "Patch":
        rows, columns = (
            slice(min(ours.start, theirs.start), max(ours.stop, theirs.stop))
            for ours, theirs in zip(self.window, other.window, strict=True)
        )
        both = self.within((rows, columns)) | other.within((rows, columns))
        return Patch(columns.start, rows.start, both | grown(grown(both, 1), -1))

    def spread(self, count: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The rows and columns of about `count` pixels from all over the patch."""
        rows, columns = np.nonzero(self.mask)
        if len(rows) > count:
            # The golden ratio keeps the choice from lining up with the patch's width.
            chosen = (np.arange(count) * 0.6180339887 % 1 * len(rows)).astype(int)
            rows, columns = rows[chosen], columns[chosen]
        return rows + self.top, columns + self.left

    def shifted(self, right: int, down: int) -> "Patch":
        return Patch(self.left + right, self.top + down, self.mask)
