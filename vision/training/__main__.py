"""Refit every head: `python -m training FOLDER... --cache DIR`, from the folder `vision`."""

import os

# Each worker process takes one core. NumPy reads this when it is imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import argparse
import pickle
import time
from pathlib import Path

import cv2
import numpy as np

import leonard_vision.features
from leonard_vision.features.heads import WEIGHTS_FILE
from training.cues import (
    fit_context_heads,
    fit_cue_heads,
    fit_sequence_head,
    fit_track_heads,
    follow_seeds,
)
from training.examples import FOLDS, load_examples
from training.folds import Folds
from training.held_out import write_held_out
from training.looks import fit_look_heads
from training.matches import fit_match_head
from training.nouns import fit_noun_heads
from training.patches import fit_patch_heads
from training.seeds import fit_seed_heads

STAGES = {
    "patches": fit_patch_heads,
    "seeds": fit_seed_heads,
    "matches": fit_match_head,
    "paths": follow_seeds,
    "held": fit_look_heads,
    "cues": fit_cue_heads,
    "sequence": fit_sequence_head,
    "tracks": fit_track_heads,
    "context": fit_context_heads,
    "nouns": fit_noun_heads,
}
SHIPPED = Path(leonard_vision.features.__file__).with_name(WEIGHTS_FILE)


def main() -> None:
    parser = argparse.ArgumentParser("python -m training", description="Refit vision's heads.")
    add = parser.add_argument
    add("folders", metavar="FOLDER", nargs="+", type=Path, help="movies and their labels.json")
    add("--cache", required=True, type=Path, help="for features, and the tracks in held-out/")
    add("--output", type=Path, default=SHIPPED, help="default: the heads that ship")
    add("--resume", choices=[*STAGES, "held-out"], default="patches", help="keep earlier stages")
    add("--share", type=float, default=1.0, help="of the filmed sources, for a learning curve")
    options = parser.parse_args()
    if options.share < 1 and options.output == SHIPPED:
        parser.error("--share needs an --output, so that the heads that ship are kept")

    cv2.setNumThreads(0)
    first = [*STAGES, "held-out"].index(options.resume)
    examples = load_examples(options.folders, options.cache)
    folds = Folds(examples, [{} for _ in range(FOLDS + 1)], options.share)
    if first:
        folds.arrays = pickle.loads((options.cache / f"stage-{first - 1}").read_bytes())
    for number, (name, stage) in list(enumerate(STAGES.items()))[first:]:
        start = time.monotonic()
        stage(folds)
        (options.cache / f"stage-{number}").write_bytes(pickle.dumps(folds.arrays))
        print(f"{name}: {time.monotonic() - start:.0f} s", flush=True)
    np.savez_compressed(options.output, allow_pickle=False, **folds.arrays[-1])
    write_held_out(folds, options.cache / "held-out")


if __name__ == "__main__":
    main()
