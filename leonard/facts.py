"""Primitive occurrences: what held of which objects, and when."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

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

    @classmethod
    def from_table(cls, table: Any, fps: float = 30) -> "Facts":
        """From a data frame, or a dict of columns: predicate, start, end, arg1, arg2...

        A row holds from the frame `start` up to, and excluding, `end`.
        """
        from leonard.memory.facts import facts_from_table

        return facts_from_table(table, fps)

    def seconds(self, frame: float) -> float:
        """When a frame, whole or not, is shown."""
        if not self.times or frame < 0:
            return frame / self.fps
        whole = min(int(frame), len(self.times) - 1)
        last = whole == len(self.times) - 1
        duration = 1 / self.fps if last else self.times[whole + 1] - self.times[whole]
        return self.times[whole] + (frame - whole) * duration

    def all_seconds(self, frames: NDArray[np.float64]) -> NDArray[np.float64]:
        """`seconds` of many frames, which may be infinite."""
        if not self.times:
            return frames / self.fps
        last = len(self.times) - 1
        shown = np.interp(frames, np.arange(last + 1), self.times)
        return np.where(frames < 0, frames / self.fps, shown + (frames - last).clip(0) / self.fps)
