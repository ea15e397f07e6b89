"""Decode a movie once, into steadied samples with optical flow, and choose the key frames."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import starmap
from typing import cast

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard_vision.errors import VisionError
from leonard_vision.video.camera import Camera, Pose
from leonard_vision.video.decoding import Image, Movie
from leonard_vision.video.view import PATCH, View

SHORTEST_STEP = 0.06  # seconds between samples, so that 30 frames a second give 15
CHANGE_LEVEL = 14  # grey levels by which a pixel must differ, above codec noise
CUT_SHARE = 0.3  # of the picture changing at once
CUT_JUMP = 3.0  # times the share that changed in the step before
FLOW_CELLS = 2  # along the side of a patch
# The rate of key frames grows with the root of the recent speed, so that a slow robot and a
# speeded-up film look more alike to the network.
KEYS_AT_UNIT_SPEED = 2.0  # a second, at one patch a second
FEWEST_KEYS, MOST_KEYS = 3.0, 10.0  # a second
FIRST_SPEED = 8.0  # patches a second, until one has been measured
SPEED_RISE, SPEED_FALL = 0.4, 2.0  # seconds over which the recent speed follows the present one

Flow = NDArray[np.float32]
"""Rightward and downward motion in patches, on a grid of FLOW_CELLS to a patch."""


@dataclass(frozen=True, eq=False)
class Sample:
    """A frame that vision looks at."""

    number: int
    seconds: float
    image: Image
    """Steadied, in working pixels."""
    flow: Flow
    """Since the sample before."""
    pose: Pose
    after_cut: bool


class Steadier:
    """Makes a sample of each picture in turn, and finds the cuts between them."""

    def __init__(self) -> None:
        self._matcher = cv2.DISOpticalFlow.create(cv2.DISOPTICAL_FLOW_PRESET_FAST)
        self._matcher.setFinestScale(1)
        self._camera = Camera()
        self._last: tuple[Image | None, Image | None, float] = None, None, 0.0

    def sample(self, number: int, seconds: float, image: Image) -> Sample:
        filmed, steady, last_share = self._last
        grey = cast(Image, cv2.cvtColor(image, cv2.COLOR_BGR2GRAY))
        share = 0.0 if filmed is None else _changed(filmed, grey) / grey.size
        cut = filmed is None or (
            share > max(CUT_SHARE, CUT_JUMP * last_share) and not _explained(filmed, grey)
        )
        self._camera = Camera() if cut else self._camera
        pose = self._camera.update(grey, seconds)
        small = _shrunk(pose.steadied(grey), 2)
        flow = np.zeros((*np.array(grey.shape) * FLOW_CELLS // PATCH, 2), np.float32)
        if not cut and steady is not None and _changed(steady, small):
            dense = self._matcher.calc(steady, small, None)  # type: ignore[call-overload]
            flow = cv2.resize(dense, flow.shape[1::-1], interpolation=cv2.INTER_AREA)
            flow = (flow - np.median(flow[::2, ::2], axis=(0, 1))) * np.float32(2 / PATCH)
        self._last = grey, small, share
        return Sample(number, seconds, pose.steadied(image), flow, pose, cut)


@dataclass
class Sampler:
    movie: Movie
    view: View
    progress: Callable[[int, int | None], None] | None = None
    times: list[float] = field(default_factory=list)
    """The seconds of every frame read so far."""

    def __iter__(self) -> Iterator[Sample]:
        return starmap(Steadier().sample, self._images())

    def _images(self) -> Iterator[tuple[int, float, Image]]:
        taken, skipped = -np.inf, None
        for number, frame in enumerate(self.movie.decode()):
            self.times.append(frame.seconds)
            if self.progress:
                self.progress(number + 1, self.movie.expected_frames)
            skipped = frame
            if frame.seconds - taken >= SHORTEST_STEP:
                taken, skipped = frame.seconds, None
                yield number, taken, self.view.image(frame)
        if not self.times:
            raise VisionError("the movie holds no frame that can be decoded")
        if skipped:
            yield len(self.times) - 1, skipped.seconds, self.view.image(skipped)


class KeyFrameRuns:
    """Runs of samples, the last of each a key frame. So are the first and last of every shot."""

    def __init__(self) -> None:
        self._run: list[Sample] = []
        self._speed, self._due, self._before = FIRST_SPEED, 0.0, 0.0

    def add(self, sample: Sample) -> Iterator[list[Sample]]:
        if sample.after_cut:
            yield from self.rest()
            self._due = 1.0
        else:
            step, speed = sample.seconds - self._before, self._speed
            now = float(np.percentile(np.linalg.norm(sample.flow, axis=-1), 99)) / step
            speed += (now - speed) * min(step / (SPEED_RISE if now > speed else SPEED_FALL), 1)
            rate = float(np.clip(KEYS_AT_UNIT_SPEED * speed**0.5, FEWEST_KEYS, MOST_KEYS))
            self._speed, self._due = speed, self._due + step * rate
        self._run.append(sample)
        self._before = sample.seconds
        if self._due > 0.85:  # the nearest sample, not the next
            self._due = min(self._due - 1, 0.3)
            yield from self.rest()

    def rest(self) -> Iterator[list[Sample]]:
        run, self._run = self._run, []
        if run:
            yield run


def up_to_key_frames(samples: Iterable[Sample]) -> Iterator[list[Sample]]:
    runs = KeyFrameRuns()
    for sample in samples:
        yield from runs.add(sample)
    yield from runs.rest()


def _shrunk(grey: Image, factor: int) -> Image:
    size = grey.shape[1] // factor, grey.shape[0] // factor
    return cast(Image, cv2.resize(grey, size, interpolation=cv2.INTER_AREA))


def _changed(before: Image, after: Image) -> int:
    return int(np.count_nonzero(cv2.absdiff(before, after) > CHANGE_LEVEL))


def _explained(before: Image, after: Image) -> bool:
    """Whether a change of exposure, or a jolt of the camera, explains the difference."""
    old, new = (
        cv2.blur(_shrunk(grey, 2), (7, 7)).astype(np.float32) + 1 for grey in (before, after)
    )
    relit = old * np.median(new / old)
    return bool(np.mean(np.abs(relit - new) > CHANGE_LEVEL) < CUT_SHARE)
