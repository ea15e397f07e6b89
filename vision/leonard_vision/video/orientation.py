"""How a stored picture is turned, mirrored and stretched for display."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import av
import numpy as np
from numpy.typing import NDArray

Size = tuple[int, int]

WIDEST_PIXEL = 16  # times its height; a stated shape beyond this is damage, and is ignored


@dataclass(frozen=True)
class Orientation:
    """The steps apply in the order of the fields."""

    pixel_aspect: float = 1.0
    transposed: bool = False
    flip_across: bool = False
    flip_down: bool = False

    def turned(self, size: Size) -> Size:
        """An upright size as it is stored, or a stored size as it stands upright."""
        return size[::-1] if self.transposed else size

    def displayed(self, stored: Size) -> Size:
        """In square pixels. As in FFmpeg, the rows are stretched and their number is kept."""
        return self.turned((max(1, round(stored[0] * self.pixel_aspect)), stored[1]))

    def upright(self, pixels: NDArray[Any]) -> NDArray[np.uint8]:
        turned = pixels.swapaxes(0, 1) if self.transposed else pixels
        flipped = turned[:: -1 if self.flip_down else 1, :: -1 if self.flip_across else 1]
        return np.ascontiguousarray(flipped, np.uint8)


def read_orientation(picture: av.VideoFrame, pixel_aspect: Fraction | None) -> Orientation:
    """A display matrix at some other angle is taken to the nearest quarter turn."""
    aspect = float(pixel_aspect or 1)
    if not 1 / WIDEST_PIXEL <= aspect <= WIDEST_PIXEL:
        aspect = 1.0
    a, b, c, d = _display_matrix(picture)
    if abs(a) + abs(d) >= abs(b) + abs(c):
        return Orientation(aspect, False, a < 0, d < 0)
    return Orientation(aspect, True, c < 0, b < 0)


def _display_matrix(picture: av.VideoFrame) -> list[float]:
    """a, b, c and d, by which the stored point (x, y) is shown at (ax + cy, bx + dy)."""
    try:
        matrix = picture.side_data.get("DISPLAYMATRIX")
    except ValueError:  # PyAV lists no side data if it cannot name some of it
        matrix = None
    if matrix is None:
        angle = np.radians(picture.rotation)
        cos, sin = float(np.cos(angle)), float(np.sin(angle))
        return [cos, -sin, sin, cos]
    return [float(value) for value in np.frombuffer(bytes(matrix), np.int32)[[0, 1, 3, 4]]]
