"""Check stability against towers of bricks: python -m bench.towers [FOLDER].

FOLDER holds tracks files in standing/ and falling/, sorted by a physics engine. With or without
it, a pile of 20 bricks is made and timed.
"""

import argparse
import time
from collections.abc import Sequence
from pathlib import Path

import numpy as np

import leonard
from bench.ablation import without_stability
from bench.tables import print_table
from leonard.reconstruction import Theory, load_theory, reconstruct
from leonard.values.facts import Facts
from leonard_vision.tracks import Polygon, Track, Tracks

FRICTION = 0.6  # that of the engine that sorted the towers
BRICK_WIDTH, BRICK_HEIGHT = 60, 20


def stands_by_contact(facts: Facts) -> bool:
    """Whether every brick is supported, and nothing is attached."""
    supported = {args[0] for predicate, args in facts.occurrences if predicate == "supported"}
    attached = any(predicate == "attached" for predicate, _ in facts.occurrences)
    return not attached and supported >= {item.name for item in facts.objects} - {"table"}


def pile(courses: Sequence[int] = (6, 5, 4, 3, 2)) -> Tracks:
    """A wall on a table, with so many bricks in each course, each across the joint of two."""

    def box(left: float, foot: float, width: float) -> list[Polygon]:
        top, right = foot - BRICK_HEIGHT, left + width
        return [np.array([[left, top], [right, top], [right, foot], [left, foot]])]

    objects = [Track("table", False, box(0, 420, 640))]
    for level, count in enumerate(courses):
        for place in range(count):
            left, foot = 320 + (place - count / 2) * BRICK_WIDTH, 400 - level * BRICK_HEIGHT
            objects.append(Track(f"brick_{len(objects)}", False, box(left, foot, BRICK_WIDTH)))
    return Tracks(30, 640, 480, 1, tuple(objects), tolerance=1)


def _count(folder: Path, standing: bool) -> list[object]:
    files = sorted(folder.glob("*.json"))

    def right(theory: Theory) -> str:
        found = (leonard.recognize(file, theory=theory, friction=FRICTION).facts for file in files)
        return f"{list(map(stands_by_contact, found)).count(standing)} of {len(files)}"

    start = time.perf_counter()
    count, seconds = right(load_theory()), (time.perf_counter() - start) / len(files)
    return [folder.name, count, right(without_stability()), f"{seconds:.2f} s"]


def _time_pile() -> list[object]:
    start = time.perf_counter()
    stands = stands_by_contact(reconstruct(pile(), load_theory(), FRICTION).facts)
    return ["a pile of 20 bricks", f"{stands:d} of 1", "", f"{time.perf_counter() - start:.2f} s"]


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m bench.towers", description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?")
    folder = parser.parse_args(arguments).folder
    kinds = {"standing": True, "falling": False} if folder else {}
    for kind in kinds:
        if not any((folder / kind).glob("*.json")):
            parser.error(f"there are no tracks files in {folder / kind}")
    rows = [_time_pile(), *(_count(folder / kind, standing) for kind, standing in kinds.items())]
    print_table(["Towers", "Judged rightly", "Without stability", "Time for one"], rows)
    return 0


if __name__ == "__main__":
    raise SystemExit(main())
