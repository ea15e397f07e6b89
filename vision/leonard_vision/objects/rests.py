"""How long a sighted thing stays where it is, looking both ways in time."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard_vision.colour import Image, Map, Mask, bins, distance, typical, vividness
from leonard_vision.objects.regions import contrast, same_paint
from leonard_vision.objects.sightings import Sighting
from leonard_vision.patch import Patch
from leonard_vision.video.background import Background
from leonard_vision.video.chunks import Chunk

PROBED_PIXELS = 64  # of a thing
SAME_COLOUR = 9.0  # colour steps by which light may change a thing
VIVID_CHANGE = 0.22  # more for each step of its vividness
BARE_COLOUR = 8.0  # colour steps within which a pixel shows what is behind the thing
BACKGROUND_NOISE = 3.0  # colour steps
CLEAR_SHARE = 0.85  # of a thing that shows when nothing hides it
NOISE_SHARE = 0.05  # of its place that may seem bare though it is there
SHIFTED_SHARE = 0.2  # of its place laid bare once it has moved
GONE_SHARE = 0.35  # of its place laid bare
VACATED_SHARE = 0.5  # the same, once it has surely left
TRACE_SHARE = 0.3  # of it that may still seem to show then


@dataclass(eq=False)
class Rest:
    """A thing that keeps its place from step `first` to step `last`, seen or not."""

    sighting: Sighting
    pixels: Image
    first: int
    last: int
    shown: Map
    """The share of it that is seen in this place, at every step of the chunk."""
    bare: Map
    """The share of the place that shows what is behind, at every step."""
    contrast: float
    in_background: bool

    @property
    def patch(self) -> Patch:
        return self.sighting.patch

    @cached_property
    def colour(self) -> Map:
        return typical(self.pixels)

    @cached_property
    def bin(self) -> int:
        return int(bins(self.colour.astype(np.uint8)))

    @property
    def never_gone(self) -> bool:
        return bool(self.bare.max() < GONE_SHARE)

    @property
    def vacated(self) -> Mask:
        """The steps at which it is plainly not there."""
        return (self.bare > VACATED_SHARE) & (self.shown < TRACE_SHARE)

    @property
    def throughout(self) -> bool:
        """Whether it is seen in its place both early and late."""
        margin = len(self.shown) // 10 + 1
        return bool(min(self.shown[:margin].max(), self.shown[-margin:].max()) > CLEAR_SHARE)

    def same_shade(self, other: "Rest") -> bool:
        vivid = float(max(vividness(self.colour), vividness(other.colour)))
        return bool(distance(self.colour, other.colour) < SAME_COLOUR + 1.2 * VIVID_CHANGE * vivid)

    def same_colour(self, other: "Rest") -> bool:
        return self.same_shade(other) or same_paint(self.colour, other.colour)

    def covers(self, step: int) -> bool:
        return self.first <= step <= self.last


def rest_of(sighting: Sighting, chunk: Chunk, background: Background) -> Rest:
    image = chunk.images[sighting.step]
    rows, columns = sighting.patch.core.spread(PROBED_PIXELS)
    own = image[rows, columns]
    allowed = SAME_COLOUR + VIVID_CHANGE * vividness(own)
    history = chunk.images[:, rows, columns]
    from_own = distance(history, own)
    behind = _behind(sighting.patch, image, background.image, rows, columns)
    from_behind = distance(history, behind)
    shown = ((from_own < allowed) & (from_own <= from_behind)).mean(axis=1, dtype=np.float32)
    bare = ((from_behind < BARE_COLOUR) & (from_behind < from_own)).mean(axis=1, dtype=np.float32)

    first, last = _stay(sighting.step, (shown >= CLEAR_SHARE) & (bare < NOISE_SHARE), bare)
    pixels = sighting.patch.core.pixels(image)
    stands_out = contrast(sighting.patch, image)
    from_background = distance(own, background.image[rows, columns])
    in_background = bool(np.median(from_background) < max(stands_out / 2, BACKGROUND_NOISE))
    return Rest(sighting, pixels, first, last, shown, bare, stands_out, in_background)


def _behind(
    patch: Patch, image: Image, backdrop: Image, rows: NDArray[np.intp], columns: NDArray[np.intp]
) -> Image:
    """What the background shows at some pixels of a patch, or a guess where it shows the thing."""
    behind: Image = backdrop[rows, columns]
    own = image[rows, columns]
    in_background = distance(behind, own) < SAME_COLOUR / 2 + VIVID_CHANGE * vividness(own)
    if in_background.any():
        window = patch.surroundings(6, image.shape)
        hole = patch.filled.widened(3, image.shape).within(window)
        _, nearest = cv2.distanceTransformWithLabels(
            hole.view(np.uint8), cv2.DIST_L2, 3, labelType=cv2.DIST_LABEL_PIXEL
        )
        chosen = nearest[rows - window[0].start, columns - window[1].start] - 1
        behind[in_background] = backdrop[window][~hole][chosen][in_background]
    return behind


def _stay(step: int, confirmed: Mask, bare: Map) -> tuple[int, int]:
    """The outermost confirmed steps that no sign of movement parts from `step`."""
    breaks = np.flatnonzero(bare > SHIFTED_SHARE)
    start = int(breaks[breaks < step].max(initial=-1)) + 1
    stop = int(breaks[breaks > step].min(initial=len(bare)))
    seen = np.flatnonzero(confirmed[start:stop]) + start
    return int(seen.min(initial=step)), int(seen.max(initial=step))
