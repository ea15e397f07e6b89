"""How long movies take: against decoding alone, against their length, by stage and in bulk."""

import json
import os
import shutil
from collections.abc import Sequence
from itertools import chain
from pathlib import Path

from bench.commands import best_costs, leonard_asp, output_of, python
from bench.stages import STAGES
from bench.tables import print_table
from leonard_vision.video.decoding import Movie

BARE_LOOP = """
import sys, cv2
capture = cv2.VideoCapture(sys.argv[1])
if not capture.read()[0]:
    sys.exit("OpenCV cannot read " + sys.argv[1])
while capture.read()[0]:
    pass
"""
STAGE_TIMES = """
import json, pathlib, sys
sys.path.insert(0, sys.argv[1])
from bench.stages import time_stages
print(json.dumps(time_stages(pathlib.Path(sys.argv[2]))))
"""
CHECKOUT = Path(__file__).parent.parent


def against_decoding(movies: Sequence[Path], rounds: int) -> None:
    def row(movie: Path) -> list[str]:
        runs = [leonard_asp(movie, "--features", kind) for kind in ("learned", "colour")]
        *ours, bare = best_costs([*runs, python(BARE_LOOP, movie)], rounds)
        ratios = ([str(cost), f"{cost.seconds / bare.seconds:.2f}"] for cost in ours)
        return [_title(movie), str(bare), *chain.from_iterable(ratios)]

    headings = ["Movie", "OpenCV read loop", "leonard-asp", "Ratio", "By colour", "Ratio"]
    print_table(headings, map(row, movies))


def against_playing(movies: Sequence[Path], rounds: int) -> None:
    (cost,) = best_costs([leonard_asp(*movies)], rounds)
    playing = sum(map(_seconds, movies))
    row = [len(movies), f"{playing:.0f} s", cost, f"{cost.seconds / playing:.2f}"]
    headings = ["Movies", "Playing time", "As one batch", "Ratio", "Largest process"]
    print_table(headings, [[*row, f"{cost.megabytes:.0f} MB"]])


def against_length(movies: Sequence[Path], rounds: int) -> None:
    """The events are counted to show that the longer run did all of its work."""
    results = [movie.with_suffix(".json") for movie in movies]
    pairs = list(zip(movies, results, strict=True))
    costs = best_costs([leonard_asp(m, "--format", "json", "-o", r) for m, r in pairs], rounds)
    rows = (
        [
            _title(movie),
            len(json.loads(result.read_bytes())["events"]),
            cost,
            f"{cost.seconds / costs[0].seconds:.2f}",
            f"{cost.megabytes:.0f} MB",
        ]
        for (movie, result), cost in zip(pairs, costs, strict=True)
    )
    print_table(["Movie", "Events", "Time", "Ratio", "Peak memory"], rows)


def by_stage(movies: Sequence[Path], rounds: int) -> None:
    def row(movie: Path) -> list[str]:
        runs = [json.loads(output_of(python(STAGE_TIMES, CHECKOUT, movie))) for _ in range(rounds)]
        stages = min(runs, key=sum)
        shares = (f"{stage / sum(stages):.0%}" for stage in stages)
        return [_title(movie), *shares, f"{sum(stages):.2f} s"]

    print_table(["Movie", *STAGES, "All"], map(row, movies))


def against_one_core(movie: Path, count: int, rounds: int) -> None:
    copies = [shutil.copy(movie, movie.with_stem(f"copy_{number}")) for number in range(count)]
    jobs = sorted({1, os.cpu_count() or 1})
    costs = best_costs([leonard_asp(*copies, "--jobs", str(number)) for number in jobs], rounds)
    rows = (
        [f"{count} × {_title(movie)}", number, cost, f"{costs[0].seconds / cost.seconds:.2f}"]
        for number, cost in zip(jobs, costs, strict=True)
    )
    print_table(["Movies", "Jobs", "Time", "Speed-up"], rows)


def _seconds(path: Path) -> float:
    movie = Movie(path)
    return (movie.expected_frames or sum(1 for _ in movie.decode())) / movie.fps


def _title(path: Path) -> str:
    movie = Movie(path)
    return f"{path.name} ({movie.width}x{movie.height}, {_seconds(path):.0f} s)"
