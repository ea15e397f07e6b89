"""How to read a robot's grippers, as plain values that can travel to another process."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Series = NDArray[np.float64]

Columns = Mapping[str, Series]
"""The numbers of one episode: for each column, a row for each frame."""


@dataclass(frozen=True)
class Signal:
    """Some channels of a column, each with the weight that brings it to a common scale."""

    column: str
    places: tuple[int, ...]
    weights: tuple[float, ...]
    offset: float = 0
    label: str = ""
    """What a message calls it."""

    def channels(self, columns: Columns) -> Series:
        weighted: Series = columns[self.column][:, self.places] * self.weights
        return weighted

    def __call__(self, columns: Columns) -> Series:
        total: Series = self.channels(columns).sum(axis=1) + self.offset
        return total

    def mapped(self, gain: float, shift: float) -> "Signal":
        weights = tuple(float(gain * weight) for weight in self.weights)
        offset = float(gain * self.offset + shift)
        return Signal(self.column, self.places, weights, offset, self.label)

    def is_in(self, columns: Columns) -> bool:
        return self.column in columns and columns[self.column].shape[1] > max(self.places)


class Routine(NamedTuple):
    """What a gripper does in an episode."""

    grasps: int
    """The times that it closes and opens again."""
    ends_closed: bool


@dataclass(frozen=True)
class Gripper:
    """`state` and `command` are openings, from 0 at the narrowest to 1 at the widest."""

    name: str
    state: Signal | None
    command: Signal | None
    same_scale: bool = False
    """Whether the state comes to equal the command, if nothing is in the way."""
    slack: float | None = None
    """How far short it stops when it is shut empty, if it rests so."""
    arm: Signal | None = None
    height: Signal | None = None
    """Of the hand, as a share of its range."""
    usual_squeeze: float | None = None
    """How far short it stops when it holds something, if that can be told from shutting empty."""
    usual_travel: float = 1
    """How far the arm goes with it closed."""
    routine: Routine | None = None
    """That of most episodes with the same task, if they agree."""

    @property
    def openings(self) -> list[Signal]:
        return [signal for signal in (self.state, self.command) if signal]

    @property
    def signals(self) -> list[Signal]:
        return [*self.openings, *(signal for signal in (self.arm, self.height) if signal)]

    def __str__(self) -> str:
        read = " and ".join(signal.label for signal in self.openings)
        return f"{self.name} from {read}" + (f", height {self.height.label}" if self.height else "")
