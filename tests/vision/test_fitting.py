"""Training reads labels rightly, and the shipped form of a model gives what was fitted."""

import json
from dataclasses import replace

import numpy as np
import pytest

from bench.footage.film import film
from leonard_vision.changes import maps
from leonard_vision.changes.channels import ONE_WAY, SHARED, measure_channels
from leonard_vision.features.key_frames import KeyFrames
from leonard_vision.perceptron import sigmoid
from training.clips import Event, read_clips
from training.edits import CLEAR, edits_of
from training.truth import identities


def random_key_frames():
    random, grid = np.random.default_rng(0), (12, 5, 7)
    return KeyFrames(
        np.arange(12) / 5,
        random.normal(size=(*grid, 96)).astype(np.float16),
        random.integers(0, 256, (12, 20, 28, 3), np.uint8),
        random.normal(0, 0.2, (12, 10, 14, 2)).astype(np.float16),
    ), random.normal(size=(*grid, 6)).astype(np.float32)


def channels_of(keys, odds):
    return measure_channels(keys, odds[..., 5], odds[..., :5]).astype(float)


def test_the_channels_of_a_film_run_backwards_are_its_channels_swapped():
    symmetry = pytest.importorskip("training.symmetry")
    keys, odds = random_key_frames()
    flow = -np.roll(keys.flow, -1, axis=0)[::-1]
    backwards = KeyFrames(keys.seconds, keys.features[::-1], keys.cells[::-1], flow)
    expected = symmetry.reversed_in_time(channels_of(keys, odds))
    expected[..., [SHARED, SHARED + ONE_WAY]] *= -1  # these say which way the film was shot
    np.testing.assert_allclose(channels_of(backwards, odds[::-1]), expected, atol=0.02)


def test_the_channels_of_a_mirrored_film_are_its_channels_mirrored():
    symmetry = pytest.importorskip("training.symmetry")
    keys, odds = random_key_frames()
    keys.cells[:] = keys.cells[0]  # exposure is sampled at one corner of each patch
    flow = keys.flow[:, :, ::-1] * np.array([-1, 1], np.float16)
    mirror = KeyFrames(keys.seconds, keys.features[:, :, ::-1], keys.cells[:, :, ::-1], flow)
    expected = symmetry.mirrored(channels_of(keys, odds))
    np.testing.assert_allclose(channels_of(mirror, odds[:, :, ::-1]), expected, atol=0.03)


def test_a_lift_goes_on_from_a_landing_only_in_the_same_place():
    def event(verb, frame, x):
        box = np.array([[x, 0.0], [x + 20, 20]])
        return Event(verb, frame, box, False, None, False, "red", "cup", "")

    steps = ("pick_up", 0), ("put_down", 100), ("pick_up", 300), ("pick_up", 104)
    events = [event(verb, frame, x) for frame, (verb, x) in enumerate(steps)]
    assert list(identities(events).values()) == [0, 0, 1, 0]


def test_an_owners_clips_share_a_fold_and_the_fold_check_is_not_read(tmp_path):
    labels = [{"file": f"{n}.mp4", "source_repo": f"{'ab'[n % 2]}/{n}"} for n in range(6)]
    labels += [{"file": "kept.mp4", "source_repo": "c/c", "fold": "check"}, {"file": "made.mp4"}]
    (tmp_path / "labels.json").write_text(json.dumps(labels))
    folds = {clip.path.stem: clip.fold for clip in read_clips(tmp_path)}
    assert "kept" not in folds
    assert folds["made"] == -1
    assert folds["0"] == folds["2"] == folds["4"] != folds["1"] == folds["3"] == folds["5"]


def test_a_perceptron_learns_a_rule_of_two_measures():
    pytest.importorskip("torch")
    from training.perceptrons import fit_perceptron

    rows = np.random.default_rng(0).normal(50, (1, 20, 5), (4000, 3))
    labels = ((rows[:, 0] > 50) ^ (rows[:, 1] > 50))[:, None]
    options = {"hidden": 16, "steps": 400, "noise": 0, "decay": 0, "members": 2}
    fitted = fit_perceptron(rows[:3000], labels[:3000], np.ones((3000, 1)), **options)
    assert np.mean((sigmoid(fitted(rows[3000:])) > 0.5) == labels[3000:]) > 0.9


