"""Edited copies of a shot, which show the network what the few filmed ones seldom do.

A copy plays a part of the picture from some key frame on, faster or not, and may pause or turn back
on the way. A pause or a turn in the air is no landing, and a turn just short of a grasp is no lift.
A turn after an event undoes it, as when a thing is put straight back.
"""

import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from leonard_vision.features.incremental import CELLS
from leonard_vision.features.key_frames import KeyFrames
from leonard_vision.video.sampling import FEWEST_KEYS, FLOW_CELLS
from training.examples import Array, Example, Target

LENGTHS, SIDE = (24, 56), 16  # of a copy, in key frames and in patches
STRIDES = (1, 1, 1, 1.4, 1.9)  # key frames of the shot for one of the copy
LONGEST_PAUSE = 14  # key frames
CLEAR = 3.5  # key frames from an event, within which it would be unclear whether it had happened
UNDOING = {"pick_up": "put_down", "put_down": "pick_up"}


@dataclass(frozen=True, eq=False)
class Edit:
    original: Example
    number: int
    order: Array
    """Which key frames of the original it shows."""
    corner: Array
    """The column and row of its first patch."""

    @property
    def channels_file(self) -> Path:
        return self.original.channels_file.with_suffix(f".{self.number}.npy")

    @cached_property
    def seconds(self) -> Array:
        steps = np.gradient(self.original.seconds)[self.order]
        paused = np.diff(self.order, prepend=-1) == 0
        return np.asarray(np.where(paused, 1 / FEWEST_KEYS, steps).cumsum())

    def key_frames(self) -> KeyFrames:
        keys, (left, top) = self.original.key_frames(), self.corner

        def part(values: Array, cells: int) -> Array:
            rows, columns = (slice(at * cells, (at + SIDE) * cells) for at in (top, left))
            return values[:, rows, columns]

        gone = part(keys.flow, FLOW_CELLS).cumsum(axis=0, dtype=np.float32)[self.order]
        flow = np.diff(gone, axis=0, prepend=gone[:1]).astype(np.float16)
        features, cells = part(keys.features, 1)[self.order], part(keys.cells, CELLS)[self.order]
        return KeyFrames(self.seconds, features, cells, flow)

    @cached_property
    def targets(self) -> list[Target]:
        return [one for target in self.original.targets for one in self._crossings(target)]

    def _crossings(self, target: Target) -> Iterator[Target]:
        since = self.order - target.key
        centre = target.centre - self.corner
        cut_off = bool((centre < 1).any() or (centre > SIDE - 1).any())
        for key in np.flatnonzero(np.diff(since > 0)).tolist():
            event, step = target.event, since[key + 1] - since[key]
            if step < 0:
                verb = UNDOING.get(event.verb, event.verb)
                event = replace(event, verb=verb, optional=event.optional or verb == "drop")
            event = replace(event, optional=event.optional or cut_off)
            yield Target(event, key - since[key] / step, centre, target.sides)


def edits_of(example: Example) -> Iterator[Edit]:
    """The same ones each time."""
    random = np.random.default_rng(zlib.crc32(f"{example.clip.name}{example.span}".encode()))
    keys, rows, columns = example.load(example.features).shape[:3]
    targets = example.targets
    clear = np.ones(keys, bool)
    for target in targets:
        clear &= np.abs(np.arange(keys) - target.key) > CLEAR * (
            3 if target.event.verb == "push" else 1
        )
    for number in range(round(2 * len(targets) ** 0.7) if clear.any() else 0):
        target = targets[random.integers(len(targets))]
        corner = random.normal(target.centre - SIDE / 2, 2.5).round().astype(int)
        corner = np.minimum(corner, (columns - SIDE, rows - SIDE)).clip(0)
        yield Edit(example, number, _wander(random, target.key, clear), corner)


def versions_of(example: Example) -> list[Example | Edit]:
    """The shot as it was filmed, and then its edited copies."""
    return [example, *edits_of(example)]


def _wander(random: np.random.Generator, event: float, clear: Array) -> Array:
    """It sets off before an event. It starts, pauses, turns and ends only where that is clear."""
    stops, stride = np.flatnonzero(clear), random.choice(STRIDES)

    def stop_near(key: float) -> int:
        return int(stops[np.abs(stops - key).argmin()])

    order, length = [stop_near(event - random.uniform(3, 20) * stride)], random.integers(*LENGTHS)
    way = 1
    while len(order) < length:
        goal = stop_near(order[-1] + way * random.uniform(5, 24) * stride)
        steps = round(abs(goal - order[-1]) / stride)
        order += np.linspace(order[-1], goal, steps + 1)[1:].round().astype(int).tolist()
        if not steps or random.random() < 0.4:
            order += order[-1:] * int(random.integers(2, LONGEST_PAUSE))
        way = -1 if way > 0 and (not steps or random.random() < 0.3) else 1
    return np.array(order)
