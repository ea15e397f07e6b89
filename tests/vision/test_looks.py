"""What is measured around a thing, on maps in which each kind of patch has its own descriptor."""

import numpy as np
import pytest

from leonard_vision.features.patch_maps import PATCH_HEADS, PatchMaps
from leonard_vision.objects.seeds import Seed
from leonard_vision.objects.supports import measure_footing
from leonard_vision.objects.surfaces import RINGS, measure_surface
from leonard_vision.patch import Patch
from leonard_vision.tracking.looks import READINGS, Part, measure_looks
from leonard_vision.tracking.proposals import Proposal

TABLE, BLOCK, HAND, PLATE = range(4)
COLUMNS = 5, 5, 12, 19, 19  # of the block's middle, at each key; its row is 8
CENTRES = np.array([(14 * column + 7, 14 * 8 + 7) for column in COLUMNS], float)
OUTLINE = Patch(14 * 4, 14 * 7, np.ones((42, 42), bool))


@pytest.fixture(scope="module")
def maps():
    """A block goes from the table to a plate. A hand is on it in the middle key alone."""
    kinds = np.full((len(COLUMNS), 18, 26), TABLE)
    kinds[:, 7:12, 17:22] = PLATE
    for key, column in enumerate(COLUMNS):
        kinds[key, 7:10, column - 1 : column + 2] = BLOCK
    kinds[2, :7, 11:14] = HAND
    odds = dict.fromkeys(PATCH_HEADS, np.where(kinds == HAND, 9, -9).astype(np.float32))
    images = np.repeat(50 * kinds.repeat(14, 1).repeat(14, 2)[..., None], 3, -1).astype(np.uint8)
    keys = np.arange(len(COLUMNS))
    return PatchMaps(keys, keys / 2, images, np.eye(4, dtype=np.float32)[kinds], odds)


@pytest.fixture(scope="module")
def looks(maps):
    return measure_looks(Proposal(Seed(0, 0, OUTLINE, 0), CENTRES, np.zeros((5, 1))), maps)


def test_each_part_shows_what_it_is_named_for(looks):
    assert looks[:, Part.THING].argmax(axis=1).tolist() == [BLOCK] * 5
    assert looks[[0, 4], Part.FOOT].argmax(axis=1).tolist() == [TABLE, PLATE]
    assert looks[2, Part.FLOOR, [BLOCK, HAND]].max() < 0.05
    assert looks[2, Part.EMPTY_RIM, HAND] < 0.01 < looks[2, Part.RIM, HAND]


def test_the_fingers_fade_when_no_hand_is_near(looks):
    assert looks[:, Part.FINGERS].sum(axis=1) == pytest.approx([0, 0, 0.9, 0, 0], abs=0.1)


def test_a_relative_reading_is_the_same_in_another_room(looks):
    elsewhere = looks + np.float16(0.25)
    relative, plain = READINGS["held by all"], READINGS["held"]
    np.testing.assert_allclose(relative.rows(elsewhere), relative.rows(looks), atol=2e-3)
    assert np.abs(plain.rows(elsewhere) - plain.rows(looks)).min() > 0.2


def test_a_plate_ends_and_the_table_goes_on(maps):
    first = measure_footing(maps, CENTRES, OUTLINE).shape[1]
    likeness = measure_surface(maps, CENTRES, OUTLINE)[:, first : first + len(RINGS)]
    on_table, on_plate = likeness[[0, -1]]
    assert on_table.min() > 0.8
    assert on_plate[0] > 0.8 > 0.2 > on_plate[-1]
