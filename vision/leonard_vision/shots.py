"""Read a movie window by window, and keep of each shot only what its tracks are made from."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from leonard_vision.agents.hands import Hand, find_hands
from leonard_vision.changes.channels import measure_channels
from leonard_vision.changes.jump_cuts import split_at_jumps
from leonard_vision.changes.peaks import find_peaks
from leonard_vision.changes.windows import Step, Window
from leonard_vision.colour import Image
from leonard_vision.features.key_frames import Floats, KeyFrames
from leonard_vision.features.patch_classes import classify_patches, mobility
from leonard_vision.memory import release_freed
from leonard_vision.model import Model
from leonard_vision.objects.marks import Marks
from leonard_vision.objects.sightings import Sighting
from leonard_vision.objects.supports import still_things
from leonard_vision.threads import in_background
from leonard_vision.tracking.changes import Change
from leonard_vision.tracking.examination import examine
from leonard_vision.video.camera import Pose
from leonard_vision.video.sampling import Sample, up_to_key_frames

FEWEST_KEYS = 4  # a shot with fewer shows no change
SAME_MOMENT = 0.7  # seconds by which two windows may differ about one change

Describer = Callable[[Image], NDArray[np.float16]]
"""From the key frames of one shot, in order, to the features of their patches."""


@dataclass
class Shot:
    poses: dict[int, Pose] = field(default_factory=dict)
    """By the frame number of each sample."""
    changes: list[Change] = field(default_factory=list)
    stills: list[Sighting] = field(default_factory=list)
    hands: list[tuple[float, list[Hand]]] = field(default_factory=list)

    def read(self, window: Window, classes: Floats, model: Model, marks: Marks) -> None:
        keys = window.keys
        self.poses |= {sample.number: sample.pose for sample in window.own_samples}
        self.stills += [*marks.sightings(window, classes), *still_things(window, classes)]
        self.hands += find_hands(window, classes)
        if len(keys) >= FEWEST_KEYS:
            release_freed()
            channels = measure_channels(keys, mobility(keys), classes)
            release_freed()
            maps = model.network(channels)
            found = list(examine(window, classes, list(find_peaks(maps, keys.seconds))))
            self.changes = [old for old in self.changes if not _found_again(old, found)] + found

    def frames_adrift(self) -> list[int]:
        """Those in which the camera goes too far for the picture to be held still."""
        pairs = pairwise(self.poses.items())
        return [number for (_, a), (number, b) in pairs if (a.to_scene != b.to_scene).any()]


def _found_again(old: Change, found: list[Change]) -> bool:
    """Two windows may both find a change at their seam. The later one has seen more of it."""
    return any(
        new.kind == old.kind
        and abs(new.seconds - old.seconds) < SAME_MOMENT
        and np.linalg.norm(new.thing.centre - old.thing.centre) < old.thing.size / 2
        for new in found
    )


def describe(samples: Iterable[Sample], new_describer: Callable[[], Describer]) -> Iterator[Step]:
    return in_background(step_maker(new_describer), up_to_key_frames(samples))


def step_maker(new_describer: Callable[[], Describer]) -> Callable[[list[Sample]], Step]:
    """A function that describes the key frame of each run of samples, in order."""
    describer: Describer

    def step(run: list[Sample]) -> Step:
        nonlocal describer
        if run[-1].after_cut:
            describer = new_describer()
        return run, KeyFrames.of(run, describer(run[-1].image))

    return step


def read_shots(windows: Iterable[Window], model: Model, marks: Marks) -> list[Shot]:
    shots: list[Shot] = []
    # `map` keeps no window while the next is being filled.
    for _ in map(partial(read_window, shots=shots, model=model, marks=marks), windows):
        release_freed()
    return shots


def read_window(window: Window, shots: list[Shot], model: Model, marks: Marks) -> None:
    """Add what it shows to the last shot, and to a new one after each cut."""
    classes = classify_patches(window.keys, mobility(window.keys), model.perceptron("patches"))
    marks.favour_agent(window, classes)
    for part, its_classes in split_at_jumps(window, classes):
        if part.own_samples[0].after_cut:
            shots.append(Shot())
        shots[-1].read(part, its_classes, model, marks)
