"""Files are written whole or not at all, and never over an input."""

import errno
import os
from pathlib import Path

import pytest

from tests.cli.running import LIFT, contents, posix_only, write_pick_up
from tests.inputs import scene


@pytest.mark.parametrize(
    "words",
    [
        "a.csv -o a.csv",
        "a.csv -o masks/../a.csv",
        "a.csv -o link",
        "a.csv -o twin",
        "a.csv --report a.csv",
        "a.csv b.csv -o b.csv",
        "a.csv --lexicon a.el -o a.el",
        "a.csv --settings a.toml -o a.toml",
        "a.csv --movie b.csv --overlay b.csv",
        "masks -o masks/0.png",
        "masks --rules facts.lp -o facts.lp",
        "masks --rules facts.lp --save-asp .",
        "gt/gt.txt -o seqinfo.ini",
        ". -o gt/labels.txt",
    ],
)
@posix_only
def test_an_input_is_never_overwritten(words, leonard_asp):
    write_pick_up("b.csv")
    Path("link").symlink_to(write_pick_up("a.csv"))
    Path("twin").hardlink_to("a.csv")
    for name, text in {"a.el": LIFT, "a.toml": "", "facts.lp": "mine."}.items():
        Path(name).write_text(text)
    scene.save_mask(Path("masks/0.png"), scene.id_image(0))
    scene.write_mot(Path())
    before = contents(".")
    run = leonard_asp(*words.split())
    assert (run.status, contents(".")) == (1, before)
    assert run.err.endswith("this is an input, which is never overwritten\n")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("-o nowhere/out.txt", "nowhere/out.txt: cannot be written: no such file or folder"),
        ("-o same --report same", "same: two outputs are given this one name"),
        ("--report .", ".: this is a folder, where a file is needed"),
        ("--output-dir a.csv", "a.csv: this is a file, where a folder is needed"),
    ],
)
def test_a_bad_place_is_found_before_the_input_is_read(words, message, leonard_asp):
    write_pick_up("a.csv")
    assert leonard_asp("gone.mp4", *words.split()) == (1, "", f"error: {message}\n")
    assert [*contents(".")] == ["a.csv"]


@posix_only
def test_a_result_replaces_the_old_one_and_keeps_its_permissions(leonard_asp):
    old = scene.save(Path("out.txt"), "old " * 100)
    old.chmod(0o640)
    assert leonard_asp(write_pick_up("a.csv"), "-o", old).status == 0
    assert (old.read_text(), old.stat().st_mode & 0o777) == (leonard_asp("a.csv").out, 0o640)


def test_a_full_disk_leaves_the_old_result(leonard_asp, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    write_pick_up("a.csv")
    scene.save(Path("out.txt"), "old")
    before = contents(".")
    monkeypatch.setattr(os, "fsync", full)
    run = leonard_asp("a.csv", "-o", "out.txt")
    assert run == (1, "", "error: out.txt: cannot be written: no space left on device\n")
    assert contents(".") == before


@posix_only
def test_a_named_pipe_is_written_to_and_not_replaced(leonard_asp):
    os.mkfifo("pipe")
    with open(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)) as reader:
        assert leonard_asp(write_pick_up("a.csv"), "-o", "pipe").status == 0
        assert reader.read() == leonard_asp("a.csv", "-o", "-").out
    assert Path("pipe").is_fifo()
