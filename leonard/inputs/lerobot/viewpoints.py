"""Whether a camera is fixed, moves or shows nothing, from its pixels. Its name often misleads."""

from collections.abc import Sequence
from contextlib import suppress
from enum import IntEnum
from functools import lru_cache
from itertools import combinations

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard.common.errors import InputError
from leonard.inputs.fingerprints import file_states
from leonard.inputs.lerobot.episode import Episode
from leonard.inputs.lerobot.pictures import open_episode
from leonard_vision.errors import VisionError

EPISODES = 3  # spread over the data set
MOMENTS = (0.1, 0.3, 0.45, 0.6, 0.8)  # shares of an episode; at its two ends the arm is at home
COLUMNS, ROWS, CELL = 8, 6, 16  # a picture is compared cell by cell, at this many pixels a side
TEXTURED = 3.0  # grey levels: the least spread of a cell's detail, for it to show any motion
ALIKE = 0.6  # the correlation of a cell with itself at another moment, if it has not moved
LEAST_STILL = 0.3  # of the textured cells; a wrist camera has only its own fingers keep still
LEAST_TEXTURED = 0.02  # of the cells
FROZEN = 4  # grey levels: a picture in which nothing changes more is stuck

Grey = NDArray[np.float32]


class Viewpoint(IntEnum):
    """Best first."""

    FIXED = 0
    MOVING = 1
    BLANK = 2


def viewpoint(episodes: Sequence[Episode]) -> Viewpoint:
    """Of the camera of some episodes. One whose pictures cannot be read has no say."""
    found = []
    for place in sorted({(len(episodes) - 1) * n // (EPISODES - 1) for n in range(EPISODES)}):
        with suppress(InputError, VisionError):
            one = episodes[place]
            found.append(_of_episode(one, tuple(file_states(one.files()))))
        if found[1:] == found[:1] != []:
            break
    return sorted(found)[(len(found) - 1) // 2] if found else Viewpoint.BLANK


@lru_cache(64)
def _of_episode(episode: Episode, _state: object) -> Viewpoint:
    rows = sorted({int(share * episode.frames) for share in MOMENTS})
    size = COLUMNS * CELL, ROWS * CELL
    pictures = [open_episode(episode, [row]).first_frame.image(size) for row in rows]
    return judge([cv2.cvtColor(one, cv2.COLOR_BGR2GRAY).astype(np.float32) for one in pictures])


def judge(pictures: Sequence[Grey]) -> Viewpoint:
    cells = [_detail(picture) for picture in pictures]
    spreads = [np.sqrt((one**2).mean(axis=1)) for one in cells]
    if np.max(np.mean(np.greater(spreads, TEXTURED), axis=1)) < LEAST_TEXTURED:
        return Viewpoint.BLANK
    if len(pictures) < 2:
        return Viewpoint.FIXED
    if np.ptp(pictures, axis=0).max() < FROZEN:
        return Viewpoint.BLANK
    shares = []
    for one, other in combinations(range(len(cells)), 2):
        # A thing that comes or goes over a plain table says nothing of the camera, so the
        # picture with less detail counts.
        textured = min(spreads[one] > TEXTURED, spreads[other] > TEXTURED, key=np.sum)
        products = (cells[one] * cells[other]).mean(axis=1)
        alike = products > ALIKE * spreads[one] * spreads[other]
        shares.append(alike[textured].mean() if textured.any() else 0)
    return Viewpoint.FIXED if np.median(shares) >= LEAST_STILL else Viewpoint.MOVING


def _detail(picture: Grey) -> Grey:
    """A row for each cell, without the shading that stays with a lens wherever it points."""
    fine = cv2.GaussianBlur(picture, (0, 0), 0.8) - cv2.GaussianBlur(picture, (0, 0), 4)
    cells = fine.reshape(ROWS, CELL, COLUMNS, CELL).swapaxes(1, 2).reshape(ROWS * COLUMNS, -1)
    return np.asarray(cells, np.float32)
