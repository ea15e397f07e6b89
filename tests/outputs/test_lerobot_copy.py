import csv
import json
from pathlib import Path

import pytest
from pyarrow import parquet

from leonard.outputs.lerobot import copying
from tests.cli.running import contents
from tests.inputs.lerobot.making import FPS, counting, write_dataset
from tests.report.scenes import FRAMES

LABEL = ("--format", "lerobot", "-j", 1, "-o")


def subtasks(root):
    """Of each frame."""
    tables = map(parquet.read_table, sorted(Path(root, "data").rglob("*.parquet")))
    return [
        [(round(row["timestamp"] * FPS), row["content"]) for row in rows]
        for table in tables
        for rows in table["language_persistent"].to_pylist()
    ]


@pytest.mark.parametrize("version", ["v2.1", "v3.0"])
def test_the_copy_holds_the_steps_and_the_original_is_untouched(leonard_asp, seen, version):
    before = contents(write_dataset("set", counting([FRAMES] * 2), version))
    table = leonard_asp("set", "--episodes", 1, "--format", "steps").out.splitlines()
    steps = [(int(row["start_frame"]), row["sentence"]) for row in csv.DictReader(table)]
    assert leonard_asp("set", "--episodes", 1, *LABEL, "copy").status == 0
    assert len(steps) == 2
    assert subtasks("copy") == [[]] * FRAMES + [steps] * FRAMES
    assert (contents("set"), contents("copy").keys()) == (before, before.keys())
    video = next(Path("set").rglob("*.mp4"))
    assert not video.samefile("copy" / video.relative_to("set"))
    features = json.loads(Path("copy/meta/info.json").read_text())["features"]
    assert features["language_persistent"]["dtype"] == "language"

    # Labelling a copy replaces the subtasks of the chosen episodes, and keeps those of the others.
    leonard_asp("copy", "--episodes", 0, *LABEL, "second", "--link-videos")
    assert Path("copy", *video.parts[1:]).samefile(Path("second", *video.parts[1:]))
    leonard_asp("second", "--episodes", 0, *LABEL, "third")
    assert subtasks("third") == [steps] * 2 * FRAMES


def test_a_full_disk_leaves_no_copy_and_the_next_run_resumes(leonard_asp, seen, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    write_dataset("set", counting([FRAMES] * 2))
    with monkeypatch.context() as patch:
        patch.setattr(copying, "write_episodes", fail)
        run = leonard_asp("set", *LABEL, "out/copy")
    assert (run.status, "no space left on device" in run.err) == (1, True)
    assert [path.name for path in Path("out").iterdir()] == [".copy.leonard-steps"]
    assert "2 with steps" in leonard_asp("set", *LABEL, "out/copy").err
    assert ([path.name for path in Path("out").iterdir()], len(seen)) == (["copy"], 2)


@pytest.mark.parametrize(
    ("source", "target", "cause"),
    [
        ("set", "set/copy", "never written to"),
        ("set", ".", "exists already"),
        ("tracks.json", "copy", "has no meta/info.json"),
    ],
)
def test_a_wrong_place_is_refused_before_any_work(leonard_asp, seen, source, target, cause):
    write_dataset("set", counting([2]))
    before = contents(".")
    assert cause in leonard_asp(source, *LABEL, target).err
    assert (seen, contents(".")) == ([], before)


def renumber(by):
    for path in Path("set/data").rglob("*.parquet"):
        table = parquet.read_table(path)
        indices = [table["episode_index"].to_numpy() + by]
        parquet.write_table(table.set_column(0, "episode_index", indices), path)


def test_a_renumbered_table_gets_the_steps_of_its_own_video(leonard_asp, seen):
    write_dataset("set", counting([FRAMES] * 2), "v2.1")
    renumber(1)
    run = leonard_asp("set", "--episodes", 1, *LABEL, "copy")
    assert (run.status, "have the episode_index 2" in run.err) == (0, True)
    assert list(map(len, subtasks("copy"))) == [0] * FRAMES + [2] * FRAMES


def test_rows_of_another_length_get_no_steps(leonard_asp, seen):
    write_dataset("set", counting([FRAMES + 1, FRAMES]))
    renumber(1)
    run = leonard_asp("set", "--episodes", 1, *LABEL, "copy")
    assert (run.status, f"no table has exactly its {FRAMES} rows" in run.err) == (1, True)
    assert not any(subtasks("copy"))


def test_a_table_copied_without_its_subtasks_is_a_failure(leonard_asp, seen):
    write_dataset("set", counting([FRAMES] * 2), "v2.1")
    Path("set/data/chunk-000/episode_000001.parquet").write_text("damaged")
    run = leonard_asp("set", *LABEL, "copy")
    assert (run.status, "1 with steps, 0 with no events, 1 failed" in run.err) == (1, True)


def test_of_two_runs_to_one_target_the_second_is_refused(leonard_asp, seen):
    write_dataset("set", counting([FRAMES]))
    with copying.claimed(Path("set"), Path("out/copy")):
        run = leonard_asp("set", *LABEL, "out/copy")
    assert (run.status, "another run is writing" in run.err, seen) == (1, True, [])
    assert not list(Path("out").iterdir())
