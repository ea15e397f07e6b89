"""Outlines worked out from strips agree with those that OpenCV finds in the pixels."""

import tracemalloc

import cv2
import numpy as np
import pytest
import shapely

from leonard.inputs.parsing.regions import SPECK_SHARE, mask_outline, runs_outline
from tests.inputs import scene
from tests.inputs.reading import bounds, read


@pytest.mark.parametrize("density", [0.05, 0.3, 0.42, 0.9])
def test_against_pixels(density):
    dice = np.random.default_rng(1)
    for _ in range(20):
        mask = dice.random(dice.integers(10, 50, 2)) < density
        _, pieces, stats, _ = cv2.connectedComponentsWithStats(mask.astype(np.uint8))
        areas = stats[:, cv2.CC_STAT_AREA]
        ys, xs = np.nonzero(mask & (areas[pieces] >= SPECK_SHARE * areas[1:].max()))
        expected = shapely.multipolygons(shapely.box(xs, ys, xs + 1, ys + 1)).convex_hull
        runs = scene.run_lengths(mask.ravel())
        assert shapely.Polygon(mask_outline(mask)).equals(expected)
        assert shapely.Polygon(runs_outline(runs, *mask.shape, None)).equals(expected)


def test_an_empty_mask_has_no_outline():
    assert mask_outline(np.zeros((2, 3), bool)) is None
    assert runs_outline([6], 2, 3, None) is runs_outline([2, 0, 4], 2, 3, None) is None


def test_a_huge_mask_is_not_drawn(tmp_path):
    side = 16_384
    mask = {"size": [side, side], "counts": [0, side * side]}
    tracemalloc.start()
    (track,) = read(scene.save(tmp_path / "a.json", [{"segmentations": [mask]}])).objects
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert bounds(track.polygons[0]) == [0, 0, side, side]
    assert peak < side * side / 8
