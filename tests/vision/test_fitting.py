"""Training reads labels rightly, and the shipped form of a model gives what was fitted."""

import json
from itertools import pairwise

import numpy as np
import pytest

from bench.footage.film import film
from leonard_vision.changes import maps
from leonard_vision.changes.channels import measure_channels, mirrored, reversed_in_time
from leonard_vision.features.key_frames import KeyFrames
from leonard_vision.perceptron import sigmoid
from training.clips import Event, read_clips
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
    keys, odds = random_key_frames()
    flow = -np.roll(keys.flow, -1, axis=0)[::-1]
    backwards = KeyFrames(keys.seconds, keys.features[::-1], keys.cells[::-1], flow)
    expected = reversed_in_time(channels_of(keys, odds))
    np.testing.assert_allclose(channels_of(backwards, odds[::-1]), expected, atol=0.02)


def test_the_channels_of_a_mirrored_film_are_its_channels_mirrored():
    keys, odds = random_key_frames()
    keys.cells[:] = keys.cells[0]  # exposure is sampled at one corner of each patch
    flow = keys.flow[:, :, ::-1] * np.array([-1, 1], np.float16)
    mirror = KeyFrames(keys.seconds, keys.features[:, :, ::-1], keys.cells[:, :, ::-1], flow)
    expected = mirrored(channels_of(keys, odds))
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


def test_an_exported_ensemble_gives_the_mean_of_its_networks_at_any_size(tmp_path):
    torch = pytest.importorskip("torch")
    import onnxruntime

    from training.network import CHANNELS, Network, export

    networks, channels = [Network().eval(), Network().eval()], torch.randn(9, 4, 11, CHANNELS)
    export(networks, tmp_path / "network.onnx")
    session = onnxruntime.InferenceSession(tmp_path / "network.onnx")
    expected = sum(network(channels[None])[0] for network in networks).detach().numpy() / 2
    (found,) = session.run(None, {"channels": channels.numpy()})
    np.testing.assert_allclose(found, expected, atol=1e-4)


def test_crops_want_heat_where_the_label_is_whichever_way_they_are_turned(tmp_path):
    from leonard_vision.model import shipped_model
    from training.cache import store_key_frames
    from training.crops import Crops
    from training.examples import examples_of

    label = film(tmp_path / "a.mp4", "table_pick_up", "plain", 0, (160, 120), boxes=True)
    (tmp_path / "labels.json").write_text(json.dumps([label]))
    (clip,) = read_clips(tmp_path)
    store_key_frames(clip, tmp_path, "colour", shipped_model("colour"))
    (example,) = examples_of(clip, tmp_path, "colour")
    (target,), keys = example.targets, example.key_frames()
    channels = channels_of(keys, np.zeros((len(keys), *keys.grid, 6), np.float32))
    channels[..., 0] = 0
    channels[: round(target.key) + 1, *target.centre.astype(int)[::-1], 0] = 1  # where it lies
    np.save(example.channels_file, channels.astype(np.float16))

    seen = set()
    for crop, wanted, _ in zip(*Crops([example], 0).batch(40), strict=True):
        for kind in (maps.LEAVES, maps.ARRIVES):
            key, row, column = np.unravel_index(wanted[..., kind].argmax(), wanted.shape[:3])
            lies = crop[:, row, column, 0]
            if wanted[key, row, column, kind] == 1 and lies.min() < lies.max():
                (step,) = (b - a for a, b in pairwise(lies) if a != b)
                seen.add((kind, step))
    assert seen == {(maps.LEAVES, -1), (maps.ARRIVES, 1)}
