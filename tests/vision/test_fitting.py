"""The shipped form of a head gives what the library fitted, and labels are read rightly."""

import multiprocessing

import numpy as np
import pytest

from leonard_vision.features.heads import Heads, sigmoid
from leonard_vision.tracking.sequence import run_network
from leonard_vision.video.arrays import ArrayMovie
from training.alteration import altered
from training.labels import Event, histories
from training.models import fit_perceptron, fit_trees
from training.network import LabelledRows, fit_network


@pytest.mark.parametrize(
    "fit",
    [
        lambda *data: fit_trees(
            "h", *data, trees=150, depth=4, rate=0.3, leaf_rows=40, column_share=1
        ),
        lambda *data: fit_perceptron("h", *data, hidden=32, decay=0.01, epochs=60),
    ],
    ids=["trees", "perceptron"],
)
def test_a_head_learns_a_rule_of_two_measures(fit):
    rows = np.random.default_rng(0).normal(50, (1, 20, 5), (4000, 3))
    labels = (rows[:, 0] > 50) ^ (rows[:, 1] > 50)
    heads = Heads(fit(rows[:3000], labels[:3000], np.ones(3000)))
    assert np.mean((sigmoid(heads("h", rows[3000:])) > 0.5) == labels[3000:]) > 0.9


def test_the_network_tells_a_lift_from_a_landing_by_what_comes_before_and_after():
    def carry(start, stop):
        moments = np.arange(60)
        aloft = (start <= moments) & (moments < stop)
        labels = np.column_stack([aloft, abs(moments - start) < 3, abs(moments - stop) < 3])
        return LabelledRows(np.tile(500 + 30.0 * aloft[:, None], 4), labels.astype(float), 1, 1)

    carries = [carry(start, start + 20) for start in range(8, 32)]
    with multiprocessing.get_context("spawn").Pool(1) as pool:  # keeps JAX's threads out of here
        arrays = pool.apply(fit_network, (carries, 150))
    rows = carry(12, 45).rows
    odds = run_network(arrays, rows)
    assert (odds[[3, 12, 28, 45, 55], 1:] > 0).tolist() == [[0, 0], [1, 0], [0, 0], [0, 1], [0, 0]]
    assert (odds[[3, 28, 55], 0] > 0).tolist() == [False, True, False]

    present = (np.arange(80) < 60)[:, None]
    padded = run_network(arrays, np.pad(rows, [(0, 20), (0, 0)]), present)
    np.testing.assert_allclose(padded[:60], odds, atol=1e-3)


def test_a_lift_goes_on_from_a_landing_only_in_the_same_place():
    def event(lifts, second, x):
        return Event(lifts, second, np.array([x, 0.0]), np.full(2, 20.0), "cup", None, False)

    events = [event(1, 1, 0), event(0, 2, 100), event(1, 3, 300), event(1, 4, 104)]
    first, second = histories(events)
    assert (first.events, second.events) == ([*events[:2], events[3]], [events[2]])
    centres, _ = first.places(np.array([0, 1.5, 2.5, 5]))
    np.testing.assert_equal(centres[:, 0], [0, np.nan, 100, np.nan])


@pytest.mark.parametrize("name", ["a.mp4", "b.mp4", "c.mp4"])
def test_the_box_of_an_altered_clip_stays_on_its_thing(name):
    picture = np.full((240, 320, 3), 90, np.uint8)
    picture[60:96, 64:96] = 250
    clip = {"file": name, "events": [{"box": [0.2, 0.25, 0.3, 0.4]}]}
    movie, labels = altered(ArrayMovie([picture] * 3, 30), clip)
    rows, columns = np.nonzero(next(movie.frames())[1].min(axis=2) > 140)
    found = np.array([[columns.min(), rows.min()], [columns.max(), rows.max()]])
    box = np.reshape(labels["events"][0]["box"], (2, 2))
    assert box * (movie.width, movie.height) == pytest.approx(found, abs=2)
    assert box[0, 0] > 0.5
    assert labels["fps"] == movie.fps != 30
