"""The shots of labelled clips, with their key frames from the cache and their events on the grid.

Only what is computed from pixels is cached, so a corrected label takes effect at once.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from leonard_vision.features.key_frames import KeyFrames
from leonard_vision.video.camera import transformed
from leonard_vision.video.view import PATCH
from training.clips import Clip, Event

FEWEST_KEYS = 6

Array = NDArray[Any]


@dataclass(frozen=True)
class Target:
    """A labelled event, in key frames and in patches from the picture's corner."""

    event: Event
    key: float
    centre: Array
    sides: Array

    @property
    def way(self) -> int:
        """1 if the thing is at its place before the event, and -1 if after."""
        return 1 if self.event.verb == "pick_up" else -1

    def radii(self, grid: tuple[int, int], lower: float = 0) -> Array:
        """For each patch; 1 on the ellipse in the box, which may be lowered by some heights."""
        centres = np.moveaxis(np.indices(grid)[::-1], 0, -1) + 0.5 - (0, lower * self.sides[1])
        return np.asarray(np.linalg.norm((centres - self.centre) / (self.sides / 2 + 0.2), axis=-1))


@dataclass(frozen=True, eq=False)
class Example:
    clip: Clip
    folder: Path
    features: str
    span: slice

    def load(self, name: str) -> Array:
        return np.asarray(np.load(self.folder / f"{name}.npy", mmap_mode="r")[self.span])

    @cached_property
    def seconds(self) -> Array:
        return self.load("seconds")

    def key_frames(self) -> KeyFrames:
        return KeyFrames(*map(self.load, ("seconds", self.features, "cells", "flow")))

    @property
    def channels_file(self) -> Path:
        return self.folder / f"{self.features}-channels-{self.span.start}.npy"

    @cached_property
    def targets(self) -> list[Target]:
        numbers, poses, targets = self.load("numbers"), self.load("to_frame"), []
        for event in self.clip.events:
            if numbers[0] <= event.frame <= numbers[-1]:
                key = float(np.interp(event.frame, numbers, np.arange(len(numbers))))
                box = self.clip.view.to_working(event.box)
                low, high = transformed(box, np.linalg.inv(poses[round(key)])) / PATCH
                targets.append(Target(event, key, (low + high) / 2, np.abs(high - low) + 0.01))
        return targets


def examples_of(clip: Clip, cache: Path, features: str) -> Iterator[Example]:
    folder = cache / "keys" / clip.name
    cuts = np.load(folder / "cuts.npy")
    for start, stop in pairwise([*np.flatnonzero(cuts).tolist(), len(cuts)]):
        if stop - start >= FEWEST_KEYS:
            yield Example(clip, folder, features, slice(start, stop))
