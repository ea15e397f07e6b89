"""Finding grippers, and the times at which they close."""

import numpy as np
import pytest

from leonard import InputError
from leonard.inputs.lerobot.dataset import read_episodes
from leonard.inputs.lerobot.readings import recordings
from tests.inputs.lerobot.robots import CARRY, arm, usual_columns, write_signals

STATE = "observation.state"


def unnamed(channels):
    return dict(enumerate(channels))


def other_arm(signals):
    return usual_columns(signals[::-1])[STATE]


ROBOTS = {
    "state and command": usual_columns,
    "state only": lambda s: {STATE: arm(s) | {"gripper_width": 0.08 * s[:, 3]}},
    "a switch, 1 for shut": lambda s: {STATE: arm(s), "action": {"gripper": s[:, 2] < 0.5}},
    "more is narrower": lambda s: usual_columns(s * (1, 1, -255, -255)),
    "a name that is wrong": lambda s: {
        "state.gripper_width": {0: 1 - s[:, 3]},
        "action.gripper_width": {0: 1 - s[:, 2]},
    },
    "a command on another scale": lambda s: {
        STATE: arm(s) | {"left_finger": s[:, 3] / 25, "right_finger": -s[:, 3] / 25},
        "action": {"gripper": 1 - 2 * s[:, 2]},
    },
    "no names": lambda s: {key: unnamed(own.values()) for key, own in usual_columns(s).items()},
    "fingers, and an idle hand": lambda s: {
        STATE: {f"RightHand{name}": s[:, 3] * k for k, name in enumerate(("Thumb", "Index"), 1)}
        | {"LeftHandThumb": s[:, 0] / 50}
    },
    "lost readings": lambda s: usual_columns(np.where(np.arange(len(s))[:, None] % 9, s, np.nan)),
}


def grasps(root, **options):
    felt = recordings(read_episodes(root, **options)[0])
    return {one.gripper.name: [(c.start, c.stop) for c in one.closures] for one in felt}


@pytest.mark.parametrize("robot", ROBOTS)
def test_the_grasp_is_found_however_the_gripper_is_recorded(tmp_path, robot):
    (found,) = grasps(write_signals(tmp_path, [CARRY] * 2, ROBOTS[robot])).values()
    assert found == [pytest.approx((39, 118), abs=2)]


def test_each_of_two_arms_has_its_own_gripper(tmp_path):
    def two(signals):
        sides = ("left", usual_columns(signals)[STATE]), ("right", other_arm(signals))
        return {STATE: {f"{side}_{name}": one for side, own in sides for name, one in own.items()}}

    found = grasps(write_signals(tmp_path, [CARRY], two))
    assert found == {
        "left_gripper": [pytest.approx((39, 118), abs=2)],
        "right_gripper": [pytest.approx((32, 111), abs=2)],
    }


def test_an_operator_may_rest_shut_and_open_to_any_width(tmp_path):
    def script(width):
        opened = [(10, 0.3, 0.7, 0, 0), (15, 0.5, 0.5, width, width), (36, 1, 0, width, width)]
        held = [(40, 1, 0, 0, 0.2), (116, 3, 0, 0, 0.2), (120, 3, 0, width, width)]
        return [(0, 0, 1, 0, 0), *opened, *held, (130, 3, 1, 0, 0), (150, 0, 1, 0, 0)]

    episodes = read_episodes(write_signals(tmp_path, map(script, (0.45, 0.7, 1))))
    for episode in episodes:
        (grasp,) = recordings(episode)[0].grasps
        assert (grasp.start, grasp.stop) == pytest.approx((39, 118), abs=2)


@pytest.mark.parametrize(
    "channels",
    [
        pytest.param(lambda s: {"gripper": 0 * s[:, 3]}, id="a dead sensor"),
        pytest.param(lambda s: {"gripper": 0.04 + s[:, 3] / 1000}, id="holds a tool throughout"),
        pytest.param(lambda s: {"gripper_velocity": s[:, 3]}, id="not an opening"),
        pytest.param(lambda s: {"gripper_z": s[:, 1]}, id="a place"),
        pytest.param(lambda s: unnamed(arm(s).values()), id="a last joint"),
    ],
)
def test_what_is_no_gripper_is_not_taken_for_one(tmp_path, channels):
    root = write_signals(tmp_path, [CARRY], lambda s: {STATE: channels(s)})
    with pytest.raises(InputError, match="no camera, and no gripper was found"):
        read_episodes(root)


def odd_name(signals):
    return {STATE: {"pincer": signals[:, 3]} | arm(signals)}


@pytest.mark.parametrize("channel", ["pincer", "0", "-4"])
def test_a_channel_can_be_named(tmp_path, channel):
    root = write_signals(tmp_path, [CARRY], odd_name)
    assert grasps(root, grippers=[f"{STATE}:{channel}"]) == {
        "gripper": [pytest.approx((39, 118), abs=2)]
    }


@pytest.mark.parametrize(
    ("asked", "cause"),
    [
        (["observation.stat"], "is no column of numbers; did you mean 'observation.state'"),
        ([STATE], f"needs a channel, as in {STATE}:z"),
        ([f"{STATE}:4"], "has no channel '4'; its channels are pincer, x, y, z"),
        (["none", f"{STATE}:0"], "does not go with a channel"),
        (["none"], "no gripper was found"),
    ],
)
def test_a_wrong_channel_is_explained(leonard_asp, asked, cause):
    options = [word for one in asked for word in ("--gripper", one)]
    run = leonard_asp(write_signals("set", [CARRY], odd_name), *options)
    assert (run.status, cause in run.err) == (1, True), run.err
