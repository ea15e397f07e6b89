"""The scene with everything that moves taken out, and what differs from it in a frame."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import combinations
from typing import cast

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard_vision import colour
from leonard_vision.colour import Image, Map, Mask
from leonard_vision.patch import Window
from leonard_vision.video.chunks import Chunk
from leonard_vision.video.ghosts import ghosts

SAMPLES = 20
LIGHTNESS_NOISE = 9  # steps; about 15 % in brightness
CHROMA_NOISE = 5  # steps
VIVID_NOISE = 0.16  # more chroma steps for each step of the background's vividness
DEEPEST_SHADOW = 52  # lightness steps; about 0.44 times as bright
RAREST_MOVING = 0.02  # share below which one background colour is no likelier than another
FIXED_MOBILITY = 0.15  # below it a colour is that of the room
GHOST_VOTE = 0.02  # what a vote for something that was seen to leave is worth

EVERYWHERE: Window = (slice(None), slice(None))


def alike(first: Image, second: Image) -> Mask:
    """Where two images agree, but for noise."""
    limits = np.array([LIGHTNESS_NOISE, CHROMA_NOISE, CHROMA_NOISE], np.uint8)
    return cv2.inRange(cv2.absdiff(first, second), limits * 0, limits) > 0


@dataclass(frozen=True)
class Background:
    image: Image
    mobility: Map
    """For each colour bin, the share of its pixels that belong to something that moves."""
    low: Image
    high: Image

    @classmethod
    def of(
        cls, backdrop: Image, lit: Image, mobility: Map, shadow: int = DEEPEST_SHADOW
    ) -> "Background":
        """`lit` is the background without the shadows that lie on it most of the time."""
        slack = (CHROMA_NOISE + VIVID_NOISE * colour.vividness(backdrop)).astype(np.uint8)
        below = cv2.merge([np.full_like(slack, shadow), slack, slack])
        above = cv2.merge([np.full_like(slack, LIGHTNESS_NOISE), slack, slack])
        # Edges flicker between the colours on their two sides.
        near = cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3))
        low = cv2.subtract(cv2.erode(backdrop, near), below)
        high = cv2.add(cv2.dilate(cv2.max(backdrop, lit), near), above)
        return cls(backdrop, mobility, cast(Image, low), cast(Image, high))

    def ever_keener(self) -> Iterator["Background"]:
        """Itself, and then backgrounds that take less and less for shadow."""
        yield self
        for shadow in (DEEPEST_SHADOW // 2, LIGHTNESS_NOISE):
            yield Background.of(self.image, self.image, self.mobility, shadow)

    @cached_property
    def colours(self) -> Map:
        """The histogram of the background."""
        return colour.histogram(colour.bins(self.image))

    def foreground(self, image: Image, window: Window = EVERYWHERE) -> Mask:
        """What is neither the background nor a shadow on it."""
        return cast(Mask, cv2.inRange(image[window], self.low[window], self.high[window]) == 0)


class Samples:
    """Some frames of a chunk, and how often each pixel's value recurs among them."""

    def __init__(self, chunk: Chunk) -> None:
        self.steps = chunk.samples(SAMPLES)
        self.images = chunk.images[self.steps]
        self.bins = colour.bins(self.images)
        votes = np.ones(self.bins.shape, np.uint8)
        for first, second in combinations(range(len(self.steps)), 2):
            agree = alike(self.images[first], self.images[second])
            votes[first] += agree
            votes[second] += agree
        self.votes = votes.astype(np.float32)

    def background(self) -> Background:
        """The commonest value of each pixel, distrusting the colours of things that move.

        A median would keep a robot that pauses for half the movie.
        """
        everything = colour.histogram(self.bins[:, ::2, ::2]) * (4 / len(self.steps))
        backdrop = self.likeliest(np.ones(colour.BINS, np.float32))

        def refined(background: Background) -> Background:
            return self.trusting(cast(Map, self.moving_colours(background) / (everything + 0.2)))

        background = refined(refined(Background.of(backdrop, backdrop, everything)))
        if self._distrust_ghosts(background):
            background = refined(self.trusting(background.mobility))
        return background

    def _distrust_ghosts(self, background: Background) -> bool:
        """Whatever lies still for most of the chunk is background, until it is seen to go."""
        wrong = np.zeros(self.bins.shape[1:], bool)
        for image in self.images:
            for ghost in ghosts(background.foreground(image), image, background.image):
                wide = ghost.widened(2, wrong.shape)
                differs = ~alike(image[wide.window], background.image[wide.window])
                wrong[wide.window] |= wide.mask & differs
        for image, votes in zip(self.images, self.votes, strict=True):
            votes[wrong & alike(image, background.image)] *= GHOST_VOTE
        return bool(wrong.any())

    def moving_colours(self, background: Background) -> Map:
        """The histogram of the foreground of an average frame."""
        return self._colours([background.foreground(image) for image in self.images])

    def changing_colours(self, background: Background) -> Map:
        """The same, with the shadows."""
        return self._colours([~alike(image, background.image) for image in self.images])

    def _colours(self, masks: list[Mask]) -> Map:
        chosen = self.bins[:, ::2, ::2][np.stack(masks)[:, ::2, ::2]]
        return colour.histogram(chosen) * (4 / len(self.steps))

    def without(self, objects: Iterable[Map], background: Background) -> Background:
        """Less the things of these colours, unless they are there first and last."""
        mobility = reduce(np.maximum, objects, background.mobility)
        backdrop = self.likeliest(1 / (mobility + RAREST_MOVING))
        stays = alike(self.images[0], background.image) & alike(self.images[-1], background.image)
        backdrop[stays] = background.image[stays]
        return self._of(backdrop, mobility)

    def trusting(self, mobility: Map) -> Background:
        return self._of(self.likeliest(1 / (mobility + RAREST_MOVING)), mobility)

    def _of(self, backdrop: Image, mobility: Map) -> Background:
        brighter = np.array([DEEPEST_SHADOW, CHROMA_NOISE, CHROMA_NOISE], np.uint8)
        fixed = (mobility < FIXED_MOBILITY).view(np.uint8)
        lit = backdrop.copy()
        for image, bins in zip(self.images, self.bins, strict=True):
            same_surface = cv2.inRange(cv2.absdiff(image, backdrop), brighter * 0, brighter)
            cv2.copyTo(cv2.max(lit, image), same_surface & fixed.take(bins), lit)
        return Background.of(backdrop, lit, mobility)

    def likeliest(self, trust: Map) -> Image:
        """Each pixel's value with the most votes, weighted by the trust in its colour."""
        best = np.zeros(self.bins.shape[1:], np.float32)
        backdrop = self.images[0].copy()
        for image, bins, votes in zip(self.images, self.bins, self.votes, strict=True):
            score: NDArray[np.float32] = trust.take(bins) * votes
            cv2.copyTo(image, (score > best).view(np.uint8), backdrop)
            np.maximum(best, score, out=best)
        return cast(Image, backdrop)
