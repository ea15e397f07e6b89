"""Getting the field set, and the figures that are made of it."""

import json
import subprocess

import numpy as np
import pytest

from bench.field import figures
from bench.field.__main__ import main
from bench.field.fetch import MANIFEST
from bench.field.runs import Outcome, save
from leonard.labels.clips import read_labels
from leonard.report.h264 import write_h264
from leonard.values.tracks_json import write_tracks
from leonard_vision.video.decoding import Movie
from tests.reconstruction.stage import Stage, box


def test_the_manifest_says_where_each_clip_is_and_no_owner_is_in_both_folds():
    entries = json.loads(MANIFEST.read_bytes())
    assert len(read_labels(MANIFEST)) == len({entry["file"] for entry in entries})
    assert all(len(one["source_blob"]) == 40 and one["source_path"] for one in entries)
    folds = {(one["source_repo"].split("/")[0].lower(), one["fold"]) for one in entries}
    assert len(folds) == len(dict(folds))


@pytest.fixture
def host(tmp_path):
    """With one repository, whose clip was deleted after it was labelled."""
    work = tmp_path / "host" / "someone" / "site"
    work.mkdir(parents=True)
    write_h264(
        work / "a.mp4", ((n / 10, np.full((48, 64, 3), 40 * n, np.uint8)) for n in range(5)), 10
    )
    content = (work / "a.mp4").read_bytes()

    def git(*words):
        identity = "-c", "user.name=test", "-c", "user.email=test@example.com"
        return subprocess.check_output(["git", *identity, *words], cwd=work, text=True).strip()

    git("init", "-q")
    git("config", "uploadpack.allowFilter", "true")
    git("config", "uploadpack.allowAnySHA1InWant", "true")
    git("add", "a.mp4")
    git("commit", "-qm", "Add")
    entry = {"source_repo": "someone/site", "source_blob": git("rev-parse", "HEAD:a.mp4")}
    git("rm", "-q", "a.mp4")
    git("commit", "-qm", "Remove")
    return (tmp_path / "host").as_uri(), entry | {"width": 64, "height": 48, "frames": 5}, content


def test_clips_are_fetched_by_blob_and_scaled_and_a_bad_one_stops_no_other(tmp_path, host, capsys):
    address, entry, content = host
    changes = {
        "gone.mp4": {"source_repo": "nobody/site"},
        "same.mp4": {},
        "longer.mp4": {"frames": 9},
        "small.mp4": {"width": 32, "height": 24},
    }
    manifest, folder = tmp_path / "manifest.json", tmp_path / "clips"
    manifest.write_text(json.dumps([entry | {"file": name} | one for name, one in changes.items()]))
    assert main(["fetch", str(folder), "--host", address, "--manifest", str(manifest)]) == 1
    errors = capsys.readouterr().err
    assert "gone.mp4: git failed" in errors
    assert "longer.mp4: it has 5 frames, but 9 were labelled" in errors
    assert (folder / "same.mp4").read_bytes() == content
    assert Movie(folder / "small.mp4").width == 32
    assert {path.name for path in folder.iterdir()} == {"same.mp4", "small.mp4", "labels.json"}

    copy, labels = tmp_path / "copy", str(folder / "labels.json")
    assert main(["fetch", str(copy), "--from", str(folder), "--manifest", labels]) == 0
    assert (copy / "same.mp4").read_bytes() == content


def outcomes(found, clips_each=1):
    """For each owner, so many of ten pick-ups found in each clip."""
    return [
        Outcome(
            f"{owner}-{clip}",
            str(owner),
            [],
            {
                f"{level}/pick_up/{kind}": number
                for level in figures.LEVELS
                for kind, number in (("found", count), ("missed", 10 - count))
            },
        )
        for owner, count in enumerate(found)
        for clip in range(clips_each)
    ]


def test_more_clips_of_the_same_owners_make_an_interval_no_narrower():
    few, many = (next(figures.accuracy_rows(outcomes([2, 9, 5, 8], each))) for each in (1, 20))
    assert few[2] == many[2] == "0.60 (0.35 to 0.85)"


def test_a_paired_comparison_shows_a_small_steady_gain_and_a_loss_fails(tmp_path, capsys):
    old, new = tmp_path / "old.json", tmp_path / "new.json"
    save(outcomes([2, 8, 5, 7]), old)
    save(outcomes([3, 9, 6, 8]), new)
    assert main(["compare", str(new), str(old), "--most-loss", "0.02"]) == 0
    assert "0.710 to 0.788 | +0.078 (+0.0" in capsys.readouterr().out
    assert main(["compare", str(old), str(new), "--most-loss", "0.02"]) == 1
    save(outcomes([3, 9, 6]), new)
    assert main(["compare", str(new), str(old)]) == 1
    assert "not of the same clips" in capsys.readouterr().err


def test_a_folder_is_scored_by_group(tmp_path, capsys):
    stage = Stage(red=box(0, 0)).lift("red")
    (tmp_path / "a.json").write_text(write_tracks(stage.tracks()))
    lift = {
        "verb": "pick_up",
        "args": ["hand", "red", "table"],
        "start": 0,
        "end": len(stage.frames) - 1,
    }
    drop = {"verb": "drop", "args": ["hand", "red"], "frame": 3}
    clips = [{"file": "a.json", "group": "robot", "events": [lift, drop]}]
    (tmp_path / "labels.json").write_text(json.dumps(clips))
    assert main(["score", str(tmp_path), "--jobs", "1"]) == 0
    rows = {line.split(" | ")[0]: line for line in capsys.readouterr().out.splitlines()}
    assert rows["| Robots"].startswith("| Robots | 2 | 0.50 (0.50 to 0.50) | 1.00")
    assert rows["| Drops"].startswith("| Drops | 1 | 0.00")
    assert "| Hands" not in rows
