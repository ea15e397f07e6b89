"""Recall and precision, with intervals from a bootstrap over the owners of the clips.

Clips of one owner share a room and a camera, so they are drawn together.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from bench.field.runs import VERBS, Outcome

DRAWS = 2000
INTERVAL = (2.5, 97.5)  # percentiles
LEVELS = ("and object", "and support")
ROWS: dict[str, tuple[str | None, Sequence[str]]] = {
    "All": (None, VERBS),
    "Clips with three or more events": ("busy", VERBS),
    "Hands": ("hand", VERBS),
    "Robots": ("robot", VERBS),
    "Simulators": ("simulator", VERBS),
    "Drops": (None, ["drop"]),
    "Pushes": (None, ["push"]),
}
"""For each row of a table: a group of clips, and the verbs that count."""
CONFIDENCE_BANDS = (0, 0.5, 0.7, 0.8, 0.9, 0.95, 1.0)

Table = NDArray[np.float64]


def totals(
    outcomes: Sequence[Outcome], keys: Sequence[Sequence[str]], group: str | None = None
) -> Table:
    """The sum of each set of counts: first as it is, and then in each draw of the owners."""
    owners = sorted({one.owner for one in outcomes})
    table = np.zeros((len(owners), len(keys)))
    for one in (one for one in outcomes if group is None or group in one.groups):
        table[owners.index(one.owner)] += [sum(one.counts.get(k, 0) for k in some) for some in keys]
    draws = np.random.default_rng(0).multinomial(
        len(owners), [1 / len(owners)] * len(owners), DRAWS
    )
    return np.asarray(np.vstack([np.ones(len(owners)), draws]) @ table)


def rates(outcomes: Sequence[Outcome], level: str, row: str = "All") -> tuple[Table, Table, Table]:
    """Labelled events, recall and precision, each as `totals` gives them."""
    group, verbs = ROWS[row]
    keys = [[f"{level}/{verb}/{kind}" for verb in verbs] for kind in ("found", "missed", "false")]
    found, missed, false = totals(outcomes, keys, group).T
    return (
        found + missed,
        found / np.maximum(found + missed, 1),
        found / np.maximum(found + false, 1),
    )


def f1(outcomes: Sequence[Outcome], level: str, row: str = "All") -> Table:
    _, recall, precision = rates(outcomes, level, row)
    return np.asarray(2 * recall * precision / np.maximum(recall + precision, 1e-9))


def with_interval(values: Table, form: str = ".2f") -> str:
    low, high = np.percentile(values[1:], INTERVAL)
    return f"{values[0]:{form}} ({low:{form}} to {high:{form}})"


def accuracy_rows(outcomes: Sequence[Outcome]) -> Iterator[list[str]]:
    return _rows(outcomes, lambda level, row: map(with_interval, rates(outcomes, level, row)[1:]))


def gain_rows(outcomes: Sequence[Outcome], baseline: Sequence[Outcome]) -> Iterator[list[str]]:
    """Both runs get the same draws, so what is hard for both cancels out."""
    if sorted(one.file for one in outcomes) != sorted(one.file for one in baseline):
        raise ValueError("the two runs are not of the same clips")

    def cells(level: str, row: str) -> Iterator[str]:
        ours, theirs = f1(outcomes, level, row), f1(baseline, level, row)
        yield f"{theirs[0]:.3f} to {ours[0]:.3f}"
        yield with_interval(ours - theirs, "+.3f")

    return _rows(outcomes, cells)


def container_rows(outcomes: Sequence[Outcome]) -> Iterator[list[str]]:
    for name, kinds in (
        ("All", ["into", "onto"]),
        ("Into a container", ["into"]),
        ("Not", ["onto"]),
    ):
        keys = [[f"{kind}/{verdict}" for kind in kinds] for verdict in ("right", "wrong")]
        right, wrong = totals(outcomes, keys).T
        yield [
            name,
            f"{right[0] + wrong[0]:.0f}",
            with_interval(right / np.maximum(right + wrong, 1)),
        ]


def calibration_rows(outcomes: Sequence[Outcome]) -> Iterator[list[str]]:
    confidence, right = np.reshape([row for one in outcomes for row in one.confidences], (-1, 2)).T
    labelled = max(rates(outcomes, LEVELS[-1])[0][0], 1)
    for low, high in pairwise(CONFIDENCE_BANDS):
        kept = confidence >= low
        if (band := kept & ((confidence < high) | (high == 1))).any():
            shares = right[band].mean(), right[kept].sum() / labelled, right[kept].mean()
            yield [f"{low} to {high}", str(band.sum()), *(f"{share:.2f}" for share in shares)]


def _rows(
    outcomes: Sequence[Outcome], cells: Callable[[str, str], Iterator[str]]
) -> Iterator[list[str]]:
    for row in ROWS:
        if events := rates(outcomes, LEVELS[0], row)[0][0]:
            yield [row, f"{events:.0f}", *(cell for level in LEVELS for cell in cells(level, row))]
