"""Refit asp/weights.lp on saved tracks: `python -m training.weights FOLDER...`.

Each folder holds tracks and their labels.json, as `python -m training` leaves them in held-out/.
It prints how true the confidence is on owners that it was not fitted on.
"""

import argparse
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import leonard
from leonard.inputs.options import InputOptions
from leonard.inputs.sources import read_input
from leonard.labels.clips import Clip, read_labels
from leonard.labels.scoring import LEVELS, Score, score_clip
from leonard.logic import infer, load_lexicon
from leonard.reconstruction import Theory, load_theory, reconstruct
from leonard.reconstruction.solve.appraisal import CALIBRATIONS
from leonard.reconstruction.solve.changes import Measures
from leonard_vision.perceptron import sigmoid
from training.workers import for_each

STEPS = {"carried": 40, "change": 50, "real": 100, "crossing": 200, "stacked": 150}
"""The weights that are searched, each with its step. The others only need to be large, or small."""

BANDS = (0, 0.5, 0.7, 0.8, 0.9, 0.95, 1)
FOLDS, DRAWS = 10, 2000
NEWTON_STEPS = 20

Weights = dict[str, int]
Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Sample:
    """The pick-ups and put-downs that are found in one clip."""

    owner: str
    labelled: int
    """Events of any verb."""
    measures: list[Measures]
    right: list[list[bool]]
    """For each: whether it is right with its object, and whether with its support too."""


def _values(theory: Theory, table: str) -> Weights:
    found = re.findall(rf"\b{table}\((\w+), (-?\d+)\)", theory.code)
    return {name: int(value) for name, value in found}


def with_facts(text: str, table: str, values: Weights) -> str:
    """A comment after a fact keeps its column."""

    def restated(old: re.Match[str]) -> str:
        return f"{table}({old[1]}, {values.get(old[1], old[2])}). ".ljust(len(old[0]))

    text = re.sub(rf"\b{table}\((\w+), (-?\d+)\)\. *", restated, text)
    return re.sub(r" +$", "", text, flags=re.MULTILINE)


def _weighted(theory: Theory, weights: Weights) -> Theory:
    sources = (replace(one, code=with_facts(one.code, "weight", weights)) for one in theory.sources)
    return replace(theory, sources=tuple(sources))


def _recognise(clip: Clip, theory: Theory) -> leonard.Result:
    tracks, _ = read_input(clip.file, InputOptions())
    assert isinstance(tracks, leonard.Tracks)
    lexicon, reconstruction = load_lexicon("default"), reconstruct(tracks, theory)
    facts = reconstruction.facts
    events = infer(lexicon, facts)
    return leonard.Result("", facts, events, lexicon, tracks, reconstruction=reconstruction)


def search_weights(clips: list[Clip], theory: Theory) -> Weights:
    """One weight at a time, for as long as that leaves fewer errors."""

    def errors(weights: Weights) -> int:
        weighted = _weighted(theory, weights)
        scores = for_each(lambda clip: score_clip(clip, _recognise(clip, weighted)), clips)
        total = sum(scores, Score())
        print(weights, total, flush=True)
        return total.missed + total.false

    weights = {name: value for name, value in _values(theory, "weight").items() if name in STEPS}
    least = errors(weights)
    for name, step in STEPS.items():
        start = weights[name]
        for way in (-step, step):
            while weights[name] + way >= 0 or name == "change":
                tried = weights | {name: weights[name] + way}
                if (count := errors(tried)) >= least:
                    break
                weights, least = tried, count
            if weights[name] != start:
                break
    return weights


def sample_of(clip: Clip, result: leonard.Result) -> Sample:
    """Events join one at a time, the plainest first, so that no two claim one label."""
    assert result.reconstruction is not None
    appraiser = result.reconstruction.appraiser
    found = [
        (event, appraiser.measures(change))
        for event in result.events
        if event.verb in ("pick_up", "put_down")
        for change in appraiser.changes(event)[:1]
    ]
    found.sort(key=lambda pair: -pair[1]["cue"])
    scores = [
        [
            score_clip(
                clip, replace(result, events=tuple(e for e, _ in found[:count])), depth=depth
            )
            for depth in (LEVELS["and object"], LEVELS["and support"])
        ]
        for count in range(len(found) + 1)
    ]
    rows = [
        (measures, [now.false <= then.false for then, now in zip(before, after, strict=True)])
        for (_, measures), (before, after) in zip(found, pairwise(scores), strict=True)
        # What matches an optional label counts neither way.
        if after[1].found > before[1].found or after[1].false > before[1].false
    ]
    owner = clip.place["source_repo"].text().split("/")[0].lower()
    return Sample(owner, scores[0][0].missed, [one for one, _ in rows], [one for _, one in rows])


