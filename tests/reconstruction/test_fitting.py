"""What is fitted for the theory: the path model, and the calibration of confidence."""

import numpy as np
import pytest

from leonard.reconstruction.measure.path_model import CUES, log_odds_of
from training import weights
from training.synthetic_paths import Story, Vignette


def test_the_network_that_runs_is_the_one_that_was_fitted(monkeypatch):
    pytest.importorskip("torch")
    from training import path_model

    monkeypatch.setattr(path_model, "STEPS", 60)
    stories = (kind(seed).tracks() for kind in (Story, Vignette) for seed in range(10))
    examples = [one for tracks in stories for one in path_model.examples_in(tracks)]
    fitted = {name: array.astype(float) for name, array in path_model.fit(examples).items()}
    odds = np.concatenate([log_odds_of(rows, fitted) for rows, _ in examples])
    targets = np.concatenate([targets for _, targets in examples])
    for cue in map(CUES.index, ("carried", "lifting", "landing")):
        known = ~np.isnan(targets[:, cue])
        assert np.mean((odds[known, cue] > 0) == (targets[known, cue] > 0.5)) > 0.9


def test_calibration_recovers_the_odds_of_a_change_and_of_its_support():
    random = np.random.default_rng(0)

    def sample(owner):
        cue, support = random.normal(1, 2, (2, 100))
        right = random.logistic(size=(100, 2)) < np.column_stack([cue - 1, support / 2])
        measures = [{"always": 1, "cue": a, "support": b} for a, b in np.c_[cue, support]]
        return weights.Sample(str(owner), 100, measures, right.cumprod(axis=1).tolist())

    samples, names = [*map(sample, range(40))], [["always", "cue"], ["always", "support"]]
    change, support = weights.fit_calibration(samples, names)
    assert change == pytest.approx({"always": -100, "cue": 100}, abs=12)
    assert support == pytest.approx({"always": 0, "support": 50}, abs=12)
    band, _, right, *_ = list(weights.cross_validation(samples, names))[3][2:].split(" | ")
    assert (band, 0.5 < float(right[:4]) < 0.7) == ("0.5 to 0.7", True)


def test_a_refit_changes_only_the_numbers_of_its_own_table():
    text = "calibration(cue, 5).    % odds\nsupport_calibration(cue, 7).\ncalibration(real, 1).\n"
    assert weights.with_facts(text, "calibration", {"cue": -120}) == text.replace(
        "5).    ", "-120). "
    )
