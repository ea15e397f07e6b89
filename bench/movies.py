"""How long movies take: against decoding alone, against their length, by stage and in bulk."""

import json
import os
import shutil
from collections.abc import Sequence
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
        ours, bare = best_costs([leonard_asp(movie), python(BARE_LOOP, movie)], rounds)
        return [_title(movie), str(ours), str(bare), f"{ours.seconds / bare.seconds:.2f}"]

    print_table(["Movie", "leonard-asp", "OpenCV read loop", "Ratio"], map(row, movies))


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


def _title(path: Path) -> str:
    movie = Movie(path)
    seconds = (movie.expected_frames or 0) / movie.fps
    return f"{path.name} ({movie.width}x{movie.height}, {seconds:.0f} s)"
