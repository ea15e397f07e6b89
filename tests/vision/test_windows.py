"""A movie is read in overlapping windows, each of a bounded length."""

from types import SimpleNamespace

import numpy as np
import pytest

from leonard_vision.changes.windows import HISTORY, LIVE, Pace, windows
from leonard_vision.features.key_frames import KeyFrames
from leonard_vision.video.sampling import FEWEST_KEYS


def steps(count, cuts=()):
    """At the slowest rate of key frames."""
    for number in range(count):
        seconds = number / FEWEST_KEYS
        sample = SimpleNamespace(number=number, seconds=seconds, after_cut=number in (0, *cuts))
        yield [sample], KeyFrames(np.array([seconds]), *np.zeros((3, 1)))


@pytest.mark.parametrize("pace", [LIVE, Pace(10, 5)])
def test_each_key_frame_is_read_once_in_a_window_of_bounded_length(pace):
    found = list(windows(steps(200, cuts=[77, 78]), pace))
    assert [sample.number for one in found for sample in one.own_samples] == list(range(200))
    assert [one.stop for one in found if one.stop < np.inf] == [77, 78]
    longest = HISTORY + pace.keys + (pace.seconds + pace.look_ahead) * FEWEST_KEYS + 1
    assert max(len(one.keys) for one in found) <= longest


def test_the_live_pace_looks_no_more_than_three_seconds_ahead():
    ahead = [one.seconds[-1] - one.own_samples[0].seconds for one in windows(steps(100), LIVE)]
    assert 2 < max(ahead) <= 3 + 1e-9
