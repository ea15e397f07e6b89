"""Overlapping stretches of a shot, so that memory is bounded and no event falls at a seam."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard_vision import colour
from leonard_vision.colour import Image
from leonard_vision.features.key_frames import KeyFrames
from leonard_vision.video.sampling import Sample

HISTORY = 24  # key frames before the part of a window that is read
SEAM = 2  # of those, in which changes are looked for again, since a peak may shift between windows

Step = tuple[list[Sample], KeyFrames]
"""The samples up to a key frame, and that key frame."""


@dataclass(frozen=True)
class Pace:
    """How windows advance."""

    keys: int
    """The fewest key frames that a window reads."""
    look_ahead: float
    """Seconds that it sees beyond them."""
    seconds: float = 0.0
    """The shortest time that it reads."""


OFFLINE = Pace(keys=72, look_ahead=5.0)
LIVE = Pace(keys=1, look_ahead=1.6, seconds=0.75)
"""Key frames are at most a third of a second apart, so this sees under 3 s beyond an event."""


@dataclass(frozen=True, eq=False)
class Window:
    samples: list[Sample]
    keys: KeyFrames
    key_samples: NDArray[np.intp]
    """Which of the samples each key frame is."""
    own: range
    """The key frames that this window reads. Those of successive windows follow one another."""
    stop: float = np.inf
    """The first frame of the next shot, if this window ends at a cut."""

    @cached_property
    def seconds(self) -> NDArray[np.float64]:
        return np.array([sample.seconds for sample in self.samples])

    @cached_property
    def nearest_keys(self) -> NDArray[np.intp]:
        """For each sample."""
        return np.asarray(np.abs(self.seconds[:, None] - self.keys.seconds).argmin(axis=1))

    @cached_property
    def halves(self) -> list[Image]:
        """The samples at half size, in vision's colour space."""
        return [
            colour.from_bgr(np.asarray(cv2.resize(one.image, None, None, 0.5, 0.5, cv2.INTER_AREA)))
            for one in self.samples
        ]

    @cached_property
    def bins(self) -> list[NDArray[np.uint16]]:
        """The histogram bins of those."""
        return [colour.bins(half) for half in self.halves]

    @property
    def examined(self) -> range:
        """The key frames whose changes this window reports."""
        return range(max(self.own.start - SEAM, 0), self.own.stop)

    @property
    def own_samples(self) -> list[Sample]:
        first = self.key_samples[self.own.start - 1] + 1 if self.own.start else 0
        return self.samples[first : self.key_samples[self.own[-1]] + 1]

    def part(self, start: int, stop: int, first_sample: int) -> "Window":
        """Some of its key frames, between cuts."""
        last = self.key_samples[stop - 1]
        first, *samples = self.samples[first_sample : last + 1]
        return Window(
            [replace(first, after_cut=True) if start else first, *samples],
            self.keys if stop - start == len(self.keys) else self.keys[start:stop],
            self.key_samples[start:stop] - first_sample,
            range(max(self.own.start - start, 0), min(self.own.stop, stop) - start),
            self.samples[last + 1].number if stop < len(self.keys) else self.stop,
        )

    def key_sample(self, key: int) -> Sample:
        return self.samples[int(self.key_samples[key])]

    def picture(self, key: int) -> Image:
        """A key frame in vision's colour space."""
        return colour.from_bgr(self.key_sample(key).image)


class Windows:
    """Gathers steps as they come."""

    def __init__(self, pace: Pace) -> None:
        self._pace = pace
        self._held: list[Step] = []
        self._start = 0

    def add(self, step: Step, put_off: bool = False) -> Window | None:
        """The window that is now due, if any. One that is put off reads more when it comes."""
        if step[0][-1].after_cut and self._held:
            last = self.rest(step[0][-1].number)
            self._held = [step]
            return last
        held, start, pace = self._held, self._start, self._pace
        held.append(step)
        seconds = np.concatenate([keys.seconds for _, keys in held])
        stop = int(np.searchsorted(seconds, seconds[-1] - pace.look_ahead, "right"))
        fewest = HISTORY if put_off else pace.keys
        if stop - start < fewest or seconds[stop - 1] - seconds[max(start - 1, 0)] < pace.seconds:
            return None
        self._held, self._start = held[max(stop - HISTORY, 0) :], min(stop, HISTORY)
        return _window(held, range(start, stop))

    def rest(self, stop: float = np.inf) -> Window:
        """The last window of a shot."""
        window = _window(self._held, range(self._start, len(self._held)), stop)
        self._held, self._start = [], 0
        return window


def windows(steps: Iterable[Step], pace: Pace) -> Iterator[Window]:
    gathered = Windows(pace)
    yield from filter(None, map(gathered.add, steps))
    yield gathered.rest()


def _window(steps: list[Step], own: range, stop: float = np.inf) -> Window:
    runs, keys = zip(*steps, strict=True)
    samples = [sample for run in runs for sample in run]
    ends = np.cumsum([len(run) for run in runs]) - 1
    return Window(samples, KeyFrames.joined(keys), ends, own, stop)
