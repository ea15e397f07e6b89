"""The pages on usage, formats, data sets and limits say what the program does."""

import doctest
import json
import re
import shlex
from pathlib import Path

from leonard import limits
from leonard.cli import arguments
from leonard.formats.parsing.agent_labels import AGENT_LABELS
from leonard.formats.readers.settings import load_settings
from tests.cli.running import ROOT, write_pick_up
from tests.formats.reading import listing, read
from tests.formats.scene import save

MORE = ("lerobot", "review")


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text("utf-8")


def blocks(language, *names):
    text = "".join(map(page, names or ("usage", "formats", "datasets", *MORE)))
    found = re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    assert found
    return found


def test_sessions_give_what_is_shown(leonard_asp, monkeypatch):
    monkeypatch.chdir(ROOT)
    for block in blocks("console"):
        command, _, shown = block.partition("\n")
        out = leonard_asp(*shlex.split(command)[2:]).out
        assert doctest.OutputChecker().check_output(shown, out, doctest.ELLIPSIS), out
    assert doctest.testfile("docs/usage.md", module_relative=False).failed == 0


def test_commands_are_well_formed():
    for line in "".join(blocks("sh") + blocks("sh", "scoring")).splitlines():
        program, *words = shlex.split(line, comments=True)
        if program == "leonard-asp" and words[0] == "score":
            arguments.parse_scoring(words[1:])
        elif program == "leonard-asp" and words[0] == "review":
            arguments.parse_review(words[1:])
        elif program == "leonard-asp" and words[0] != "init":
            assert arguments.parse_recognition(words).inputs == words[:1]


def test_every_option_is_listed(leonard_asp):
    table = "".join(re.findall(r"^\| `-.*?\|", page("usage"), re.MULTILINE))
    option = re.compile(r"(?<![\w-])--?[a-z][a-z-]*")
    assert set(option.findall(table)) == set(option.findall(leonard_asp("--help").out))


def test_files_are_read_and_written_as_shown(leonard_asp):
    tracks, facts, events = blocks("json", "formats")
    assert read(save(Path("tracks"), tracks)).frames == 2
    (table,) = blocks("csv")
    assert listing(read(save(Path("facts"), facts))) == listing(read(save(Path("table"), table)))
    (settings,) = blocks("toml")
    marks = load_settings(save(Path("settings"), settings)).hints.marks
    assert [mark.name for mark in marks] == ["cup", "lid", "hand"]
    (written,) = leonard_asp(write_pick_up("a.csv"), "--format", "json").documents
    shown = json.loads(events)
    assert (shown.keys(), shown["events"]) == (written.keys(), written["events"])


def test_the_labels_of_agents_are_listed():
    listed = re.search(r"is one of\s(.*?)\.", page("formats"), re.DOTALL)[1]
    assert set(re.findall(r"\w+", listed)) - {"and"} == AGENT_LABELS


def test_every_limit_is_stated():
    rows = re.findall(r"\| ([\d,]+) \| `(\w+)` \|", page("limits"))
    stated = {name: int(value.replace(",", "")) for value, name in rows}
    assert stated == {name: value for name, value in vars(limits).items() if name[:4] == "MAX_"}
