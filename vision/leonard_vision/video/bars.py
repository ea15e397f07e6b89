"""Black bars around a picture, which waste pixels and hide where an arm comes in."""

import numpy as np
from numpy.typing import NDArray

from leonard_vision.video.decoding import Frame

GRID = 400  # lines each way at which a frame is looked at
SEAM = 2  # of them, in which a bar bleeds into the picture
BLACK = 24  # of 255, with what compression adds
NARROWEST = 0.02  # of the frame, for each bar
WIDEST = 0.38  # as beside an upright phone's picture in a wide frame
UNEVEN = 0.01  # of the frame, between a bar and the one opposite
LIT_SHARE = 0.5  # of the picture's first line, or else the bar is only a dark part of the room


def within_bars(frame: Frame) -> tuple[int, int, int, int]:
    """The left, top, width and height of the picture proper."""
    lit = frame.image((GRID, GRID)).max(axis=2) > BLACK
    top, bottom = _between(lit)
    left, right = _between(lit[top:bottom].T)
    width, height = frame.size
    box = np.array([left, top, right - left, bottom - top]) * (width, height, width, height)
    left, top, wide, high = (box // GRID).tolist()
    return left, top, max(wide, 1), max(high, 1)


def _between(lit: NDArray[np.bool_]) -> tuple[int, int]:
    shares = lit.mean(axis=1)
    before, after = (int(np.argmax(lines > 0.01)) for lines in (shares, shares[::-1]))
    if (
        NARROWEST * GRID <= before <= WIDEST * GRID
        and abs(before - after) <= UNEVEN * GRID
        and max(shares[before + SEAM], shares[-1 - after - SEAM]) >= LIT_SHARE
    ):
        return before + SEAM, GRID - after - SEAM
    return 0, GRID
