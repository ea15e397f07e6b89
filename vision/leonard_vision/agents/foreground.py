"""Ways to tell the agent's pixels from the room's, from the most cautious to the least."""

from collections.abc import Callable
from functools import partial

import cv2
import numpy as np

from leonard_vision import colour
from leonard_vision.colour import Mask
from leonard_vision.features.patch_maps import PatchMaps
from leonard_vision.objects.marks import Marks
from leonard_vision.tracking.colour_shots import ColourShot
from leonard_vision.video.background import Background, alike
from leonard_vision.video.chunks import Chunk

Foreground = Callable[[int], Mask]
"""The foreground at a step."""

MAYBE_AGENT = -1.0  # log odds


def foregrounds(
    chunk: Chunk, shot: ColourShot, marks: Marks, maps: PatchMaps | None
) -> list[Foreground]:
    def by_colour(background: Background, step: int) -> Mask:
        image = chunk.images[step]
        mask = background.foreground(image)
        shaded = np.flatnonzero(~(mask | alike(image, background.image)))
        pixels = image.reshape(-1, 3).take(shaded, axis=0)
        mask.flat[shaded[shot.limb_colours.take(colour.bins(pixels)) | marks.agent(pixels)]] = True
        return mask

    views: list[Foreground] = [partial(by_colour, one) for one in shot.background.ever_keener()]
    if maps is None or marks.agent_colours:
        return views
    odds = np.maximum(maps.odds["agent"], maps.odds["grip"])
    gated = [partial(_near_agent, view, maps, odds) for view in views]
    return [*gated, partial(_by_features, maps)]


def _near_agent(view: Foreground, maps: PatchMaps, odds: np.ndarray, step: int) -> Mask:
    """Shadows, reflections and screens differ from the background too, but look like no arm."""
    later = int(np.searchsorted(maps.steps, step))
    around = odds[max(later - 1, 0) : later + 1].max(axis=0)
    wide = cv2.dilate(around, np.ones((3, 3), np.uint8))
    return np.asarray(view(step) & (cv2.resize(wide, maps.shape[::-1]) > MAYBE_AGENT))


def _by_features(maps: PatchMaps, step: int) -> Mask:
    key = np.abs(maps.steps - step).argmin()
    return np.asarray(cv2.resize(maps.odds["agent"][key], maps.shape[::-1]) > 0)
