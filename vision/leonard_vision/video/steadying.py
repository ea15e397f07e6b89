"""Undo camera shake and exposure drift, so that what is still looks the same in every frame."""

from collections.abc import Iterator
from enum import Enum, auto
from itertools import pairwise
from typing import cast

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard_vision.colour import Image
from leonard_vision.video.background import LIGHTNESS_NOISE
from leonard_vision.video.chunks import Chunk, Footage

PROBES = 12  # frames tried to learn whether the camera moves at all
CORNERS = 100
FEWEST_CORNERS = 8  # that agree, for a camera motion to be believed
AGREEMENT = 0.7  # pixels within which a corner follows the camera
NOTICEABLE_SHIFT = 0.6  # pixels
LARGEST_SHIFT = 0.12  # of the picture's diagonal; beyond it the camera moves rather than shakes
RETURN_SHIFT = 6.0  # pixels; a camera further off than this cannot be back in one step
PAN_STEPS = 3  # over which a quick pan can still be followed
CELLS = (16, 12)  # the parts of the picture that vote on a camera motion
CLEAR_MAJORITY = 3  # cells that a motion aligns, for each that it spoils
CHANGED_SHARE = 0.55  # of a picture that differs from the first, if the camera has moved away
LOST_SHARE = 0.25  # of frames that cannot be aligned, for the camera to count as moving
CORNER_WINDOW = 11  # pixels across the square by which a corner is recognised
PARALLAX = 2  # pixels by which a corner may be off once the camera's motion is undone
LEAST_CORRELATION = 0.8  # of a corner's window with the reference's, for it to be recognised
RECOGNISED_SHARE = 0.25  # of the corners, for an image to show the same view
PATIENCE = 0.5  # seconds out of sight, after which a view is given up; about a cross-fade
SHORTEST_TAKE = 3.0  # seconds for which a view must be held, so that a pan yields no take
EXPOSURE_GRID = 6  # pixels between the samples that exposure is measured on

Motion = NDArray[np.float64]


class Steadiness(Enum):
    STILL = auto()
    CHANGED = auto()
    """Most of the picture changes, as when the light does or the camera is aimed anew."""
    LOST = auto()
    """The camera moves too far to be undone."""


def takes(footage: Footage) -> Iterator[tuple[Chunk, Steadiness]]:
    """Consecutive parts of a movie, each steadied unless the camera is lost in it."""
    for chunk in footage.chunks():
        yield from _takes_in(chunk)


def _takes_in(chunk: Chunk) -> Iterator[tuple[Chunk, Steadiness]]:
    """The chunk stays whole, unless the camera leaves its first view and settles on another."""
    motions, steadiness = _camera_path(chunk)
    views = [] if steadiness is Steadiness.STILL else list(_views(chunk))
    if views in ([], [range(len(chunk))]):
        if steadiness is not Steadiness.LOST:
            _hold_still(chunk, motions)
        yield chunk, steadiness
        return
    bounds = {0, len(chunk), *(end for view in views for end in (view.start, view.stop))}
    for start, stop in pairwise(sorted(bounds)):
        part, held = chunk.part(start, stop), range(start, stop) in views
        if held:
            _hold_still(part, _camera_path(part)[0])
        yield part, Steadiness.CHANGED if held else Steadiness.LOST


def _camera_path(chunk: Chunk) -> tuple[list[Motion | None], Steadiness]:
    """How the camera has moved at each step, since the first."""
    reference = _Reference(chunk.images[0])
    probes = chunk.samples(PROBES)
    shaken = sum(reference.motion_to(chunk.images[step], None) is not None for step in probes)
    lost = np.zeros(len(chunk), bool)
    motions: list[Motion | None] = [None] * len(chunk)
    if shaken > 1 or _pans(chunk, probes):
        motion, shift = None, 0.0
        for step, image in enumerate(chunk.images):
            found = reference.motion_to(image, motion)
            if found is None and shift > RETURN_SHIFT:
                lost[step] = True
                continue
            motion, shift = found, 0.0 if found is None else reference.shift(found)
            motions[step], lost[step] = motion, shift > reference.largest_shift
    if lost[probes].mean() > LOST_SHARE:
        return motions, Steadiness.LOST
    aligned = (_undo(motions[step], chunk.images[step]) for step in probes)
    changed = [reference.changed_share(image) > CHANGED_SHARE for image in aligned]
    doubtful = np.mean(lost[probes] | changed) > LOST_SHARE
    return motions, Steadiness.CHANGED if doubtful else Steadiness.STILL


def _views(chunk: Chunk) -> Iterator[range]:
    """The stretches, long enough for an event, that can each be aligned with their first image."""
    start = 0
    while start < len(chunk):
        reference, motion, last = _Reference(chunk.images[start]), None, start
        step = start + 1
        while step < len(chunk) and chunk.seconds[step - 1] - chunk.seconds[last] < PATIENCE:
            found = reference.motion_to(chunk.images[step], motion)
            if reference.recognises(chunk.images[step], found):
                motion, last = found, step
            step += 1
        if chunk.seconds[last] - chunk.seconds[start] >= SHORTEST_TAKE:
            yield range(start, last + 1)
        start = step


def _hold_still(chunk: Chunk, motions: list[Motion | None]) -> None:
    for image, motion in zip(chunk.images, motions, strict=True):
        image[:] = _undo(motion, image)
    _level_exposure(chunk)


