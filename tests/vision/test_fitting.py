"""The shipped form of a head gives what the library fitted, and labels are read rightly."""

import numpy as np
import pytest

from leonard_vision.features.heads import Heads, sigmoid
from leonard_vision.video.arrays import ArrayMovie
from training.alteration import altered
from training.labels import Event, histories
from training.models import fit_perceptron, fit_trees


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