def test_a_linear_model_finds_the_odds_that_made_its_labels():
    fit_linear = pytest.importorskip("training.perceptrons").fit_linear
    random = np.random.default_rng(0)
    rows = random.normal(50, (1, 20, 5), (4000, 3))
    odds = (rows - 50) @ [[2], [-0.1], [0]]
    labels = random.random(odds.shape) < sigmoid(odds)
    fitted = fit_linear(rows, labels, np.ones(odds.shape), 3 / rows.std(axis=0))
    assert np.abs(fitted(rows) - odds).mean() < 0.2


def test_an_exported_network_gives_its_mean_over_a_film_turned_four_ways(tmp_path):
    torch = pytest.importorskip("torch")
    import onnxruntime

    from training.ensemble import export
    from training.network import CHANNELS, Network
    from training.symmetry import mirrored, mirrored_maps, reversed_in_time, reversed_maps

    network, channels = Network().eval(), torch.randn(9, 4, 11, CHANNELS).numpy()

    def either_hand(film):
        plain, mirror = network(torch.tensor(np.array([film, mirrored(film)]))).detach().numpy()
        return (plain + mirrored_maps(mirror)) / 2

    forwards = either_hand(channels)
    expected = (forwards + reversed_maps(either_hand(reversed_in_time(channels)))) / 2
    expected[..., maps.FALLS] = forwards[..., maps.FALLS]
    export([network], 4, tmp_path / "network.onnx")
    session = onnxruntime.InferenceSession(tmp_path / "network.onnx")
    np.testing.assert_allclose(session.run(None, {"channels": channels})[0], expected, atol=1e-4)


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    """A rendered pick-up."""
    from leonard_vision.model import shipped_model
    from training.cache import store_key_frames
    from training.examples import examples_of

    folder = tmp_path_factory.mktemp("example")
    label = film(folder / "a.mp4", "table_pick_up", "plain", 0, (160, 120), boxes=True)
    (folder / "labels.json").write_text(json.dumps([label]))
    (clip,) = read_clips(folder)
    store_key_frames(clip, folder, "colour", shipped_model("colour"))
    (found,) = examples_of(clip, folder, "colour")
    return found


def test_an_edited_copy_has_an_event_each_time_that_it_passes_one(example):
    (lift,) = example.targets
    for edit in edits_of(example):
        assert len(edit.key_frames()) == len(edit.order)
        assert abs(edit.order[-1] - lift.key) > CLEAR
    edit = replace(edit, order=round(lift.key) + np.array([-4, -4, -2, 2, 4, 4, 2, -2, -4]))
    found = [(one.event.verb, int(one.key)) for one in edit.targets]
    assert found == [("pick_up", 2), ("put_down", 6)]
    assert not edit.key_frames().flow[[1, 5]].any()


def test_crops_want_heat_where_the_label_is_whichever_way_they_are_turned(example):
    crops = pytest.importorskip("training.crops")
    (target,) = example.targets
    for one in (example, *edits_of(example)):
        keys = one.key_frames()
        channels = np.zeros((len(keys), *keys.grid, SHARED + 2 * ONE_WAY), np.float16)
        order, corner = getattr(one, "order", np.arange(len(keys))), getattr(one, "corner", 0)
        column, row = (target.centre - corner).astype(int)
        channels[order < target.key, row, column, 0] = 1  # where it lies
        np.save(one.channels_file, channels)

    seen = set()
    for crop, wanted, _ in zip(*crops.Crops([example], crops.Recipe(1), 0).batch(40), strict=True):
        for kind in (maps.LEAVES, maps.ARRIVES):
            key, row, column = np.unravel_index(wanted[..., kind].argmax(), wanted.shape[:3])
            lies = crop[max(key - 2, 0) : key + 3, row, column, 0]
            if wanted[key, row, column, kind] == 1 and lies.min() < lies.max():
                seen.add((kind, lies[-1] - lies[0]))
    assert seen == {(maps.LEAVES, -1), (maps.ARRIVES, 1)}
