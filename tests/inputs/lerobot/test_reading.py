import csv
import json
import sys
from pathlib import Path

import pytest
from pyarrow import parquet

import leonard
from leonard.common.fields import Field
from leonard.inputs.lerobot import pictures
from leonard.inputs.lerobot.cameras import cameras_of
from leonard.inputs.lerobot.dataset import read_episodes
from leonard.inputs.lerobot.pictures import open_episode
from leonard_vision.video.decoding import Movie
from tests.cli.running import ROOT
from tests.inputs.lerobot.making import CAMERA, WRIST, counting, number_in, write_dataset
from tests.report.scenes import FRAMES

SERIAL = ("-j", 1)


@pytest.mark.parametrize(
    ("version", "codec"),
    [("v3.0", "libx264"), ("v3.0", "libsvtav1"), ("v2.1", "libx264"), ("v3.0", None)],
)
def test_each_episode_has_exactly_its_own_frames(tmp_path, version, codec):
    root = write_dataset(tmp_path, counting([21, 11, 1, 30]), version, codec)
    movies = [open_episode(episode) for episode in read_episodes(str(root))]
    numbers = [[number_in(picture) for _, picture in movie.frames()] for movie in movies]
    assert numbers == [list(range(*ends)) for ends in ((0, 21), (21, 32), (32, 33), (33, 63))]
    assert [number_in(movie.first_frame.image((64, 64))) for movie in movies] == [0, 21, 32, 33]
    assert [at for at, _ in movies[1].frames()] == pytest.approx([n / 30 for n in range(11)])


def test_a_late_episode_is_sought(tmp_path, monkeypatch):
    movie = open_episode(read_episodes(str(write_dataset(tmp_path, counting([200, 10]))))[1])
    decode, decoded = pictures.pictures_and_damage, []
    monkeypatch.setattr(
        pictures,
        "pictures_and_damage",
        lambda file: (decoded.append(1) or p for p in decode(file)),
    )
    assert len(list(movie.frames())) == 10
    assert len(decoded) <= 10 + 16 + 1


def test_from_pixels_to_steps_on_two_workers(leonard_asp):
    frames = [picture for _, picture in Movie(ROOT / "examples/move.mp4").frames((320, 240))]
    write_dataset("set", [frames[:1] * 5, frames])
    run = leonard_asp("set", "--format", "steps", "--features", "colour", "-j", 2)
    rows = list(csv.DictReader(run.out.splitlines()))
    steps = [(row["episode"], row["verb"]) for row in rows]
    assert steps == [("0", ""), ("1", "pick_up"), ("1", "put_down")]
    assert (rows[1]["start_frame"], rows[2]["end_frame"]) == ("0", str(len(frames)))
    assert rows[1]["sentence"].startswith("pick up the purple ")


def test_episodes_are_chosen_and_resumed_one_by_one(leonard_asp, seen):
    write_dataset("set", counting([FRAMES] * 3))
    options = "--format", "json", "--output-dir", "out", *SERIAL
    leonard_asp("set", "--episodes", "2,0-0", *options)
    assert "1 written, 2 skipped" in leonard_asp("set", "--camera", "top", *options).err
    assert seen == [0, 2 * FRAMES, FRAMES]
    written = json.loads(Path("out/episode_000001.json").read_text())
    assert written["episode"].items() >= {"index": 1, "task": "tidy", "camera": CAMERA}.items()
    assert leonard.recognize("set", episode=1).source == written["source"]


def test_a_bad_episode_or_data_set_costs_no_other(leonard_asp, seen):
    write_dataset("set", counting([FRAMES] * 3), "v2.1")
    write_dataset("new", counting([2]), codebase_version="v9.0")
    video = Path(f"set/videos/chunk-000/{CAMERA}/episode_000000.mp4")
    video.unlink()
    listing = Path("set/meta/episodes.jsonl")
    listing.write_text(listing.read_text() + '{"episode_index": 3, "length": "long"}\n')
    run = leonard_asp("new", "set", "--format", "json", *SERIAL)
    assert (run.status, [one["episode"]["index"] for one in run.documents]) == (1, [1, 2])
    used, version, missing, record = run.err.splitlines()
    assert used == f"set: using camera {CAMERA}; no gripper"
    assert version.endswith('from v2.0, v2.1, v3.0, found "v9.0"')
    assert missing == f"error: {Path('set/episode_000000')}: {video}: no such file or folder"
    assert f"episode_000003: {listing}:4" in record


