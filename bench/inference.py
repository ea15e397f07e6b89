"""The speed of inference: one verb beside its peers, and the default lexicon on many objects.

Each time is from a facts file to its events, in a warm process.
"""

import argparse
import sys
import time
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import leonard
from bench.inference_inputs import VERB, write_cycles, write_workshop
from bench.inference_peers import PEERS, Occurrence
from leonard.logic import load_lexicon, parse_lexicon

_LEXICON = parse_lexicon(VERB)


def ours(facts: Path) -> list[Occurrence]:
    return [event.core for event in leonard.recognize(facts, _LEXICON).events]


def best_times(runs: Sequence[Callable[[], object]], rounds: int) -> list[float]:
    """The least CPU time of each, in ms. They take turns, so a busy spell slows them alike."""

    def timed(run: Callable[[], object]) -> float:
        began = time.process_time()
        run()
        return (time.process_time() - began) * 1000

    times = [[timed(run) for run in runs] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def beside_peers(scratch: Path, frames: int, rounds: int) -> bool:
    facts = write_cycles(scratch / "cycles.json", frames)
    systems = {"leonard-asp": ours, **PEERS}
    found = {name: system(facts) for name, system in systems.items()}
    times = best_times([partial(system, facts) for system in systems.values()], rounds)
    print(f"| {frames:,} frames | Time | Times ours | Occurrences | Same as ours |")
    print("| --- | --- | --- | --- | --- |")
    for (name, occurrences), taken in zip(found.items(), times, strict=True):
        same = "yes" if occurrences == found["leonard-asp"] else "NO"
        print(
            f"| {name} | {taken:.1f} ms | {taken / times[0]:.1f} | {len(occurrences):,} | {same} |"
        )
    return all(occurrences == found["leonard-asp"] for occurrences in found.values())


def scaling(scratch: Path, sizes: Sequence[int], rounds: int) -> None:
    files = [write_cycles(scratch / f"cycles_{frames}.json", frames) for frames in sizes]
    times = best_times([partial(ours, facts) for facts in files], rounds)
    print("| Frames | Time | Times the row above |\n| --- | --- | --- |")
    for row, (frames, taken) in enumerate(zip(sizes, times, strict=True)):
        growth = f"{taken / times[row - 1]:.1f}" if row else ""
        print(f"| {frames:,} | {taken:.1f} ms | {growth} |")


def many_objects(scratch: Path, sizes: Sequence[tuple[int, int]], rounds: int) -> bool:
    lexicon, all_found = load_lexicon("default"), True
    print("| Objects | Pick-ups and put-downs | Time, default lexicon | Events | As staged |")
    print("| --- | --- | --- | --- | --- |")
    for objects, moves in sizes:
        facts = scratch / "workshop.json"
        staged = write_workshop(facts, objects, moves)
        run = partial(leonard.recognize, facts, lexicon)
        events = run().events
        found = Counter((e.verb, e.args) for e in events if e.verb in ("pick_up", "put_down"))
        (taken,) = best_times([run], rounds)
        same = "yes" if found == staged else "NO"
        print(f"| {objects} | {moves:,} of each | {taken:.0f} ms | {len(events):,} | {same} |")
        all_found &= found == staged
    return all_found


def main(argv: Sequence[str]) -> int:
    """The status is 1 if any result is not the same as a peer's, or as what was staged."""
    parser = argparse.ArgumentParser("python -m bench.inference", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="small inputs, timed once")
    quick = parser.parse_args(argv).quick
    frames, moves, rounds = (3_000, 30, 1) if quick else (100_000, 1_000, 7)
    with TemporaryDirectory() as folder:
        scratch = Path(folder)
        agreed = beside_peers(scratch, frames, rounds)
        print()
        scaling(scratch, (frames // 10, frames, frames * 10), rounds)
        print()
        sizes = [(12, moves), (50, moves), (200, moves), (50, moves * 10)]
        as_staged = many_objects(scratch, sizes, min(rounds, 3))
    return 0 if agreed and as_staged else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
