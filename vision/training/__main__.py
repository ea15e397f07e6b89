"""Refit all that vision ships, and cross-validate it: python -m training FOLDER... --cache CACHE.

Each folder has movies and a labels.json with boxes. Clips of the fold `check` are never opened.
"""

import argparse
import json
import pickle
import shutil
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from pathlib import Path

import cv2
import numpy as np
import torch

from leonard.values.tracks_json import write_tracks
from leonard_vision.changes.channels import measure_channels
from leonard_vision.changes.windows import LIVE, OFFLINE
from leonard_vision.features.patch_classes import classify_patches, mobility
from leonard_vision.model import ARRAYS_FILE, NETWORK_FILE, SHIPPED, Model
from leonard_vision.perceptron import Perceptron
from leonard_vision.pipeline import tracks_of
from leonard_vision.shots import Shot
from leonard_vision.video.decoding import Movie
from leonard_vision.video.sampling import Sampler
from training.cache import fit_axes, store_key_frames, watch_again
from training.clips import FOLDS, Clip, read_clips
from training.context import Judged, fit_context
from training.crops import Recipe
from training.edits import versions_of
from training.ensemble import export
from training.examples import Array, Example, examples_of
from training.fitting import train_network
from training.network import Network
from training.patch_classes import fit_classifier, sample_patches
from training.workers import for_each

STAGES = ("keys", "patches", "networks", "changes", "context", "tracks", "ship")
RECIPES = {
    "learned": [Recipe(4400), Recipe(2400), Recipe(2400, side=10, edited=0, hard=0)],
    "colour": [Recipe(1600)],
}
"""For each kind of features, the networks of a fold. Unlike recipes give unlike errors."""


@dataclass
class Refit:
    """Model k, for k below FOLDS, never sees the owners of fold k. The last one is shipped."""

    clips: list[Clip]
    cache: Path
    features: str
    steps: int | None = None
    live: bool = False

    @cached_property
    def examples(self) -> list[Example]:
        return [one for clip in self.clips for one in examples_of(clip, self.cache, self.features)]

    def folder(self, fold: int) -> Path:
        """Rendered clips, of fold -1, get the model that ships."""
        return self.cache / "models" / self.features / str(fold % (FOLDS + 1))

    def keys(self) -> None:
        # The cached features lie along these axes, so they last as long as the cache does.
        if not (self.folder(FOLDS) / ARRAYS_FILE).exists():
            axes = fit_axes(self.clips, self.features)
            for fold in range(FOLDS + 1):
                self._save(fold, axes)
        model = Model(self.folder(FOLDS))
        for_each(lambda clip: store_key_frames(clip, self.cache, self.features, model), self.clips)

    def patches(self) -> None:
        samples = list(zip(self.examples, for_each(sample_patches, self.examples), strict=True))

        def fit(fold: int) -> None:
            fitted = fit_classifier([rows for one, rows in samples if one.clip.fold != fold])
            self._save_perceptrons(fold, {"patches": fitted})

        def store_channels(example: Example) -> None:
            """By a classifier that has not seen the clip, so that the network learns its faults."""
            classifier = Model(self.folder(example.clip.fold)).perceptron("patches")
            for one in versions_of(example):
                keys = one.key_frames()
                classes = classify_patches(keys, mobile := mobility(keys), classifier)
                np.save(one.channels_file, measure_channels(keys, mobile, classes))

        for_each(fit, range(FOLDS + 1))
        for_each(store_channels, self.examples)

    def networks(self) -> None:
        def train(seed: int) -> Network:
            others = [one for one in self.examples if one.clip.fold != seed % FOLDS]
            recipe = recipes[seed // FOLDS]
            return train_network(others, replace(recipe, steps=self.steps or recipe.steps), seed)

        recipes = RECIPES[self.features]
        networks = for_each(train, range(len(recipes) * FOLDS))
        for fold in range(FOLDS):
            export(networks[fold::FOLDS], len(networks), self.folder(fold) / NETWORK_FILE)
        export(networks, len(networks), self.folder(FOLDS) / NETWORK_FILE)

    def changes(self) -> None:
        models = [Model(self.folder(fold)) for fold in range(FOLDS + 1)]

        def find(clip: Clip) -> None:
            pace = LIVE if self.live else OFFLINE
            seen = watch_again(clip, self.cache, self.features, models[clip.fold], pace)
            self._shots_file(clip).write_bytes(pickle.dumps(seen))

        for_each(find, self.clips)

    def context(self) -> None:
        judged = []
        for clip in self.clips:
            shots, times = self._shots(clip)
            judged += [Judged.of(clip, shot, times) for shot in shots if shot.changes]
        for fold, perceptrons in enumerate(fit_context(judged)):
            self._save_perceptrons(fold, perceptrons)

    def tracks(self) -> None:
        folder = self.cache / "held-out" / self.features
        folder.mkdir(parents=True, exist_ok=True)

        def write(clip: Clip) -> dict[str, object]:
            shots, times = self._shots(clip)
            sampler = Sampler(Movie(clip.path), clip.view, times=times)
            tracks = tracks_of(shots, sampler, Model(self.folder(clip.fold)))
            name = f"{clip.path.name}.json"
            (folder / name).write_text(write_tracks(tracks), encoding="utf-8")
            return {key: value for key, value in clip.label.items() if key != "crop"} | {
                "file": name
            }

        labels = for_each(write, [clip for clip in self.clips if clip.filmed])
        (folder / "labels.json").write_text(json.dumps(labels), encoding="utf-8")

    def ship(self) -> None:
        shutil.copytree(self.folder(FOLDS), SHIPPED / self.features, dirs_exist_ok=True)

    def _shots_file(self, clip: Clip) -> Path:
        return self.cache / "keys" / clip.name / f"{self.features}-shots.pickle"

    def _shots(self, clip: Clip) -> tuple[list[Shot], list[float]]:
        shots, times = pickle.loads(self._shots_file(clip).read_bytes())
        return shots, times

    def _save_perceptrons(self, fold: int, perceptrons: dict[str, Perceptron]) -> None:
        for name, perceptron in perceptrons.items():
            self._save(
                fold, {f"{name}.{part}": array for part, array in asdict(perceptron).items()}
            )

    def _save(self, fold: int, arrays: dict[str, Array]) -> None:
        file = self.folder(fold) / ARRAYS_FILE
        file.parent.mkdir(parents=True, exist_ok=True)
        earlier = dict(np.load(file)) if file.exists() else {}
        np.savez(file, allow_pickle=False, **(earlier | arrays))


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m training", description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--cache", type=Path, required=True)
    parser.add_argument(
        "--features", nargs="+", choices=["learned", "colour"], default=["learned", "colour"]
    )
    parser.add_argument("--stages", nargs="+", choices=STAGES, default=STAGES)
    parser.add_argument("--steps", type=int, help="of training, for each network")
    parser.add_argument("--live", action="store_true", help="look no more than 3 s ahead")
    options = parser.parse_args(arguments)
    # Clips and folds run side by side instead.
    torch.set_num_threads(1)
    cv2.setNumThreads(0)
    clips = [clip for folder in options.folders for clip in read_clips(folder)]
    for features in options.features:
        refit = Refit(clips, options.cache, features, options.steps, options.live)
        for stage in options.stages:
            print(f"{features}: {stage}", flush=True)
            getattr(refit, stage)()


if __name__ == "__main__":
    main()
