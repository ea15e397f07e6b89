"""What differs on Windows, imitated so that it runs everywhere."""

import ntpath
import os

from tests.cli.running import contents, write_pick_up


def test_wildcards_are_expanded_where_the_shell_does_not(leonard_asp, monkeypatch):
    monkeypatch.setattr("leonard.common.windows.SHELL_EXPANDS_WILDCARDS", False)
    for name in ("take [1]/b.csv", "take [1]/a.csv", "take [1]/c.txt", "take 1/d.csv"):
        write_pick_up(name)
    run = leonard_asp("take [1]/*.csv", "--format", "json", "--jobs", 1)
    assert [os.path.basename(one["source"]) for one in run.documents] == ["a.csv", "b.csv"]
    assert leonard_asp("*.mp4").err.startswith("error: *.mp4: ")


def test_an_output_folder_on_another_drive(leonard_asp, monkeypatch):
    monkeypatch.setattr(os.path, "relpath", lambda *_, real=ntpath.relpath: real("C:\\a", "D:\\b"))
    write_pick_up("a.csv")
    for _ in range(2):
        assert leonard_asp("a.csv", "--output-dir", "out").status == 0
        assert [name for name in contents("out") if not name.startswith(".")] == ["a.txt"]