@pytest.mark.parametrize(
    ("info", "options", "cause"),
    [
        ({}, ["--camera", "side"], "'side' does not name one camera"),
        ({}, ["--camera", "wrist"], f"{WRIST} are missing; --camera can choose {CAMERA}"),
        ({"features": {WRIST: {"dtype": "video"}}}, [], "are missing, and no gripper was found"),
        ({}, ["--camera", "none"], "--camera none needs a gripper"),
        ({}, ["--episodes", "2-5"], "there is no episode 2-5; they go from 0 to 1"),
        ({"video_path": "../{video_key}.mp4"}, [], "leads out of the data set"),
        ({"data_path": "{shard}"}, [], "info.json:data_path: unknown key {shard}"),
        ({}, ["--report", "a.html"], "one input at a time; --episodes N chooses one"),
        ({}, ["-o", "set/meta/info.json"], "never overwritten"),
    ],
)
def test_what_cannot_be_done_is_explained(leonard_asp, info, options, cause):
    run = leonard_asp(write_dataset("set", counting([2, 2]), **info), *options)
    assert (run.status, run.out) == (1, "")
    assert cause in run.err


def test_an_absent_fixed_camera_is_passed_over(tmp_path):
    features = dict.fromkeys(("observation.images.side", CAMERA), {"dtype": "video"})  # noqa: RUF024
    (episode,) = read_episodes(str(write_dataset(tmp_path, counting([2]), features=features)))
    assert episode.camera == CAMERA


def test_without_pyarrow_the_extra_is_named(leonard_asp, monkeypatch):
    write_dataset("set", counting([2]))
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    assert "pip install 'leonard-asp[lerobot]'" in leonard_asp("set").err


def test_with_a_cache_each_episode_is_looked_at_once_for_any_output(leonard_asp, seen):
    write_dataset("set", counting([FRAMES] * 2))
    options = "set", "--cache", "kept", "--format", "json", *SERIAL
    first = leonard_asp(*options)
    assert leonard_asp(*options) == first
    assert leonard_asp(*options, "--format", "lerobot", "-o", "copy").status == 0
    assert seen == [0, FRAMES]
    next(Path("kept").iterdir()).write_text("{")
    assert (leonard_asp(*options), len(seen)) == (first, 3)
    leonard_asp(*options, "--features", "colour")
    assert len(seen) == 5


def test_labels_name_an_episode_for_corrections_and_for_scoring(leonard_asp, seen):
    write_dataset("set", counting([FRAMES] * 2))
    Path("labels.json").write_text(json.dumps([{"file": "set", "episode": 1, "events": []}]))
    run = leonard_asp("set", "--corrections", "labels.json", "--format", "json", *SERIAL)
    assert [bool(one["events"]) for one in run.documents] == [True, False]
    assert "set/episode_000001: false pick_up" in leonard_asp("score", ".").out
    assert seen == [0, FRAMES, FRAMES]


@pytest.mark.parametrize(
    ("fps", "numbers"),
    [(15, [0, 2, 4, 6]), (30, [10, 11, 12, 15]), (90, [0, 0, 1, 1])],
    ids=["a faster video", "rows cut out", "a slower video"],
)
def test_each_row_gets_the_picture_at_its_timestamp(tmp_path, fps, numbers):
    root = write_dataset(tmp_path, counting([20]), "v2.1", fps=fps)
    (path,) = root.glob("data/*/*")
    stamps = [n / 30 for n in numbers] if fps == 30 else [row / fps for row in range(4)]
    parquet.write_table(parquet.read_table(path)[:4].set_column(1, "timestamp", [stamps]), path)
    (root / "meta/episodes.jsonl").write_text('{"episode_index": 0, "length": 4}')
    movie = open_episode(read_episodes(str(root))[0])
    assert [number_in(picture) for _, picture in movie.frames()] == numbers


def test_a_colour_camera_may_have_depth_in_its_name():
    colour, depth = ({"dtype": "video", "info": {"is_depth_map": flag}} for flag in (False, True))
    features = {"depthcam": colour, "depth_rgb": {"dtype": "video"}, "top": depth}
    cameras = cameras_of(Field(features | {"depth": {"dtype": "video"}}, Path("info.json")))
    assert cameras == ["depthcam", "depth_rgb"]
