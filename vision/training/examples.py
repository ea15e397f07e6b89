"""Labelled shots, with all that is slow to work out kept in a cache folder."""

import json
import pickle
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from leonard_vision import colour
from leonard_vision.features.download import load_backbone
from leonard_vision.features.heads import Floats, Heads
from leonard_vision.features.key_frames import choose_key_frames, keys_within
from leonard_vision.features.patch_maps import PatchMaps
from leonard_vision.objects.marks import Marks
from leonard_vision.tracking.colour_shots import follow_colours
from leonard_vision.video import steadying
from leonard_vision.video.chunks import Chunk, Footage, View
from leonard_vision.video.decoding import Movie
from training.labels import Array, Clip, Event, History, events_in, histories
from training.workers import for_each

FOLDS = 5


@dataclass(frozen=True, eq=False)
class Recording:
    """One labelled movie."""

    clip: Clip
    folder: Path
    view: View
    size: tuple[int, int]
    fps: float
    times: list[float]

    @property
    def fold(self) -> int:
        """Clips of one source share a fold, so that no room is on both sides of a test."""
        return zlib.crc32(str(self.clip.get("source_repo", self.clip["file"])).encode()) % FOLDS

    @property
    def weight(self) -> float:
        """Rendered clips are many and alike, so each counts for less."""
        return 1.0 if "source_repo" in self.clip else 0.4


@dataclass(frozen=True, eq=False)
class Example:
    """One shot."""

    recording: Recording
    bare_chunk: Chunk
    """Without its images."""
    steps: range
    keys: Array
    own_keys: slice
    """Of those of the chunk."""
    events: list[Event]
    place: Path
    """Where its chunk's files are."""

    @cached_property
    def histories(self) -> list[History]:
        return histories(self.events)

    @property
    def chunk(self) -> Chunk:
        return replace(self.bare_chunk, images=np.load(self.place / "images.npy", mmap_mode="r"))

    @property
    def features(self) -> Array:
        return np.asarray(np.load(self.place / "features.npy", mmap_mode="r")[self.own_keys])

    @property
    def projected(self) -> Floats:
        return np.asarray(self.load("projected"), np.float32)

    def maps(self, heads: Heads) -> PatchMaps:
        return PatchMaps.of(self.chunk, self.keys, self.projected, heads)

    def save(self, name: str, value: object) -> None:
        (self.place / f"{self.steps.start}.{name}").write_bytes(pickle.dumps(value))

    def load(self, name: str) -> Any:
        return pickle.loads((self.place / f"{self.steps.start}.{name}").read_bytes())


def load_examples(folders: list[Path], cache: Path) -> list[Example]:
    """Clips of the fold `check` are for scoring only, and are never opened."""
    clips = [
        (folder, clip)
        for folder in folders
        for clip in json.loads((folder / "labels.json").read_bytes())
        if clip.get("fold") != "check"
    ]

    def cached(item: tuple[Path, Clip]) -> list[Example]:
        folder, clip = item
        index = cache / folder.name / clip["file"] / "examples"
        if not index.exists():
            examples = list(_prepare(folder, clip, index.parent))
            index.write_bytes(pickle.dumps(examples))
        return list(pickle.loads(index.read_bytes()))

    return [example for examples in for_each(cached, clips) for example in examples]


def _prepare(folder: Path, clip: Clip, cache: Path) -> Iterator[Example]:
    movie = Movie(folder / clip["file"])
    footage = Footage(movie, View.of(movie, clip.get("crop")))
    size = movie.width, movie.height
    recording = Recording(clip, folder, footage.view, size, movie.fps, footage.times)
    for number, chunk in enumerate(footage.chunks()):
        steadying.hold_still(chunk)
        steadying.level_exposure(chunk)
        keys, place = choose_key_frames(chunk), cache / str(number)
        place.mkdir(parents=True, exist_ok=True)
        np.save(place / "images.npy", chunk.images)
        features = [load_backbone().describe(colour.to_bgr(chunk.images[key])) for key in keys]
        np.save(place / "features.npy", features)
        yield from examples_in(recording, chunk, keys, place)


def examples_in(recording: Recording, chunk: Chunk, keys: Array, place: Path) -> Iterator[Example]:
    clip, view = recording.clip, recording.view
    for shot in follow_colours(chunk, Marks((), view)):
        if own := keys_within(keys, shot.steps):
            events = list(events_in(clip, recording.times, view, chunk, shot.steps, shot.things))
            bare = replace(chunk, images=chunk.images[:0].copy())
            example = Example(recording, bare, shot.steps, keys[own], own, events, place)
            example.save("colours", shot)
            yield example
