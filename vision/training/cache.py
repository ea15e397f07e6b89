"""Keep each clip's key frames on disk, so that the backbone sees them only once."""

import os
from collections.abc import Sequence
from itertools import islice
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from leonard_vision.changes.windows import OFFLINE, Pace
from leonard_vision.colour import Image
from leonard_vision.features.colours import describe_cells, describe_colours
from leonard_vision.features.download import load_backbone
from leonard_vision.features.incremental import IncrementalBackbone, cells_of
from leonard_vision.features.key_frames import KeyFrames
from leonard_vision.model import Model
from leonard_vision.pipeline import watch
from leonard_vision.shots import Describer, Shot, describe
from leonard_vision.video.decoding import Movie
from leonard_vision.video.sampling import Sampler
from training.clips import Clip
from training.examples import Array

AXES = {"learned": 192, "colour": 96}
CLIPS_FOR_AXES, LATEST_FRAME = 100, 90


def fit_axes(clips: Sequence[Clip], features: str) -> dict[str, Array]:
    """The principal axes of the features. They use no label, so one set serves all folds."""
    frames = []
    for clip in clips[:: len(clips) // CLIPS_FOR_AXES + 1]:
        number = min(clip.label["frames"] // 2, LATEST_FRAME)
        image = clip.view.image(next(islice(Movie(clip.path).decode(), number, None)))
        frames.append(_raw_describer(features)(image))
    rows = np.concatenate([one.reshape(-1, one.shape[-1]) for one in frames]).astype(np.float32)
    spread = rows.std(axis=0) + 1e-3
    variances, axes = np.linalg.eigh(np.cov((rows / spread).T))
    leading = slice(None, -AXES[features] - 1, -1)
    matrix = axes[:, leading] / variances[leading] ** 0.25 / spread[:, None]
    return {"axes.mean": rows.mean(axis=0), "axes.matrix": matrix.astype(np.float16)}


def store_key_frames(clip: Clip, cache: Path, features: str, model: Model) -> None:
    folder = cache / "keys" / clip.name
    if (folder / f"{features}.npy").exists():
        return
    arrays: dict[str, ArrayLike]
    if features == "colour" and (folder / "cells.npy").exists():
        arrays = {
            features: [model.project(describe_cells(one)) for one in np.load(folder / "cells.npy")]
        }
    else:

        def new_describer() -> Describer:
            raw = _raw_describer(features)
            return lambda image: model.project(raw(image))

        steps = describe(Sampler(Movie(clip.path), clip.view), new_describer)
        rows = [
            (run[-1].number, run[-1].after_cut, run[-1].pose.to_frame, key) for run, key in steps
        ]
        numbers, cuts, poses, parts = zip(*rows, strict=True)
        keys = KeyFrames.joined(parts)
        arrays = {"numbers": numbers, "cuts": cuts, "to_frame": poses, "seconds": keys.seconds}
        arrays |= {"cells": keys.cells, "flow": keys.flow, features: keys.features}
    folder.mkdir(parents=True, exist_ok=True)
    for name, array in arrays.items():  # the features come last, and mark the clip as done
        np.save(folder / "unfinished.npy", array)
        os.replace(folder / "unfinished.npy", folder / f"{name}.npy")


def watch_again(
    clip: Clip, cache: Path, features: str, model: Model, pace: Pace = OFFLINE
) -> tuple[list[Shot], list[float]]:
    """What a user's run would see, but with the features from the cache; and the frames' times."""
    folder, raw = cache / "keys" / clip.name, _raw_describer(features)
    keys = {cells.tobytes(): key for key, cells in enumerate(np.load(folder / "cells.npy"))}
    stored = np.load(folder / f"{features}.npy", mmap_mode="r")

    def describer(image: Image) -> Array:
        key = keys.get(cells_of(image).tobytes())
        return model.project(raw(image)) if key is None else np.array(stored[key])

    sampler = Sampler(Movie(clip.path), clip.view)
    return watch(sampler, lambda: describer, model, pace=pace), sampler.times


def _raw_describer(features: str) -> Describer:
    return IncrementalBackbone(load_backbone()) if features == "learned" else describe_colours
