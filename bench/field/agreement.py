"""Whether a mirrored, trimmed or padded copy of a clip tells the same story. No label is used."""

import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import leonard
from bench.field.runs import VERBS
from bench.labels import TABLE, Clip
from bench.variants import make_variant

COPIES = ("mirrored", "trimmed", "padded")


def agreement_rows(folder: Path, clips: Sequence[Clip]) -> Iterator[list[object]]:
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        verdicts = list(pool.map(partial(_agreements, folder), clips))
    for place, copy in enumerate(COPIES):
        yield [copy, len(verdicts), sum(one[place] for one in verdicts)]


def _agreements(folder: Path, clip: Clip) -> list[bool]:
    story = _story(folder / clip["file"])
    with tempfile.TemporaryDirectory() as scratch:
        return [
            _story(make_variant(folder, clip, one, Path(scratch))[0]) == story for one in COPIES
        ]


def _story(movie: Path) -> list[tuple[str, bool]]:
    """Each simple verb, and whether its support is the table."""
    events = leonard.recognize(movie).events
    return sorted((event.verb, TABLE in event.args) for event in events if event.verb in VERBS)
