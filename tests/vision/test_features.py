"""The backbone's features, with unchanged patches kept from earlier frames."""

import numpy as np
import pytest

from leonard_vision.features.backbone import Tokens
from leonard_vision.features.download import load_backbone
from leonard_vision.features.incremental import IncrementalBackbone
from tests.vision.cartoon import Cartoon


def likeness(first, second):
    first, second = (one.astype(float) for one in (first, second))
    lengths = np.linalg.norm(first, axis=-1) * np.linalg.norm(second, axis=-1)
    return (first * second).sum(axis=-1) / lengths


@pytest.fixture(scope="module")
def shot():
    images = np.array([Cartoon().picture(n) for n in range(4, 125, 10)])
    return images, np.array(list(map(IncrementalBackbone(load_backbone()), images)))


def test_a_patch_is_most_like_the_same_thing_elsewhere(shot):
    before, after = shot[1][[0, -1]].astype(float)
    red = before[11, 6] - before.mean(axis=(0, 1))
    row, column = np.unravel_index((after @ red).argmax(), after.shape[:2])
    assert (column * 14 + 7, row * 14 + 7) == pytest.approx((220, 155), abs=20)


def test_some_patches_given_the_states_of_the_rest_are_as_in_the_whole():
    picture, chosen = Cartoon().picture(50), np.arange(17 * 23) % 3 == 0
    whole = load_backbone().attend(picture, np.ones_like(chosen), Tokens.none().states)
    part = load_backbone().attend(picture, chosen, whole.states[:, ~chosen].copy())
    alone = load_backbone().attend(picture, chosen, Tokens.none().states)
    assert likeness(part.features, whole.features[chosen]).mean() > 0.97
    assert likeness(alone.features, whole.features[chosen]).mean() < 0.9


def test_only_what_has_changed_is_described_again(shot):
    images, features = shot
    kept = (features[5] == features[4]).all(axis=-1)
    changed = (images[5] != images[4]).any(axis=-1)
    assert kept.mean() > 0.6
    rows, columns = np.nonzero(changed)
    assert kept[rows * 17 // 240, columns * 23 // 320].mean() < 0.01
    assert likeness(features[5], IncrementalBackbone(load_backbone())(images[5])).mean() > 0.9
