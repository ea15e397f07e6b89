"""Measure `leonard-asp learn`: python -m bench.learning TRAIN TEST... --cache FOLDER.

Each folder has movies and a labels.json. A verb is learned from a few examples drawn from TRAIN,
with the default lexicon's primitives alone, and scored on each TEST.
"""

import argparse
import random
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from statistics import mean

from bench.tables import print_table
from leonard import Facts, recognize
from leonard.common.warning_log import warning_log
from leonard.learning.examples import Recording, recording
from leonard.learning.fit import fit_of
from leonard.learning.labels import Clip, read_clips
from leonard.learning.learner import default_words, learn
from leonard.logic import load_lexicon, parse_lexicon
from leonard.outputs.writers.facts_json import write_facts

VERBS = ("pick_up", "put_down", "stack", "unstack", "move", "assemble", "disassemble")
NEW_VERB = "put_back"
"""The default lexicon lacks it. Its labels are made from those of pick_up and put_down."""
EXAMPLES = (1, 3, 5)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench.learning", description=__doc__)
    parser.add_argument("train", type=Path)
    parser.add_argument("tests", type=Path, nargs="+")
    parser.add_argument("--cache", type=Path, required=True, help="empty it when vision changes")
    parser.add_argument("--verbs", nargs="+", default=(*VERBS, NEW_VERB))
    parser.add_argument("--examples", type=int, nargs="+", default=EXAMPLES)
    parser.add_argument("--draws", type=int, default=5, help="of examples, for each figure")
    parser.add_argument("--negatives", type=int, default=0, help="further movies without the verb")
    parser.add_argument("--show", action="store_true", help="print each definition")
    options = parser.parse_args()
    counts = [f"From {count}" for count in options.examples]
    rows = (row for verb in options.verbs for row in _rows(verb, options))
    print_table(["Verb", "Scored on", "Events", *counts, "Default lexicon", "Most seconds"], rows)


def _rows(verb: str, options: argparse.Namespace) -> Iterator[list[object]]:
    """Mean F1 over the draws, with the worst in brackets."""
    train = _recordings(options.train, verb, options.cache)
    texts: dict[int, list[str]] = {count: [] for count in options.examples}
    slowest = 0.0
    for count, learned in texts.items():
        for seed in range(options.draws):
            drawn = _drawn(train, count, options.negatives, random.Random(seed))
            began = time.process_time()
            result = learn(verb, drawn, default_words())
            slowest = max(slowest, time.process_time() - began)
            learned.append(result.text if result else "")
            if options.show:
                print(f"# from {count}:", learned[-1].partition("\nverb ")[2])
    for folder in options.tests:
        test = _recordings(folder, verb, options.cache)
        scores = {
            text: fit_of(parse_lexicon(text), verb, test).f1 if text else 0
            for text in {text for learned in texts.values() for text in learned}
        }
        figures = [[scores[text] for text in learned] for learned in texts.values()]
        default = fit_of(load_lexicon("default"), verb, test)
        cells = [f"{mean(each):.2f} ({min(each):.2f})" for each in figures]
        written = f"{default.f1:.2f}" if verb in VERBS else "none"
        events = len(default.found) + len(default.missed)
        yield [f"`{verb}`", folder.name, events, *cells, written, f"{slowest:.1f}"]


def _drawn(
    recordings: Sequence[Recording], count: int, negatives: int, chance: random.Random
) -> list[Recording]:
    """Movies with so many examples in all. Any more in the last are neither shown nor denied."""
    shuffled = chance.sample(recordings, len(recordings))
    drawn = [one for one in shuffled if not one.examples][:negatives]
    for one in shuffled:
        if one.examples and count > 0:
            spare = [
                replace(e, label=replace(e.label, optional=True)) for e in one.examples[count:]
            ]
            drawn.append(replace(one, examples=(*one.examples[:count], *spare)))
            count -= len(one.examples)
    if count > 0:
        raise SystemExit("the training folder has too few examples")
    return drawn


def _recordings(folder: Path, verb: str, kept: Path) -> list[Recording]:
    with warning_log():  # an object that vision missed counts as a missed event
        path = folder / "labels.json"
        clips = _put_back(path) if verb == NEW_VERB else read_clips(path, verb)
        return [recording(clip, _facts(clip.file, kept / folder.name)) for clip in clips]


def _put_back(path: Path) -> Iterator[Clip]:
    """From picking a thing up to putting it down where it was, whatever happens between."""
    for taken, left in zip(read_clips(path, "pick_up"), read_clips(path, "put_down"), strict=True):
        labels = tuple(
            replace(up, last=down.last, has_extent=True)
            for up in taken.labels
            for down in left.labels
            if up.args == down.args and up.first < down.first
        )
        yield replace(taken, labels=labels)


@cache
def _facts(movie: Path, kept: Path) -> Facts:
    path = kept / f"{movie.name}.facts.json"
    if not path.exists():
        kept.mkdir(parents=True, exist_ok=True)
        path.write_text(write_facts(recognize(movie, features="colour").facts), encoding="utf-8")
    return recognize(path).facts


if __name__ == "__main__":
    main()
