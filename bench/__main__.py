"""Measure speed: python -m bench [PART ...].

Each figure is printed beside its peer, measured in the same run. For accuracy, see
python -m bench.accuracy.
"""

import argparse
import os
import platform
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

from bench import movies, towers
from bench.commands import CommandError
from bench.start_up import start_up
from bench.stock import FULL_HD, VGA, Stock
from leonard_vision.errors import VisionError
from leonard_vision.video.decoding import Movie

MOVIE_SUFFIXES = {".avi", ".gif", ".m4v", ".mkv", ".mov", ".mp4", ".webm"}
LIBRARIES = ("av", "clingo", "numpy", "opencv-python-headless")


@dataclass(frozen=True)
class Sizes:
    small: tuple[int, int]
    large: tuple[int, int]
    seconds: int
    """Of the shorter movie in the comparison of lengths; the longer is ten times that."""
    copies: int
    rounds: int


FULL = Sizes(VGA, FULL_HD, seconds=60, copies=16, rounds=3)
QUICK = Sizes((160, 120), (320, 180), seconds=2, copies=2, rounds=1)


def _parts(options: argparse.Namespace, stock: Stock) -> dict[str, Callable[[], int | None]]:
    """A part may return an exit status."""
    sizes = QUICK if options.quick else FULL
    rounds = options.rounds or sizes.rounds

    def short() -> Path:
        return stock.clip(sizes.small, "move")

    def timed() -> list[Path]:
        large = sizes.large
        return options.movies or [short(), stock.clip(large), stock.looped(large, sizes.seconds)]

    def lengths() -> list[Path]:
        return [stock.looped(sizes.small, factor * sizes.seconds) for factor in (1, 10)]

    return {
        "decoding": lambda: movies.against_decoding(timed(), rounds),
        "batch": lambda: movies.against_playing(timed(), rounds),
        "stages": lambda: movies.by_stage(timed(), rounds),
        "length": lambda: movies.against_length(lengths(), rounds),
        "jobs": lambda: movies.against_one_core(short(), sizes.copies, rounds),
        "start-up": lambda: start_up(stock.folder, rounds),
        "inference": lambda: _inference(["--quick"] * options.quick),
        "towers": lambda: towers.main([options.towers] if options.towers else []),
    }


def _inference(arguments: list[str]) -> int:
    from bench import inference  # the only part that needs the peers of the `bench` extra

    return inference.main(arguments)


def _movies_in(name: str) -> list[Path]:
    path = Path(name)
    found = [path]
    if path.is_dir():
        found = sorted(file for file in path.iterdir() if file.suffix.lower() in MOVIE_SUFFIXES)
    if not found:
        raise argparse.ArgumentTypeError(f"{path} holds no movies")
    for file in found:
        try:
            Movie(file)
        except VisionError as error:
            raise argparse.ArgumentTypeError(f"{file} {error}") from None
    return found


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    parser.add_argument(
        "parts",
        nargs="*",
        metavar="PART",
        help="decoding, batch, stages, length, jobs, start-up, inference or towers (default: all)",
    )
    parser.add_argument(
        "--movies",
        type=_movies_in,
        action="extend",
        metavar="PATH",
        help="a movie or a folder of them, for decoding, batch and stages; may be repeated",
    )
    parser.add_argument("--towers", metavar="FOLDER", help="tracks in standing/ and falling/")
    parser.add_argument("--rounds", type=int, help="runs of each command; the fastest counts")
    parser.add_argument("--quick", action="store_true", help="tiny inputs, to see that it works")
    parser.add_argument("--cache", type=Path, metavar="FOLDER", help="keep the generated movies")
    return parser


def _machine() -> str:
    libraries = ", ".join(f"{name} {version(name)}" for name in LIBRARIES)
    system = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    return f"{system}, Python {platform.python_version()}, {libraries}."


def main(arguments: list[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(arguments)
    if options.rounds is not None and options.rounds < 1:
        parser.error("--rounds must be at least 1")
    failed = False
    with tempfile.TemporaryDirectory() as scratch:
        stock = Stock(options.cache or Path(scratch))
        parts = _parts(options, stock)
        if unknown := [name for name in options.parts if name not in parts]:
            parser.error(f"there is no part {unknown[0]!r}; choose from {', '.join(parts)}")
        stock.folder.mkdir(parents=True, exist_ok=True)
        print(_machine())
        for name in options.parts or parts:
            print(f"\n### {name}\n", flush=True)
            try:
                failed |= bool(parts[name]())
            except (CommandError, ModuleNotFoundError) as error:
                print(f"{name} failed: {error}", file=sys.stderr)
                failed = True
    return int(failed)


if __name__ == "__main__":
    raise SystemExit(main())
