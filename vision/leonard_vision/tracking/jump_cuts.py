"""Cuts that keep the camera where it is: they show only in objects that jump."""

from dataclasses import replace

import numpy as np

from leonard_vision.objects.rests import Rest
from leonard_vision.video.background import alike
from leonard_vision.video.chunks import Chunk

THERE, GONE = 0.6, 0.6  # shares of a place that show the thing, and the background
SPIKE = 3.0  # times the change of the picture in the steps before and after


def jump_cuts(rests: list[Rest], chunk: Chunk) -> list[int]:
    """Steps at which resting things vanish and others appear, with no frame in between."""
    vanish, appear = np.zeros((2, len(chunk)), int)
    for rest in rests:
        there, gone = rest.shown > THERE, (rest.bare > GONE) & (rest.shown < 0.1)
        after = next((step for step in range(rest.last, len(chunk)) if not there[step]), None)
        if after is not None and gone[after]:
            vanish[after] += 1
        before = next((step for step in range(rest.first, -1, -1) if not there[step]), None)
        if before is not None and gone[before]:
            appear[before + 1] += 1
    suspects = np.flatnonzero((vanish > 0) & (appear > 0) | (vanish + appear > 1))
    return [int(step) for step in suspects if _change_spikes(chunk, int(step))]


def _change_spikes(chunk: Chunk, step: int) -> bool:
    def change(at: int) -> int:
        if not 0 < at < len(chunk):
            return 0
        return int(np.count_nonzero(~alike(chunk.images[at - 1], chunk.images[at])))

    return change(step) > SPIKE * max(change(step - 1), change(step + 1))


def rests_within(rests: list[Rest], steps: range) -> list[Rest]:
    """The parts of the rests that lie in one shot."""
    return [
        replace(rest, first=max(rest.first, steps.start), last=min(rest.last, steps.stop - 1))
        for rest in rests
        if rest.first < steps.stop and rest.last >= steps.start
    ]
