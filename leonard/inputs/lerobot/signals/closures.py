"""The stretches of an episode in which a gripper is closed, and what the arm does in each."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from leonard.inputs.lerobot.signals.robot import Columns, Gripper, Routine, Series

# Shares of a gripper's range over the data set.
LEAST_SWING = 0.1  # a smaller change is a tremor
STEADY = 0.03  # how far a gripper at rest may move in SETTLING_SECONDS
SHUT = 0.15  # a gripper this narrow means to grasp
# Shares of the swing at hand, since operators open to different widths.
MINOR_SWING = 0.25  # of an episode's largest: a smaller one only adjusts the fingers
NEARLY_SHUT = 0.3  # of the way from its narrowest to the opening before or after
WIDER_THING = 1.4  # times the usual width of what is held

SETTLING_SECONDS = 0.2
BRIEFEST_SECONDS = 0.3  # of a hold, and of the shutting that shows a slip
TWITCH_SECONDS = 1.0  # a briefer closure that is not SHUT only shapes the fingers
LONGEST_PAUSE_SECONDS = 2.0  # between closing and lifting, or landing and opening
SEARCH_SECONDS = 1.2  # from the gripper's change, for the moment at which the arm is slowest
SLOW = 0.25  # of the arm's top speed in a closure
JUMP = 0.4  # of a channel's range; a longer step in one frame is a glitch, or an angle that wraps


@dataclass(frozen=True)
class Closure:
    """The frames [start, stop). Without a slip, `slip` is `stop`."""

    start: int
    slip: int
    stop: int
    squeeze: float | None
    """How far short of its command, or else of shut, the gripper stops before any slip."""


class Recording:
    """One gripper and its arm, in one episode."""

    def __init__(self, gripper: Gripper, columns: Columns, fps: float) -> None:
        self.gripper, self.fps = gripper, fps
        self.state, self.command, self.height = (
            signal(columns) if signal else None
            for signal in (gripper.state, gripper.command, gripper.height)
        )
        # The command is not stopped by what is held, so it shows a grasp of a wide thing too.
        self.opening = gripper.openings[-1](columns)
        self.frames = len(self.opening)
        self.poses = _without_jumps(gripper.arm.channels(columns)) if gripper.arm else None
        self.closures = [self._closure(*run) for run in self._closed_runs()]

    def frames_in(self, seconds: float) -> int:
        return max(1, round(seconds * self.fps))

    @property
    def grasps(self) -> list[Closure]:
        """The closures that both begin and end in the episode."""
        return [one for one in self.closures if one.start > 0 and one.stop < self.frames]

    @property
    def routine(self) -> Routine:
        last = self.closures[-1:]
        return Routine(len(self.grasps), any(c.start and c.stop == self.frames for c in last))

    def distance(self, one: int, other: int | slice) -> float:
        """The furthest that the arm is, in some frames, from its pose in another."""
        assert self.poses is not None
        return float(np.linalg.norm(self.poses[other] - self.poses[one], axis=-1).max())

    def travel(self, closure: Closure) -> float:
        return self.distance(closure.start, slice(closure.start, closure.slip))

    def speeds(self) -> Series:
        if self.poses is None:
            return np.zeros(self.frames)
        half, frames = self.frames_in(SETTLING_SECONDS / 2), np.arange(self.frames)
        after, before = (self.poses[np.clip(frames + by, 0, frames[-1])] for by in (half, -half))
        return np.asarray(np.linalg.norm(after - before, axis=1))

    def under_way(self, closure: Closure) -> tuple[int, int]:
        """The frames between the arm's pause to grasp and its pause to let go."""
        start, stop = closure.start, closure.slip
        speeds = self.speeds()[start:stop]
        if self.height is not None:
            # With the hand's height known, a pause is only where the hand is low.
            heights = self.height[start:stop]
            ends = np.interp(np.arange(stop - start), (0, stop - start), heights[[0, -1]])
            raised = heights - ends > SLOW * max((heights - ends).max(), LEAST_SWING)
            speeds = np.where(raised, speeds.max(), speeds)
        lift = start + self._pause(speeds) if start else 0
        before = self.speeds()[max(start - self.frames_in(SEARCH_SECONDS), 0) : start]
        if start and speeds[0] > SLOW * speeds.max() > 10 * before.min():
            # The arm has already paused and set off: the signal lags.
            lift = min(lift, start + self.frames_in(SETTLING_SECONDS))
        opens = stop == closure.stop < self.frames
        return lift, stop - self._pause(speeds[::-1]) if opens else stop

    def _pause(self, speeds: Series) -> int:
        """Its frames, at the start of some speeds. It leaves at least a third of them."""
        most = min(self.frames_in(LONGEST_PAUSE_SECONDS), len(speeds) // 3)
        slowest = int(speeds[: min(self.frames_in(SEARCH_SECONDS), most + 1)].argmin())
        level = speeds[slowest] + SLOW * (speeds.max() - speeds[slowest])
        moving = slowest + int(np.argmax(speeds[slowest:] >= level))
        return min(max(moving, self.frames_in(SETTLING_SECONDS)), most)

    def _closed_runs(self) -> Iterator[tuple[int, int]]:
        opening = self.opening
        turns = turning_points(opening)
        for before, valley, after in zip([None, *turns], turns, [*turns[1:], None], strict=False):
            beside = before if before is not None else after
            if beside is None or opening[beside] < opening[valley]:
                continue
            start, stop = 0, self.frames
            if before is not None:
                start = before + int(np.argmax(self._is_shut(before, valley, before)))
            if after is not None:
                stop = after + 1 - int(np.argmax(self._is_shut(valley, after, after)[::-1]))
            seconds = BRIEFEST_SECONDS if opening[valley] < SHUT else TWITCH_SECONDS
            if stop - start >= max(3, self.frames_in(seconds)):
                yield start, stop

    def _is_shut(self, first: int, last: int, peak: int) -> Series:
        opening = self.opening[first : last + 1]
        level = opening.min() + NEARLY_SHUT * (self.opening[peak] - opening.min())
        if self.command is None and (held := self.gripper.usual_squeeze):
            # What slips out lets the gripper shut further than it did on the thing.
            level = max(level, min(WIDER_THING * held, self.opening[peak] - LEAST_SWING))
        return np.asarray(opening <= level)

    def _closure(self, start: int, stop: int) -> Closure:
        if self.state is None:
            return Closure(start, stop, stop, None)
        state, lag = self.state[start:stop], self.frames_in(SETTLING_SECONDS)
        squeezes = state - (self.gripper.slack or 0)
        if self.command is not None and self.gripper.same_scale:
            squeezes = squeezes - self.command[start:stop]
        settled = np.flatnonzero(np.abs(state[lag:] - state[:-lag]) <= STEADY)
        if start and self.command is not None:  # it takes a moment to obey
            widest = self.state[max(start - self.frames_in(SEARCH_SECONDS), 0) : start + 1].max()
            settled = settled[state[settled] < widest - STEADY]
        if len(settled) < lag:
            return Closure(start, stop, stop, None)
        slip = self._slip(state, squeezes, settled) or stop - start
        squeeze = float(np.median(squeezes[settled[settled < slip]]))
        return Closure(start, start + slip, stop, squeeze)

    def _slip(self, state: Series, squeezes: Series, settled: NDArray[np.intp]) -> int | None:
        """The frame after the last that is blocked, if the gripper then shuts."""
        usual, briefest = self.gripper.usual_squeeze, self.frames_in(BRIEFEST_SECONDS)
        if not usual:
            return None
        shut = settled[squeezes[settled] < usual / 4]
        if len(shut) < briefest:
            return None
        blocked = settled[(squeezes[settled] > usual / 2) & (settled < shut[0])]
        # An operator who eases the command also ends the squeeze, but the gripper stays as it is.
        if len(blocked) < briefest or state[shut].min() > state[blocked[-1]] - usual / 2:
            return None
        return int(blocked[-1]) + self.frames_in(SETTLING_SECONDS)


def turning_points(opening: Series) -> list[int]:
    """The frames of its peaks and valleys in turn, with a real swing between each two."""
    least = max(LEAST_SWING, MINOR_SWING * float(np.ptp(opening)))
    values = opening.tolist()
    turns: list[int] = []
    low = high = way = 0
    for frame, value in enumerate(values):
        low, high = frame if value < values[low] else low, frame if value > values[high] else high
        if way >= 0 and values[high] - value >= least:
            turns.append(high)
            low, way = frame, -1
        elif way <= 0 and value - values[low] >= least:
            turns.append(low)
            high, way = frame, 1
    return [*turns, high if way > 0 else low] if turns else []


def crossings(opening: Series) -> Iterator[int]:
    """The frame at which it is half way through each swing."""
    for first, last in pairwise(turning_points(opening)):
        gone = np.abs(opening[first : last + 1] - opening[first])
        yield first + int(np.argmax(gone >= gone[-1] / 2))


def _without_jumps(poses: Series) -> Series:
    steps = np.diff(poses, axis=0, prepend=poses[:1])
    return np.cumsum(np.where(np.abs(steps) > JUMP, 0, steps), axis=0)
