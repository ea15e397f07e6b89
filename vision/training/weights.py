"""Refit asp/weights.lp on saved tracks: `python -m training.weights FOLDER...`.

Each folder holds tracks and their labels.json, as `python -m training` leaves them in held-out/.
"""

import argparse
import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

import leonard
from leonard.inputs.options import InputOptions
from leonard.inputs.sources import read_input
from leonard.labels.clips import Clip, read_labels
from leonard.labels.scoring import Score, score_clip
from leonard.logic import infer, load_lexicon
from leonard.reconstruction import Theory, load_theory, reconstruct
from leonard.reconstruction.solve.appraisal import Appraiser
from leonard_vision.perceptron import sigmoid
from training.workers import for_each

STEPS = {
    "carried": 40,
    "change": 50,
    "real": 30,
    "crossing": 200,
    "aloft": 70,
    "placed": 70,
    "paused": 100,
    "kept": 200,
    "fall": 100,
    "stacked": 150,
}
"""The weights that are searched, each with its step. The others only need to be large."""

NEWTON_STEPS = 20
COMMENT_COLUMN = 28

Weights = dict[str, int]


@dataclass(frozen=True)
class Case:
    clip: Clip
    tracks: leonard.Tracks


def with_facts(text: str, table: str, values: Weights) -> str:
    for name, value in values.items():
        fact = f"{table}({name}, {value}).".ljust(COMMENT_COLUMN - 1)
        text = re.sub(rf"\b{table}\({name}, -?\d+\)\. *", f"{fact} ", text)
    return re.sub(r" +$", "", text, flags=re.MULTILINE)


def _weighted(theory: Theory, weights: Weights) -> Theory:
    sources = (replace(one, code=with_facts(one.code, "weight", weights)) for one in theory.sources)
    return replace(theory, sources=tuple(sources))


def _recognise(case: Case, theory: Theory) -> leonard.Result:
    """Without the appraisal of each event, which takes longer than all the rest."""
    lexicon, reconstruction = load_lexicon("default"), reconstruct(case.tracks, theory)
    facts = reconstruction.facts
    events = infer(lexicon, facts)
    return leonard.Result("", facts, events, lexicon, case.tracks, reconstruction=reconstruction)


def fit_weights(cases: list[Case], theory: Theory) -> Weights:
    """One weight at a time, for as long as that leaves fewer errors."""

    def errors(weights: Weights) -> int:
        weighted = _weighted(theory, weights)
        scores = for_each(lambda case: score_clip(case.clip, _recognise(case, weighted)), cases)
        total = sum(scores, Score())
        print(weights, total, flush=True)
        return total.missed + total.false

    found = re.findall(r"\bweight\((\w+), (-?\d+)\)", theory.code)
    weights = {name: int(value) for name, value in found if name in STEPS}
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


def fit_calibration(cases: list[Case], theory: Theory) -> Weights:
    """A logistic regression, from the measures of each pick-up and put-down to its being right."""

    def rows_of(case: Case) -> list[tuple[dict[str, float], bool]]:
        result = _recognise(case, theory)
        assert result.reconstruction is not None
        appraiser: Appraiser = result.reconstruction.appraiser
        simple = [event for event in result.events if event.verb in ("pick_up", "put_down")]
        return [
            (trial.measures, not score_clip(case.clip, replace(result, events=(event,))).false)
            for event in simple
            for trial in appraiser.trials(event)[:1]
        ]

    rows = [row for found in for_each(rows_of, cases) for row in found]
    table = np.array([list(measures.values()) for measures, _ in rows])
    right, values = np.array([right for _, right in rows]), np.zeros(table.shape[1])
    for _ in range(NEWTON_STEPS):  # with a prior of unit variance on each weight
        chances = sigmoid(table @ values)
        curvature = table.T * chances * (1 - chances) @ table + np.eye(len(values))
        values += np.linalg.solve(curvature, table.T @ (right - chances) - values)
    return {name: round(100 * value) for name, value in zip(rows[0][0], values, strict=True)}


def _cases(folder: Path, every: int) -> list[Case]:
    def case_of(clip: Clip) -> Case:
        tracks, _ = read_input(clip.file, InputOptions())
        assert isinstance(tracks, leonard.Tracks)
        return Case(clip, tracks)

    clips = [clip for clip in read_labels(folder / "labels.json") if "check" not in clip.tags]
    return for_each(case_of, clips[::every])


def main() -> None:
    parser = argparse.ArgumentParser("python -m training.weights", description=__doc__)
    parser.add_argument("folders", metavar="FOLDER", nargs="+", type=Path)
    parser.add_argument("--only-calibration", action="store_true", help="keep the weights")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take one clip in N")
    options = parser.parse_args()
    theory = load_theory("default")
    cases = [case for folder in options.folders for case in _cases(folder, options.every)]
    weights = {} if options.only_calibration else fit_weights(cases, theory)
    # Rendered clips are easy, and would make every event seem sure.
    filmed = [case for case in cases if case.clip.place.get("source_repo")]
    calibration = fit_calibration(filmed, _weighted(theory, weights))
    (path,) = (file for file in theory.files if file.name == "weights.lp")
    text = with_facts(path.read_text(encoding="utf-8"), "weight", weights)
    path.write_text(with_facts(text, "calibration", calibration), encoding="utf-8")


if __name__ == "__main__":
    main()
