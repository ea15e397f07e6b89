"""Fit each head once for every fold, without that fold, and once more on everything."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from leonard_vision.features.heads import Heads
from training.examples import FOLDS, Example
from training.labels import Array
from training.models import Arrays
from training.workers import for_each


@dataclass(frozen=True)
class Sample:
    """Rows for one head, from one example. A label or a weight may serve for all of them."""

    head: str
    rows: Array
    labels: Array | float
    weights: Array | float = 1.0


Fitter = Callable[[str, Array, Array, Array], Arrays]


@dataclass
class Folds:
    """Later heads are fitted on what earlier ones say of sources that they have not seen."""

    examples: list[Example]
    arrays: list[Arrays]
    """For each fold that is left out, and last with none left out."""
    share: float = 1.0
    """Of the filmed sources that are fitted on. All are scored."""

    def heads_for(self, example: Example) -> Heads:
        return Heads(self.arrays[example.recording.fold])

    def fit(self, sample: Callable[[Example, Heads], Iterable[Sample]], fitter: Fitter) -> None:
        sampled = for_each(lambda one: list(sample(one, self.heads_for(one))), self.examples)
        parts: dict[str, list[tuple[Array, ...]]] = {}
        for example, samples in zip(self.examples, sampled, strict=True):
            for one in samples if example.recording.is_among(self.share) else ():
                columns = one.labels, one.weights, example.recording.fold
                spread = (np.broadcast_to(column, len(one.rows)) for column in columns)
                parts.setdefault(one.head, []).append((one.rows, *spread))
        tables = {
            head: [np.concatenate(column) for column in zip(*rows, strict=True)]
            for head, rows in parts.items()
        }

        def without(fold: int) -> Arrays:
            fitted: Arrays = {}
            for head, (rows, labels, weights, folds) in tables.items():
                kept = folds != fold
                fitted |= fitter(head, rows[kept], labels[kept], weights[kept].astype(np.float32))
            return fitted

        self.fit_each(without)

    def fit_each(self, without: Callable[[int], Arrays]) -> None:
        """`without` fits on all but one fold. The last fold that it is given has no clips."""
        for arrays, fitted in zip(self.arrays, for_each(without, range(FOLDS + 1)), strict=True):
            arrays |= fitted


def some(rows: Array, count: float, random: np.random.Generator) -> Array:
    return np.asarray(rows[random.permutation(len(rows))[: int(count)]])
