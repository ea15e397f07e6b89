"""Get the field set, score a folder of it, or compare two runs: python -m bench.field."""

import argparse
import sys
from pathlib import Path

from bench.field import figures, runs
from bench.field.agreement import agreement_rows
from bench.field.fetch import GITHUB, MANIFEST, fetch
from bench.labels import read_labels as bench_labels
from bench.tables import print_table
from leonard import LeonardError
from leonard.labels.clips import read_labels


def _fetch(options: argparse.Namespace) -> int:
    failures = 0
    for failure in fetch(options.manifest, options.folder, options.host, options.copies):
        print(f"error: {failure}", file=sys.stderr)
        failures += 1
    return int(failures > 0)


def _score(options: argparse.Namespace) -> int:
    clips = [
        clip
        for clip in read_labels(options.folder / "labels.json")
        if options.only in (None, *clip.tags)
    ]
    if not clips:
        raise ValueError(f"no clip of {options.folder} is chosen")
    outcomes = runs.run(clips[:: options.every], options.jobs, features=options.features)
    if options.save:
        runs.save(outcomes, options.save)
    if options.errors:
        print(*(error for one in outcomes for error in one.errors), "", sep="\n")
    rates = [f"{level}: {rate}" for level in figures.LEVELS for rate in ("recall", "precision")]
    print_table(["", "Events", *rates], figures.accuracy_rows(outcomes))
    print()
    print_table(["Put-downs found", "Events", "Told rightly"], figures.container_rows(outcomes))
    print()
    header = ["Confidence", "Events", "Right", "Recall from here up", "Precision from here up"]
    print_table(header, figures.calibration_rows(outcomes))
    return _report_gain(outcomes, options) if options.against else 0


def _agree(options: argparse.Namespace) -> int:
    clips = [one for one in bench_labels(options.folder) if options.only in (None, one.get("fold"))]
    chosen = [clip for clip in clips if "crop" not in clip][:: options.every]
    print_table(
        ["Copy", "Clips", "With the same verbs and supports"],
        agreement_rows(options.folder, chosen),
    )
    return 0


def _compare(options: argparse.Namespace) -> int:
    return _report_gain(runs.load(options.run), options)


def _report_gain(outcomes: list[runs.Outcome], options: argparse.Namespace) -> int:
    baseline = runs.load(options.against)
    rows = list(figures.gain_rows(outcomes, baseline))
    print()
    print_table(
        ["", "Events", *(f"{level}: {x}" for level in figures.LEVELS for x in ("F1", "gain"))], rows
    )
    loss = max(
        figures.f1(baseline, level)[0] - figures.f1(outcomes, level)[0] for level in figures.LEVELS
    )
    if loss > options.most_loss:
        print(f"error: F1 is {loss:.3f} lower than in {options.against}", file=sys.stderr)
    return int(loss > options.most_loss)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m bench.field", description=__doc__)
    commands = parser.add_subparsers(required=True)
    get = commands.add_parser("fetch", help="put the clips and their labels in a folder")
    get.add_argument("folder", type=Path)
    get.add_argument("--from", dest="copies", type=Path, help="a folder that has the clips")
    get.add_argument("--host", default=GITHUB, help="where the repositories are")
    get.add_argument("--manifest", type=Path, default=MANIFEST)
    get.set_defaults(command=_fetch)
    score = commands.add_parser("score", help="score the movies or tracks of a folder")
    score.add_argument("folder", type=Path)
    score.add_argument("--only", help="a fold, group or scenario")
    score.add_argument("--every", type=int, default=1, metavar="N", help="take one clip in N")
    score.add_argument("--features", choices=["learned", "colour"])
    score.add_argument("--jobs", type=int, help="processes (default: one per core)")
    score.add_argument("--errors", action="store_true", help="list each error")
    score.add_argument("--save", type=Path, help="keep the run, to compare another with")
    score.add_argument("--against", type=Path, help="a saved run to compare with")
    score.set_defaults(command=_score)
    agree = commands.add_parser("agree", help="whether altered copies give the same events")
    agree.add_argument("folder", type=Path)
    agree.add_argument("--only", help="a fold")
    agree.add_argument("--every", type=int, default=1, metavar="N", help="take one clip in N")
    agree.set_defaults(command=_agree)
    compare = commands.add_parser("compare", help="the gain of one saved run over another")
    compare.add_argument("run", type=Path)
    compare.add_argument("against", type=Path)
    compare.set_defaults(command=_compare)
    for command in (score, compare):
        command.add_argument("--most-loss", type=float, default=1, help="fail if F1 falls by more")
    return parser


def main(arguments: list[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        return int(options.command(options))
    except (LeonardError, OSError, ValueError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1


if __name__ == "__main__":
    raise SystemExit(main())
