"""Primitive occurrences: what held of which objects, and when."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Atom = tuple[str, tuple[str, ...]]
"""A predicate and the names of its arguments."""

Stretches = NDArray[np.float64]
"""Rows of [start, stop) in frames: sorted, not empty, neither touching nor overlapping."""


@dataclass(frozen=True)
class Object:
    name: str
    agent: bool = False


@dataclass(frozen=True, eq=False)
class Facts:
    """A primitive is false wherever it is not listed."""

    fps: float
    frames: int
    objects: tuple[Object, ...]
    occurrences: Mapping[Atom, Stretches]
    times: tuple[float, ...] | None = None
    """Seconds at which each frame is shown, where that is not frame / fps."""

    def seconds(self, frame: float) -> float:
        """When a frame, whole or not, is shown."""
        if not self.times or frame < 0:
            return frame / self.fps
        whole = min(int(frame), len(self.times) - 1)
        last = whole == len(self.times) - 1
        duration = 1 / self.fps if last else self.times[whole + 1] - self.times[whole]
        return self.times[whole] + (frame - whole) * duration
