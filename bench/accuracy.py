"""Score a folder of labelled movies: python -m bench.accuracy FOLDER.

An event matches a label if the verb and arguments agree and the labelled frame is within half a
second, or the clip's own tolerance, of the stretch between its latest start and earliest end.
The exit status is 1 if any clip is wrong.
"""

import argparse
import re
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import leonard
from bench.labels import AGENT, Clip, read_labels
from bench.scoring import Found, Score, score_clip
from bench.variants import VARIANTS, make_variant
from leonard.errors import LeonardError
from leonard.result import Result
from leonard_vision.errors import VisionError

ORIGINAL = "original"


def found_in(result: Result) -> list[Found]:
    agents = {item.name for item in result.facts.objects if item.agent}
    found = []
    for event in result.events:
        names = (AGENT if name in agents else re.sub(r"_\d+$", "", name) for name in event.args)
        found.append(Found(event.verb, tuple(names), *event.core))
    return found


def _score(options: argparse.Namespace, variant: str, clip: Clip) -> Score:
    movie = options.folder / clip["file"]
    try:
        if variant != ORIGINAL:
            movie, clip = make_variant(options.folder, clip, variant, options.cache)
        result = leonard.recognize(movie, lexicon=options.lexicon, theory=options.theory)
    except (LeonardError, VisionError, OSError) as error:
        return score_clip(clip, [], table=options.table, failure=str(error))
    return score_clip(clip, found_in(result), table=options.table)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m bench.accuracy", description=__doc__)
    parser.add_argument("folder", type=Path, help="movies and their labels.json")
    parser.add_argument("--only", help="groups, scenarios or file names, separated by commas")
    parser.add_argument("--theory", default="default")
    parser.add_argument("--lexicon", default="default")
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