def _table(samples: Sequence[Sample], names: Sequence[str]) -> Floats:
    rows = [[measures[name] for name in names] for one in samples for measures in one.measures]
    return np.array(rows, float).reshape(-1, len(names))


def _right(samples: Sequence[Sample]) -> NDArray[np.bool_]:
    return np.array([row for one in samples for row in one.right], bool).reshape(-1, 2)


def fit_calibration(samples: Sequence[Sample], names: list[list[str]]) -> list[Weights]:
    """Two logistic regressions: is a change right, and if it is, is its support?"""
    right, fitted = _right(samples), []
    for level, among in enumerate((np.ones(len(right), bool), right[:, 0])):
        table, values = _table(samples, names[level])[among], np.zeros(len(names[level]))
        for _ in range(NEWTON_STEPS):  # with a prior of unit variance on each weight
            chances = sigmoid(table @ values)
            curvature = table.T * chances * (1 - chances) @ table + np.eye(len(values))
            values += np.linalg.solve(curvature, table.T @ (right[among, level] - chances) - values)
        fitted.append({name: round(100 * v) for name, v in zip(names[level], values, strict=True)})
    return fitted


def cross_validation(samples: Sequence[Sample], names: list[list[str]]) -> Iterator[str]:
    """The rows of a table, with 95% intervals from a bootstrap over the owners."""
    owners = sorted({one.owner for one in samples})
    place = np.array([owners.index(one.owner) for one in samples])
    owner_of = np.repeat(place, [len(one.right) for one in samples])
    confidence, right = np.ones(len(owner_of)), _right(samples)[:, 1]
    for fold in range(FOLDS):
        others = [one for one, at in zip(samples, place, strict=True) if at % FOLDS != fold]
        for weights in fit_calibration(others, names):
            chances = sigmoid(_table(samples, list(weights)) @ list(weights.values()) / 100)
            confidence *= np.where(owner_of % FOLDS == fold, chances, 1)
    even = np.full(len(owners), 1 / len(owners))
    draws = np.vstack(
        [len(owners) * even, np.random.default_rng(0).multinomial(len(owners), even, DRAWS)]
    )
    labelled = draws[:, place] @ [one.labelled for one in samples]

    def share(some: NDArray[np.bool_], whole: Floats) -> str:
        shares = draws[:, owner_of] @ (some & right) / np.maximum(whole, 1)
        return "{:.2f} ({:.2f} to {:.2f})".format(
            shares[0], *np.percentile(shares[1:], (2.5, 97.5))
        )

    yield "| Confidence | Events | Right | Recall from here up | Precision from here up |"
    yield "| --- | ---: | --- | --- | --- |"
    for low, high in pairwise(BANDS):
        kept = confidence >= low
        band = kept & (confidence < high)
        cells = (
            share(band, draws[:, owner_of] @ band),
            share(kept, labelled),
            share(kept, draws[:, owner_of] @ kept),
        )
        yield f"| {low} to {high} | {band.sum()} | {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser("python -m training.weights", description=__doc__)
    parser.add_argument("folders", metavar="FOLDER", nargs="+", type=Path)
    parser.add_argument("--search", action="store_true", help="refit the prices too, slowly")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take one clip in N")
    options = parser.parse_args()
    labelled = (clip for folder in options.folders for clip in read_labels(folder / "labels.json"))
    clips = [clip for clip in labelled if "check" not in clip.tags][:: options.every]
    theory = load_theory("default")
    weights = search_weights(clips, theory) if options.search else {}
    weighted = _weighted(theory, weights)
    # Rendered clips are easy, and would make every event seem sure.
    filmed = [clip for clip in clips if clip.place.get("source_repo")]
    samples = for_each(lambda clip: sample_of(clip, _recognise(clip, weighted)), filmed)
    names = [list(_values(theory, table)) for table in CALIBRATIONS]
    (path,) = (file for file in theory.files if file.name == "weights.lp")
    text = with_facts(path.read_text(encoding="utf-8"), "weight", weights)
    for table, values in zip(CALIBRATIONS, fit_calibration(samples, names), strict=True):
        text = with_facts(text, table, values)
    path.write_text(text, encoding="utf-8")
    print(*cross_validation(samples, names), sep="\n")


if __name__ == "__main__":
    main()
