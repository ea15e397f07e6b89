"""Primitive occurrences: what held of which objects, and when."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from leonard.common.arguments import frame_rate
from leonard.values.agent_labels import is_agent_label
from leonard.values.facts_table import read_table
from leonard.values.occurrences import Atom, Stretches, last_frame


@dataclass(frozen=True)
class Object:
    name: str
    agent: bool = False
    noun: str | None = None
    """What sentences call it, if not by its name."""

    def to_json(self) -> dict[str, object]:
        return {"name": self.name, "agent": self.agent} | ({"noun": self.noun} if self.noun else {})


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
        rate = frame_rate(fps)
        names, occurrences = read_table(table)
        objects = tuple(Object(name, is_agent_label(name)) for name in names)
        return cls(rate, last_frame(occurrences), objects, occurrences)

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
