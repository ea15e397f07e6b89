import numpy as np
import pytest

import leonard
from leonard.inputs.lerobot.gripper import openness
from leonard.inputs.lerobot.layout import read_episodes
from tests.inputs.lerobot.making import counting, write_dataset
from tests.report.scenes import FRAMES

# From 0 for shut to 1 for wide open: it waits, holds something, and then closes on nothing.
STATE = np.repeat([1, 0.4, 0], [50, 50, 20])
COMMAND = np.repeat([1, 0, 0], [50, 50, 20])


def cue(root, *gripper):
    return openness(read_episodes(str(write_dataset(root, counting([FRAMES]), gripper=gripper)))[0])


@pytest.mark.parametrize(
    "gripper",
    [
        ("gripper_width", 0.08 * STATE),
        ("gripper_closedness", 1 - STATE),
        ("gripper.pos", 100 * STATE, 100 * COMMAND),
        ("gripper", 1 - STATE, 1 - COMMAND),
    ],
)
def test_only_a_wide_open_gripper_says_anything(tmp_path, gripper):
    np.testing.assert_array_equal(cue(tmp_path, *gripper), np.where(STATE == 1, 1, np.nan))


@pytest.mark.parametrize(
    "gripper",
    [
        pytest.param(("gripper", STATE), id="no direction"),
        pytest.param(("gripper", STATE, STATE), id="never blocked"),
        pytest.param(("gripper", STATE, 5 + COMMAND), id="commands on another scale"),
        pytest.param(("gripper_width", 1 - STATE, 1 - COMMAND), id="name against behaviour"),
        pytest.param(("gripper_width", 0 * STATE, COMMAND), id="a dead sensor"),
        pytest.param(("gripper_width", 0.04 + STATE / 1000), id="holds a tool throughout"),
        pytest.param(("gripper_open_velocity", STATE), id="not an opening"),
    ],
)
def test_a_doubtful_reading_is_not_used(tmp_path, gripper):
    assert cue(tmp_path, *gripper) is None


def test_the_agent_gets_its_own_episodes_cue(seen):
    states = np.concatenate((STATE, STATE[::-1]))
    write_dataset("set", counting([FRAMES] * 2), gripper=("gripper_width", states))
    tracks = leonard.recognize("set", episode=1).tracks
    (hand,) = [track for track in tracks.objects if "open" in track.evidence]
    assert hand.agent
    assert np.flatnonzero(hand.evidence["open"] == 1).tolist() == list(range(70, 120))
