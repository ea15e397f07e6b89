"""Refit the model that gives cues to tracks with none: `python -m training.path_model [FOLDER...]`.

It learns from made-up paths, and from the tracks in each folder, whose own cues are its targets.
"""

import argparse
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import torch
from torch import nn

from leonard.inputs.options import InputOptions
from leonard.inputs.sources import read_input
from leonard.labels.clips import read_labels
from leonard.physics.bodies import Floats
from leonard.reconstruction.measure.observations import described_paths
from leonard.reconstruction.measure.path_model import CUES, DILATIONS, WEIGHTS
from leonard.reconstruction.measure.segments import Segment
from leonard_vision.tracks import Track, Tracks
from training.synthetic_paths import Story, Vignette
from training.workers import for_each

STORIES, VIGNETTES = 7000, 2600
MEMBERS, WIDTH = 3, 32
STEPS, BATCH = 3500, 640  # segments
NOISE, DROPOUT, DECAY = 0.12, 0.06, 0.3
"""Without these, it learns the made-up paths by heart."""
RARE = {"falling": 4.0}
"""The weight of a target that few segments have."""

Example = tuple[Floats, Floats]
"""The measurements of the segments of one view, and their targets: NaN where there is none."""


def without_cues(tracks: Tracks) -> Tracks:
    """As another tool would give them. Whether a thing is hollow is not read from a path."""
    objects = (
        replace(one, evidence={k: v for k, v in one.evidence.items() if k == "container"})
        for one in tracks.objects
    )
    return replace(tracks, objects=tuple(objects))


def examples_in(tracks: Tracks) -> list[Example]:
    cued = {one.name: one for one in tracks.objects if "carried" in one.evidence}
    return [
        (rows, _targets(cued[name], segments, start, tracks.frames))
        for name, start, segments, rows in described_paths(without_cues(tracks))
        if name in cued
    ]


def _targets(track: Track, segments: list[Segment], start: int, frames: int) -> Floats:
    def means(cue: str) -> Floats:
        grades = np.broadcast_to(track.evidence.get(cue, np.nan), frames)[start:]
        return np.array([grades[slice(*one.core)].mean() for one in segments])

    targets = {cue: means(cue) for cue in CUES}
    stops, plunges = (np.array([bool(getattr(s, k)) for s in segments]) for k in ("stop", "plunge"))
    # A plunge is measured with the moments around it, so any part of a fall makes it one.
    targets["falling"] = np.where(plunges, np.minimum(4 * targets["falling"], 1), np.nan)
    targets["carried"] = np.fmax(targets["carried"], targets["falling"])
    rise = np.diff(targets["carried"], prepend=np.nan)
    targets["lifting"], targets["landing"] = np.maximum(rise, 0), np.maximum(-rise, 0)
    targets["on_thing"][targets["carried"] > 0.5] = np.nan
    targets["gripped"][~stops | (targets["carried"] > 0.5)] = np.nan
    return np.column_stack([targets[cue] for cue in CUES])


def _batches(examples: Sequence[Example]) -> Iterator[tuple[torch.Tensor, ...]]:
    """Views end to end, with the number of the view to which each segment belongs."""
    random = np.random.default_rng(0)
    while True:
        picks = random.integers(len(examples), size=BATCH)
        picks = picks[np.cumsum([len(examples[pick][0]) for pick in picks]) <= BATCH]
        chosen = [examples[pick] for pick in picks]
        if chosen:
            views = np.repeat(np.arange(len(chosen)), [len(rows) for rows, _ in chosen])
            arrays = *(np.concatenate(part) for part in zip(*chosen, strict=True)), views
            yield tuple(torch.tensor(array, dtype=torch.float32) for array in arrays)


def fit(examples: Sequence[Example]) -> dict[str, Floats]:
    """The weights of `path_model.log_odds_of`, which is the same network in NumPy."""
    torch.manual_seed(0)
    torch.set_num_threads(1)
    shapes = {
        ("input", "input_bias"): (examples[0][0].shape[1], WIDTH),
        **{(f"layer{n}", f"bias{n}"): (3 * WIDTH, WIDTH) for n in range(len(DILATIONS))},
        ("output", "output_bias"): (WIDTH, len(CUES)),
    }
    weights = {}
    for (matrix, bias), (inputs, outputs) in shapes.items():
        weights[matrix] = nn.Parameter(torch.randn(MEMBERS, inputs, outputs) / (2 * inputs**0.5))
        weights[bias] = nn.Parameter(torch.zeros(MEMBERS, 1, outputs))
    importance = torch.tensor([RARE.get(cue, 1.0) for cue in CUES])
    optimiser = torch.optim.AdamW(weights.values(), weight_decay=DECAY)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 8e-3, total_steps=STEPS)
    for _, (rows, targets, views) in zip(range(STEPS), _batches(examples), strict=False):
        # Some measurements are swapped for those of other segments, so that none is relied on.
        rows = rows.where(torch.rand(rows.shape) > DROPOUT, rows[torch.randperm(len(rows))])
        state = (rows + NOISE * torch.randn(rows.shape)) @ weights["input"] + weights["input_bias"]
        for layer, reach in enumerate(DILATIONS):
            near = [
                state.roll(by, 1) * (views.roll(by) == views)[:, None] for by in (reach, -reach)
            ]
            joined = torch.cat([near[0], state, near[1]], dim=-1)
            state = state + (joined @ weights[f"layer{layer}"] + weights[f"bias{layer}"]).relu()
        odds = state @ weights["output"] + weights["output_bias"]
        wanted, weight = targets.nan_to_num(), ~targets.isnan() * importance
        optimiser.zero_grad()
        torch.autograd.backward(
            nn.functional.binary_cross_entropy_with_logits(odds, wanted.expand_as(odds), weight)
        )
        optimiser.step()
        schedule.step()
    return {name: weight.detach().numpy().astype(np.float16) for name, weight in weights.items()}


def _examples_of_file(file: Path) -> list[Example]:
    tracks, _ = read_input(file, InputOptions())
    assert isinstance(tracks, Tracks)
    return examples_in(tracks)


def main() -> None:
    parser = argparse.ArgumentParser("python -m training.path_model", description=__doc__)
    parser.add_argument("folders", metavar="FOLDER", nargs="*", type=Path)
    clips = [one for f in parser.parse_args().folders for one in read_labels(f / "labels.json")]
    found = for_each(_examples_of_file, [clip.file for clip in clips if "check" not in clip.tags])
    found += for_each(lambda seed: examples_in(Story(seed).tracks()), range(STORIES))
    found += for_each(lambda seed: examples_in(Vignette(STORIES + seed).tracks()), range(VIGNETTES))
    np.savez_compressed(WEIGHTS, allow_pickle=False, **fit([one for some in found for one in some]))


if __name__ == "__main__":
    main()