def _level_exposure(chunk: Chunk) -> None:
    """Give every image the exposure and white balance of the typical one, in place."""
    grid = chunk.images[:, ::EXPOSURE_GRID, ::EXPOSURE_GRID]
    samples = grid[chunk.samples(PROBES)].astype(np.int16)
    typical = np.median(samples, axis=0).astype(np.int16)
    # Pixels that nothing crosses, and that are bright enough to show a change of exposure.
    departures = samples[..., 0] - typical[..., 0]
    departures -= np.median(departures, axis=(1, 2), keepdims=True).astype(np.int16)
    unrest = np.abs(departures).max(axis=0)
    bright = typical[..., 0] >= np.median(typical[..., 0])
    rows, columns = np.nonzero(bright & (unrest <= np.median(unrest[bright])))
    offsets = np.median(grid[:, rows[::3], columns[::3]] - typical[rows[::3], columns[::3]], axis=1)
    for step in np.flatnonzero(np.abs(offsets).max(axis=1) > 1):
        cv2.subtract(chunk.images[step], np.append(offsets[step], 0), dst=chunk.images[step])


def _pans(chunk: Chunk, probes: list[int]) -> bool:
    """A quick pan is soon too far from the first frame to be measured against it."""
    pairs = [chunk.images[step : step + PAN_STEPS : PAN_STEPS - 1] for step in probes[:-2:2]]
    return sum(_Reference(pair[0]).motion_to(pair[-1], None) is not None for pair in pairs) > 1


def _undo(motion: Motion | None, image: Image) -> Image:
    if motion is None:
        return image
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    size = image.shape[1::-1]
    return cast(
        Image, cv2.warpAffine(image, motion, size, flags=flags, borderMode=cv2.BORDER_REPLICATE)
    )


class _Reference:
    """The picture that the others are aligned with."""

    def __init__(self, image: Image) -> None:
        self.lightness = np.ascontiguousarray(image[..., 0])
        spacing = max(self.lightness.shape) / 20
        found = cv2.goodFeaturesToTrack(self.lightness, CORNERS, 0.001, spacing, blockSize=7)
        self.corners = np.asarray([] if found is None else found, np.float32).reshape(-1, 2)
        self.largest_shift = LARGEST_SHIFT * np.hypot(*self.lightness.shape)

    def recognises(self, image: Image, motion: Motion | None) -> bool:
        """Whether an image shows this view once a motion is undone, in whatever light."""
        if not len(self.corners) or (
            motion is not None and self.shift(motion) > self.largest_shift
        ):
            return False
        aligned = _undo(motion, np.ascontiguousarray(image[..., 0]))
        alike = 0
        for corner in self.corners.tolist():
            window = cv2.getRectSubPix(self.lightness, (CORNER_WINDOW,) * 2, corner)
            around = cv2.getRectSubPix(aligned, (CORNER_WINDOW + 2 * PARALLAX,) * 2, corner)
            correlations = cv2.matchTemplate(around, window, cv2.TM_CCOEFF_NORMED)
            alike += int(correlations.max() > LEAST_CORRELATION)
        return alike >= RECOGNISED_SHARE * len(self.corners)

    def shift(self, motion: Motion) -> float:
        return float(np.linalg.norm(self._moved(motion) - self.corners, axis=1).mean())

    def changed_share(self, image: Image) -> float:
        return float(np.mean(cv2.absdiff(self._relit(image), self.lightness) > LIGHTNESS_NOISE))

    def motion_to(self, image: Image, guess: Motion | None) -> Motion | None:
        """How the camera has moved, or None if it has not."""
        if len(self.corners) < FEWEST_CORNERS:
            return None
        lightness = self._relit(image)
        start = self.corners.copy() if guess is None else self._moved(guess)
        moved, found, _ = cv2.calcOpticalFlowPyrLK(
            self.lightness, lightness, self.corners, start,
            winSize=(15, 15), maxLevel=2, flags=cv2.OPTFLOW_USE_INITIAL_FLOW,
        )  # fmt: skip
        seen = found.ravel() > 0
        if seen.sum() < FEWEST_CORNERS:
            return None
        estimate, agree = cv2.estimateAffinePartial2D(
            self.corners[seen], moved[seen], ransacReprojThreshold=AGREEMENT, maxIters=200
        )
        if estimate is None or agree.sum() < FEWEST_CORNERS:
            return None
        motion = np.asarray(estimate, np.float64)
        if guess is None and self.shift(motion) < NOTICEABLE_SHIFT:
            return None
        # Most corners may be on the arm, whose motion would spoil the rest of the picture.
        before, after = self._misfit(lightness), self._misfit(_undo(motion, lightness))
        aligned, spoilt = np.sum(after + 0.2 < 0.8 * before), np.sum(before + 0.2 < 0.8 * after)
        return motion if aligned > CLEAR_MAJORITY * (spoilt + 1) else None

    def _moved(self, motion: Motion) -> NDArray[np.float32]:
        return (self.corners @ motion[:, :2].T + motion[:, 2]).astype(np.float32)

    def _relit(self, image: Image) -> Image:
        lightness = np.ascontiguousarray(image[..., 0])
        grid = np.s_[::EXPOSURE_GRID, ::EXPOSURE_GRID]
        offset = np.median(self.lightness[grid].astype(np.int16) - lightness[grid])
        return cast(Image, cv2.add(lightness, np.array([offset, 0, 0, 0])))

    def _misfit(self, lightness: Image) -> NDArray[np.float32]:
        difference = cv2.absdiff(lightness, self.lightness).astype(np.float32)
        return cast(
            NDArray[np.float32], cv2.resize(difference, CELLS, interpolation=cv2.INTER_AREA)
        )
