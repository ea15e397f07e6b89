"""Candidate objects, in frames spread over a chunk."""

from dataclasses import dataclass
from itertools import chain

import cv2
import numpy as np

from leonard_vision import colour
from leonard_vision.colour import Image, Mask
from leonard_vision.objects import regions
from leonard_vision.patch import Patch, Window, grown
from leonard_vision.threads import at_each
from leonard_vision.video.background import EVERYWHERE, Background, alike
from leonard_vision.video.chunks import Chunk
from leonard_vision.video.ghosts import GHOSTLY, ghostliness

FEWEST_LOOKS = 16  # frames of a chunk searched for objects
STEPS_PER_LOOK = 40
STILL_SECONDS = 0.13  # for which a candidate must not have changed
PARTS_SHARE = 0.6  # of an island that one-coloured regions must cover to stand for it
FAINTEST_CHANGE = 2.5  # colour steps between an island and what it hides
LONELY_GAP = 2  # pixels of background that part an island from the arm


@dataclass(frozen=True, eq=False)
class Sighting:
    step: int
    patch: Patch
    island: float
    """The area of the foreground joined to it, over its own; infinite if that is the arm."""
    name: str | None = None
    """Given by the user, who thereby vouches for it."""
    familiar: bool = False
    """Found by its likeness to a known object."""


def looks(chunk: Chunk, density: int = 1) -> list[int]:
    return chunk.samples(density * max(FEWEST_LOOKS, len(chunk) // STEPS_PER_LOOK))


def find_sightings(chunk: Chunk, background: Background) -> list[Sighting]:
    steps = looks(chunk)

    def look(step: int) -> list[Sighting]:
        image = chunk.images[step]
        moving = background.foreground(image)
        solid = grown(grown(moving, -1), 1)
        # What the background holds is in most frames, so a few looks find it.
        whole = step in (steps[0], steps[len(steps) // 2], steps[-1])
        still = still_parts(chunk, step)
        found = regions.outlined_regions(image, still if whole else still & solid)
        found = [patch for patch in found if not _shadow(patch, moving, image, background.image)]
        found = _with_islands(found, solid, still, image, background)
        islands = _Islands(solid)
        dim = [Sighting(step, patch, 1.0) for patch in _dim(found, still, image, background)]
        return [Sighting(step, patch, islands.around(patch)) for patch in found] + dim

    return list(chain.from_iterable(at_each(steps, look)))


def still_parts(chunk: Chunk, step: int, window: Window = EVERYWHERE) -> Mask:
    """Where a frame is the same a moment earlier or a moment later."""
    now = chunk.seconds[step]
    later = int(np.searchsorted(chunk.seconds, now + STILL_SECONDS))
    earlier = int(np.searchsorted(chunk.seconds, now - STILL_SECONDS, "right")) - 1
    others = [other for other in (earlier, later) if 0 <= other < len(chunk)] or [step]
    same = [alike(chunk.images[step][window], chunk.images[other][window]) for other in others]
    return np.logical_or(same[0], same[-1])


def _shadow(patch: Patch, moving: Mask, image: Image, backdrop: Image) -> bool:
    shaded = ~moving[patch.window] & ~alike(image[patch.window], backdrop[patch.window])
    return bool(shaded[patch.mask].mean() > 0.5)


def _with_islands(
    found: list[Patch], solid: Mask, still: Mask, image: Image, background: Background
) -> list[Patch]:
    """Add things of several colours, or of the table's: all that shows them is that they move."""
    closed = grown(grown(solid, 2), -2) | solid
    for island in regions.pieces(closed, regions.SMALLEST_AREA, still):
        parts = [patch for patch in found if patch.shared(island) > patch.area / 4]
        covered = sum(patch.filled.shared(island) for patch in parts) / island.area
        if covered < PARTS_SHARE and regions.compact(island) and _real(island, image, background):
            found = [patch for patch in found if patch.shared(island) < 0.7 * patch.area]
            found.append(island)
    return found


def _dim(found: list[Patch], still: Mask, image: Image, background: Background) -> list[Patch]:
    """Things that pass for shadows, like wood on wood, but lie where nothing could cast one."""
    changed = grown(grown(~alike(image, background.image), -1), 2)
    return [
        patch
        for island in regions.pieces(changed, 2 * regions.SMALLEST_AREA, still)
        if not any(other.shared(island) for other in found)
        and regions.compact(patch := island.core)
        and _real(patch, image, background)
    ]


def _real(island: Patch, image: Image, background: Background) -> bool:
    contrast = colour.distance(island.pixels(image), island.pixels(background.image)).mean()
    ghostly = ghostliness(island, image, background.image)
    return bool(ghostly < 1 - GHOSTLY and contrast > FAINTEST_CHANGE)


class _Islands:
    def __init__(self, solid: Mask) -> None:
        self.solid = solid
        bridged = grown(solid, LONELY_GAP).view(np.uint8)
        count, labels = cv2.connectedComponents(bridged, ltype=cv2.CV_16U)
        self.labels = np.asarray(labels, np.uint16)
        self.areas = np.bincount(self.labels[solid], minlength=count).astype(float)
        edges = (self.labels[0], self.labels[-1], self.labels[:, 0], self.labels[:, -1])
        self.areas[np.concatenate(edges)] = np.inf
        self.areas[0] = 0

    def around(self, patch: Patch) -> float:
        touched = np.unique(self.labels[patch.window][patch.mask])
        in_background = np.count_nonzero(patch.mask & ~self.solid[patch.window])
        return float(self.areas[touched].sum() + in_background) / patch.area
