"""Signs that a thing is no part of the agent: it stays while that moves, and leaves by itself."""

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard_vision import colour
from leonard_vision.objects.rests import CLEAR_SHARE, Rest
from leonard_vision.patch import Patch, grown, window_around
from leonard_vision.video.background import (
    CHROMA_NOISE,
    DEEPEST_SHADOW,
    FIXED_MOBILITY,
    VIVID_NOISE,
    Background,
    alike,
)
from leonard_vision.video.chunks import Chunk

MOMENTS = 12  # of a rest that are compared with each other
PROBES = 100  # pixels around a thing
SECTORS = 16
RIM_NOISE = 2.0  # colour steps
RIM_SHIFT = 1 / 8  # of its contrast; a rim changes by that when it shifts by half a pixel
UNMOVED_SHARE = 0.8  # of a rim; shadows and fingers may change the rest
NEIGHBOURHOOD = (70, 3)  # at least so many working pixels, and so many of its sizes
BLEED = 0.12  # of its contrast; compression smears its colour over what is around it
VIEWS = 4  # with the thing and without it, that are compared

Indices = NDArray[np.intp]


def outwaits(rest: Rest, chunk: Chunk) -> tuple[float, int]:
    """The seconds for which it keeps quite still, and the pixels that change near it meanwhile.

    A link of a robot or a sleeve creeps whenever the hand moves, if only by a pixel.
    """
    shape = chunk.images.shape[1:]
    steps = _spread(np.arange(rest.first, rest.last + 1), MOMENTS)
    rows, columns = _sectors_of_rim(rest.patch, shape)
    rims = chunk.images[steps[:, None, None], rows, columns].mean(axis=2)
    same = colour.distance(rims[:, None], rims[None]) < max(RIM_NOISE, RIM_SHIFT * rest.contrast)
    unmoved = np.triu(same.mean(axis=-1) >= UNMOVED_SHARE)
    reach = max(NEIGHBOURHOOD[0], NEIGHBOURHOOD[1] * rest.patch.size)
    window = window_around(rest.patch.centre, reach, shape)
    seconds, travel = 0.0, 0
    for step, partners in zip(steps, unmoved, strict=True):
        later = steps[partners]
        seconds = max(seconds, float(chunk.seconds[later[-1]] - chunk.seconds[step]))
        for other in {later[len(later) // 2], later[-1]} - {step}:
            changed = ~alike(chunk.images[step][window], chunk.images[other][window])
            travel = max(travel, int(np.count_nonzero(grown(changed, -2))))
    return seconds, travel


def leaves_behind(rest: Rest, chunk: Chunk) -> float:
    """The share of what is around it that is the same with it and without it."""
    there, gone = _with_and_without(rest, 2 * VIEWS)
    if not len(gone):
        return 0.0
    rows, columns = rest.patch.filled.ring(3, 6, chunk.images.shape[1:]).spread(PROBES)
    before, after = (chunk.images[steps[:, None], rows, columns] for steps in (there, gone))
    change = np.abs(before[:, None].astype(np.int16) - after[None])
    tint = CHROMA_NOISE + VIVID_NOISE * colour.vividness(after) + BLEED * rest.contrast
    same = (change[..., 0] <= DEEPEST_SHADOW) & (change[..., 1:].max(axis=-1) <= tint)
    return float(same.mean(axis=-1).max())


def takes_along(rest: Rest, chunk: Chunk, background: Background, enough: float) -> float:
    """The area that goes when it goes, over its own; infinite if that reaches out of the picture.

    The search stops at the first area that is small `enough`.
    """
    there, gone = _with_and_without(rest, VIEWS)
    least = np.inf
    for after in chunk.images[gone]:
        without = Background.of(after, after, background.mobility, DEEPEST_SHADOW // 2)
        for image in chunk.images[there]:
            mobile = background.mobility.take(colour.bins(image)) > FIXED_MOBILITY
            goes = without.foreground(image) & (background.foreground(image) | mobile)
            goes = grown(grown(goes, -1), 1)
            goes[rest.patch.window] |= rest.patch.mask
            _, labels = cv2.connectedComponents(grown(goes, 2).view(np.uint8))
            joined = labels == labels[rest.patch.window][rest.patch.mask][0]
            if not (joined[[0, -1]].any() or joined[:, [0, -1]].any()):
                least = min(least, np.count_nonzero(joined & goes) / rest.patch.area)
            if least <= enough:
                return least
    return least


def _sectors_of_rim(patch: Patch, shape: tuple[int, ...]) -> tuple[Indices, Indices]:
    """The rows and columns of its edge, a row of each for a sector, in which noise evens out."""
    wide = patch.widened(1, shape)
    rows, columns = Patch(wide.left, wide.top, wide.mask & ~grown(wide.mask, -2)).spread(2 * PROBES)
    around = np.argsort(np.arctan2(rows - patch.centre[1], columns - patch.centre[0]))
    chosen = np.resize(around, (SECTORS, max(len(around) // SECTORS, 1)))
    return rows[chosen], columns[chosen]


def _with_and_without(rest: Rest, count: int) -> tuple[Indices, Indices]:
    clear = np.flatnonzero(rest.shown[rest.first : rest.last + 1] > CLEAR_SHARE) + rest.first
    gone = np.flatnonzero(rest.vacated)
    return _spread(np.union1d(clear, rest.sighting.step), count), _spread(gone, count)


def _spread(steps: Indices, count: int) -> Indices:
    return np.unique(steps[np.linspace(0, len(steps) - 1, min(count, len(steps))).astype(int)])
