"""Score altered copies of a folder of labelled movies: python -m bench.accuracy FOLDER.

The scorer is that of `leonard-asp score`, at its strictest level. The exit status is 1 if any clip
is wrong.
"""

import argparse
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import leonard
from bench.labels import Clip, as_labelled, read_labels
from bench.variants import VARIANTS, make_variant
from leonard.common.errors import LeonardError
from leonard.labels.scoring import Score, score_clip
from leonard_vision.errors import VisionError

ORIGINAL = "original"


def _score(options: argparse.Namespace, variant: str, clip: Clip) -> Score:
    movie = options.folder / clip["file"]
    try:
        if variant != ORIGINAL:
            movie, clip = make_variant(options.folder, clip, variant, options.cache)
        result = leonard.recognize(
            movie, options.lexicon, options.theory, features=options.features
        )
    except (LeonardError, VisionError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        result = None
    return score_clip(as_labelled(clip), result, table=options.table)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m bench.accuracy", description=__doc__)
    parser.add_argument("folder", type=Path, help="movies and their labels.json")
    parser.add_argument("--only", help="groups, scenarios or file names, separated by commas")
    parser.add_argument("--theory", default="default")
    parser.add_argument("--lexicon", default="default")
    parser.add_argument("--features", choices=["learned", "colour"])
    parser.add_argument(
        "--no-table", dest="table", action="store_false", help="ignore events that name the table"
    )
    parser.add_argument(
        "--variant",
        nargs="+",
        choices=[ORIGINAL, *VARIANTS, "all"],
        default=[ORIGINAL],
        help="score altered copies, with labels to match",
    )
    parser.add_argument("--cache", type=Path, help="keep the altered copies in this folder")
    parser.add_argument("--jobs", type=int, help="processes (default: one per core)")
    parser.add_argument("--quiet", action="store_true", help="print the totals only")
    return parser


def main(arguments: list[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(arguments)
    try:
        clips = read_labels(options.folder)
    except (OSError, ValueError) as error:
        parser.error(f"cannot read the labels.json of {options.folder}: {error}")
    if options.only:
        chosen = set(options.only.split(","))
        keys = "group", "scenario", "file"
        clips = [clip for clip in clips if chosen & {clip.get(key) for key in keys}]
    if options.jobs is not None and options.jobs < 1:
        parser.error("--jobs must be at least 1")
    if not clips:
        parser.error("no clip to score")
    wrong = False
    with (
        tempfile.TemporaryDirectory() as scratch,
        ProcessPoolExecutor(options.jobs, get_context("spawn")) as pool,
    ):
        options.cache = options.cache or Path(scratch)
        for variant in [ORIGINAL, *VARIANTS] if "all" in options.variant else options.variant:
            run = partial(_score, options, variant)
            total = sum(map(run, clips) if options.jobs == 1 else pool.map(run, clips), Score())
            lines = [] if options.quiet else total.errors
            print(*lines, f"{variant}: {total}", sep="\n", flush=True)
            wrong |= bool(total.errors)
    return int(wrong)


if __name__ == "__main__":
    raise SystemExit(main())
