"""What the key frames show at the place of a change, as the fitted models are given it."""

from itertools import pairwise

import numpy as np

from leonard_vision.changes import maps
from leonard_vision.changes.peaks import Peak
from leonard_vision.changes.windows import Window
from leonard_vision.features.key_frames import Floats, dot, unit
from leonard_vision.features.patch_classes import AGENT, GRIP, OBJECT
from leonard_vision.objects.outlines import rounded_box
from leonard_vision.objects.sightings import coverage
from leonard_vision.patch import Patch
from leonard_vision.perceptron import sigmoid
from leonard_vision.video.view import PATCH

SPANS = (-16, -8, -3, 0, 1, 4, 9, 17)  # key frames from the peak, counted away from the rest
NOW = SPANS.index(0)
AGENT_NEAR = 3
"""The column of a history that says how much of an agent is round the place."""
REGIONS = ((0.1, (0.7, 1)), (0.65, (1.4, 0.7)), (0.3, (3.5, 3.5)))
"""The thing, its foot and its surroundings: how far below its middle, and the sides, in sizes."""
LOOKS_REAL, LOOKS_ON_THING, LOOKS_IN_CONTAINER = range(3)
"""The outputs of the model that judges a change by the features of those regions alone."""
LEAST_SIZE = 18  # pixels, so that the regions are not all one patch


def measure_history(
    window: Window, classes: Floats, peak: Peak, way: int, patch: Patch, views: list[int]
) -> Floats:
    """A row for each span of time. `views` are key frames with the thing there, and without it."""
    keys = (peak.key + way * np.arange(SPANS[0], SPANS[-1])).clip(0, len(window.keys) - 1)
    shape, directions = window.samples[0].image.shape, window.keys.directions
    own = coverage(patch, window) ** 2
    around = coverage(rounded_box(peak.centre, peak.sides, shape).widened(PATCH, shape), window)

    def mean(weights: Floats, values: Floats) -> Floats:
        return np.asarray(np.einsum("yx,tyx...->t...", weights / weights.sum(), values))

    chances, flow = sigmoid(classes[keys]), window.keys.patch_flow[keys]
    kinds = [*(maps.LEAVES, maps.ARRIVES)[::way], maps.PUSHED]
    columns = [
        mean(own, chances[..., [AGENT, OBJECT, GRIP]]),
        mean(around, chances[..., [AGENT, GRIP]]),
        mean(own, flow[..., 1:]) * (way, 1),
        mean(around, flow[..., 2]),
        *(mean(own, dot(directions[keys], directions[key])) for key in views),
        peak.heat[keys][:, kinds],
    ]
    series = np.column_stack(columns)
    spans = pairwise(np.subtract(SPANS, SPANS[0]))
    return np.array([series[start:stop].mean(axis=0) for start, stop in spans], np.float32)


def measure_looks(window: Window, patch: Patch, keys: list[int]) -> Floats:
    """The mean features of each region about a thing, in each of some key frames."""
    features, shape = window.keys.features[keys].astype(np.float32), window.samples[0].image.shape
    centre, size = patch.box.mean(axis=0), max(np.diff(patch.box, axis=0).max(), LEAST_SIZE)
    boxes = (
        rounded_box(centre + np.array([0, lower]) * size, np.array(sides) * size, shape)
        for lower, sides in REGIONS
    )
    sums = [np.einsum("yx,tyxd->td", coverage(box, window), features) for box in boxes]
    return unit(np.array(sums)).ravel()
