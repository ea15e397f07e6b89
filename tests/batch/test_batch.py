"""Many inputs on this machine."""

import csv
import io
import os
from pathlib import Path

import pytest

from tests.batch.faults import FaultyJob
from tests.cli.running import LIFT, contents, posix_only, write_pick_up
from tests.inputs.scene import save

SERIAL = "--jobs", 1
LEDGER = Path("out/.leonard-ledger")


def inputs(*names):
    return [str(write_pick_up(f"{name}.csv", Path(name).name)) for name in names]


def test_text_has_a_heading_for_each_input_and_csv_one_header(leonard_asp):
    sources = inputs("b", "a")
    lines = leonard_asp(*sources, *SERIAL).out.splitlines()
    assert [line[:13] for line in lines] == [
        *("==> b.csv <==", "hand picked b", ""),
        *("==> a.csv <==", "hand picked a"),
    ]
    rows = csv.DictReader(io.StringIO(leonard_asp(*sources, *SERIAL, "--format", "csv").out))
    assert [(row["source"], row["arg2"]) for row in rows] == [("b.csv", "b"), ("a.csv", "a")]


@posix_only
def test_no_failure_costs_another_result(leonard_asp, monkeypatch):
    monkeypatch.setattr("leonard.cli.loading.Job", FaultyJob)
    good = inputs("crash_once", "a", "b", "c")
    options = "--format", "json", "--lexicon", save(Path("a.el"), LIFT)
    run = leonard_asp("gone.mp4", *good[:2], *inputs("crash", "bug"), *good[2:], *options, "-j", 2)
    assert (run.status, run.out) == (1, leonard_asp(*good, *options, *SERIAL).out)
    assert [document["source"] for document in run.documents] == good
    assert sorted(run.err.splitlines()) == [
        "error: bug.csv: unexpected ZeroDivisionError: a fault of ours; "
        "run it alone for a traceback",
        "error: crash.csv: its worker crashed (signal 9), 2 times",
        "error: gone.mp4: no such file or folder",
        "warning: crash.csv: its worker crashed (signal 9); trying it again",
        "warning: crash_once.csv: its worker crashed (signal 9); trying it again",
    ]


def test_if_every_input_fails_the_old_output_stays(leonard_asp):
    save(Path("out.txt"), "old")
    assert leonard_asp("gone", "lost", *SERIAL, "-o", "out.txt").status == 1
    assert contents(".") == {"out.txt": b"old"}
    assert leonard_asp("gone", "lost", *SERIAL, "--output-dir", "results").status == 1
    assert contents(".") == {"out.txt": b"old"}


def results():
    return {path.name: path.read_text() for path in Path("out").glob("[!.]*")}


def test_each_input_has_a_file_of_its_own(leonard_asp):
    sources = inputs("monday/clip", "tuesday/clip", "notes")
    Path("out").mkdir()
    save(Path("out/notes.txt"), "the user's own")
    assert leonard_asp(*sources, *SERIAL, "-o", "out").status == 0
    assert results() == {
        "clip.txt": leonard_asp(sources[0]).out,
        "tuesday-clip.txt": leonard_asp(sources[1]).out,
        "notes.txt": "the user's own",
        f"{Path.cwd().name}-notes.txt": leonard_asp(sources[2]).out,
    }
    write_pick_up(sources[1], "changed")
    assert leonard_asp(sources[1], "-o", "out/").status == 0
    assert [name for name, text in results().items() if "changed" in text] == ["tuesday-clip.txt"]


@pytest.mark.parametrize(
    ("change", "redone"),
    [
        (lambda: None, 0),
        (lambda: write_pick_up("a.csv", "other"), 1),
        (lambda: os.utime("a.csv", (0, 0)), 1),
        (lambda: os.remove("out/a.json"), 1),
        (lambda: os.truncate("out/a.json", 20), 1),
        (lambda: LEDGER.write_bytes(LEDGER.read_bytes() + b'\n[]\n{"name": "\xff'), 0),
        (lambda: save(Path("a.el"), LIFT.replace("lifted", "raised")), 2),
        (lambda: save(Path("a.toml"), '[[object]]\ntrack = "green"\nname = "box"'), 2),
        (lambda: save(Path("a.lp"), "theirs."), 2),
    ],
)
def test_a_rerun_does_only_what_has_changed(change, redone, leonard_asp):
    options = "--format", "json", "--lexicon", save(Path("a.el"), LIFT), *SERIAL
    options += "--settings", save(Path("a.toml"), ""), "--rules", save(Path("a.lp"), "mine.")
    sources = inputs("a", "b")
    assert "2 written, 0 skipped" in leonard_asp(*sources, *options, "--output-dir", "out").err
    before = {path: path.stat().st_ino for path in Path("out").glob("*.json")}
    change()
    assert f"{redone} written" in leonard_asp(*sources, *options, "--output-dir", "out").err
    assert sum(path.stat().st_ino == inode for path, inode in before.items()) >= 2 - redone
    assert results() == {f"{name}.json": leonard_asp(f"{name}.csv", *options).out for name in "ab"}


def test_a_failed_input_is_tried_again(leonard_asp):
    words = *inputs("a"), "b.csv", *SERIAL, "--output-dir", "out"
    assert leonard_asp(*words).err.endswith("1 failed\n")
    inputs("b")
    assert leonard_asp(*words) == (
        *(0, ""),
        "out: 1 written, 1 skipped as finished and unchanged, 0 failed\n",
    )
