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

from leonard_vision.features.download import load_backbone
from leonard_vision.features.heads import Floats, Heads
from leonard_vision.features.key_frames import choose_key_frames, keys_within
from leonard_vision.features.patch_maps import PatchMaps
from leonard_vision.features.reuse import describe_frames
from leonard_vision.objects.marks import Marks
from leonard_vision.tracking.colour_shots import follow_colours
from leonard_vision.video.chunks import Chunk, Footage, View
from leonard_vision.video.decoding import Movie
from leonard_vision.video.steadying import Steadiness, takes
from training.alteration import altered, can_alter
from training.labels import Array, Clip, Event, History, events_in, histories
from training.workers import for_each

FOLDS = 5


@dataclass(frozen=True, eq=False)
class Recording:
    """One labelled movie."""

    clip: Clip
    collection: str
    """The name of its folder."""
    view: View
    size: tuple[int, int]
    fps: float
    times: list[float]

    @property
    def fold(self) -> int:
        """Clips of one source share a fold, so that no room is on both sides of a test."""
        return zlib.crc32(str(self.clip.get("source_repo", self.clip["file"])).encode()) % FOLDS

    def is_among(self, share: float) -> bool:
        """Whether it is in that share of the filmed sources. Rendered clips are in every share."""
        source = self.clip.get("source_repo")
        return not source or zlib.crc32(source[::-1].encode()) / 2**32 < share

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
        return np.asarray(self.load("features"))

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
        (folder, clip, alter)
        for folder in folders
        for alter in (False, True)
        for clip in json.loads((folder / "labels.json").read_bytes())
        if clip.get("fold") != "check" and (can_alter(clip) or not alter)
    ]

    def cached(item: tuple[Path, Clip, bool]) -> list[Example]:
        folder, clip, alter = item
        collection = folder.name + "-altered" * alter
        index = cache / collection / clip["file"] / "examples"
        if not index.exists():
            movie = Movie(folder / clip["file"])
            movie, clip = altered(movie, clip) if alter else (movie, clip)
            index.parent.mkdir(parents=True, exist_ok=True)
            index.write_bytes(pickle.dumps(list(_prepare(movie, clip, collection, index.parent))))
        if not (examples := list(pickle.loads(index.read_bytes()))):
            print(f"{collection}/{clip['file']} has no steady shot, so is not fitted on or scored")
        return examples

    return [example for examples in for_each(cached, clips) for example in examples]


def _prepare(movie: Movie, clip: Clip, collection: str, cache: Path) -> Iterator[Example]:
    footage = Footage(movie, View.of(movie, clip.get("crop")))
    size = movie.width, movie.height
    recording = Recording(clip, collection, footage.view, size, movie.fps, footage.times)
    for number, (chunk, steadiness) in enumerate(takes(footage)):
        if steadiness is Steadiness.LOST:
            continue
        place = cache / str(number)
        place.mkdir(exist_ok=True)
        np.save(place / "images.npy", chunk.images)
        yield from _examples_in(recording, chunk, place)


def _examples_in(recording: Recording, chunk: Chunk, place: Path) -> Iterator[Example]:
    clip, view, keys = recording.clip, recording.view, choose_key_frames(chunk)
    features = describe_frames(load_backbone(), chunk.images[keys])
    for shot in follow_colours(chunk, Marks((), view)):
        if own := keys_within(keys, shot.steps):
            events = list(events_in(clip, recording.times, view, chunk, shot.steps, shot.things))
            bare = replace(chunk, images=chunk.images[:0].copy())
            example = Example(recording, bare, shot.steps, keys[own], events, place)
            example.save("colours", shot)
            example.save("features", features[own])
            yield example
