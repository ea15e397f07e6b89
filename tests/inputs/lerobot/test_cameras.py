"""Choosing a camera from its pixels."""

import json
import shutil
from pathlib import Path

import cv2
import numpy as np
import pytest

from leonard.inputs.lerobot.dataset import read_episodes, sensors_of
from tests.inputs.lerobot.making import CAMERA, WRIST, write_dataset

FRAMES = 20
ROOM = cv2.resize(np.random.default_rng(0).integers(0, 255, (12, 40, 3), np.uint8), (320, 96))
GRIPPER = "gripper", np.repeat([1, 0.4, 1], [5, 10, 5])


def film(kind):
    """An arm crosses a room; or the room goes by, behind fingers that keep still."""
    pictures = []
    for frame in range(FRAMES):
        picture = ROOM[:, 9 * frame * (kind == "moving") :][:, :128].copy()
        picture[70:, 50:80] = ROOM[:26, :30]
        picture[:60, 5 * frame : 5 * frame + 30] = 200 * (kind == "fixed")
        pictures.append(picture * (kind != "black"))
    return [pictures]


def write(top, wrist=None, gripper=GRIPPER):
    write_dataset("set", film(top), gripper=gripper)
    if wrist:
        write_dataset("other", film(wrist))
        shutil.copytree(f"other/videos/{CAMERA}", f"set/videos/{WRIST}")
    return "set"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("top", "wrist", "used"),
    [
        ("fixed", "moving", f"camera {CAMERA};"),
        ("moving", "fixed", f"camera {WRIST};"),
        ("black", "fixed", f"camera {WRIST};"),
        ("black", "moving", f"no camera, as {WRIST} moves;"),
    ],
)
def test_the_pixels_decide_and_not_the_name(top, wrist, used):
    assert sensors_of(read_episodes(write(top, wrist))).startswith(used)


def test_with_no_gripper_a_moving_camera_is_better_than_none():
    (episode,) = read_episodes(write("black", "moving", gripper=None))
    assert (episode.camera, episode.watched) == (WRIST, True)


def test_a_black_camera_is_done_without(leonard_asp):
    run = leonard_asp(write("black"), "--format", "json")
    assert "set: using no camera; gripper from observation.state:gripper" in run.err
    assert "shows nothing" in run.err
    assert json.loads(run.out)["episode"]["camera"] is None


def test_an_episode_whose_video_is_missing_has_its_signals():
    states = "gripper", np.tile(GRIPPER[1], 2)
    write_dataset("set", film("fixed") * 2, "v2.1", gripper=states)
    Path(f"set/videos/chunk-000/{CAMERA}/episode_000000.mp4").unlink()
    assert [episode.watched for episode in read_episodes("set")] == [False, True]
    assert not any(episode.camera for episode in read_episodes("set", "none"))
