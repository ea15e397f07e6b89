"""The pages on usage, formats and data sets say what the program does."""

import doctest
import json
import re
import shlex
from pathlib import Path

from leonard.cli import arguments
from leonard.common import limits
from leonard.inputs.readers.settings import load_settings
from leonard.values.agent_labels import AGENT_LABELS
from tests.cli.running import ROOT, write_pick_up
from tests.inputs.reading import listing, read
from tests.inputs.scene import save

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


def test_commands_are_well_formed():
    for line in "".join(blocks("sh") + blocks("sh", "scoring")).splitlines():
        program, *words = shlex.split(line, comments=True)
        if program == "leonard-asp" and words[0] == "score":
            arguments.parse_scoring(words[1:])
        elif program == "leonard-asp" and words[0] == "review":
            arguments.parse_review(words[1:])
        elif program == "leonard-asp" and words[0] != "init":
            assert arguments.parse_recognition(words).inputs == words[:1]


def test_every_option_is_mentioned(leonard_asp):
    manual = "".join(path.read_text("utf-8") for path in ROOT.glob("docs/*.md"))
    option = re.compile(r"(?<![\w-])--[a-z][a-z-]*")
    missing = set(option.findall(leonard_asp("--help").out)) - set(option.findall(manual))
    assert missing <= {"--output", "--version"}


def test_every_link_leads_to_a_file_and_a_heading():
    def anchors(path):
        titles = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}

    broken = []
    for source in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), ROOT / "examples" / "README.md"]:
        for name, anchor in re.findall(r"\]\(([\w./]*)(?:#([\w-]+))?\)", source.read_text("utf-8")):
            target = source.parent / name if name else source
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append((source.name, name, anchor))
    assert broken == []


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


def test_the_limits_that_are_stated_are_those_in_force():
    manual = " ".join((page("limits") + page("theory")).split())
    for words in (
        f"{limits.MAX_TEXT_BYTES // 2**20} MB of text",
        f"{limits.MAX_FRAMES:,} frames and {limits.MAX_TRACKED_OBJECTS:,} objects",
        f"{limits.MAX_PARAMETERS} parameters",
        f"{limits.MAX_EVENTS:,} events",
        f"{limits.MAX_ROUNDS} optima",
        f"{limits.MAX_CONFLICTS:,} conflicts",
    ):
        assert f" {words}" in manual
