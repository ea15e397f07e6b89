"""Follow a thing away from a change, forwards or backwards in time."""

from dataclasses import dataclass
from itertools import pairwise

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard_vision import colour
from leonard_vision.changes.windows import Window
from leonard_vision.colour import Map
from leonard_vision.features.key_frames import Floats
from leonard_vision.patch import Patch, Point, window_around
from leonard_vision.video.sampling import FLOW_CELLS
from leonard_vision.video.view import PATCH

CELL = PATCH // FLOW_CELLS  # pixels; the best path is found on the grid of the optical flow
SURPRISES = {1: 0.06, 2: 0.2, 4: 0.5, 8: 1.0}  # the cost of straying so many cells from the flow
UNCHANGED = 6.0  # colour steps within which a pixel shows the background
OCCLUDER, BACKGROUND = -0.1, -0.6  # the score of such a pixel; one of the thing's colour has 1
SEEN = 0.3  # the score from which a thing counts as seen
PLAINLY_SEEN = 0.5  # the usual score along a trail whose pixels can time a change

_REACH = max(SURPRISES)
_STRAYED = np.abs(np.indices((2 * _REACH + 1,) * 2) - _REACH).max(axis=0)
_COSTS = np.array([0, *SURPRISES.values()])[np.searchsorted([0, *SURPRISES], _STRAYED)]


@dataclass(frozen=True, eq=False)
class Trail:
    seconds: NDArray[np.float64]
    """They start at the change, and so fall if the trail runs backwards."""
    points: Point
    scores: Floats
    """How well the thing shows at each point, up to 1."""

    def at(self, seconds: float | NDArray[np.float64]) -> Point:
        order = np.argsort(self.seconds)
        axes = [np.interp(seconds, self.seconds[order], axis[order]) for axis in self.points.T]
        return np.stack(axes, axis=-1)


class Follower:
    """Knows a thing by its colours and features, and the room by two key frames.

    The room is as in `full`, but with the thing's own place as in `empty`. What matches the room
    counts for nothing, so a look-alike that lies still is not followed.
    """

    def __init__(self, window: Window, patch: Patch, look: Floats, full: int, empty: int) -> None:
        self._window, self._patch = window, patch
        with_it, without = (window.key_samples[key] for key in (full, empty))
        shape = window.samples[0].image.shape
        place = np.zeros(shape[:2], np.float32)
        place[patch.surroundings(4, shape)] = 1
        own = cv2.resize(place, window.halves[0].shape[1::-1]) > 0
        self._room = np.where(own[..., None], window.halves[without], window.halves[with_it])

        pixels = colour.from_bgr(patch.core.pixels(window.samples[with_it].image)[None])
        ours = colour.histogram(colour.bins(pixels), lightness_blur=1.2) / pixels.shape[1]
        around = colour.histogram(window.bins[without], lightness_blur=1.2) / own.size
        self._ownness = ours / (ours + 2 * around + 2e-5)

        likeness = window.keys.directions @ look
        at_place = cv2.resize(place, likeness.shape[:0:-1], interpolation=cv2.INTER_AREA) > 0
        self._likeness = likeness - np.where(at_place, likeness[empty], likeness[full]).clip(0)
        outline = np.pad(patch.filled.mask, [(0, side % 2) for side in patch.mask.shape])
        small = cv2.resize(outline.astype(np.float32), None, None, 0.5, 0.5, cv2.INTER_AREA)
        self._kernel = small / small.sum()

    def follow(self, samples: range) -> Trail:
        """The best path through some samples, by the Viterbi algorithm. It starts at the place."""
        window = self._window
        grid = window.samples[0].flow.shape[1::-1]
        cells = np.dstack(np.meshgrid(*map(np.arange, grid))).astype(np.float32)
        start = self._patch.box.mean(axis=0)
        totals = [-np.linalg.norm(cells + 0.5 - start / CELL, axis=-1).astype(np.float32)]
        pixel_scores, sources = [self._pixel_scores(samples[0])], []
        for before, index in pairwise(samples):
            # Flow is known at the earlier sample's pixels, and is smooth enough to serve both.
            flow = window.samples[max(before, index)].flow * (samples.step * FLOW_CELLS)
            sources.append(cells - flow)
            reached = totals[-1]
            for reach, cost in SURPRISES.items():
                square = np.ones((2 * reach + 1,) * 2, np.uint8)
                reached = np.maximum(reached, cv2.dilate(totals[-1], square) - cost)
            reached = cv2.remap(
                reached, sources[-1], None, cv2.INTER_NEAREST, None, cv2.BORDER_REPLICATE
            )
            pixel_scores.append(self._pixel_scores(index))
            by_colour = cv2.blur(pixel_scores[-1], self._kernel.shape[::-1])
            by_features = cv2.resize(self._likeness[window.nearest_keys[index]], grid)
            gain = cv2.resize(by_colour, grid, interpolation=cv2.INTER_AREA) + by_features
            totals.append(reached + gain.clip(0))

        path = [cells.reshape(-1, 2)[totals[-1].argmax()]]
        for total, source in zip(totals[-2::-1], sources[::-1], strict=True):
            column, row = path[-1].astype(int)
            x, y = source[row, column].round().clip(0, cells[-1, -1]).astype(int)
            near = window_around(np.array([x, y]), _REACH, total.shape)
            rows, columns = (
                slice(s.start - at + _REACH, s.stop - at + _REACH)
                for s, at in zip(near, (y, x), strict=True)
            )
            path.append(cells[near].reshape(-1, 2)[(total[near] - _COSTS[rows, columns]).argmax()])
        rough = (np.array(path[::-1], float) + 0.5) * CELL
        rough[0] = start
        points, scores = zip(*map(self._refined, pixel_scores, rough), strict=True)
        return Trail(window.seconds[np.array(samples)], np.array(points), np.array(scores))

    def _pixel_scores(self, index: int) -> Map:
        own = self._ownness.take(self._window.bins[index])
        change = cv2.absdiff(self._window.halves[index], self._room)
        steps = cv2.transform(change, np.array([[colour.LIGHTNESS_WEIGHT, 0.8, 0.8]]))
        changed = own * np.float32(1 - OCCLUDER) + np.float32(OCCLUDER)
        return np.asarray(np.where(steps > UNCHANGED, changed, (1 - own) * np.float32(BACKGROUND)))

    def _refined(self, scores: Map, point: Point) -> tuple[Point, float]:
        """The place near a point at which the outline covers most of the thing's colours."""
        half = np.array(self._kernel.shape[::-1]) / 2
        near = window_around(point / 2, half + max(CELL, half.min() / 2), scores.shape)
        fits = cv2.filter2D(scores[near], -1, self._kernel, borderType=cv2.BORDER_CONSTANT)
        y, x = np.mgrid[near]
        middles = 2 * (np.dstack([x, y]) + half % 1)
        fits -= 0.002 * np.linalg.norm(middles - point, axis=-1)
        best = float(fits.max())
        if best < SEEN / 2:
            return point, best
        weights = (fits - (best - 0.04)).clip(0)
        return np.einsum("yx,yxd->d", weights, middles) / weights.sum(), best
