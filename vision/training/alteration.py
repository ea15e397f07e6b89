"""A copy of a labelled clip as another camera might have filmed it, for more to fit on."""

from random import Random

import cv2
import numpy as np

from leonard_vision.video.arrays import ArrayMovie
from leonard_vision.video.chunks import View
from leonard_vision.video.decoding import Image, Movie
from training.labels import Array, Clip

ZOOMS = 0.7, 1.0  # of each side that is kept
PACES = 0.6, 1.6
GAINS = 0.7, 1.2
MOST_HUE = 35  # steps of 256
MARGIN = 0.12  # of the picture, that is kept round the labelled boxes


def can_alter(clip: Clip) -> bool:
    """Labels that name things by colour would no longer hold."""
    return "fold" in clip and all("box" in label for label in clip["events"])


def altered(movie: Movie, clip: Clip) -> tuple[Movie, Clip]:
    """Mirrored, cropped, recoloured and at another pace. The clip's name fixes how much."""
    random, view = Random(clip["file"]), View.of(movie, clip.get("crop"))
    corner = np.array([view.left, view.top])
    boxes = np.reshape([label["box"] for label in clip["events"]], (-1, 2, 2)) * view.whole - corner
    low, high = _crop(boxes, np.array(view.size), random)
    pace = float(np.exp(random.uniform(*np.log(PACES))))
    gain, hue = random.uniform(*GAINS), np.uint8(random.randint(-MOST_HUE, MOST_HUE) % 256)
    (left, top), (right, bottom) = low + corner, high + corner

    def alter(bgr: Image) -> Image:
        hsv = cv2.cvtColor(cv2.flip(bgr[top:bottom, left:right], 1), cv2.COLOR_BGR2HSV_FULL)
        hsv[..., 0] += hue
        rgb = cv2.cvtColor(hsv, cv2.COLOR_HSV2RGB_FULL)
        return np.asarray(cv2.convertScaleAbs(rgb, alpha=gain), np.uint8)

    copy = ArrayMovie([alter(bgr) for _, bgr in movie.frames(view.whole)], movie.fps * pace)
    copy.dithered = movie.dithered
    shares = ((boxes - low) / (high - low)).reshape(-1, 4).clip(0, 1).tolist()
    events = [
        label | {"box": [1 - x1, y0, 1 - x0, y1]}
        for label, (x0, y0, x1, y1) in zip(clip["events"], shares, strict=True)
    ]
    changes = {"events": events, "fps": copy.fps, "width": copy.width, "height": copy.height}
    return copy, {key: value for key, value in clip.items() if key != "crop"} | changes


def _crop(boxes: Array, size: Array, random: Random) -> tuple[Array, Array]:
    """Two corners. A clip with no box is left whole, since what happens in it may be anywhere."""
    spare = (1 - random.uniform(*ZOOMS)) * size * bool(len(boxes))
    before = spare * [random.random(), random.random()]
    corners = boxes.reshape(-1, 2)
    low = np.vstack([before, corners - MARGIN * size]).min(axis=0)
    high = np.vstack([size - spare + before, corners + MARGIN * size]).max(axis=0)
    return np.maximum(low, 0).astype(int), np.minimum(high, size).astype(int)
